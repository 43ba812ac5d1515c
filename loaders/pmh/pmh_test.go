package pmh

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func fileOf(name, text string) *input.File { return &input.File{Name: name, Data: []byte(text)} }

// sample returns a file of testdata, with each old text of the pairs replaced by the new one.
func sample(t testing.TB, name string, pairs ...string) *input.File {
	data, err := os.ReadFile("../../testdata/" + name)
	require.NoError(t, err)
	return fileOf(name, strings.NewReplacer(pairs...).Replace(string(data)))
}

// words writes numbers with blanks between.
func words[Number int | float64](numbers ...Number) string {
	return strings.Trim(fmt.Sprint(numbers), "[]")
}

// olderPiece and olderGroup write the layout of before 2018.
func olderPiece(nodes, dim int, coordinates string, groups ...string) string {
	return fmt.Sprintf("<piece name=\"1\">\n<nnod> %d </nnod>\n<nver> %d </nver>\n<dim> %d </dim>\n<z>\n%s\n</z>\n%s</piece>\n",
		nodes, len(strings.Fields(coordinates))/dim, dim, coordinates, strings.Join(groups, ""))
}

func olderGroup(description, nn, mm, ref string) string {
	if nn != "" {
		nn = "<nn>\n" + nn + "\n</nn>\n"
	}
	return fmt.Sprintf("<element_group name=\"1\">\n<nel> %d </nel>\n<type> 13 </type>\n<desc>\n%s\n</desc>\n%s<mm>\n%s\n</mm>\n<ref>\n%s\n</ref>\n</element_group>\n",
		len(strings.Fields(ref)), description, nn, mm, ref)
}

func readPieces(t *testing.T, pieces ...string) *input.Document {
	doc, err := Read(fileOf("a.pmh", "<pmh>\n"+strings.Join(pieces, "")+"</pmh>\n"))
	require.NoError(t, err)
	return doc
}

func boundaryAttributes(m *mesh.Mesh) (attributes []int32) {
	for _, side := range m.Boundary {
		attributes = append(attributes, side.Attribute)
	}
	return attributes
}

const (
	unitTriangle    = "0 0  1 0  0 1"
	unitTetrahedron = "0 0 0  1 0 0  0 1 0  0 0 1"
)

func TestReadsGroupsReferencesAndDeclarations(t *testing.T) {
	doc, err := Read(sample(t, "plate.pmh"))
	require.NoError(t, err)
	m := doc.Mesh
	assert.Empty(t, doc.Warnings)
	assert.Equal(t, []basis.Shape{basis.Quadrilateral, basis.Triangle}, m.Shapes)
	assert.Equal(t, []int32{7, 8}, m.Attributes)
	area, _ := m.Measure()
	assert.InDelta(t, 2.5, area, 1e-14)
	assert.Equal(t, []int32{21, 0}, boundaryAttributes(m))
	assert.InDelta(t, 3, m.BoundaryMeasure(), 1e-14)
	assert.Equal(t, []int32{31}, m.Marks.Attributes)
	assert.Equal(t, []int32{4}, m.Marks.Corners(0))
	assert.Equal(t, []*mesh.Field{{Name: "temperature", Components: 1, Order: 2}, {Name: "flux", Components: 2}}, m.Fields)
}

func TestSniff(t *testing.T) {
	assert.True(t, Sniff(sample(t, "plate.pmh")))
	assert.True(t, Sniff(sample(t, "plate.pmh", "<pmh>", "<!-- by <me> -->\n<pmh>")))
	assert.False(t, Sniff(fileOf("a.xml", `<?xml version="1.0"?><NEKTAR><pmh>`)))
}

func TestKnowsEveryTypeByItsDescription(t *testing.T) {
	require.Len(t, typesByDescription, 16)
	measures := []float64{basis.Segment: 1, basis.Triangle: 0.5, basis.Quadrilateral: 1, basis.Tetrahedron: 1.0 / 6, basis.Hexahedron: 1, basis.Wedge: 0.5}
	for description, et := range typesByDescription {
		if et.shape == basis.Vertex {
			continue
		}
		var coordinates, vertices []int
		for i, corner := range et.shape.Corners() {
			coordinates, vertices = append(coordinates, corner[:]...), append(vertices, i+1)
		}
		m := readPieces(t, olderPiece(20, 3, words(coordinates...), olderGroup(strings.ToUpper(description), "", words(vertices...), "1"))).Mesh
		measure, _ := m.Measure()
		assert.InDelta(t, measures[et.shape], measure, 1e-14, description)
	}
}

func TestJoinsPiecesOfDifferentDimensions(t *testing.T) {
	doc := readPieces(t,
		olderPiece(2, 1, "5 6", olderGroup("Edge, Lagrange P1", "", "1 2", "9")),
		olderPiece(3, 2, unitTriangle, olderGroup("Triangle, Lagrange P1", "", "1 2 3", "1")),
		olderPiece(3, 3, "0 0 1  2 0 1  0 2 1", olderGroup("Edge, Lagrange P1", "", "1 2", "4"), olderGroup("Triangle, Lagrange P1", "", "1 2 3", "2")))
	m := doc.Mesh
	assert.Equal(t, 3, m.SpaceDim)
	area, centroid := m.Measure()
	assert.InDelta(t, 2.5, area, 1e-14)
	assert.InDelta(t, 0.8, centroid[2], 1e-14)
	assert.Equal(t, []mesh.BoundarySide{{Side: mesh.Side{Element: 1}, Attribute: 4}}, m.Boundary)
	assert.Equal(t, []string{"a.pmh: 1 cells of a lower dimension lie on no element, and are left out"}, doc.Warnings)
}

func TestOpensUninitialisedNodesAndEmptyGroups(t *testing.T) {
	doc := readPieces(t, olderPiece(3, 2, unitTriangle,
		olderGroup("Tetrahedron, Lagrange P1", "", "", ""), olderGroup("Triangle, Lagrange P1", "-1208 0 32767", "1 2 3", "0")))
	assert.Equal(t, []basis.Shape{basis.Triangle}, doc.Mesh.Shapes)
	assert.Empty(t, doc.Warnings)
}

func TestFieldNamesMayHoldAnyByte(t *testing.T) {
	for raw, want := range map[string]string{`a<b> & "c"`: `a<b> & "c"`, "\x00\x00\n\x01  \x00": "unnamed", "T\xff\x00": "Tÿ"} {
		doc, err := Read(sample(t, "plate.pmh", "temperature", raw))
		require.NoError(t, err)
		assert.Equal(t, want, doc.Mesh.Fields[0].Name)
	}
}

func TestVertexGroupMayHoldNodeNumbers(t *testing.T) {
	doc, err := Read(sample(t, "plate.pmh", `nel="1" type="1"`, `nel="2" type="1"`, "\n5\n", "\n3 10\n", "\n31\n", "\n31 32\n"))
	require.NoError(t, err)
	assert.Equal(t, []int32{32}, doc.Mesh.Marks.Attributes)
	assert.Equal(t, []int32{1}, doc.Mesh.Marks.Corners(0))
	assert.Equal(t, []string{"plate.pmh: 1 points of a Vertex group are nodes at no vertex, and are left out"}, doc.Warnings)
}

func TestWarnsOfUnknownTags(t *testing.T) {
	doc, err := Read(sample(t, "plate.pmh", "</z>", "</z><ztol>1e-9</ztol>"))
	require.NoError(t, err)
	assert.Equal(t, []string{`plate.pmh:8: "ztol" is no part of PMH, and is left out (1 such places in all)`}, doc.Warnings)
}

func TestErrorsSayWhereAndWhat(t *testing.T) {
	for want, edit := range map[string][]string{
		`4: the piece has no coordinates: this is a summary, as "feconv -l" prints, not a mesh`: {"<z>", "<!--", "</z>", "-->"},

		"4: dim must be from 1 to 3, not 4":                 {`dim="2"`, `dim="4"`},
		"4: <piece> has no nnod":                            {`nnod="11"`, ""},
		"5: z holds 10 numbers, but should hold 4000000000": {`nver="5"`, `nver="2000000000"`},
		`7: expected a coordinate, found "3,0": that looks like a decimal comma; write numbers with a point, as the C locale does`: {"3.0", "3,0"},
		"8: <piece> has more than one z":                   {"</z>", "</z><z/>"},
		`8: damaged XML: "z" is closed by "y"`:             {"</z>", "</y>"},
		`12: unknown element type "Pyramid, Lagrange P2"`:  {"Quadrangle", "Pyramid"},
		"12: a piece with dim 2 cannot hold a hexahedron":  {"Quadrangle", "Hexahedron"},
		"14: a node number must be from 1 to 11, not 12":   {"11 10 9 8", "12 10 9 8"},
		"42: mm holds 4 numbers, but should hold 3":        {"2 5 3", "2 5 3 1"},
		"43: a vertex number must be from 1 to 5, not 6":   {"2 5 3", "2 6 3"},
		"54: a vertex number must be from 1 to 11, not 12": {"\n5\n", "\n12\n"},
		`60: the file ends early: "pmh" is not closed`:     {"</pmh>\n", ""},
		`62: expected the end of the file, found "<pmh/>"`: {"</pmh>\n", "</pmh>\n<pmh/>"},
		"3: the tags are nested more than 100 deep":        {"<pmh>", strings.Repeat("<pmh>", 101)},
	} {
		_, err := Read(sample(t, "plate.pmh", edit...))
		assert.EqualError(t, err, "plate.pmh:"+want)
	}
}

// FuzzRead gives a mesh of either format a field, and converts every element.
func FuzzRead(f *testing.F) {
	for name, values := range map[string][]byte{"plate.pmh": sample(f, "plate.mff").Data, "tetrahedra.mfm": []byte("5, 2*1 3*0.5")} {
		data := sample(f, name).Data
		for end := len(data); end > 0; end -= 7 {
			f.Add(data[:end], values)
		}
	}
	f.Fuzz(func(t *testing.T, data, values []byte) {
		file, read := &input.File{Name: "a", Data: data}, Read
		if SniffMFM(file) {
			read = ReadMFM
		}
		var field *mesh.Field
		doc, err := read(file)
		if err == nil {
			doc.Mesh.BoundaryMeasure()
			field, err = doc.ReadSolution(&input.File{Name: "a", Data: values})
		}
		if err != nil {
			require.Regexp(t, `^a(:\d+)?: [^\n]+$`, err.Error())
			return
		}
		var b basis.Bezier
		for e := range doc.Mesh.Len() {
			doc.Mesh.Geometry(e, &b)
			field.Values(e, &b)
		}
	})
}
