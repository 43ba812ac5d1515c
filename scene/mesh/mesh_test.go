package mesh

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
)

func TestMeasureOfReferenceShapes(t *testing.T) {
	for shape, want := range map[basis.Shape][2]float64{ // the measure, and the centroid's x
		basis.Segment: {1, 0.5}, basis.Triangle: {0.5, 1.0 / 3}, basis.Quadrilateral: {1, 0.5}, basis.Tetrahedron: {1.0 / 6, 0.25},
		basis.Hexahedron: {1, 0.5}, basis.Wedge: {0.5, 1.0 / 3}, basis.Pyramid: {1.0 / 3, 0.375},
	} {
		for _, order := range []int{1, 3} {
			measure, centroid := meshOf(mapped(shape, order, shape.Dim(), scaled(point{-2, 1, 1}))).Measure()
			assert.InDelta(t, 2*want[0], measure, 1e-13, shape)
			assert.InDelta(t, -2*want[1], centroid[0], 1e-13, shape)
		}
	}
}

func TestMeasureOfRoundShapes(t *testing.T) {
	disc := meshOf(revolved(basis.Quadrilateral, false, 0, 2))
	area, centroid := disc.Measure()
	assert.InDelta(t, math.Pi, area, 1e-8)
	assert.InDelta(t, 8/(3*math.Pi), centroid[1], 1e-8)
	disc.Boundary = []BoundarySide{{Side: Side{0, 0}}, {Side: Side{0, 1}}}
	assert.InDelta(t, math.Pi+2, disc.BoundaryMeasure(), 1e-8)

	area, _ = meshOf(revolved(basis.Quadrilateral, true, 2, 2)).Measure()
	assert.InDelta(t, 2*math.Pi, area, 1e-8)
	volume, _ := meshOf(revolved(basis.Hexahedron, true, 0, 2)).Measure()
	assert.InDelta(t, 4*math.Pi/3, volume, 1e-8)
}

func TestMeasureOfHexahedraAxisByAxis(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	in := integrator{rules: map[ruleKey]tabulatedRule{}}
	for _, order := range []int{3, 7, 4} {
		for _, shape := range []mapping{wavy(0.02, random), dip(basis.Hexahedron, -0.5)} {
			in.geometry = *mapped(basis.Hexahedron, order, 3, shape, tilted, moved(2))
			want, wantFolded := in.sum(in.wholeRule(order + 2))
			got, folded := in.sumOverWhole(order + 2)
			assert.InDelta(t, want.measure, got.measure, 1e-12)
			assert.InDelta(t, 0, distance(pointOf(want.moment), pointOf(got.moment)), 1e-12)
			assert.Equal(t, wantFolded, folded)
		}
	}
}

func TestMeasureCountsBothSidesOfAFold(t *testing.T) {
	there := func(x point) point { return point{(x[0] - 0.3) * (x[0] - 0.3)} }
	measure, _ := meshOf(mapped(basis.Segment, 2, 1, there)).Measure()
	assert.InDelta(t, 0.09+0.49, measure, 1e-7)
}

func TestRangeAndBoundsBetweenNodes(t *testing.T) {
	hill := func(x point) point {
		return point{x[0], x[1], 5 - math.Pow(x[0]-0.21, 2) - math.Pow(x[1]-0.33, 2)}
	}
	m := meshOf(mapped(basis.Triangle, 2, 3, scaled(point{0.1, 0.1}), hill), mapped(basis.Quadrilateral, 2, 3, hill))
	heights := m.Range(m.Geometry, 2)
	assert.InDelta(t, 5, heights.Max, 1e-8)
	assert.InDelta(t, hill(point{1, 1})[2], heights.Min, 1e-14)
	assert.Equal(t, heights, m.Bounds()[2])

	ring := meshOf(revolved(basis.Quadrilateral, false, 1, 2))
	radii := ring.Range(ring.Geometry, basis.Magnitude)
	assert.InDeltaSlice(t, []float64{1, 2}, []float64{radii.Min, radii.Max}, 1e-12)
	assert.Equal(t, basis.Interval{Min: 3, Max: 3}, m.Range(m.PerElement([]float64{math.NaN(), 3}, 1), 0))
}

func TestLocateRoundTrip(t *testing.T) {
	eachShape(t, func(t *testing.T, shape basis.Shape, random *rand.Rand) {
		for _, spaceDim := range []int{shape.Dim(), 3} {
			for _, offset := range []float64{0, 1e6} {
				m := meshOf(mapped(shape, 3, spaceDim, moved(offset+5)), mapped(shape, 3, spaceDim, wavy(0.1, random), moved(offset)))
				position := &Field{Components: spaceDim, Values: m.Geometry}
				for range 40 {
					want := m.LocationAt(1, randomPoint(shape, random))
					var x point
					copy(x[:], position.At(want))
					got, found := m.Locate(x)
					require.True(t, found, want)
					assert.Equal(t, 1, got.Element)
					assert.InDeltaSlice(t, want.Reference[:], got.Reference[:], 1e-6)
					assert.InDelta(t, got.Determinant, got.Jacobian, 1e-4, want)
				}
				_, found := m.Locate(moved(offset + 3)(point{}))
				assert.False(t, found)
			}
		}
	})
}

func TestLocationAtKeepsTheSign(t *testing.T) {
	at := meshOf(mapped(basis.Pyramid, 1, 3, scaled(point{-2, 3, 1}))).LocationAt(0, point{0.5, 1, 0.5})
	assert.Equal(t, point{0.25, 0.5, 0.5}, at.Reference)
	assert.InDelta(t, -6, at.Determinant, 1e-13)
	assert.InDelta(t, 6, at.Jacobian, 1e-13)
}

func TestOverJacobian(t *testing.T) {
	m := meshOf(mapped(basis.Triangle, 3, 2, dip(basis.Triangle, 0.5)))
	field := &Field{Components: 2, Values: m.OverJacobian(m.PerElement([]float64{1, 3}, 2))}
	at := m.LocationAt(0, point{0.21, 0.33})
	assert.InDeltaSlice(t, []float64{2, 6}, field.At(at), 1e-12)
	assert.InDeltaSlice(t, []float64{6}, field.Component(1).At(at), 1e-12)
}

func TestSkin(t *testing.T) {
	assert.Equal(t, []Side{{0, 0}, {0, 3}, {1, 0}, {1, 1}, {2, 2}, {2, 3}, {3, 1}, {3, 2}}, grid(basis.Quadrilateral, 2, false).Skin())
	m := grid(basis.Hexahedron, 4, false)
	require.Len(t, m.Skin(), 6*16)
	m.Covered = m.Skin()[:5]
	assert.Len(t, m.Skin(), 6*16-5)
}

func TestPeriodicSeamsAreCutOpen(t *testing.T) {
	for _, n := range []int{1, 2, 3} {
		periodic, plain := grid(basis.Hexahedron, n, true), grid(basis.Hexahedron, n, false)
		assert.Equal(t, plain.Skin(), periodic.Skin())
		assert.Equal(t, plain.VertexCount(), periodic.Unfolded().VertexCount())
		assert.Equal(t, plain.Neighbours(0), periodic.Neighbours(0))
	}
}

func TestNeighbours(t *testing.T) {
	m := grid(basis.Quadrilateral, 3, false)
	assert.Equal(t, []int{1, 3, 4}, m.Neighbours(0))
	assert.Equal(t, []int{0, 1, 2, 3, 5, 6, 7, 8}, m.Neighbours(4))
}

func TestFindSide(t *testing.T) {
	m := grid(basis.Quadrilateral, 2, false)
	for vertices, want := range map[[2]int32]Side{{1, 4}: {0, 1}, {4, 1}: {1, 3}, {1, 0}: {0, 0}} {
		side, ok := m.FindSide(vertices[:])
		assert.True(t, ok)
		assert.Equal(t, want, side)
	}
	for _, vertices := range [][]int32{{0, 4}, {0, 99}, {-1, 0}, {}} {
		_, ok := m.FindSide(vertices)
		assert.False(t, ok, vertices)
	}
}

func TestColouring(t *testing.T) {
	assert.Equal(t, []float64{0, 1, 0, 1, 0, 1, 0, 1, 0}, grid(basis.Quadrilateral, 3, false).Colouring())
}

// A search that is quadratic in a vertex's valence takes minutes on these.
func TestHubs(t *testing.T) {
	const n = 200_001
	fan, book := &Mesh{Dim: 2}, &Mesh{Dim: 2}
	for i := range int32(n) {
		fan.Add(basis.Triangle, 1, []int32{0, 1 + i, 1 + (i+1)%n})
		book.Add(basis.Triangle, 1, []int32{0, 1, 2 + i})
	}
	assert.Len(t, fan.Skin(), n)
	assert.Equal(t, []float64{0, 1, 2}, fan.Colouring()[n-3:])
	for i := range int32(n) {
		if side, _ := fan.FindSide([]int32{0, 1 + i}); side != (Side{i, 0}) {
			require.Fail(t, "wrong side", "%v at %d", side, i)
		}
	}
	assert.Len(t, book.Skin(), 2*n)
	assert.Equal(t, 1.0, slices.Max(book.Colouring()))
}

func TestTrimCoordinates(t *testing.T) {
	coordinates, spaceDim := TrimCoordinates([]float64{1, 0, 0, 2, 3, 0}, 1)
	assert.Equal(t, []float64{1, 0, 2, 3}, coordinates)
	assert.Equal(t, 2, spaceDim)
}
