package vtk

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func xmlFile(kind string, body ...string) string {
	return fmt.Sprintf("<VTKFile type=%q><%[1]s>\n%s\n</%[1]s></VTKFile>", kind, strings.Join(body, "\n"))
}

// piece returns one cell, with cell arrays such as "material=3".
func piece(number int, points string, data ...string) string {
	n := len(strings.Fields(points)) / 3
	arrays := ""
	for _, array := range data {
		name, value, _ := strings.Cut(array, "=")
		arrays += fmt.Sprintf(`<DataArray type="Int32" Name=%q>%s</DataArray>`, name, value)
	}
	return fmt.Sprintf(`<Piece NumberOfPoints="%d" NumberOfCells="1"><CellData>%s</CellData>`+
		`<Points><DataArray type="Float32" NumberOfComponents="3">%s</DataArray></Points><Cells>`+
		`<DataArray type="Int32" Name="connectivity">%s</DataArray><DataArray type="Int32" Name="offsets">%[1]d</DataArray>`+
		`<DataArray type="Int8" Name="types">%[5]d</DataArray></Cells></Piece>`, n, arrays, points, "0 1 2 3"[:2*n-1], number)
}

// squareAt returns the unit square whose left side is at x.
func squareAt(x int, data ...string) string {
	return piece(quadType, fmt.Sprintf("%d 0 0 %d 0 0 %[2]d 1 0 %[1]d 1 0", x, x+1), data...)
}

func vtu(pieces ...string) string { return xmlFile("UnstructuredGrid", pieces...) }

func TestPiecesAreJoined(t *testing.T) {
	inFolderWith(t, map[string]string{
		"run/all.pvtu":    xmlFile("PUnstructuredGrid", `<Piece Source="ranks/0.vtu"/>`, `<Piece Source="../1.vtu"/>`, `<Piece Source="ranks\2.vtu"/>`),
		"run/ranks/0.vtu": vtu(squareAt(0, "u=5", "vtkGhostType=0"), squareAt(1, "u=0", "vtkGhostType=1"), `<Piece NumberOfPoints="0" NumberOfCells="0"/>`),
		"1.vtu":           vtu(squareAt(1, "u=6"), squareAt(2, "u=7")),
		"run/ranks/2.vtu": vtu(piece(lineType, "3 1 0 3 0 0", "material=9")),
	})
	doc, err := open("run/all.pvtu")
	require.NoError(t, err)
	assert.Empty(t, doc.Warnings)
	assert.Equal(t, []string{"run/ranks/0.vtu", "run/../1.vtu", "run/ranks/2.vtu"}, doc.Files)
	m := doc.Mesh
	assert.Equal(t, []int32{1, 1, 1}, m.Attributes)
	assert.Len(t, m.Skin(), 8)
	assert.Equal(t, []mesh.BoundarySide{{Side: mesh.Side{Element: 2, Index: 1}, Attribute: 9}}, m.Boundary)
	for e := range 3 {
		assert.Equal(t, map[string][]float64{"": {float64(e), 0, 0}, "u": {float64(5 + e)}}, valuesAt(m, e, basis.Point{}))
	}
}

func TestBlocksAreNamedAttributes(t *testing.T) {
	inFolderWith(t, map[string]string{
		"all.vtm": xmlFile("vtkMultiBlockDataSet",
			`<DataSet name="inlet" file="side.vtu"/><DataSet name="empty"/><DataSet name="air &amp; oil" file="0.vtu"/>`,
			`<Block name="steel"><DataSet file="1.vtu"/></Block>`,
			`<Piece name="glass"><DataSet name="a" file="2.vtu"/><DataSet name="b" file="3.vtu"/></Piece>`,
			`<DataSet name="unused" file="inner.vtm"/>`),
		"inner.vtm": xmlFile("vtkMultiBlockDataSet", `<DataSet name="wood" file="4.vtk"/>`),
		"side.vtu":  vtu(piece(lineType, "0 0 0 0 1 0")),
		"0.vtu":     vtu(squareAt(0)), "1.vtu": vtu(squareAt(1, "material=4")), "2.vtu": vtu(squareAt(2)), "3.vtu": vtu(squareAt(3)),
		"4.vtk": oneCell(quadType, []basis.Point{{4, 0}, {5, 0}, {5, 1}, {4, 1}}, ""),
	})
	doc, err := open("all.vtm")
	require.NoError(t, err)
	set := func(name string, attribute int32) mesh.AttributeSet {
		return mesh.AttributeSet{Name: name, Attributes: []int32{attribute}}
	}
	assert.Equal(t, []int32{5, 4, 6, 6, 7}, doc.Mesh.Attributes)
	assert.Equal(t, []mesh.AttributeSet{set("air & oil", 5), set("steel", 4), set("glass", 6), set("wood", 7)}, doc.Mesh.Sets)
	assert.Equal(t, []mesh.AttributeSet{set("inlet", 1)}, doc.Mesh.BoundarySets)
	assert.Len(t, doc.Mesh.Skin(), 12)
}

func TestSeriesIsReadAStepAtATime(t *testing.T) {
	inFolderWith(t, map[string]string{
		"run/all.pvd": xmlFile("Collection",
			`<DataSet timestep="10" file="late.vtu"/>`,
			`<DataSet timestep="2.5" part="0" file="a.vtu"/><DataSet timestep="2.50" part="1" file="b.vtu"/>`),
		"run/a.vtu": vtu(squareAt(0)), "run/b.vtu": vtu(squareAt(1)),
	})
	doc, err := open("run/all.pvd")
	require.NoError(t, err)
	assert.Equal(t, []int32{1, 2}, doc.Mesh.Attributes)
	require.Len(t, doc.Steps, 2)
	assert.Equal(t, []float64{2.5, 10}, []float64{doc.Steps[0].Time, doc.Steps[1].Time})

	const missing = "run/all.pvd:2: cannot read run/late.vtu: no such file or directory"
	assert.Equal(t, []string{missing}, doc.Warnings)
	_, err = doc.Steps[1].Read()
	assert.EqualError(t, err, missing)

	require.NoError(t, os.WriteFile("run/late.vtu", []byte(vtu(squareAt(7))), 0o666))
	for range 2 {
		step, err := doc.Steps[1].Read()
		require.NoError(t, err)
		assert.Equal(t, []float64{7, 0, 0}, valuesAt(step.Mesh, 0, basis.Point{})[""])
	}
}

func TestBadCollections(t *testing.T) {
	lists := func(path string) string { return xmlFile("vtkMultiBlockDataSet", `<DataSet file="`+path+`"/>`) }
	const again = "this collection is included more than once: collections must not include each other"
	cases := map[string][2]string{
		"self.vtm":    {lists("./self.vtm"), "./self.vtm: " + again + " (listed in self.vtm:2)"},
		"a.vtm":       {lists("b.pvd"), "a.vtm: " + again + " (listed in b.pvd:2)"},
		"b.pvd":       {xmlFile("Collection", `<DataSet file="a.vtm"/>`), "b.pvd: " + again + " (listed in a.vtm:2)"},
		"gap.pvtu":    {xmlFile("PUnstructuredGrid", `<Piece Source="ok.vtu"/>`, `<Piece Source="no.vtu"/>`), "gap.pvtu:3: cannot read no.vtu: no such file or directory"},
		"blank.pvtu":  {xmlFile("PUnstructuredGrid", `<Piece/>`), "blank.pvtu:2: the entry names no file"},
		"folder.vtm":  {lists("."), "folder.vtm:2: cannot read .: it is no regular file"},
		"other.vtm":   {lists("notes"), "notes: this is no VTK file (listed in other.vtm:2)"},
		"nested.vtm":  {lists("two.pvd"), "two.pvd: a time series cannot be part of a collection (listed in nested.vtm:2)"},
		"empty.pvd":   {xmlFile("Collection"), "empty.pvd: the mesh has no elements"},
		"untimed.pvd": {xmlFile("Collection", `<DataSet timestep="noon" file="ok.vtu"/>`), `untimed.pvd:2: timestep must be a number, not "noon"`},
	}
	files := map[string]string{
		"ok.vtu": vtu(squareAt(0)), "notes": "text",
		"two.pvd": xmlFile("Collection", `<DataSet timestep="0" file="ok.vtu"/><DataSet timestep="1" file="ok.vtu"/>`),
	}
	for name, c := range cases {
		files[name] = c[0]
	}
	inFolderWith(t, files)
	for name, c := range cases {
		_, err := open(name)
		assert.EqualError(t, err, c[1])
	}
}
