package vtk

import (
	"slices"

	"fevis/loaders/internal/fill"
	"fevis/loaders/internal/quadratic"
	"fevis/scene/basis"
)

// An element turns the values at one kind of cell's nodes into a Bézier function of its Space.
type element struct {
	*basis.Space
	nodes   int
	corners []int    // the node at each corner of the shape, where VTK's order differs
	links   [][2]int // the nodes that are neighbours in a Lagrange or Bézier cell
	bezier  bool     // the nodes are control points

	// Unless quadratic does it all, the values are gathered by nodeAt, carried by
	// any factors to the space's evenly spaced points, and there interpolated by any fit.
	quadratic *quadratic.Element
	nodeAt    []int32
	factors   []factor
	fit       *basis.Interpolation
}

// reorder puts a cell's corner nodes in the shape's order, as convert expects them.
func (el *element) reorder(nodes []int32) {
	var listed [8]int32
	copy(listed[:], nodes)
	for corner, node := range el.corners {
		nodes[corner] = listed[node]
	}
}

// convert sets dst to the function that has a's values at a cell's nodes.
// A Bézier cell is rational if there are weights.
func (el *element) convert(nodes []int32, a *array, weights []float64, dst *basis.Bezier) {
	if el.quadratic != nil {
		el.quadratic.Convert(nodes, a.values, a.components, dst)
		return
	}
	dst.Reset(el.Space, a.components, el.bezier && weights != nil)
	if dst.Rational {
		for i, node := range el.nodeAt {
			point, control := int(nodes[node]), dst.Control(i)
			for c, value := range a.tuple(point) {
				control[c] = value * weights[point]
			}
			control[a.components] = weights[point]
		}
	} else {
		fill.Gather(dst, a.values, nodes, el.nodeAt)
	}
	if el.factors != nil {
		el.resample(dst)
	}
	if el.fit != nil {
		el.fit.Apply(dst)
	}
}

// resample applies the factors to the gathered values at the start of b.Coef.
func (el *element) resample(b *basis.Bezier) {
	size, run := len(b.Coef), b.Stride()
	room := slices.Grow(b.Coef, size)[:2*size]
	b.Coef = room[:size]
	n := len(el.nodeAt) * run
	for _, f := range el.factors {
		n = copy(b.Coef, f.apply(room[size:size], b.Coef[:n], run))
		run *= len(f)
	}
}
