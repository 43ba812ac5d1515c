package mfem

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

const (
	lineMesh    = "linemesh\n3\n0 3 1\n2\n7 1 3\n8 3 2\n1\n9 2\n"
	netgenMesh  = "NETGEN\n4\n0 0 0\n0 0 4\n2 0 0\n0 3 0\n1\n7 1 3 4 2\n1\n9 3 4 2\n"
	curvedArea  = "curved_areamesh2\n1\n9 2 3\n1\n7 3 1 2 3\n3\nFiniteElementSpace\nFiniteElementCollection: Quadratic\nVDim: 2\nOrdering: 1\n0 0 2 0 0 2 1 0 1.5 1.5 0 1\n"
	trueGridBox = `TrueGrid
1 8 1 0 0
0 0 0 1
0 0 1 0 0
0.0 0.0
0 0 0
1 0.0 0 0 0 0.0
2 0.0 2 0 0 0.0
3 0.0 2 3 0 0.0
4 0.0 0 3 0 0.0
5 0.0 0 0 4 0.0
6 0.0 2 0 4 0.0
7 0.0 2 3 4 0.0
8 0.0 0 3 4 0.0
1 7 1 2 3 4 5 6 7 8 0
9 5 6 7 8 1.0 1.0 1.0 1.0
`
)

func TestNetgenAndTrueGridMeshes(t *testing.T) {
	at := basis.Point{0.5, 0.25, 0.125}
	for _, c := range []struct {
		text       string
		corners    [][]int32
		side       mesh.Side
		position   r3.Vec  // of at, in the first element
		vertexMean float64 // there, of the field whose values are the vertices' numbers
	}{
		{lineMesh, [][]int32{{0, 2}, {2, 1}}, mesh.Side{Element: 1, Index: 1}, r3.Vec{X: 0.5}, 1},
		{netgenMesh, [][]int32{{0, 2, 3, 1}}, mesh.Side{}, r3.Vec{X: 1, Y: 0.75, Z: 0.5}, 1.875},
		{edited(t, netgenMesh, "NETGEN", "NETGEN_Neutral_Format"), [][]int32{{0, 2, 3, 1}}, mesh.Side{}, r3.Vec{X: 1, Y: 0.75, Z: 0.5}, 1.875},
		{curvedArea, [][]int32{{0, 1, 2}}, mesh.Side{Index: 1}, r3.Vec{X: 1.25, Y: 0.75}, 1},
		{trueGridBox, [][]int32{{0, 1, 2, 3, 4, 5, 6, 7}}, mesh.Side{Index: 5}, r3.Vec{X: 1, Y: 0.75, Z: 0.5}, 1.5},
	} {
		require.True(t, StartsMesh(*scan(textFile(c.text))), c.text)
		doc := mustRead(t, c.text)
		m := doc.Mesh
		assert.Equal(t, c.corners, allCorners(m))
		assert.EqualValues(t, 7, m.Attributes[0])
		assert.Equal(t, []mesh.BoundarySide{{Side: c.side, Attribute: 9}}, m.Boundary)
		x := m.Shapes[0].ToDomain(at)
		assert.InDelta(t, 0, r3.Norm(r3.Sub(c.position, valueAt(m.Geometry, 0, x))), 1e-14, c.text)
		numbers := []float64{0, 1, 2, 3, 4, 5, 6, 7}[:m.VertexCount()]
		assert.InDelta(t, c.vertexMean, valueAt(mustSolve(t, doc, gridText("Linear", 1, 0, numbers)).Values, 0, x).X, 1e-14, c.text)

		s := scan(textFile(c.text + gridText("Linear", 1, 0, numbers) + "\nkeys m"))
		assert.Len(t, ReadEmbedded(s, true).Fields, 1)
		assert.Equal(t, "keys", s.Word(), s.Err())
	}
}

func TestAnAreaMeshMixesShapes(t *testing.T) {
	m := mustRead(t, testdata(t, "roof.mesh")).Mesh
	assert.Equal(t, [][]int32{{0, 1, 2, 3}, {3, 2, 4}}, allCorners(m))
	assert.Equal(t, []int32{7, 8}, m.Attributes)
	assert.Equal(t, mesh.BoundarySide{Side: mesh.Side{Element: 1, Index: 1}, Attribute: 3}, m.Boundary[2])
	assert.Equal(t, r3.Vec{X: 1, Y: 1.5}, valueAt(m.Geometry, 1, basis.Point{0, 1}))
}

func TestDamagedNetgenAndTrueGridMeshes(t *testing.T) {
	for want, text := range map[string]string{
		"5: vertex index 0 is out of range: the first is 1":                edited(t, lineMesh, "7 1 3", "7 0 3"),
		"8: vertex index 5 is out of range: the mesh has 4 vertices":       edited(t, netgenMesh, "4 2\n1", "5 2\n1"),
		`11: expected the end of the mesh, found "9"`:                      netgenMesh + "9 1 2 3",
		"5: the number of an element's corners must be from 3 to 4, not 5": edited(t, curvedArea, "7 3", "7 5"),
		"16: boundary element 0 is not a side of any element":              edited(t, trueGridBox, "9 5", "9 1"),
	} {
		_, err := Read(textFile(text))
		assert.ErrorContains(t, err, want)
	}
}
