package mfem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// edited returns a text with some replacements, each an old and a new piece.
func edited(t testing.TB, text string, edits ...string) string {
	for i := 0; i < len(edits); i += 2 {
		require.Contains(t, text, edits[i])
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return text
}

func testdata(t testing.TB, name string, edits ...string) string {
	data, err := os.ReadFile("../../testdata/" + name)
	require.NoError(t, err)
	return edited(t, string(data), edits...)
}

const twoTriangles = `MFEM mesh v1.3
dimension
2
elements
2
3 2 0 1 2
5 2 0 2 4
attribute_sets
1
"steel plate" 2 3 5
boundary
1
9 1 2 4
bdr_attribute_sets
1
"lid" 1 9
vertices
5
2
0 0
2 0
2 1
9 9
0 1
mfem_mesh_end
`

func TestAttributesAndUnusedVertices(t *testing.T) {
	doc := mustRead(t, twoTriangles)
	m := doc.Mesh
	assert.Equal(t, []int32{3, 5}, m.Attributes)
	assert.Equal(t, []mesh.AttributeSet{{Name: "steel plate", Attributes: []int32{3, 5}}}, m.Sets)
	assert.Equal(t, []mesh.AttributeSet{{Name: "lid", Attributes: []int32{9}}}, m.BoundarySets)
	assert.Equal(t, []mesh.BoundarySide{{Side: mesh.Side{Element: 1, Index: 1}, Attribute: 9}}, m.Boundary)
	// Vertex 3 is not in use, and has no value.
	field := mustSolve(t, doc, gridText("H1_2D_P1", 1, 0, []float64{10, 11, 12, 14}))
	assert.Equal(t, 14.0, valueAt(field.Values, 1, basis.Point{0, 1}).X)
}

func TestPeriodicElementsKeepTheirOwnPlaces(t *testing.T) {
	doc := mustRead(t, "MFEM mesh v1.0\ndimension 1 elements 3 1 1 0 1 1 1 1 2 1 1 2 0 boundary 0 vertices 3 nodes\n"+
		gridText("L2_T1_1D_P1", 1, 0, []float64{0, 1, 1, 2, 2, 3}))
	assert.True(t, doc.Mesh.Periodic)
	assert.Equal(t, 2.5, valueAt(doc.Mesh.Geometry, 2, basis.Point{0.5}).X)
	assert.Equal(t, []mesh.Side{{Element: 0, Index: 0}, {Element: 2, Index: 1}}, doc.Mesh.Skin())
	field := mustSolve(t, doc, gridText("H1_1D_P1", 1, 0, []float64{7, 8, 9}))
	assert.Equal(t, 7.0, valueAt(field.Values, 2, basis.Point{1}).X)
}

// sideArea returns the length or area of a flat side.
func sideArea(m *mesh.Mesh, side mesh.Side) float64 {
	var geometry basis.Bezier
	m.Geometry(int(side.Element), &geometry)
	var x []r3.Vec
	for _, corner := range geometry.Shape.Sides()[side.Index] {
		x = append(x, mesh.Vec(geometry.Corner(corner)))
	}
	if len(x) < 3 {
		return r3.Norm(r3.Sub(x[len(x)-1], x[0]))
	}
	return r3.Norm(r3.Cross(r3.Sub(x[2], x[0]), r3.Sub(x[len(x)-1], x[1]))) / 2
}

func TestInlineMeshes(t *testing.T) {
	plane, solid := map[int32]float64{1: 1, 2: 2, 3: 1, 4: 2}, map[int32]float64{1: 2, 2: 4, 3: 8, 4: 4, 5: 8, 6: 2}
	for kind, want := range map[string]struct {
		elements int
		walls    map[int32]float64
	}{
		"segment": {3, map[int32]float64{1: 0, 2: 0}}, "tri": {24, plane}, "quad": {12, plane},
		"tet": {360, solid}, "hex": {60, solid}, "wedge": {120, solid}, "pyramid": {360, solid},
	} {
		m := mustRead(t, "MFEM INLINE mesh v1.0\ntype = "+kind+"\nnx = 3; ny = 4 # rows\nnz = 5\nsx = 1\nsy = 2\nsz = 4").Mesh
		assert.Equal(t, want.elements, m.Len(), kind)
		walls := map[int32]float64{}
		for _, side := range m.Boundary {
			walls[side.Attribute] += sideArea(m, side.Side)
		}
		assert.InDeltaMapValues(t, want.walls, walls, 1e-12, kind)
		assert.Len(t, m.Boundary, len(m.Skin()), kind)
	}
}

func TestInlineCellsFollowAHilbertCurve(t *testing.T) {
	var cells [][3]int
	collect := func(cell [3]int) { cells = append(cells, cell) }
	hilbertOrder([3]int{2, 2}, collect)
	assert.Equal(t, [][3]int{{0, 0}, {0, 1}, {1, 1}, {1, 0}}, cells)
	each([3]int{1, 1, 0}, [3]int{7, 7, 7}, func(counts [3]int) {
		var all [][3]int
		each([3]int{}, [3]int{counts[0] - 1, counts[1] - 1, max(counts[2]-1, 0)}, func(cell [3]int) { all = append(all, cell) })
		cells = nil
		hilbertOrder(counts, collect)
		seen := map[[3]int]bool{}
		for _, cell := range cells {
			seen[cell] = true
		}
		for _, cell := range all {
			require.True(t, seen[cell], "%v of %v", cell, counts)
		}
		require.Len(t, cells, len(all))
	})
}

const archPatch = `MFEM NURBS mesh v1.0
dimension 2 elements 1 1 3 0 1 3 2 boundary 0 edges 0 vertices 4
patches knotvectors 2
1 3 0 0 0.5 1 1
2 3 0 0 0 1 1 1
dimension 2 controlpoints_cartesian
1 0 1  1.5 0 1  2 0 1
1 1 0.7071067811865476  1.5 1.5 0.7071067811865476  2 2 0.7071067811865476
0 1 1  0 1.5 1  0 2 1
`

func TestNURBSCirclesAreRound(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 1))
	arch, patch := mustRead(t, testdata(t, "arch.mesh")), mustRead(t, archPatch).Mesh
	require.Equal(t, []int{2, 2}, []int{arch.Mesh.Len(), patch.Len()})
	radius := mustSolve(t, arch, gridText("NURBS", 1, 0, []float64{1, 2, 1, 2, 1, 2, 1, 2, 1, 2}))
	for i := range 20 {
		e, at := i%2, randomPoint(basis.Quadrilateral, random)
		assert.InDelta(t, 1+at[0], r3.Norm(valueAt(arch.Mesh.Geometry, e, at)), 1e-14)
		assert.InDelta(t, 1+at[0], valueAt(radius.Values, e, at).X, 1e-14)
		assert.InDelta(t, 1+(float64(e)+at[0])/2, r3.Norm(valueAt(patch.Geometry, e, at)), 1e-14)
	}
	assert.InDelta(t, -math.Sqrt(0.5), valueAt(arch.Mesh.Geometry, 1, basis.Point{0, 0.5}).X, 1e-14)
	assert.Equal(t, mesh.Net{
		Points: []basis.Point{{1.5, 0}, {2, 0}, {1.5, 1.5}, {2, 2}, {0, 1.5}, {0, 2}},
		Links:  [][2]int{{0, 1}, {0, 2}, {1, 3}, {2, 3}, {2, 4}, {3, 5}, {4, 5}},
	}, patch.Nodes(1))
	assert.Equal(t, basis.Point{-2, 2}, arch.Mesh.Nodes(1).Points[3])
}

// leftArch returns the second element of arch.mesh as a rank writes it.
func leftArch(t testing.TB) string {
	return testdata(t, "arch.mesh", "weights\n1 1 ", "mesh_elements 1 1 weights\n",
		"0.7071067811865476 0.7071067811865476 ", "", "\n1 0\n2 0\n", "\n", "\n1 1\n2 2\n", "\n")
}

func TestARanksPartOfANURBSMesh(t *testing.T) {
	whole, part := mustRead(t, testdata(t, "arch.mesh")).Mesh, mustRead(t, leftArch(t))
	assert.Equal(t, [][]int32{{0, 1, 3, 2}}, allCorners(part.Mesh))
	assert.Equal(t, []mesh.BoundarySide{{Side: mesh.Side{Index: 3}, Attribute: 1}}, part.Mesh.Boundary)
	assert.Equal(t, whole.Nodes(1), part.Mesh.Nodes(0))
	at := basis.Point{0.25, 0.3}
	assert.Equal(t, valueAt(whole.Geometry, 1, at), valueAt(part.Mesh.Geometry, 0, at))
	radius := mustSolve(t, part, gridText("NURBS", 1, 0, []float64{1, 2, 1, 2, 1, 2}))
	assert.InDelta(t, 1.25, valueAt(radius.Values, 0, at).X, 1e-14)
}

func TestDamagedMeshes(t *testing.T) {
	plain := func(edits ...string) string { return edited(t, twoTriangles, edits...) }
	corner := func(edits ...string) string { return testdata(t, "corner.mesh", edits...) }
	arch := func(edits ...string) string { return testdata(t, "arch.mesh", edits...) }
	const inline = "MFEM INLINE mesh v1.0\ntype = hex\nsx = 1; sy = 1; sz = 1\n"
	for want, text := range map[string]string{
		`1: unsupported kind of MFEM mesh: "MFEM mesh v9"`:                     plain("v1.3", "v9"),
		"5: the file ends early: it is too short for 2000000000 elements":      plain("elements\n2", "elements\n2000000000"),
		"7: vertex index 5 is out of range: the mesh has 5 vertices":           plain("0 2 4", "0 2 5"),
		`7: a tetrahedron cannot be in "elements", whose dimension is 2`:       plain("5 2 0", "5 4 0"),
		"13: boundary element 0 is not a side of any element":                  plain("9 1 2 4", "9 1 1 4"),
		"23: expected a coordinate, found NaN":                                 plain("9 9", "9 nan"),
		`24: the file ends early: expected "mfem_mesh_end"`:                    plain("mfem_mesh_end", ""),
		"10: element 4 has two parents":                                        corner("3 4 5 6", "3 4 4 6"),
		"10: element 0 has the child 2, which is not in use":                   corner("3 4 5 6", "2 4 5 6"),
		"10: an element is its own ancestor":                                   corner("3 4 5 6", "0 4 5 6"),
		"10: a quadrilateral cannot have the root state 8":                     corner("state\n2\n2", "state\n2\n8"),
		"10: there are 3 root states for 2 root elements":                      corner("state\n2", "state\n3 0"),
		"12: a child's index must be from 0 to 6, not 7":                       corner("3 4 5 6", "3 4 5 7"),
		"22: boundary element 0 is not a side of any element":                  corner("7 1 4 5", "7 1 4 99"),
		"26: vertex 20 is its own ancestor, or has more than 1000 generations": corner("20 0 1\n", "20 20 1\n"),
		"28: vertex 99 is not a corner of any element":                         corner("20 0 1\n", "20 0 99\n"),
		"29: vertex 20 must lie between two parents":                           corner("v1.0", "v1.1"),
		"45: vertex 30 has neither coordinates nor parents":                    corner("5\n20", "4 20", "30 21 23\n", ""),
		"7: only sfc_version 0 is supported":                                   corner("dimension\n2", "dimension\n2 sfc_version 1"),
		"34: the knots must not decrease":                                      arch("0 0 0 1 1 1", "0 0 2 1 1 1"),
		"39: the weights must be positive":                                     arch("1 1 1 1 1 1\n", "1 1 1 1 1 0\n"),
		"the file has 18 values where NURBS on this mesh needs 20":             arch("-2 2\n", ""),
		"the inline mesh has 1000000000000 elements; the limit is 8000000":     inline + "nx = 10000; ny = 10000; nz = 10000",
		"an inline mesh of this type needs nz and sz":                          inline + "nx = 1; ny = 1",
		"ND_2D_P1 cannot describe a mesh's geometry":                           plain("2\n0 0", "nodes "+gridText("ND_2D_P1", 2, 0, nil)),
	} {
		_, err := Read(textFile(text))
		assert.ErrorContains(t, err, want)
	}
}

func TestDamagedSolutions(t *testing.T) {
	for _, c := range []struct{ kind, name, want string }{
		{"quad", "H1_2D_P1", "the file has 7 values where H1_2D_P1 on this mesh needs 6: it belongs to another mesh"},
		{"quad", "ND_2D_P2", "the file has 7 values where ND_2D_P2 on this mesh needs 22: it is cut short or belongs to another mesh"},
		{"quad", "L2_3D_P0", "L2_3D_P0 is for another mesh: this one has dimension 2"},
		{"quad", "NURBS2", "NURBS2 is for another mesh: this one is no NURBS mesh"},
		{"quad", "ND_2D_P0", `the order of "ND_2D_P0" must be from 1 to 20`},
		{"quad", "H1_2D_P99999999999999999999", "must be from 1 to 20"},
		{"quad", "RT_Trace_2D_P1", "RT_Trace_2D_P1 has values only on the sides of elements"},
		{"segment", "RT_1D_P1", `MFEM has no collection "RT_1D_P1"`},
		{"quad", "H1_1D_P1", "H1_1D_P1 is for another mesh: this one has dimension 2"},
		{"quad", "H1_", `unknown finite element collection "H1_"`},
		{"quad", "H1@g_2D_P2", "unknown finite element collection"},
		{"quad", "ND@Gx_2D_P2", "unknown finite element collection"},
		{"quad", "ND@G_2D_P2", "unknown finite element collection"},
		{"quad", "RT_2D_P20", "must be from 0 to 19"},
		{"tet", "ND_3D_P13", "on tetrahedra the highest order is 12"},
		{"pyramid", "H1_3D_P9", "on pyramids the highest order is 8"},
		{"pyramid", "L2_T2_3D_P9", "on pyramids the highest order is 8"},
		{"pyramid", "Quadratic", "Quadratic cannot be read on this mesh: it has no element for a pyramid"},
		{"hex", "H1Ser_3D_P2", "it has no element for a hexahedron"},
	} {
		_, err := mustRead(t, inlineSpecimen(c.kind).text("")).ReadSolution(textFile(gridText(c.name, 1, 0, make([]float64, 7))))
		assert.ErrorContains(t, err, c.want)
	}
}

// Whatever happens to a word of a file, the result is an error with a place, or a mesh that can be used.
func TestAnyWordMayBeWrong(t *testing.T) {
	samples := []string{twoTriangles, archPatch, leftArch(t), oldCorner, testdata(t, "corner.mesh"), testdata(t, "arch.mesh"), inlineSpecimen("wedge").curved(1)}
	for _, sample := range samples {
		pieces := strings.Split(strings.ReplaceAll(sample, "\n", " \n "), " ")
		for i := range pieces {
			before, after := strings.Join(pieces[:i], " "), strings.Join(pieces[i+1:], " ")
			texts := []string{before}
			for _, word := range []string{"", "-1", "0", "1", "3", "7", "21", "2147483647"} {
				texts = append(texts, fmt.Sprint(before, " ", word, " ", after))
			}
			for _, text := range texts {
				require.NotPanics(t, func() {
					doc, err := Read(textFile(text))
					if err != nil {
						require.Regexp(t, `^test:\d+: [^\n]+$`, err.Error())
						return
					}
					for e := range doc.Mesh.Len() {
						require.False(t, math.IsNaN(valueAt(doc.Mesh.Geometry, e, basis.Point{}).X), text)
					}
					doc.Mesh.Skin()
				}, text)
			}
		}
	}
}
