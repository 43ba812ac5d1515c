package mesh

import (
	"math"
	"slices"
	"sync"

	"fevis/scene/basis"
)

// A qualityEvaluator computes one quality on one element, or on one of its sides.
type qualityEvaluator struct {
	quality  Quality
	geometry basis.Bezier
	element
	prover prover
	folded bool // a curve or surface whose det J takes its sign from prover.facing

	// source is what the quality is computed from: the jets, on the part in question.
	source       *basis.Bezier
	side         int            // of the element that source lies on, or wholeElement
	determinants basis.Interval // those met on that part

	part, offset, trial basis.Bezier
	nodes, points       basis.Sampler
	values              []float64
}

const wholeElement = -1

var qualityEvaluators = sync.Pool{New: func() any { return new(qualityEvaluator) }}

// newQualityEvaluator returns one for element e. Call selectElement or selectSide before using it, and release after.
func (m *Mesh) newQualityEvaluator(q Quality, e int) *qualityEvaluator {
	qe := qualityEvaluators.Get().(*qualityEvaluator)
	qe.quality = q
	m.Geometry(e, &qe.geometry)
	return qe
}

func (qe *qualityEvaluator) release() { qualityEvaluators.Put(qe) }

func (qe *qualityEvaluator) selectElement() { qe.setSource(&qe.geometry) }

func (qe *qualityEvaluator) selectSide(side int) {
	if qe.quality == Curvature && qe.geometry.Shape.Dim() > 1 {
		qe.geometry.Side(side, &qe.part)
		qe.setSource(&qe.part)
		return
	}
	qe.selectElement()
	qe.source.Side(side, &qe.part)
	qe.source, qe.side = &qe.part, side
}

func (qe *qualityEvaluator) setSource(geometry *basis.Bezier) {
	qe.source, qe.side, qe.determinants, qe.folded = &qe.jets, wholeElement, basis.Empty(), false
	switch qe.quality {
	case Deviation:
		qe.setOffset(geometry)
		qe.source = &qe.offset
	case Curvature:
		qe.load(geometry, 2)
	default:
		qe.load(geometry, 1)
		if qe.embedded && !qe.affine() {
			verdict, _ := qe.prover.prove(&qe.element)
			qe.folded = verdict == Invalid
		}
	}
}

// constant reports whether the quality is sure to be the same everywhere.
func (qe *qualityEvaluator) constant() bool {
	return qe.source.Size() == 1 || qe.quality != Deviation && qe.affine()
}

// setOffset finds the vector to each point from where the first-order element
// with the same corners has it.
func (qe *qualityEvaluator) setOffset(geometry *basis.Bezier) {
	shape := geometry.Shape
	straight := geometry.Order <= 1 && !geometry.Rational
	if !straight {
		qe.load(geometry, 1)
		qe.trial.Reset(basis.SpaceOf(shape, 1), 3, false)
		for i, at := range qe.trial.Lattice {
			corner := qe.jets.Control(qe.jets.Index([3]int{at[0] * qe.order, at[1] * qe.order, at[2] * qe.order}))
			for k := range 3 {
				qe.trial.Control(i)[k] = corner[k] / qe.weight(corner)
			}
		}
		straight = !(qe.subtract(&qe.trial) > qe.noise)
	}
	if straight {
		qe.offset.Reset(basis.SpaceOf(shape, 0), 3, false)
		clear(qe.offset.Coef)
	}
}

func (el *element) weight(jets []float64) float64 {
	if el.rational {
		return jets[3]
	}
	return 1
}

// subtract sets offset to the element less a first-order one, and returns its
// largest coordinate in units of the element's size.
func (qe *qualityEvaluator) subtract(linear *basis.Bezier) (largest float64) {
	order := qe.order
	if qe.rational {
		order = min(order+1, basis.MaxOrder)
	}
	qe.offset.Reset(basis.SpaceOf(qe.shape, order), 3, qe.rational)
	curved, straight := qe.nodes.AtNodes(&qe.jets, order), qe.points.AtNodes(linear, order)
	for i := range qe.offset.Size() {
		jets, value := curved[i*qe.jets.Components:], qe.offset.Control(i)
		copy(value, jets)
		for k := range 3 {
			gap := jets[k] - qe.weight(jets)*straight[3*i+k]
			value[k], largest = qe.size*gap, max(largest, math.Abs(gap))
		}
	}
	qe.offset.Lobatto().Apply(&qe.offset)
	return largest
}

// read computes the quality from the source's values at a point of its domain.
func (qe *qualityEvaluator) read(values []float64, x basis.Point) float64 {
	switch {
	case qe.quality == Deviation && qe.source.Rational:
		return length(vector(values)) / math.Abs(values[3])
	case qe.quality == Deviation:
		return length(vector(values))
	case qe.quality == Curvature:
		return qe.curvature(values, x)
	case qe.side != wholeElement && qe.shape == basis.Pyramid: // on which alone the point matters
		x = qe.shape.FromSide(qe.side, x)
	}
	return qe.distortion(values, x)
}

// at returns the quality at a point of the source's domain; never NaN.
func (qe *qualityEvaluator) at(x basis.Point) float64 {
	if qe.constant() && qe.quality != Deviation {
		return qe.orLimit(qe.read(qe.source.Control(0), x), x)
	}
	return qe.orLimit(qe.read(qe.points.At(qe.source, x), x), x)
}

// orLimit replaces the NaN at a point where the element collapses by the value just inside.
func (qe *qualityEvaluator) orLimit(value float64, x basis.Point) float64 {
	if !math.IsNaN(value) {
		return value
	}
	centre, steps := qe.source.Shape.Centre(), []float64{1e-5, 1e-2}
	if qe.quality == Curvature { // which divides by the step's square
		steps = steps[1:]
	}
	for _, step := range steps {
		var inside basis.Point
		for k := range inside {
			inside[k] = x[k] + step*(centre[k]-x[k])
		}
		if value := qe.read(qe.points.At(qe.source, inside), inside); !math.IsNaN(value) {
			return value
		}
	}
	if qe.quality.singular() {
		return math.Inf(1)
	}
	return 0
}

// atNodes returns the Gauss-Lobatto nodes of an order, and the quality at them.
func (qe *qualityEvaluator) atNodes(order int) (nodes []basis.Point, values []float64) {
	nodes = basis.SpaceOf(qe.source.Shape, order).LobattoNodes()
	sampled, stride := qe.nodes.AtNodes(qe.source, order), qe.source.Stride()
	qe.values = slices.Grow(qe.values[:0], len(nodes))
	for i, x := range nodes {
		qe.values = append(qe.values, qe.orLimit(qe.read(sampled[i*stride:], x), x))
	}
	return nodes, qe.values
}
