package mfem

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A rule has points on a simplex, and weights that sum to 1.
type rule struct {
	shape   basis.Shape
	degree  int
	points  []r3.Vec
	weights []float64
}

// solve finds the points from the moment equations, which say that the rule is exact.
func (s *symmetricRule) solve(shape basis.Shape) *rule {
	var guess []float64
	for _, o := range s.orbits {
		guess = append(guess, o.start()...)
	}
	unknowns := guess[len(s.given):]
	gaussNewton(func(x []float64) []float64 {
		_, errors := s.at(shape, slices.Concat(s.given, x))
		return errors
	}, unknowns)
	r, _ := s.at(shape, slices.Concat(s.given, unknowns))
	return r
}

// start returns a guess at the orbit's unknowns, which are its distinct coordinates but the last.
func (o orbit) start() []float64 {
	sum := 0.0
	for _, letter := range strings.Fields(o.points)[0] {
		sum += o.rough[letter-'a']
	}
	unknowns := make([]float64, len(o.rough)-1)
	return floats.ScaleTo(unknowns, 1/sum, o.rough[:len(unknowns)])
}

// at returns the orbit's points, given its unknowns.
func (o orbit) at(unknowns []float64) (points []r3.Vec) {
	words := strings.Fields(o.points)
	occurrences := func(i int) float64 { return float64(strings.Count(words[0], string(rune('a'+i)))) }
	var values [3]float64
	rest := 1.0
	for i, value := range unknowns {
		values[i] = value
		rest -= occurrences(i) * value
	}
	values[len(unknowns)] = rest / occurrences(len(unknowns))
	for _, word := range words {
		var x basis.Point
		for axis, letter := range word[:len(word)-1] {
			x[axis] = values[letter-'a']
		}
		points = append(points, mesh.Vec(x))
	}
	return points
}

// at returns the rule with the best weights for some unknowns, and its error for each
// Bernstein polynomial. Those all have the same mean.
func (s *symmetricRule) at(shape basis.Shape, unknowns []float64) (*rule, []float64) {
	r := &rule{shape: shape, degree: s.degree}
	size := basis.SpaceOf(shape, s.degree).Size()
	sums := mat.NewDense(size, len(s.orbits), nil)
	var orbitOfPoint []int
	for i, o := range s.orbits {
		sum, n := make([]float64, size), len(o.rough)-1
		for _, x := range o.at(unknowns[:n]) {
			floats.Add(sum, bernstein(shape, s.degree, x))
			r.points, orbitOfPoint = append(r.points, x), append(orbitOfPoint, i)
		}
		sums.SetCol(i, sum)
		unknowns = unknowns[n:]
	}
	means := mat.NewVecDense(size, slices.Repeat([]float64{1 / float64(size)}, size))
	var weights, errors mat.VecDense
	_ = weights.SolveVec(sums, means) // the errors tell
	errors.MulVec(sums, &weights)
	errors.SubVec(&errors, means)
	for _, i := range orbitOfPoint {
		r.weights = append(r.weights, weights.AtVec(i))
	}
	return r, errors.RawVector().Data
}

// gaussNewton moves x to where the sum of the squares of some functions is least, by the shortest steps.
func gaussNewton(residuals func(x []float64) []float64, x []float64) {
	const (
		mostSteps   = 40
		longestStep = 0.02
		negligible  = 1e-8 // of the greatest singular value
		converged   = 1e-11
	)
	for range mostSteps {
		r := residuals(x)
		jacobian := mat.NewDense(len(r), len(x), nil)
		fd.Jacobian(jacobian, func(y, x []float64) { copy(y, residuals(x)) }, x, &fd.JacobianSettings{Formula: fd.Central})
		var svd mat.SVD
		if math.IsNaN(mat.Sum(jacobian)) || !svd.Factorize(jacobian, mat.SVDThin) || svd.Rank(negligible) == 0 {
			return
		}
		var step mat.VecDense
		svd.SolveVecTo(&step, mat.NewVecDense(len(r), r), svd.Rank(negligible))
		length := step.Norm(2)
		floats.AddScaled(x, -min(1, longestStep/length), step.RawVector().Data)
		if length < converged {
			return
		}
	}
}

// tabulate returns the Bernstein polynomials of a degree, in a row for each point.
func (r *rule) tabulate(degree int) *mat.Dense {
	table := mat.NewDense(len(r.points), basis.SpaceOf(r.shape, degree).Size(), nil)
	for i, x := range r.points {
		table.SetRow(i, bernstein(r.shape, degree, x))
	}
	return table
}

// roughPart returns what is left of each column of values at the points, less the
// nearest polynomial of a degree so low that there are points to spare.
func (r *rule) roughPart(values *mat.Dense) *mat.Dense {
	functions := r.tabulate(max(r.degree/2-1, 1))
	var fit, rest mat.Dense
	_ = fit.Solve(functions, values) // only a warning about the condition
	rest.Mul(functions, &fit)
	rest.Sub(values, &rest)
	return &rest
}

// projection returns the matrix that turns values at the points into the control
// points of their L2 projection, whose degree is at most half the rule's.
func (r *rule) projection(degree int) *mat.Dense {
	functions := r.tabulate(degree)
	var weighted, mass, matrix mat.Dense
	weighted.Mul(functions.T(), mat.NewDiagDense(len(r.weights), r.weights))
	mass.Mul(&weighted, functions)
	_ = matrix.Solve(&mass, &weighted) // only a warning about the condition
	return &matrix
}
