package mfem

import (
	"strings"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// geometries maps MFEM's geometry types to shapes.
var geometries = []basis.Shape{
	basis.Vertex, basis.Segment, basis.Triangle, basis.Quadrilateral,
	basis.Tetrahedron, basis.Hexahedron, basis.Wedge, basis.Pyramid,
}

// A cellList is an "elements" or "boundary" section, with the places in the
// file that later errors refer to.
type cellList struct {
	mesh.Cells
	isBoundary             bool
	firstVertex            int   // what the file calls vertex 0
	offsets                []int // of each boundary cell
	highest, highestOffset int   // the highest vertex index
}

func readCells(s *input.Scanner, section string, dim int) *cellList {
	list := &cellList{isBoundary: section == "boundary", highest: -1}
	s.Expect(section)
	count := s.Count("elements")
	for e := 0; e < count && s.Err() == nil; e++ {
		attribute := s.Int("an attribute")
		shape := geometries[s.Between("a geometry type", 0, len(geometries)-1)]
		if shape.Dim() != dim {
			s.Fail("a %s cannot be in %q, whose dimension is %d", shape, section, dim)
		}
		if e == 0 {
			list.Grow(count, shape)
		}
		list.readCorners(s, shape, attribute)
	}
	return list
}

// readCorners reads the vertices of a cell, and adds it.
func (list *cellList) readCorners(s *input.Scanner, shape basis.Shape, attribute int) {
	if list.isBoundary {
		list.offsets = append(list.offsets, s.Offset())
	}
	var room [8]int32
	corners := room[:len(shape.Corners())]
	for i := range corners {
		v := s.Int("a vertex index") - list.firstVertex
		if v < 0 {
			s.Fail("vertex index %d is out of range: the first is %d", v+list.firstVertex, list.firstVertex)
		} else if v > list.highest {
			list.highest, list.highestOffset = v, s.Offset()
		}
		corners[i] = int32(v)
	}
	list.Add(shape, int32(attribute), corners)
}

func (list *cellList) checkVertices(s *input.Scanner, vertices int) {
	if list.highest >= vertices {
		s.FailAt(list.highestOffset, "vertex index %d is out of range: the mesh has %d vertices", list.highest+list.firstVertex, vertices)
	}
}

// asSidesOf finds each boundary cell among the sides of the mesh's elements.
func (list *cellList) asSidesOf(s *input.Scanner, m *mesh.Mesh) []mesh.BoundarySide {
	sides := make([]mesh.BoundarySide, list.Len())
	for i, attribute := range list.Attributes {
		side, found := m.FindSide(list.Corners(i))
		if !found {
			s.FailAt(list.offsets[i], "boundary element %d is not a side of any element", i)
			return nil
		}
		sides[i] = mesh.BoundarySide{Side: side, Attribute: attribute}
	}
	return sides
}

// readSets reads a section of named attribute sets, if it comes next.
func readSets(s *input.Scanner, section string) (sets []mesh.AttributeSet) {
	if !s.Accept(section) {
		return nil
	}
	for range s.Count("attribute sets") {
		set := mesh.AttributeSet{Name: readSetName(s)}
		for range s.Count("attributes") {
			set.Attributes = append(set.Attributes, int32(s.Int("an attribute")))
		}
		sets = append(sets, set)
	}
	return sets
}

// readSetName reads a text in double quotes, or else one word.
func readSetName(s *input.Scanner) string {
	if strings.HasPrefix(s.Peek(), `"`) {
		return s.Quoted("a set's name")
	}
	return input.Text(s.Word())
}
