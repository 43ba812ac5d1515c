package vtk

import (
	"gonum.org/v1/gonum/mat"

	"fevis/scene/basis"
)

// A factor is a matrix from the nodes of a cell, or of one of the simplices
// whose product it is, to the values at some points: a row for each point.
type factor [][]float64

// A span gives the values at a point of the functions that span a space.
type span func(x basis.Point) []float64

// at returns the functions themselves at some points.
func (functions span) at(points []basis.Point) (f factor) {
	for _, x := range points {
		f = append(f, functions(x))
	}
	return f
}

// nodal returns the span of the functions that are 1 at one node and 0 at the others.
func (functions span) nodal(nodes []basis.Point) span {
	vandermonde := mat.NewDense(len(nodes), len(nodes), nil)
	for i, x := range nodes {
		vandermonde.SetCol(i, functions(x))
	}
	var lu mat.LU
	lu.Factorize(vandermonde)
	return func(x basis.Point) []float64 {
		values := mat.NewVecDense(len(nodes), functions(x))
		_ = lu.SolveVecTo(values, false, values) // only a warning about the condition, which basis.MaxOrder limits
		return values.RawVector().Data
	}
}

// bernstein returns the basis of a space, in lattice order.
func bernstein(space *basis.Space) span {
	var identity basis.Bezier
	identity.Reset(space, space.Size(), false)
	clear(identity.Coef)
	for i := range space.Size() {
		identity.Control(i)[i] = 1
	}
	return func(x basis.Point) (values []float64) {
		for _, jet := range new(basis.Evaluator).At(&identity, x) {
			values = append(values, jet[0])
		}
		return values
	}
}

// apply appends the product of f and each set of values in src. A value is a run of so many numbers.
func (f factor) apply(dst, src []float64, run int) []float64 {
	for ; len(src) > 0; src = src[len(f[0])*run:] {
		for _, row := range f {
			for i := range run {
				sum := 0.0
				for j, weight := range row {
					sum += weight * (src[j*run+i] - src[i]) // a row sums to 1, so this keeps rounding to the cell's size
				}
				dst = append(dst, src[i]+sum)
			}
		}
	}
	return dst
}

// evenly returns the interpolation at evenly spaced points.
func evenly(shape basis.Shape, order int) *basis.Interpolation {
	return basis.NewInterpolation(shape, basis.Uniform(order+1))
}
