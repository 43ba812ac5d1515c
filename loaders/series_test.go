package loaders

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
)

// inFolder moves the test to an empty folder, and writes files there.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o777))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

func segments(n int) string {
	return fmt.Sprintf("MFEM INLINE mesh v1.0\ntype = segment\nnx = %d\nsx = 1\n", n)
}

func constants(values string) string {
	return "FiniteElementSpace\nFiniteElementCollection: L2_1D_P0\nVDim: 1\nOrdering: 0\n\n" + values + "\n"
}

func firstValue(d *Document) float64 {
	var b basis.Bezier
	d.Mesh.Fields[0].Values(0, &b)
	return b.Coef[0]
}

func TestPatternsAreInNumberOrder(t *testing.T) {
	for _, c := range []struct {
		pattern string
		paths   []string
		times   []float64
	}{
		{"u.*.gf", []string{"u.2.gf", "u.9.gf", "u.010.gf"}, []float64{2, 9, 10}},
		{"./u_*.gf", []string{"u_1e-3.gf", "u_0.25.gf", "u_0.5.gf"}, []float64{0.001, 0.25, 0.5}},
		{"u*", []string{"u-9.gf", "u-10.gf", "u-a.gf"}, []float64{0, 1, 2}},
		{"u*.gf", []string{"u.1.gf", "u.2.gf", "u.10.gf"}, []float64{0, 1, 2}},
		{"u?.gf", []string{"u7.gf"}, nil},
		{"u[1].gf", []string{"u[1].gf"}, nil},
	} {
		files := map[string]string{}
		for _, path := range c.paths {
			files[path] = ""
		}
		inFolder(t, files)
		found, err := expand(c.pattern)
		require.NoError(t, err)
		assert.Equal(t, matches{c.paths, c.times}, found, c.pattern)
	}
}

func TestSolutionsMakeASeriesOnOneMesh(t *testing.T) {
	inFolder(t, map[string]string{"m": segments(1), "u.5.gf": constants("1"), "u.10.gf": constants("2"), "u.15.gf": "junk"})
	first, err := Open("m")
	require.NoError(t, err)
	require.NoError(t, first.AddSolution("u.*.gf", ""))
	assert.Equal(t, []float64{5, 10, 15}, first.Times)

	second, err := first.Step(1)
	require.NoError(t, err)
	assert.Equal(t, 1, second.Index)
	assert.Equal(t, []string{"m", "u.10.gf"}, second.Files)
	require.Len(t, second.Mesh.Fields, 1)
	assert.Equal(t, "u", second.Mesh.Fields[0].Name)
	assert.Equal(t, []float64{1, 2}, []float64{firstValue(first), firstValue(second)})
	assert.Same(t, &first.Mesh.Shapes[0], &second.Mesh.Shapes[0])

	again, err := second.Step(0)
	require.NoError(t, err)
	assert.Equal(t, 1.0, firstValue(again))
	_, err = first.Step(2)
	assert.ErrorContains(t, err, "u.15.gf:")
	_, err = first.Step(3)
	assert.EqualError(t, err, "m: there is no step 3: the steps are numbered 0 to 2")
}

func TestMeshesPairWithSolutions(t *testing.T) {
	inFolder(t, map[string]string{
		"m1": segments(1), "m2": segments(2), "u1": constants("1"), "u2": constants("3 4"), "v1": "", "v2": "", "v3": "",
	})
	d, err := Open("m*")
	require.NoError(t, err)
	assert.EqualError(t, d.AddSolution("v*", ""), "v*: 3 files match, but the mesh has 2 steps")
	assert.EqualError(t, d.AddSolution("w*", ""), "w*: no file matches this pattern")
	require.NoError(t, d.AddSolution("u*", ""))
	d, err = d.Step(1)
	require.NoError(t, err)
	assert.Equal(t, 2, d.Mesh.Len())
	assert.Equal(t, 3.0, firstValue(d))
	assert.Equal(t, []string{"m2", "u2"}, d.Files)
}

func TestAFileAloneIsNoSeries(t *testing.T) {
	d, err := Parse("m", []byte(segments(1)))
	require.NoError(t, err)
	assert.Nil(t, d.Times)
	assert.Empty(t, d.Files)
	_, err = d.Step(1)
	assert.EqualError(t, err, "m: there is no step 1: this is not a series")
}

func TestAFileOfViewsMakesASeries(t *testing.T) {
	const format = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
	view := func(name string, step, value int) string {
		return fmt.Sprintf("$ElementData\n1\n%q\n1\n%d.5\n3\n%[2]d\n1\n1\n1 %d\n$EndElementData\n", name, step, value)
	}
	inFolder(t, map[string]string{
		"m":  format + "$Nodes\n2\n1 0 0 0\n2 1 0 0\n$EndNodes\n$Elements\n1\n1 1 0 1 2\n$EndElements\n" + view("k", 0, 1) + view("u", 0, 2),
		"u1": format + view("u", 0, 3) + view("u", 1, 4),
		"u2": format + view("u", 0, 5),
	})
	second := func(pattern string) *Document {
		d, err := Open("m")
		require.NoError(t, err)
		require.NoError(t, d.AddSolution(pattern, ""))
		d, err = d.Step(1)
		require.NoError(t, err)
		require.Len(t, d.Mesh.Fields, 2)
		return d
	}
	d := second("u1")
	assert.Equal(t, []float64{0.5, 1.5}, d.Times)
	assert.Equal(t, 4.0, firstValue(d))
	assert.Equal(t, []string{"m", "u1"}, d.Files)

	d = second("u*")
	assert.Equal(t, 5.0, firstValue(d))
	d, err := d.Step(0)
	require.NoError(t, err)
	assert.Equal(t, []string{"u1: only the first of its 2 steps is shown; name the file alone to see them all"}, d.Warnings)
}

func TestASolutionIsNoMesh(t *testing.T) {
	for _, text := range []string{constants("1"), "3\n0.5 1D0 2\n"} {
		_, err := Parse("u", []byte(text))
		assert.EqualError(t, err, "u: this is a solution, not a mesh: give it with -g, beside its mesh")
	}
}
