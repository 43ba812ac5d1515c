package mfem

import (
	"slices"

	"fevis/loaders/internal/hanging"
	"fevis/loaders/internal/input"
)

// In an "MFEM NURBS NC-patch mesh" a corner of one patch may lie within a side
// of another, at a knot. The elements still conform.

// hangingVertices are the vertices within one side of a patch, or on that side's edges.
type hangingVertices struct {
	side   []int32 // the corners; places count from the first, towards the second and the last
	places []place
	offset int // in the file
	// inChain says that the places are only in order, with an edge of some patch from each to the next.
	inChain bool
}

// readNonconformingPatchwork reads what follows the header, up to the knots.
func readNonconformingPatchwork(s *input.Scanner) *patchwork {
	start := s.Position()
	h := readHierarchy(s, false)
	if h.dim == 1 {
		s.FailAt(start, "non-conforming patches need two or three dimensions")
	}
	var sides []hangingVertices
	if s.Accept("vertex_to_knotspan") {
		sides = readKnotSpans(s, h)
	}
	leaves := h.readLeaves(s)
	if !s.Accept("nodes") { // the control points place the patches, so these are not needed
		s.Expect("coordinates")
		if count := s.Count("vertices"); count > 0 {
			s.Finites("a coordinate", count*s.Between("the space dimension", h.dim, 3))
		}
	}
	if s.Err() != nil {
		return nil
	}
	patches := h.cells(leaves, h.rank)
	checkPatches(s, &patches, h.dim)
	vertexOf := func(node int32) int32 {
		vertex := h.nodes.nodes[node].vertex
		if vertex < 0 {
			s.Fail("vertex %d is not a corner of any patch", h.nodes.nodes[node].id)
		}
		return vertex
	}
	if s.Err() != nil {
		return nil
	}
	w := newPatchwork(s, patches, h.ownBoundary(h.boundary, leaves, h.rank))
	for _, listed := range sides {
		for i, node := range listed.side {
			listed.side[i] = vertexOf(node)
		}
		for i, p := range listed.places {
			listed.places[i].vertex = vertexOf(p.vertex)
		}
	}
	edges := readEdges(s, func() int32 { return vertexOf(h.nodes.find(s)) })
	if s.Err() != nil {
		return nil
	}
	w.setEdges(s, edges)
	w.hanging = sides
	if children := h.nodes.children(); len(children) > 0 {
		if h.dim == 3 || len(sides) > 0 {
			s.FailAt(start, "patches can have vertex_parents only in two dimensions, and without vertex_to_knotspan")
		}
		w.hanging = w.chains(children, start)
	}
	return w
}

// readKnotSpans reads the lines of "vertex_to_knotspan". What it returns has nodes in place of vertices.
func readKnotSpans(s *input.Scanner, h *hierarchy) (sides []hangingVertices) {
	for range s.Count("hanging vertices") {
		p := place{vertex: h.nodes.find(s)}
		offset := s.Offset()
		for k := range h.dim - 1 {
			p.at[k] = s.Between("a knot span's number", 0, 1<<30)
		}
		side := make([]int32, 2*(h.dim-1))
		for i := range side {
			side[i] = h.nodes.find(s)
		}
		if s.Err() != nil {
			return nil
		}
		if len(sides) == 0 || !slices.Equal(side, sides[len(sides)-1].side) {
			sides = append(sides, hangingVertices{side: side, offset: offset})
		}
		last := &sides[len(sides)-1]
		last.places = append(last.places, p)
	}
	return sides
}

// chains returns the vertices that halving has put on the patches' edges.
func (w *patchwork) chains(children []hanging.Child, offset int) (sides []hangingVertices) {
	middles := map[hanging.Key]int32{}
	for _, child := range children {
		middles[hanging.KeyOf(child.Parents[:]...)] = child.Vertex
	}
	var between func(from, to int32) []place
	between = func(from, to int32) []place {
		key := hanging.KeyOf(from, to)
		middle, found := middles[key]
		if !found {
			return nil
		}
		delete(middles, key)
		return slices.Concat(between(from, middle), []place{{vertex: middle}}, between(middle, to))
	}
	for _, edge := range w.listed {
		if places := between(edge.from, edge.to); places != nil {
			sides = append(sides, hangingVertices{side: []int32{edge.from, edge.to}, places: places, offset: offset, inChain: true})
		}
	}
	return sides
}
