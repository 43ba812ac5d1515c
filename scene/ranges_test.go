package scene

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene/basis"
)

func rangeOfField(shape basis.Shape, order int, field func(r3.Vec) []float64) basis.Interval {
	m := specimen.Grid{Shape: shape, Cells: 1}.Mesh(order, field)
	return New(m, m.Fields[0], 100, 100).ValueRange()
}

func TestOnlyAConstantRangeIsWidened(t *testing.T) {
	for shape := basis.Segment; shape <= basis.Pyramid; shape++ {
		for _, order := range []int{1, 2, 3, 5, 8, 12} {
			constant := rangeOfField(shape, order, func(r3.Vec) []float64 { return []float64{101325.1} })
			assert.InEpsilon(t, 1.01325, constant.Length(), 0.01, "%v of order %d", shape, order)
		}
		for _, change := range []float64{0.04, 1e-6} {
			varying := rangeOfField(shape, 2, func(x r3.Vec) []float64 { return []float64{101325 + change*x.X} })
			assert.InEpsilon(t, change, varying.Length(), 0.01, "%v", shape)
		}
	}
}

func TestTheRangeOfMagnitudesOfAnySize(t *testing.T) {
	for _, size := range []float64{1e-200, 1, 1e200} {
		got := rangeOfField(basis.Quadrilateral, 2, func(x r3.Vec) []float64 { return []float64{3 * size, 8 * size * (x.X - 0.5)} })
		assert.InEpsilon(t, 3*size, got.Min, 1e-8)
		assert.InEpsilon(t, 5*size, got.Max, 1e-8)
	}
}
