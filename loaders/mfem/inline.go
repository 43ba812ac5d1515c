package mfem

import (
	"strconv"
	"strings"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// An inlineType says how each cell of a Cartesian grid is cut into elements.
type inlineType struct {
	shape basis.Shape
	// pieces lists each element as corners of the cell; 8 is the cell's centre.
	pieces [][]int
}

// inlineTypes follows the element order of MFEM's Cartesian meshes, on which solutions depend.
var inlineTypes = map[string]inlineType{
	"segment": {basis.Segment, [][]int{{0, 1}}},
	"tri":     {basis.Triangle, [][]int{{0, 2, 3}, {0, 1, 2}}},
	"quad":    {basis.Quadrilateral, [][]int{{0, 1, 2, 3}}},
	"tet":     {basis.Tetrahedron, [][]int{{0, 1, 2, 6}, {0, 5, 1, 6}, {0, 4, 5, 6}, {0, 2, 3, 6}, {0, 3, 7, 6}, {0, 7, 4, 6}}},
	"hex":     {basis.Hexahedron, [][]int{{0, 1, 2, 3, 4, 5, 6, 7}}},
	"wedge":   {basis.Wedge, [][]int{{0, 1, 2, 4, 5, 6}, {0, 2, 3, 4, 6, 7}}},
	"pyramid": {basis.Pyramid, [][]int{{0, 1, 2, 3, 8}, {0, 4, 5, 1, 8}, {1, 5, 6, 2, 8}, {2, 6, 7, 3, 8}, {3, 7, 4, 0, 8}, {7, 6, 5, 4, 8}}},
}

// wallAttributes holds, by dimension and axis, the boundary attribute at the low and the high end.
var wallAttributes = [][][2]int32{1: {{1, 2}}, 2: {{4, 2}, {1, 3}}, 3: {{5, 3}, {2, 4}, {1, 6}}}

const maxInlineElements = 8_000_000

// readInline reads the "name = value" lines that follow the header "MFEM INLINE mesh".
func readInline(s *input.Scanner) *mesh.Mesh {
	var kind inlineType
	var counts [3]int
	var lengths [3]float64
	for !s.AtEnd() {
		line, _, _ := strings.Cut(strings.ToLower(s.Line()), "#")
		for setting := range strings.SplitSeq(line, ";") {
			name, value, _ := strings.Cut(strings.Join(strings.Fields(setting), ""), "=")
			ok := true
			switch name {
			case "":
			case "type":
				kind, ok = inlineTypes[value]
			case "nx", "ny", "nz":
				n, err := strconv.Atoi(value)
				counts[name[1]-'x'], ok = n, err == nil && n > 0 && n <= maxInlineElements
			case "sx", "sy", "sz":
				length, isNumber := input.ParseFloat([]byte(value))
				lengths[name[1]-'x'], ok = length, isNumber && length > 0 && length-length == 0
			default:
				s.Unexpected("type, nx, ny, nz, sx, sy or sz", name)
			}
			if !ok {
				s.Fail("%s cannot be %s", name, input.QuoteNumbers(value))
			}
		}
	}
	if kind.pieces == nil {
		s.Fail("the inline mesh gives no type")
	}
	elements := float64(len(kind.pieces))
	for axis := range 3 {
		if axis >= kind.shape.Dim() {
			counts[axis] = 0
			continue
		}
		elements *= float64(counts[axis])
		if counts[axis] == 0 || lengths[axis] == 0 {
			s.Fail("an inline mesh of this type needs n%[1]c and s%[1]c", 'x'+axis)
		}
	}
	if elements > maxInlineElements {
		s.Fail("the inline mesh has %.0f elements; the limit is %d", elements, maxInlineElements)
	}
	if s.Err() != nil {
		return nil
	}
	return kind.build(counts, lengths)
}

// build makes the mesh with counts cells along each axis, 0 for unused ones.
func (kind inlineType) build(counts [3]int, lengths [3]float64) *mesh.Mesh {
	dim := kind.shape.Dim()
	m := &mesh.Mesh{Dim: dim, SpaceDim: dim, Order: 1}
	var coordinates []float64
	addVertex := func(at [3]int, offset float64) int32 {
		for axis := range dim {
			coordinates = append(coordinates, (float64(at[axis])+offset)/float64(counts[axis])*lengths[axis])
		}
		return int32(len(coordinates)/dim - 1)
	}
	each([3]int{}, counts, func(at [3]int) { addVertex(at, 0) })

	var corners []int32
	addCell := func(cell [3]int) {
		var vertices [9]int32
		for i, c := range basis.Hexahedron.Corners() {
			vertices[i] = int32(cell[0] + c[0] + (counts[0]+1)*(cell[1]+c[1]+(counts[1]+1)*(cell[2]+c[2])))
		}
		if kind.shape == basis.Pyramid {
			vertices[8] = addVertex(cell, 0.5)
		}
		for _, piece := range kind.pieces {
			corners = corners[:0]
			for _, corner := range piece {
				corners = append(corners, vertices[corner])
			}
			m.Add(kind.shape, 1, corners)
		}
	}
	if kind.shape == basis.Quadrilateral || kind.shape == basis.Hexahedron {
		hilbertOrder(counts, addCell)
	} else {
		each([3]int{}, [3]int{counts[0] - 1, max(counts[1]-1, 0), max(counts[2]-1, 0)}, addCell)
	}
	m.Geometry = m.AtVertices(coordinates, dim)

	for _, side := range m.Skin() {
		vertices := m.Corners(int(side.Element))
		for axis, attributes := range wallAttributes[dim] {
			along := basis.Empty()
			for _, corner := range kind.shape.Sides()[side.Index] {
				along.Add(coordinates[int(vertices[corner])*dim+axis] / lengths[axis])
			}
			if along.Length() == 0 {
				m.Boundary = append(m.Boundary, mesh.BoundarySide{Side: side, Attribute: attributes[int(along.Min)]})
			}
		}
	}
	return m
}
