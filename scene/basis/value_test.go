package basis

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestValueAgreesWithTheEvaluator(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var ev Evaluator
	for shape := Segment; shape < shapeCount; shape++ {
		for _, order := range []int{0, 1, 2, 5, MaxOrder} {
			var b Bezier
			b.Reset(SpaceOf(shape, order), 2, order%2 == 0)
			for i := range b.Coef {
				b.Coef[i] = 1 + random.Float64()
			}
			x, got := shape.Clamp(Point{random.Float64(), random.Float64(), random.Float64()}), make([]float64, 2)
			b.Value(x, got)
			want := ev.At(&b, x)
			assert.InDeltaSlice(t, []float64{want[0][0], want[1][0]}, got, 1e-12, "%v of order %d", shape, order)
		}
	}
}
