//go:build linux

package main

import (
	"bufio"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

var axisEnds = map[basis.Shape][]int{basis.Quadrilateral: {1, 3}, basis.Tetrahedron: {1, 2, 3}, basis.Hexahedron: {1, 3, 4}}

// assertFollows checks a point of each element against the map that the grid interpolates.
func assertFollows(t *testing.T, g grid, m *mesh.Mesh, tolerance float64) {
	require.Equal(t, g.elementCount(), m.Len())
	e, reference := 0, basis.Point{0.2, 0.3, 0.4}
	g.eachElement(func(corners []site) {
		at := corners[0].over(1)
		for axis, corner := range axisEnds[g.shape] {
			for k := range at {
				at[k] += reference[axis] * float64(corners[corner][k]-corners[0][k])
			}
		}
		var f basis.Bezier
		var got basis.Point
		want := g.position(at)
		m.Geometry(e, &f)
		f.Value(reference, got[:g.dim()])
		require.InDeltaSlice(t, want[:], got[:], tolerance, "element %d", e)
		for _, field := range m.Fields {
			field.Values(e, &f)
			f.Value(reference, got[:1])
			require.InDelta(t, g.solution(want), got[0], 100*tolerance, "element %d", e)
		}
		e++
	})
}

func TestAStreamHoldsTheBentGridAndItsSolution(t *testing.T) {
	b := bench{dir: t.TempDir()}
	for g, tolerance := range map[grid]float64{
		{basis.Quadrilateral, 12, 3}: 1e-5, {basis.Hexahedron, 12, 2}: 2e-4,
		{basis.Tetrahedron, 12, 1}: 5e-3, {basis.Tetrahedron, 12, 2}: 5e-4, {basis.Tetrahedron, 12, 3}: 5e-5,
	} {
		d, err := loaders.Open(b.writeStream("grid", g, ""))
		require.NoError(t, err)
		require.Len(t, d.Mesh.Fields, 1)
		assert.Len(t, d.Mesh.Boundary, len(d.Mesh.Skin()))
		assertFollows(t, g, d.Mesh, tolerance)
	}
}

func TestEveryFormatHoldsTheSameHexahedra(t *testing.T) {
	b, g := bench{dir: t.TempDir()}, grid{basis.Hexahedron, 12, 2}
	for _, write := range []func(*bufio.Writer){g.writeMesh, g.writeVTU, g.writeGmsh, g.writeNektar} {
		d, err := loaders.Open(b.write("mesh", write))
		require.NoError(t, err)
		assert.Empty(t, d.Warnings)
		d.Mesh.Fields = nil
		assertFollows(t, g, d.Mesh, 2e-4)
	}
}
