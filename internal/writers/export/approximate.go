package export

import (
	"math"
	"slices"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
)

const (
	// tolerance is the error allowed for a function that is no polynomial,
	// relative to the mesh's size or to the field's largest value.
	tolerance = 1e-6
	// checksPerStep is how much finer than the nodes the error is measured.
	checksPerStep = 3
)

// highestFit ends the search, by dimension. Beyond it, cells grow too large for
// VTK to work with, and rounding spoils interpolation at evenly spaced nodes.
var highestFit = [...]int{1: basis.MaxOrder, 2: 16, 3: 12}

// approximate raises the order until Lagrange cells follow the rational
// functions within the tolerance, and warns of what error is left. All cells
// get that order, so that no cracks open between them.
func (p *plan) approximate() {
	scales := []float64{p.mesh.Bounds().Diagonal()}
	for _, c := range p.nodal.columns[1:] {
		values := p.mesh.Range(c.Values, c.Scalar())
		scales = append(scales, max(math.Abs(values.Min), math.Abs(values.Max)))
	}
	order := int(slices.Max(p.orders))
	errors := p.errorsAt(order, scales)
	for order < highestFit[p.mesh.Dim] && slices.Max(errors) > tolerance {
		order++
		errors = p.errorsAt(order, scales)
	}
	p.orders = slices.Repeat([]uint8{uint8(order)}, len(p.orders))

	for i, c := range p.nodal.columns {
		if errors[i] > rounding {
			p.notes.misfits = append(p.notes.misfits, misfit{i == 0, c.Name, order, errors[i]})
		}
	}
}

// errorsAt returns the relative error of each nodal function in cells of an
// order. While a higher order is left to try, it stops at the first miss.
func (p *plan) errorsAt(order int, scales []float64) []float64 {
	fits := map[basis.Shape]*fit{}
	for _, shape := range p.mesh.Shapes {
		if fits[shape] == nil {
			fits[shape] = newFit(shape, order)
		}
	}
	last := order >= highestFit[p.mesh.Dim]
	errors := make([]float64, len(scales))
	for _, chunk := range parallel.Map(p.mesh.Len(), func(start, end int) []float64 {
		errors := make([]float64, len(scales))
		var estimator errorEstimator
		for e := start; e < end && (last || slices.Max(errors) <= tolerance); e++ {
			for i, c := range p.nodal.columns {
				c.Values(e, &estimator.function)
				if !isPolynomial(&estimator.function) && scales[i] > 0 {
					errors[i] = max(errors[i], estimator.measure(fits[p.mesh.Shapes[e]], scales[i]))
				}
			}
		}
		return errors
	}) {
		for i := range errors {
			errors[i] = max(errors[i], chunk[i])
		}
	}
	return errors
}

// A fit is the interpolation that a Lagrange cell does, and where to check it.
type fit struct {
	*basis.Interpolation
	nodes, checks *sampler
}

func newFit(shape basis.Shape, order int) *fit {
	return &fit{
		basis.NewInterpolation(shape, basis.Uniform(order+1)),
		newSampler(shape.Domain(), order), newSampler(shape.Domain(), checksPerStep*order),
	}
}

// An errorEstimator compares a function with its interpolant.
type errorEstimator struct {
	function, interpolant basis.Bezier
	values                []float64
	room                  scratch
}

// measure returns the largest distance between the two, over a scale.
func (estimator *errorEstimator) measure(f *fit, scale float64) float64 {
	components := estimator.function.Components
	estimator.interpolant.Reset(f.Space, components, false)
	f.nodes.sample(&estimator.function, estimator.interpolant.Coef, components, &estimator.room)
	f.Apply(&estimator.interpolant)

	n := len(f.checks.lattice) * components
	estimator.values = slices.Grow(estimator.values[:0], 2*n)[:2*n]
	exact, fitted := estimator.values[:n], estimator.values[n:]
	f.checks.sample(&estimator.function, exact, components, &estimator.room)
	f.checks.sample(&estimator.interpolant, fitted, components, &estimator.room)
	worst := 0.0
	for at := 0; at < n; at += components {
		squares := 0.0
		for i := at; i < at+components; i++ {
			if !math.IsNaN(exact[i]) { // where the function has no value, none is missed
				difference := (fitted[i] - exact[i]) / scale
				squares += difference * difference
			}
		}
		worst = max(worst, squares)
	}
	if math.IsNaN(worst) { // a node lies on a pole
		return math.Inf(1)
	}
	return math.Sqrt(worst)
}
