package pmh

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
)

func TestMFMListsEachTaggedPartOnce(t *testing.T) {
	for _, edit := range [][]string{nil, {"2 5 5 3 4 4 6 4", "2, 2*5, 3, 2*4, 6, 4", "21 0 0 0 0 0", "21,5*0", "1.0", "1D0"}} {
		file := sample(t, "tetrahedra.mfm", edit...)
		require.True(t, SniffMFM(file))
		doc, err := ReadMFM(file)
		require.NoError(t, err)
		m := doc.Mesh
		assert.Empty(t, doc.Warnings)
		assert.Equal(t, []int32{1, 2}, m.Attributes)
		volume, _ := m.Measure()
		assert.InDelta(t, 0.5, volume, 1e-14)
		assert.Equal(t, []int32{11, 12}, boundaryAttributes(m))
		assert.InDelta(t, (1+math.Sqrt(3))/2, m.BoundaryMeasure(), 1e-14)
		assert.Equal(t, []int32{21, 31, 32}, m.Marks.Attributes)
		assert.Equal(t, [][]int32{{1, 2}, {1}, {4}}, [][]int32{m.Marks.Corners(0), m.Marks.Corners(1), m.Marks.Corners(2)})
	}
}

func TestMFMArraysDependOnTypeAndDimension(t *testing.T) {
	for _, c := range []struct {
		name, text string
		shape      basis.Shape
		boundary   []int32
	}{
		{"segment in 1D", "1 2 2 1 2 2 1 0\n1 2  0 5  0. 1.\n3", basis.Segment, []int32{5}},
		{"segment with an edge", "1 2 2 2 2 2 1 0\n1 2  0  0 5  0. 0. 1. 1.\n3", basis.Segment, []int32{5}},
		{"segment without", "1 2 2 2 2 2 0 0\n1 2  0 5  0. 0. 1. 1.\n3", basis.Segment, []int32{5}},
		{"P2 triangle", "1 6 3 2 6 3 3 0\n1 2 3 4 5 6  1 2 3  0 0 5  0 0 0 " + unitTriangle + "\n3", basis.Triangle, []int32{5}},
		{"triangle with a bubble", "1 4 3 2 4 3 3 0\n1 2 3 4  1 2 3  6*0 " + unitTriangle + "\n3", basis.Triangle, nil},
		{"quadrilateral in 3D", "1 4 4 3 4 4 4 0\n1 2 3 4  4 5 0 0  4*0  0 0 1 1 0 1 1 1 1 0 1 1\n3", basis.Quadrilateral, []int32{4, 5}},
		{"Nédélec tetrahedron", "1 6 4 3 6 4 6 4\n1 2 3 4 5 6  1 2 3 4  14*0 " + unitTetrahedron + "\n3", basis.Tetrahedron, nil},
		{"wedge", "1 6 6 3 6 6 9 5\n1 2 3 4 5 6  1 2 3 4 5  15*0 " + unitTetrahedron + " 1 0 1 0 1 1\n3", basis.Wedge, []int32{1, 4, 2, 3, 5}},
	} {
		file := fileOf("a.mfm", c.text)
		require.True(t, SniffMFM(file), c.name)
		doc, err := ReadMFM(file)
		require.NoError(t, err, c.name)
		assert.Equal(t, []basis.Shape{c.shape}, doc.Mesh.Shapes, c.name)
		assert.Equal(t, []int32{3}, doc.Mesh.Attributes, c.name)
		assert.Equal(t, c.boundary, boundaryAttributes(doc.Mesh), c.name)
	}
}

func TestMFFIsNoMFM(t *testing.T) {
	for _, text := range []string{
		"7\n2 2 1 2 2 0 0",
		"7 2 2 1 2 2 0 0",
		"9 2 2 1 2 2 0 0\n1 1",
		"9 2 2 1 2 2 0 0 1\n1",
		"5 3.0 3.0 2.0 3.0 3.0 3.0 0.0\n1 1 1 1",
	} {
		assert.False(t, SniffMFM(fileOf("a.mff", text)), text)
	}
}

func TestMFMErrorsSayWhereAndWhat(t *testing.T) {
	for want, edit := range map[string][]string{
		"1: the file ends early: it is too short for 2000000000 elements":        {"2 5 5", "2000000000 5 5"},
		"2: a vertex number must be from 1 to 5, not 6":                          {"3 4 5", "3 4 6"},
		`3: "999999999*0" repeats a number more often than the mesh can use`:     {"11 0", "11 999999999*0"},
		"7: the file ends early: expected a reference number":                    {"\n1 2\n", "\n1   \n"},
		`7: expected the end of the file after the subdomain numbers, found "3"`: {"\n1 2\n", "\n1 2 3\n"},
	} {
		_, err := ReadMFM(sample(t, "tetrahedra.mfm", edit...))
		assert.EqualError(t, err, "tetrahedra.mfm:"+want)
	}
}
