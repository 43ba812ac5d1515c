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

// fit sets dst to the quality on the selected element or side.
func (qe *qualityEvaluator) fit(dst *basis.Bezier) {
	switch {
	case qe.quality == Deviation:
		dst.Set(qe.source)
		return
	case qe.constant():
		setConstant(dst, qe.source.Shape, qe.regularised(qe.at(basis.Point{})))
	default:
		qe.fitAdaptively(dst)
	}
	if qe.quality.singular() {
		invert(dst)
	}
}

// regularised returns what is fitted for a value: the reciprocal of one that has poles.
func (qe *qualityEvaluator) regularised(value float64) float64 {
	switch {
	case qe.quality == InverseDeterminant && math.IsInf(value, 0):
		return qe.volume() / largestCondition
	case qe.quality == InverseDeterminant:
		return 1 / value
	case qe.quality.singular():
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

// fitAdaptively interpolates at ever higher orders, until one predicts the values at the next one's nodes.
func (qe *qualityEvaluator) fitAdaptively(dst *basis.Bezier) {
	shape := qe.source.Shape
	order, exact := qe.firstOrder()
	qe.interpolate(dst, order, qe.regularisedAtNodes(order))
	if exact {
		if hull := dst.Hull(0); hull.Length() <= 1e-9*math.Abs(hull.Max) {
			setConstant(dst, shape, hull.Middle())
		}
		return
	}
	for {
		order = min(order+max(order/2, 1), basis.MaxOrder)
		values := qe.regularisedAtNodes(order)
		known := extent(values)
		if hull := dst.Hull(0); max(hull.Max, known.Max)-min(hull.Min, known.Min) <= 1e-6*math.Abs(known.Max) {
			setConstant(dst, shape, known.Middle())
			return
		}
		if qe.agrees(qe.points.AtNodes(dst, order), values, known) {
			return
		}
		worthwhile := dst.Order < max(highestFit[shape.Dim()], 2*qe.order) && order < basis.MaxOrder
		if worthwhile {
			qe.interpolate(&qe.trial, order, values)
			worthwhile = qe.trial.Hull(0).Length() <= widestHull*known.Length()
		}
		if !worthwhile {
			qe.limitOvershoot(dst, order, values)
			return
		}
		dst.Set(&qe.trial)
	}
}

// firstOrder returns the lowest order worth trying, and whether it is exact.
func (qe *qualityEvaluator) firstOrder() (order int, exact bool) {
	if qe.dim < 3 && (qe.quality == Determinant || qe.quality == InverseDeterminant || qe.quality == SignedJacobian) {
		if order, polynomial := jacobianOrder(&qe.geometry); polynomial && order <= basis.MaxOrder {
			return order, true
		}
	}
	return min(max(qe.order, 2), highestFit[qe.source.Shape.Dim()]), false
}

func (qe *qualityEvaluator) regularisedAtNodes(order int) []float64 {
	_, values := qe.atNodes(order)
	for i, value := range values {
		values[i] = qe.regularised(value)
	}
	return values
}

func (qe *qualityEvaluator) interpolate(dst *basis.Bezier, order int, values []float64) {
	dst.Reset(basis.SpaceOf(qe.source.Shape, order), 1, false)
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

func (qe *qualityEvaluator) agrees(fitted, values []float64, known basis.Interval) bool {
	tolerance := fitTolerance * max(-known.Min, known.Max)
	if qe.quality == Curvature {
		tolerance = max(tolerance, flatness/qe.size)
	}
	for i, value := range values {
		if qe.quality.singular() {
			tolerance = fitTolerance * math.Abs(value)
		}
		if !(math.Abs(fitted[i]-value) <= tolerance) {
			return false
		}
	}
	return true
}

// limitOvershoot keeps an interpolant that did not converge, at a kink, a jump or a pole,
// from swinging beyond the values at the nodes of a higher order. It blends in just
// enough of Bernstein's approximation, which blurs but never overshoots.
func (qe *qualityEvaluator) limitOvershoot(dst *basis.Bezier, order int, values []float64) {
	const overshoot, peak = 0.02, 20
	known := extent(values)
	if qe.quality == Curvature { // one pole must not flood the element
		slices.Sort(values)
		known.Max = min(known.Max, peak*values[len(values)*3/4]+flatness/qe.size)
	}
	allowed := basis.Interval{Min: known.Min - overshoot*known.Length(), Max: known.Max + overshoot*known.Length()}
	reciprocal := qe.quality.singular() && qe.quality != InverseDeterminant
	interpolated := append(values[:0], qe.points.AtNodes(dst, order)...)
	if reached := extent(interpolated); reached.Beyond(allowed) <= 0 && (!reciprocal || reached.Min > overshoot*known.Max) {
		return
	}
	bernstein := &qe.trial
	bernstein.Reset(dst.Space, 1, false)
	for i, at := range bernstein.Lattice {
		p := float64(bernstein.Order)
		value := qe.regularised(qe.at(basis.Point{float64(at[0]) / p, float64(at[1]) / p, float64(at[2]) / p}))
		bernstein.Coef[i] = max(known.Min, min(value, known.Max))
	}
	share := 1.0 // of the interpolant
	for i, base := range qe.points.AtNodes(bernstein, order) {
		if reciprocal {
			allowed.Min = base / 2
		}
		if bounded := max(allowed.Min, min(interpolated[i], allowed.Max)); bounded != interpolated[i] {
			share = min(share, (bounded-base)/(interpolated[i]-base))
		}
	}
	for i, base := range bernstein.Coef {
		dst.Coef[i] = base + share*(dst.Coef[i]-base)
	}
}
