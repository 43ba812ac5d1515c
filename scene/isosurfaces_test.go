package scene

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene/basis"
)

// requireAcross checks that a quantity's drawing is not empty, and lies at a coordinate along an axis.
func requireAcross(t *testing.T, s *Scene, q quantity, axis int, coordinate, tolerance float64) {
	t.Helper()
	s.Refine()
	d := s.built.sheetOf(q).finest()
	require.NotEmpty(t, d.Triangles)
	for _, v := range d.Vertices {
		require.InDelta(t, coordinate, d.Units.Origin[axis]+d.Units.Length*float64(v.Position[axis]), tolerance)
	}
}

func TestAnIsosurfaceDoesNotDependOnTheRangeOfTheColours(t *testing.T) {
	m := specimen.Grid{Shape: basis.Hexahedron, Cells: 5}.Mesh(1, func(x r3.Vec) []float64 { return []float64{math.Pow(10, -15*x.X)} })
	for _, shown := range []basis.Interval{{}, {Min: 1e20, Max: 1.1e20}, {Min: 1e-60, Max: 1e-50}} {
		for _, logarithmic := range []bool{false, true} {
			s := New(m, m.Fields[0], 600, 500)
			s.SetValueRange(shown)
			s.Logarithmic, s.Iso.Values = logarithmic, []float64{1e-12}
			requireAcross(t, s, isosurfaces{}, 0, 0.8, 1e-6)
		}
	}
}

func TestACutThroughAFilmIsAtItsPlane(t *testing.T) {
	const thickness = 1e-6
	film := func(x r3.Vec) r3.Vec { return r3.Vec{X: x.X, Y: x.Y, Z: thickness * x.Z} }
	m := specimen.Grid{Shape: basis.Hexahedron, Cells: 2, Bend: film}.Mesh(1, ramp)
	for _, share := range []float64{0.3, 0.5, 1} {
		s := New(m, m.Fields[0], 600, 500)
		require.NoError(t, s.CutAt(basis.Point{0, 0, share * thickness}, r3.Vec{Z: 1}))
		requireAcross(t, s, cutFaces{}, 2, share*thickness, 1e-5*thickness)
	}
}
