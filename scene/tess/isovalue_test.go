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

// isosurface draws a level of a mesh's field, in colours whose units do not suit it.
func isosurface(m *mesh.Mesh, value float64) *Drawing {
	s := &Section{Spec: specOf(m), Order: m.Fields[0].Order}
	s.Units.ValueOrigin, s.Units.ValueUnit = 1e20, 1e20
	hulls := make([]basis.Interval, m.Len())
	for e := range hulls {
		var values basis.Bezier
		m.Fields[0].Values(e, &values)
		hulls[e] = hullOf(&values)
	}
	s.Isovalues = []Isovalue{NewIsovalue(value, hulls, s.Order)}
	return s.Tessellate(within(1e-3), CloseUp{})
}

func scalarMesh(shape basis.Shape, cells, order int, f func(r3.Vec) float64) *mesh.Mesh {
	return specimen.Grid{Shape: shape, Cells: cells}.Mesh(order, func(x r3.Vec) []float64 { return []float64{f(x)} })
}

// assertIsPlane checks that a drawing covers the unit square at some x once.
func assertIsPlane(t *testing.T, d *Drawing, x float64, name ...any) {
	t.Helper()
	assert.InDelta(t, 1, areaOf(d), 1e-4, name...)
	assert.Less(t, farthest(d, func(at r3.Vec) float64 { return at.X - x }), 1e-4, name...)
}

func TestAnIsosurfaceFarBelowTheLargestValue(t *testing.T) {
	for _, shape := range solids {
		m := scalarMesh(shape, 5, 1, func(x r3.Vec) float64 { return math.Pow(10, -15*x.X) })
		assertIsPlane(t, isosurface(m, 1e-12), 0.8, shape)
	}
	waves := scalarMesh(basis.Hexahedron, 5, 1, func(x r3.Vec) float64 { return math.Pow(10, -20*x.Y) * (x.X - 0.3) })
	assertIsPlane(t, isosurface(waves, 0), 0.3)
}

func TestAnIsosurfaceBesideASpike(t *testing.T) {
	for _, spike := range []float64{1e8, 1e12, 1e16, 1e37, -1e37} {
		for _, level := range []float64{0, 0.45} {
			m := scalarMesh(basis.Hexahedron, 4, 2, func(x r3.Vec) float64 {
				if distance(x, r3.Vec{X: 0.875, Y: 0.375, Z: 0.625}) < 1e-9 {
					return spike
				}
				return level + x.X - 0.7
			})
			// The spike is in the middle of a cell. A negative one has a surface round it, on that cell's faces.
			area := 1.0
			if spike < 0 {
				area += 6. / 16
			}
			assert.InDelta(t, area, areaOf(isosurface(m, level)), 0.01, "%g beside %g", level, spike)
		}
	}
}

func TestIsosurfacesOfValuesOfAnySize(t *testing.T) {
	for _, size := range []float64{1e-200, 1e200} {
		scalars := scalarMesh(basis.Hexahedron, 2, 2, func(x r3.Vec) float64 { return size * r3.Norm2(r3.Sub(x, ballCentre)) })
		vectors := specimen.Grid{Shape: basis.Tetrahedron, Cells: 2}.Mesh(1, func(x r3.Vec) []float64 {
			v := r3.Scale(size, r3.Sub(x, ballCentre))
			return []float64{v.X, v.Y, v.Z}
		})
		for _, d := range []*Drawing{isosurface(scalars, 0.09*size), isosurface(vectors, 0.3*size)} {
			assert.LessOrEqual(t, farthest(d, offBall(0.3)), 1e-3, size)
			assert.InEpsilon(t, 4*math.Pi*0.09, areaOf(d), 0.01, size)
			require.Less(t, math.Abs(float64(d.Vertices[0].Value)), math.MaxFloat32)
		}
	}
	assertIsPlane(t, isosurface(scalarMesh(basis.Wedge, 2, 2, func(x r3.Vec) float64 { return 101325 + 0.02*x.X }), 101325.006), 0.3)
}

func TestFacesAndPlateausOnALevelGiveCleanIsosurfaces(t *testing.T) {
	ramp := func(x r3.Vec) float64 { return x.X }
	for _, c := range []struct {
		name     string
		field    func(r3.Vec) float64
		level, x float64
	}{
		{"the lowest value", ramp, 0, 0},
		{"the highest value", ramp, 1, 1},
		{"an inner face", ramp, 0.5, 0.5},
		{"an inner face at 0", func(x r3.Vec) float64 { return x.X - 0.5 }, 0, 0.5},
		{"an inner face near 0", func(x r3.Vec) float64 { return x.X - 0.5 }, 1e-17, 0.5},
		{"a plateau at the top", func(x r3.Vec) float64 { return min(x.X, 0.25) }, 0.25, 0.25},
		{"a plateau at 0", func(x r3.Vec) float64 { return max(x.X-0.75, 0) }, 0, 0.75},
	} {
		for _, shape := range solids {
			for _, rounding := range []float64{0, 1e-16} {
				m := scalarMesh(shape, 4, 2, func(x r3.Vec) float64 { return c.field(x) + rounding*noise(x)[0] })
				assertIsPlane(t, isosurface(m, c.level), c.x, "%s in %vs, give or take %g", c.name, shape, rounding)
			}
		}
	}
}

func TestACrossingOfAnIsosurfaceIsFoundBesideAFarLargerValue(t *testing.T) {
	set := levelSet{tolerance: 1e-6}
	set.geometry.Reset(basis.SpaceOf(basis.Hexahedron, 0), 3, false)
	set.function.Reset(basis.SpaceOf(basis.Hexahedron, 6), 1, false)
	for i, at := range set.function.Lattice { // 10¹² x⁶ − 1
		set.function.Coef[i] = 1e12*float64(at[0]/6) - 1
	}
	assert.InDelta(t, 0.01, set.crossing(r3.Vec{}, r3.Vec{X: 1}, -1, 1e12-1, 1).X, 1e-8)
}
