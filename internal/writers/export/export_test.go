package export

import (
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

const markup = `<AppendedData a="b">&amp; 'é' 100%41`

func TestFieldNames(t *testing.T) {
	long := strings.Repeat("é", 200)
	s := newSpecimen(basis.Triangle, 1)
	s.Fields = []*mesh.Field{
		{Name: material, Components: 3, Values: s.rest, Auxiliary: true},
		{Name: "declared", Components: 1},
	}
	for _, name := range []string{markup, "metadata", "NULL_ARRAY", "a\nb\x00", "", "u", "u", material, long, long} {
		s.Fields = append(s.Fields, &mesh.Field{Name: name, Components: 3, Values: s.rest})
	}
	common := []string{markup, "metadata", "NULL_ARRAY", "a\uFFFDb\uFFFD", "field", "u", "u_2", "material_2"}
	for name, longOnes := range map[string][]string{"out.vtu": {long, long + "_2"}, "out.vtk": {long[:84], long[:82] + "_2"}} {
		path, warnings := written(t, name, s.Mesh, 0)
		assert.Equal(t, []string{`the field "declared" has no values, and is left out`}, warnings)
		c := readWithVTK(t, path)[0][0].Cells[1]
		assert.ElementsMatch(t, slices.Concat(common, longOnes), slices.Collect(maps.Keys(c.Nodes[0].Values)))
		assert.Equal(t, map[string][]float64{material: {10}}, c.Values)
	}
}

func TestBlockNames(t *testing.T) {
	s := newSpecimen(basis.Pyramid, 1)
	s.Attributes[2] = -4
	s.Sets = []mesh.AttributeSet{{Name: "both", Attributes: []int32{0, 10}}, {Name: "../" + markup, Attributes: []int32{10}}}
	s.BoundarySets = []mesh.AttributeSet{{Name: "wall\x1b", Attributes: []int32{7}}}
	var names []string
	for _, b := range throughVTK(t, `a "b" & c.vtm`, s.Mesh) {
		names = append(names, b.Name)
	}
	assert.Equal(t, []string{"elements/attribute -4", "elements/attribute 0", "elements/../" + markup, "boundary/wall\uFFFD"}, names)
}

func TestNaNStaysAtItsVertex(t *testing.T) {
	s := newSpecimen(basis.Quadrilateral, 1)
	holed := &mesh.Field{Components: 1, Values: s.AtVertices([]float64{0, math.NaN(), 2, 3, math.Inf(1), 5}, 1)}
	p := newPlan(s.Mesh, Options{Fields: []*mesh.Field{holed}})
	g := p.newGrid(p.elements())
	assert.Equal(t, 6, g.pointCount())
	assert.Len(t, slices.DeleteFunc(g.rows, math.IsNaN), 6*4-1)
}

// contents maps each path below a folder to what the file holds.
func contents(t *testing.T, folder string) map[string]string {
	found := map[string]string{}
	require.NoError(t, filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(path) // none for a folder
		found[strings.TrimPrefix(path, folder)] = string(data)
		return err
	}))
	return found
}

func TestWritingAgainGivesTheSameBytes(t *testing.T) {
	s := newSpecimen(basis.Tetrahedron, 3)
	first, _ := written(t, "out.vtm", s.Mesh, 0)
	second, _ := written(t, "out.vtm", s.Mesh, 2)
	_, err := Write(second, s.Mesh, Options{Fields: s.Fields})
	require.NoError(t, err)
	assert.Equal(t, contents(t, filepath.Dir(first)), contents(t, filepath.Dir(second)))
}

func TestFailureChangesNothing(t *testing.T) {
	obstruct := func(t *testing.T, path string) {
		require.NoError(t, os.Remove(path))
		require.NoError(t, os.MkdirAll(filepath.Join(path, "kept"), 0o777))
	}
	for name, c := range map[string]struct {
		obstacle, input string
		linear          int
		want            string
	}{
		"last block":       {obstacle: "out_blocks/boundary_7.vtu", want: "boundary_7.vtu: cannot write"},
		"index":            {obstacle: "out.vtm", want: "out.vtm: cannot write"},
		"input is a block": {input: "out_blocks/../out_blocks/elements_10.vtu", want: "is an input file"},
		"input is index":   {input: "out.vtm", want: "is an input file"},
		"too large":        {linear: MaxLinear, want: "-linear 64 would make"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSpecimen(basis.Quadrilateral, 1)
			path, _ := written(t, "out.vtm", s.Mesh, 0)
			folder := filepath.Dir(path)
			if c.obstacle != "" {
				obstruct(t, filepath.Join(folder, c.obstacle))
			}
			before := contents(t, folder)
			for range 20_000 {
				s.Add(basis.Quadrilateral, 99, s.Corners(0))
			}
			s.Geometry = s.AtVertices(make([]float64, 12), 2)
			_, err := Write(path, s.Mesh, Options{Linear: c.linear, Inputs: []string{folder + "/" + c.input}})
			assert.ErrorContains(t, err, c.want)
			assert.Equal(t, before, contents(t, folder))
		})
	}
}

func TestOnlyTheEarlierOutputsStaleFilesAreRemoved(t *testing.T) {
	s := newSpecimen(basis.Quadrilateral, 1)
	path, _ := written(t, "out.vtm", s.Mesh, 0)
	blocks := filepath.Join(filepath.Dir(path), "out_blocks")
	for _, name := range []string{"notes.txt", "elements_5.vtu"} {
		require.NoError(t, os.WriteFile(filepath.Join(blocks, name), nil, 0o666))
	}
	clear(s.Attributes)
	s.Boundary = nil
	_, err := Write(path, s.Mesh, Options{})
	require.NoError(t, err)
	assert.ElementsMatch(t, []string{"", "/elements_0.vtu", "/elements_5.vtu", "/notes.txt"}, slices.Collect(maps.Keys(contents(t, blocks))))
}
