package represent_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/parts/represent"
	"fevis/loaders"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func valueAt(f *mesh.Field, e int, x basis.Point) []float64 {
	var b basis.Bezier
	values := make([]float64, f.Components)
	f.Values(e, &b)
	b.Value(x, values)
	return values
}

func inline(t *testing.T, settings string) *mesh.Mesh {
	d, err := loaders.Parse("m", []byte("MFEM INLINE mesh v1.0\n"+settings))
	require.NoError(t, err)
	return d.Mesh
}

// sampled returns the field that is a function of the reference point in every element.
func sampled(m *mesh.Mesh, kind mesh.Kind, order, components int, f func(x basis.Point, value []float64)) *mesh.Field {
	return &mesh.Field{Name: "u", Kind: kind, Order: order, Components: components, Values: func(e int, dst *basis.Bezier) {
		dst.Fit(basis.SpaceOf(m.Shapes[e], order), components, false, f)
	}}
}

func TestComplexParts(t *testing.T) {
	m := inline(t, "type=tri;nx=1;ny=1;sx=1;sy=1")
	vector := sampled(m, mesh.Complex, 1, 4, func(x basis.Point, v []float64) { v[0], v[1], v[2], v[3] = 3+3*x[0], 0, 4+4*x[0], -2 })
	for _, c := range []struct {
		way     string
		periods float64
		want    []float64
	}{
		{"magnitude", 0.3, []float64{7.5, 2}}, {"phase", 0, []float64{math.Atan2(3, 4), math.Pi}},
		{"real", 0, []float64{4.5, 0}}, {"imaginary", 0, []float64{6, -2}}, {"real", 0.25, []float64{-6, 2}},
	} {
		_, shown, err := represent.Show(m, vector, c.way, c.periods)
		require.NoError(t, err)
		got := valueAt(shown, 1, basis.Point{0.5, 0.25})
		assert.InDelta(t, c.want[0], got[0], 1e-12, c.way)
		if c.way != "phase" { // whose second component lies on the branch cut
			assert.InDelta(t, c.want[1], got[1], 1e-12, c.way)
		}
		_, shown, err = represent.Show(m, represent.Component(vector, 0), c.way, c.periods)
		require.NoError(t, err)
		assert.InDeltaSlice(t, c.want[:1], valueAt(shown, 1, basis.Point{0.5, 0.25}), 1e-12, c.way)
	}
	_, shown, _ := represent.Show(m, represent.Component(vector, 0), "real", 0)
	assert.InDelta(t, 10, shown.Span.Max, 1e-9)
}

func TestQuadratureCells(t *testing.T) {
	m := inline(t, "type=hex;nx=2;ny=1;nz=1;sx=2;sy=1;sz=1")
	fine, shown, err := represent.Show(m, sampled(m, mesh.Quadrature, 2, 1, func(x basis.Point, v []float64) { v[0] = x[0] + 10*x[2] }), "cells", 0)
	require.NoError(t, err)
	assert.Equal(t, 54, fine.Len())
	assert.Equal(t, 7*4*4, fine.VertexCount())
	assert.Len(t, fine.Skin(), 90)
	assert.Len(t, fine.Boundary, 90)
	for _, side := range fine.Boundary {
		assert.Contains(t, fine.Skin(), side.Side)
	}
	onEdges := 0
	for _, inner := range fine.Inner {
		if !inner {
			onEdges++
		}
	}
	assert.Equal(t, 12+2*20, onEdges)

	low := 0.5 - math.Sqrt(0.15) // the first of three Gauss points
	assert.InDeltaSlice(t, []float64{0.5 + 10*low}, valueAt(shown, 1, basis.Point{}), 1e-12)
	cut := (low + 0.5) / 2
	assert.InDeltaSlice(t, []float64{1 - cut, cut, cut}, valueAt(&mesh.Field{Components: 3, Values: fine.Geometry}, 1, basis.Point{1, 1, 1}), 1e-12)
}

func TestQuadratureOnTrianglesIsAlwaysProjected(t *testing.T) {
	m := inline(t, "type=tri;nx=1;ny=1;sx=1;sy=1")
	data := sampled(m, mesh.Quadrature, 1, 1, func(x basis.Point, v []float64) { v[0] = x[0] })
	for _, way := range represent.Ways(data) {
		assert.Equal(t, "projected", represent.Way(m, data, way))
		assert.Equal(t, way, represent.Way(inline(t, "type=quad;nx=1;ny=1;sx=1;sy=1"), data, way))
		same, shown, err := represent.Show(m, data, way, 0)
		require.NoError(t, err)
		assert.Same(t, m, same)
		assert.Equal(t, valueAt(data, 1, basis.Point{0.2, 0.3}), valueAt(shown, 1, basis.Point{0.2, 0.3}))
	}
}

func TestCellsKeepTheirCurves(t *testing.T) {
	m := inline(t, "type=quad;nx=1;ny=1;sx=1;sy=1")
	m.Order, m.Geometry = 3, sampled(m, mesh.Real, 3, 2, func(x basis.Point, v []float64) { v[0], v[1] = x[0], x[1]+x[0]*x[0]*x[0] }).Values
	fine, _, err := represent.Show(m, sampled(m, mesh.Quadrature, 1, 1, func(_ basis.Point, v []float64) { v[0] = 1 }), "cells", 0)
	require.NoError(t, err)
	assert.InDeltaSlice(t, []float64{0.75, 0.625 + 0.75*0.75*0.75}, valueAt(&mesh.Field{Components: 2, Values: fine.Geometry}, 3, basis.Point{0.5, 0.25}), 1e-12)
}

func TestProjection(t *testing.T) {
	m := inline(t, "type=segment;nx=1;sx=1")
	data := sampled(m, mesh.Quadrature, 1, 1, func(x basis.Point, v []float64) { v[0] = x[0] })
	_, shown, err := represent.Show(m, data, "projected", 0)
	require.NoError(t, err)
	assert.InDeltaSlice(t, []float64{0.3}, valueAt(shown, 0, basis.Point{0.3}), 1e-12)

	// With x = t³/3 the mass matrix of 1 and t is [1/3 1/4; 1/4 1/5], and two Gauss points give the load [1/4 7/36].
	m.Order, m.Geometry = 3, sampled(m, mesh.Real, 3, 1, func(x basis.Point, v []float64) { v[0] = x[0] * x[0] * x[0] / 3 }).Values
	_, shown, err = represent.Show(m, data, "projected", 0)
	require.NoError(t, err)
	assert.InDeltaSlice(t, []float64{1.0/3 + 0.3*5/9}, valueAt(shown, 0, basis.Point{0.3}), 1e-12)
}
