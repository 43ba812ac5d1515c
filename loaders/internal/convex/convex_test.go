package convex

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/spatial/r3"
)

// cube runs from −2 to 2 along each axis.
var cube = boxRound([]r3.Triangle{{{}, {X: 1}, {Y: 1}}})

func TestMeanValuesOnATetrahedronAreBarycentric(t *testing.T) {
	o, x, y, z := r3.Vec{}, r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{Z: 1}
	surface := []r3.Triangle{{o, y, x}, {o, x, z}, {o, z, y}, {x, y, z}}
	for _, at := range []r3.Vec{{X: 0.1, Y: 0.2, Z: 0.3}, {X: 0.5, Y: 0.25}, x} {
		sums := map[r3.Vec]float64{}
		for i, weight := range MeanValue(surface, at) {
			sums[surface[i/3][i%3]] += weight
		}
		assert.InDeltaMapValues(t, map[r3.Vec]float64{o: 1 - at.X - at.Y - at.Z, x: at.X, y: at.Y, z: at.Z}, sums, 1e-14)
	}
}

func TestMeanValuesFavourWhatIsNear(t *testing.T) {
	surface, onTop := cube.Surface(), 0.0
	for i, weight := range MeanValue(surface, r3.Vec{Z: 1.99}) {
		if surface[i/3][i%3] == (r3.Vec{Z: 2}) {
			onTop += weight
		}
	}
	assert.InDelta(t, 1, onTop, 0.05)
}

func TestPartsLeaveOutACavity(t *testing.T) {
	surface := cube.Surface()
	for _, outer := range cube.Surface() {
		surface = append(surface, r3.Triangle{r3.Scale(0.5, outer[2]), r3.Scale(0.5, outer[1]), r3.Scale(0.5, outer[0])})
	}
	assert.Nil(t, Kernel(surface, 1e-6))
	total := 0.0
	for _, part := range Parts(surface, 1e-6, 12) {
		volume, _ := Measures(part.Surface())
		total += volume
	}
	assert.InDelta(t, 64-8, total, 1e-12)
	assert.Nil(t, Parts(surface, 1e-6, 11))
}
