package mfem

import (
	"cmp"
	"maps"
	"slices"

	"fevis/loaders/internal/hanging"
	"fevis/loaders/internal/input"
)

// A split is an edge or a face that has no points of its own, but those of the vertices,
// edges and faces within it. MFEM calls it a master. Its first corner is the origin.
type split struct {
	corners []place
	pieces  [][]place
}

// within moves the pieces to where the corners lie in a patch, and reports whether the spans agree.
func (whole split) within(corners []place) (pieces [][]place, fits bool) {
	var ordered []place
	for _, c := range whole.corners {
		ordered = append(ordered, corners[slices.Index(verticesOf(corners), c.vertex)])
	}
	f := spanFrameOf(ordered)
	moved := func(places []place) (moved []place) {
		for _, p := range places {
			moved = append(moved, place{p.vertex, f.point(p.at)})
		}
		return moved
	}
	if !slices.Equal(moved(whole.corners), ordered) || f.spans != spanFrameOf(whole.corners).spans {
		return nil, false
	}
	for _, piece := range whole.pieces {
		pieces = append(pieces, moved(piece))
	}
	return pieces, true
}

// A splitter finds the splits of a patchwork. Where two sides overlap in part, a piece is
// no part of any patch; MFEM calls it auxiliary, and numbers it after those that are.
type splitter struct {
	*patchwork
	s       *input.Scanner
	parts   map[hanging.Key][]place // the patches' edges and faces
	facesAt map[int32][]hanging.Key
	onEdges map[hanging.Key][]place // in order along each split edge, with both ends
	splits  map[hanging.Key]split
}

func (w *patchwork) findSplits(s *input.Scanner) map[hanging.Key]split {
	sp := &splitter{
		patchwork: w, s: s,
		parts: map[hanging.Key][]place{}, facesAt: map[int32][]hanging.Key{},
		onEdges: map[hanging.Key][]place{}, splits: map[hanging.Key]split{},
	}
	for _, uses := range slices.Concat(w.apart[1:]...) {
		if len(uses) > 0 {
			sp.parts[keyOf(uses[0].corners)] = uses[0].corners
		}
	}
	for _, uses := range w.apart[2] {
		for _, corner := range uses[0].corners {
			sp.facesAt[corner.vertex] = append(sp.facesAt[corner.vertex], keyOf(uses[0].corners))
		}
	}
	for _, listed := range w.hanging {
		sp.splitSide(listed)
	}
	for _, uses := range w.apart[2] {
		sp.splitInStrips(sp.flat(verticesOf(uses[0].corners)))
	}
	if s.Err() != nil {
		return nil
	}
	return sp.splits
}

func (sp *splitter) isPart(corners ...place) bool { return sp.parts[keyOf(corners)] != nil }

// spans returns the length of an edge, or 0 if no patch has it.
func (sp *splitter) spans(from, to int32) int {
	edge := sp.parts[hanging.KeyOf(from, to)]
	if edge == nil {
		return 0
	}
	return spanFrameOf(edge).spans[0]
}

// flat places the corners of an edge or a face in its own frame.
func (sp *splitter) flat(vertices []int32) []place {
	width := sp.spans(vertices[0], vertices[1])
	corners := []place{{vertices[0], [3]int{}}, {vertices[1], [3]int{width}}}
	if len(vertices) == 2 {
		return corners
	}
	height := sp.spans(vertices[0], vertices[3])
	return append(corners, place{vertices[2], [3]int{width, height}}, place{vertices[3], [3]int{0, height}})
}

// oppositeEdges lists the corners of a face's two edges along each axis, in MFEM's order.
var oppositeEdges = [2][2][2]int{{{0, 1}, {3, 2}}, {{1, 2}, {0, 3}}}

// splitSide splits a side and its edges at the vertices that the file lists for it.
func (sp *splitter) splitSide(listed hangingVertices) {
	corners := sp.flat(listed.side)
	size := spanFrameOf(corners).spans
	if !sp.isPart(corners...) || slices.Contains(size[:partDim(corners)], 0) {
		sp.s.FailAt(listed.offset, "no patch has a side with the vertices %v", listed.side)
		return
	}
	previous, hasInner := corners[0], false
	for i := range listed.places {
		p := &listed.places[i]
		if listed.inChain {
			p.at[0] = previous.at[0] + sp.spans(previous.vertex, p.vertex)
			previous = *p
		}
		atEnd := [2]bool{p.at[0] == 0 || p.at[0] == size[0], p.at[1] == 0 || p.at[1] == size[1]}
		if p.at[0] > size[0] || p.at[1] > size[1] || atEnd[0] && atEnd[1] {
			sp.s.FailAt(listed.offset, "vertex %d is not within the side with the vertices %v", p.vertex, listed.side)
			return
		}
		hasInner = hasInner || !atEnd[0] && !atEnd[1]
	}
	if len(corners) == 2 {
		sp.numberPieces(sp.splitEdge(corners[0], corners[1], 0, listed))
		return
	}
	for axis, edges := range oppositeEdges {
		var chains [2][]place
		for i, edge := range edges {
			chains[i] = sp.splitEdge(corners[edge[0]], corners[edge[1]], axis, listed)
		}
		// MFEM takes the first pieces of two opposite edges, and then their last ones.
		for _, chain := range chains {
			sp.numberPieces(chain[:2])
		}
		for _, chain := range chains {
			sp.numberPieces(chain[len(chain)-2:])
		}
	}
	if hasInner {
		sp.splitFace(corners, sp.facesAmong(corners, listed.places), listed.offset)
	}
}

func (sp *splitter) numberPieces(chain []place) {
	for i := range len(chain) - 1 {
		sp.numberPart(chain[i : i+2])
	}
}

// splitEdge splits an edge along an axis of a side at the listed vertices on it. It returns those in order, with both ends.
func (sp *splitter) splitEdge(from, to place, axis int, listed hangingVertices) []place {
	chain := []place{{vertex: from.vertex}, {to.vertex, [3]int{to.at[axis]}}}
	for _, p := range listed.places {
		if p.at[1-axis] == from.at[1-axis] {
			chain = append(chain, place{p.vertex, [3]int{p.at[axis]}})
		}
	}
	if len(chain) == 2 {
		return chain
	}
	whole := split{corners: slices.Clone(chain[:2])}
	slices.SortFunc(chain, func(a, b place) int { return cmp.Compare(a.at[0], b.at[0]) })
	for i := 1; i < len(chain); i++ {
		if chain[i-1].at == chain[i].at {
			sp.s.FailAt(listed.offset, "vertices %d and %d are at the same knot", chain[i-1].vertex, chain[i].vertex)
		}
		whole.pieces = append(whole.pieces, chain[i-1:i+1], chain[i:i+1])
	}
	sp.splits[keyOf(whole.corners)], sp.onEdges[keyOf(whole.corners)] = whole, chain
	return chain
}

// facesAmong returns the faces of patches whose corners are all among those of a face and the vertices in it.
func (sp *splitter) facesAmong(corners, within []place) [][]place {
	known := map[int32]place{}
	for _, p := range slices.Concat(corners, within) {
		known[p.vertex] = p
	}
	faces := map[hanging.Key][]place{}
	for _, p := range within {
		for _, key := range sp.facesAt[p.vertex] {
			var face []place
			for _, corner := range sp.parts[key] {
				if p, found := known[corner.vertex]; found {
					face = append(face, p)
				}
			}
			if len(face) == 4 {
				faces[key] = face
			}
		}
	}
	return slices.SortedFunc(maps.Values(faces), func(a, b []place) int { return slices.Compare(verticesOf(a), verticesOf(b)) })
}

// splitFace splits a face into rectangles, which must cover it.
func (sp *splitter) splitFace(corners []place, rectangles [][]place, offset int) {
	whole, size := split{corners: corners}, spanFrameOf(corners).spans
	isInner := func(a, b place) bool {
		x, y := a.at[0]+b.at[0], a.at[1]+b.at[1]
		return 0 < x && x < 2*size[0] && 0 < y && y < 2*size[1]
	}
	area, areRectangles := 0, true
	for _, r := range rectangles {
		f := spanFrameOf(r)
		width, height := f.spans[0], f.spans[1]
		area += width * height
		areRectangles = areRectangles && width*height > 0 && f.axes[0] != f.axes[1] &&
			r[1].at == f.point([3]int{width}) && r[2].at == f.point([3]int{width, height}) && r[3].at == f.point([3]int{0, height})
		whole.pieces = append(whole.pieces, r)
		for i, corner := range r {
			if next := r[(i+1)%4]; isInner(corner, next) {
				whole.pieces = append(whole.pieces, []place{corner, next})
			}
			if isInner(corner, corner) {
				whole.pieces = append(whole.pieces, []place{corner})
			}
		}
	}
	if area != size[0]*size[1] || !areRectangles || len(rectangles) < 2 {
		sp.s.FailAt(offset, "the faces of other patches do not cover the side with the vertices %v", verticesOf(corners))
	}
	sp.splits[keyOf(corners)] = whole
}

// splitInStrips splits a face with no vertex inside, if two opposite edges are split alike. The
// face keeps its own points if the strips' ends are all edges of patches, but no strip is a face of one.
func (sp *splitter) splitInStrips(corners []place) {
	for axis, edges := range oppositeEdges {
		if _, isSplit := sp.splits[keyOf(corners)]; isSplit {
			return
		}
		near, far := pick(corners, edges[0][:]), pick(corners, edges[1][:])
		a, b := sp.along(near, axis), sp.along(far, axis)
		if len(a) == 0 || len(a) != len(b) || !slices.Equal(sp.auxiliaryPieces(a), sp.auxiliaryPieces(b)) {
			continue
		}
		var strips [][]place
		isNeeded := false
		for i := range len(a) - 1 {
			strip := []place{a[i], a[i+1], b[i+1], b[i]}
			if axis == 1 {
				strip = []place{b[i], a[i], a[i+1], b[i+1]}
			}
			strips = append(strips, strip)
			isNeeded = isNeeded || !sp.isPart(a[i], a[i+1]) || sp.isPart(strip...)
		}
		if !isNeeded {
			continue
		}
		if near[0].vertex > near[1].vertex {
			slices.Reverse(strips)
		}
		for _, strip := range strips {
			sp.numberPart(strip)
		}
		sp.splitFace(corners, strips, sp.hanging[0].offset)
	}
}

// along returns the vertices on an edge of a face, with both ends, or nil if the edge is not split.
func (sp *splitter) along(edge []place, axis int) []place {
	chain := slices.Clone(sp.onEdges[keyOf(edge)])
	isReversed := len(chain) > 0 && chain[0].vertex != edge[0].vertex
	for i, p := range chain {
		chain[i].at = edge[0].at
		chain[i].at[axis] = p.at[0]
		if isReversed {
			chain[i].at[axis] = edge[1].at[axis] - p.at[0]
		}
	}
	if isReversed {
		slices.Reverse(chain)
	}
	return chain
}

// auxiliaryPieces marks the pieces of a split edge that are no edge of a patch, from its lower vertex on.
func (sp *splitter) auxiliaryPieces(chain []place) (marks []bool) {
	for i := range len(chain) - 1 {
		marks = append(marks, !sp.isPart(chain[i], chain[i+1]))
	}
	if chain[0].vertex > chain[len(chain)-1].vertex {
		slices.Reverse(marks)
	}
	return marks
}
