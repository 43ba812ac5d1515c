package nektar

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// elements returns a block with some attributes.
func elements(attributes string, coefficients ...float64) string {
	return elementsIn(binary.LittleEndian, attributes, coefficients)
}

func elementsIn(order binary.AppendByteOrder, attributes string, coefficients []float64) string {
	var words []int
	for _, x := range coefficients {
		words = append(words, int(math.Float64bits(x)))
	}
	return fmt.Sprintf("<ELEMENTS %s>%s</ELEMENTS>\n", attributes, (&writer{byteOrder: order}).deflate(words))
}

func solutionText(parts ...string) []byte {
	return []byte("<NEKTAR>\n" + strings.Join(parts, "") + "</NEKTAR>\n")
}

// These are for the square and the triangle of plate.xml, whose vertices are (1, 0), (2, 0) and (1, 1).
const (
	onSquare   = `SHAPE="Quadrilateral" BASIS="Modified_A,Modified_A" NUMMODESPERDIR="UNIORDER:2,2" ID="5" `
	onTriangle = `SHAPE="Triangle" BASIS="Modified_A,Modified_B" NUMMODESPERDIR="UNIORDER:2,2" ID="5" `
	withPlanes = `SHAPE="Triangle-HomogenousExp1D" BASIS="Ortho_A,Ortho_B,Fourier" NUMMODESPERDIR="UNIORDER:1,1,8" ID="5" HOMOGENEOUSLENGTHS="3" `
)

func solve(doc *input.Document, text []byte) (*input.Document, error) {
	return doc.ReadFields(&input.Origin{Path: "a.fld", File: &input.File{Name: "a.fld", Data: text}})
}

func mustSolve(t *testing.T, doc *input.Document, parts ...string) *input.Document {
	t.Helper()
	fields, err := solve(doc, solutionText(parts...))
	require.NoError(t, err)
	return fields
}

func valueAt(t *testing.T, m *mesh.Mesh, f *mesh.Field, x ...float64) []float64 {
	t.Helper()
	var point basis.Point
	copy(point[:], x)
	at, found := m.Locate(point)
	require.True(t, found, x)
	return f.At(at)
}

func names(fields []*mesh.Field) (all []string) {
	for _, f := range fields {
		all = append(all, f.Name)
	}
	return all
}

func TestVariablesAndVelocity(t *testing.T) {
	doc := read(t, plate(t))
	got := mustSolve(t, doc, "<Metadata><Time> 0.25 </Time></Metadata>",
		elements(onTriangle+`FIELDS="u,p"`, 1, 1, 2, 7, 7, 7), // u = x
		elements(onSquare+`FIELDS="p, u, v"`, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2),
		elementsIn(binary.BigEndian, strings.Replace(onTriangle, "2,2", "2,3", 1)+`FIELDS="v" COMPRESSED="B64Z-BigEndian"`, []float64{0, 1, 0, 0, 0})) // v = y
	fields := got.Mesh.Fields
	require.Equal(t, []string{"u", "p", "v", "velocity"}, names(fields))
	assert.Empty(t, got.Warnings)
	assert.Equal(t, 0.25, *got.Time)
	assert.Equal(t, 2, fields[3].Order)
	assert.InDeltaSlice(t, []float64{7}, valueAt(t, doc.Mesh, fields[1], 1.5, 0.25), 1e-14)
	assert.InDeltaSlice(t, []float64{1.5, 0.25}, valueAt(t, doc.Mesh, fields[3], 1.5, 0.25), 1e-14)
	assert.InDeltaSlice(t, []float64{1, 2}, valueAt(t, doc.Mesh, fields[3], 0.5, 0.5), 1e-14)
}

// The coefficients of the vertex modes are the values at the vertices, so these give x + 2y + 4z.
func TestSolidsKeepTheirVertexOrder(t *testing.T) {
	w := (&writer{bend: unbent}).solids()
	doc := read(t, w.file())
	linear := func(x basis.Point) float64 { return x[0] + 2*x[1] + 4*x[2] }
	solid := func(shape, bases string, vertices ...int) string {
		var values []float64
		for _, v := range vertices {
			values = append(values, linear(w.vertices[v]))
		}
		return elements(fmt.Sprintf(`FIELDS="u" SHAPE=%q BASIS="Modified_A,%s" NUMMODESPERDIR="UNIORDER:2,2,2" ID="2"`, shape, bases), values...)
	}
	got := mustSolve(t, doc,
		solid("Hexahedron", "Modified_A,Modified_A", 0, 1, 3, 2, 4, 5, 7, 6),
		solid("Prism", "Modified_A,Modified_B", 1, 5, 2, 6, 8, 9),
		solid("Pyramid", "Modified_A,ModifiedPyr_C", 4, 10, 7, 5, 6),
		solid("Tetrahedron", "Modified_B,Modified_C", 5, 10, 11, 4))
	for e := range doc.Mesh.Len() {
		at := basis.Point{0.1, 0.2, 0.4}
		assert.InDelta(t, linear(position(doc.Mesh, e, at)), got.Mesh.Fields[0].At(doc.Mesh.LocationAt(e, at))[0], 1e-13, doc.Mesh.Shapes[e])
	}
}

func TestOrdersByElementAndIDsInAnyOrder(t *testing.T) {
	doc := read(t, (&writer{bend: unbent}).box(3, 1, 1).file())
	got := mustSolve(t, doc, elements(
		`FIELDS="u" SHAPE="Hexahedron" BASIS="GLL_Lagrange,Monomial,Monomial" NUMMODESPERDIR="MIXORDER:3,1,1,1,1,2" ID="8,2"`,
		0, 0.25, 1, 5, math.Inf(1)))
	u := got.Mesh.Fields[0]
	assert.InDelta(t, 0.09, valueAt(t, doc.Mesh, u, 2.3, 0.5, 0.5)[0], 1e-14)
	assert.True(t, math.IsNaN(valueAt(t, doc.Mesh, u, 1.5, 0.5, 0.5)[0]))
	assert.Equal(t, 1, u.NonFinite)
	assert.Equal(t, []string{`a.fld: "u" has values on only 2 of the 3 elements of a.xml`}, got.Warnings)
}

func TestNoWarningOfElementsOutsideTheDomain(t *testing.T) {
	got := mustSolve(t, read(t, plate(t, "C[0-1]", "C[1]")), elements(onTriangle+`FIELDS="u"`, 1, 2, 3))
	assert.Empty(t, got.Warnings)
}

func TestLongTextWithBlanks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	want := make([]float64, 30000)
	for i := range want {
		want[i] = random.Float64()
	}
	_, text, _ := strings.Cut(strings.TrimSuffix(elements("", want...), "</ELEMENTS>\n"), ">")
	for _, blank := range []string{"", "\n", "\r\n\t "} {
		wrapped := blank + text[:1001] + blank + text[1001:200002] + blank + text[200002:] + blank
		whole, length := new(outline).base64Of([]byte(wrapped), 0)
		got, err := unpackCoefficients(whole, length, littleEndian, len(want))
		require.NoError(t, err)
		assert.True(t, slices.Equal(want, got), "%q", blank)
	}
}

// writeRun writes the files of a parallel run, and returns their directory.
func writeRun(t *testing.T, index string, partitions ...string) string {
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, indexName), solutionText(index), 0o666))
	for rank, text := range partitions {
		require.NoError(t, os.WriteFile(filepath.Join(folder, fmt.Sprintf("P%d.fld", rank)), solutionText(text), 0o666))
	}
	return folder
}

const twoPartitions = `<Metadata><Time>2</Time></Metadata><Partition FileName="P0.fld">5</Partition><Partition FileName="P1.fld">5</Partition>`

func TestFourierModesOfTwoRanks(t *testing.T) {
	const constantMode = math.Sqrt2 / 2
	planes := []float64{0.5, 9, 1, -2, 0.25, 3, -1, 0.75}
	folder := writeRun(t, twoPartitions,
		elements(withPlanes+`FIELDS="u" HOMOGENEOUSZIDS="4-7"`, planes[4:]...),
		elements(withPlanes+`FIELDS="u" HOMOGENEOUSZIDS="0,1,2,3"`, planes[:4]...))
	doc := read(t, plate(t, "C[0-1]", "C[1]"))
	got, err := doc.ReadFields(&input.Origin{Path: folder})
	require.NoError(t, err)
	assert.Empty(t, got.Warnings)
	assert.Len(t, got.Files, 3)
	assert.Equal(t, 2.0, *got.Time)

	m := got.Extension.Mesh
	volume, _ := m.Measure()
	assert.InDelta(t, 3*(1.5+1.0/6), volume, 1e-13)
	assert.InDelta(t, 3*doc.Mesh.BoundaryMeasure(), m.BoundaryMeasure(), 1e-13)
	assert.Len(t, m.Skin(), 5*8+2*2)
	for z := 0.01; z < 3; z += 0.13 {
		want := 0.0
		for k := range 4 {
			sin, cos := math.Sincos(2 * math.Pi * float64(k) * z / 3)
			want += constantMode * (planes[2*k]*cos - planes[2*k+1]*sin)
		}
		assert.InDelta(t, want, valueAt(t, m, got.Mesh.Fields[0], 1.2, 0.3, z)[0], 3e-11, z)
	}
	assert.True(t, math.IsNaN(valueAt(t, m, got.Mesh.Fields[0], 0.5, 0.5, 1)[0]))
	assert.Equal(t, []float64{-1}, valueAt(t, m, got.Extension.Extend(doc.Mesh.Fields[0]), 0.5, 0.5, 1))

	again, err := doc.ReadFields(&input.Origin{Path: filepath.Join(folder, "P0.fld")})
	require.NoError(t, err)
	assert.Same(t, got.Extension, again.Extension)
	assert.Contains(t, again.Warnings[0], `"u" lacks some of its 8 Fourier planes`)
}

func TestSingleFourierModeOnACurve(t *testing.T) {
	doc := read(t, []byte(`<NEKTAR><GEOMETRY DIM="1" SPACE="2"><VERTEX><V ID="0">0 1 0</V><V ID="1">2 1 0</V></VERTEX>
		<ELEMENT><S ID="3">0 1</S></ELEMENT></GEOMETRY></NEKTAR>`))
	got := mustSolve(t, doc, elements(`FIELDS="u" SHAPE="Segment-HomogenousExp1D" BASIS="Modified_A,FourierSingleMode"
		NUMMODESPERDIR="UNIORDER:2,2" ID="3" HOMOGENEOUSLENGTHS="4" HOMOGENEOUSZIDS="2,3"`, 0, 2, 1, 1))
	sin, cos := math.Sincos(math.Pi / 2 * 2.7)
	assert.InDelta(t, 0.5*cos-sin, valueAt(t, got.Extension.Mesh, got.Mesh.Fields[0], 0.5, 1, 2.7)[0], 1e-11)
}

func TestFaultyRuns(t *testing.T) {
	square := elements(onSquare+`FIELDS="u"`, 1, 2, 3, 4)
	for message, folder := range map[string]string{
		"Info.xml:2: cannot read ":                       writeRun(t, twoPartitions, square),
		"P1.fld: the partition lacks element 5":          writeRun(t, twoPartitions, square, ""),
		`P1.fld:2: element 5 already has values of "u"`:  writeRun(t, twoPartitions, square, square),
		`the partition "P0.fld" is listed twice`:         writeRun(t, twoPartitions+twoPartitions),
		`must name a file beside this one, not "../a.b"`: writeRun(t, `<Partition FileName="../a.b"/>`),
	} {
		_, err := read(t, plate(t)).ReadFields(&input.Origin{Path: folder})
		assert.ErrorContains(t, err, message)
	}
}

func TestFaultySolutions(t *testing.T) {
	good := solutionText(elements(onTriangle+`FIELDS="u"`, 1, 2, 3))
	wavy := solutionText(elements(withPlanes+`FIELDS="u" HOMOGENEOUSZIDS="0,1"`, 1, 2))
	for message, text := range map[string][]byte{
		":2: the solution is for another mesh: a.xml has no triangle with ID 6": edited(t, good, `"5"`, `"5-2000000000"`),
		":2: the solution is for another mesh: its elements have dimension 3":   edited(t, good, "Triangle", "Prism", "_B", "_A,Modified_B"),
		":2: the block lists more elements than the 2":                          edited(t, good, `"5"`, `"5,5,5"`),
		":2: the block has 3 coefficients, but its attributes call for 5":       edited(t, good, "2,2", "2,3"),
		":2: the block has more than the 1 coefficients":                        edited(t, good, "2,2", "1,1", "Modified", "Ortho", "Modified", "Ortho"),
		":2: the compressed data in ELEMENTS is damaged: unexpected EOF":        slices.Concat(good[:len(good)-30], good[len(good)-22:]),
		":2: the compressed data in ELEMENTS is damaged: the text is no base64": edited(t, good, ">eJ", ">e?"),
		":2: the file ends early":                                               good[:len(good)-30],
		":2: NUMMODESPERDIR has 3 counts, not 2":                                edited(t, good, "2,2", "2,2,2"),
		":2: NUMMODESPERDIR must start with":                                    edited(t, good, "UNI", ""),
		":2: BASIS has 1 entries":                                               edited(t, good, ",Modified_B", ""),
		`:2: the BASIS "Modified_D" is not known`:                               edited(t, good, "_B", "_D"),
		`:2: the SHAPE "Circle" is not known`:                                   edited(t, good, "Triangle", "Circle"),
		":2: the ELEMENTS tag has no ID":                                        edited(t, good, `ID="5"`, ""),
		":2: FIELDS names no variable":                                          edited(t, good, `"u"`, `","`),
		`:2: the SHAPE "Triangle-HomogenousExp2D" is not supported`:             edited(t, wavy, "1D", "2D"),
		":2: the BASIS FourierHalfModeRe does not say":                          edited(t, wavy, "Fourier", "FourierHalfModeRe"),
		":2: HOMOGENEOUSLENGTHS must be one positive number":                    edited(t, wavy, `"3"`, `"nan"`),
		":2: HOMOGENEOUSZIDS lists plane 8, but the last is 7":                  edited(t, wavy, "0,1", "0,8"),
		":2: HOMOGENEOUSZIDS lists plane 0 twice":                               edited(t, wavy, "0,1", "0,0"),
		":2: there must be from 1 to 4096 Fourier planes":                       edited(t, wavy, "1,1,8", "1,1,5000"),
		":3: the block has no Fourier direction, but the first has 8":           edited(t, wavy, "</NEKTAR>", string(good[len("<NEKTAR>\n"):])),
		": the file holds no values":                                            solutionText(),
		": this is a Nektar++ session file":                                     solutionText("<CONDITIONS/>"),
		": this is no Nektar++ solution":                                        []byte("1 2 3"),
	} {
		_, err := solve(read(t, plate(t)), text)
		assert.ErrorContains(t, err, "a.fld"+message)
	}
}

func TestSizesThatTheFileDoesNotJustify(t *testing.T) {
	doc := read(t, plate(t))
	_, err := solve(doc, solutionText(elements(strings.Replace(onSquare, "2,2", "21,21", 1)+`FIELDS="`+strings.Repeat("u,", 999)+`u"`, 1)))
	assert.ErrorContains(t, err, "the block needs 441000 coefficients, but its text is too short")

	var vertices strings.Builder
	for id := range 300 {
		fmt.Fprintf(&vertices, `<V ID="%d"> 0 0 0 </V>`, 1000+id)
	}
	doc = read(t, plate(t, "<VERTEX>", "<VERTEX>"+vertices.String()))
	_, err = solve(doc, solutionText(elements(strings.Replace(withPlanes, "1,1,8", "1,1,4096", 1)+`FIELDS="u" HOMOGENEOUSZIDS="0"`, 1)))
	assert.ErrorContains(t, err, "the limit for a solution of this size")
}

func TestTwistedSolidsAreNamed(t *testing.T) {
	w := (&writer{bend: unbent}).solids()
	assert.Empty(t, read(t, w.file()).Warnings)
	// Starting a triangle at its next edge moves the vertex at which it collapses.
	for _, triangle := range [][]int{w.rows[basis.Triangle][0], w.rows[basis.Triangle][len(w.rows[basis.Triangle])-1]} {
		triangle[1], triangle[2], triangle[3] = triangle[2], triangle[3], triangle[1]
	}
	doc := read(t, w.file())
	require.Len(t, doc.Warnings, 1)
	assert.Regexp(t, "twisted element .*: tetrahedron 2, prism 2$", doc.Warnings[0])
	var shapes []basis.Shape
	for _, e := range doc.Mesh.WithFields(nil).Twisted {
		shapes = append(shapes, doc.Mesh.Shapes[e])
	}
	assert.Equal(t, []basis.Shape{basis.Tetrahedron, basis.Wedge}, shapes)
}

// evaluateAll checks that a solution either has one line of error, or values on every element.
func evaluateAll(t *testing.T, m *mesh.Mesh, got *input.Document, err error) {
	if err != nil {
		require.NotContains(t, err.Error(), "\n")
		return
	}
	if got.Extension != nil {
		m = got.Extension.Mesh
	}
	var b basis.Bezier
	for _, f := range got.Mesh.Fields {
		for e := 0; e < m.Len(); e += 1 + m.Len()/16 {
			f.Values(e, &b)
			require.True(t, b.Shape == m.Shapes[e] && b.Components == f.Components)
		}
	}
}

func FuzzSolution(f *testing.F) {
	f.Add(solutionText("<Metadata><Time>1</Time></Metadata>", elements(onTriangle+`FIELDS="u,v"`, 1, 2, 3, 4, 5, 6), elements(onSquare+`FIELDS="u"`, 1, 2, 3, 4)))
	f.Add(solutionText(elements(withPlanes+`FIELDS="u" HOMOGENEOUSZIDS="0,3"`, 1, 2)))
	f.Add(solutionText(elements(`FIELDS="u" SHAPE="Pyramid" BASIS="Ortho_A,Ortho_A,OrthoPyr_C" NUMMODESPERDIR="MIXORDER:1,2,2" ID="2"`, 1, 2, 3)))
	f.Add(solutionText(twoPartitions))
	meshes := []*input.Document{read(f, plate(f)), read(f, curvedSolids(nil))}
	f.Fuzz(func(t *testing.T, text []byte) {
		for _, doc := range meshes {
			got, err := solve(doc, text)
			evaluateAll(t, doc.Mesh, got, err)
		}
	})
}

func TestASolutionForASmallerMeshIsRefused(t *testing.T) {
	constants := func(ids string) []byte {
		return solutionText(elements(`FIELDS="u" SHAPE="Hexahedron" BASIS="Monomial,Monomial,Monomial" NUMMODESPERDIR="UNIORDER:1,1,1" ID="`+ids+`"`, 1, 2))
	}
	doc := read(t, (&writer{bend: unbent}).box(3, 1, 1).file())
	_, err := solve(doc, constants("5,2"))
	assert.ErrorContains(t, err, "a.fld: the solution is for another mesh: it has only the first 2 of the 3 elements of a.xml")
	_, err = solve(doc, constants("5,8"))
	assert.NoError(t, err)

	doc.Mesh.Attributes[2]++
	_, err = solve(doc, constants("5,2"))
	assert.NoError(t, err, "a whole composite")
}
