package loaders

import (
	"fmt"
	"path/filepath"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// A plannedSolution is a solution with what its fields' names depend on.
type plannedSolution struct {
	Solution
	fileName string // for a field that has no other name
	declared string // a field of the mesh file, without values, that it may fill
}

// planSolutions tells solutions apart whose files have the same name. The last one without a Name may fill
// the declared field. The suffix, that of a rank, is added to every path.
func planSolutions(solutions []Solution, declared, suffix string) []plannedSolution {
	plans := make([]plannedSolution, len(solutions))
	if slices.ContainsFunc(solutions, func(s Solution) bool { return s.Name == declared }) {
		declared = ""
	}
	for i, s := range slices.Backward(solutions) {
		plans[i] = plannedSolution{Solution: s, fileName: distinctName(solutions, i, suffix), declared: s.Name}
		plans[i].Path += suffix
		if s.Name == "" && s.Kind == InMeshFormat {
			plans[i].declared, declared = declared, ""
		}
	}
	return plans
}

// distinctName returns the shortest name for the file of solution i that no other solution could have.
func distinctName(solutions []Solution, i int, suffix string) string {
	namings := []func(path string) string{
		func(path string) string { return fieldName(path + suffix) },
		func(path string) string { return input.Text(filepath.Base(path)) },
		func(path string) string {
			return input.Text(filepath.Base(filepath.Dir(path))) + "/" + fieldName(path+suffix)
		},
		func(path string) string { return input.Text(filepath.ToSlash(path)) },
	}
	own := solutions[i].Path
	for _, naming := range namings {
		name := naming(own)
		clashes := func(s Solution) bool {
			return s.Name == name || s.Name == "" && s.Path != own && naming(s.Path) == name
		}
		if !slices.ContainsFunc(solutions, clashes) {
			return name
		}
	}
	return namings[0](own)
}

// nameOf returns the name for one of the fields in a solution's file.
func (p plannedSolution) nameOf(field *mesh.Field, file *input.Document) string {
	switch {
	case p.Name != "" && len(file.Mesh.Fields) > 1:
		return p.Name + "_" + field.Name
	case p.Name != "":
		return p.Name
	case file.Unnamed:
		return p.fileName
	}
	return field.Name
}

// unusedName returns a name, with a number after it if one of the fields has it.
func unusedName(name string, fields []*mesh.Field) string {
	numbered := name
	for n := 2; indexOfField(fields, numbered) >= 0; n++ {
		numbered = fmt.Sprintf("%s (%d)", name, n)
	}
	return numbered
}
