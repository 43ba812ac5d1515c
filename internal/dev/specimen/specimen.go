// Package specimen makes meshes and fields from formulas, for tests that know the exact answer.
package specimen

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Grid is the unit segment, square or cube, cut into equal cells that are each filled with elements of a shape.
type Grid struct {
	Shape basis.Shape
	Cells int // along each axis
	// Bend maps the grid into space. It is interpolated at Order, and may be nil.
	Bend  func(r3.Vec) r3.Vec
	Order int
	// SpaceDim may be 0 for the shape's own.
	SpaceDim int
}

// fillings lists the corners of each element in a cell, as bits for x, y and z. 8 is the cell's centre.
var fillings = map[basis.Shape][][]int{
	basis.Segment:       {{0, 1}},
	basis.Triangle:      {{0, 1, 3}, {0, 3, 2}},
	basis.Quadrilateral: {{0, 1, 3, 2}},
	basis.Tetrahedron:   {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}},
	basis.Hexahedron:    {{0, 1, 3, 2, 4, 5, 7, 6}},
	basis.Wedge:         {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}},
	basis.Pyramid:       {{0, 1, 3, 2, 8}, {4, 6, 7, 5, 8}, {0, 4, 5, 1, 8}, {2, 3, 7, 6, 8}, {0, 2, 6, 4, 8}, {1, 5, 7, 3, 8}},
}

// Mesh returns the grid with a field for each function of the unbent position, interpolated at fieldOrder.
// Its vertices are shuffled. The elements have attribute 1 where x is below ½, and 2 elsewhere.
func (g Grid) Mesh(fieldOrder int, fields ...func(r3.Vec) []float64) *mesh.Mesh {
	dim := g.Shape.Dim()
	m := &mesh.Mesh{Dim: dim, SpaceDim: max(g.SpaceDim, dim), Order: max(g.Order, 1)}
	places, elements := g.fill()
	numbers, coordinates := rand.New(rand.NewPCG(1, 2)).Perm(len(places)), make([]float64, 3*len(places))
	for i, at := range places {
		copy(coordinates[3*numbers[i]:], []float64{at.X, at.Y, at.Z})
	}
	for _, corners := range elements {
		attribute, shuffled := int32(1), []int32{}
		for _, corner := range corners {
			if shuffled = append(shuffled, int32(numbers[corner])); places[corner].X > 0.5 {
				attribute = 2
			}
		}
		m.Add(g.Shape, attribute, shuffled)
	}
	straight := m.AtVertices(coordinates, 3)
	m.Geometry = fitted(straight, m.Order, m.SpaceDim, func(x r3.Vec) []float64 {
		if g.Bend != nil {
			x = g.Bend(x)
		}
		return []float64{x.X, x.Y, x.Z}
	})
	for i, f := range fields {
		components := len(f(r3.Vec{}))
		m.Fields = append(m.Fields, &mesh.Field{Name: string(rune('u' + i)), Components: components, Order: fieldOrder, Values: fitted(straight, fieldOrder, components, f)})
	}
	return m
}

func (g Grid) fill() (places []r3.Vec, elements [][]int) {
	counts := [3]int{1, 1, 1}
	copy(counts[:], slices.Repeat([]int{g.Cells}, g.Shape.Dim()))
	known := map[r3.Vec]int{}
	for n := range counts[0] * counts[1] * counts[2] {
		cell := r3.Vec{X: float64(n % counts[0]), Y: float64(n / counts[0] % counts[1]), Z: float64(n / counts[0] / counts[1])}
		for _, corners := range fillings[g.Shape] {
			var element []int
			for _, bits := range corners {
				centre := float64(bits>>3) / 2
				at := r3.Add(cell, r3.Vec{X: float64(bits&1) + centre, Y: float64(bits>>1&1) + centre, Z: float64(bits>>2&1) + centre})
				if _, seen := known[at]; !seen {
					known[at], places = len(places), append(places, r3.Scale(1/float64(g.Cells), at))
				}
				element = append(element, known[at])
			}
			elements = append(elements, element)
		}
	}
	return places, elements
}

func fitted(straight mesh.Source, order, components int, f func(r3.Vec) []float64) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		var element basis.Bezier
		straight(e, &element)
		dst.Fit(basis.SpaceOf(element.Shape, order), components, false, func(x basis.Point, value []float64) {
			var at basis.Point
			element.Value(x, at[:])
			copy(value, f(mesh.Vec(at)))
		})
	}
}
