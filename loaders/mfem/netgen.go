package mfem

import (
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// SniffNetgen reports whether the file is a Netgen mesh with one of the first lines that MFEM knows.
func SniffNetgen(file *input.File) bool { return startsNetgen(*scan(file)) }

// SniffTrueGrid reports whether the file is a TrueGrid mesh.
func SniffTrueGrid(file *input.File) bool { return startsTrueGrid(*scan(file)) }

func startsNetgen(s input.Scanner) bool {
	return slices.ContainsFunc([]string{"linemesh", "areamesh2", "curved_areamesh2", "NETGEN", "NETGEN_Neutral_Format"}, s.Accept)
}

func startsTrueGrid(s input.Scanner) bool { return s.Accept("TrueGrid") }

// A listing is the lists of a Netgen or TrueGrid mesh. They have no headings, and count vertices from 1.
type listing struct {
	dim, vertices      int
	coordinates        []float64
	elements, boundary *cellList
}

func newListing(dim int) *listing {
	return &listing{
		dim:      dim,
		elements: &cellList{firstVertex: 1, highest: -1},
		boundary: &cellList{firstVertex: 1, highest: -1, isBoundary: true},
	}
}

func (l *listing) readVertices(s *input.Scanner) {
	l.vertices = s.Count("vertices")
	l.coordinates = s.Finites("a coordinate", l.vertices*l.dim)
}

// readAll reads a count, and so many cells of one shape.
func (list *cellList) readAll(s *input.Scanner, shape basis.Shape) {
	count := s.Count("elements")
	for list.Len() < count && s.Err() == nil {
		list.readCorners(s, shape, s.Int("an attribute"))
	}
}

// mesh checks the lists against each other and joins them. A curved mesh's nodes come next in the file.
func (l *listing) mesh(s *input.Scanner, curved bool) *mesh.Mesh {
	l.elements.checkVertices(s, l.vertices)
	l.boundary.checkVertices(s, l.vertices)
	if s.Err() != nil {
		return nil
	}
	m := &mesh.Mesh{Cells: l.elements.Cells, Dim: l.dim, SpaceDim: l.dim, Order: 1}
	if m.Len() == 0 {
		return m // a rank may have no elements
	}
	if curved {
		readNodes(s, m, nil)
	} else {
		m.Geometry = m.AtVertices(l.coordinates, l.dim)
	}
	m.Boundary = l.boundary.asSidesOf(s, m)
	return m
}

// readLineMesh reads what follows the header "linemesh".
func readLineMesh(s *input.Scanner) *mesh.Mesh { return readSimplices(s, basis.Segment, basis.Vertex) }

// readNetgen reads what follows the header "NETGEN" or "NETGEN_Neutral_Format".
func readNetgen(s *input.Scanner) *mesh.Mesh {
	return readSimplices(s, basis.Tetrahedron, basis.Triangle)
}

func readSimplices(s *input.Scanner, shape, side basis.Shape) *mesh.Mesh {
	l := newListing(shape.Dim())
	l.readVertices(s)
	l.elements.readAll(s, shape)
	l.boundary.readAll(s, side)
	expectEnd(s)
	return l.mesh(s, false)
}

// readAreaMesh reads what follows the header "areamesh2" or "curved_areamesh2".
func readAreaMesh(s *input.Scanner, curved bool) *mesh.Mesh {
	l := newListing(2)
	l.boundary.readAll(s, basis.Segment)
	count := s.Count("elements")
	for l.elements.Len() < count && s.Err() == nil {
		attribute, shape := s.Int("an attribute"), basis.Triangle
		if s.Between("the number of an element's corners", 3, 4) == 4 {
			shape = basis.Quadrilateral
		}
		l.elements.readCorners(s, shape, attribute)
	}
	if curved {
		l.vertices = s.Count("vertices")
	} else {
		l.readVertices(s)
	}
	m := l.mesh(s, curved)
	expectEnd(s)
	return m
}

// readTrueGrid reads what follows the header "TrueGrid": five lines of control
// cards, and a line for each vertex, hexahedron and boundary face. Like MFEM, it
// passes over the rest of each line, and over any cards after the last face.
func readTrueGrid(s *input.Scanner) *mesh.Mesh {
	l := newListing(3)
	skipLines := func(n int) {
		for range n {
			s.Line()
		}
	}
	s.Int("the number of materials")
	l.vertices = s.Count("vertices")
	elements := s.Count("elements")
	skipLines(2)
	s.Floats("a number", 2)
	faces := s.Count("boundary elements")
	skipLines(3)
	for v := 0; v < l.vertices && s.Err() == nil; v++ {
		s.Int("a vertex's number")
		s.Float("a vertex's constraint")
		for range 3 {
			l.coordinates = append(l.coordinates, s.Finite("a coordinate"))
		}
		skipLines(1)
	}
	for l.elements.Len() < elements && s.Err() == nil {
		s.Int("an element's number")
		l.elements.readCorners(s, basis.Hexahedron, s.Int("an attribute"))
		skipLines(1)
	}
	for l.boundary.Len() < faces && s.Err() == nil {
		l.boundary.readCorners(s, basis.Quadrilateral, s.Int("an attribute"))
		skipLines(1)
	}
	if s.Continues && !s.AtLineStart() { // the rest of the line has yet to arrive
		s.Unexpected("the end of the line", "")
	}
	return l.mesh(s, false)
}
