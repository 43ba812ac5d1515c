package loaders

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// AddSolution reads a field from a file of its own, and puts it first among the
// mesh's fields. If the mesh file declares a field called declared but holds no
// values for it, these are its values; otherwise the field is named after the file.
// A Gmsh file may hold several fields, with names and steps of their own.
//
// A pattern such as "sol.*.gf" makes d the first step of a series or, if it is
// in one already, gives each step its own file.
func (d *Document) AddSolution(path, declared string) error {
	return d.addSolutions(planSolutions([]Solution{{Path: path}}, declared, ""))
}

// AddVertexValues reads a field that is a number for each vertex after a line of title, or
// if it is a vector, one run of such numbers for each coordinate and no title.
func (d *Document) AddVertexValues(path string, isVector bool) error {
	solution := Solution{Path: path, Kind: VertexScalars}
	if isVector {
		solution.Kind = VertexVectors
	}
	return d.addSolutions(planSolutions([]Solution{solution}, "", ""))
}

// addSolutions adds each solution to every step, so that the last comes first among the fields.
func (d *Document) addSolutions(solutions []plannedSolution) error {
	if len(solutions) == 0 {
		return nil
	}
	d.shared()
	err := d.addToSteps(nil, func(step *Document, _ int) error {
		step.addedFields = 0
		return nil
	})
	for _, s := range solutions {
		if err == nil {
			err = d.addSolution(s)
		}
	}
	return err
}

func (d *Document) addSolution(s plannedSolution) error {
	found, err := expand(s.Path)
	switch {
	case err != nil:
		return err
	case found.times != nil:
		return d.addPattern(s, found)
	}
	return d.addFile(s, found.paths[0])
}

// addPattern gives each step the fields of its own file.
func (d *Document) addPattern(s plannedSolution, found matches) error {
	if d.Times != nil && len(d.Times) != len(found.times) {
		return fmt.Errorf("%s: %d files match, but %s has %d steps", s.Path, len(found.times), d.seriesName(), len(d.Times))
	}
	first, err := d.fieldFile(found.paths[d.Index], s.Kind)
	if err != nil {
		return err
	}
	if d.Times == nil {
		d.timesFrom = s.Path
		if first.Time != nil {
			found.times = d.statedTimes(found, s.Kind)
		}
	}
	d.stepFiles = slices.Concat(d.stepFiles, found.paths)
	defer runtime.KeepAlive(first) // so that the first step finds it
	return d.addToSteps(found.times, func(step *Document, i int) error {
		file, err := step.fieldFile(found.paths[i], s.Kind)
		if err != nil {
			return err
		}
		step.warnOfInnerSteps(found.paths[i], len(file.Steps))
		return step.addFields(s, found.paths[i], file)
	})
}

// addFile gives each step the fields of one file, which may have steps of its own.
func (d *Document) addFile(s plannedSolution, path string) error {
	first, err := d.fieldFile(path, s.Kind)
	if err != nil {
		return err
	}
	if first.Steps != nil && d.Times != nil && len(d.Times) != len(first.Steps) {
		return fmt.Errorf("%s: the file has %d steps, but %s has %d", path, len(first.Steps), d.seriesName(), len(d.Times))
	}
	if first.Steps != nil && d.Times == nil {
		d.timesFrom = path
	}
	elements := d.Mesh.WithFields(nil)
	return d.addToSteps(timesOf(first.Steps), func(step *Document, i int) (err error) {
		file := first
		if !step.Mesh.SameElements(elements) {
			file, err = step.fieldFile(path, s.Kind)
		}
		if err == nil {
			file, err = file.step(i)
		}
		if err != nil {
			return err
		}
		return step.addFields(s, path, file)
	})
}

// seriesName says in messages where the steps come from.
func (d *Document) seriesName() string { return cmp.Or(d.timesFrom, "the mesh") }

// addFields puts a file's fields first. One that the file itself names replaces the mesh file's field of that name.
// A name that an earlier solution has taken gets a number.
func (d *Document) addFields(s plannedSolution, path string, file *fieldFile) error {
	if err := d.extend(path, file.Extension); err != nil {
		return err
	}
	earlier, own := d.Mesh.Fields[:d.addedFields], slices.Clone(d.Mesh.Fields[d.addedFields:])
	var added []*mesh.Field
	for _, field := range file.Mesh.Fields {
		name := s.nameOf(field, file.Document)
		declared := slices.IndexFunc(own, func(f *mesh.Field) bool { return f.Name == s.declared && f.Values == nil })
		if file.Unnamed && s.declared != "" && declared >= 0 {
			if want := own[declared].Components; want != field.Components {
				return fmt.Errorf("%s: the values have %d components, but the field %q has %d", nameOfPath(path), field.Components, s.declared, want)
			}
			name, own = s.declared, slices.Delete(own, declared, declared+1)
		}
		name = unusedName(name, slices.Concat(added, earlier))
		switch same := indexOfField(own, name); {
		case same >= 0 && s.Name != "":
			own[same] = file.named(own[same], unusedName(name, d.Mesh.Fields))
		case same >= 0 && !file.Unnamed:
			own = slices.Delete(own, same, same+1)
		}
		field = file.named(field, name)
		if d.extension != nil && file.Extension == nil {
			field = d.extension.Extend(field)
		}
		added = append(added, field)
	}
	d.Mesh.Fields = slices.Concat(added, earlier, own)
	d.addedFields += len(added)
	d.Files = slices.Concat(d.Files, onDisk(path), file.Files)
	d.Warnings = append(d.Warnings, file.Warnings...)
	d.addFaults(file.Faults)
	d.holds = append(d.holds, file)
	return nil
}

// extend puts the mesh that a solution calls for, if any, in the place of the file's.
func (d *Document) extend(path string, extension *input.Extension) error {
	if extension == nil || extension == d.extension {
		return nil
	}
	if d.extension != nil {
		return fmt.Errorf("%s: this solution has %s, but an earlier one has %s", nameOfPath(path), extension.Cause, d.extension.Cause)
	}
	var fields []*mesh.Field
	for _, field := range d.Mesh.Fields {
		fields = append(fields, extension.Extend(field))
	}
	d.extension, d.unextended = extension, d.Mesh.WithFields(nil)
	d.Mesh = extension.Mesh.WithFields(fields)
	return nil
}

func nameOfPath(path string) string {
	if path == Stdin {
		return input.StdinName
	}
	return path
}
