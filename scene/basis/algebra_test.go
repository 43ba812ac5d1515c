package basis

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAddDerivative(t *testing.T) {
	eachSpace(t, lowOrders, func(t *testing.T, space *Space, random *rand.Rand) {
		for axis := range space.Shape.Dim() {
			b, x := randomBezier(space, 2, false, random), randomPoint(space.Shape, random)
			want := jet(b, x, 1)[0] + jet(b, x, 0)[1+axis]
			b.AddDerivative(axis, 0, 1, 1)
			assert.InDelta(t, want, jet(b, x, 1)[0], 1e-13)
		}
	})
}

func TestMultiply(t *testing.T) {
	var multiplier Multiplier
	eachSpace(t, lowOrders, func(t *testing.T, space *Space, random *rand.Rand) {
		left, right := randomBezier(space, 2, false, random), randomBezier(SpaceOf(space.Shape, 3), 1, false, random)
		var product Bezier
		multiplier.Multiply(&product, left, right, nil, []Term{{2, 0, 0}, {-1, 1, 0}})
		x := randomPoint(space.Shape, random)
		assert.Zero(t, value(&product, x))
		assert.InDelta(t, (2*value(left, x)-jet(left, x, 1)[0])*value(right, x), jet(&product, x, 1)[0], 1e-13)
	})
}

func TestMultiplyToTheHighestOrder(t *testing.T) {
	b := fitted(SpaceOf(Triangle, 1), func(Point) float64 { return 1 })
	for _, by := range []int{MaxOrder - 1, 0, 0, 0} {
		other, product := b, new(Bezier)
		if by > 0 {
			other = fitted(SpaceOf(Triangle, by), func(Point) float64 { return 1 })
		}
		new(Multiplier).Multiply(product, b, other, []Term{{Factor: 1}})
		b = product
	}
	assert.Equal(t, maxProductOrder, b.Order)
	assert.InDelta(t, 1, b.Hull(0).Min, 1e-12)
	assert.InDelta(t, 1, b.Hull(0).Max, 1e-12)
}

func TestUncollapse(t *testing.T) {
	quotient := func(x Point) float64 { return 1 + x[0]*x[2] - 3*x[1]*x[1]*x[2]*x[2] }
	b := fitted(SpaceOf(Pyramid, 3), func(x Point) float64 { return (1 - x[2]) * quotient(x) })
	b.Uncollapse(0)
	for _, x := range []Point{{0.2, 0.7, 0.4}, {0.9, 0.5, 1}} {
		assert.InDelta(t, quotient(x), value(b, x), 1e-13)
	}
}

func TestSamplerAndTableAgreeWithEvaluator(t *testing.T) {
	var sampler Sampler
	eachSpace(t, lowOrders, func(t *testing.T, space *Space, random *rand.Rand) {
		b, nodes := randomBezier(space, 1, true, random), SpaceOf(space.Shape, 4).LobattoNodes()
		values, table := sampler.AtNodes(b, 4), space.Tabulate(nodes)
		for i, x := range nodes {
			assert.InDelta(t, value(b, x), values[2*i]/values[2*i+1], 1e-13)
			assert.Equal(t, jet(b, x, 0), new(Evaluator).AtTable(b, table, i)[0])
		}
		x := randomPoint(space.Shape, random)
		values = sampler.At(b, x)
		assert.InDelta(t, value(b, x), values[0]/values[1], 1e-13)
	})
}
