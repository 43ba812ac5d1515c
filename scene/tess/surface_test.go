package tess

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// hump is a cubic, so that its curvature, and with it the level, differs from element to element.
func hump(x r3.Vec) float64 { return x.X * x.X * x.Y }

func humped(shape basis.Shape, cells int) *mesh.Mesh {
	bend := func(x r3.Vec) r3.Vec { return r3.Add(x, r3.Vec{Z: hump(x)}) }
	return specimen.Grid{Shape: shape, Cells: cells, Order: 3, SpaceDim: 3, Bend: bend}.Mesh(0, zero)
}

func offHump(x r3.Vec) float64 { return x.Z - hump(x) }

func TestAStraightFaceIsOneOrTwoTriangles(t *testing.T) {
	for shape, want := range map[basis.Shape]int{basis.Triangle: 8, basis.Quadrilateral: 8} {
		m := specimen.Grid{Shape: shape, Cells: 2, Order: 3}.Mesh(0, zero)
		assert.Len(t, NewSurface(specOf(m)).Tessellate(within(1e-6), nil).Triangles, 3*want, shape)
	}
}

func TestFacesKeepToTheToleranceWithoutCracks(t *testing.T) {
	for _, shape := range []basis.Shape{basis.Triangle, basis.Quadrilateral} {
		for _, tolerance := range []float64{1e-2, 1e-3, 1e-4} {
			d := NewSurface(specOf(humped(shape, 3))).Tessellate(within(tolerance), nil)
			gap := farthest(d, offHump)
			assert.LessOrEqual(t, gap, tolerance, shape)
			assert.Greater(t, gap, tolerance/8, "finer than it need be")
			for _, x := range rim(d, 1e-6) {
				require.InDelta(t, 0, insideUnitBox(x, 2), 1e-6, "a crack in %vs", shape)
			}
		}
	}
}

func TestTheSkinOfEverySolidIsClosed(t *testing.T) {
	for _, shape := range solids {
		assert.Empty(t, rim(NewSurface(skinOf(humped(shape, 2))).Tessellate(within(1e-3), nil), 1e-6), shape)
	}
}

func TestHangingVerticesLeaveNoCracks(t *testing.T) {
	// A wide element below, and above it one of a half and two of a quarter of its width.
	xy := []float64{0, 0, 1, 0, 1, .5, 0, .5, .5, .5, .75, .5, 0, 1, .5, 1, .75, 1, 1, 1}
	m := &mesh.Mesh{Dim: 2, SpaceDim: 3, Hanging: []mesh.HangingVertex{{Vertex: 4, Ends: [2]int32{3, 2}}, {Vertex: 5, Ends: [2]int32{4, 2}}}}
	for _, corners := range [][]int32{{0, 1, 2, 3}, {3, 4, 7, 6}, {4, 5, 8, 7}, {5, 2, 9, 8}} {
		m.Add(basis.Quadrilateral, 1, corners)
	}
	m.Fields = []*mesh.Field{{Values: m.PerElement(make([]float64, 4), 1)}}
	m.Geometry = func(e int, dst *basis.Bezier) {
		var flat basis.Bezier
		m.AtVertices(xy, 2)(e, &flat)
		dst.Fit(basis.SpaceOf(basis.Quadrilateral, 2), 3, false, func(x basis.Point, at []float64) {
			flat.Value(x, at[:2])
			at[2] = hump(r3.Vec{X: at[0], Y: at[1]})
		})
	}
	for _, tolerance := range []float64{1, 1e-2, 3e-4} {
		for _, x := range rim(NewSurface(specOf(m)).Tessellate(within(tolerance), nil), 1e-6) {
			require.InDelta(t, 0, insideUnitBox(x, 2), 1e-6, "a crack at tolerance %g", tolerance)
		}
	}
}

func TestAManualLevelIsExactlyAsAsked(t *testing.T) {
	for shape, want := range map[basis.Shape]struct{ triangles, segments int }{
		basis.Quadrilateral: {72, 4*6 + 4*6},
		basis.Triangle:      {72, 5*6 + 2*3*(2+4)},
	} {
		d := NewSurface(specOf(humped(shape, 1))).Tessellate(Detail{Shading: Subdivided, Level: 6, Lines: 3}, nil)
		assert.Len(t, d.Triangles, 3*want.triangles, shape)
		assert.Len(t, d.Edges, 2*want.segments, "edges and grid lines of %vs, never a diagonal", shape)
	}
}

func TestNormalsAreTheTrueOnes(t *testing.T) {
	for _, v := range NewSurface(specOf(humped(basis.Triangle, 2))).Tessellate(within(1e-2), nil).Vertices {
		x := double(v.Position)
		assert.InDelta(t, 0, distance(double(v.Normal), r3.Unit(r3.Vec{X: -2 * x.X * x.Y, Y: -x.X * x.X, Z: 1})), 1e-6)
	}
}

func TestLiftedValuesKeepToTheTolerance(t *testing.T) {
	spec := specOf(specimen.Grid{Shape: basis.Triangle, Cells: 2}.Mesh(3, func(x r3.Vec) []float64 { return []float64{hump(x)} }))
	spec.Lift = true
	detail := within(1e-3)
	detail.HeightWeight = 4
	assert.LessOrEqual(t, farthest(NewSurface(spec).Tessellate(detail, nil), offHump), 1e-3/4)
}

func TestTheLimitOnLevelsIsReported(t *testing.T) {
	m := specimen.Grid{Shape: basis.Segment, Cells: 1, Order: 2, SpaceDim: 2, Bend: func(x r3.Vec) r3.Vec { return r3.Vec{X: x.X, Y: x.X * x.X} }}.Mesh(0, zero)
	d := NewSurface(specOf(m)).Tessellate(within(1e-9), nil)
	assert.Len(t, d.Curves, 2*MaxLevel)
	assert.InEpsilon(t, 0.25/MaxLevel/MaxLevel/1e-9, d.Shortfall, 1e-6)
}

func TestACloseUpHoldsOnlyWhatIsInView(t *testing.T) {
	const halfSide, tolerance = 1e-4, 1e-10
	centre := r3.Vec{X: 2. / 3, Y: 2. / 3} // a vertex
	centre.Z = hump(centre)
	for _, shape := range []basis.Shape{basis.Triangle, basis.Quadrilateral} {
		s := NewSurface(specOf(humped(shape, 3)))
		d := s.CloseUp(s.Tessellate(within(1e-3), nil), within(1e-3), closeUpAt(centre, halfSide, tolerance))
		assert.LessOrEqual(t, farthest(d, offHump), tolerance, "a float32 is coarser than this, unless it starts from the view")
		assert.Less(t, len(d.Triangles)/3, 5000)
		require.NotEmpty(t, d.Edges)
		for _, x := range rim(d, 1e-10) {
			require.Greater(t, max(math.Abs(x.X-centre.X), math.Abs(x.Y-centre.Y)), halfSide, "a hole in view")
		}
	}
}
