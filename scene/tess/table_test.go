package tess

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene/basis"
)

func TestEdgesAreNumberedAsTheyAreMet(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var table edgeTable
	for _, vertices := range []int32{3, 300, 20} {
		want := map[edgeKey]int32{}
		for range 5000 {
			key := keyOf(random.Int32N(vertices)-1, random.Int32N(vertices))
			_, known := want[key]
			if !known {
				want[key] = int32(len(want))
			}
			n, met := table.number(key)
			require.Equal(t, want[key], n)
			require.Equal(t, known, met)
		}
		table.reset(0)
	}
}

func TestASurfaceThatKeepsNoFunctionsDrawsTheSame(t *testing.T) {
	spec := specOf(specimen.Grid{Shape: basis.Quadrilateral, Cells: 3}.Mesh(3, func(x r3.Vec) []float64 { return []float64{hump(x)} }))
	spec.Lift = true
	keeping, lean := NewSurface(spec), NewSurface(spec)
	lean.kept = nil
	detail, view := Detail{Shading: Subdivided, Tolerance: 1e-3, HeightWeight: 1}, closeUpAt(r3.Vec{X: 1. / 3, Y: 1. / 3}, 0.4, 1e-4)
	overview := keeping.Tessellate(detail, nil)
	require.NotEmpty(t, overview.Coefficients)
	assert.Equal(t, overview, lean.Tessellate(detail, nil))
	assert.Equal(t, keeping.CloseUp(overview, detail, view), lean.CloseUp(overview, detail, view))
}
