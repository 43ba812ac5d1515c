package basis

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// eachSpace runs a test on every shape at some orders, with a seeded generator.
func eachSpace(t *testing.T, orders []int, test func(t *testing.T, space *Space, random *rand.Rand)) {
	for shape := Segment; shape <= Pyramid; shape++ {
		for _, order := range orders {
			t.Run(fmt.Sprint(shape, "/", order), func(t *testing.T) {
				test(t, SpaceOf(shape, order), rand.New(rand.NewPCG(uint64(shape), uint64(order))))
			})
		}
	}
}

var lowOrders = []int{0, 1, 2, 3, 5}

func randomPoint(shape Shape, random *rand.Rand) (x Point) {
	for k := range shape.Dim() {
		x[k] = random.Float64()
	}
	if shape.Clamp(x) != x {
		return randomPoint(shape, random)
	}
	return x
}

func randomBezier(space *Space, components int, rational bool, random *rand.Rand) *Bezier {
	var b Bezier
	b.Reset(space, components, rational)
	for i := range b.Coef {
		b.Coef[i] = 2*random.Float64() - 1
		if i%b.Stride() == components {
			b.Coef[i] += 1.5
		}
	}
	return &b
}

func jet(b *Bezier, x Point, component int) Jet { return new(Evaluator).At(b, x)[component] }

func value(b *Bezier, x Point) float64 { return jet(b, x, 0)[0] }

func fitted(space *Space, f func(x Point) float64) *Bezier {
	var b Bezier
	b.Fit(space, 1, false, func(x Point, value []float64) { value[0] = f(x) })
	return &b
}

func TestSizes(t *testing.T) {
	for shape, size := range map[Shape]int{Vertex: 1, Segment: 4, Triangle: 10, Quadrilateral: 16, Tetrahedron: 20, Hexahedron: 64, Wedge: 40, Pyramid: 64} {
		space := SpaceOf(shape, 3)
		assert.Equal(t, size, space.Size(), shape)
		for i, at := range space.Lattice {
			assert.Equal(t, i, space.Index(at))
		}
	}
}

func TestSidesFaceOutwards(t *testing.T) {
	for shape := Tetrahedron; shape <= Pyramid; shape++ {
		for side := range shape.Sides() {
			origin, u, v := shape.frame(shape.Domain().Sides()[side])
			outwards := 0.0
			for k, centre := range shape.Centre() {
				outwards += float64(u[(k+1)%3]*v[(k+2)%3]-u[(k+2)%3]*v[(k+1)%3]) * (float64(origin[k]) - centre)
			}
			assert.Positive(t, outwards, "%v side %d", shape, side)
		}
	}
}

func TestPartitionOfUnity(t *testing.T) {
	eachSpace(t, []int{0, 1, 2, 7, MaxOrder}, func(t *testing.T, space *Space, random *rand.Rand) {
		var sum Jet
		for _, f := range new(Evaluator).basis(space, randomPoint(space.Shape, random)) {
			require.GreaterOrEqual(t, f[0], 0.0)
			for k := range sum {
				sum[k] += f[k]
			}
		}
		assert.InDeltaSlice(t, []float64{1, 0, 0, 0}, sum[:], 1e-12)
	})
}

func TestInterpolationReproducesPolynomials(t *testing.T) {
	eachSpace(t, []int{0, 1, 2, 3, 5, 9}, func(t *testing.T, space *Space, random *rand.Rand) {
		p, slope := float64(space.Order), Point{0.3, -0.2, 0.4}
		linear := func(x Point) float64 { return 0.7 + slope[0]*x[0] + slope[1]*x[1] + slope[2]*x[2] }
		legendre, _ := GaussLegendre(space.Order + 1)
		for _, line := range [][]float64{Uniform(space.Order + 1), GaussLobatto(space.Order + 1), legendre} {
			in, b := NewInterpolation(space.Shape, line), Bezier{Space: space, Components: 1}
			for _, node := range in.Nodes {
				b.Coef = append(b.Coef, math.Pow(linear(node), p))
			}
			in.Apply(&b)
			x := randomPoint(space.Shape, random)
			want := Jet{math.Pow(linear(x), p)}
			for k := range space.Shape.Dim() {
				want[1+k] = p * slope[k] * math.Pow(linear(x), p-1)
			}
			got := jet(&b, x, 0)
			assert.InDeltaSlice(t, want[:], got[:], 1e-9)
		}
	})
}

func TestRationalQuarterCircle(t *testing.T) {
	w := math.Sqrt(0.5)
	arc := &Bezier{SpaceOf(Segment, 2), 2, true, []float64{1, 0, 1, w, w, w, 0, 1, 1}}
	for _, u := range Uniform(7) {
		x, y := jet(arc, Point{u}, 0), jet(arc, Point{u}, 1)
		assert.InDelta(t, 1, math.Hypot(x[0], y[0]), 1e-15)
		assert.InDelta(t, 0, x[0]*x[1]+y[0]*y[1], 1e-15)
	}
	assert.InDelta(t, math.Sqrt2, jet(arc, Point{}, 1)[1], 1e-15)
}

func TestSideAgreesWithWhole(t *testing.T) {
	eachSpace(t, lowOrders, func(t *testing.T, space *Space, random *rand.Rand) {
		b, side := randomBezier(space, 2, true, random), new(Bezier)
		for i := range space.Shape.Sides() {
			b.Side(i, side)
			x := randomPoint(side.Shape, random)
			assert.InDelta(t, value(b, space.Shape.FromSide(i, x)), value(side, x), 1e-13)
		}
	})
}

func TestHalvesAgreeWithWhole(t *testing.T) {
	eachSpace(t, lowOrders, func(t *testing.T, space *Space, random *rand.Rand) {
		b := randomBezier(space, 2, true, random)
		piece := b.Whole()
		for range 12 {
			piece = piece.Halve()[random.IntN(2)]
			x := randomPoint(space.Shape, random)
			assert.InDelta(t, value(b, piece.InWhole(x)), value(&piece.Bezier, x), 1e-13)
		}
	})
}

func TestHullHoldsAllValues(t *testing.T) {
	eachSpace(t, lowOrders, func(t *testing.T, space *Space, random *rand.Rand) {
		for _, rational := range []bool{false, true} {
			b := randomBezier(space, 2, rational, random)
			piece := b.Whole()
			for range 20 {
				x := randomPoint(space.Shape, random)
				first, second := jet(&piece.Bezier, x, 0)[0], jet(&piece.Bezier, x, 1)[0]
				for s, v := range map[Scalar]float64{0: first, 1: second, Magnitude: math.Hypot(first, second)} {
					assert.LessOrEqual(t, Interval{v, v}.Beyond(piece.Hull(s)), 1e-14)
				}
				piece = piece.Halve()[random.IntN(2)]
			}
		}
	})
}

func TestHullAcrossAPole(t *testing.T) {
	b := Bezier{SpaceOf(Segment, 1), 1, true, []float64{1, -1, 1, 1}}
	assert.Equal(t, Interval{math.Inf(-1), math.Inf(1)}, b.Hull(0))
}

// bowl is zero at a point inside every shape that no split lands on.
func bowl(shape Shape, x Point) (sum float64) {
	for k, centre := range []float64{0.21, 0.33, 0.17}[:shape.Dim()] {
		sum += (x[k] - centre) * (x[k] - centre)
	}
	return sum
}

func TestWidenFindsAPeakBetweenNodes(t *testing.T) {
	eachSpace(t, []int{2, 4}, func(t *testing.T, space *Space, _ *rand.Rand) {
		known := Empty()
		fitted(space, func(x Point) float64 { return 3 - bowl(space.Shape, x) }).Widen(&known, 0, 1e-9, 2000)
		assert.InDelta(t, 3, known.Max, 1e-9)
	})
}

func TestDescend(t *testing.T) {
	eachSpace(t, []int{2, 5}, func(t *testing.T, space *Space, _ *rand.Rand) {
		descend := func(bottom float64, budget int) Descent {
			return fitted(space, func(x Point) float64 { return bottom + bowl(space.Shape, x) }).Descend(1e-12, budget)
		}
		assert.True(t, descend(1e-9, 2000).Positive)
		assert.False(t, descend(1e-9, 2).Positive, "too few splits prove nothing")

		touching := descend(0, 2000)
		assert.False(t, touching.Positive)
		assert.InDelta(t, 0, touching.Least, 1e-12)

		negative := descend(-1e-9, 2000)
		assert.False(t, negative.Positive)
		assert.Less(t, negative.Least, -1e-12)
		assert.Less(t, bowl(space.Shape, negative.At), 1e-9)
	})
}

func TestGaussLobatto(t *testing.T) {
	assert.InDeltaSlice(t, []float64{0, 0.5 - math.Sqrt(0.05), 0.5 + math.Sqrt(0.05), 1}, GaussLobatto(4), 1e-15)
	assert.InDeltaSlice(t, []float64{0, 0.5 - math.Sqrt(3.0/28), 0.5, 0.5 + math.Sqrt(3.0/28), 1}, GaussLobatto(5), 1e-15)
	assert.IsIncreasing(t, GaussLobatto(MaxOrder+1))
}

func TestGaussRuleIsExact(t *testing.T) {
	// The integrals of x²y, or x³ on a segment, times z on solids.
	for shape, want := range map[Shape]float64{
		Segment: 1.0 / 4, Triangle: 1.0 / 60, Quadrilateral: 1.0 / 6, Tetrahedron: 1.0 / 2520, Hexahedron: 1.0 / 12, Wedge: 1.0 / 120,
	} {
		rule, sum := GaussRule(shape, 4, Point{}, 1), 0.0
		for i, x := range rule.Points {
			sum += rule.Weights[i] * x[0] * x[0] * []float64{1: x[0], 2: x[1], 3: x[1] * x[2]}[shape.Dim()]
		}
		assert.InEpsilon(t, want, sum, 1e-13, shape)
	}
}

func TestClamp(t *testing.T) {
	assert.Equal(t, Point{1, 0, 0.5}, Hexahedron.Clamp(Point{2, -1, 0.5}))
	assert.Equal(t, Point{0.5, 0.5, 1}, Wedge.Clamp(Point{1, 1, 3}))
	assert.Equal(t, Point{0.25, 0.5}, Triangle.Clamp(Point{0.25, 0.5}))
}
