// Package export writes a mesh and its fields as VTK files, for ParaView.
//
// A plan chooses the order of each element's cell. A pattern says where the
// nodes of such a cell lie and how VTK lists them. A grid holds the values at
// the nodes of some elements, and each format streams its arrays from a grid.
package export

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"fevis/internal/base/atomicfile"
	"fevis/scene/mesh"
)

// MaxLinear is the highest value of Options.Linear.
const MaxLinear = 64

// Options says what to write.
type Options struct {
	Fields []*mesh.Field // those without values are left out, with a warning
	// Linear, unless it is 0, asks for linear cells, this many along each edge of an element.
	Linear int
	// Inputs are the paths of files that must not be replaced.
	Inputs []string

	allNodal bool // even a field that is constant in each element becomes point data
}

var formats = map[string]func(p *plan, path string) error{
	".vtu": singleFile((*grid).writeXML),
	".vtk": singleFile((*grid).writeLegacy),
	".vtm": (*plan).writeMultiblock,
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// CheckName returns an error unless a path's extension names a format.
func CheckName(path string) error {
	if formats[extension(path)] == nil && !IsParallel(path) {
		return fmt.Errorf("%s: the output's name must end in .vtu, .vtk, .vtm or .pvtu", path)
	}
	return nil
}

// Write writes a mesh in the format that the path's extension names. The
// warnings say where the output differs from the mesh. On an error, existing
// files are as they were.
func Write(path string, m *mesh.Mesh, options Options) (warnings []string, err error) {
	if err := CheckName(path); err != nil {
		return nil, err
	}
	if IsParallel(path) {
		return WritePieces(path, 1, func(int) (*mesh.Mesh, Options, error) { return m, options, nil })
	}
	if err := atomicfile.CheckNoInput(options.Inputs, path); err != nil {
		return nil, err
	}
	p := newPlan(m, options)
	if err := formats[extension(path)](p, path); err != nil {
		return nil, err
	}
	return p.notes.warnings(), nil
}

func singleFile(write func(*grid, io.Writer) error) func(*plan, string) error {
	return func(p *plan, path string) error {
		parts := p.elements()
		if err := p.checkSize(path, parts); err != nil {
			return err
		}
		return atomicfile.Write(path, func(w io.Writer) error { return write(p.newGrid(parts), w) })
	}
}
