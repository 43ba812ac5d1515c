package nek5000

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// layer returns a curved shell of some thickness, round a centre on the diagonal.
func layer(centre, thickness float64) func(basis.Point) basis.Point {
	return func(x basis.Point) basis.Point {
		radius, angle := 1+thickness*x[0], 0.3+x[1]
		return basis.Point{centre + radius*math.Cos(angle), centre + radius*math.Sin(angle), x[2] + 0.1*x[1]}
	}
}

func TestThinAndDistantElementsInSinglePrecision(t *testing.T) {
	for _, dim := range []int{2, 3} {
		for _, side := range []int{6, 8, 13} {
			for centre, thickness := range map[float64]float64{0: 6e-6, 1000: 3e-3, 1e5: 0.5} {
				r := newRun(dim)
				r.wordSize, r.variables, r.side, r.cells, r.shape = 4, "X", side, 3, layer(centre, thickness)
				m := r.mesh(t)
				assert.Len(t, m.Skin(), r.skinSides())
				verdicts, _ := m.Check(1, nil)
				assert.Equal(t, slices.Repeat([]mesh.Verdict{mesh.Valid}, m.Len()), verdicts, "side %d at %g", side, centre)
			}
		}
	}
}

func TestAFoldThatRoundingExplainsIsUndecided(t *testing.T) {
	r := newRun(2)
	r.wordSize, r.side, r.cells = 4, 8, 3
	r.shape = func(x basis.Point) basis.Point {
		return layer(2000, 1.0/8000)(basis.Point{math.Exp(9 * x[0]), x[1]})
	}
	verdicts, _ := r.mesh(t).Check(1, nil)
	assert.Contains(t, verdicts, mesh.Undecided)
	assert.NotContains(t, verdicts, mesh.Invalid)
}

func TestAFoldIsStillFound(t *testing.T) {
	r := newRun(2)
	r.wordSize, r.cells = 4, 1
	r.shape = func(x basis.Point) basis.Point {
		return basis.Point{x[0], 1 + 1e-5*x[1]*(1-5*x[0]*(1-x[0]))}
	}
	verdicts, _ := r.mesh(t).Check(1, nil)
	assert.Equal(t, []mesh.Verdict{mesh.Invalid}, verdicts)
}

func TestSmoothingMovesNodesOnlyWithinRounding(t *testing.T) {
	for wordSize, tolerance := range map[int]float64{4: 4 * 0x1p-23, 8: 1e-12} {
		for _, side := range []int{2, 3, 5, 8} {
			r := newRun(3)
			r.wordSize, r.variables, r.side, r.shape = wordSize, "X", side, layer(0.1, 0.5)
			m := r.mesh(t)
			for e := range m.Len() {
				got := m.Nodes(e).Points
				for i, want := range r.nodes(e, r.spacing(side)) {
					require.InDeltaSlice(t, want[:], got[i][:], tolerance)
				}
			}
		}
	}
}

func TestElementsGetTheOrderThatTheyReallyHave(t *testing.T) {
	single := func(x basis.Point) basis.Point {
		x = bent(x)
		return basis.Point{float64(float32(x[0])), float64(float32(x[1])), float64(float32(x[2]))}
	}
	for _, wordSize := range []int{4, 8} {
		for _, shape := range []func(basis.Point) basis.Point{bent, single} {
			r := newRun(3)
			r.wordSize, r.side, r.shape = wordSize, 8, shape
			var b basis.Bezier
			r.mesh(t).Geometry(7, &b)
			assert.Equal(t, 2, b.Order)
		}
	}
}

func TestCornersThatDifferByRoundingAreJoined(t *testing.T) {
	// Each layer is far thinner in y than a unit in the last place of x.
	random := rand.New(rand.NewPCG(1, 2))
	r := newRun(3)
	r.wordSize, r.variables, r.side, r.cells = 4, "X", 2, 5
	r.shape = func(x basis.Point) basis.Point {
		return basis.Point{100 + x[0] + 0x1p-17*float64(random.IntN(2)), 1e-6 * x[1], x[2]}
	}
	m := r.mesh(t)
	assert.Equal(t, 6*6*6, m.VertexCount())
	assert.Len(t, m.Skin(), r.skinSides())
}

func TestLayersStayApartBesideThickElements(t *testing.T) {
	r := newRun(2)
	r.wordSize, r.variables, r.side = 4, "X", 2
	r.shape = func(x basis.Point) basis.Point {
		return basis.Point{x[0], []float64{1, 1 + 0x1p-23, 2}[int(2*x[1])]}
	}
	assert.Equal(t, 9, r.mesh(t).VertexCount())
}
