// Package derive makes fields from fields: derivatives, directions and displaced geometry.
// Like those of a loader, their elements are made only when they are asked for.
package derive

import (
	"slices"

	"fevis/internal/parts/scratch"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// Constant returns the function that has one value on each element.
func Constant(m *mesh.Mesh, value func(e int) float64) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		dst.Reset(basis.SpaceOf(m.Shapes[e], 0), 1, false)
		dst.Coef[0] = value(e)
	}
}

// Displace adds a multiple of a field on element e to its geometry. That is exact unless their weights differ.
func Displace(geometry *basis.Bezier, field mesh.Source, e int, amount float64) {
	by := scratch.Bezier()
	defer scratch.Release(by)
	field(e, by)
	components := min(geometry.Components, by.Components)
	weightsDiffer := func(at [3]int) bool { return by.Weight(by.Index(at)) != geometry.Weight(by.Index(at)) }
	if by.Space == geometry.Space && !slices.ContainsFunc(by.Lattice, weightsDiffer) {
		for i := range by.Size() {
			for k, x := range by.Control(i)[:components] {
				geometry.Control(i)[k] += amount * x
			}
		}
		return
	}
	order, still := max(geometry.Order, by.Order), geometry.Clone()
	if geometry.Rational || by.Rational {
		order = max(order, 8)
	}
	geometry.Fit(basis.SpaceOf(still.Shape, order), still.Components, false, func(x basis.Point, position []float64) {
		var step basis.Point
		still.Value(x, position)
		by.Value(x, step[:components])
		for k := range position {
			position[k] += amount * step[k]
		}
	})
}
