package mesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
)

// Measure returns the length, area or volume of the curved elements (the
// integral of the absolute Jacobian) and its centre.
func (m *Mesh) Measure() (measure float64, centroid basis.Point) {
	total := integrate(m.Len(), func(e int, dst, _ *basis.Bezier) { m.Geometry(e, dst) })
	if total.measure == 0 {
		return 0, centroid
	}
	centre := r3.Scale(1/total.measure, total.moment)
	return total.measure, basis.Point{centre.X, centre.Y, centre.Z}
}

// BoundaryMeasure returns the measure of the listed boundary. A point counts as 1.
func (m *Mesh) BoundaryMeasure() float64 {
	return integrate(len(m.Boundary), func(i int, dst, element *basis.Bezier) {
		m.Geometry(int(m.Boundary[i].Element), element)
		element.Side(int(m.Boundary[i].Index), dst)
	}).measure
}

// moments are the integrals of 1 and of the position.
type moments struct {
	measure float64
	moment  r3.Vec
}

func (a *moments) add(b moments) {
	a.measure += b.measure
	a.moment = r3.Add(a.moment, b.moment)
}

func integrate(n int, geometry func(i int, dst, scratch *basis.Bezier)) (total moments) {
	for _, chunk := range parallel.Map(n, func(start, end int) (sum moments) {
		in := integrator{rules: map[ruleKey]tabulatedRule{}}
		var scratch basis.Bezier
		for i := start; i < end; i++ {
			geometry(i, &in.geometry, &scratch)
			sum.add(in.element())
		}
		return sum
	}) {
		total.add(chunk)
	}
	return total
}

// An integrator finds the moments of one element after another.
type integrator struct {
	geometry basis.Bezier
	ev       basis.Evaluator
	rules    map[ruleKey]tabulatedRule
	cube     cubeIntegrator
}

type ruleKey struct {
	space  *basis.Space
	points int
}

type tabulatedRule struct {
	*basis.Table
	weights []float64
}

// measureTolerance is the relative error that adaptive quadrature aims for.
const measureTolerance = 1e-9

func (in *integrator) element() moments {
	dim := in.geometry.Shape.Dim()
	order, polynomial := jacobianOrder(&in.geometry)
	if order == 0 && polynomial {
		at := in.ev.At(&in.geometry, in.geometry.Shape.Centre())
		measure := math.Abs(Jacobian(at, dim)) / []float64{1, 1, 2, 6}[dim]
		return moments{measure, r3.Scale(measure, Position(at))}
	}
	// Exact for position × det J, with the factors that collapsing a simplex brings.
	points := (order+in.geometry.Order+dim-1)/2 + 1
	whole, folded := in.sumOverWhole(points)
	if polynomial && !folded {
		return whole
	}
	finer, _ := in.sumOverWhole(points + 3)
	tolerance := measureTolerance * finer.measure
	if !folded && math.Abs(finer.measure-whole.measure) <= tolerance {
		return finer
	}
	return in.refine(finer, points+3, basis.Point{}, 1, tolerance)
}

// refine improves an estimate over a box of the collapsed cube by halving the box.
func (in *integrator) refine(estimate moments, points int, corner basis.Point, side, tolerance float64) (total moments) {
	dim := in.geometry.Shape.Dim()
	var corners [8]basis.Point
	var parts [8]moments
	for i := range 1 << dim {
		for k := range dim {
			corners[i][k] = corner[k] + side/2*float64(i>>k&1)
		}
		rule := basis.GaussRule(in.geometry.Shape, points, corners[i], side/2)
		parts[i], _ = in.sum(tabulatedRule{&basis.Table{Points: rule.Points}, rule.Weights})
		total.add(parts[i])
	}
	// Along a fold the estimates never agree, and the work grows as side^(1−dim).
	smallest := []float64{1: 0x1p-20, 2: 0x1p-6, 3: 0x1p-1}[dim]
	if !(math.Abs(total.measure-estimate.measure) > tolerance) || side <= smallest {
		return total
	}
	total = moments{}
	for i := range 1 << dim {
		total.add(in.refine(parts[i], points, corners[i], side/2, tolerance))
	}
	return total
}

// sumOverWhole is sum for the Gauss rule of some points along each axis of the whole element.
func (in *integrator) sumOverWhole(points int) (total moments, folded bool) {
	g := &in.geometry
	if g.Shape == basis.Hexahedron && g.Order >= 3 && !g.Rational {
		return in.cube.sum(g, points)
	}
	return in.sum(in.wholeRule(points))
}

func (in *integrator) wholeRule(points int) tabulatedRule {
	key := ruleKey{in.geometry.Space, points}
	if _, known := in.rules[key]; !known {
		rule := basis.GaussRule(key.space.Shape, points, basis.Point{}, 1)
		in.rules[key] = tabulatedRule{key.space.Tabulate(rule.Points), rule.Weights}
	}
	return in.rules[key]
}

// sum applies a rule, and reports whether the Jacobian took both signs.
func (in *integrator) sum(rule tabulatedRule) (total moments, folded bool) {
	jacobians := basis.Empty()
	for i, weight := range rule.weights {
		at := in.ev.AtTable(&in.geometry, rule.Table, i)
		jacobian := Jacobian(at, in.geometry.Shape.Dim())
		jacobians.Add(jacobian)
		weight *= math.Abs(jacobian)
		total.add(moments{weight, r3.Scale(weight, Position(at))})
	}
	return total, jacobians.Min < 0 && jacobians.Max > 0
}
