package quadratic

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"fevis/scene/basis"
)

func edgesOf(shape basis.Shape) (edges [][]int) {
	for _, edge := range shape.Edges() {
		edges = append(edges, edge[:])
	}
	return edges
}

// interpolate returns f, and its negative, as the element has them. The values are listed backwards.
func interpolate(shape basis.Shape, middles [][]int, f func(basis.Point) float64) *basis.Bezier {
	var sets [][]int
	for corner := range shape.Corners() {
		sets = append(sets, []int{corner})
	}
	var nodes []int32
	var values []float64
	for _, set := range slices.Backward(append(sets, middles...)) {
		var x basis.Point
		for _, corner := range set {
			for k, at := range shape.Corners()[corner] {
				x[k] += float64(at) / float64(len(set))
			}
		}
		nodes, values = slices.Insert(nodes, 0, int32(len(nodes))), append(values, f(x), -f(x))
	}
	var b basis.Bezier
	New(shape, middles...).Convert(nodes, values, 2, &b)
	return &b
}

func TestEachElementReproducesItsMonomials(t *testing.T) {
	total := func(i, j, k int) bool { return i+j+k <= 2 }
	serendipity := func(i, j, k int) bool { return i/2+j/2+k/2 <= 1 }
	every := func(i, j, k int) bool { return true }
	for _, c := range []struct {
		shape basis.Shape
		more  [][]int
		spans func(i, j, k int) bool
	}{
		{basis.Segment, nil, total},
		{basis.Triangle, nil, total},
		{basis.Tetrahedron, nil, total},
		{basis.Quadrilateral, nil, serendipity},
		{basis.Hexahedron, nil, serendipity},
		{basis.Wedge, nil, func(i, j, k int) bool { return i+j+k/2 <= 2 }},
		{basis.Quadrilateral, [][]int{{0, 1, 2, 3}}, every},
		{basis.Hexahedron, append(slices.Clone(basis.Hexahedron.Sides()), []int{0, 1, 2, 3, 4, 5, 6, 7}), every},
		{basis.Wedge, basis.Wedge.Sides()[2:], every},
	} {
		middles, spanned := append(edgesOf(c.shape), c.more...), 0
		for _, powers := range basis.SpaceOf(c.shape, 2).Lattice {
			if !c.spans(powers[0], powers[1], powers[2]) {
				continue
			}
			f := func(x basis.Point) float64 {
				return math.Pow(x[0], float64(powers[0])) * math.Pow(x[1], float64(powers[1])) * math.Pow(x[2], float64(powers[2]))
			}
			x := basis.Point{0.13, 0.29, 0.41}
			jets := new(basis.Evaluator).At(interpolate(c.shape, middles, f), x)
			assert.InDeltaSlice(t, []float64{f(x), -f(x)}, []float64{jets[0][0], jets[1][0]}, 1e-14, "%v %v", c.shape, powers)
			spanned++
		}
		assert.Equal(t, New(c.shape, middles...).Nodes, spanned, c.shape)
	}
}

func TestPyramidsSidesAreSixNodeTriangles(t *testing.T) {
	f := func(x basis.Point) float64 {
		return 1 + x[0]*x[0] - 2*x[0]*x[1] + 3*x[1]*x[2] + 5*x[2]*x[2] - 7*x[0]*x[2] + x[1]*x[1]
	}
	b := interpolate(basis.Pyramid, edgesOf(basis.Pyramid), f)
	for side := range basis.Pyramid.Sides() {
		at := basis.Pyramid.FromSide(side, basis.Point{0.3, 0.6})
		uncollapsed := basis.Point{at[0] * (1 - at[2]), at[1] * (1 - at[2]), at[2]}
		assert.InDelta(t, f(uncollapsed), new(basis.Evaluator).At(b, at)[0][0], 1e-14, "side %d", side)
	}
}
