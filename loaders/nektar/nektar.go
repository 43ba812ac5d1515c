// Package nektar reads the meshes and solutions of Nektar++, as XML and as HDF5.
//
// A mesh builds edges from vertices, faces from edges and solids from
// faces. Edges and faces may carry points, which curve the elements round them.
// A solution has blocks of coefficients, for elements that it names by their IDs.
package nektar

import (
	"fmt"
	"os"
	"path/filepath"

	"fevis/loaders/internal/hdf5"
	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
	"fevis/scene/mesh"
)

// Sniff reports whether the file is one of Nektar++, with or without a mesh in it.
func Sniff(file *input.File) bool {
	return isXML(file) || hdf5.Sniff(file) && isOurs(hdf5.OpenInMemory(file))
}

// Read reads the mesh in a file.
func Read(file *input.File) (*input.Document, error) {
	r := newReader(file)
	if !hdf5.Sniff(file) {
		return r.read()
	}
	opened, err := hdf5.OpenInMemory(file)
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	return r.readHDF5(opened)
}

// SniffPath reports whether a path is an HDF5 file of Nektar++, or the directory of a parallel run's solution.
func SniffPath(path string) bool {
	if isDirectory(path) {
		_, err := os.Stat(filepath.Join(path, indexName))
		return err == nil
	}
	return hdf5.SniffPath(path) && isOurs(hdf5.Open(path))
}

// ReadPath reads the mesh at a path that SniffPath has recognised.
func ReadPath(path string) (*input.Document, error) {
	if isDirectory(path) {
		return nil, needsMesh(path)
	}
	file, err := hdf5.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return newReader(&input.File{Name: path}).readHDF5(file)
}

// needsMesh returns the error for a solution that is opened as a mesh.
func needsMesh(name string) error {
	return fmt.Errorf("%s: %w; a Nektar++ solution needs its mesh, the .xml or .nekg file", name, input.ErrSolution)
}

func newReader(file *input.File) *reader {
	tags := tagReader{file: markup.WithoutComments(file)}
	return &reader{tagReader: tags, geometry: new(geometry), inflatable: inflationLimit(file), unpacking: map[int]<-chan table{}}
}

func (r *reader) read() (*input.Document, error) {
	root := r.findGeometry()
	if r.err != nil {
		return nil, r.err
	}
	if root.Attribute("HDF5FILE") != "" {
		return r.readLinked(root)
	}
	sections := r.findSections(root)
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
	m.Twisted = r.twistedSolids()
	r.warnOfTwists(m)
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

// findGeometry returns that node, and reads its dimensions.
func (r *reader) findGeometry() node {
	start := markup.Find(r.file.Data, 0, "GEOMETRY")
	if start < 0 {
		if kindOf(r.file) == solutionFile {
			r.err = needsMesh(r.file.Name)
		} else {
			r.err = r.file.Errorf("this Nektar++ file holds no mesh; open the one with the GEOMETRY section")
		}
		return node{}
	}
	root, err := markup.ElementAt(r.file, start)
	if err != nil {
		r.err = err
		return node{}
	}
	r.dim, r.spaceDim = int(r.integer(root, "DIM")), int(r.integer(root, "SPACE"))
	if r.dim < 1 || r.dim > r.spaceDim || r.spaceDim > 3 {
		r.fail(start, "DIM must be from 1 to SPACE, and SPACE at most 3, not %d and %d", r.dim, r.spaceDim)
	}
	return root
}

// findSections returns the children of GEOMETRY, which come in any order.
func (r *reader) findSections(root node) map[string]node {
	sections := map[string]node{}
	for section := range r.children(root) {
		if _, seen := sections[section.Name]; seen {
			r.fail(section.Offset, "there is more than one %s section", section.Name)
		}
		sections[section.Name] = section
	}
	for _, name := range []string{"VERTEX", "ELEMENT", "EDGE", "FACE"}[:r.dim+1] {
		if _, seen := sections[name]; !seen {
			r.fail(root.Offset, "GEOMETRY has no %s section", name)
		}
	}
	r.startUnpacking(root)
	return sections
}
