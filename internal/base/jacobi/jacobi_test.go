package jacobi

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/num/dual"
)

func binomial(top float64, k int) float64 {
	product := 1.0
	for i := range k {
		product *= (top - float64(i)) / float64(i+1)
	}
	return product
}

// explicitSum is Abramowitz and Stegun's 22.3.1, with its derivative.
func explicitSum(n int, alpha, beta, x float64) (sum dual.Number) {
	for m := range n + 1 {
		term := dual.Number{Real: binomial(float64(n)+alpha, m) * binomial(float64(n)+beta, n-m)}
		for range n - m {
			term = dual.Mul(term, dual.Number{Real: (x - 1) / 2, Emag: 0.5})
		}
		for range m {
			term = dual.Mul(term, dual.Number{Real: (x + 1) / 2, Emag: 0.5})
		}
		sum = dual.Add(sum, term)
	}
	return sum
}

func TestAgreesWithTheExplicitSum(t *testing.T) {
	for _, c := range [][2]float64{{0, 0}, {1, 1}, {7, 1}, {4, 0}, {-0.5, -0.5}, {0.5, -0.5}, {0, 2.5}} {
		for n := range 10 {
			for _, x := range []float64{-1, -0.7, 0, 0.3, 1} {
				want := explicitSum(n, c[0], c[1], x)
				assert.InDelta(t, want.Real, P(n, c[0], c[1], x), 1e-12*(1+math.Abs(want.Real)), "%v %d %v", c, n, x)
				assert.InDelta(t, want.Emag, Derivative(n, c[0], c[1], x), 1e-12*(1+math.Abs(want.Emag)), "%v %d %v", c, n, x)
			}
		}
	}
}

func TestLegendre(t *testing.T) {
	assert.Equal(t, -0.4375, Legendre(3, 0.5))
	assert.Equal(t, 1.0, Legendre(30, -1))
}
