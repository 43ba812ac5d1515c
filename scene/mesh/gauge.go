package mesh

import (
	"math"
	"slices"
	"sync"

	"fevis/scene/basis"
)

// A gauge reads one quality on one element, or on one of its sides.
type gauge struct {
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

var gauges = sync.Pool{New: func() any { return new(gauge) }}

// gauge returns a gauge on element e, to be aimed by onWhole or onSide and then released.
func (m *Mesh) gauge(q Quality, e int) *gauge {
	g := gauges.Get().(*gauge)
	g.quality = q
	m.Geometry(e, &g.geometry)
	return g
}

func (g *gauge) release() { gauges.Put(g) }

func (g *gauge) onWhole() { g.aim(&g.geometry) }

func (g *gauge) onSide(side int) {
	if g.quality == Curvature && g.geometry.Shape.Dim() > 1 {
		g.geometry.Side(side, &g.part)
		g.aim(&g.part)
		return
	}
	g.onWhole()
	g.source.Side(side, &g.part)
	g.source, g.side = &g.part, side
}

func (g *gauge) aim(geometry *basis.Bezier) {
	g.source, g.side, g.determinants, g.folded = &g.jets, wholeElement, basis.Empty(), false
	switch g.quality {
	case Deviation:
		g.setOffset(geometry)
		g.source = &g.offset
	case Curvature:
		g.load(geometry, 2)
	default:
		if g.load(geometry, 1); g.embedded && !g.affine() {
			verdict, _ := g.prover.prove(&g.element)
			g.folded = verdict == Invalid
		}
	}
}

// constant reports whether the quality is sure to be the same everywhere.
func (g *gauge) constant() bool {
	return g.source.Size() == 1 || g.quality != Deviation && g.affine()
}

// setOffset finds the vector to each point from where the first-order element
// with the same corners has it.
func (g *gauge) setOffset(geometry *basis.Bezier) {
	shape := geometry.Shape
	straight := geometry.Order <= 1 && !geometry.Rational
	if !straight {
		g.load(geometry, 1)
		g.trial.Reset(basis.SpaceOf(shape, 1), 3, false)
		for i, at := range g.trial.Lattice {
			corner := g.jets.Control(g.jets.Index([3]int{at[0] * g.order, at[1] * g.order, at[2] * g.order}))
			for k := range 3 {
				g.trial.Control(i)[k] = corner[k] / g.weight(corner)
			}
		}
		straight = !(g.subtract(&g.trial) > g.noise)
	}
	if straight {
		g.offset.Reset(basis.SpaceOf(shape, 0), 3, false)
		clear(g.offset.Coef)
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
func (g *gauge) subtract(linear *basis.Bezier) (largest float64) {
	order := g.order
	if g.rational {
		order = min(order+1, basis.MaxOrder)
	}
	g.offset.Reset(basis.SpaceOf(g.shape, order), 3, g.rational)
	curved, straight := g.nodes.AtNodes(&g.jets, order), g.points.AtNodes(linear, order)
	for i := range g.offset.Size() {
		jets, value := curved[i*g.jets.Components:], g.offset.Control(i)
		copy(value, jets)
		for k := range 3 {
			gap := jets[k] - g.weight(jets)*straight[3*i+k]
			value[k], largest = g.size*gap, max(largest, math.Abs(gap))
		}
	}
	g.offset.Lobatto().Apply(&g.offset)
	return largest
}

// read computes the quality from the source's values at a point of its domain.
func (g *gauge) read(values []float64, x basis.Point) float64 {
	switch {
	case g.quality == Deviation && g.source.Rational:
		return length(vector(values)) / math.Abs(values[3])
	case g.quality == Deviation:
		return length(vector(values))
	case g.quality == Curvature:
		return g.curvature(values, x)
	case g.side != wholeElement && g.shape == basis.Pyramid: // on which alone the point matters
		x = g.shape.FromSide(g.side, x)
	}
	return g.distortion(values, x)
}

// at returns the quality at a point of the source's domain; never NaN.
func (g *gauge) at(x basis.Point) float64 {
	if g.constant() && g.quality != Deviation {
		return g.orLimit(g.read(g.source.Control(0), x), x)
	}
	return g.orLimit(g.read(g.points.At(g.source, x), x), x)
}

// orLimit replaces the NaN at a point where the element collapses by the value just inside.
func (g *gauge) orLimit(value float64, x basis.Point) float64 {
	if !math.IsNaN(value) {
		return value
	}
	centre, steps := g.source.Shape.Centre(), []float64{1e-5, 1e-2}
	if g.quality == Curvature { // which divides by the step's square
		steps = steps[1:]
	}
	for _, step := range steps {
		var inside basis.Point
		for k := range inside {
			inside[k] = x[k] + step*(centre[k]-x[k])
		}
		if value := g.read(g.points.At(g.source, inside), inside); !math.IsNaN(value) {
			return value
		}
	}
	if g.quality.singular() {
		return math.Inf(1)
	}
	return 0
}

// atNodes returns the Gauss-Lobatto nodes of an order, and the quality at them.
func (g *gauge) atNodes(order int) (nodes []basis.Point, values []float64) {
	nodes = basis.SpaceOf(g.source.Shape, order).LobattoNodes()
	sampled, stride := g.nodes.AtNodes(g.source, order), g.source.Stride()
	g.values = slices.Grow(g.values[:0], len(nodes))
	for i, x := range nodes {
		g.values = append(g.values, g.orLimit(g.read(sampled[i*stride:], x), x))
	}
	return nodes, g.values
}
