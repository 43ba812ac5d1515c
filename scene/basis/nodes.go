package basis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"fevis/internal/base/jacobi"
)

// Uniform returns n equally spaced points from 0 to 1, or the midpoint if n is 1.
func Uniform(n int) []float64 {
	if n == 1 {
		return []float64{0.5}
	}
	points := make([]float64, n)
	for i := range points {
		points[i] = float64(i) / float64(n-1)
	}
	return points
}

// GaussLegendre returns the n-point Gauss rule on [0,1], its points ascending.
func GaussLegendre(n int) (points, weights []float64) {
	points, weights = make([]float64, n), make([]float64, n)
	quad.Legendre{}.FixedLocations(points, weights, 0, 1)
	slices.Sort(points) // the weights are symmetric
	return points, weights
}

// GaussLobatto returns 0, the extrema of the Legendre polynomial of degree n-1,
// and 1; or the midpoint if n is 1.
func GaussLobatto(n int) []float64 {
	points := Uniform(n)
	p := n - 1
	for i := 1; 2*i < p; i++ {
		// Newton's method on x P_p − P_(p−1), whose derivative is n P_p, from a Chebyshev point.
		x := -math.Cos(math.Pi * float64(i) / float64(p))
		for range 20 {
			previous, current := jacobi.Legendre(p-1, x), jacobi.Legendre(p, x)
			x -= (x*current - previous) / (float64(n) * current)
		}
		points[i], points[p-i] = (1+x)/2, (1-x)/2
	}
	return points
}

// nodes spreads Order+1 points of [0,1] over the domain, in lattice order. In a
// simplex, the node with barycentric indices α has coordinates in proportion to
// line[α_k], as in MFEM's triangle and tetrahedron elements.
func (s *Space) nodes(line []float64) []Point {
	points := make([]Point, s.Size())
	for n, at := range s.Lattice {
		axis := 0
		for _, dim := range shapes[s.Shape].factors {
			sum, rest := 0.0, s.Order
			for _, i := range at[axis : axis+dim] {
				sum += line[i]
				rest -= i
			}
			for k := axis; k < axis+dim; k++ {
				points[n][k] = line[at[k]] / (sum + line[rest])
			}
			axis += dim
		}
	}
	return points
}
