package stream

import (
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// readPatches reads raw_scalar_2d: patches of triangles or quadrilaterals, whose
// vertices are x, y, the value, and a normal. A patch's number is its attribute.
func readPatches(s *input.Scanner) *mesh.Mesh {
	m := &mesh.Mesh{Dim: 2, SpaceDim: 2, Order: 1}
	var coordinates, values []float64
	s.Expect("patches")
	for patch, patches := 1, s.Count("patches"); patch <= patches && s.Err() == nil; patch++ {
		s.Expect("vertices")
		first, vertices := len(values), s.Count("vertices")
		for v := 0; v < vertices && s.Err() == nil; v++ {
			coordinates = append(coordinates, s.Finite("a coordinate"), s.Finite("a coordinate"))
			values = append(values, s.Float("a value"))
			for range 3 {
				s.Float("a normal")
			}
		}
		shape := basis.Triangle
		if !s.Accept("triangles") {
			s.Expect("quads")
			shape = basis.Quadrilateral
		}
		corners := make([]int32, len(shape.Corners()))
		for left := s.Count("elements"); left > 0 && s.Err() == nil; left-- {
			for i := range corners {
				corners[i] = int32(first + s.Between("a vertex index", 0, vertices-1))
			}
			m.Add(shape, int32(patch), corners)
		}
	}
	if s.Err() != nil || m.Len() == 0 {
		return m
	}
	m.Geometry = m.AtVertices(coordinates, 2)
	m.Fields = []*mesh.Field{{Components: 1, Order: 1, Values: m.AtVertices(values, 1), NonFinite: input.CountNonFinite(values)}}
	for _, side := range m.Skin() {
		m.Boundary = append(m.Boundary, mesh.BoundarySide{Side: side, Attribute: 1})
	}
	return m
}
