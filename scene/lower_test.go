package scene

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// fractured is two cubes along x with the values 1 and 2. The face between them has
// the value 10, the top of the first 20, and a beam that rises from that 30.
func fractured() *Scene {
	var points []float64
	for i := range 12 {
		points = append(points, float64(i%3), float64(i/3%2), float64(i/6))
	}
	points = append(points, 0, 0, 2)
	m := &mesh.Mesh{Dim: 3, SpaceDim: 3, Order: 1, Lower: &mesh.Mesh{Dim: 2, SpaceDim: 3, Order: 1}}
	m.Add(basis.Hexahedron, 1, []int32{0, 1, 4, 3, 6, 7, 10, 9})
	m.Add(basis.Hexahedron, 2, []int32{1, 2, 5, 4, 7, 8, 11, 10})
	m.Lower.Add(basis.Quadrilateral, 5, []int32{1, 4, 10, 7})
	m.Lower.Add(basis.Quadrilateral, 6, []int32{6, 7, 10, 9})
	m.Lower.Add(basis.Segment, 7, []int32{6, 12})
	m.Geometry, m.Lower.Geometry = m.AtVertices(points, 3), m.Lower.AtVertices(points, 3)
	m.Fields = []*mesh.Field{
		{Name: "own", Components: 1, Values: m.PerElement([]float64{1, 2}, 1), OnLower: m.Lower.PerElement([]float64{10, 20, 30}, 1)},
		{Name: "shared", Components: 3, Order: 1, Values: m.Geometry, OnLower: m.Lower.Geometry},
	}
	return New(m, m.Fields[0], 600, 500)
}

// drawnLower returns the attributes of the lower cells that are drawn.
func drawnLower(s *Scene) (attributes []int32) {
	s.Refine()
	if sh := s.built.sheetOf(lowerCells{}); sh != nil {
		drawing := sh.finest()
		for _, spot := range drawing.Centres() {
			attributes = append(attributes, spot.Part.Attribute)
		}
	}
	return attributes
}

func TestWhichLowerCellsAreDrawn(t *testing.T) {
	shared := func(s *Scene) { s.Show(s.Mesh(), s.Mesh().Fields[1]) }
	for name, c := range map[string]struct {
		set  func(*Scene)
		want []int32
	}{
		"all":                  {func(*Scene) {}, []int32{5, 6, 7}},
		"no faces":             {func(s *Scene) { s.Elements = Hidden }, []int32{5, 7}},
		"element hidden":       {func(s *Scene) { s.Attributes = NewFilter(2) }, []int32{5, 7}},
		"one attribute":        {func(s *Scene) { s.BoundaryAttributes = NewFilter(6) }, []int32{6}},
		"whole elements":       {func(s *Scene) { s.Cut = Cut{Mode: CutWholeElements, Point: basis.Point{0.9}} }, []int32{5}},
		"hidden":               {func(s *Scene) { s.HideLower = true }, nil},
		"no field":             {func(s *Scene) { s.Show(s.Mesh(), nil) }, []int32{7}},
		"shared points":        {shared, []int32{7}},
		"shared with no faces": {func(s *Scene) { shared(s); s.Elements = Hidden }, []int32{5, 7}},
	} {
		s := fractured()
		s.Refine()
		c.set(s)
		assert.ElementsMatch(t, c.want, drawnLower(s), name)
	}
}

func TestLowerCellsCountAndAreClickedOn(t *testing.T) {
	s := fractured()
	assert.Equal(t, basis.Interval{Min: 1, Max: 30}, s.ValueRange())
	assert.Equal(t, basis.Interval{Max: 2}, s.box[2])
	assert.Equal(t, "2", clickOn(t, s, basis.Point{1.5, 0.5, 1})["own"])
	assert.Equal(t, "30", clickOn(t, s, basis.Point{0, 0, 1.7})["own"])
	assert.Subset(t, clickOn(t, s, basis.Point{0.25, 0.5, 1}), map[string]string{"element": "3", "own": "20", "reference": "0.25, 0.5"})
	s.Refine()
	assert.NotNil(t, s.built.sheetOf(selectedCell{}).finest())
	assert.NotNil(t, s.built.probed)

	fracture := basis.Point{1, 0.5, 0.5}
	assert.Equal(t, "2", clickOn(t, s, fracture)["own"], "which the second cube hides")
	require.NoError(t, s.CutAt(fracture, r3.Vec{X: 1}))
	assert.Equal(t, "10", clickOn(t, s, fracture)["own"])
}

// halved is the unit square as two fragments, and a triangle beside it.
func halved() *Scene {
	m := &mesh.Mesh{Dim: 2, SpaceDim: 2, Order: 1, Fragments: []mesh.Fragment{{InnerEdges: 0b100}, {Continues: true, InnerEdges: 0b001}, {}}}
	for _, corners := range [][]int32{{0, 1, 2}, {0, 2, 3}, {0, 3, 4}} {
		m.Add(basis.Triangle, 1, corners)
	}
	m.Geometry = m.AtVertices([]float64{0, 0, 1, 0, 1, 1, 0, 1, -1, 0}, 2)
	return New(m, nil, 600, 500)
}

func TestFragmentsAreOneCell(t *testing.T) {
	s := halved()
	require.NoError(t, s.Select(1, false))
	s.Refine()
	assert.Len(t, s.built.sheetOf(faces{}).finest().Edges, 2*6)
	assert.Len(t, s.built.sheetOf(selectedCell{}).finest().Edges, 2*4)

	require.NoError(t, s.CutAt(basis.Point{0.6}, r3.Vec{X: 1, Y: -1}))
	s.Cut.Mode = CutWholeElements
	assert.Len(t, s.subset().parts, 1)
}

func TestCutsHaveNoLinesOnInnerSides(t *testing.T) {
	m := &mesh.Mesh{Dim: 3, SpaceDim: 3, Order: 1, Fragments: []mesh.Fragment{{InnerSides: 0b0001}}}
	m.Add(basis.Tetrahedron, 1, []int32{0, 1, 2, 3})
	m.Geometry = m.AtVertices([]float64{0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, 3)
	s := New(m, nil, 600, 500)
	require.NoError(t, s.CutAt(basis.Point{0, 0, 0.5}, r3.Vec{Z: 1}))
	s.Refine()
	assert.Len(t, s.built.sheetOf(cutFaces{}).finest().Edges, 2*2)
}

func TestLowerCellsFollowTheWarpOfAnotherField(t *testing.T) {
	for _, colouring := range []Colouring{NoColouring, ByAttribute} {
		s := fractured()
		top := func() float64 {
			s.Refine()
			d, highest := s.built.sheetOf(lowerCells{}).overview, 0.0
			for _, v := range d.Vertices {
				highest = max(highest, d.Units.Origin[2]+d.Units.Length*float64(v.Position[2]))
			}
			return highest
		}
		s.Colouring, s.VectorField, s.Vectors.Warp = colouring, "shared", 0.5
		assert.InDelta(t, 3, top(), 1e-6, "the beam's tip")

		s.Mesh().Fields[1].OnLower = nil
		s.Vectors.Warp = 1
		assert.InDelta(t, 2, top(), 1e-6, "a cell without vectors stays")
	}
}
