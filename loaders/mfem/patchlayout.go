package mfem

import (
	"slices"

	"fevis/loaders/internal/hanging"
	"fevis/loaders/internal/input"
)

// A patchLayout says where the vertices, edges and faces of a patchwork lie in its
// patches. It is indexed by a part's dimension and number.
type patchLayout [3][][]partUse

// A partUse is a part in one patch, with its corners in the order that MFEM gives them.
type partUse struct {
	patch   int
	corners []place
}

// A place is a vertex and its position in a patch or a side, counted in knot spans.
type place struct {
	vertex int32
	at     [3]int
}

func partDim(corners []place) int { return min(len(corners)-1, 2) }

func verticesOf(places []place) (vertices []int32) {
	for _, p := range places {
		vertices = append(vertices, p.vertex)
	}
	return vertices
}

func keyOf(corners []place) hanging.Key { return hanging.KeyOf(verticesOf(corners)...) }

func pick(places []place, indices []int) (picked []place) {
	for _, i := range indices {
		picked = append(picked, places[i])
	}
	return picked
}

// A spanFrame is the axes of an edge or a face: from its first corner to the second, and to the last.
type spanFrame struct {
	origin             [3]int
	axes, signs, spans [2]int
}

func spanFrameOf(corners []place) spanFrame {
	f := spanFrame{origin: corners[0].at}
	for k := range partDim(corners) {
		for axis, end := range corners[[]int{1, len(corners) - 1}[k]].at {
			if end > f.origin[axis] {
				f.axes[k], f.signs[k], f.spans[k] = axis, 1, end-f.origin[axis]
			} else if end < f.origin[axis] {
				f.axes[k], f.signs[k], f.spans[k] = axis, -1, f.origin[axis]-end
			}
		}
	}
	return f
}

func (f spanFrame) point(steps [3]int) [3]int {
	for k, axis := range f.axes {
		f.origin[axis] += f.signs[k] * steps[k]
	}
	return f.origin
}

// eachPart visits the corners, edges and faces of every patch.
func (w *patchwork) eachPart(visit func(patch int, corners []place)) {
	for p, shape := range w.Shapes {
		var spans [3]int
		for axis, kv := range w.knots[p] {
			spans[axis] = len(kv.spans())
		}
		var corners []place
		for i, at := range shape.Corners() {
			corners = append(corners, place{w.Corners(p)[i], [3]int{at[0] * spans[0], at[1] * spans[1], at[2] * spans[2]}})
			visit(p, corners[i:])
		}
		if w.Dim > 2 {
			for _, edge := range shape.Edges() {
				visit(p, pick(corners, edge[:]))
			}
		}
		if w.Dim > 1 {
			for _, side := range shape.Sides() {
				visit(p, pick(corners, side))
			}
		}
	}
}

// numberPart returns the number of a part, which may be new, and its corners in MFEM's order.
func (w *patchwork) numberPart(corners []place) (int, []place) {
	table := [...]*partTable{nil, w.edges, w.faces}[partDim(corners)]
	if table == nil {
		return int(corners[0].vertex), corners
	}
	vertices, all := verticesOf(corners), []int{0, 1, 2, 3}[:len(corners)]
	number := table.number(vertices, all)
	return number, pick(corners, table.orientation(number, vertices, all).apply(all))
}

// layOut sets the patchwork's layouts, once it has its knots.
func (w *patchwork) layOut(s *input.Scanner) {
	if s.Err() != nil {
		return
	}
	w.apart = w.newLayout(s, nil)
	w.joined = w.apart
	if len(w.hanging) > 0 {
		w.joined = w.newLayout(s, w.findSplits(s))
		w.checkJoints(s)
	}
}

// newLayout puts the pieces of each split edge or face in its place.
func (w *patchwork) newLayout(s *input.Scanner, splits map[hanging.Key]split) (l patchLayout) {
	var add func(patch int, corners []place)
	add = func(patch int, corners []place) {
		if whole, isSplit := splits[keyOf(corners)]; isSplit {
			pieces, fits := whole.within(corners)
			if !fits {
				s.FailAt(w.hanging[0].offset, "patch %d and its neighbour have different knots between vertices %v", patch, verticesOf(corners))
			}
			for _, piece := range pieces {
				add(patch, piece)
			}
			return
		}
		number, corners := w.numberPart(corners)
		parts := &l[partDim(corners)]
		*parts = append(*parts, make([][]partUse, max(number+1-len(*parts), 0))...)
		(*parts)[number] = append((*parts)[number], partUse{patch, corners})
	}
	w.eachPart(add)
	return l
}

// checkJoints fails unless the patches that share an edge or a face have as many spans and control points there.
func (w *patchwork) checkJoints(s *input.Scanner) {
	breaks := make([][][]int, w.Len())
	for p, knots := range w.knots {
		for _, kv := range knots {
			breaks[p] = append(breaks[p], kv.pointBreaks())
		}
	}
	size := func(u partUse) (size [2][3]int) {
		f := spanFrameOf(u.corners)
		for k, axis := range f.axes[:partDim(u.corners)] {
			along, start := breaks[u.patch][axis], f.origin[axis]
			points := f.signs[k] * (along[start+f.signs[k]*f.spans[k]] - along[start])
			size[k] = [3]int{f.spans[k], points, w.knots[u.patch][axis].order}
		}
		return size
	}
	for _, uses := range slices.Concat(w.joined[1:]...) {
		for _, u := range uses {
			if size(u) != size(uses[0]) {
				s.FailAt(w.hanging[0].offset, "patches %d and %d have different knots between vertices %v", uses[0].patch, u.patch, verticesOf(u.corners))
			}
		}
	}
}
