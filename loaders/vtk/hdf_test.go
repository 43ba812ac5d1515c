package vtk

import (
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	h5 "fevis/loaders/internal/hdf5/hdf5test"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// changed returns a tree with some entries replaced, or removed if they are nil.
func changed(tree, changes h5.Tree) h5.Tree {
	tree = maps.Clone(tree)
	maps.Copy(tree, changes)
	maps.DeleteFunc(tree, func(_ string, value any) bool { return value == nil })
	return tree
}

// under moves a tree into a group.
func under(group string, tree h5.Tree) h5.Tree {
	moved := h5.Tree{}
	for path, value := range tree {
		moved[group+"/"+path] = value
	}
	return moved
}

// openHDF writes in.h5 to a new working directory, with a tree as its group VTKHDF.
func openHDF(t *testing.T, tree h5.Tree) (*input.Document, error) {
	t.Chdir(t.TempDir())
	return ReadHDFPath(h5.Write(t, "in.h5", under("VTKHDF", tree)))
}

func mustOpenHDF(t *testing.T, tree h5.Tree) *input.Document {
	t.Helper()
	doc, err := openHDF(t, tree)
	require.NoError(t, err)
	return doc
}

func mustStep(t *testing.T, doc *input.Document, i int) *input.Document {
	t.Helper()
	step, err := doc.Steps[i].Read()
	require.NoError(t, err)
	return step
}

// hdfHouse is a unit square, an empty partition and a triangle of area 1 beside the square.
var hdfHouse = h5.Tree{
	"@Type": h5.FixedString("UnstructuredGrid"), "@Version": []int64{2, 2},
	"NumberOfPoints": []int64{4, 0, 3}, "NumberOfCells": []int64{1, 0, 1}, "NumberOfConnectivityIds": []int64{4, 0, 3},
	"Points":       h5.Rows[float32](3, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0, 3, 0, 0, 1, 1, 0),
	"Types":        []uint8{9, 5},
	"Offsets":      []int32{0, 4, 0, 0, 3},
	"Connectivity": h5.Array{Values: []int64{0, 1, 2, 3, 0, 1, 2}, ChunkRows: 2, Filter: h5.Deflate},
	"PointData/u":  []float64{0, 1, 2, 1, 1, 3, 2},
	"CellData/v":   h5.Rows[int32](2, 1, 2, 3, 4),
	"CellData/tag": []string{"wall", "roof"},
}

func TestHDFPartitions(t *testing.T) {
	onDisk := mustOpenHDF(t, hdfHouse)
	file, err := input.Read("in.h5")
	require.NoError(t, err)
	require.True(t, SniffHDF(file) && SniffHDFPath("in.h5"))
	inMemory, err := ReadHDF(file)
	require.NoError(t, err)
	for _, doc := range []*input.Document{onDisk, inMemory} {
		assert.Empty(t, doc.Warnings)
		assert.Empty(t, doc.Faults)
		assert.Nil(t, doc.Steps)
		assert.Equal(t, 5, doc.Mesh.VertexCount())
		assert.InDelta(t, 2, measure(doc.Mesh), 1e-14)
		assert.Equal(t, map[string][]float64{"": {2, 0.25, 0}, "u": {2.25}, "v": {3, 4}}, valuesAt(doc.Mesh, 1, basis.Point{0.5, 0.25}))
	}
}

// hdfSegments has four steps. The first two share one segment. The third has two partitions, and the last repeats them.
var hdfSegments = h5.Tree{
	"@Type":          "UnstructuredGrid",
	"NumberOfPoints": []int64{2, 2, 2, 2, 2}, "NumberOfCells": []int64{1, 1, 1, 1, 1}, "NumberOfConnectivityIds": []int64{2, 2, 2, 2, 2},
	"Points":       h5.Rows[float64](3, 0, 0, 0, 1, 0, 0, 0, 0, 0, 2, 0, 0, 2, 0, 0, 5, 0, 0, 0, 0, 0, 2, 0, 0, 2, 0, 0, 5, 0, 0),
	"Types":        []uint8{3, 3, 3, 3, 3},
	"Offsets":      []int64{0, 2, 0, 2, 0, 2, 0, 2, 0, 2},
	"Connectivity": []int64{1, 0, 0, 1, 0, 1, 0, 1, 0, 1},
	"PointData/u":  []float64{0, 0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3},
	"CellData/c":   []float64{10, 20, 21, 30, 31},

	"Steps@NSteps": int64(4), "Steps/Values": []float32{0, 0.5, 2, 3},
	"Steps/PartOffsets": []int64{0, 0, 1, 3}, "Steps/NumberOfParts": []int64{1, 1, 2, 2},
	"Steps/PointOffsets": []int64{0, 0, 2, 6}, "Steps/CellOffsets": h5.Rows[int64](1, 0, 0, 1, 3),
	"Steps/ConnectivityIdOffsets": []int64{0, 0, 2, 6}, "Steps/PointDataOffsets/u": []int64{0, 2, 4, 8, 12},
}

func TestHDFSteps(t *testing.T) {
	for name, changes := range map[string]h5.Tree{
		"all tables": nil,
		"few tables": {"Steps@NSteps": nil, "Steps/NumberOfParts": nil, "Steps/PointOffsets": nil, "Steps/CellOffsets": nil, "Steps/ConnectivityIdOffsets": nil},
	} {
		t.Run(name, func(t *testing.T) {
			doc := mustOpenHDF(t, changed(hdfSegments, changes))
			require.Len(t, doc.Steps, 4)
			before := doc.Mesh
			for i, want := range []struct {
				time, length, c float64
				isShared        bool
			}{{0, 1, 10, true}, {0.5, 1, 10, true}, {2, 5, 21, false}, {3, 5, 31, true}} {
				m := mustStep(t, doc, i).Mesh
				values := valuesAt(m, m.Len()-1, basis.Point{0.5})
				assert.InDeltaSlice(t, []float64{want.time, want.length, float64(i), want.c}, []float64{doc.Steps[i].Time, measure(m), values["u"][0], values["c"][0]}, 1e-14)
				assert.Equal(t, want.isShared, m.SameElements(before), i)
				before = m
			}
		})
	}
}

func TestHDFStepsShareNoMeshThatDiffers(t *testing.T) {
	for name, changes := range map[string]h5.Tree{
		"points":     {"Steps/PointOffsets": []int64{0, 2, 2, 6}},
		"cells":      {"Steps/ConnectivityIdOffsets": []int64{0, 2, 2, 6}},
		"attributes": {"CellData/material": []int32{1, 2}, "Steps/CellDataOffsets/material": []int64{0, 1}},
	} {
		doc := mustOpenHDF(t, changed(hdfSegments, changes))
		assert.False(t, mustStep(t, doc, 1).Mesh.SameElements(doc.Mesh), name)
	}
}

func TestHDFStepsInFilesOfTheirOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	h5.Write(t, "early.h5", h5.Tree{"u": []float64{0, 0, 7, 7}})
	u := h5.Array{Values: []float64{}, Shape: []int{12}, Sources: []h5.Source{{File: "early.h5", Path: "u", Rows: 4}, {File: "late.h5", Path: "u", Rows: 8}}}
	doc, err := ReadHDFPath(h5.Write(t, "in.h5", under("VTKHDF", changed(hdfSegments, h5.Tree{"PointData/u": u}))))
	require.NoError(t, err)
	assert.Equal(t, []string{"early.h5"}, doc.Files)
	assert.Equal(t, []string{"early.h5", "late.h5"}, doc.StepFiles)
	assert.Equal(t, []float64{7}, valuesAt(mustStep(t, doc, 1).Mesh, 0, basis.Point{})["u"])
	assert.EqualError(t, mustStep(t, doc, 2).Faults[0].Err, "in.h5: /VTKHDF/PointData/u: cannot read late.h5: no such file or directory")
}

func TestHDFWeightsAndDegrees(t *testing.T) {
	// A quarter of the ring between the radii 1 and 2, of the degrees 2 and 1.
	const w = 0.7071067811865476
	weights, degrees := []float64{1, 1, 1, 1, w, w}, h5.Rows[float64](3, 2, 1, 0)
	ring := h5.Tree{
		"NumberOfPoints": []int64{6}, "NumberOfCells": []int64{1}, "NumberOfConnectivityIds": []int64{6},
		"Points": h5.Rows[float64](3, 2, 0, 0, 0, 2, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0, 1, 1, 0),
		"Types":  []uint8{77}, "Offsets": []int64{0, 6}, "Connectivity": []int64{0, 1, 2, 3, 4, 5},
	}
	for name, marks := range map[string]h5.Tree{
		"by name":      {"PointData/RationalWeights": weights, "CellData/HigherOrderDegrees": degrees},
		"on the array": {"PointData/w": weights, "PointData/w@Attribute": "rationalweights", "CellData/d": degrees, "CellData/d@Attribute": "HigherOrderDegrees"},
		"on the group": {"PointData/w": weights, "PointData@RationalWeights": "w", "CellData/d": degrees, "CellData@HigherOrderDegrees": "d"},
	} {
		m := mustOpenHDF(t, changed(ring, marks)).Mesh
		assert.Empty(t, m.Fields, name)
		assert.InDeltaSlice(t, []float64{1.5 * w, 1.5 * w, 0}, valuesAt(m, 0, basis.Point{0.5, 0.5})[""], 1e-14, name)
	}
}

// hdfPolyhedra has a tetrahedron of volume 1/6 and then, as polyhedra, two of the volumes 2/6 and 3/6.
var hdfPolyhedra = h5.Tree{
	"NumberOfPoints": []int64{4, 4, 4}, "NumberOfCells": []int64{1, 1, 1}, "NumberOfConnectivityIds": []int64{4, 4, 4},
	"Points": h5.Rows[float64](3,
		0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1,
		2, 0, 0, 3, 0, 0, 2, 1, 0, 2, 0, 2,
		4, 0, 0, 5, 0, 0, 4, 1, 0, 4, 0, 3),
	"Types": []uint8{10, 42, 42}, "Offsets": []int64{0, 4, 0, 4, 0, 4}, "Connectivity": slices.Repeat([]int64{0, 1, 2, 3}, 3),
	"NumberOfFaces": []int64{0, 4, 5}, "NumberOfFaceConnectivityIds": []int64{0, 12, 15}, "NumberOfPolyhedronToFaceIds": []int64{0, 4, 4},
	"FaceOffsets":       []int64{0, 0, 3, 6, 9, 12, 0, 3, 6, 9, 12, 15},
	"FaceConnectivity":  []int64{0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2, 0, 0, 0, 0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2},
	"PolyhedronOffsets": []int64{0, 0, 0, 4, 0, 4},
	"PolyhedronToFaces": []int64{0, 1, 2, 3, 1, 2, 3, 4},
}

func TestHDFPolyhedra(t *testing.T) {
	assert.InDelta(t, 1, measure(mustOpenHDF(t, hdfPolyhedra).Mesh), 1e-14)

	asVTKWrites := changed(hdfPolyhedra, h5.Tree{
		"NumberOfFaces": []int64{4, 5}, "NumberOfFaceConnectivityIds": []int64{12, 15}, "NumberOfPolyhedronToFaceIds": []int64{4, 4},
		"FaceOffsets": []int64{0, 3, 6, 9, 12, 0, 3, 6, 9, 12, 15}, "PolyhedronOffsets": []int64{0, 4, 0, 4},
	})
	assert.InDelta(t, 1, measure(mustOpenHDF(t, asVTKWrites).Mesh), 1e-14)

	series := mustOpenHDF(t, changed(hdfPolyhedra, h5.Tree{"Steps/Values": []float64{0, 1, 2}}))
	for i := range 3 {
		assert.InDelta(t, float64(i+1)/6, measure(mustStep(t, series, i).Mesh), 1e-14)
	}
}

// hdfPolyData is a line along a triangle of area 2.
var hdfPolyData = h5.Tree{
	"@Type": "PolyData", "NumberOfPoints": []int64{3}, "Points": h5.Rows[float64](3, 5, 0, 0, 7, 0, 0, 5, 2, 0),
	"Lines/NumberOfCells": []int64{1}, "Lines/NumberOfConnectivityIds": []int64{2}, "Lines/Offsets": []int64{0, 2}, "Lines/Connectivity": []int64{0, 1},
	"Polygons/NumberOfCells": []int64{1}, "Polygons/NumberOfConnectivityIds": []int64{3}, "Polygons/Offsets": []int64{0, 3}, "Polygons/Connectivity": []int64{0, 1, 2},
	"CellData/material": []int32{8, 9},
}

var hdfImage = h5.Tree{
	"@WholeExtent": []int32{1, 3, 0, 1, 0, 0}, "@Origin": []float64{10, 0, 0}, "@Spacing": []float64{2, 1, 1},
	"Steps/Values":    []float64{0, 1},
	"PointData/u":     h5.Array{Values: []uint8{0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6}, Shape: []int{2, 1, 2, 3}},
	"PointData/wrong": h5.Array{Values: make([]uint8, 12), Shape: []int{2, 1, 3, 2}},
	"CellData/v":      h5.Array{Values: []uint8{0, 0, 0, 0, 1, 2, 3, 4}, Shape: []int{2, 1, 2, 2}},
}

func TestHDFImage(t *testing.T) {
	step := mustStep(t, mustOpenHDF(t, hdfImage), 1)
	assert.Equal(t, map[string][]float64{"": {16, 1, 0}, "u": {6}, "v": {3, 4}}, valuesAt(step.Mesh, 1, basis.Point{1, 1}))
	assert.EqualError(t, step.Faults[0].Err, "in.h5: /VTKHDF/PointData/wrong: its shape [2 1 3 2] is not that of the image")
}

func TestHDFBlocks(t *testing.T) {
	blocks := changed(under("house", hdfHouse), changed(under("field", hdfPolyData), h5.Tree{"empty": h5.Group{}}))
	for kind, structure := range map[string]h5.Tree{
		"PartitionedDataSetCollection": {"house@Index": int64(0), "field@Index": int64(1), "Assembly": h5.Group{}},
		"MultiBlockDataSet":            {"Assembly/a/house": h5.SoftLink("/VTKHDF/house"), "Assembly/empty": h5.SoftLink("/VTKHDF/empty"), "Assembly/field": h5.SoftLink("/VTKHDF/field")},
	} {
		structure["@Type"] = kind
		m := mustOpenHDF(t, changed(blocks, structure)).Mesh
		assert.InDelta(t, 4, measure(m), 1e-14, kind)
		assert.Equal(t, []int32{10, 10, 9}, m.Attributes, kind)
		assert.Equal(t, []string{"house", "field"}, []string{m.Sets[0].Name, m.Sets[1].Name}, kind)
	}
}

func TestHDFErrors(t *testing.T) {
	huge := h5.Array{Values: []float64{}, Shape: []int{1 << 30, 3}, ChunkRows: 10}
	for want, tree := range map[string]h5.Tree{
		`: the dataset "OverlappingAMR" is not supported`:                                         {"@Type": "OverlappingAMR"},
		`: there is no attribute "Type"`:                                                          {"x": 1.0},
		": version 3 of VTKHDF is not supported":                                                  changed(hdfHouse, h5.Tree{"@Version": []int64{3, 0}}),
		`: there is no "Types"`:                                                                   changed(hdfHouse, h5.Tree{"Types": nil}),
		"/Points: it has 2 numbers in a row, but needs 3":                                         changed(hdfHouse, h5.Tree{"Points": h5.Rows(2, make([]float64, 14)...)}),
		"/Points: it has 7 rows, but 8 are needed from row 0":                                     changed(hdfHouse, h5.Tree{"NumberOfPoints": []int64{4, 0, 4}}),
		"/Points: it declares 3221225472 values, but the file has no data for so many":            changed(hdfHouse, h5.Tree{"NumberOfPoints": []int64{1 << 30}, "Points": huge}),
		": NumberOfCells: expected a whole number from 0 to 2147483646, found -1":                 changed(hdfHouse, h5.Tree{"NumberOfCells": []int64{1, -1, 1}}),
		": Offsets: the offsets of partition 2 must rise from 0 to its 3 entries of Connectivity": changed(hdfHouse, h5.Tree{"Offsets": []int64{0, 4, 0, 0, 4}}),
		": partition 2: cell 0 uses the point 3, but there are 3 points":                          changed(hdfHouse, h5.Tree{"Connectivity": []int64{0, 1, 2, 3, 0, 1, 3}}),
		"/CellData/vtkGhostType: it has 1 rows, but 2 are needed from row 0":                      changed(hdfHouse, h5.Tree{"CellData/vtkGhostType": []uint8{0}}),
		": partition 2: cell 0 has the face 5, but there are 5 faces":                             changed(hdfPolyhedra, h5.Tree{"PolyhedronToFaces": []int64{0, 1, 2, 3, 1, 2, 3, 5}}),
		"/Steps/Values: it has 4 rows, but 5 are needed from row 0":                               changed(hdfSegments, h5.Tree{"Steps@NSteps": int64(5)}),
		"/Assembly: this block is included more than 4 times":                                     {"@Type": "MultiBlockDataSet", "Assembly/a": h5.SoftLink("/VTKHDF/Assembly")},
	} {
		_, err := openHDF(t, tree)
		assert.EqualError(t, err, "in.h5: /VTKHDF"+want)
	}
	require.NoError(t, os.Truncate("in.h5", 500))
	_, err := ReadHDFPath("in.h5")
	assert.EqualError(t, err, "in.h5: the file is cut short")
}
