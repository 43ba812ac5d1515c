package mfem

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat/combin"

	"fevis/scene/basis"
)

// A basisType is the letter by which MFEM names a basis of the polynomials on a segment.
type basisType byte

// basisLetters lists them by the numbers that they have in an L2_T name.
const basisLetters = "gGPuUoSci"

// The degrees of freedom of these bases are not all values at nodes.
const (
	bernsteinBasis   basisType = 'P'
	serendipityBasis basisType = 'S'
	integratedBasis  basisType = 'i'
)

// nodeSets gives each basis's n nodes on [0,1].
var nodeSets = map[basisType]func(n int) []float64{
	'g': gaussPoints,
	'G': basis.GaussLobatto,
	's': basis.GaussLobatto,
	'u': openUniform,
	'U': basis.Uniform,
	'o': func(n int) []float64 { return midpoints(basis.Uniform(n + 1)) },
	'c': func(n int) []float64 {
		if n <= 2 {
			return basis.Uniform(n)
		}
		return append(append([]float64{0}, midpoints(gaussPoints(n-1))...), 1)
	},
	bernsteinBasis:   basis.Uniform,
	serendipityBasis: basis.GaussLobatto,
	integratedBasis:  gaussPoints,
}

func (b basisType) nodes(n int) []float64 { return nodeSets[b](n) }

// isClosed reports whether the segment's ends are nodes.
func (b basisType) isClosed() bool { return b.nodes(2)[0] == 0 }

func gaussPoints(n int) []float64 {
	if n < 1 {
		return nil
	}
	points, _ := basis.GaussLegendre(n)
	return points
}

func openUniform(n int) []float64 { return basis.Uniform(n + 2)[1 : n+1] }

func midpoints(points []float64) []float64 {
	for i := range len(points) - 1 {
		points[i] = (points[i] + points[i+1]) / 2
	}
	return points[:len(points)-1]
}

// bernstein returns the Bernstein polynomials of a degree on a simplex, in lattice order.
func bernstein(shape basis.Shape, degree int, x r3.Vec) (values []float64) {
	for _, at := range basis.SpaceOf(shape, degree).Lattice {
		value, rest := 1.0, degree
		for axis, coordinate := range [...]float64{x.X, x.Y, x.Z} {
			value *= float64(combin.Binomial(rest, at[axis])) * math.Pow(coordinate, float64(at[axis]))
			rest -= at[axis]
		}
		values = append(values, value*math.Pow(1-x.X-x.Y-x.Z, float64(rest)))
	}
	return values
}

// subcellIntegrals integrates functions on a segment between two of its
// Gauss-Lobatto points (Gerritsma, Edge functions for spectral element methods, 2010).
func subcellIntegrals(span func(x r3.Vec) []r3.Vec, cells, cell int) []float64 {
	ends := basis.GaussLobatto(cells + 1)[cell:]
	points, weights := basis.GaussLegendre(cells)
	integrals := make([]float64, cells)
	for q, x := range points {
		for i, value := range span(r3.Vec{X: ends[0] + x*(ends[1]-ends[0])}) {
			integrals[i] += weights[q] * (ends[1] - ends[0]) * value.X
		}
	}
	return integrals
}

// fromSubcells returns the matrix that turns a polynomial's integrals over the
// subcells, or its means on them, into its values at the Gauss points.
func fromSubcells(order int, means bool) (matrix [][]float64) {
	n := order + 1
	span := func(x r3.Vec) []r3.Vec { return times(polynomials(basis.Segment, order, x), unit[0]) }
	ends := basis.GaussLobatto(n + 1)
	measured, sampled := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for i, x := range gaussPoints(n) {
		integrals := subcellIntegrals(span, n, i)
		if means {
			floats.Scale(1/(ends[i+1]-ends[i]), integrals)
		}
		measured.SetCol(i, integrals)
		sampled.SetCol(i, polynomials(basis.Segment, order, r3.Vec{X: x}))
	}
	var transposed mat.Dense
	_ = transposed.Solve(measured, sampled) // only a warning about the condition
	for i := range n {
		matrix = append(matrix, mat.Col(nil, i, &transposed))
	}
	return matrix
}
