package gmsh

import (
	"bytes"
	"math"
	"os"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// slopeScheme gives a quadrilateral the functions 1 and u·v².
const slopeScheme = "$InterpolationScheme\n\"slope\"\n1\n4\n2\n2 2\n1 0\n0 1\n2 2\n0 0\n1 2\n$EndInterpolationScheme\n"

func scalar(name string, p place) header { return header{signature: signature{name, p, 1}} }

func names(fields []*mesh.Field) (names []string) {
	for _, f := range fields {
		names = append(names, f.Name)
	}
	return names
}

func TestViewsInEveryLayout(t *testing.T) {
	x := basis.Point{0.25, 0.25}
	for _, l := range layouts[1:] {
		s := plate()
		var positions [][]float64
		for i, node := range s.nodes {
			positions = append([][]float64{{float64(i + 1), node[0], node[1], 5}}, positions...)
		}
		w := s.write(l).view(header{signature: signature{"x y", onNodes, 3}}, positions...)
		w.view(scalar("u", onElements), []float64{104, 2}, []float64{102, 9}, []float64{103, 1})
		w.view(scalar("u", onElementNodes), []float64{103, 0, 4, 4, 0}, []float64{104, 0, 0, 0, 1, 0, 0})
		w.view(scalar("corners", onNodes), []float64{1, 0}, []float64{2, 1}, []float64{3, 1}, []float64{4, 0}, []float64{5, 2})
		doc := mustRead(t, w.data)
		fields := doc.Mesh.Fields
		require.Equal(t, []string{"x y", "u", "u (2)", "corners"}, names(fields))
		assert.Equal(t, []int{2, 0, 2, 1}, []int{fields[0].Order, fields[1].Order, fields[2].Order, fields[3].Order})
		assert.InDeltaSlice(t, []float64{1.25, 0.125, 5}, valueAt(fields[0].Values, 1, x), 1e-14)
		assert.Equal(t, []float64{1}, valueAt(fields[1].Values, 0, x))
		assert.Equal(t, []float64{1}, valueAt(fields[2].Values, 0, x))
		assert.InDeltaSlice(t, []float64{0.5}, valueAt(fields[2].Values, 1, x), 1e-14)
		assert.Equal(t, []float64{1.25}, valueAt(fields[3].Values, 1, x))
		assert.Empty(t, doc.Warnings)
		assert.Nil(t, doc.Steps)
	}
}

func TestSchemesAndOtherOrders(t *testing.T) {
	f := mustRead(t, plateWithViews(plainText)).Mesh.Fields[0]
	assert.InDelta(t, 1+2*0.5*0.25, valueAt(f.Values, 0, basis.Point{0.75, 0.25})[0], 1e-14, "by the scheme, on [-1,1]²")
	assert.InDelta(t, 2, valueAt(f.Values, 1, basis.Point{0.5, 0.25})[0], 1e-14, "three values on a triangle of six nodes")

	doc := mustRead(t, plate().write(plainText).view(scalar("u", onElementNodes), []float64{103, 1, 2}).data)
	assert.ErrorContains(t, doc.Faults[0].Err, "element 103 has 2 values, which fit neither its type (3) nor an interpolation scheme")
}

func TestValuesMayUseARepeatsTag(t *testing.T) {
	w := plate().write(plainText).view(scalar("u", onElements), []float64{103, 1}, []float64{1104, 2})
	assert.Equal(t, []float64{2}, valueAt(mustRead(t, w.data).Mesh.Fields[0].Values, 1, basis.Point{}))
}

func TestMissingValuesAreNeverInvented(t *testing.T) {
	w := plate().write(plainText).view(scalar("half", onElements), []float64{103, 1}).view(scalar("edge", onElements), []float64{102, 1})
	doc := mustRead(t, w.view(scalar("none", onElements), []float64{999, 1}).data)
	require.Equal(t, []string{"half", "edge"}, names(doc.Mesh.Fields))
	assert.True(t, math.IsNaN(valueAt(doc.Mesh.Fields[0].Values, 1, basis.Point{})[0]))
	assert.Equal(t, []string{
		`a.msh: the view "half" has no values on 1 of the 2 elements`,
		`a.msh: the view "none" has values on no element, and is left out`,
	}, doc.Warnings)
}

// history returns each step's time and the first field's value on the plate's triangle.
func history(t *testing.T, doc *input.Document) (steps [][2]float64) {
	for _, step := range doc.Steps {
		read, err := step.Read()
		require.NoError(t, err)
		assert.Empty(t, read.Warnings)
		assert.Equal(t, names(doc.Mesh.Fields), names(read.Mesh.Fields))
		assert.Same(t, &doc.Mesh.Shapes[0], &read.Mesh.Shapes[0])
		steps = append(steps, [2]float64{step.Time, valueAt(read.Mesh.Fields[0].Values, 1, basis.Point{})[0]})
	}
	return steps
}

func TestStepsComeInOrderAndJoinPartitions(t *testing.T) {
	for _, l := range layouts[1:] {
		w := plate().write(l)
		for _, step := range []int{2, 0, 7} {
			for partition, tag := range []float64{103, 104} {
				h := scalar("u", onElements)
				h.step, h.time, h.partition = step, float64(step)/4, partition+1
				w.view(h, []float64{tag, float64(10 * step)})
			}
			w.data = append(w.data, plate().write(l).data...) // as when Gmsh appends a view
		}
		doc := mustRead(t, w.view(scalar("steady", onElements), []float64{103, 1}, []float64{104, 1}).data)
		assert.Equal(t, 2, doc.Mesh.Len())
		assert.Equal(t, []string{"u", "steady"}, names(doc.Mesh.Fields))
		assert.Equal(t, [][2]float64{{0, 0}, {0.5, 20}, {1.75, 70}}, history(t, doc))
	}
}

func TestViewsOfAnotherFile(t *testing.T) {
	values := newWriter(layout{4.1, true, false, 8})
	for _, value := range []float64{5, 6} { // with neither an index nor a time
		values.view(scalar("u", onElements), []float64{103, 0}, []float64{104, value})
	}
	_, err := read(values.data)
	assert.EqualError(t, err, "a.msh: this is a solution, not a mesh: give it with -g, beside its mesh")

	readFields := mustRead(t, plate().write(plainText).data).ReadFields
	doc, err := readFields(&input.Origin{Path: saved(t, values.data)})
	require.NoError(t, err)
	assert.Equal(t, [][2]float64{{0, 5}, {1, 6}}, history(t, doc))

	_, err = readFields(&input.Origin{Path: saved(t, newWriter(plainText).view(scalar("u", onNodes), []float64{77, 0}).data)})
	assert.EqualError(t, err, "a.msh: the values are on none of the mesh's elements")
}

// saved writes a file in an empty working folder, and returns its name.
func saved(t *testing.T, data []byte) string {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("a.msh", data, 0o600))
	return "a.msh"
}

func plateInTime(l layout, steps int) []byte {
	w := plate().write(l)
	for step := range steps {
		h := scalar("u", onElements)
		h.step, h.time = step, float64(step)
		w.view(h, []float64{103, 0}, []float64{104, float64(step) + 0.5})
	}
	return w.data
}

func TestChunksEndWithValuesWhereverTheWindowEnds(t *testing.T) {
	for _, l := range []layout{plainText, {4.1, true, false, 8}} {
		path := saved(t, plateInTime(l, 3))
		require.True(t, SniffPath(path))
		for window := 20; window < 150; window++ {
			chunks, err := onDisk(path, window)
			require.NoError(t, err)
			require.Len(t, chunks, 4)
			doc, err := readMesh(chunks)
			require.NoError(t, err)
			require.Equal(t, [][2]float64{{0, 0.5}, {1, 1.5}, {2, 2.5}}, history(t, doc))
		}
	}
}

func TestErrorsInLaterChunksNameTheirPlaceInTheFile(t *testing.T) {
	text := bytes.Replace(plateInTime(plainText, 3), []byte("104 2.5"), []byte("104 two"), 1)
	binary := plateInTime(layout{4.1, true, false, 8}, 3)
	binary = append(binary[:bytes.LastIndex(binary, []byte("\n$End"))], "?$EndElementData"...)
	for _, data := range [][]byte{text, binary} {
		want, err := mustRead(t, data).Steps[2].Read()
		require.NoError(t, err)
		require.Len(t, want.Faults, 1)
		doc, err := ReadPath(saved(t, data))
		require.NoError(t, err)
		got, err := doc.Steps[2].Read()
		require.NoError(t, err)
		assert.Equal(t, want.Faults, got.Faults)

		require.NoError(t, os.Truncate("a.msh", 10))
		_, err = doc.Steps[1].Read()
		assert.EqualError(t, err, "a.msh: the file has become shorter since it was opened")
	}
}

func TestASeriesKeepsNoValuesButItsOwnStep(t *testing.T) {
	const steps, records = 50, 4000
	w, values := plate().write(layout{4.1, true, false, 8}), slices.Repeat([][]float64{{103, 1}, {104, 2}}, records/2)
	for range steps {
		w.view(scalar("u", onElements), values...)
	}
	path, size := saved(t, w.data), len(w.data)
	inUse := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before := inUse()
	doc, err := ReadPath(path)
	require.NoError(t, err)
	assert.Len(t, history(t, doc), steps)
	assert.Less(t, inUse()-before, size/5)
	runtime.KeepAlive(doc)
}
