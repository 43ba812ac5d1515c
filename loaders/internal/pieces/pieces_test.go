package pieces

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// loose returns cells that each have their own corners, given one after another.
func loose(shape basis.Shape, spaceDim int, coordinates ...float64) *mesh.Mesh {
	m := &mesh.Mesh{Dim: shape.Dim(), SpaceDim: spaceDim, Order: 1}
	var corners []int32
	for v := range int32(len(coordinates) / spaceDim) {
		if corners = append(corners, v); len(corners) == len(shape.Corners()) {
			m.Add(shape, 7, corners)
			corners = nil
		}
	}
	m.Geometry = m.AtVertices(coordinates, spaceDim)
	return m
}

func square(x float64) *mesh.Mesh {
	return loose(basis.Quadrilateral, 2, x, 0, x+1, 0, x+1, 1, x, 1)
}

// block returns n×n×n loose hexahedra, whose corner i along an axis is at place(i).
func block(n int, place func(i int) float64) *mesh.Mesh {
	var coordinates []float64
	for cell := range n * n * n {
		for _, c := range basis.Hexahedron.Corners() {
			coordinates = append(coordinates, place(cell%n+c[0]), place(cell/n%n+c[1]), place(cell/n/n+c[2]))
		}
	}
	return loose(basis.Hexahedron, 3, coordinates...)
}

func TestWeld(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	noise := func() float64 { return 2*random.Float64() - 1 }
	for name, place := range map[string]func(int) float64{
		"exact":   func(i int) float64 { return float64(i) },
		"noisy":   func(i int) float64 { return float64(i) + 1e-4*noise() },
		"tiny":    func(i int) float64 { return 1e-30 * (float64(i) + 1e-6*noise()) },
		"far":     func(i int) float64 { return 1e9 + 1e-3*float64(i) + 2e-7*noise() },
		"float32": func(i int) float64 { return float64(float32(1000 + 0.01*float64(i) + 3e-5*noise())) },
		"graded":  func(i int) float64 { return math.Pow(10, float64(-i)) * (1 + 1e-14*noise()) },
	} {
		m := Weld(block(8, place))
		assert.Equal(t, 9*9*9, m.VertexCount(), name)
		assert.Len(t, m.Skin(), 6*8*8, name)
	}
}

func TestWeldLeavesGapsAndDegenerateCells(t *testing.T) {
	assert.Equal(t, 4, Weld(loose(basis.Segment, 1, 0, 1, 1.01, 2)).VertexCount())
	assert.Equal(t, 3, Weld(loose(basis.Segment, 1, 0, 1, 1, 1, 1, 2)).VertexCount())
	assert.Equal(t, 4, Weld(loose(basis.Segment, 1, 0, math.NaN(), math.Inf(1), 2)).VertexCount())
}

func TestJoinKeepsAllOfEachPart(t *testing.T) {
	left, right := square(0), loose(basis.Quadrilateral, 3, 1, 0, 0, 2, 0, 1, 2, 1, 1, 1, 1, 0)
	left.IDs, right.IDs = []int64{10}, []int64{20}
	left.Sets = []mesh.AttributeSet{{Name: "steel", Attributes: []int32{7}}}
	right.Sets = []mesh.AttributeSet{{Name: "steel", Attributes: []int32{7, 8}}}
	right.Boundary = []mesh.BoundarySide{{Side: mesh.Side{Index: 1}, Attribute: 3}}
	right.Covered = []mesh.Side{{Index: 2}}
	right.Hanging = []mesh.HangingVertex{{Vertex: 0, Ends: [2]int32{1, 3}}}
	right.Nodes = func(int) mesh.Net { return mesh.Net{Points: []basis.Point{{9}}} }
	constant := func(m *mesh.Mesh, name string, value float64) *mesh.Field {
		return &mesh.Field{Name: name, Components: 1, Values: m.PerElement([]float64{value}, 1)}
	}
	left.Fields = []*mesh.Field{constant(left, "u", 1)}
	right.Fields = []*mesh.Field{constant(right, "v", 3), constant(right, "u", 2)}

	m, err := Join([]*mesh.Mesh{{}, left, nil, right})
	require.NoError(t, err)
	assert.Equal(t, []int32{1, 4, 5, 2}, m.Corners(1))
	assert.Equal(t, []int64{10, 20}, m.IDs)
	assert.Equal(t, right.Sets, m.Sets)
	assert.Equal(t, []mesh.BoundarySide{{Side: mesh.Side{Element: 1, Index: 1}, Attribute: 3}}, m.Boundary)
	assert.Equal(t, []mesh.Side{{Element: 1, Index: 2}}, m.Covered)
	assert.Equal(t, []mesh.HangingVertex{{Vertex: 1, Ends: [2]int32{4, 2}}}, m.Hanging)
	assert.Equal(t, []basis.Point{{0, 0}, {1, 0}, {0, 1}, {1, 1}}, m.Nodes(0).Points)
	assert.Equal(t, []basis.Point{{9}}, m.Nodes(1).Points)
	area, _ := m.Measure()
	assert.InDelta(t, 1+math.Sqrt2, area, 1e-12)
	u, v := m.Fields[0], m.Fields[1]
	assert.Equal(t, []float64{1}, u.At(mesh.Location{Element: 0}))
	assert.Equal(t, []float64{2}, u.At(mesh.Location{Element: 1}))
	assert.True(t, math.IsNaN(v.At(mesh.Location{Element: 0})[0]))

	right.Fields[1].Components = 2
	_, err = Join([]*mesh.Mesh{left, right})
	assert.EqualError(t, err, `the field "u" has 1 components in one piece and 2 in another`)
	_, err = Join([]*mesh.Mesh{{}})
	assert.EqualError(t, err, "no piece has any elements")
}

func TestJoinLeavesASlitWithinAPart(t *testing.T) {
	m, err := Join([]*mesh.Mesh{loose(basis.Segment, 1, 0, 1, 1, 2), loose(basis.Segment, 1, 2, 3)})
	require.NoError(t, err)
	assert.Equal(t, 5, m.VertexCount())
}

func TestJoinFindsBothPlacesOfAPeriodicVertex(t *testing.T) {
	ring := loose(basis.Segment, 1, 0, 1, 2, 3).WithFields(nil)
	ring.Cells, ring.Periodic = mesh.Cells{}, true
	ring.Add(basis.Segment, 1, []int32{0, 1})
	ring.Add(basis.Segment, 1, []int32{2, 0})
	m, err := Join([]*mesh.Mesh{ring, loose(basis.Segment, 1, 1, 2), loose(basis.Segment, 1, 3, 4)})
	require.NoError(t, err)
	assert.Equal(t, []mesh.Side{{Element: 0, Index: 0}, {Element: 3, Index: 1}}, m.Skin())
}

func TestLowerPartsTagTheMesh(t *testing.T) {
	walls, points := loose(basis.Segment, 2, 2, 0, 2, 1, 5, 5, 6, 6), loose(basis.Vertex, 2, 1, 1, 8, 8)
	m, err := Join([]*mesh.Mesh{points, walls, square(0), square(1)})
	require.NoError(t, err)
	assert.Equal(t, 2, m.Len())
	assert.Equal(t, []mesh.BoundarySide{{Side: mesh.Side{Element: 1, Index: 1}, Attribute: 7}}, m.Boundary)
	require.Equal(t, 1, m.Marks.Len())
	assert.Equal(t, []int32{2}, m.Marks.Corners(0))
}
