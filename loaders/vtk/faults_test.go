package vtk

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

func faultsOf(doc *input.Document) (faults []string) {
	for _, f := range doc.Faults {
		faults = append(faults, fmt.Sprint(f.Field, ": ", f.Err))
	}
	return faults
}

func namesOf(doc *input.Document) (names []string) {
	for _, f := range doc.Mesh.Fields {
		names = append(names, f.Name)
	}
	return names
}

// segment ends with line 7.
const segment = legacyStart + "UNSTRUCTURED_GRID\nPOINTS 2 float 0 0 0 1 0 0\nCELLS 1 3 2 0 1\nCELL_TYPES 1 3\n"

func TestAFaultyLegacyArraySparesTheOthers(t *testing.T) {
	for data, want := range map[string]string{
		"SCALARS v float\n1 ****\nSCALARS u float\n3 5":              `v: in:10: expected a number, found "****"`,
		"SCALARS v float\n1\nSCALARS u float\n3 5":                   `v: in:11: expected a number, found "SCALARS"`,
		"SCALARS u float\n3 5\nSCALARS v float\n1 x\n":               `v: in:12: expected a number, found "x"`,
		"VECTORS v float16\n1 2\nSCALARS u float\n3 5":               `v: in:9: expected a type of number, found "float16"`,
		"FIELD f 2\nv 1 2 int\n1 x\nu 1 2 int\n3 5":                  `v: in:11: expected a number, found "x"`,
		"FIELD f 2\nv 1 999 int\n1 2\nu 1 2 int\n3 5":                "v: in:10: the file ends early: it is too short for 999 numbers",
		"SCALARS u float\n3 5\nCELL_DATA 1\nSCALARS u float\nnone\n": `u (cells): in:13: expected a number, found "none"`,
	} {
		doc := mustParse(t, segment+"POINT_DATA 2\n"+data)
		assert.Equal(t, []string{want}, faultsOf(doc), data)
		assert.Empty(t, doc.Warnings, data)
		assert.Equal(t, map[string][]float64{"": {0.5, 0, 0}, "u": {4}}, valuesAt(doc.Mesh, 0, basis.Point{0.5}), data)
	}
}

func TestABinaryArrayThatRunsIntoTheNextIsFaulty(t *testing.T) {
	doc := mustParse(t, binaryLine+"\nSCALARS v int\nLOOKUP_TABLE t\n\x01\nSCALARS u char\nLOOKUP_TABLE t\n\x07\n")
	assert.Equal(t, []string{"c", "u"}, namesOf(doc))
	assert.Equal(t, []string{"v: in:23: the data does not end after 1 numbers"}, faultsOf(doc))
}

func TestTextAmongTheDataIsPassedOver(t *testing.T) {
	const u = "POINT_DATA 2\nSCALARS u float\n3 5\n"
	for text, want := range map[string]string{
		segment + u + segment + "POINT_DATA 2\nSCALARS v float\n1 1\n": `in:11: expected the name of a section, found "#"; the rest of the file is left out`,
		segment + u + "7\n":        `in:11: expected the name of a section, found "7"; the rest of the file is left out`,
		segment + "# values\n" + u: `in:8: expected POINT_DATA or CELL_DATA, found "#"; all up to the next section is left out`,
	} {
		doc := mustParse(t, text)
		assert.Equal(t, []string{want}, doc.Warnings)
		assert.Equal(t, []string{"u"}, namesOf(doc))
	}
	assert.Len(t, mustParse(t, segment+segment).Warnings, 1)
}

func TestWhatIsStillRefused(t *testing.T) {
	raw := encoding{format: "raw", order: binary.BigEndian}.cubes(t, 1)
	for text, want := range map[string]string{
		segment + "POINT_DATA 2\nSCALARS u float\n3.25\n":                            "the file ends early",
		segment + "POINT_DATA 2\nSCALARS u float\n3 5e":                              `found "5e"`,
		segment + "POINT_DATA 2\nFIELD f 2\nu 1 2 int\n3 5\n":                        "the file ends early",
		segment + "POINT_DA":                                                         `found "POINT_DA"`,
		segment + "POINT_DATA 2\nSCALARS RationalWeights float\n1 x\n":               `found "x"`,
		legacyStart + "STRUCTURED_POINTS\nDIMENSIONS 2 2 2\nx\nSPACING 2 2 2\n":      `found "x"`,
		legacyStart + "POLYDATA\nPOINTS 2 int 0 0 0 1 0 0\nLINES 1 3 2 0 1\n2 1 0\n": `found "2"`,
		vtu(squareAt(0, "vtkGhostType=x")):                                           `found "x"`,
		raw[:len(raw)-30]:                                                            `the array "u": the data ends early`,

		legacyStart + "POLYDATA\nPOINTS 1 int 0 0 0\n":                        "points alone",
		legacyStart + "UNSTRUCTURED_GRID\nPOINTS 1 int 0 0 0\nPOINT_DATA 1\n": "points alone",
		strings.Replace(vtu(squareAt(0)), `Cells="1"`, `Cells="0"`, 1):        "points alone",
	} {
		_, err := parse(text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestAFaultyXMLArraySparesTheOthers(t *testing.T) {
	for attributes, want := range map[string]string{
		`type="Float16"`:                     `the array "v": the type "Float16" is not supported`,
		`type="Int8" format="appended"`:      `the array "v" is appended, but there is no AppendedData`,
		`type="Int8" format="binary"`:        `the array "v": the data ends early`,
		`type="Int8" NumberOfComponents="2"`: `the array "v": it has 1 numbers, but needs 2`,
	} {
		doc := mustParse(t, strings.Replace(vtu(squareAt(0, "v=1", "u=2")), `type="Int32" Name="v"`, attributes+` Name="v"`, 1))
		assert.Equal(t, []string{"v: in:2: " + want}, faultsOf(doc))
		assert.Equal(t, map[string][]float64{"": {0, 0, 0}, "u": {2}}, valuesAt(doc.Mesh, 0, basis.Point{}))
	}
	wide := strings.Replace(squareAt(1, "v=1 2"), `Name="v"`, `Name="v" NumberOfComponents="2"`, 1)
	assert.Equal(t, []string{`v: in: the array "v" has 1 components in one piece and 2 in another`}, faultsOf(mustParse(t, vtu(squareAt(0, "v=1"), wide))))
}

func TestNamesOfFields(t *testing.T) {
	doc := mustParse(t, segment+"CELL_DATA 1\nFIELD f 3\nu 1 1 int 7\nmaterial 1 1 int 4\nw 1 1 int 0\n"+
		"POINT_DATA 2\nFIELD f 3\nu 1 2 int 1 1\nu 1 2 int 2 2\nmaterial 1 2 int 3 3\n")
	assert.Equal(t, map[string][]float64{
		"": {0, 0, 0}, "u": {1}, "u (2)": {2}, "material": {3}, "u (cells)": {7}, "material (cells)": {4}, "w": {0},
	}, valuesAt(doc.Mesh, 0, basis.Point{}))
	assert.Equal(t, []int32{4}, doc.Mesh.Attributes)
}

func TestBookkeepingIsAuxiliary(t *testing.T) {
	for name, want := range map[string]bool{
		"vtkOriginalPointIds": true, "vtkProcessId": true, "GlobalNodeId": true, "ghostRank": true, "localToGlobalMap": true,
		"libmesh_elem_id": true, "gmsh:dim_tags": true, "mpirank": true, "ID": true, "GLOBAL_IDS_POINTS": true, "collocated_nodes": true,
		"u": false, "fluid": false, "centroid": false, "ghost_penalty": false, "FeatureIds": false, "rankine": false,
	} {
		assert.Equal(t, want, mustParse(t, vtu(squareAt(0, name+"=1"))).Mesh.Fields[0].Auxiliary, name)
	}
}

func TestArraysMarkedAsIdsAreAuxiliary(t *testing.T) {
	for _, text := range []string{
		segment + "POINT_DATA 2\nGLOBAL_IDS n int\n0 1\nSCALARS u float\n3 5\n",
		strings.Replace(vtu(squareAt(0, "n=1", "u=2")), "<CellData", `<CellData GlobalIds="n"`, 1),
	} {
		fields := mustParse(t, text).Mesh.Fields
		assert.Equal(t, []bool{true, false}, []bool{fields[0].Auxiliary, fields[1].Auxiliary}, text)
	}
}

func TestOdditiesOfWriters(t *testing.T) {
	const u, flat = "POINT_DATA 2\nSCALARS u float\n3 5\n", legacyStart + "RECTILINEAR_GRID DIMENSIONS 2 1 1 X_COORDINATES 2 int 0 1 "
	const xmlData = `<PointData><DataArray type="Int8" Name="u" NumberOfComponents="0">3 5</DataArray></PointData>`
	for text, warnings := range map[string]int{
		segment + strings.Replace(u, "float", "float1", 1):                                               0,
		strings.Replace(segment, "1 3 2 0 1", "1 4 3 0 1 1", 1) + u:                                      1,
		strings.NewReplacer("1 3 2 0 1", "2 4 0 2 0 1", "TYPES 1 3", "TYPES 2 0 3").Replace(segment) + u: 1,
		flat + "Y_COORDINATES 0 int Z_COORDINATES 0 int\n" + u:                                           0,
		flat + "\n" + u: 0,
		legacyStart + "STRUCTURED_POINTS EXTENT 0 0 1 2 0 0 ORIGIN -1 0 0 DIRECTION 0 1 0 -1 0 0 0 0 1\n" + u: 0,
		xmlFile("RectilinearGrid", `<Piece Extent="0 1 0 0 0 0">`+xmlData+`<Coordinates><DataArray type="Int8">0 1</DataArray>`+
			`<DataArray type="Int8"/><DataArray type="Int8" format="binary">AAAAAA==</DataArray></Coordinates></Piece>`): 0,
	} {
		doc := mustParse(t, text)
		assert.Len(t, doc.Warnings, warnings, text)
		assert.Equal(t, map[string][]float64{"": {0.5, 0, 0}, "u": {4}}, valuesAt(doc.Mesh, 0, basis.Point{0.5}), text)
	}
	assert.Equal(t, []string{"<it's>"}, namesOf(mustParse(t, "<!-- it's -->"+vtu(squareAt(0, "<it's>=1")))))
	nan := mustParse(t, segment+"CELL_DATA 1 SCALARS u float\n-nan(ind)")
	assert.True(t, math.IsNaN(valuesAt(nan.Mesh, 0, basis.Point{})["u"][0]))
}

func TestAByteForEachCellJustifiesAnImage(t *testing.T) {
	const cells = 1 << 19 // whose points are more than a file may have without data
	text := fmt.Sprintf("# vtk DataFile Version 3.0\nt\nBINARY\nDATASET STRUCTURED_POINTS\nDIMENSIONS %d 2 1\nCELL_DATA %d\nCOLOR_SCALARS label 1\n", cells+1, cells)
	doc, err := parse(text + strings.Repeat("\x03", cells))
	require.NoError(t, err)
	assert.Equal(t, []float64{3}, valuesAt(doc.Mesh, cells-1, basis.Point{})["label"])
}
