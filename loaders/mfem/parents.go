package mfem

import (
	"math"

	"fevis/loaders/internal/hanging"
	"fevis/loaders/internal/input"
)

// A nodeTable holds the vertices of a non-conforming mesh under the file's numbers, which have gaps.
type nodeTable struct {
	nodes []node
	index map[int32]int32
}

type node struct {
	id, vertex int32 // the file's number, and the mesh's or -1
	hasParents bool
	parents    [2]int32
	fraction   float64 // of the way from the first parent to the second
}

func newNodeTable() *nodeTable { return &nodeTable{index: map[int32]int32{}} }

func readID(s *input.Scanner) int32 { return int32(s.Between("a vertex index", 0, math.MaxInt32)) }

// add reads a node's number and returns its place in the table, where it may be new.
func (t *nodeTable) add(s *input.Scanner) int32 { return t.place(readID(s)) }

func (t *nodeTable) place(id int32) int32 {
	n, known := t.index[id]
	if !known {
		n = int32(len(t.nodes))
		t.index[id], t.nodes = n, append(t.nodes, node{id: id, vertex: -1})
	}
	return n
}

// find is add for a node that must be known.
func (t *nodeTable) find(s *input.Scanner) int32 {
	id := readID(s)
	n, known := t.index[id]
	if !known {
		s.Fail("vertex %d is not a corner of any element", id)
	}
	return n
}

// readParents reads the lines of a "vertex_parents" section, and returns the nodes with parents before their children.
func (t *nodeTable) readParents(s *input.Scanner, hasFractions bool) (lineage []int32) {
	start := s.Offset()
	for range s.Count("vertex parents") {
		child, parents, fraction := t.find(s), [2]int32{t.find(s), t.find(s)}, 0.5
		if hasFractions {
			fraction = s.Finite("a vertex's position between its parents")
		}
		if s.Err() != nil {
			return nil
		}
		n := &t.nodes[child]
		if fraction <= 0 || fraction >= 1 || parents[0] == parents[1] {
			s.Fail("vertex %d must lie between two parents", n.id)
		}
		if t.nodes[parents[0]].id > t.nodes[parents[1]].id { // MFEM measures from the lower number
			parents[0], parents[1] = parents[1], parents[0]
		}
		n.hasParents, n.parents, n.fraction = true, parents, fraction
	}
	listed := make([]bool, len(t.nodes))
	var list func(n int32, depth int)
	list = func(n int32, depth int) {
		if depth > maxGenerations && t.nodes[n].hasParents {
			s.FailAt(start, "vertex %d is its own ancestor, or has more than %d generations of them", t.nodes[n].id, maxGenerations)
		}
		if node := &t.nodes[n]; node.hasParents && !listed[n] && s.Err() == nil {
			list(node.parents[0], depth+1)
			list(node.parents[1], depth+1)
			listed[n], lineage = true, append(lineage, n)
		}
	}
	for n := range t.nodes {
		list(int32(n), 0)
	}
	return lineage
}

// coordinates returns those of the mesh's vertices. The file lists the
// coordinates of nodes that have no parents, by their numbers.
func (t *nodeTable) coordinates(s *input.Scanner, listed []float64, dim int, lineage []int32, vertices int) []float64 {
	byNode := make([]float64, len(t.nodes)*dim)
	for n, node := range t.nodes {
		if node.hasParents {
			continue
		}
		if int(node.id) >= len(listed)/dim {
			s.Fail("vertex %d has neither coordinates nor parents", node.id)
			return nil
		}
		copy(byNode[n*dim:(n+1)*dim], listed[int(node.id)*dim:])
	}
	for _, n := range lineage {
		node := &t.nodes[n]
		for k := range dim {
			from, to := byNode[int(node.parents[0])*dim+k], byNode[int(node.parents[1])*dim+k]
			byNode[int(n)*dim+k] = (1-node.fraction)*from + node.fraction*to
		}
	}
	byVertex := make([]float64, vertices*dim)
	for n, node := range t.nodes {
		if node.vertex >= 0 {
			copy(byVertex[int(node.vertex)*dim:], byNode[n*dim:(n+1)*dim])
		}
	}
	return byVertex
}

// children lists the mesh's vertices whose parents are in the mesh too.
func (t *nodeTable) children() (children []hanging.Child) {
	for _, n := range t.nodes {
		if !n.hasParents {
			continue
		}
		parents := [2]int32{t.nodes[n.parents[0]].vertex, t.nodes[n.parents[1]].vertex}
		if min(n.vertex, parents[0], parents[1]) >= 0 {
			children = append(children, hanging.Child{Vertex: n.vertex, Parents: parents, Fraction: n.fraction})
		}
	}
	return children
}
