package vtk

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fevis/internal/parts/vtkcell"
	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// An arrayFault is the fault of a point or cell array, under the file's name for it.
type arrayFault struct {
	input.Fault
	onCells bool
}

// shapesCells reports whether the mesh depends on an array, which can then not be left out.
func (g *grid) shapesCells(name string, onCells bool) bool {
	if onCells {
		return name == g.degreesName || name == "vtkGhostType" || name == "vtkGhostLevels"
	}
	return name != "" && name == g.weightsName
}

// withoutPadding undoes the padding of a 2D vector by fevis convert, which the name of the last component shows.
func (a array) withoutPadding(lastComponent string) array {
	if a.components != 3 || lastComponent != vtkcell.Padding {
		return a
	}
	a.values, a.components = mesh.TrimCoordinates(a.values, 2)
	return a
}

// bookkeeping matches the names, in lower case and without separators, of arrays that number
// points or cells, mark ghosts or give ranks: those of VTK, Exodus, FEniCSx, GEOS, libMesh, deal.II and meshio.
var bookkeeping = regexp.MustCompile(`^((vtk.*)?ids?|vtkghost.*|(is)?ghost(s|rank|type|levels?|cells?|nodes?|zones?)?|(mpi)?ranks?|partition|subdomain|` +
	`localtoglobalmap|globalids(points|cells)|(collocated|duplicated)nodes|gmshdimtags|objectid|` +
	`.*(global|original|pedigree|point|node|vertex|cell|elem|element|proc|process|processor|rank|partition)(ids?|index|indices))$`)

// idRoles are the roles with which a file marks such arrays.
var idRoles = []string{"GlobalIds", "PedigreeIds", "ProcessIds"}

var separators = strings.NewReplacer("_", "", " ", "", "-", "", ":", "")

// isBookkeeping reports whether an array is about the mesh itself, and so is not shown by default.
func (g *grid) isBookkeeping(name string) bool {
	return name != "" && slices.Contains(g.idNames, name) || bookkeeping.MatchString(strings.ToLower(separators.Replace(name)))
}

// nameFields gives the fields of each part different names, and returns the faults under those names.
// A cell array that is called like a point array gets "(cells)" after it, and any other repeat a number.
func (c *content) nameFields() (faults []input.Fault) {
	onPoints := map[string]bool{}
	for _, p := range c.allParts() {
		for _, f := range p.Fields {
			onPoints[f.Name] = onPoints[f.Name] || f.Order > 0
		}
	}
	for _, f := range c.faults {
		onPoints[f.Field] = onPoints[f.Field] || !f.onCells
	}
	qualified := func(name string, onCells bool) string {
		if onCells && onPoints[name] {
			return name + " (cells)"
		}
		return name
	}
	for _, p := range c.allParts() {
		uses := map[string]int{}
		for _, f := range p.Fields {
			f.Name = qualified(f.Name, f.Order == 0)
			uses[f.Name]++
			if uses[f.Name] > 1 {
				f.Name = fmt.Sprintf("%s (%d)", f.Name, uses[f.Name])
			}
		}
	}
	for _, f := range c.faults {
		faults = append(faults, input.Fault{Field: qualified(f.Field, f.onCells), Err: f.Err})
	}
	return faults
}

// dropMismatches removes the fields whose number of components differs between parts. The parts of the highest dimension decide.
func (c *content) dropMismatches(file *input.File) (faults []input.Fault) {
	var parts []*part
	for _, p := range c.allParts() {
		parts = append(parts, p)
	}
	slices.SortStableFunc(parts, func(a, b *part) int { return b.Dim - a.Dim })
	components := map[string]int{}
	for _, p := range parts {
		p.Fields = slices.DeleteFunc(p.Fields, func(f *mesh.Field) bool {
			if components[f.Name] == 0 {
				components[f.Name] = f.Components
			}
			differs := f.Components != components[f.Name]
			if differs {
				err := file.Errorf("the array %s has %d components in one piece and %d in another", input.Quote(f.Name), components[f.Name], f.Components)
				faults = append(faults, input.Fault{Field: f.Name, Err: err})
			}
			return differs
		})
	}
	return faults
}

// dropPointClouds removes the parts that are points with data of their own, as MFEM writes a quadrature function.
func (c *content) dropPointClouds(file *input.File) (faults []input.Fault) {
	onElements := map[string]bool{}
	for _, p := range c.allParts() {
		for _, f := range p.Fields {
			onElements[f.Name] = onElements[f.Name] || p.Dim > 0
		}
	}
	c.deleteParts(func(p part) bool {
		if p.Dim > 0 || p.tagged || slices.ContainsFunc(p.Fields, func(f *mesh.Field) bool { return onElements[f.Name] }) {
			return false
		}
		for _, f := range p.Fields {
			err := file.Errorf("the array %s has values at separate points, and on no element", input.Quote(f.Name))
			faults = append(faults, input.Fault{Field: f.Name, Err: err})
		}
		return len(p.Fields) > 0
	})
	return faults
}
