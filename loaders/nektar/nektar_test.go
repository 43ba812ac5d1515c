package nektar

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func fileOf(data []byte) *input.File { return &input.File{Name: "a.xml", Data: data} }

func read(t testing.TB, data []byte) *input.Document {
	t.Helper()
	require.True(t, Sniff(fileOf(data)))
	doc, err := Read(fileOf(data))
	require.NoError(t, err)
	return doc
}

// edited replaces the first of each old text, which must be there, by the new one after it.
func edited(t testing.TB, data []byte, oldNew ...string) []byte {
	t.Helper()
	for i := 0; i < len(oldNew); i += 2 {
		require.Contains(t, string(data), oldNew[i])
		data = bytes.Replace(data, []byte(oldNew[i]), []byte(oldNew[i+1]), 1)
	}
	return data
}

func plate(t testing.TB, oldNew ...string) []byte {
	t.Helper()
	data, err := os.ReadFile("../../testdata/plate.xml")
	require.NoError(t, err)
	return edited(t, data, oldNew...)
}

func curvedSolids(order binary.AppendByteOrder) []byte {
	return (&writer{order: 2, line: evenLine, triangle: evenTriangle, bend: wavy, byteOrder: order}).solids().file()
}

func TestSniff(t *testing.T) {
	for text, want := range map[string]bool{
		"<NEKTAR/>": true, "\n<?xml?><NEKTAR>": true,
		"<VTKFile>": false, "<NEKTARINE>": false, "MFEM mesh v1.0\n# <NEKTAR>": false,
	} {
		assert.Equal(t, want, Sniff(fileOf([]byte(text))), text)
	}
}

func TestPlate(t *testing.T) {
	doc := read(t, plate(t))
	m := doc.Mesh
	assert.Empty(t, doc.Warnings)
	assert.Empty(t, m.Fields)
	assert.Equal(t, []int{2, 2, 2}, []int{m.Dim, m.SpaceDim, m.Order})
	assert.Equal(t, []basis.Shape{basis.Quadrilateral, basis.Triangle}, m.Shapes)
	area, _ := m.Measure()
	assert.InDelta(t, 1+1.0/6+1.0/2, area, 1e-14)
	assert.Equal(t, []int32{0, 1}, m.Attributes)
	side := func(element int32, index uint8, attribute int32) mesh.BoundarySide {
		return mesh.BoundarySide{Side: mesh.Side{Element: element, Index: index}, Attribute: attribute}
	}
	assert.Equal(t, []mesh.BoundarySide{side(0, 1, 8), side(0, 2, 7), side(0, 3, 7), side(1, 0, 7)}, m.Boundary)
	assert.Equal(t, []int32{9}, m.Marks.Attributes)
	assert.Equal(t, m.Corners(1)[1:2], m.Marks.Corners(0))
	assert.Equal(t, []mesh.AttributeSet{{Name: "Plate & rim", Attributes: []int32{0}}}, m.Sets)
	assert.Equal(t, []mesh.AttributeSet{{Name: "a > b", Attributes: []int32{7}}}, m.BoundarySets)
}

func TestNameInLatin1(t *testing.T) {
	assert.Equal(t, "Düse & rim", read(t, plate(t, "Plate", "D\xfcse")).Mesh.Sets[0].Name)
}

func TestScaleAndMove(t *testing.T) {
	m := read(t, plate(t, "<VERTEX>", `<VERTEX XSCALE="Length" YSCALE="4*Half" XMOVE="-2^2" YMOVE="1" ZMOVE="5">`)).Mesh
	assertNear(t, basis.Point{math.Pi - 4, 0.5}, position(m, 0, basis.Point{0.5, 0}))
	assertNear(t, basis.Point{4*math.Pi - 4, 1}, position(m, 1, basis.Point{1, 0}))
}

func TestCompositesOfSolids(t *testing.T) {
	// Face 14 is the cube's bottom, and 2 one of its edges.
	m := read(t, edited(t, (&writer{bend: unbent}).solids().file(),
		"</COMPOSITE>", `<C ID="2">F[14]</C> <C ID="3">E[2]</C> <C ID="4">V[2,5]</C></COMPOSITE>`)).Mesh
	assert.Equal(t, []mesh.BoundarySide{{Side: mesh.Side{Element: 1}, Attribute: 2}}, m.Boundary)
	assert.Equal(t, []basis.Shape{basis.Vertex, basis.Vertex, basis.Segment}, m.Marks.Shapes)
	assert.Equal(t, []int32{4, 4, 3}, m.Marks.Attributes)
}

func TestDomains(t *testing.T) {
	for _, c := range []struct {
		edits      []string
		attributes []int32
		domains    []float64
	}{
		{[]string{"C[0-1]", "C[1]"}, []int32{0, 1}, []float64{-1, 0}},
		{[]string{"C[0-1]", `<D ID="4">C[0]</D> <D ID="2">C[1]</D>`}, []int32{0, 1}, []float64{4, 2}},
		{[]string{"T[5]", ""}, []int32{0, -1}, []float64{0, -1}},
		{[]string{"C[0-1]", "C[1]", "Q[5]", "F[5]"}, []int32{0, 1}, []float64{-1, 0}},
	} {
		m := read(t, plate(t, c.edits...)).Mesh
		assert.Equal(t, c.attributes, m.Attributes)
		require.Len(t, m.Fields, 1)
		assert.Equal(t, "domain", m.Fields[0].Name)
		assert.True(t, m.Fields[0].Auxiliary)
		for e, want := range c.domains {
			var value basis.Bezier
			m.Fields[0].Values(e, &value)
			assert.Equal(t, []float64{want}, value.Coef)
		}
	}
}

func TestWarnings(t *testing.T) {
	for want, edits := range map[string][]string{
		`DOMAIN leaves out 1 of the 2 elements; the field "domain" is -1 on them`:     {"C[0-1]", "C[0]"},
		"DOMAIN lists composites that are not defined (2147483643)":                   {"C[0-1]", "C[0-2147483647]"},
		"composites list IDs that are not defined (2147483647)":                       {"Q[5]", "Q[0-2147483647]"},
		"composites overlap (2 repeats); each member takes the attribute of just one": {"E[11]", "E[10-13]"},
		"curves for edges or faces that are not defined are left out (1)":             {`EDGEID="10"`, `EDGEID="99"`},
		"members of composites that are part of no element are left out (1)":          {"E[11]", "E[30]", "</EDGE>", `<E ID="30">0 2</E></EDGE>`},
	} {
		assert.Equal(t, []string{"a.xml: " + want}, read(t, plate(t, edits...)).Warnings)
	}
}

// withVertexData returns a compressed file in which VERTEX holds the given text.
func withVertexData(text string) []byte {
	return regexp.MustCompile(`>.*</VERTEX>`).ReplaceAllLiteral(curvedSolids(binary.LittleEndian), []byte(">"+text+"</VERTEX>"))
}

func TestGzipWithPaddingAndLineBreaks(t *testing.T) {
	want := read(t, curvedSolids(nil)).Mesh
	var packed bytes.Buffer
	stream := gzip.NewWriter(&packed)
	for i, x := range (&writer{}).solids().vertices {
		require.NoError(t, binary.Write(stream, binary.LittleEndian, int64(label(i))))
		require.NoError(t, binary.Write(stream, binary.LittleEndian, wavy(x)))
	}
	require.NoError(t, stream.Close())
	text := base64.StdEncoding.EncodeToString(append(packed.Bytes(), 0))
	assert.Equal(t, want.Bounds(), read(t, withVertexData("\n "+text[:9]+"\r\n\t"+text[9:]+"\n")).Mesh.Bounds())
}

// largeBox has sections that are unpacked ahead, and in several pieces.
func largeBox(order binary.AppendByteOrder) []byte {
	return (&writer{order: 2, line: evenLine, triangle: evenTriangle, bend: wavy, byteOrder: order}).box(14, 14, 14).file()
}

func TestLargeCompressedFileIsAsPlain(t *testing.T) {
	want := read(t, largeBox(nil)).Mesh
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		r := newReader(fileOf(largeBox(order)))
		root, err := markup.ElementAt(r.file, markup.Find(r.file.Data, 0, "GEOMETRY"))
		require.NoError(t, err)
		require.GreaterOrEqual(t, len(r.appendJobs(nil, root, plain)), 5)
		doc, err := r.read()
		require.NoError(t, err)
		assert.Empty(t, r.unpacking, "all that was unpacked ahead is used")
		require.Equal(t, want.Cells, doc.Mesh.Cells)
		for e := range want.Len() {
			require.Equal(t, want.Nodes(e), doc.Mesh.Nodes(e))
		}
	}
}

func TestFirstDamageOfALargeFileIsReported(t *testing.T) {
	data := largeBox(binary.LittleEndian)
	for _, end := range []string{"</POINTS>", "</INDEX>", "</EDGE>"} {
		at := bytes.Index(data, []byte(end)) - 1000
		copy(data[at:], "AAAAAAAA")
		_, err := Read(fileOf(data))
		assert.ErrorContains(t, err, "the compressed data in "+strings.Trim(end, "</>")+" is damaged")
	}
}

// A node may take more than its own share of the limit, so long as the file keeps within it.
func TestLimitIsForTheWholeFile(t *testing.T) {
	little := &writer{byteOrder: binary.LittleEndian}
	withSpareIndex := func(data []byte) []byte {
		spare := little.deflate(make([]int, 4<<20))
		require.Greater(t, len(spare), 32<<10)
		return edited(t, data, "<POINTS>", "<INDEX>"+spare+"</INDEX><POINTS>")
	}
	assert.Equal(t, 14*14*14, read(t, withSpareIndex(largeBox(binary.LittleEndian))).Mesh.Len())
	_, err := Read(fileOf(withSpareIndex(curvedSolids(binary.LittleEndian))))
	assert.ErrorContains(t, err, "the compressed data in INDEX unpacks to far more")
}

func TestErrors(t *testing.T) {
	little := &writer{byteOrder: binary.LittleEndian}
	withCurve := func(header ...int) []byte {
		return edited(t, curvedSolids(binary.LittleEndian), "<DATAPOINTS", "<E>"+little.deflate(header)+"</E><DATAPOINTS")
	}
	withFace := func(id int, kind string, count int) []byte {
		face := fmt.Sprintf(`<F FACEID="%d" TYPE="%s" NUMPOINTS="%d">%s</F>`, id, kind, count, strings.Repeat("0 ", 3*count))
		return plate(t, `<Q ID="5">`, `<Q ID="4">`, "</CURVED>", face+"</CURVED>")
	}
	for want, data := range map[string][]byte{
		": this Nektar++ file holds no mesh": []byte("<NEKTAR><!-- <GEOMETRY> --></NEKTAR>"),
		": this is a solution, not a mesh":   []byte(`<NEKTAR><ELEMENTS FIELDS="u"/></NEKTAR>`),
		":2: cannot read x.nekg":             []byte("<NEKTAR>\n<GEOMETRY DIM='2' SPACE='2' HDF5FILE=\"x.nekg\"/>"),
		":1: GEOMETRY has no VERTEX section": []byte(`<NEKTAR><GEOMETRY DIM="1" SPACE="1"/>`),
		":1: the mesh has no elements":       []byte(`<NEKTAR><GEOMETRY DIM="1" SPACE="1"><VERTEX/><ELEMENT/></GEOMETRY>`),

		`:49: the file ends early: "GEOMETRY" is not closed`:     plate(t, "</GEOMETRY>", ""),
		`:10: the tag "VERTEX" is not closed`:                    plate(t, "</VERTEX>", ""),
		":6: DIM must be from 1 to SPACE":                        plate(t, `SPACE="2"`, `SPACE="1"`),
		":6: the GEOMETRY tag has no SPACE":                      plate(t, `SPACE="2"`, ""),
		":18: there is more than one EDGE section":               plate(t, "<EDGE>", "<EDGE/><EDGE>"),
		":14: vertex 2 has 2 coordinates, not 3":                 plate(t, "1 1 0", "1 1"),
		`:14: expected a coordinate, found "1,5"`:                plate(t, "1 1 0", "1,5 1 0"),
		":15: vertex 2 is defined twice":                         plate(t, `V ID="3"`, `V ID="2"`),
		`:14: ID must be a whole number from 0`:                  plate(t, `V ID="2"`, `V ID="-2"`),
		":21: edge 12 uses vertex 4, which is not defined":       plate(t, "> 2 3 <", "> 2 4 <"),
		":27: element 5 lists 3 edges, but a quadrilateral":      plate(t, "10 11 12 13", "10 11 12"),
		":27: the edges of element 5, in the order given, do":    plate(t, "10 11 12 13", "10 12 11 13"),
		":28: element 5 is defined twice":                        plate(t, "</T>", `</T><T ID="5">20 21 11</T>`),
		`:28: the tag "H" does not belong in ELEMENT when DIM`:   plate(t, "</T>", "</T><H/>"),
		":8: NUMPOINTS is 2000000000, but the curve has 9":       plate(t, `NUMPOINTS="3"`, `NUMPOINTS="2000000000"`),
		`:8: the curve TYPE "Fourier" is not supported`:          plate(t, "PolyEvenlySpaced", "Fourier"),
		":8: the curve of edge 10: NodalTriElec points do not":   plate(t, "PolyEvenlySpaced", "NodalTriElec"),
		":9: the curve of element 4: 8 PolyEvenlySpaced points":  withFace(4, "PolyEvenlySpaced", 8),
		":9: the curve of element 5: 36 NodalTriFekete points":   withFace(5, "NodalTriFekete", 36),
		":9: element 4 has 3 points a side, but one of its edge": withFace(4, "PolyEvenlySpaced", 9),
		`:10: XSCALE="Unused": parameter "Unused": this is not`:  plate(t, "<VERTEX>", `<VERTEX XSCALE="Unused">`),
		":11: a coordinate comes to +Inf":                        plate(t, "<VERTEX>", `<VERTEX XSCALE="1e308">`),
		`:34: expected an ID or an ascending range`:              plate(t, "12-13", "13-12"),
		`:35: expected a list such as`:                           plate(t, "E[11]", "E[11"),
		":35: composite 8 mixes dimensions 1 and 0":              plate(t, "E[11]", "E[11] V[1]"),
		`:35: composite 8 lists "H"`:                             plate(t, "E[11]", "H[11]"),
		":35: composite 7 is defined twice":                      plate(t, `C ID="8"`, `C ID="7"`),
		":38: a domain lists composites":                         plate(t, "C[0-1]", "Q[5]"),

		":3: COMPRESSED must be":                          edited(t, curvedSolids(binary.BigEndian), "BigEndian", "Middle"),
		":3: the compressed data holds an ID outside":     edited(t, curvedSolids(binary.BigEndian), "BigEndian", "LittleEndian"),
		":3: the compressed data in VERTEX is damaged":    withVertexData(little.deflate(make([]int, 40))[:16]),
		":3: the compressed data in VERTEX has 40 bytes":  withVertexData(little.deflate(make([]int, 5))),
		":3: the compressed data in VERTEX unpacks to":    withVertexData(little.deflate(make([]int, 1<<19))),
		":18: the curve type with code 1 is not":          withCurve(0, 2, 3, 0, 0, 1),
		":18: the curve of edge 2 uses points that INDEX": withCurve(0, 2, 3, 0, math.MaxInt32, 17),
		":18: INDEX refers to a point":                    edited(t, curvedSolids(binary.LittleEndian), "<POINTS>", "<INDEX>"+little.deflate([]int{-1})+"</INDEX><POINTS>"),
	} {
		_, err := Read(fileOf(data))
		assert.ErrorContains(t, err, "a.xml"+want)
	}
}

func TestFacesOutOfOrder(t *testing.T) {
	w := (&writer{bend: unbent}).solids()
	faces := w.rows[basis.Hexahedron][0]
	faces[1], faces[2] = faces[2], faces[1]
	_, err := Read(fileOf(w.file()))
	assert.ErrorContains(t, err, "the faces of element 2, in the order given, do not form a hexahedron")
}

var oneLine = regexp.MustCompile(`^a\.xml(:\d+)?: [^\n]+$`)

// opensOrSaysWhy checks that a file gives a mesh that can be evaluated, or an error of one line.
func opensOrSaysWhy(t *testing.T, data []byte) {
	doc, err := Read(fileOf(data))
	if err != nil {
		require.Regexp(t, oneLine, err.Error())
		return
	}
	for e := range doc.Mesh.Len() {
		position(doc.Mesh, e, basis.Point{})
	}
}

func TestDamage(t *testing.T) {
	for _, data := range [][]byte{plate(t, "<VERTEX>", `<VERTEX XMOVE="Half">`), curvedSolids(binary.BigEndian)} {
		for i := range data {
			opensOrSaysWhy(t, data[:i])
			changed := bytes.Clone(data)
			changed[i] = `<>"/ 19-`[i%8]
			opensOrSaysWhy(t, changed)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(plate(f, "<VERTEX>", `<VERTEX XMOVE="max(Half,2)^-1">`))
	f.Add((&writer{order: 2, line: lobatto, bend: unbent}).solids().file())
	f.Add(curvedSolids(binary.LittleEndian))
	f.Fuzz(opensOrSaysWhy)
}

// BenchmarkRead shows that time and memory grow linearly: the second size may take 12 times as long.
func BenchmarkRead(b *testing.B) {
	for _, size := range [][3]int{{25, 25, 32}, {50, 50, 80}} {
		b.Run(fmt.Sprintf("hexahedra=%d", size[0]*size[1]*size[2]), func(b *testing.B) {
			data := (&writer{bend: wavy, byteOrder: binary.LittleEndian}).box(size[0], size[1], size[2]).file()
			b.ReportAllocs()
			for b.Loop() {
				read(b, data)
			}
		})
	}
}
