package nek5000

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func open(path string) (*input.Document, error) {
	if SniffPath(path) {
		return ReadPath(path)
	}
	f, err := input.Read(path)
	if err != nil {
		return nil, err
	}
	return Read(f)
}

func mustOpen(t *testing.T, path string) *input.Document {
	doc, err := open(path)
	require.NoError(t, err)
	return doc
}

func (r run) mesh(t *testing.T) *mesh.Mesh {
	doc, err := Read(&input.File{Name: "case0.f00001", Data: r.file(0)})
	require.NoError(t, err)
	return doc.Mesh
}

// checkFields compares the fields with the exact ones at a point of each element, and returns their names.
func (r run) checkFields(t *testing.T, m *mesh.Mesh) (names []string) {
	t.Helper()
	tolerance := 1e-11
	if r.wordSize == 4 {
		tolerance = 1e-5
	}
	for e := range r.elements() {
		x := r.nodes(e, []float64{0.37})[0]
		location, found := m.Locate(x)
		require.True(t, found)
		require.Equal(t, e, location.Element)
		for _, f := range m.Fields {
			for c, got := range f.At(location) {
				require.InDelta(t, exact(firstComponent[f.Name]+c, x, r.time), got, tolerance, f.Name)
			}
		}
	}
	for _, f := range m.Fields {
		names = append(names, f.Name)
	}
	return names
}

func (r run) skinSides() int { return 2 * r.dim * r.elements() / r.cells }

func TestEveryEncoding(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, dim := range []int{2, 3} {
		for _, wordSize := range []int{4, 8} {
			for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
				for _, side := range []int{4, 7, 8} {
					r := newRun(dim)
					r.wordSize, r.order, r.side, r.stride = wordSize, order, side, 3
					m := mustOpen(t, r.write(t, "case#.f00001")[0]).Mesh
					assert.Equal(t, []string{"velocity", "pressure", "temperature", "s01", "s02"}, r.checkFields(t, m))
					assert.Equal(t, []int{dim, dim, side - 1}, []int{m.Dim, m.Fields[0].Components, m.Order})
					assert.Equal(t, []int64{1, 2, 3, 4}, m.IDs[:4])
					assert.Len(t, m.Skin(), r.skinSides())
					measure, _ := m.Measure()
					assert.InDelta(t, 1, measure, 1e-6)
				}
			}
		}
	}
}

func TestPressureAtGaussPoints(t *testing.T) {
	r := newRun(3)
	r.gaussPressure = true
	m := r.mesh(t)
	r.checkFields(t, m)
	assert.Equal(t, 3, m.Fields[1].Order)
}

func TestEquallySpacedNodes(t *testing.T) {
	r := newRun(2)
	r.spacing = basis.Uniform
	m := r.mesh(t)
	r.checkFields(t, m)
	assert.InDelta(t, 0.1, m.Nodes(0).Points[1][0], 1e-14)
}

func TestHeadersOfOtherWriters(t *testing.T) {
	r := newRun(2)
	r.variables = "XPT"
	for _, text := range []string{
		"#std 8  6  6  1          4          4  0.0000000000000E+00         0      1      1 XPT", // Neko
		"#std 8  6  6  1          4          4   .0000000000000E+00 *********      0      1 XPT         1.0000000E+00 F 0000",
		"#std 8 6 6 1 4 4 0.0 0 0 1 X P T\x00left over",
	} {
		data := r.file(0)
		copy(data, fmt.Sprintf("%-132s", text))
		doc, err := Read(&input.File{Data: data})
		require.NoError(t, err, text)
		assert.Equal(t, []string{"pressure", "temperature"}, r.checkFields(t, doc.Mesh))
	}
}

func TestAStepOpensFromAnyOfItsFiles(t *testing.T) {
	for name, files := range map[string]int{"case#.f00001": 3, "re100#.f00001": 10, "A#/case#.f00001": 2} {
		t.Chdir(t.TempDir())
		r := newRun(3)
		r.files, r.stride = files, 5 // with ten files, some have no elements
		paths := r.write(t, name)
		for _, path := range paths {
			doc := mustOpen(t, path)
			r.checkFields(t, doc.Mesh)
			assert.Len(t, doc.Files, files-1)
		}
	}
}

func gzipped(t *testing.T, data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(data)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.Bytes()
}

func TestCompressedFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	r := newRun(2)
	r.files = 2
	for step, variables := range []string{"X", "U"} {
		r.variables = variables
		for index := range r.files {
			save(t, fmt.Sprintf("case%d.f%05d.gz", index, step), gzipped(t, r.file(index)))
		}
	}
	assert.Equal(t, []string{"velocity"}, r.checkFields(t, mustOpen(t, "case1.f00001.gz").Mesh))
}

func TestFaultyFilesOfAStep(t *testing.T) {
	t.Chdir(t.TempDir())
	r := newRun(2)
	r.files = 2
	r.write(t, "case#.f00001")
	later := r
	later.time = 1
	for want, data := range map[string][]byte{
		"case1.f00001: the header is not that of file 1 of the step in case0.f00001":        later.file(1),
		"case1.f00001: the file ends early: it has 999 bytes, and its 2 elements take 4752": r.file(1)[:999],
		`case1.f00001: expected a field file, which starts with "#std" and its sizes`:       []byte("text"),
		"case0.f00001: the 2 files of this step have 2 elements, but the header says 4":     r.header(1, 0),
	} {
		save(t, "case1.f00001", data)
		_, err := open("case0.f00001")
		assert.EqualError(t, err, want)
	}
	require.NoError(t, os.Remove("case1.f00001"))
	_, err := open("case0.f00001")
	assert.ErrorContains(t, err, "case0.f00001: the step has 2 files: cannot read case1.f00001: ")
	_, err = open(save(t, "renamed", r.file(0)))
	assert.ErrorContains(t, err, "renamed: this is one of the 2 files of a step")
}

func TestEveryCutIsSeenButBetweenRanges(t *testing.T) {
	r := newRun(3)
	r.side, r.variables = 2, "XP"
	data := r.file(0)
	var accepted []int
	for length := len("#std 8  2"); length < len(data); length++ {
		_, err := Read(&input.File{Name: "f", Data: data[:length]})
		if err == nil {
			accepted = append(accepted, len(data)-length)
		} else {
			require.ErrorContains(t, err, "f: the file ends early")
		}
	}
	assert.Equal(t, []int{256, 192, 128, 64}, accepted)
}

func TestFaultyHeaders(t *testing.T) {
	for text, want := range map[string]string{
		"6 6 6 1 4 4 0 0 0 1 X":                 "header: the size of a number must be 4 or 8, not 6",
		"8 22 22 1 4 4 0 0 0 1 X":               `header: the number of nodes along an edge must be from 2 to 21, not "22"`,
		"8 6 6 3 4 4 0 0 0 1 X":                 "header: an element must have equally many nodes along each edge, not 6 × 6 × 3",
		"8 6 6 1 4 4 nan 0 0 1 X":               `header: expected the time, found "nan"`,
		"8 6 6 1 4 4 0 0 2 2 X":                 "header: this is file 2 of a step whose files are numbered 0 to 1",
		"8 6 6 1 4 4 0 0 0":                     "header: the number of files is missing",
		"8 6 6 1 4 4 0 0 0 1 XPU":               `header: expected the variables, such as XUPTS02, found "XPU"`,
		"8 6 6 1 0 0 0 0 0 1 X":                 "the mesh has no elements",
		"8 6 6 1 200000000 200000000 0 0 0 1 X": "the file ends early: it has 9368 bytes, and its 200000000 elements take 116000000136",
	} {
		data := newRun(2).file(0)
		copy(data, fmt.Sprintf("#std %-127s", text))
		_, err := Read(&input.File{Name: "f", Data: data})
		assert.EqualError(t, err, "f: "+want)
	}
	data := newRun(2).file(0)
	data[textSize+3] = 0
	_, err := Read(&input.File{Name: "f", Data: data})
	assert.EqualError(t, err, "f: byte 132: expected the number 6.54321 in either byte order")
}

func TestNumbersThatAreNotFinite(t *testing.T) {
	for _, wordSize := range []int{4, 8} {
		r := newRun(2)
		r.wordSize, r.variables = wordSize, "XP"
		data := r.file(0)
		r.appendWord(r.appendWord(data[:len(data)-2*wordSize], math.NaN()), math.Inf(-1))
		doc, err := Read(&input.File{Data: data})
		require.NoError(t, err)
		assert.Equal(t, 2, doc.Mesh.Fields[0].NonFinite)

		r.appendWord(data[:headerSize+16+80*wordSize], math.NaN())
		_, err = Read(&input.File{Name: "f", Data: data})
		assert.ErrorContains(t, err, "f: element 2 has a coordinate that is NaN")
	}
}

func TestSolutionsInOtherFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	r := newRun(2)
	doc := mustOpen(t, r.write(t, "case#.f00001")[0])
	read := func(r run) (*input.Document, error) {
		return doc.ReadFields(&input.Origin{Path: r.write(t, "avgcase#.f00001")[0]})
	}
	r.time, r.side, r.wordSize, r.stride = 2.5, 5, 4, 3
	for _, r.variables = range []string{"T", "XT"} {
		fields, err := read(r)
		require.NoError(t, err)
		assert.Equal(t, []string{"temperature"}, r.checkFields(t, doc.Mesh.WithFields(fields.Mesh.Fields)))
		assert.Equal(t, 2.5, *fields.Time)
	}
	r.shape = func(x basis.Point) basis.Point { return x }
	_, err := read(r)
	assert.EqualError(t, err, "avgcase0.f00001: this is a solution for another mesh: element 1 lies elsewhere in case0.f00001")
	r.cells, r.stride, r.variables = 3, 1, "T"
	_, err = read(r)
	assert.EqualError(t, err, "avgcase0.f00001: this is a solution for another mesh: it has 9 elements, and case0.f00001 has 4")
	_, err = open("avgcase0.f00001")
	assert.ErrorIs(t, err, input.ErrSolution)
}

func FuzzFieldFile(f *testing.F) {
	for _, dim := range []int{2, 3} {
		r := newRun(dim)
		r.side, r.cells, r.gaussPressure = 4, 4-dim, dim == 2
		f.Add(r.file(0))
		r.wordSize, r.order, r.variables = 4, binary.BigEndian, "XP"
		f.Add(r.file(0))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if !isFieldFile(data) {
			return
		}
		doc, err := Read(&input.File{Name: "case0.f00001", Data: data})
		if err != nil {
			require.True(t, strings.HasPrefix(err.Error(), "case0.f00001: "), err)
			require.NotContains(t, err.Error(), "\n")
			return
		}
		m := doc.Mesh
		m.Skin()
		m.Nodes(0)
		var b basis.Bezier
		for e := range m.Len() {
			m.Geometry(e, &b)
			require.Zero(t, input.CountNonFinite(b.Coef))
			for _, field := range m.Fields {
				field.Values(e, &b)
			}
		}
	})
}
