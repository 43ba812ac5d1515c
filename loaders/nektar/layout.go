package nektar

import (
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/mat"

	"fevis/loaders/nektar/internal/expansion"
	"fevis/scene/basis"
)

// A layout turns the points of an edge or face into the coefficients of its own
// modes, which are those that vanish on its boundary.
type layout struct {
	layoutKey
	count  int
	rows   [][]float64                               // for each of those modes, a weight for each point
	inner  []int                                     // the points that are not on its boundary
	bulges [basis.MaxOrder + 1]atomic.Pointer[bulge] // of a grid, by order
}

type layoutKey struct {
	shape        basis.Shape
	distribution distribution
	order        int
}

var layouts = cache[layoutKey, *layout]{build: newLayout}

func newLayout(key layoutKey) *layout {
	parts := references[key.shape].allModes(key.order)
	modes, own := slices.Concat(parts...), len(parts[len(parts)-1])
	nodes := key.distribution.nodes(key.shape, key.order)
	var left, right *mat.Dense
	if len(nodes) == len(modes) {
		identity := mat.NewDiagDense(len(nodes), slices.Repeat([]float64{1}, len(nodes)))
		left, right = vandermonde(modes, nodes), mat.DenseCopyOf(identity)
	} else {
		left, right = projection(modes, nodes, key.distribution.line(key.order))
	}
	var solution mat.Dense
	_ = solution.Solve(left, right) // only a warning about the condition, which basis.MaxOrder limits
	l := &layout{layoutKey: key, count: len(nodes), inner: key.innerPoints(len(nodes))}
	for i := len(modes) - own; i < len(modes); i++ {
		l.rows = append(l.rows, solution.RawRowView(i))
	}
	return l
}

func (key layoutKey) innerPoints(count int) (inner []int) {
	within := func(i int) bool { return i > 0 && i < key.order }
	for i := range count {
		isInner := i >= 3*key.order // a nodal triangle lists its sides first
		if n := key.order + 1; key.distribution.isGrid() {
			isInner = within(i%n) && (key.shape == basis.Segment || within(i/n))
		}
		if isInner {
			inner = append(inner, i)
		}
	}
	return inner
}

func vandermonde(modes []mode, nodes []basis.Point) *mat.Dense {
	matrix := mat.NewDense(len(nodes), len(modes), nil)
	matrix.Apply(func(i, j int, _ float64) float64 { return modes[j].at(nodes[i]) }, matrix)
	return matrix
}

// projection returns the least-squares problem for a square grid of points on
// a triangle, which are more than it has modes. As in Nektar++, the surface is
// the L² projection of the grid's interpolant.
func projection(modes []mode, nodes []basis.Point, line []float64) (left, right *mat.Dense) {
	n := len(line)
	gauss, weights := basis.GaussLegendre(n)
	samples := grid(gauss, 2)
	root := func(q int) float64 { return math.Sqrt(weights[q%n] * weights[q/n] * (1 - samples[q][1])) }
	left, right = vandermonde(modes, samples), mat.NewDense(len(samples), len(nodes), nil)
	left.Apply(func(q, _ int, value float64) float64 { return root(q) * value }, left)
	right.Apply(func(q, j int, _ float64) float64 {
		return root(q) * expansion.Lagrange(line, j%n, samples[q][0]) * expansion.Lagrange(line, j/n, samples[q][1])
	}, right)
	return left, right
}

// coefficient returns that of own mode i. A constant has none, so working
// relative to the first point only lessens the rounding error.
func (l *layout) coefficient(i int, points []basis.Point) basis.Point {
	var x, y, z float64
	for j, weight := range l.rows[i] {
		p, first := &points[j], &points[0]
		x, y, z = x+weight*(p[0]-first[0]), y+weight*(p[1]-first[1]), z+weight*(p[2]-first[2])
	}
	return basis.Point{x, y, z}
}
