package expansion

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/base/jacobi"
	"fevis/scene/basis"
)

// function returns the sum of an expansion's modes, converted at so many orders above its own, at a point of the cube [−1,1]³.
func function(t *testing.T, key Key, coefficients []float64, raise int) func(a, b, c float64) float64 {
	x, err := New(key)
	require.NoError(t, err)
	require.Len(t, coefficients, x.Size)
	var f basis.Bezier
	f.Reset(basis.SpaceOf(key.Shape, x.Order+raise), 2, false)
	x.Convert(coefficients, f.Space, f.Coef[1:], 2)
	var evaluator basis.Evaluator
	return func(a, b, c float64) float64 {
		a, b, c = high(a), high(b), high(c)
		at := basis.Point{a, b, c}
		switch key.Shape {
		case basis.Triangle:
			at = basis.Point{a * (1 - b), b}
		case basis.Tetrahedron:
			at = basis.Point{a * (1 - b) * (1 - c), b * (1 - c), c}
		case basis.Wedge:
			at = basis.Point{c, a * (1 - c), b}
		}
		return evaluator.At(&f, at)[1][0]
	}
}

func unit(i, size int) []float64 {
	coefficients := make([]float64, size)
	coefficients[i] = 1
	return coefficients
}

func low(z float64) float64  { return (1 - z) / 2 }
func high(z float64) float64 { return (1 + z) / 2 }

func modeA(p int, z float64) float64 {
	if p < 2 {
		return []float64{low(z), high(z)}[p]
	}
	return low(z) * high(z) * jacobi.P(p-2, 1, 1, z)
}

func modeB(p, q int, z float64) float64 {
	switch {
	case p == 0:
		return modeA(q, z)
	case q == 0:
		return math.Pow(low(z), float64(p))
	}
	return math.Pow(low(z), float64(p)) * high(z) * jacobi.P(q-1, float64(2*p-1), 1, z)
}

// modifiedModes returns the values of the modified modes, as Karniadakis and Sherwin define them, in Nektar++'s order.
func modifiedModes(shape basis.Shape, l, m, n int, a, b, c float64) (values []float64) {
	if shape == basis.Hexahedron {
		for r := range n {
			for q := range m {
				for p := range l {
					values = append(values, modeA(p, a)*modeA(q, b)*modeA(r, c))
				}
			}
		}
		return values
	}
	for p := range l {
		for q := range m {
			for r := range max(n, 1) {
				isTop := p == 0 && q == 0 && r == 1
				switch {
				case shape == basis.Triangle && p == 0 && q == 1:
					values = append(values, high(b))
				case shape == basis.Triangle && p+q < m:
					values = append(values, modeA(p, a)*modeB(p, q, b))
				case shape == basis.Wedge && p == 0 && r == 1:
					values = append(values, modeA(q, b)*high(c))
				case shape == basis.Wedge && p+r < n:
					values = append(values, modeA(p, a)*modeA(q, b)*modeB(p, r, c))
				case isTop:
					values = append(values, high(c))
				case shape == basis.Tetrahedron && p == 0 && q == 1 && q+r < n:
					values = append(values, high(b)*modeB(1, r, c))
				case shape == basis.Tetrahedron && p+q < m && p+q+r < n:
					values = append(values, modeA(p, a)*modeB(p, q, b)*modeB(p+q, r, c))
				case shape != basis.Pyramid || max(p, q)+r >= n:
				case p < 2 || q < 2:
					values = append(values, modeA(p, a)*modeA(q, b)*modeB(max(p, q), r, c))
				case r == 0:
					values = append(values, modeA(p, a)*modeA(q, b)*math.Pow(low(c), float64(p+q-2)))
				default:
					values = append(values, modeA(p, a)*modeA(q, b)*math.Pow(low(c), float64(p+q-2))*high(c)*jacobi.P(r-1, float64(2*p+2*q-3), 1, c))
				}
			}
		}
	}
	return values
}

func TestModifiedModes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for shape, sizes := range map[basis.Shape][][3]int{
		basis.Triangle:    {{2, 2}, {4, 7}, {19, 19}},
		basis.Tetrahedron: {{2, 2, 2}, {3, 5, 6}, {9, 9, 9}},
		basis.Wedge:       {{2, 2, 2}, {3, 7, 5}, {6, 3, 6}},
		basis.Pyramid:     {{2, 2, 2}, {4, 6, 7}, {6, 4, 6}, {9, 9, 9}},
		basis.Hexahedron:  {{2, 2, 2}, {3, 9, 5}},
	} {
		for i, modes := range sizes {
			key := Key{shape, [3]Basis{ModifiedA, ModifiedA, ModifiedA}, modes}
			if choices := collapsedBases[shape]; choices != nil {
				key.Bases = choices[0]
			}
			if shape == basis.Wedge {
				key.Bases[1] = ModifiedA
			}
			a, b, c := 0.37, -0.52, -0.21
			var coefficients []float64
			want := 0.0
			for _, value := range modifiedModes(shape, modes[0], modes[1], modes[2], a, b, c) {
				coefficients = append(coefficients, random.NormFloat64())
				want += coefficients[len(coefficients)-1] * value
			}
			assert.InDelta(t, want, function(t, key, coefficients, i%2)(a, b, c), 1e-11, "%v", key)
		}
	}
}

func TestOrthogonalModesAreOrthonormal(t *testing.T) {
	points, weights := basis.GaussLegendre(7)
	for key, jacobian := range map[Key]func(b, c float64) float64{
		{basis.Hexahedron, [3]Basis{OrthoA, Legendre, OrthoA}, [3]int{2, 3, 2}}: func(b, c float64) float64 { return 1 },
		{basis.Triangle, [3]Basis{OrthoA, OrthoB}, [3]int{3, 4}}:                func(b, c float64) float64 { return low(b) / 2 },
		{basis.Tetrahedron, [3]Basis{OrthoA, OrthoB, OrthoC}, [3]int{2, 3, 4}}:  func(b, c float64) float64 { return low(b) * low(c) * low(c) },
		{basis.Wedge, [3]Basis{OrthoA, OrthoA, OrthoB}, [3]int{3, 2, 3}}:        func(b, c float64) float64 { return low(c) },
		{basis.Pyramid, [3]Basis{OrthoA, OrthoA, OrthoPyrC}, [3]int{3, 3, 3}}:   func(b, c float64) float64 { return low(c) * low(c) },
	} {
		x, err := New(key)
		require.NoError(t, err)
		samples := make([][]float64, x.Size) // of each mode, times the root of the weight
		for i := range samples {
			mode := function(t, key, unit(i, x.Size), 0)
			for q := range 7 * 7 * 7 {
				a, b, c := 2*points[q%7]-1, 2*points[q/7%7]-1, 2*points[q/49]-1
				samples[i] = append(samples[i], mode(a, b, c)*math.Sqrt(8*weights[q%7]*weights[q/7%7]*weights[q/49]*jacobian(b, c)))
			}
			for j := range i + 1 {
				product := 0.0
				for q, value := range samples[i] {
					product += value * samples[j][q]
				}
				require.InDelta(t, unit(i, x.Size)[j], product, 1e-12, "%v: modes %d and %d", key, i, j)
			}
		}
	}
}

func TestNodalCoefficientsAreValues(t *testing.T) {
	f := func(a, b float64) float64 { return a*a*a - 2*a*b + b }
	var values []float64
	for _, b := range []float64{-math.Sqrt(1.0 / 3), math.Sqrt(1.0 / 3)} {
		for _, a := range []float64{-1, -math.Sqrt(0.2), math.Sqrt(0.2), 1} {
			values = append(values, f(a, b))
		}
	}
	key := Key{basis.Quadrilateral, [3]Basis{LobattoLagrange, GaussLagrange}, [3]int{4, 2}}
	assert.InDelta(t, f(0.3, -0.9), function(t, key, values, 0)(0.3, -0.9, 0), 1e-14)
}

func TestOtherModesOfALine(t *testing.T) {
	for b, want := range map[Basis]float64{Monomial: 0.25, Chebyshev: 2 * 3.0 / 8 * -0.5} {
		key := Key{basis.Segment, [3]Basis{b}, [3]int{3}}
		assert.InDelta(t, want, function(t, key, unit(2, 3), 0)(0.5, 0, 0), 1e-15, b)
	}
}

func TestOrderOfAPyramid(t *testing.T) {
	for modes, order := range map[int]int{2: 1, 3: 2, 4: 4, 12: 20, 13: 20} {
		x, err := New(Key{basis.Pyramid, collapsedBases[basis.Pyramid][0], [3]int{modes, modes, modes}})
		require.NoError(t, err)
		assert.Equal(t, fmt.Sprint(order, modes > 12), fmt.Sprint(x.Order, x.Approximate))
	}
}

func TestKeysThatAreRefused(t *testing.T) {
	for message, key := range map[string]Key{
		"the BASIS Modified_A,Ortho_B is not supported on a triangle": {basis.Triangle, [3]Basis{ModifiedA, OrthoB}, [3]int{3, 3}},
		"the BASIS Fourier is not supported on a segment":             {basis.Segment, [3]Basis{Fourier}, [3]int{4}},
		"the BASIS basis 99 is not":                                   {basis.Segment, [3]Basis{99}, [3]int{4}},
		"Modified_A takes from 2 to 21 modes, not 1":                  {basis.Segment, [3]Basis{ModifiedA}, [3]int{1}},
		"Ortho_A takes from 1 to 21 modes, not 22":                    {basis.Segment, [3]Basis{OrthoA}, [3]int{22}},
		"a triangle cannot have 4,3 modes":                            {basis.Triangle, [3]Basis{OrthoA, OrthoB}, [3]int{4, 3}},
	} {
		_, err := New(key)
		assert.ErrorContains(t, err, message)
	}
}
