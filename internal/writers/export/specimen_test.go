package export

import (
	"math"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A specimen is a box of elements, bent by a known map. Its field "rest" gives
// each point's place in the box, so that every value that VTK reports can be
// checked without knowing how a cell lies in its element.
type specimen struct {
	*mesh.Mesh
	order int
	rest  mesh.Source
}

// fillings fill a box with elements that meet in several ways, mirrored ones
// too. Vertex x + 3y + 6z lies at (x, y, z).
var fillings = map[basis.Shape][][]int32{
	basis.Segment:       {{0, 1}, {2, 1}},
	basis.Triangle:      {{0, 1, 3}, {1, 3, 4}},
	basis.Quadrilateral: {{0, 1, 4, 3}, {4, 5, 2, 1}},
	basis.Tetrahedron:   {{0, 1, 4, 10}, {0, 1, 7, 10}, {10, 4, 3, 0}, {3, 9, 0, 10}, {0, 6, 7, 10}, {6, 10, 0, 9}},
	basis.Hexahedron:    {{0, 1, 4, 3, 6, 7, 10, 9}, {2, 5, 11, 8, 1, 4, 10, 7}},
	basis.Wedge:         {{0, 1, 3, 6, 7, 9}, {1, 3, 4, 7, 9, 10}},
	basis.Pyramid:       {{0, 1, 4, 3, 10}, {0, 1, 7, 6, 10}, {3, 9, 6, 0, 10}},
}

// newSpecimen gives element e the attribute 10e, and the whole skin the attribute 7.
func newSpecimen(shape basis.Shape, order int) *specimen {
	s := &specimen{Mesh: &mesh.Mesh{Dim: shape.Dim(), SpaceDim: shape.Dim()}, order: order}
	var vertices, numbers []float64
	for v := range 12 {
		vertices = append(vertices, float64(v%3), float64(v/3%2), float64(v/6))
	}
	for e, corners := range fillings[shape] {
		s.Add(shape, int32(10*e), corners)
		numbers = append(numbers, float64(e))
	}
	for _, side := range s.Skin() {
		s.Boundary = append(s.Boundary, mesh.BoundarySide{Side: side, Attribute: 7})
	}
	s.rest = s.AtVertices(vertices, 3)
	s.Geometry = s.interpolate(order, s.SpaceDim, func(_ int, at basis.Point) []float64 { return s.bend(at) })
	s.Fields = []*mesh.Field{
		{Name: "rest", Components: 3, Values: s.rest},
		{Name: "u", Components: 2, Values: s.interpolate(order, 2, func(_ int, at basis.Point) []float64 { return s.u(at) })},
		{Name: "element", Components: 1, Values: s.PerElement(numbers, 1)},
	}
	return s
}

// wave is a polynomial of the specimen's order, with no symmetry.
func (s *specimen) wave(at basis.Point, k float64) float64 {
	return math.Pow(0.1*k+0.3*at[0]-0.2*k*at[1]+0.25*at[2], float64(s.order))
}

func (s *specimen) bend(at basis.Point) []float64 {
	x := make([]float64, 3)
	for k := range s.Dim {
		x[k] = at[k] + 0.05*s.wave(at, float64(k))
	}
	return x
}

func (s *specimen) u(at basis.Point) []float64 { return []float64{s.wave(at, 1), s.wave(at, -2)} }

// interpolate returns a polynomial of the place in the box as a Bézier function.
func (s *specimen) interpolate(order, components int, f func(e int, at basis.Point) []float64) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		var rest basis.Bezier
		var ev basis.Evaluator
		s.rest(e, &rest)
		fit := basis.SpaceOf(s.Shapes[e], order).Lobatto()
		dst.Reset(fit.Space, components, false)
		for i, x := range fit.Nodes {
			at := mesh.Position(ev.At(&rest, x))
			copy(dst.Control(i), f(e, basis.Point{at.X, at.Y, at.Z}))
		}
		fit.Apply(dst)
	}
}

// overWeight returns the rational function f / weight, for polynomials of the specimen's order.
func (s *specimen) overWeight(components int, f func(basis.Point) []float64, weight func(basis.Point) float64) mesh.Source {
	both := s.interpolate(s.order, components+1, func(_ int, at basis.Point) []float64 {
		return append(f(at)[:components], weight(at))
	})
	return func(e int, dst *basis.Bezier) {
		both(e, dst)
		dst.Components, dst.Rational = components, true
	}
}

func (v vtkSample) rest() basis.Point { return basis.Point(v.Values["rest"]) }
