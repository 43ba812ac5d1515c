package mfem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/loaders/internal/hanging"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func allCorners(m *mesh.Mesh) (corners [][]int32) {
	for e := range m.Len() {
		corners = append(corners, m.Corners(e))
	}
	return corners
}

func TestLeavesAndVerticesAreInMFEMsOrder(t *testing.T) {
	doc := mustRead(t, testdata(t, "corner.mesh"))
	m := doc.Mesh
	// The nodes 20, 21, 30, 22 and 23 are met in this order, and become vertices 6 to 10.
	assert.Equal(t, [][]int32{{6, 1, 7, 8}, {8, 7, 2, 9}, {10, 8, 9, 3}, {0, 6, 8, 10}, {1, 4, 5, 2}}, allCorners(m))
	assert.Equal(t, []mesh.HangingVertex{{Vertex: 7, Ends: [2]int32{2, 1}}}, m.Hanging)
	assert.ElementsMatch(t, []mesh.Side{{Element: 4, Index: 3}, {Element: 0, Index: 1}, {Element: 1, Index: 1}}, m.Covered)
	assert.Len(t, m.Boundary, 3)
	x := mustSolve(t, doc, gridText("H1_2D_P1", 1, 0, []float64{0, 1, 1, 0, 2, 2, 0.5, 1, 0.5, 0.5, 0}))
	requireEverywhere(t, m, x, func(x r3.Vec) r3.Vec { return x }, rand.New(rand.NewPCG(1, 1)))
}

func TestVerticesNeedNotBeHalfway(t *testing.T) {
	m := mustRead(t, testdata(t, "corner.mesh", "v1.0", "v1.1",
		"20 0 1\n21 1 2\n22 2 3\n23 0 3\n30 21 23", "20 0 1 0.5 21 1 2 0.25 22 2 3 0.5 23 0 3 0.25 30 21 23 0.5")).Mesh
	assert.Equal(t, r3.Vec{X: 0.5, Y: 0.25}, valueAt(m.Geometry, 0, basis.Point{0, 1}))
	assert.Len(t, m.Covered, 3)
}

func TestInnerBoundaryIsListedOnce(t *testing.T) {
	m := mustRead(t, testdata(t, "corner.mesh", "boundary\n3", "boundary 8 5 1 20 30 5 1 30 20 6 1 2 1 6 1 1 21 6 1 21 2")).Mesh
	lengths := map[int32]float64{}
	for _, side := range m.Boundary {
		lengths[side.Attribute] += sideArea(m, side.Side)
	}
	assert.Equal(t, map[int32]float64{5: 0.5, 6: 1, 7: 1, 8: 1}, lengths)
}

func TestARankKeepsItsOwnLeaves(t *testing.T) {
	m := mustRead(t, testdata(t, "corner.mesh", "dimension\n2", "dimension 2 rank 1",
		"0 1 3 0 23", "1 1 3 0 23", "0 1 3 0 0 20", "1 1 3 0 0 20", "0 2 3 0", "-1 2 3 0")).Mesh
	// The nodes 20, 30 and 22 are met first in rank 0's leaves.
	assert.Equal(t, [][]int32{{5, 3, 4, 1}, {0, 2, 3, 5}}, allCorners(m))
	assert.Equal(t, r3.Vec{X: 0.5, Y: 0.5}, valueAt(m.Geometry, 1, basis.Point{1, 1}))
	assert.Equal(t, []mesh.BoundarySide{{Side: mesh.Side{Element: 1}, Attribute: 8}}, m.Boundary)
}

const oldCorner = `MFEM mesh v1.1
dimension 2
elements 3
1 3 1 4 5 2
1 3 7 6 2 3
1 3 0 1 6 7
boundary 0
vertex_parents 2
6 1 2
7 0 3
coarse_elements 1
2 2 1
vertices 8 2
0 0 1 0 1 1 0 1 2 0 2 1 1 0.5 0 0.5
`

func TestOldFormKeepsTheFilesOrder(t *testing.T) {
	doc := mustRead(t, oldCorner)
	assert.Equal(t, [][]int32{{1, 4, 5, 2}, {7, 6, 2, 3}, {0, 1, 6, 7}}, allCorners(doc.Mesh))
	assert.Len(t, doc.Mesh.Skin(), 7)
	x := mustSolve(t, doc, gridText("H1_2D_P1", 1, 0, []float64{0, 1, 1, 0, 2, 2, 1, 0}))
	requireEverywhere(t, doc.Mesh, x, func(x r3.Vec) r3.Vec { return x }, rand.New(rand.NewPCG(1, 1)))
}

// A refiner writes a non-conforming mesh, refining leaves as it is told.
type refiner struct {
	coarse   specimen
	elements []refinedCell
	parents  [][2]int32 // of the nodes that follow the coarse vertices
	random   *rand.Rand
}

type refinedCell struct {
	specimenCell
	axes     int
	children []int
}

func newRefiner(sp specimen, random *rand.Rand) *refiner {
	r := &refiner{coarse: sp, random: random}
	for _, c := range sp.cells {
		r.elements = append(r.elements, refinedCell{specimenCell: c})
	}
	return r
}

func (r *refiner) find(a, b int32) int {
	return slices.Index(r.parents, [2]int32{min(a, b), max(a, b)})
}

// node returns the node amid 1, 2, 4 or 8 others, which go round a face and then the opposite one.
func (r *refiner) node(nodes ...int32) int32 {
	switch n := nodes; {
	case len(n) == 8:
		return r.node(r.node(n[:4]...), r.node(n[4:]...))
	case len(n) == 4:
		a, b, c, d := r.node(n[0], n[1]), r.node(n[1], n[2]), r.node(n[2], n[3]), r.node(n[3], n[0])
		if r.find(a, c) >= 0 || r.find(b, d) < 0 && r.random.IntN(2) == 0 {
			return r.node(a, c)
		}
		return r.node(b, d)
	case len(n) == 1 || n[0] == n[1]:
		return n[0]
	case r.find(n[0], n[1]) < 0:
		r.parents = append(r.parents, [2]int32{min(n[0], n[1]), max(n[0], n[1])})
	}
	return int32(len(r.coarse.vertices) + r.find(nodes[0], nodes[1]))
}

// childCorners gives each corner of each child as the corners that it lies amid.
var childCorners = map[basis.Shape]string{
	basis.Segment:       "0 01,01 1",
	basis.Triangle:      "0 01 02,01 1 12,02 12 2,12 02 01",
	basis.Quadrilateral: "0 01 0123 03,01 1 12 0123,0123 12 2 23,03 0123 23 3",
	basis.Tetrahedron:   "0 01 02 03,01 1 12 13,02 12 2 23,03 13 23 3,01 23 02 03,01 23 03 13,01 23 13 12,01 23 12 02",
	basis.Wedge: "0 01 02 03 0143 0253,01 1 12 0143 14 1254,02 12 2 0253 1254 25,12 02 01 1254 0253 0143," +
		"03 0143 0253 3 34 35,0143 14 1254 34 4 45,0253 1254 25 35 45 5,1254 0253 0143 45 35 34",
	basis.Pyramid: "0 01 0123 03 04,01 1 12 0123 14,0123 12 2 23 24,03 0123 23 3 34,24 14 04 34 0123,04 14 24 34 4," +
		"01 0123 04 14,0123 14 12 24,0123 23 34 24,03 04 0123 34",
	basis.Hexahedron: "0 01 0123 03 04 0154 01234567 0374,01 1 12 0123 0154 15 1265 01234567," +
		"0123 12 2 23 01234567 1265 26 2376,03 0123 23 3 0374 01234567 2376 37," +
		"04 0154 01234567 0374 4 45 4567 47,0154 15 1265 01234567 45 5 56 4567," +
		"01234567 1265 26 2376 4567 56 6 67,0374 01234567 2376 37 47 4567 67 7",
}

// cut refines leaf e into some children, and returns them.
func (r *refiner) cut(e, axes int, children string) []int {
	parent := r.elements[e]
	for child := range strings.SplitSeq(children, ",") {
		c := specimenCell{shape: parent.shape}
		for amid := range strings.FieldsSeq(child) {
			var nodes []int32
			for _, corner := range amid {
				nodes = append(nodes, parent.corners[corner-'0'])
			}
			c.corners = append(c.corners, r.node(nodes...))
		}
		if len(c.corners) < len(parent.corners) {
			c.shape = basis.Tetrahedron
		}
		parent.children, r.elements = append(parent.children, len(r.elements)), append(r.elements, refinedCell{specimenCell: c})
	}
	r.elements[e] = parent
	r.elements[e].axes = axes
	return parent.children
}

func (r *refiner) refine(e int) []int {
	return r.cut(e, 1<<r.coarse.dim()-1, childCorners[r.elements[e].shape])
}

func (r *refiner) text(rootState int) string {
	text := fmt.Sprintln("MFEM NC mesh v1.0\ndimension", r.coarse.dim(), "elements", len(r.elements))
	for _, c := range r.elements {
		links := words(c.corners)
		if c.axes != 0 {
			links = words(c.children[:min(len(c.children), 8)])
		}
		text += fmt.Sprintln(0, 1, int(c.shape), c.axes, links)
	}
	text += fmt.Sprintln("vertex_parents", len(r.parents))
	for i, pair := range r.parents {
		text += fmt.Sprintln(len(r.coarse.vertices)+i, pair[0], pair[1])
	}
	text += fmt.Sprintln("root_state 1", rootState, "coordinates", len(r.coarse.vertices), r.coarse.spaceDim)
	for _, x := range r.coarse.vertices {
		text += words(coordinates(x, r.coarse.spaceDim)) + "\n"
	}
	return text + "mfem_mesh_end"
}

func skinArea(m *mesh.Mesh) (area float64) {
	for _, side := range m.Skin() {
		area += sideArea(m, side)
	}
	return area
}

// requireSealed checks that a refined mesh has the coarse one's skin, whether that is found by parents or by position.
func requireSealed(t *testing.T, r *refiner) {
	t.Helper()
	m := mustRead(t, r.text(0)).Mesh
	require.InDelta(t, skinArea(mustRead(t, r.coarse.text("")).Mesh), skinArea(m), 1e-12, r.coarse.name)
	positions := map[int32]r3.Vec{}
	var geometry basis.Bezier
	for e := range m.Len() {
		m.Geometry(e, &geometry)
		for corner, v := range m.Corners(e) {
			positions[v] = mesh.Vec(geometry.Corner(corner))
		}
	}
	bare := m.WithFields(nil)
	bare.Covered, bare.Hanging = nil, nil
	hanging.ByPosition(bare)
	require.Equal(t, m.Skin(), bare.Skin(), r.coarse.name)
	require.Len(t, bare.Hanging, len(m.Hanging))
	for _, h := range slices.Concat(m.Hanging, bare.Hanging) {
		middle := r3.Scale(0.5, r3.Add(positions[h.Ends[0]], positions[h.Ends[1]]))
		require.InDelta(t, 0, r3.Norm(r3.Sub(middle, positions[h.Vertex])), 1e-14)
	}
}

func TestRefinementLeavesNoInnerSkin(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 1))
	for _, sp := range specimens() {
		for range 5 {
			r := newRefiner(sp.shuffled(random), random)
			for range 20 {
				if e := random.IntN(len(r.elements)); r.elements[e].axes != 0 {
					continue
				} else if axis := random.IntN(3); r.elements[e].shape == basis.Quadrilateral && axis < 2 {
					r.cut(e, 1+axis, []string{"0 01 23 3,01 1 2 23", "0 1 12 03,03 12 2 3"}[axis])
				} else {
					r.refine(e)
				}
			}
			requireSealed(t, r)
		}
	}
}

func TestAnisotropicHexahedra(t *testing.T) {
	const alongY, alongZ = "0 1 12 03 4 5 56 47,03 12 2 3 47 56 6 7", "0 1 2 3 04 15 26 37,04 15 26 37 4 5 6 7"
	r := newRefiner(inlineSpecimen("hex"), rand.New(rand.NewPCG(12, 1)))
	halves := r.cut(0, 2, alongY)
	r.cut(r.cut(halves[0], 4, alongZ)[1], 2, alongY)
	r.refine(r.cut(halves[1], 2, alongY)[1])
	requireSealed(t, r)
	r.cut(1, 2, alongY)
	requireSealed(t, r)
}

func TestEveryRootStateIsAnUnbrokenCurve(t *testing.T) {
	for _, kind := range []string{"quad", "hex"} {
		sp := inlineSpecimen(kind)
		sp.cells = sp.cells[:1]
		r := newRefiner(sp, rand.New(rand.NewPCG(13, 1)))
		for _, child := range r.refine(0) {
			r.refine(child)
		}
		shape, starts := sp.cells[0].shape, map[[2]r3.Vec]bool{}
		for state := range curveSteps[sp.dim()] {
			m := mustRead(t, r.text(state)).Mesh
			centre := func(e int) r3.Vec {
				x := valueAt(m.Geometry, e, shape.Centre())
				return r3.Vec{X: 2 * x.X, Y: x.Y, Z: x.Z} // the element is half as wide as it is high
			}
			for e := 1; e < m.Len(); e++ {
				require.InDelta(t, 0.25, r3.Norm(r3.Sub(centre(e), centre(e-1))), 1e-14, "%s in state %d", kind, state)
			}
			assert.InDelta(t, math.Sqrt(float64(sp.dim()))/8, r3.Norm(r3.Sub(centre(0), cornerOf(shape, state/sp.dim()))), 1e-14)
			starts[[2]r3.Vec{centre(0), centre(1)}] = true
		}
		assert.Len(t, starts, sp.dim()<<sp.dim())
	}
}

func TestAPeriodicSeamStaysOnTheOutside(t *testing.T) {
	// Three squares in a ring, of which the first is halved.
	m := mustRead(t, `MFEM NC mesh v1.0
		dimension 2 elements 5
		-1 1 3 2 3 4   0 1 3 0 1 2 5 4   0 1 3 0 2 0 3 5   0 1 3 0 0 1 7 6   0 1 3 0 6 7 4 3
		vertex_parents 2  6 0 3  7 1 4
		nodes `+gridText("L2_T1_2D_P1", 2, 1, []float64{
		0, 0, 1, 0, 0, 0.5, 1, 0.5, 0, 0.5, 1, 0.5, 0, 1, 1, 1, 1, 0, 2, 0, 1, 1, 2, 1, 2, 0, 3, 0, 2, 1, 3, 1,
	})+"mfem_mesh_end").Mesh
	assert.Equal(t, 8.0, skinArea(m))
	assert.Len(t, m.Hanging, 1)
}
