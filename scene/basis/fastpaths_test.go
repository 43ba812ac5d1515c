package basis

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// withUnitWeights returns the same function as a rational one, which takes the general loops.
func withUnitWeights(b *Bezier) *Bezier {
	rational := &Bezier{Space: b.Space, Components: b.Components, Rational: true}
	for point := range slices.Chunk(b.Coef, b.Components) {
		rational.Coef = append(append(rational.Coef, point...), 1)
	}
	return rational
}

func TestInterpolationAtOrder7AgreesWithTheGeneralLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, shape := range []Shape{Segment, Hexahedron, Wedge} {
		fast, general := NewInterpolation(shape, GaussLobatto(8)), NewInterpolation(shape, GaussLobatto(8))
		require.NotNil(t, fast.passes[len(fast.passes)-1].eight)
		for i := range general.passes {
			general.passes[i].eight = nil
		}
		for components := 1; components <= 4; components++ {
			got := randomBezier(fast.Space, components, false, random)
			want := got.Clone()
			fast.Apply(got)
			general.Apply(&want)
			assert.InDeltaSlice(t, want.Coef, got.Coef, 1e-8) // equal, unless the compiler fuses products and sums
		}
	}
}

func TestHalvesAtOrder7AreTheSameFunction(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, shape := range []Shape{Quadrilateral, Hexahedron, Wedge} {
		b := randomBezier(SpaceOf(shape, 7), 2, false, random)
		whole := b.Whole()
		for _, c := range b.cuts() {
			for _, half := range whole.split(&c) {
				x := randomPoint(shape, random)
				assert.InDelta(t, jet(b, half.InWhole(x), 1)[0], jet(&half.Bezier, x, 1)[0], 1e-13)
			}
		}
	}
}

func TestVectorsOfThreeAgreeWithTheGeneralLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, scale := range []float64{1, 0, 1e-200, 1e200, math.NaN()} {
		for offset := range 20 {
			b := randomBezier(SpaceOf(Hexahedron, 2), 3, false, random)
			for i := range b.Coef {
				b.Coef[i] = scale * (b.Coef[i] + float64(offset))
			}
			general := withUnitWeights(b)
			assert.Same(t, general.steepest(), b.steepest())
			want, got := general.Hull(Magnitude), b.Hull(Magnitude)
			if math.IsNaN(scale) {
				assert.Equal(t, want.Max, got.Max)
				continue
			}
			assert.InDelta(t, want.Min, got.Min, 1e-13*scale)
			assert.InDelta(t, want.Max, got.Max, 1e-13*scale)
		}
	}
}
