package nek5000

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// writeSeries writes five steps. The second and third stay on the first one's mesh, and the fourth moves it.
func writeSeries(t *testing.T, name string, files int) (runs []run) {
	r := newRun(2)
	r.cells, r.files = 4, files
	for i, variables := range []string{"XUP", "UP", "XP", "XU", "U"} {
		r.variables, r.time, r.stride = variables, 0.5*float64(i), 1+2*i
		if i == 3 {
			r.shape = func(x basis.Point) basis.Point { return bent(basis.Point{x[0] + 1, x[1]}) }
		}
		r.write(t, fmt.Sprintf("%s.f%05d", name, i+1))
		runs = append(runs, r)
	}
	return runs
}

func saveIndex(t *testing.T, path, template string, first, count int) string {
	return save(t, path, fmt.Appendf(nil, " filetemplate: %s\n firsttimestep: %d\n numtimesteps: %8d\n", template, first, count))
}

func TestStepsTakeTheLastCoordinatesAndShareTheirMesh(t *testing.T) {
	t.Chdir(t.TempDir())
	runs := writeSeries(t, "case#", 2)
	series := mustOpen(t, saveIndex(t, "case.nek5000", "case%01d.f%05d", 1, 5))
	moved := mustOpen(t, "case0.f00004")
	require.Len(t, series.Steps, 5)
	for i, r := range runs {
		step, err := series.Steps[i].Read()
		require.NoError(t, err)
		assert.Equal(t, r.time, series.Steps[i].Time)
		for _, doc := range []*input.Document{step, mustOpen(t, fmt.Sprintf("case1.f%05d", i+1))} {
			r.checkFields(t, doc.Mesh)
			assert.Equal(t, i < 3, doc.Mesh.SameElements(series.Mesh), i)
			assert.Equal(t, i >= 3, doc.Mesh.SameElements(moved.Mesh), i)
		}
	}
	assert.Equal(t, []string{"case1.f00002", "case0.f00001", "case1.f00001"}, mustOpen(t, "case0.f00002").Files)
	runs[1].checkFields(t, mustOpen(t, saveIndex(t, "later.nek5000", "case%01d.f%05d", 2, 2)).Mesh)
}

func TestCoordinatesThatAreWrittenAgainAreReadAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	r := newRun(2)
	first := mustOpen(t, r.write(t, "case#.f00001")[0])
	r.cells = 3
	r.checkFields(t, mustOpen(t, r.write(t, "case#.f00001")[0]).Mesh)
	assert.Equal(t, 4, first.Mesh.Len())
}

func TestASeriesKeepsNoStep(t *testing.T) {
	t.Chdir(t.TempDir())
	writeSeries(t, "case#", 1)
	steps := mustOpen(t, saveIndex(t, "case.nek5000", "case%01d.f%05d", 1, 5)).Steps
	var held []weak.Pointer[int64]
	for _, step := range steps {
		doc, err := step.Read()
		require.NoError(t, err)
		held = append(held, weak.Make(&doc.Mesh.IDs[0]))
	}
	runtime.GC()
	for _, ids := range held {
		assert.Nil(t, ids.Value())
	}
	runtime.KeepAlive(steps)
}

func TestTemplates(t *testing.T) {
	for _, c := range []struct {
		name            string
		files           int
		index, template string
	}{
		{"case#", 10, "case.nek5000", "case%02d.f%05d"},
		{"case#", 10, "case.nek5000", "case%01d.f%05d"},
		{"A#/case#", 2, "case.nek5000", "A%01d/case%01d.f%05d"},
		{"A#/case#", 2, "case.nek5000", "A?/case%01d.f%05d"},
		{"out/case#", 1, "out/case.nek5000", "out/case%01d.f%05d"},
		{"my case#", 1, "case.nek5000", "my case0.f%05d"},
	} {
		t.Chdir(t.TempDir())
		runs := writeSeries(t, c.name, c.files)
		last, err := mustOpen(t, saveIndex(t, c.index, c.template, 1, 5)).Steps[4].Read()
		require.NoError(t, err, c)
		runs[4].checkFields(t, last.Mesh)
	}
}

func TestAMissingStepFailsWhenItIsReached(t *testing.T) {
	t.Chdir(t.TempDir())
	runs := writeSeries(t, "case#", 1)
	require.NoError(t, os.Remove("case0.f00003"))
	series := mustOpen(t, saveIndex(t, "case.nek5000", "case%01d.f%05d", 1, 6))
	require.Len(t, series.Warnings, 1)
	assert.Contains(t, series.Warnings[0], "2 of the 6 steps cannot be read")
	_, err := series.Steps[2].Read()
	assert.ErrorContains(t, err, "case.nek5000: cannot read case0.f00003: ")
	last, err := series.Steps[4].Read()
	require.NoError(t, err)
	runs[4].checkFields(t, last.Mesh)
}

func TestFaultyIndexes(t *testing.T) {
	for text, want := range map[string]string{
		"filetemplate: case":                                           `f:1: expected a template such as case%01d.f%05d, found "case"`,
		"filetemplate: a%d\nfirsttimestep: 1":                          "f: an index needs the lines filetemplate, firsttimestep and numtimesteps",
		"filetemplate: a%d\nnumtimesteps: 999999999":                   "f:2: the number of steps must be from 1 to 100000, not 999999999",
		"NEK5000\nversion: 1.0\nFileTemplate: a%d\r\nfirsttimestep: x": `f:4: expected the first step, found "x"`,
	} {
		f := &input.File{Name: "f", Data: []byte(text)}
		require.True(t, Sniff(f), text)
		_, err := Read(f)
		assert.EqualError(t, err, want)
	}
}

// FuzzIndex stops before the files that an index names, which might be anywhere.
func FuzzIndex(f *testing.F) {
	f.Add("NEK5000\n filetemplate: A?/case%01d.f%05d\n firsttimestep: 1\n numtimesteps: 3\ntype: binary\n")
	f.Fuzz(func(t *testing.T, text string) {
		ix, err := parseIndex(&input.File{Name: "f", Data: []byte(text)})
		if err != nil {
			require.True(t, strings.HasPrefix(err.Error(), "f:"), err)
			require.NotContains(t, err.Error(), "\n")
			return
		}
		path := fillIn("folder/", ix.template, 1).path(ix.first)
		require.Contains(t, path, fmt.Sprint(ix.first))
		require.Less(t, len(path), 20+3*len(text))
	})
}
