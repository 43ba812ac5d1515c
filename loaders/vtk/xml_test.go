package vtk

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zlib"
	"github.com/pierrec/lz4/v4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// An encoding is a way to write a .vtu file.
type encoding struct {
	format     string // ascii, binary, or appended as raw or base64
	compressor string
	wide       bool // the headers have 64 bits
	order      binary.ByteOrder
	block      int
}

func allEncodings() []encoding {
	all := []encoding{{format: "ascii", order: binary.LittleEndian}}
	for _, format := range []string{"binary", "raw", "base64"} {
		for _, compressor := range []string{"", "ZLib", "LZ4", "LZMA"} {
			for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
				all = append(all, encoding{format, compressor, false, order, 64}, encoding{format, compressor, true, order, 100})
			}
		}
	}
	return all
}

func (enc encoding) pack(t testing.TB, data []byte) []byte {
	if enc.compressor == "LZ4" {
		packed := make([]byte, lz4.CompressBlockBound(len(data)))
		n, err := lz4.CompressBlock(data, packed, nil)
		require.NoError(t, err)
		return packed[:n]
	}
	var packed bytes.Buffer
	var w io.WriteCloser = zlib.NewWriter(&packed)
	if enc.compressor == "LZMA" {
		w, _ = xz.WriterConfig{DictCap: 1 << 16}.NewWriter(&packed)
	}
	w.Write(data)
	require.NoError(t, w.Close())
	return packed.Bytes()
}

// encode returns the header and the data of a slice of numbers, each encoded apart.
func (enc encoding) encode(t testing.TB, numbers any) []byte {
	data, err := binary.Append(nil, enc.order, numbers)
	require.NoError(t, err)
	sizes := []int{len(data)}
	if enc.compressor != "" {
		blocks := slices.Collect(slices.Chunk(data, enc.block))
		sizes, data = []int{len(blocks), enc.block, len(data) % enc.block}, nil
		for _, block := range blocks {
			packed := enc.pack(t, block)
			sizes, data = append(sizes, len(packed)), append(data, packed...)
		}
	}
	var header []byte
	for _, size := range sizes {
		header, _ = binary.Append(header, enc.order, map[bool]any{false: uint32(size), true: uint64(size)}[enc.wide])
	}
	if enc.format == "raw" {
		return append(header, data...)
	}
	return base64.StdEncoding.AppendEncode(base64.StdEncoding.AppendEncode(nil, header), data)
}

// cubes returns a file of n×n×n cubes of side 1, each six tetrahedra, with u = x + 2y − 4z.
func (enc encoding) cubes(t testing.TB, n int64) string {
	var points []float64
	var u []float32
	var connectivity, offsets []int64
	for p := range (n + 1) * (n + 1) * (n + 1) {
		x, y, z := p%(n+1), p/(n+1)%(n+1), p/(n+1)/(n+1)
		points, u = append(points, float64(x), float64(y), float64(z)), append(u, float32(x+2*y-4*z))
		steps := []int64{1, n + 1, (n + 1) * (n + 1)}
		for i := 0; i < 6 && max(x, y, z) < n; i++ {
			first, second := steps[i%3], steps[(i+1+i/3)%3]
			connectivity = append(connectivity, p, p+first, p+first+second, p+steps[0]+steps[1]+steps[2])
			offsets = append(offsets, int64(len(connectivity)))
		}
	}
	var appended []byte
	array := func(attributes string, numbers any) string {
		switch enc.format {
		case "ascii":
			return fmt.Sprintf(`<DataArray %s format="ascii">%s</DataArray>`, attributes, strings.Trim(fmt.Sprint(numbers), "[]"))
		case "binary":
			return fmt.Sprintf("<DataArray %s format='binary'> %s\t</DataArray>", attributes, enc.encode(t, numbers))
		}
		offset := len(appended)
		appended = append(appended, enc.encode(t, numbers)...)
		return fmt.Sprintf(`<DataArray %s format="appended" offset="%d  "/>`, attributes, offset)
	}
	root := fmt.Sprintf(`byte_order="%v" header_type=%q`, enc.order, map[bool]string{false: "UInt32", true: "UInt64"}[enc.wide])
	if enc.compressor != "" {
		root += ` compressor="vtk` + enc.compressor + `DataCompressor"`
	}
	lines := []string{
		`<?xml version="1.0" encoding="ISO-8859-1"?><!-- <made> for a test -->`,
		`<VTKFile type="UnstructuredGrid" ` + root + `><UnstructuredGrid>`,
		fmt.Sprintf(`<Piece NumberOfPoints="%d" NumberOfCells="%d">`, len(u), len(offsets)),
		"<Points>" + array(`type="Float64" NumberOfComponents="3"`, points) + "</Points>",
		"<Cells>" + array(`type="Int64" Name="connectivity"`, connectivity),
		array(`type="Int64" Name="offsets"`, offsets),
		array(`type="UInt8" Name="types"`, bytes.Repeat([]byte{10}, len(offsets))) + "</Cells>",
		"<PointData>" + array(`type="Float32" Name="u"`, u) + "</PointData>",
		"</Piece></UnstructuredGrid>",
	}
	if appended != nil {
		lines = append(lines, fmt.Sprintf("<AppendedData encoding=%q>\n _%s</AppendedData>", enc.format, appended))
	}
	return strings.Join(lines, "\n") + "</VTKFile>"
}

func TestEveryEncoding(t *testing.T) {
	for _, enc := range allEncodings() {
		doc := mustParse(t, enc.cubes(t, 2))
		assert.Empty(t, doc.Warnings, enc)
		assert.InDelta(t, 8, measure(doc.Mesh), 1e-13, enc)
		assert.Equal(t, map[string][]float64{"": {1.25, 1.5, 1.75}, "u": {-2.75}}, valuesAt(doc.Mesh, 47, basis.Point{0.25, 0.25, 0.25}), enc)
	}
}

// checkSurvives expects an error of one line that names the file, or else a mesh that works.
func checkSurvives(t *testing.T, text string) {
	doc, err := parse(text)
	if err != nil {
		require.Regexp(t, `^in(:\d+)?: .+$`, err.Error())
		return
	}
	for e := range doc.Mesh.Len() {
		valuesAt(doc.Mesh, e, basis.Point{})
	}
}

func checkSurvivesChanges(t *testing.T, text string, count int) {
	random := rand.New(rand.NewPCG(1, 2))
	for range count {
		changed := []byte(text)
		changed[1+random.IntN(len(text)-1)] = "0179-. \n\"<>/=A\x00\xff"[random.IntN(16)]
		checkSurvives(t, string(changed))
		checkSurvives(t, text[:1+random.IntN(len(text)-1)])
	}
}

func TestTruncatedAndChangedFiles(t *testing.T) {
	for _, enc := range allEncodings() {
		text := enc.cubes(t, 1)
		for length := 1; length < len(text)-len("</AppendedData></VTKFile>"); length += 13 {
			_, err := parse(text[:length])
			require.Error(t, err, "%v cut to %d", enc, length)
		}
		checkSurvivesChanges(t, text, 150)
	}
	checkSurvivesChanges(t, square, 2000)
	checkSurvivesChanges(t, binaryLine, 2000)
}

const binaryLine = "# vtk DataFile Version 5.1\nt\nBINARY\nDATASET UNSTRUCTURED_GRID\nFIELD f 1\ns 1 2 string\n\xc1\n\x80\x02ab\n" +
	"POINTS 2 char\n\x0a\x00\x00\xff\x00\x00\nCELLS 2 2\nOFFSETS vtktypeint16\n\x00\x00\x00\x02\nCONNECTIVITY char\n\x00\x01\n" +
	"CELL_TYPES 1\n\x00\x00\x00\x03\nCELL_DATA 1\nCOLOR_SCALARS c 2\n\x33\xff"

func TestBinaryLegacy(t *testing.T) {
	assert.Equal(t, map[string][]float64{"": {4.5, 0, 0}, "c": {51, 255}}, valuesAt(mustParse(t, binaryLine).Mesh, 0, basis.Point{0.5}))
	_, err := parse(binaryLine[:len(binaryLine)-1])
	assert.EqualError(t, err, "in:20: the file ends early: it is too short for 2 numbers")
}

func TestDamagedXML(t *testing.T) {
	ascii, raw := allEncodings()[0].cubes(t, 1), encoding{"raw", "ZLib", false, binary.BigEndian, 1000}.cubes(t, 1)
	plain := encoding{format: "raw", order: binary.BigEndian}.cubes(t, 1)
	for _, c := range [][4]string{
		{ascii, `type="UnstructuredGrid"`, `type="HyperTreeGrid"`, `in:2: the dataset "HyperTreeGrid" is not supported`},
		{ascii, "</Cells>", "</Cell>", `in:7: damaged XML: "Cells" is closed by "Cell"`},
		{ascii, "<Points>", strings.Repeat("<a>", 200), "in:4: the tags are nested more than 100 deep"},
		{ascii, `Points="8"`, `Points="-8"`, `in:3: NumberOfPoints must be a whole number from 0 to 2147483647, not "-8"`},
		{ascii, `Points="8"`, `Points="2000000000"`, "in:4: the array: it has 24 numbers, but needs 6000000000"},
		{ascii, `Components="3"`, `Components="2"`, "in:4: the points must have 3 components"},
		{ascii, "8 12", "12 8", "in:5: the offsets of the cells must not decrease"},
		{ascii, "8 12", "8 twelve", `in:6: expected a number, found "twelve"`},
		{ascii, `"types"`, `"kinds"`, `in:5: Cells has no array "types"`},
		{plain, "<PointData>", "<PointData>" + strings.Repeat(`<DataArray type="Int64" NumberOfComponents="3" format="appended"/>`, 1000), "its data is that of other arrays"},
		{raw, "ZLib", "Zstd", `in:2: the compressor "vtkZstdDataCompressor" is not supported`},
		{raw, "ZLib", "LZMA", "in:4: the array: damaged LZMA data"},
		{raw, `Points="8"`, `Points="9"`, "in:4: the array: it has 192 bytes, but needs 216"},
		{raw, `offset="0 `, `offset="99999`, "in:4: the array: the data ends early"},
		{raw, "_\x00\x00\x00\x01", "_\x7f\x00\x00\x01", "in:4: the array: the data ends early"},
		{raw, "\x03\xe8\x00\x00\x00\xc0", "\x03\xe8\x7f\x00\x00\xc0", "cannot unpack to 2130706624"},
	} {
		_, err := parse(strings.Replace(c[0], c[1], c[2], 1))
		assert.ErrorContains(t, err, c[3])
	}
}

func TestUntidyXML(t *testing.T) {
	text := strings.NewReplacer(
		`Name="u"`, "Name=\"p&T\xe9 &lt;\"",
		"10 10</", "10 10 10</",
		"8 12", "8 <!-- not 11 -->\n12",
		`"connectivity" format="ascii">`, `"connectivity" format="ascii"> <InformationKey><Value>7</Value></InformationKey>`,
	).Replace(allEncodings()[0].cubes(t, 1))
	doc := mustParse(t, text)
	assert.Equal(t, "p&Té <", doc.Mesh.Fields[0].Name)
	assert.InDelta(t, 1, measure(doc.Mesh), 1e-14)
	assert.Equal(t, []string{`in:8: the array "types" has more than the 6 numbers that are used`}, doc.Warnings)
}

func TestTimeStepsInsideAFile(t *testing.T) {
	doc := mustParse(t, strings.NewReplacer(
		"<UnstructuredGrid>", `<UnstructuredGrid TimeValues="0 0.5">`,
		`Name="late"`, `Name="u" TimeStep="1"`, `Name="early"`, `Name="u" TimeStep="0"`,
	).Replace(vtu(squareAt(0, "late=2", "early=1"))))
	assert.Equal(t, []string{"in:1: only the first of the time steps inside this file is read"}, doc.Warnings)
	assert.Equal(t, []float64{1}, valuesAt(doc.Mesh, 0, basis.Point{})["u"])
}

func TestTurnedImage(t *testing.T) {
	m := mustParse(t, `<VTKFile type="ImageData"><ImageData Origin="1 2 3" Spacing="2 1 1" Direction="0 -1 0 1 0 0 0 0 1">
		<Piece Extent="1 2 0 1 0 0"/></ImageData></VTKFile>`).Mesh
	assert.Equal(t, []float64{0, 6, 3}, valuesAt(m, 0, basis.Point{1, 1})[""])
}

// BenchmarkMillionTetrahedra also shows that there is no allocation per number.
func BenchmarkMillionTetrahedra(b *testing.B) {
	for _, c := range [][2]string{{"raw", ""}, {"base64", ""}, {"raw", "ZLib"}, {"raw", "LZ4"}, {"ascii", ""}} {
		b.Run(c[0]+c[1], func(b *testing.B) {
			file := &input.File{Data: []byte(encoding{c[0], c[1], true, binary.LittleEndian, 1 << 15}.cubes(b, 56))}
			b.ReportAllocs()
			for b.Loop() {
				_, err := Read(file)
				require.NoError(b, err)
			}
		})
	}
}
