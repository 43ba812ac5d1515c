package mesh

import (
	"fmt"
	"slices"

	"fevis/scene/basis"
)

// AtVertices returns the first-order function with the given values at the
// vertices, the components of each vertex side by side.
func (c *Cells) AtVertices(values []float64, components int) Source {
	return func(e int, dst *basis.Bezier) {
		shape, corners := c.Shapes[e], c.Corners(e)
		dst.Reset(basis.SpaceOf(shape, 1), components, false)
		for corner, at := range shape.Domain().Corners() {
			from, to := int(corners[shape.CornerOf(corner)])*components, dst.Index(at)*components
			for k := range components {
				dst.Coef[to+k] = values[from+k]
			}
		}
	}
}

// PerElement returns the function that is constant in each element, the
// components of each element side by side in values.
func (c *Cells) PerElement(values []float64, components int) Source {
	return func(e int, dst *basis.Bezier) {
		dst.Reset(basis.SpaceOf(c.Shapes[e], 0), components, false)
		copy(dst.Coef, values[e*components:])
	}
}

// Component returns the field that is one of f's components.
func (f *Field) Component(c int) *Field {
	if f.Components == 1 {
		return f
	}
	keep := func(values Source) Source {
		return func(e int, dst *basis.Bezier) {
			values(e, dst)
			dst.Keep(c)
		}
	}
	one := &Field{Name: fmt.Sprintf("%s[%d]", f.Name, c), Components: 1, Order: f.Order, Values: keep(f.Values), NonFinite: f.NonFinite}
	if f.OnLower != nil {
		one.OnLower = keep(f.OnLower)
	}
	return one
}

// TrimCoordinates drops, in place, those trailing coordinates of xyz triples
// that are zero everywhere, but keeps at least dim.
func TrimCoordinates(points []float64, dim int) (coordinates []float64, spaceDim int) {
	spaceDim = dim
	for i, x := range points {
		if x != 0 {
			spaceDim = max(spaceDim, i%3+1)
		}
		if spaceDim == 3 {
			return points, spaceDim
		}
	}
	coordinates = points[:0]
	for point := range slices.Chunk(points, 3) {
		coordinates = append(coordinates, point[:spaceDim]...)
	}
	return coordinates, spaceDim
}
