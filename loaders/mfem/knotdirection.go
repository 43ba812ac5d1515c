package mfem

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// Up to MFEM 4.8, a patch's knots run the way that "edges" lists them. Since 4.9 they run from the lower
// vertex of the edge at the patch's first corner. A file does not say which version wrote it.

// A patchAxis is one axis of one patch.
type patchAxis struct{ patch, axis int }

// readGeometry reads the control points and returns the mesh. Where the versions differ,
// it reverses the knots if their spans then suit the elements' lengths clearly better.
func (w *patchwork) readGeometry(s *input.Scanner) *mesh.Mesh {
	again := *s
	listed := w.elements()
	readNodes(s, listed, w)
	if s.Err() != nil || w.Dim == 1 || w.own != nil || len(w.hanging) > 0 {
		return listed
	}
	axes := w.ambiguousAxes()
	if len(axes) == 0 {
		return listed
	}
	newer := *w
	newer.knots = slices.Clone(w.knots)
	for _, a := range axes {
		knots := slices.Clone(newer.knots[a.patch])
		knots[a.axis] = knots[a.axis].reversed()
		newer.knots[a.patch] = knots
	}
	reversed := newer.elements()
	readNodes(&again, reversed, &newer)
	if again.Err() == nil && clearMargin*newer.speedVariance(reversed, axes) < w.speedVariance(listed, axes) {
		*w = newer
		return reversed
	}
	return listed
}

// ambiguousAxes returns the axes whose knots the versions read differently.
func (w *patchwork) ambiguousAxes() (axes []patchAxis) {
	for p, knots := range w.knots {
		w.eachEdge(p, func(number, axis int, from, _ int32) {
			edge, kv := w.listed[number], knots[axis]
			if from == w.Corners(p)[0] && edge.from > edge.to && !kv.matches(kv.reversed()) {
				axes = append(axes, patchAxis{p, axis})
			}
		})
	}
	return axes
}

// speedVariance sums, over the first edges of some axes, the relative variance of an element's chord per knot span.
func (w *patchwork) speedVariance(m *mesh.Mesh, axes []patchAxis) (sum float64) {
	patches := (&splineSpace{patches: w, knots: w.knots}).bezierPatches()
	var b basis.Bezier
	start, end := make([]float64, m.SpaceDim), make([]float64, m.SpaceDim)
	for _, a := range axes {
		kv, patch := w.knots[a.patch][a.axis], patches[a.patch]
		stride := 1
		for _, along := range patch.spans[:a.axis] {
			stride *= len(along)
		}
		var corner basis.Point
		corner[a.axis] = 1
		var length, width, energy float64
		for i, first := range kv.spans() {
			m.Geometry(patch.firstElement+i*stride, &b)
			b.Value(basis.Point{}, start)
			b.Value(corner, end)
			chord, span := floats.Distance(start, end, 2), kv.knots[first+kv.order+1]-kv.knots[first+kv.order]
			length += chord
			width += span
			energy += chord * chord / span
		}
		if length > 0 {
			sum += max(energy*width/(length*length)-1, 0)
		}
	}
	return sum
}
