package scene

import (
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/dev/specimen"
	"fevis/scene/basis"
)

func TestACancelledRefinementEndsAtOnceAndLeavesNoTrace(t *testing.T) {
	for name, change := range map[string]func(*Scene){
		"isosurface": func(s *Scene) { s.Iso.Values = []float64{3} },
		"cut":        func(s *Scene) { s.Cut.Mode = CutThrough },
		"quality":    func(s *Scene) { s.Colouring = ByCondition },
		"shrinking":  func(s *Scene) { s.Shrink.Elements = 0.5 },
	} {
		m := specimen.Grid{Shape: basis.Hexahedron, Cells: 12}.Mesh(1, ramp)
		var work *Refinement
		var visits atomic.Int64
		geometry := m.Geometry
		m.Geometry = func(e int, dst *basis.Bezier) {
			if work != nil && visits.Add(1) == 10 {
				work.Cancel()
			}
			geometry(e, dst)
		}
		s, undisturbed := New(m, m.Fields[0], 600, 500), cubes(12)
		s.Cut.near(m, 0) // which builds the search tree, for good
		before := s.Frame()
		change(s)
		work = s.Refinement()
		work.Run()
		work.Finish()
		assert.False(t, work.Finished(), name)
		assert.Less(t, visits.Load(), int64(100), name)
		require.Same(t, before.Layers[0].Drawing, s.Frame().Layers[0].Drawing, name)

		work = nil
		change(undisturbed)
		s.Refine()
		require.Len(t, s.Frame().Layers, len(undisturbed.Frame().Layers), name)
		for i, l := range undisturbed.Frame().Layers {
			assert.Equal(t, l.Drawing.Vertices, s.Frame().Layers[i].Drawing.Vertices, name)
		}
	}
}

func TestWhatMakesARefinementUseless(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Scene)
		suits  bool
	}{
		"turning":     {func(s *Scene) { s.Camera.Turn(10, xAxis) }, true},
		"lines":       {func(s *Scene) { s.Lines, s.Antialias = AllLines, true }, true},
		"a close-up":  {func(s *Scene) { s.Camera.Zoom(20, 0, 0) }, false},
		"a level":     {func(s *Scene) { s.Iso.Values = []float64{2} }, false},
		"a cut":       {func(s *Scene) { s.Cut.Mode = CutThrough }, false},
		"a colouring": {func(s *Scene) { s.Colouring = ByJacobian }, false},
		"a filter":    {func(s *Scene) { s.Attributes = NewFilter(1) }, false},
		"no field":    {func(s *Scene) { s.Show(s.Mesh(), nil) }, false},
	} {
		s := cubes(2)
		s.Refine()
		work := s.Refinement()
		c.change(s)
		assert.Equal(t, c.suits, work.Suits(s), name)
	}
	assert.False(t, cubes(2).Refinement().Suits(cubes(2)))
}

// Under the race detector, this shows that a refinement shares nothing that changes with its scene, or with a copy of that.
func TestASceneAndItsCopyCanBeUsedDuringARefinement(t *testing.T) {
	s := threeFields(basis.Hexahedron)
	s.IsoField, s.Iso = "w", Iso{Position: 25, Count: 2}
	s.VectorField, s.Vectors.Arrows = "v", ScaledArrows
	s.Refine()
	s.Cut.Mode = CutThrough
	work, copied := s.Refinement(), *s
	var running sync.WaitGroup
	running.Go(work.Run)
	running.Go(func() {
		copied.Iso.Count, copied.Nodes = 1, true
		copied.SetValueRange(basis.Interval{Max: 2})
		copied.Refine()
	})
	s.SetValueRange(basis.Interval{Max: 1})
	s.Show(s.Mesh(), s.Mesh().Fields[1])
	assert.InDeltaSlice(t, []float64{0.75, 2.25}, s.IsoValues(), 1e-9)
	assert.Len(t, s.Frame().Layers, 2)
	running.Wait()
	work.Finish()
	assert.Len(t, s.Frame().Layers, 3)
	assert.Equal(t, 2.0, copied.Frame().Values.Max)
}
