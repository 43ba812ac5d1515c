package mfem

import (
	"slices"
	"sort"
	"sync"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A splineSpace is the NURBS on a patchwork.
type splineSpace struct {
	patches *patchwork
	knots   [][]knotVector
	grids   []grid
	count   int
	weights []float64 // nil if all are 1
	seams   []seam
	// leastOrder is the least order of the elements' Bézier forms.
	leastOrder int
}

func newSplineSpace(w *patchwork, knots [][]knotVector, l patchLayout, seams []seam) *splineSpace {
	sp := &splineSpace{patches: w, knots: knots, seams: seams}
	sp.grids, sp.count = w.number(knots, knotVector.pointBreaks, l)
	if len(seams) > 0 {
		sp.closeSeams()
	}
	if w.own != nil {
		sp.dropForeignPoints()
	}
	return sp
}

// renumber replaces the number of each control point by its entry in a table.
func (sp *splineSpace) renumber(numbers []int32) {
	for _, g := range sp.grids {
		for i, dof := range g.numbers {
			g.numbers[i] = numbers[dof]
		}
	}
}

// freePoints is how many control points are numbered before asking whether the file has values for them.
// Up to there, an error can give the exact count.
const freePoints = 1 << 16

// readSpace returns the space of a grid function on the patchwork's elements, reading its header's sections if it has any.
func (w *patchwork) readSpace(s *input.Scanner, m *mesh.Mesh, c collection, hasSections bool) space {
	sp := w.readScalarSpace(s, c.order, hasSections)
	switch {
	case s.Err() != nil:
		return nil
	case c.mappedLike.isVector():
		return newSplineVectorSpace(s, m, sp, c.mappedLike == nedelec)
	}
	return sp
}

// readScalarSpace is readSpace for one component. Only the mesh's own space has the
// mesh's weights, and only there does MFEM join patches that do not conform.
func (w *patchwork) readScalarSpace(s *input.Scanner, order int, hasSections bool) *splineSpace {
	orderOf := func(patch, axis int) int { return order }
	own := order == 0 || !slices.ContainsFunc(slices.Concat(w.knots...), func(kv knotVector) bool { return kv.order != order })
	switch {
	case !hasSections:
	case s.Accept("NURBS_order"):
		order, own = s.Between("an order", 1, basis.MaxOrder), false
	case s.Accept("NURBS_orders"):
		orders := make([]int, w.knotCount)
		for i := range orders {
			orders[i] = s.Between("an order", 1, basis.MaxOrder)
		}
		orderOf, own = func(patch, axis int) int { return orders[w.directions[patch][axis].knotVector] }, false
	default:
		own = true
	}
	if own {
		sp := newSplineSpace(w, w.knots, w.joined, w.seams)
		sp.weights = w.weights
		return sp
	}
	seams := w.seams
	if hasSections && s.Accept("NURBS_periodic") {
		seams = w.readSeams(s)
	}
	sp := w.raisedSpace(s, orderOf, seams)
	if hasSections && s.Accept("NURBS_weights") {
		sp.weights = readWeights(s, sp.count)
	}
	return sp
}

// joinedOrApart returns the space, or its splines on non-conforming patches that are not joined, if the values that follow are
// enough for those. A program that makes a space of its own leaves the patches apart, and at the mesh's order only the count says so.
func (sp *splineSpace) joinedOrApart(s *input.Scanner, components int) *splineSpace {
	if len(sp.patches.hanging) == 0 {
		return sp
	}
	apart := newSplineSpace(sp.patches, sp.knots, sp.patches.apart, sp.seams)
	if apart.count > sp.count && s.CountNumbers() >= apart.count*components {
		return apart
	}
	return sp
}

// raisedSpace returns the splines without weights whose orders are at least those that a function gives.
func (w *patchwork) raisedSpace(s *input.Scanner, orderOf func(patch, axis int) int, seams []seam) *splineSpace {
	knots := make([][]knotVector, w.Len())
	points := 0.0
	for p := range knots {
		for axis, kv := range w.knots[p] {
			knots[p] = append(knots[p], kv.raised(orderOf(p, axis)))
		}
		points += innerPoints(knots[p])
	}
	if w.own != nil {
		points /= maxShare
	}
	if points > freePoints {
		checkRoom(s, points)
	}
	w.checkSeams(s, knots, seams)
	if s.Err() != nil {
		return nil
	}
	return newSplineSpace(w, knots, w.apart, seams)
}

// readByPatch reads values that are listed for each patch's control points in turn.
func (sp *splineSpace) readByPatch(s *input.Scanner, components int) []float64 {
	if !s.Holds(sp.count * components) {
		return s.Floats("a number", sp.count*components) // fails
	}
	values := make([]float64, sp.count*components)
	for _, g := range sp.grids {
		for _, dof := range g.numbers {
			copy(values[int(dof)*components:], s.Floats("a number", components))
		}
	}
	return values
}

func (sp *splineSpace) size() int { return sp.count }

func (sp *splineSpace) order() int { return highestOrder(slices.Concat(sp.knots...)) }

func highestOrder(knots []knotVector) (order int) {
	for _, kv := range knots {
		order = max(order, kv.order)
	}
	return order
}

// A span is an element's extent along one axis of its patch.
type span struct {
	firstPoint int
	extraction [][]float64
}

type splinePatch struct {
	firstElement int
	space        *basis.Space
	spans        [][]span // by axis
}

func (sp *splineSpace) bezierPatches() []splinePatch {
	patches, elements := make([]splinePatch, len(sp.knots)), 0
	for p, knots := range sp.knots {
		patch := splinePatch{firstElement: elements, space: basis.SpaceOf(sp.patches.Shapes[p], max(highestOrder(knots), sp.leastOrder))}
		count := 1
		for _, kv := range knots {
			var spans []span
			for _, first := range kv.spans() {
				spans = append(spans, span{first, kv.extraction(first, patch.space.Order)})
			}
			patch.spans = append(patch.spans, spans)
			count *= len(spans)
		}
		patches[p], elements = patch, elements+count
	}
	return patches
}

// locate returns an element's patch, and its span along each axis.
func locate(patches []splinePatch, e int) (p int, spans [3]span) {
	p = sort.Search(len(patches), func(p int) bool { return patches[p].firstElement > e }) - 1
	rest := e - patches[p].firstElement
	for axis, along := range patches[p].spans {
		spans[axis], rest = along[rest%len(along)], rest/len(along)
	}
	return p, spans
}

// eachPoint visits the control points on which an element depends, in lattice order.
func (sp *splineSpace) eachPoint(p int, spans [3]span, visit func(at [3]int, dof int)) {
	var last [3]int
	for axis, kv := range sp.knots[p] {
		last[axis] = kv.order
	}
	each([3]int{}, last, func(at [3]int) {
		visit(at, int(*sp.grids[p].at([3]int{spans[0].firstPoint + at[0], spans[1].firstPoint + at[1], spans[2].firstPoint + at[2]})))
	})
}

func (sp *splineSpace) nets(coordinates []float64, dim int) func(e int) mesh.Net {
	patches := sync.OnceValue(sp.bezierPatches)
	return func(e int) (net mesh.Net) {
		var lattice [][3]int
		p, spans := locate(patches(), sp.patches.whole(e))
		sp.eachPoint(p, spans, func(at [3]int, dof int) {
			var point basis.Point
			copy(point[:dim], coordinates[dof*dim:])
			lattice, net.Points = append(lattice, at), append(net.Points, point)
		})
		net.Links = latticeLinks(lattice, sp.patches.Shapes[p])
		return net
	}
}

func (sp *splineSpace) source(values []float64, components int) mesh.Source {
	patches := sp.bezierPatches()
	rational := slices.ContainsFunc(sp.weights, func(w float64) bool { return w != 1 })
	return func(e int, dst *basis.Bezier) {
		p, spans := locate(patches, sp.patches.whole(e))
		dst.Reset(patches[p].space, components, rational)
		clear(dst.Coef)
		sp.eachPoint(p, spans, func(at [3]int, dof int) {
			point := dst.Control(dst.Index(at))
			copy(point, values[dof*components:(dof+1)*components])
			if rational {
				point[components] = 1
				for c := range point {
					point[c] *= sp.weights[dof]
				}
			}
		})
		step := dst.Stride()
		for axis := range patches[p].spans {
			extract(dst.Coef, spans[axis].extraction, step)
			step *= dst.Order + 1
		}
	}
}

// extract multiplies by a matrix every line of coef whose entries are step apart.
func extract(coef []float64, matrix [][]float64, step int) {
	var line [basis.MaxOrder + 1]float64
	for block := 0; block < len(coef); block += len(matrix) * step {
		for start := block; start < block+step; start++ {
			for i, row := range matrix {
				line[i] = 0
				for j, entry := range row {
					line[i] += entry * coef[start+j*step]
				}
			}
			for i := range matrix {
				coef[start+i*step] = line[i]
			}
		}
	}
}
