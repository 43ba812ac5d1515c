package nektar

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/hdf5/hdf5test"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// writeHDF5 writes a tree below a group, with some changes. A change to nil removes the object.
func writeHDF5(t testing.TB, name, group string, tree, changes hdf5test.Tree) string {
	hdf5test.Require(t)
	maps.Copy(tree, changes)
	whole := hdf5test.Tree{}
	for path, value := range tree {
		if value != nil {
			whole[group+path] = value
		}
	}
	return hdf5test.Write(t, filepath.Join(t.TempDir(), name), whole)
}

// plateNekg writes the geometry of plate.xml. Its curve has a z that is left over, as those of NekMesh have.
func plateNekg(t testing.TB, changes hdf5test.Tree) string {
	return writeHDF5(t, "plate.nekg", "NEKTAR/GEOMETRY/", hdf5test.Tree{
		"MESH/VERT": hdf5test.Rows[float64](3, 2, 0, 0, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0), "MAPS/VERT": []int32{9, 0, 1, 2, 3},
		"MESH/SEG": hdf5test.Rows[int32](2, 1, 0, 1, 2, 2, 3, 0, 3, 1, 9, 2, 9), "MAPS/SEG": []int32{10, 11, 12, 13, 20, 21},
		"MESH/QUAD": hdf5test.Rows[int32](4, 10, 11, 12, 13), "MAPS/QUAD": []int32{5},
		"MESH/TRI": hdf5test.Rows[int32](3, 20, 21, 11), "MAPS/TRI": []int32{5},
		"MESH/CURVE_EDGE": hdf5test.Rows[int32](3, 3, 17, 0), "MAPS/CURVE_EDGE": []int32{10},
		"MESH/CURVE_NODES": hdf5test.Rows[float64](3, 1, 0, 7e-310, 0.5, -0.25, 7e-310, 0, 0, 7e-310),
		"MESH/COMPOSITE":   []string{" Q[5] ", " T[5] ", " E[12-13] "}, "MAPS/COMPOSITE": []int32{4, 1, 7},
		"MESH/DOMAIN": []string{"4", "1"}, "MAPS/DOMAIN": []int32{2, 3},
	}, changes)
}

// plateFld writes a solution of three ranks, of which the second has no elements.
func plateFld(t testing.TB, changes hdf5test.Tree) string {
	const large = 1<<63 + 1
	return writeHDF5(t, "plate.fld", "NEKTAR/", hdf5test.Tree{
		"Metadata@Time": "0.5",
		"DECOMPOSITION": []uint64{1, 4, 0, 0, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0, 1, 3, 2, 0, 0, 0, large},
		"ELEMENTIDS":    []uint32{5, 5}, "POLYORDERS": []uint32{2, 2}, "DATA": []float64{8, 8, 8, 8, 1, 1, 2},
		"7@FIELDS": []string{"u"}, "7@SHAPE": "Quadrilateral", "7@BASIS": []int32{4, 10}, "7@NUMMODESPERDIR": "UNIORDER:2,2",
		"9223372036854775809@FIELDS": []string{"u"}, "9223372036854775809@SHAPE": "Triangle",
		"9223372036854775809@BASIS": []int32{4, 5}, "9223372036854775809@NUMMODESPERDIR": "MIXORDER",
	}, changes)
}

func contentOf(t testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

func TestHDF5Mesh(t *testing.T) {
	path := plateNekg(t, nil)
	require.True(t, SniffPath(path))
	alone, err := ReadPath(path)
	require.NoError(t, err)
	linked, err := Read(&input.File{
		Name: filepath.Join(filepath.Dir(path), "a.xml"), Data: []byte(`<NEKTAR><GEOMETRY DIM="2" SPACE="2" HDF5FILE="out/plate.nekg"/></NEKTAR>`),
	})
	require.NoError(t, err)
	assert.Equal(t, []string{path}, linked.Files)
	for _, doc := range []*input.Document{alone, linked, read(t, contentOf(t, path))} {
		m := doc.Mesh
		area, _ := m.Measure()
		assert.InDelta(t, 1.5+1.0/6, area, 1e-14)
		assert.Equal(t, 2, m.SpaceDim)
		assert.Equal(t, []basis.Shape{basis.Triangle, basis.Quadrilateral}, m.Shapes)
		assert.Equal(t, []int32{1, 4}, m.Attributes)
		assert.InDelta(t, 2, m.BoundaryMeasure(), 1e-14)
		assert.Equal(t, []float64{2}, valueAt(t, m, m.Fields[0], 0.5, 0.5))
		assert.Empty(t, doc.Warnings)
	}
}

func TestHDF5MeshOfVersion1WithACurveInSpace(t *testing.T) {
	doc, err := ReadPath(plateNekg(t, hdf5test.Tree{
		"MESH/DOMAIN": []string{"1,4"}, "MAPS/DOMAIN": nil, "MESH/CURVE_NODES": hdf5test.Rows[float64](3, 1, 0, 0, 0.5, 0, 0.25, 0, 0, 0),
	}))
	require.NoError(t, err)
	assert.Equal(t, 3, doc.Mesh.SpaceDim)
	assert.Empty(t, doc.Warnings)
}

func TestFaultyHDF5Meshes(t *testing.T) {
	for message, changes := range map[string]hdf5test.Tree{
		"MESH/SEG has 6 rows, but MAPS/SEG has 0 IDs":     {"MAPS/SEG": nil},
		"TRI: element 5 uses edge 22, which is not":       {"MESH/TRI": hdf5test.Rows[int32](3, 20, 22, 11)},
		"TRI: a row has 2 values, not 3":                  {"MESH/TRI": hdf5test.Rows[int32](2, 20, 21)},
		"TRI: row 0 has -1":                               {"MAPS/TRI": []int32{-1}},
		"uses points that CURVE_NODES does not hold":      {"MESH/CURVE_EDGE": hdf5test.Rows[int32](3, 3, 17, 1)},
		"CURVE_EDGE: the curve type with code 5":          {"MESH/CURVE_EDGE": hdf5test.Rows[int32](3, 3, 5, 0)},
		"CURVE_NODES: a coordinate comes to NaN":          {"MESH/CURVE_NODES": hdf5test.Rows(3, 1, 0, 0, math.NaN(), 0, 0, 0, 0, 0)},
		"COMPOSITE: expected a list such as E[1-4,7], fo": {"MESH/COMPOSITE": []string{"", "", "E"}},
	} {
		_, err := ReadPath(plateNekg(t, changes))
		assert.ErrorContains(t, err, message)
	}
}

func TestHDF5Solution(t *testing.T) {
	doc, path := read(t, plate(t)), plateFld(t, nil)
	got, err := doc.ReadFields(&input.Origin{Path: path})
	require.NoError(t, err)
	assert.Equal(t, 0.5, *got.Time)
	assert.InDelta(t, 8, valueAt(t, doc.Mesh, got.Mesh.Fields[0], 0.5, 0.5)[0], 1e-14)
	assert.InDelta(t, 1.25, valueAt(t, doc.Mesh, got.Mesh.Fields[0], 1.25, 0.5)[0], 1e-14)

	_, err = ReadPath(path)
	assert.ErrorIs(t, err, input.ErrSolution)
	_, err = doc.ReadFields(&input.Origin{Path: plateNekg(t, nil)})
	assert.ErrorContains(t, err, "this is a mesh, not a solution")
	whole := contentOf(t, path)
	_, err = solve(doc, whole[:len(whole)-1])
	assert.ErrorContains(t, err, "a.fld")
}

func TestHDF5SolutionWithAFourierDirection(t *testing.T) {
	got, err := read(t, plate(t)).ReadFields(&input.Origin{Path: plateFld(t, hdf5test.Tree{
		"DECOMPOSITION": []uint64{1, 4, 0, 0, 1, 0, 7}, "HOMOGENEOUSZIDS": []uint32{3}, "7@HOMOGENEOUSLENGTHS": []float64{2 * math.Pi},
		"7@SHAPE": "Quadrilateral-HomogenousExp1D", "7@BASIS": []int32{4, 4, 9}, "7@NUMMODESPERDIR": "UNIORDER:2,2,4",
	})})
	require.NoError(t, err)
	assert.InDelta(t, -8*math.Sin(1), valueAt(t, got.Extension.Mesh, got.Mesh.Fields[0], 0.5, 0.5, 1)[0], 1e-10)
}

func TestFaultyHDF5Solutions(t *testing.T) {
	for message, changes := range map[string]hdf5test.Tree{
		"there are 2 numbers, which is no multiple of 7": {"DECOMPOSITION": []uint64{1, 4}},
		"calls for more entries than ELEMENTIDS has":     {"ELEMENTIDS": []uint32{5}},
		"calls for more entries than POLYORDERS has":     {"POLYORDERS": nil},
		"the block has 3 coefficients, but its attribut": {"POLYORDERS": []uint32{2, 3}},
		"a.xml has no quadrilateral with ID 6":           {"ELEMENTIDS": []uint32{6, 5}},
		"DATA":                                           {"DATA": []float64{1, 2, 3, 4, 5}},
		"SHAPE":                                          {"7@SHAPE": nil},
	} {
		_, err := read(t, plate(t)).ReadFields(&input.Origin{Path: plateFld(t, changes)})
		assert.ErrorContains(t, err, message)
	}
}

// These change the datasets and attributes of a sound file, since damage to its structure would test only libhdf5.

func integersOf(data []byte) (numbers []int32) {
	for _, b := range data {
		numbers = append(numbers, int32(int8(b)))
	}
	return numbers
}

func FuzzHDF5Mesh(f *testing.F) {
	f.Add([]byte{20, 21, 11}, []byte{5}, []byte{3, 17, 0}, "T[5]", "1,4")
	f.Fuzz(func(t *testing.T, triangles, ids, curves []byte, composite, domain string) {
		rows := func(data []byte) hdf5test.Array { return hdf5test.Rows(3, integersOf(data[:len(data)/3*3])...) }
		doc, err := ReadPath(plateNekg(t, hdf5test.Tree{
			"MESH/TRI": rows(triangles), "MAPS/TRI": integersOf(ids), "MESH/CURVE_EDGE": rows(curves),
			"MESH/COMPOSITE": []string{"Q[5]", composite, "E[12]"}, "MESH/DOMAIN": []string{domain, "1"},
		}))
		if err != nil {
			require.NotContains(t, err.Error(), "\n")
			return
		}
		doc.Mesh.Measure()
	})
}

func FuzzHDF5Solution(f *testing.F) {
	f.Add([]byte{1, 4, 0, 0, 0, 0, 7}, []byte{5, 5}, []byte{2, 2}, []byte{4, 4}, "Quadrilateral", "UNIORDER:2,2")
	f.Add([]byte{1, 6, 3, 0, 2, 0, 7}, []byte{5, 2}, []byte{2, 2, 6}, []byte{4, 5, 9}, "Triangle-HomogenousExp1D", "MIXORDER")
	doc := read(f, plate(f))
	f.Fuzz(func(t *testing.T, rows, ids, orders, bases []byte, shape, modes string) {
		if len(bases) == 0 {
			t.Skip()
		}
		var decomposition []uint64
		for _, n := range integersOf(rows) {
			decomposition = append(decomposition, uint64(n))
		}
		got, err := doc.ReadFields(&input.Origin{Path: plateFld(t, hdf5test.Tree{
			"DECOMPOSITION": decomposition, "ELEMENTIDS": integersOf(ids), "HOMOGENEOUSZIDS": integersOf(ids), "POLYORDERS": integersOf(orders),
			"7@BASIS": integersOf(bases), "7@SHAPE": shape, "7@NUMMODESPERDIR": modes, "7@HOMOGENEOUSLENGTHS": []float64{1},
		})})
		evaluateAll(t, doc.Mesh, got, err)
	})
}

func TestRelease44HasOtherCodesForTheBases(t *testing.T) {
	const lobatto = 8
	doc := read(t, plate(t))
	got, err := doc.ReadFields(&input.Origin{Path: plateFld(t, hdf5test.Tree{
		"Metadata/Provenance@NektarVersion": "4.4.1", "7@BASIS": []int32{4, lobatto}, "DATA": []float64{0, 0, 8, 8, 1, 1, 2},
	})})
	require.NoError(t, err)
	assert.InDelta(t, 2, valueAt(t, doc.Mesh, got.Mesh.Fields[0], 0, 0.25)[0], 1e-13)
}
