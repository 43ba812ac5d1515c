package basis

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
)

// The loops for one, two and three components, and for low and high orders, must agree.
func TestEveryNumberOfComponentsIsFittedAndEvaluatedAlike(t *testing.T) {
	eachSpace(t, []int{0, 1, 3, 4, 5, 7}, func(t *testing.T, space *Space, random *rand.Rand) {
		for components := 1; components <= 6; components++ {
			original, x := randomBezier(space, components, false, random), randomPoint(space.Shape, random)
			var fit Bezier
			fit.Fit(space, components, false, original.Value)
			values := make([]float64, components)
			fit.Value(x, values)
			for c, got := range values {
				assert.InDelta(t, jet(original, x, c)[0], got, 1e-10)
			}
		}
	})
}

func BenchmarkElement(b *testing.B) {
	for _, space := range []*Space{SpaceOf(Hexahedron, 2), SpaceOf(Tetrahedron, 3), SpaceOf(Hexahedron, 8)} {
		random := rand.New(rand.NewPCG(1, 2))
		geometry := randomBezier(space, 3, false, random)
		points := [2]Point{randomPoint(space.Shape, random), randomPoint(space.Shape, random)}
		var scratch Bezier
		var ev Evaluator
		var position Point
		run := func(name string, work func(x Point)) {
			b.Run(fmt.Sprintf("%s/%v/%d", name, space.Shape, space.Order), func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					work(points[i%2])
				}
			})
		}
		run("Apply", func(Point) {
			scratch.Set(geometry)
			space.Lobatto().Apply(&scratch)
		})
		run("Value", func(x Point) { geometry.Value(x, position[:]) })
		run("At", func(x Point) { ev.At(geometry, x) })
	}
}
