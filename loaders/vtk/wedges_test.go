package vtk

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// wedgeNodes are the reference points of the 18 nodes, in VTK's order.
var wedgeNodes = middles(basis.Wedge, [][]int{
	{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5},
})

// wedges returns a file with a wedge of each height, side by side, and the field xy.
func wedges(number, nodes int, heights ...float64) string {
	var points []basis.Point
	var cells []string
	for i, height := range heights {
		cell := fmt.Sprint(number)
		for _, x := range wedgeNodes[:nodes] {
			cell += fmt.Sprint(" ", len(points))
			points = append(points, basis.Point{x[0] + 2*float64(i), x[1], x[2] * height})
		}
		cells = append(cells, cell)
	}
	return unstructured(points, cells...) + pointData(points, func(x basis.Point) float64 { return x[0] * x[1] })
}

// unstructured returns a legacy file. Each cell is its type, and then its numbers.
func unstructured(points []basis.Point, cells ...string) string {
	text := fmt.Sprintf("%sUNSTRUCTURED_GRID\nPOINTS %d double\n", legacyStart, len(points))
	for _, x := range points {
		text += fmt.Sprintln(x[0], x[1], x[2])
	}
	list, types := "", ""
	for _, cell := range cells {
		number, rest, _ := strings.Cut(cell, " ")
		list += fmt.Sprintln(len(strings.Fields(rest)), rest)
		types += " " + number
	}
	return text + fmt.Sprintf("CELLS %d %d\n%sCELL_TYPES %[1]d\n%[4]s\n", len(cells), len(strings.Fields(list)), list, types)
}

func pointData(points []basis.Point, u func(basis.Point) float64) string {
	text := fmt.Sprintf("POINT_DATA %d\nSCALARS u double\nLOOKUP_TABLE default\n", len(points))
	for _, x := range points {
		text += fmt.Sprintln(u(x))
	}
	return text
}

func verdicts(m *mesh.Mesh) []mesh.Verdict {
	all, _ := m.Check(0, nil)
	return all
}

func TestWedgesMayAllRunEitherWay(t *testing.T) {
	for number, nodes := range map[int]int{13: 6, 26: 15, 31: 12, 32: 18} {
		for _, height := range []float64{1, -1} {
			m := mustParse(t, wedges(number, nodes, height, 2*height)).Mesh
			assert.Equal(t, []mesh.Verdict{mesh.Valid, mesh.Valid}, verdicts(m), "type %d", number)
			assert.InDelta(t, 1.5, measure(m), 1e-12, "type %d", number)
			if at := valuesAt(m, 0, basis.Point{0.2, 0.3, 0.4}); nodes > 6 {
				assert.InDelta(t, at[""][0]*at[""][1], at["u"][0], 1e-12, "type %d", number)
			}
		}
		mixed := verdicts(mustParse(t, wedges(number, nodes, 1, -1)).Mesh)
		assert.True(t, slices.Contains(mixed, mesh.Valid) && slices.Contains(mixed, mesh.Mirrored), "type %d", number)
	}
}

func TestLagrangeWedgesHaveOneOrientation(t *testing.T) {
	assert.Equal(t, []mesh.Verdict{mesh.Mirrored}, verdicts(mustParse(t, wedges(73, 18, -1)).Mesh))
}
