package basis

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// A side's values depend on its own nodes alone, so a fill value within an element must not show on its faces.
func TestAHugeValueStaysOffTheSidesThatItIsNotOn(t *testing.T) {
	for shape := Triangle; shape <= Pyramid; shape++ {
		for order := 2; order <= 10; order++ {
			var whole, side Bezier
			whole.Fit(SpaceOf(shape, order), 1, false, func(x Point, value []float64) {
				value[0] = 1
				if x[0] > 1e-9 && x[1] > 1e-9 {
					value[0] = 1e37
				}
			})
			whole.Side(0, &side)
			if shape.Dim() == 3 { // the first side may be the floor, where the spike is too
				for i := range shape.Sides() {
					if x := shape.FromSide(i, Point{0.3, 0.3}); x[0] == 0 {
						whole.Side(i, &side)
					}
				}
			}
			assert.InDelta(t, 0, side.Hull(0).Beyond(Interval{1, 1}), 1e-9, "%v of order %d", shape, order)
		}
	}
}
