// Package nektar reads the meshes and solutions of Nektar++, as XML and as HDF5.
//
// A mesh builds edges from vertices, faces from edges and solids from
// faces. Edges and faces may carry points, which curve the elements round them.
// A solution has blocks of coefficients, for elements that it names by their IDs.
package nektar

import (
	"bytes"
	"fmt"

	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
	"fevis/scene/mesh"
)

// Sniff reports whether the file is Nektar++ XML, with or without a mesh in it.
func Sniff(file *input.File) bool {
	return bytes.HasPrefix(bytes.TrimSpace(file.Data), []byte("<")) && markup.Find(file.Data, 0, "NEKTAR") >= 0
}

// Read reads the mesh in a file.
func Read(file *input.File) (*input.Document, error) { return newReader(file).read() }

// needsMesh returns the error for a solution that is opened as a mesh.
func needsMesh(name string) error {
	return fmt.Errorf("%s: %w; a Nektar++ solution needs its mesh, the .xml or .nekg file", name, input.ErrSolution)
}

func newReader(file *input.File) *reader {
	tags := tagReader{file: markup.WithoutComments(file)}
	return &reader{tagReader: tags, geometry: new(geometry), inflatable: inflationLimit(file), unpacking: map[int]<-chan table{}}
}

func (r *reader) read() (*input.Document, error) {
	sections := r.findSections()
	r.readTransform(sections["VERTEX"])
	r.readVertices(sections["VERTEX"])
	if r.dim > 1 {
		r.readEntities(sections["EDGE"], 1)
	}
	if r.dim > 2 {
		r.readEntities(sections["FACE"], 2)
	}
	r.readEntities(sections["ELEMENT"], r.dim)
	if len(r.levels[r.dim].shapes) == 0 {
		r.fail(sections["ELEMENT"].Offset, "the mesh has no elements")
	}
	r.readCurves(sections["CURVED"])
	composites, compositeIDs := r.readComposites(sections["COMPOSITE"])
	r.readDomains(sections["DOMAIN"], composites, compositeIDs)
	return r.document(composites)
}

// document makes the mesh of all that has been read.
func (r *reader) document(composites []composite) (*input.Document, error) {
	if r.err != nil {
		return nil, r.err
	}
	m := &mesh.Mesh{Dim: r.dim, SpaceDim: r.spaceDim, IDs: r.elementIDs, Nodes: r.geometry.nodes}
	r.addCells(m, composites)
	m.Geometry, m.Order = r.source(m)
	r.warnOfTwists()
	d := &domain{name: r.file.Name, mesh: m.WithFields(nil), ids: r.ids[r.dim], outside: r.outside}
	return &input.Document{Mesh: m, Warnings: r.warnings, ReadFields: d.readFields}, nil
}

// A reader fills in a geometry, section by section.
type reader struct {
	tagReader
	*geometry
	transform  transform
	ids        [4]catalogue // by dimension
	elementIDs []int64
	outside    int                  // the count of elements that DOMAIN leaves out
	unpacking  map[int]<-chan table // by the offset of their nodes
	inflatable int                  // how many more bytes the compressed sections may yield
	warnings   []string
}

func (r *reader) warn(format string, args ...any) {
	r.warnings = append(r.warnings, r.file.Errorf(format, args...).Error())
}

// findSections reads the attributes of GEOMETRY and returns its children, which
// come in any order.
func (r *reader) findSections() map[string]node {
	start := markup.Find(r.file.Data, 0, "GEOMETRY")
	if start < 0 {
		if kindOf(r.file) == solutionFile {
			r.err = needsMesh(r.file.Name)
		} else {
			r.err = r.file.Errorf("this Nektar++ file holds no mesh; open the one with the GEOMETRY section")
		}
		return nil
	}
	root, err := markup.ElementAt(r.file, start)
	if err != nil {
		r.err = err
		return nil
	}
	if name := root.Attribute("HDF5FILE"); name != "" {
		r.fail(start, "the mesh is in the HDF5 file %s, which fevis cannot read; convert it to XML with NekMesh", input.Quote(name))
	}
	r.dim, r.spaceDim = int(r.integer(root, "DIM")), int(r.integer(root, "SPACE"))
	if r.dim < 1 || r.dim > r.spaceDim || r.spaceDim > 3 {
		r.fail(start, "DIM must be from 1 to SPACE, and SPACE at most 3, not %d and %d", r.dim, r.spaceDim)
		r.dim, r.spaceDim = 1, 1
	}
	sections := map[string]node{}
	for section := range r.children(root) {
		if _, seen := sections[section.Name]; seen {
			r.fail(section.Offset, "there is more than one %s section", section.Name)
		}
		sections[section.Name] = section
	}
	for _, name := range []string{"VERTEX", "ELEMENT", "EDGE", "FACE"}[:r.dim+1] {
		if _, seen := sections[name]; !seen {
			r.fail(start, "GEOMETRY has no %s section", name)
		}
	}
	r.startUnpacking(root)
	return sections
}
