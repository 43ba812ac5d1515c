package pmh

import (
	"slices"

	"fevis/scene/basis"
)

// repairNodes undoes the two ways in which FEconv confuses the nodes and the
// vertices of a P2 piece.
func (md *model) repairNodes() {
	mirrored, lost := 0, 0
	for _, p := range md.pieces {
		if p.has(p2) {
			mirrored += p.unmirrorTetrahedra()
			lost += p.renumberStrayVertices()
		}
	}
	if mirrored > 0 {
		md.warn("%d P2 tetrahedra list their nodes mirrored against their vertices; the nodes are put back in order", mirrored)
	}
	if lost > 0 {
		md.warn("%d points of a Vertex group are nodes at no vertex, and are left out", lost)
	}
}

// candidates are the nodes that may be at a vertex. Both are the same once that is settled.
type candidates [2]int32

const noNode = -1

func (c candidates) has(node int32) bool { return c[0] == node || c[1] == node }

// narrow keeps those that are also among others, unless that leaves none.
func (c *candidates) narrow(others candidates) {
	switch first, second := others.has(c[0]), others.has(c[1]); {
	case c[0] == noNode:
		*c = others
	case first && !second:
		c[1] = c[0]
	case second && !first:
		c[0] = c[1]
	}
}

// nodeCandidates finds the nodes that all cells at a vertex allow there. A
// tetrahedron allows either of its second and third nodes at those two corners.
func (p *piece) nodeCandidates() []candidates {
	at := slices.Repeat([]candidates{{noNode, noNode}}, p.vertexCount())
	for _, g := range p.groups {
		for c := 0; g.nodes != nil && c < g.len(); c++ {
			nodes := g.cellNodes(c)
			for corner, v := range g.cell(c) {
				if g.shape == basis.Tetrahedron && (corner == 1 || corner == 2) {
					at[v].narrow(candidates{nodes[1], nodes[2]})
				} else {
					at[v].narrow(candidates{nodes[corner], nodes[corner]})
				}
			}
		}
	}
	return at
}

// unmirrorTetrahedra pairs each tetrahedron's nodes with its vertices, and
// counts those it changes. FEconv makes the Jacobian positive by swapping the
// second and third corners, but decides separately for nodes and for vertices.
func (p *piece) unmirrorTetrahedra() (mirrored int) {
	at := p.nodeCandidates()
	for _, g := range p.groups {
		if g.shape != basis.Tetrahedron || g.nodes == nil {
			continue
		}
		for c := range g.len() {
			second, third, n := &at[g.cell(c)[1]], &at[g.cell(c)[2]], g.cellNodes(c)
			if !(second.has(n[1]) && third.has(n[2])) && second.has(n[2]) && third.has(n[1]) {
				n[1], n[2] = n[2], n[1]
				n[4], n[6] = n[6], n[4] // edges 01 and 20
				n[8], n[9] = n[9], n[8] // edges 13 and 23
				mirrored++
			}
			second.narrow(candidates{n[1], n[1]})
			third.narrow(candidates{n[2], n[2]})
		}
	}
	return mirrored
}

// renumberStrayVertices gives vertex numbers to the Vertex groups that hold
// node numbers, which shows in a number beyond the last vertex. It removes and
// counts the nodes that are at no vertex.
func (p *piece) renumberStrayVertices() (lost int) {
	var vertexAt map[int32]int32
	for _, g := range p.groups {
		if g.shape != basis.Vertex || int(slices.Max(g.vertices)) < p.vertexCount() {
			continue
		}
		if vertexAt == nil {
			vertexAt = p.verticesByNode()
		}
		var vertices, references []int32
		for c, node := range g.vertices {
			if v, found := vertexAt[node]; found {
				vertices, references = append(vertices, v), append(references, g.references[c])
			}
		}
		lost += g.len() - len(vertices)
		g.vertices, g.references = vertices, references
	}
	return lost
}

func (p *piece) verticesByNode() map[int32]int32 {
	vertexAt := map[int32]int32{}
	for _, g := range p.groups {
		for c := 0; g.nodes != nil && c < g.len(); c++ {
			for corner, v := range g.cell(c) {
				vertexAt[g.cellNodes(c)[corner]] = v
			}
		}
	}
	return vertexAt
}
