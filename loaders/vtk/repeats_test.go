package vtk

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
)

func TestRepeatedPiecesAreOneMesh(t *testing.T) {
	inFolderWith(t, map[string]string{
		"all.pvd": xmlFile("Collection", `<DataSet file="u.pvtu"/><DataSet file="v.vtu"/><DataSet file="u.pvtu"/>`),
		"u.pvtu":  xmlFile("PUnstructuredGrid", strings.Repeat(`<Piece Source="u0.vtu"/><Piece Source="u1.vtu"/>`, 9)),
		"u0.vtu":  vtu(squareAt(0, "u=1", "f=5", "rank=0")),
		"u1.vtu":  vtu(squareAt(1, "u=2", "f=5", "rank=1")),
		"v.vtu":   vtu(squareAt(1, "u=2", "v=4", "f=6", "rank=0"), squareAt(0, "u=1", "v=3", "f=6", "rank=1")),
	})
	doc, err := open("all.pvd")
	require.NoError(t, err)
	assert.Empty(t, doc.Warnings)
	assert.Equal(t, []int32{1, 1}, doc.Mesh.Attributes)
	assert.Len(t, doc.Mesh.Skin(), 6)
	assert.Equal(t, map[string][]float64{"": {1, 0, 0}, "u": {2}, "v": {4}, "f": {5}, "f (2)": {6}, "rank": {1}}, valuesAt(doc.Mesh, 1, basis.Point{}))
}

func TestARepeatMayHaveAnotherOrder(t *testing.T) {
	straight, up, down := piece(lineType, "0 0 0 2 0 0", "p=1", "material=7"), piece(68, "0 0 0 2 0 0 1 1 0", "u=2"), piece(68, "0 0 0 2 0 0 1 -1 0")
	m := mustParse(t, vtu(straight, up)).Mesh
	assert.Equal(t, []int32{7}, m.Attributes)
	assert.Equal(t, map[string][]float64{"": {1, 1, 0}, "p": {1}, "material": {7}, "u": {2}}, valuesAt(m, 0, basis.Point{0.5}))
	assert.Equal(t, 2, mustParse(t, vtu(up, down)).Mesh.Len(), "two arcs between the same ends")
	assert.Equal(t, 2, mustParse(t, vtu(straight, piece(lineType, "1 -1 0 1 1 0"))).Mesh.Len(), "two lines with the same middle")
}

func TestQuadraturePointsAreLeftOut(t *testing.T) {
	const points = `<Piece NumberOfPoints="2" NumberOfCells="2"><PointData><DataArray type="Int8" Name="q">4 5</DataArray></PointData>` +
		`<Points><DataArray type="Float32" NumberOfComponents="3">0.2 0.5 0 0.8 0.5 0</DataArray></Points><Cells>` +
		`<DataArray type="Int8" Name="connectivity">0 1</DataArray><DataArray type="Int8" Name="offsets">0 1</DataArray>` +
		`<DataArray type="Int8" Name="types">1 1</DataArray></Cells></Piece>`
	doc := mustParse(t, vtu(squareAt(0, "u=1"), points))
	assert.Empty(t, doc.Warnings)
	assert.Equal(t, []string{`q: in: the array "q" has values at separate points, and on no element`}, faultsOf(doc))
	_, err := parse(vtu(points))
	assert.ErrorContains(t, err, "points alone")
}

func TestOnlyALineThatLeavesThePlaneMakesAFlatMesh3D(t *testing.T) {
	for z, want := range map[string]int{"5e-17": 2, "1e-3": 3} {
		m := mustParse(t, vtu(squareAt(0), piece(lineType, "0.25 0.5 0 0.75 0.5 "+z))).Mesh
		var geometry basis.Bezier
		m.Lower.Geometry(0, &geometry)
		assert.Equal(t, []int{want, want}, []int{m.SpaceDim, geometry.Components})
		assert.Equal(t, []float64{0.75, 0.5}, geometry.Control(1)[:2])
	}
}
