package mfem

import "fevis/loaders/internal/input"

// A listedEdge is a line of the "edges" section: the knot vector that runs from a vertex to another.
type listedEdge struct {
	knotVector int
	from, to   int32
}

// A direction says which knot vector an axis of a patch has, and whether that runs against the axis.
type direction struct {
	knotVector int
	reversed   bool
}

func readEdges(s *input.Scanner, readVertex func() int32) []listedEdge {
	s.Expect("edges")
	edges := make([]listedEdge, s.Count("edges"))
	for i := range edges {
		edges[i] = listedEdge{s.Between("a knot vector's number", 0, len(edges)-1), readVertex(), readVertex()}
	}
	return edges
}

// eachEdge visits the edges of patch p, each with its number, its axis and its vertices along that axis.
func (w *patchwork) eachEdge(p int, visit func(edge, axis int, from, to int32)) {
	shape, vertices := w.Shapes[p], w.Corners(p)
	for _, edge := range shape.Edges() {
		axis, sign := axisOf(shape, edge[0], edge[1])
		visit(w.edges.number(vertices, edge[:]), axis, vertices[edge[(1-sign)/2]], vertices[edge[(1+sign)/2]])
	}
}

// isReversed reports whether an edge's knot vector runs against the axis of a patch that starts at a vertex.
// In 1D, MFEM lists an edge from its higher vertex to say so, whichever way the patch runs.
func (w *patchwork) isReversed(edge listedEdge, start int32) bool {
	if w.Dim == 1 {
		return edge.from > edge.to
	}
	return edge.from != start
}

// setEdges numbers the edges that have no number yet, and gives the patches their directions.
func (w *patchwork) setEdges(s *input.Scanner, edges []listedEdge) {
	for p := range w.Len() {
		w.eachEdge(p, func(int, int, int32, int32) {})
	}
	if len(edges) == 0 {
		edges = w.deriveEdges()
	}
	listed := map[int]listedEdge{}
	for _, edge := range edges {
		number := w.edges.number([]int32{edge.from, edge.to}, []int{0, 1})
		if _, twice := listed[number]; twice {
			s.Fail("the edge from vertex %d to %d is listed twice", edge.from, edge.to)
		}
		listed[number] = edge
		w.knotCount = max(w.knotCount, edge.knotVector+1)
	}
	w.listed = make([]listedEdge, len(w.edges.parts))
	for p := range w.Len() {
		directions := make([]direction, w.Dim)
		var known [3]bool
		w.eachEdge(p, func(number, axis int, from, _ int32) {
			edge, found := listed[number]
			if !found {
				s.Fail("an edge of patch %d is missing from the \"edges\" section", p)
			}
			w.listed[number] = edge
			if !known[axis] {
				directions[axis], known[axis] = direction{edge.knotVector, w.isReversed(edge, from)}, true
			}
		})
		w.directions = append(w.directions, directions)
	}
}

// deriveEdges stands in for an empty "edges" section. Edges that are parallel in some patch
// share a knot vector, and knot vectors are numbered in the order of the patches' axes.
func (w *patchwork) deriveEdges() []listedEdge {
	type edgeInPatch struct {
		number, patchAxis int
		from, to          int32
	}
	parallel := make([][]edgeInPatch, w.Len()*w.Dim)
	uses := make([][]edgeInPatch, len(w.edges.parts))
	for p := range w.Len() {
		w.eachEdge(p, func(number, axis int, from, to int32) {
			edge := edgeInPatch{number, p*w.Dim + axis, from, to}
			parallel[edge.patchAxis] = append(parallel[edge.patchAxis], edge)
			uses[number] = append(uses[number], edge)
		})
	}
	edges, reached := make([]listedEdge, len(uses)), make([]bool, len(parallel))
	var propagate func(start edgeInPatch, from int32, group int)
	propagate = func(start edgeInPatch, from int32, group int) {
		if reached[start.patchAxis] {
			return
		}
		reached[start.patchAxis] = true
		for _, edge := range parallel[start.patchAxis] {
			if start.from != from {
				edge.from, edge.to = edge.to, edge.from
			}
			edges[edge.number] = listedEdge{group, edge.from, edge.to}
			for _, other := range uses[edge.number] {
				propagate(other, edge.from, group)
			}
		}
	}
	for group := len(parallel) - 1; group >= 0; group-- { // MFEM takes the direction from the last patch
		first := parallel[group][0]
		from := min(first.from, first.to)
		if w.Dim == 1 {
			from = first.from
		}
		propagate(first, from, group)
	}
	numbers := map[int]int{}
	for _, along := range parallel {
		group := edges[along[0].number].knotVector
		if _, known := numbers[group]; !known {
			numbers[group] = len(numbers)
		}
	}
	for i := range edges {
		edges[i].knotVector = numbers[edges[i].knotVector]
	}
	return edges
}
