package vtk

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/parts/vtkcell"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

const legacyStart = "# vtk DataFile Version 3.0\n\nASCII\nDATASET "

// square is two triangles, the side under them, a corner, and a line that is no side.
const square = legacyStart + `UNSTRUCTURED_GRID
POINTS 4 float 0 0 0 2 0 0 2 2 0 0 2 0
CELLS 5 16
3 0 1 2  2 0 1  3 0 2 3  1 3  2 1 3
CELL_TYPES 5
5 3 5 1 3
CELL_DATA 5
SCALARS material int
LOOKUP_TABLE default
10 20 30 40 50
POINT_DATA 4
SCALARS wall%20heat double 2
LOOKUP_TABLE warm
0 1 2 3 4 5 6 7
LOOKUP_TABLE warm 1
1 0 0 1
COLOR_SCALARS grey 1
0 0.502 1 nan
`

func TestLowerCellsTagTheElements(t *testing.T) {
	doc := mustParse(t, square)
	m := doc.Mesh
	assert.Equal(t, []int{2, 2}, []int{m.Dim, m.SpaceDim})
	assert.Equal(t, []int32{10, 30}, m.Attributes)
	assert.Equal(t, []mesh.BoundarySide{{Attribute: 20}}, m.Boundary)
	assert.Equal(t, []int32{40}, m.Marks.Attributes)
	assert.Empty(t, doc.Warnings)
	assert.Equal(t, []int32{50}, m.LowerCells().Attributes)
	assert.Equal(t, map[string][]float64{"": {1.5, 0.5, 0}, "wall heat": {2, 3}, "grey": {127.75}, "material": {10}}, valuesAt(m, 0, basis.Point{0.5, 0.25}))
	assert.True(t, m.Fields[2].Auxiliary)
}

func TestTagsAreNoDataOfLowerCells(t *testing.T) {
	for name, want := range map[string][]int{"material": {3}, "gmsh:physical": {3}, "force": {2, 3}} {
		m := mustParse(t, strings.Replace(square, "material", name, 1)).Mesh
		var numbers []int
		for _, place := range m.LowerCells(m.Fields[2]).Places {
			numbers = append(numbers, place.Number)
		}
		assert.Equal(t, want, numbers, name)
	}
}

func TestAttributesAreWholeNumbers(t *testing.T) {
	assert.Equal(t, []int32{10, 30}, mustParse(t, strings.Replace(square, "material", "attribute", 1)).Mesh.Attributes)
	m := mustParse(t, strings.Replace(square, "10 20", "1.5 20", 1)).Mesh
	assert.Equal(t, []int32{1, 1}, m.Attributes)
	assert.Equal(t, []float64{1.5}, valuesAt(m, 0, basis.Point{})["material"])
}

func TestDataOfAnotherSizeIsLeftOut(t *testing.T) {
	text := strings.NewReplacer("CELL_DATA 5", "CELL_DATA 6", "40 50", "40 50 60").Replace(square) + "FIELD f 2\nNULL_ARRAY\nshort 1 1 int 7"
	doc := mustParse(t, text)
	assert.Len(t, doc.Mesh.Fields, 2)
	assert.Equal(t, "in:10: this data is for 6 cells, but the mesh has 5: it is left out", doc.Warnings[0])
	assert.Equal(t, []string{"short: in:24: the array has 1 tuples instead of 4"}, faultsOf(doc))
}

func TestDamagedLegacyFiles(t *testing.T) {
	for _, c := range [][3]string{
		{"ASCII", "TEXT", `in:3: expected ASCII or BINARY, found "TEXT"`},
		{"UNSTRUCTURED_GRID", "TABLE", `in:4: the dataset "TABLE" is not supported`},
		{"POINTS 4", "POINTS 2000000000", "in:5: the file ends early: it is too short for 6000000000 numbers"},
		{"4 float", "4 real", `in:5: expected a type of number, found "real"`},
		{"2 2 0", "2 inf 0", "in:5: point 2 has the coordinate +Inf"},
		{"CELLS 5 16", "CELLS 6 16", "in:6: cell 5 does not fit in the 16 numbers that the section declares"},
		{"CELLS 5 16", "CELLS 4 16", "in:6: the 4 cells use only 13 of the 16 numbers that the section declares"},
		{"3 0 2 3", "3 0 2 4", "in:6: cell 2 uses the point 4, but there are 4 points"},
		{"3 0 2 3", "3 0 2 2.5", "in:6: expected a whole number of at most 32 bits, found 2.5"},
		{"TYPES 5\n5 3", "TYPES 4\n5", "in:6: there are 5 cells, but 4 cell types"},
		{"5 3 5", "5 3 42", "in:6: cell 2 is a polyhedron whose faces do not fit the numbers that list them"},
		{"5 3 5", "5 3 15", "in:6: cell 2 has 3 points, but its type 15 needs 10"},
		{"5 3 5", "4 3 99", "in:6: cell 2 has the unsupported VTK type 99"},
		{"5 3 5", "5 3 9", "in:6: cell 2 has 3 points, but its type 9 needs 4"},
		{"5 3 5", "5 3 70", "in:6: cell 2 has 3 points, which fits no quadrilateral of an order from 1 to 20"},
		{"5 3 5 1 3", "2 2 2 2 2", "in: the mesh has no elements: the file holds points alone, with no lines, faces or solids between them"},
		{"CELL_TYPES 5", "POINTS 5", "in:8: there is more than one POINTS section"},
		{"CELL_TYPES 5\n5 3 5 1 3", "", `in:9: expected CELL_TYPES, found "CELL_DATA"`},
	} {
		_, err := parse(strings.Replace(square, c[0], c[1], 1))
		assert.EqualError(t, err, c[2])
	}
}

// oneCell returns a file with a cell of a type, whose points are in the cell's order.
func oneCell(number int, points []basis.Point, data string) string {
	text := fmt.Sprintf("%sUNSTRUCTURED_GRID\nPOINTS %d double\n", legacyStart, len(points))
	cell := fmt.Sprintf("CELLS 1 %d\n%d", len(points)+1, len(points))
	for i, x := range points {
		text, cell = text+fmt.Sprintln(x[0], x[1], x[2]), fmt.Sprint(cell, " ", i)
	}
	return fmt.Sprintf("%s%s\nCELL_TYPES 1\n%d\n%s", text, cell, number, data)
}

func TestRationalBezierMakesARing(t *testing.T) {
	controls := []basis.Point{{1, 0}, {2, 0}, {0, 2}, {0, 1}, {2, 2}, {1, 1}}
	text := oneCell(77, controls, fmt.Sprintln(
		"CELL_DATA 1 FIELD f 1 HigherOrderDegrees 3 1 int 1 2 0\nPOINT_DATA 6 FIELD f 1 RationalWeights 1 6 double 1 1 1 1", math.Sqrt2/2, math.Sqrt2/2))
	m := mustParse(t, text).Mesh
	assert.InDelta(t, 3*math.Pi/4, measure(m), 1e-9)
	assert.Empty(t, m.Fields)
	x := valuesAt(m, 0, basis.Point{0.25, 0.3})[""]
	assert.InDelta(t, 1.25, math.Hypot(x[0], x[1]), 1e-14)
	assert.Equal(t, controls, m.Nodes(0).Points)
	assert.ElementsMatch(t, [][2]int{{0, 1}, {5, 4}, {3, 2}, {0, 5}, {5, 3}, {1, 4}, {4, 2}}, m.Nodes(0).Links)

	for _, c := range [][3]string{
		{"int 1 2 0", "int 2 2 0", "cell 0 has 6 points, which does not fit a quadrilateral of the degrees [2 2]"},
		{"int 1 2 0", "int 1 21 0", "cell 0 has the degree 21, which is no whole number from 1 to 20"},
		{"double 1 1 1 1", "double 1 0 1 1", "cell 0 has the rational weight 0 at point 1, which is not a positive number"},
	} {
		_, err := parse(strings.Replace(text, c[0], c[1], 1))
		assert.ErrorContains(t, err, c[2])
	}
}

func TestOldAndNewNodeOrders(t *testing.T) {
	bend := func(x basis.Point) basis.Point {
		return basis.Point{x[0] + 0.8*x[2]*x[2], 0.05*x[1] + 0.5*x[0]*x[0], 3 * x[2]}
	}
	for _, c := range []struct {
		number int
		shape  basis.Shape
		swaps  [][2]int // make the old order of the new
	}{
		{72, basis.Hexahedron, [][2]int{{28, 30}, {29, 31}}},
		{73, basis.Wedge, [][2]int{{34, 35}, {36, 37}}},
	} {
		for _, swaps := range [][][2]int{nil, c.swaps} {
			var points []basis.Point
			for _, at := range vtkcell.Nodes(c.shape, [3]int{3, 3, 3}) {
				points = append(points, bend(basis.Point{float64(at[0]) / 3, float64(at[1]) / 3, float64(at[2]) / 3}))
			}
			for _, pair := range swaps {
				points[pair[0]], points[pair[1]] = points[pair[1]], points[pair[0]]
			}
			for _, version := range []string{"4.2", "5.1"} {
				m := mustParse(t, strings.Replace(oneCell(c.number, points, ""), "3.0", version, 1)).Mesh
				x := basis.Point{0.1, 0.7, 0.4}
				want := bend(x)
				assert.InDeltaSlice(t, want[:], valuesAt(m, 0, x)[""], 1e-13, "%v %s %v", c.shape, version, swaps)
				assert.Equal(t, mesh.Net{Points: points}, m.Nodes(0))
			}
		}
	}
}

func TestCompoundCellsAreSplit(t *testing.T) {
	for name, c := range map[string]struct {
		number, elements int
		points           []basis.Point
		measure          float64
	}{
		"polyline":       {polyLineType, 2, []basis.Point{{0, 0}, {3, 4}, {3, 5}}, 6},
		"strip":          {stripType, 3, []basis.Point{{0, 1}, {0, 0}, {1, 1}, {1, 0}, {2, 1}}, 1.5},
		"convex":         {polygonType, 1, []basis.Point{{0, 0}, {2, 0}, {1, 1}, {0, 1}}, 1.5},
		"dart":           {polygonType, 2, []basis.Point{{0, 0}, {2, 1}, {4, 0}, {2, 3}}, 4},
		"U":              {polygonType, 6, []basis.Point{{0, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}, 5},
		"quadratic":      {quadraticPolygonType, 4, []basis.Point{{0, 0}, {2, 0}, {0, 2}, {1, -1}, {2, 2}, {-1, 1}}, 6},
		"hanging corner": {polygonType, 3, []basis.Point{{1, 0}, {2, 0}, {2, 2}, {0, 2}, {0, 0}}, 4},
	} {
		m := mustParse(t, oneCell(c.number, c.points, "CELL_DATA 1 FIELD f 1 c 1 1 int 7")).Mesh
		require.Equal(t, c.elements, m.Len(), name)
		assert.InDelta(t, c.measure, measure(m), 1e-13, name)
		for e := range m.Len() {
			var b basis.Bezier
			m.Geometry(e, &b)
			assert.Positive(t, mesh.Jacobian(new(basis.Evaluator).At(&b, basis.Point{}), m.Dim), name)
			assert.Equal(t, []float64{7}, valuesAt(m, e, basis.Point{})["c"], name)
		}
	}
	_, err := parse(oneCell(polygonType, []basis.Point{{0}, {1}, {2}, {3}, {4}}, ""))
	assert.ErrorContains(t, err, "cell 0 is a polygon that has no area")
}

func TestDegenerateCompoundsSpareTheOthers(t *testing.T) {
	points := []basis.Point{{0, 1}, {0}, {1}, {2}, {3}, {4}}
	doc := mustParse(t, unstructured(points, "4 1", "7 0 1 2", "7 1 2 3 4 5", "6 1 2", "7 0 1")+"CELL_DATA 5 FIELD f 1 c 1 5 int 1 2 3 4 5")
	require.Len(t, doc.Warnings, 1)
	assert.Contains(t, doc.Warnings[0], "cell 0 has too few points for a line or a face; such cells are left out, 4 in all")
	require.Equal(t, 1, doc.Mesh.Len())
	assert.Equal(t, []float64{2}, valuesAt(doc.Mesh, 0, basis.Point{})["c"])
}

func TestAConvexPolygonMayHaveAnyNumberOfCorners(t *testing.T) {
	const n = 2 * maxPolygon
	points := make([]basis.Point, n)
	for i := range points {
		points[i][1], points[i][0] = math.Sincos(2 * math.Pi * float64(i) / n)
	}
	assert.InDelta(t, n*math.Sin(2*math.Pi/n)/2, measure(mustParse(t, oneCell(polygonType, points, "")).Mesh), 1e-12)
}

func TestSlitsStayOpen(t *testing.T) {
	m := mustParse(t, legacyStart+`POLYDATA
POINTS 6 int 0 0 0  1 0 0  0 1 0  -1 0 0  0 -1 0  1 0 0
POLYGONS 4 16  3 0 1 2  3 0 2 3  3 0 3 4  3 0 4 5`).Mesh
	assert.Len(t, m.Skin(), 6)
}

func TestHangingVerticesLeaveNoWalls(t *testing.T) {
	m := mustParse(t, legacyStart+`POLYDATA
POINTS 8 int 0 0 0  2 0 0  2 2 0  0 2 0  2 1 0  3 0 0  3 1 0  3 2 0
POLYGONS 3 15  4 0 1 2 3  4 1 5 6 4  4 4 6 7 2`).Mesh
	assert.Len(t, m.Skin(), 7)
}

func TestBoxesNeedDataToBeLarge(t *testing.T) {
	assert.InDelta(t, 12, measure(mustParse(t, legacyStart+"STRUCTURED_POINTS DIMENSIONS 2 3 4 SPACING 2 1 1").Mesh), 1e-13)
	for text, want := range map[string]string{
		"STRUCTURED_POINTS DIMENSIONS 500 500 500":                      "the dimensions make 124251499 cells, but the file has no data for so many",
		"STRUCTURED_POINTS DIMENSIONS 2000000000 2000000000 2000000000": "is too large",
		"STRUCTURED_POINTS DIMENSIONS 0 5 5":                            "the mesh has no elements",
		"STRUCTURED_GRID DIMENSIONS 2 1 1 POINTS 1 int 0 0 0":           "the dimensions make 2 points, but there are 1",

		"RECTILINEAR_GRID DIMENSIONS 2 1 1 X_COORDINATES 0 int Y_COORDINATES 1 int 0 Z_COORDINATES 1 int 0": "2 points along x, but there are 0",
	} {
		_, err := parse(legacyStart + text)
		assert.ErrorContains(t, err, want)
	}
}

func TestLowerCellsWithPointsOfTheirOwn(t *testing.T) {
	doc := mustParse(t, legacyStart+`POLYDATA
POINTS 5 int 0 0 0  1 0 0  0 1 0  1 0 0  0 1 0
VERTICES 1 2  1 3 LINES 1 3  2 3 4 POLYGONS 1 4  3 0 1 2`)
	assert.Empty(t, doc.Warnings)
	assert.Equal(t, []mesh.BoundarySide{{Side: mesh.Side{Index: 1}, Attribute: 1}}, doc.Mesh.Boundary)
	assert.Equal(t, []int32{1}, doc.Mesh.Marks.Corners(0))
}
