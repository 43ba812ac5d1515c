package tess

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene/basis"
)

var ballCentre = r3.Vec{X: 0.47, Y: 0.52, Z: 0.44}

func ballSection(shape basis.Shape, cells int, radii ...float64) *Section {
	m := specimen.Grid{Shape: shape, Cells: cells}.Mesh(2, fromBallCentre)
	s := &Section{Spec: specOf(m), Order: 2}
	for _, r := range radii {
		s.Levels = append(s.Levels, r*r)
	}
	return s
}

func offBall(radius float64) func(r3.Vec) float64 {
	return func(x r3.Vec) float64 { return distance(x, ballCentre) - radius }
}

func TestAnIsosurfaceIsTrueAndClosed(t *testing.T) {
	const radius, tolerance = 0.4, 5e-4
	for _, shape := range solids {
		for _, cells := range []int{1, 3} {
			d := ballSection(shape, cells, radius).Tessellate(within(tolerance), CloseUp{})
			assert.LessOrEqual(t, farthest(d, offBall(radius)), tolerance, "%d %vs", cells, shape)
			assert.InEpsilon(t, 4*math.Pi*radius*radius, areaOf(d), 0.005)
			assert.Empty(t, rim(d, 2e-6), "holes in %d %vs", cells, shape)
			for _, v := range d.Vertices {
				require.Greater(t, r3.Dot(double(v.Normal), r3.Unit(r3.Sub(double(v.Position), ballCentre))), 0.9999)
			}
		}
	}
}

func TestASmallBubbleBetweenTheNodesIsFound(t *testing.T) {
	for _, shape := range solids {
		d := ballSection(shape, 1, 0.01).Tessellate(within(2e-4), CloseUp{})
		assert.InEpsilon(t, 4*math.Pi*1e-4, areaOf(d), 0.04, shape)
		assert.Empty(t, rim(d, 1e-6), shape)
	}
}

func TestTheIsosurfaceOfAMagnitude(t *testing.T) {
	m := specimen.Grid{Shape: basis.Tetrahedron, Cells: 2}.Mesh(1, func(x r3.Vec) []float64 {
		return []float64{x.X - ballCentre.X, x.Y - ballCentre.Y, x.Z - ballCentre.Z}
	})
	d := (&Section{Spec: specOf(m), Order: 1, Levels: []float64{0.3}}).Tessellate(within(1e-3), CloseUp{})
	assert.LessOrEqual(t, farthest(d, offBall(0.3)), 1e-3)
	assert.InEpsilon(t, 4*math.Pi*0.09, areaOf(d), 0.01)
}

func TestAWildIsosurfaceHasNoHoles(t *testing.T) {
	waves := func(x r3.Vec) []float64 {
		return []float64{math.Sin(9*x.X+1)*math.Cos(7*x.Y+x.Z) + math.Sin(11*x.Z*x.X)}
	}
	for _, shape := range solids {
		s := &Section{Spec: specOf(specimen.Grid{Shape: shape, Cells: 2}.Mesh(4, waves)), Order: 4, Levels: []float64{0.2}}
		d := s.Tessellate(within(2e-3), CloseUp{})
		assert.Equal(t, 1.0, d.Shortfall)
		assert.Greater(t, areaOf(d), 2.0)
		for _, x := range rim(d, 1e-5) {
			require.InDelta(t, 0, insideUnitBox(x, 3), 1e-5, "a hole in %vs", shape)
		}
	}
}

func TestACutFollowsCurvedElements(t *testing.T) {
	// The cube, with its top raised to z = 1 + x². The plane y = 0.3 cuts an area of 4/3 from it.
	raise := func(x r3.Vec) r3.Vec { return r3.Vec{X: x.X, Y: x.Y, Z: x.Z * (1 + x.X*x.X)} }
	for _, shape := range solids {
		m := specimen.Grid{Shape: shape, Cells: 2, Order: 3, Bend: raise}.Mesh(1, func(x r3.Vec) []float64 { return []float64{x.X} })
		d := (&Section{Spec: specOf(m), Order: 3, Plane: Plane{Normal: r3.Vec{Y: 1}, Offset: 0.3}}).Tessellate(within(1e-4), CloseUp{})
		assert.Less(t, farthest(d, func(x r3.Vec) float64 { return x.Y - 0.3 }), 1e-5, shape)
		assert.InDelta(t, 4./3, areaOf(d), 2e-4, shape)
		for _, x := range rim(d, 1e-6) {
			require.InDelta(t, 0, min(x.X, 1-x.X, x.Z, math.Abs(1+x.X*x.X-x.Z)/2), 1e-4, "a hole in %vs", shape)
		}
		for _, v := range d.Vertices {
			require.InDelta(t, v.Position[0], v.Value, 1e-6)
		}
	}
}

func TestACutAlongTheElementsFacesIsDrawnOnce(t *testing.T) {
	for _, shape := range solids {
		s := ballSection(shape, 2)
		s.Plane = Plane{Normal: r3.Vec{X: 1}, Offset: 0.5}
		assert.InDelta(t, 1, areaOf(s.Tessellate(within(1e-3), CloseUp{})), 1e-5, shape)
	}
}

func TestACloseUpOfAnIsosurface(t *testing.T) {
	const radius, halfSide, tolerance = 0.4, 1e-3, 1e-6
	centre := r3.Add(ballCentre, r3.Vec{X: radius}) // on its outline
	for _, shape := range solids {
		d := ballSection(shape, 2, radius).Tessellate(within(1e-3), closeUpAt(centre, halfSide, tolerance))
		assert.Equal(t, 1.0, d.Shortfall)
		assert.LessOrEqual(t, farthest(d, offBall(radius)), tolerance, shape)
		require.NotEmpty(t, d.Triangles)
		for _, x := range rim(d, 1e-8) {
			require.Greater(t, max(math.Abs(x.X-centre.X), math.Abs(x.Y-centre.Y)), halfSide, "a hole in view, in %vs", shape)
		}
	}
}

func TestValuesThatAreNotNumbersHaveNoIsosurface(t *testing.T) {
	m := specimen.Grid{Shape: basis.Hexahedron, Cells: 2}.Mesh(2, func(x r3.Vec) []float64 { return []float64{x.Z + 0*math.Sqrt(0.5-x.X)} })
	d := (&Section{Spec: specOf(m), Order: 2, Levels: []float64{0.3}}).Tessellate(within(1e-3), CloseUp{})
	assert.InDelta(t, 0.5, areaOf(d), 1e-5)
}

func TestASectionAtAManualLevelIsClosed(t *testing.T) {
	for _, shape := range solids {
		previous := 1.0
		for _, level := range []int{2, 8, 16} {
			d := ballSection(shape, 2, 0.4).Tessellate(Detail{Shading: Subdivided, Level: level}, CloseUp{})
			assert.Empty(t, rim(d, 2e-6), "%vs at level %d", shape, level)
			assert.Equal(t, 1.0, d.Shortfall)
			gap := farthest(d, offBall(0.4))
			assert.Less(t, gap, previous)
			previous = gap
		}
	}
}
