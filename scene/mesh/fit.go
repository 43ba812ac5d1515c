package mesh

import (
	"math"
	"slices"

	"fevis/scene/basis"
)

const (
	fitTolerance = 2e-3 // as a share of the value
	// flatness is the curvature, in units of an element's size, that the digits of a file can fake.
	flatness = 1e-4
	// widestHull limits the control points, in units of the values' range, so that single precision serves.
	widestHull = 3e4
	// largestCondition stands in for an infinite one.
	largestCondition = 1e12
)

// highestFit is the order at which a fit gives up, by dimension, unless the geometry's is more than half of it.
var highestFit = [4]int{0, 13, 9, 6}

// fit sets dst to the quality on the part that the gauge is aimed at.
func (g *gauge) fit(dst *basis.Bezier) {
	switch {
	case g.quality == Deviation:
		dst.Set(g.source)
		return
	case g.constant():
		setConstant(dst, g.source.Shape, g.tamed(g.at(basis.Point{})))
	default:
		g.fitTamed(dst)
	}
	if g.quality.singular() {
		invert(dst)
	}
}

// tamed returns what is fitted for a value: the reciprocal of one that has poles.
func (g *gauge) tamed(value float64) float64 {
	switch {
	case g.quality == InverseDeterminant && math.IsInf(value, 0):
		return g.volume() / largestCondition
	case g.quality == InverseDeterminant:
		return 1 / value
	case g.quality.singular():
		return 1 / min(value, largestCondition)
	}
	return value
}

func setConstant(dst *basis.Bezier, shape basis.Shape, value float64) {
	dst.Reset(basis.SpaceOf(shape, 0), 1, false)
	dst.Coef[0] = value
}

// invert turns a scalar polynomial into its reciprocal.
func invert(b *basis.Bezier) {
	if b.Order == 0 {
		b.Coef[0] = 1 / b.Coef[0]
		return
	}
	b.Rational, b.Coef = true, append(b.Coef, b.Coef...)
	scale := b.Coef[b.Size()/2]
	if scale == 0 {
		scale = 1
	}
	for i := b.Size() - 1; i >= 0; i-- {
		b.Coef[2*i], b.Coef[2*i+1] = 1/scale, b.Coef[i]/scale
	}
}

// fitTamed interpolates at ever higher orders, until one predicts the values at the next one's nodes.
func (g *gauge) fitTamed(dst *basis.Bezier) {
	shape := g.source.Shape
	order, exact := g.firstOrder()
	g.interpolate(dst, order, g.tamedAtNodes(order))
	if exact {
		if hull := dst.Hull(0); hull.Length() <= 1e-9*math.Abs(hull.Max) {
			setConstant(dst, shape, hull.Middle())
		}
		return
	}
	for {
		order = min(order+max(order/2, 1), basis.MaxOrder)
		values := g.tamedAtNodes(order)
		known := extent(values)
		if hull := dst.Hull(0); max(hull.Max, known.Max)-min(hull.Min, known.Min) <= 1e-6*math.Abs(known.Max) {
			setConstant(dst, shape, known.Middle())
			return
		}
		if g.agrees(g.points.AtNodes(dst, order), values, known) {
			return
		}
		worthwhile := dst.Order < max(highestFit[shape.Dim()], 2*g.order) && order < basis.MaxOrder
		if worthwhile {
			g.interpolate(&g.trial, order, values)
			worthwhile = g.trial.Hull(0).Length() <= widestHull*known.Length()
		}
		if !worthwhile {
			g.restrain(dst, order, values)
			return
		}
		dst.Set(&g.trial)
	}
}

// firstOrder returns the lowest order worth trying, and whether it is exact.
func (g *gauge) firstOrder() (order int, exact bool) {
	if g.dim < 3 && (g.quality == Determinant || g.quality == InverseDeterminant || g.quality == SignedJacobian) {
		if order, polynomial := jacobianOrder(&g.geometry); polynomial && order <= basis.MaxOrder {
			return order, true
		}
	}
	return min(max(g.order, 2), highestFit[g.source.Shape.Dim()]), false
}

func (g *gauge) tamedAtNodes(order int) []float64 {
	_, values := g.atNodes(order)
	for i, value := range values {
		values[i] = g.tamed(value)
	}
	return values
}

func (g *gauge) interpolate(dst *basis.Bezier, order int, values []float64) {
	dst.Reset(basis.SpaceOf(g.source.Shape, order), 1, false)
	copy(dst.Coef, values)
	dst.Lobatto().Apply(dst)
}

func extent(values []float64) basis.Interval {
	all := basis.Empty()
	for _, value := range values {
		all.Add(value)
	}
	return all
}

func (g *gauge) agrees(fitted, values []float64, known basis.Interval) bool {
	tolerance := fitTolerance * max(-known.Min, known.Max)
	if g.quality == Curvature {
		tolerance = max(tolerance, flatness/g.size)
	}
	for i, value := range values {
		if g.quality.singular() {
			tolerance = fitTolerance * math.Abs(value)
		}
		if !(math.Abs(fitted[i]-value) <= tolerance) {
			return false
		}
	}
	return true
}

// restrain keeps an interpolant that did not converge, at a kink, a jump or a pole,
// from swinging beyond the values at the nodes of a higher order. It blends in just
// enough of Bernstein's approximation, which blurs but never overshoots.
func (g *gauge) restrain(dst *basis.Bezier, order int, values []float64) {
	const overshoot, peak = 0.02, 20
	known := extent(values)
	if g.quality == Curvature { // one pole must not flood the element
		slices.Sort(values)
		known.Max = min(known.Max, peak*values[len(values)*3/4]+flatness/g.size)
	}
	allowed := basis.Interval{Min: known.Min - overshoot*known.Length(), Max: known.Max + overshoot*known.Length()}
	reciprocal := g.quality.singular() && g.quality != InverseDeterminant
	swings := append(values[:0], g.points.AtNodes(dst, order)...)
	if reached := extent(swings); reached.Beyond(allowed) <= 0 && (!reciprocal || reached.Min > overshoot*known.Max) {
		return
	}
	calm := &g.trial
	calm.Reset(dst.Space, 1, false)
	for i, at := range calm.Lattice {
		p := float64(calm.Order)
		value := g.tamed(g.at(basis.Point{float64(at[0]) / p, float64(at[1]) / p, float64(at[2]) / p}))
		calm.Coef[i] = max(known.Min, min(value, known.Max))
	}
	share := 1.0 // of the interpolant
	for i, base := range g.points.AtNodes(calm, order) {
		if reciprocal {
			allowed.Min = base / 2
		}
		if bounded := max(allowed.Min, min(swings[i], allowed.Max)); bounded != swings[i] {
			share = min(share, (bounded-base)/(swings[i]-base))
		}
	}
	for i, base := range calm.Coef {
		dst.Coef[i] = base + share*(dst.Coef[i]-base)
	}
}
