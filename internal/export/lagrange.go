package export

import (
	"slices"

	"fevis/scene/basis"
)

// The orders of nodes below are those of VTK 9.1's vtkHigherOrderCurve,
// Triangle, Quadrilateral, Tetra, Hexahedron and Wedge classes, whose corners
// are numbered as ours. The hexahedron's is that of XML 2.2 and legacy 5.1.

// A node is a point of a lattice, in steps along each axis.
type node [3]int

func (n node) plus(times int, step node) node {
	return node{n[0] + times*step[0], n[1] + times*step[1], n[2] + times*step[2]}
}

// stepTo returns one of so many equal steps to another node.
func (n node) stepTo(end node, steps int) node {
	return node{(end[0] - n[0]) / steps, (end[1] - n[1]) / steps, (end[2] - n[2]) / steps}
}

// frames lists the edges, faces and interior of each shape that is no simplex,
// each as the corner where its rows start and those towards which its axes run.
var frames = [...][][]int{
	basis.Quadrilateral: {{0, 1}, {1, 2}, {3, 2}, {0, 3}, {0, 1, 3}},
	basis.Hexahedron: {
		{0, 1}, {1, 2}, {3, 2}, {0, 3}, {4, 5}, {5, 6}, {7, 6}, {4, 7}, {0, 4}, {1, 5}, {2, 6}, {3, 7},
		{0, 3, 4}, {1, 2, 5}, {0, 1, 4}, {3, 2, 7}, {0, 1, 3}, {4, 5, 7}, {0, 1, 3, 4},
	},
	basis.Wedge: {
		{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5},
		{0, 1, 2}, {3, 4, 5}, {0, 1, 3}, {1, 2, 4}, {2, 0, 5}, {0, 1, 2, 3},
	},
}

// A segment has the first of these edges, and a triangle the first three.
var (
	tetrahedronEdges = [][]int{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}
	tetrahedronFaces = [][]int{{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}}
)

// lagrangeNodes lists the nodes of a Lagrange cell as VTK does.
func lagrangeNodes(shape basis.Shape, order int) []node {
	var corners []node
	for _, at := range shape.Corners() {
		corners = append(corners, node{}.plus(order, at))
	}
	if frames[shape] == nil {
		return simplexNodes(corners, order)
	}
	nodes := slices.Clone(corners)
	for _, numbers := range frames[shape] {
		frame := pick(corners, numbers)
		triangular := shape == basis.Wedge && len(frame) > 2 && frame[2][2] == frame[0][2]
		nodes = append(nodes, innerRows(frame, order, triangular)...)
	}
	return nodes
}

// innerRows lists the nodes strictly inside a frame, its first axis fastest.
// If it is triangular, its first two axes span a triangle.
func innerRows(frame []node, order int, triangular bool) (nodes []node) {
	axes := frame[1:]
	for _, at := range product(slices.Repeat([]*factor{newFactor(1, order-2)}, len(axes))) {
		if triangular && at[0]+at[1] > order-3 {
			continue
		}
		n := frame[0]
		for k, end := range axes {
			n = n.plus(at[k]+1, frame[0].stepTo(end, order))
		}
		nodes = append(nodes, n)
	}
	return nodes
}

// simplexNodes lists corners, edges, faces and interior. What is inside a
// triangle or tetrahedron is a smaller one, listed in the same way.
func simplexNodes(corners []node, order int) []node {
	if order <= 0 {
		return corners[:max(order+1, 0)]
	}
	nodes, n := slices.Clone(corners), len(corners)
	for _, edge := range tetrahedronEdges[:n*(n-1)/2] {
		nodes = append(nodes, innerRows(pick(corners, edge), order, false)...)
	}
	if n == 4 {
		for _, face := range tetrahedronFaces {
			nodes = append(nodes, innerSimplex(pick(corners, face), order)...)
		}
	}
	if n > 2 {
		nodes = append(nodes, innerSimplex(corners, order)...)
	}
	return nodes
}

func innerSimplex(corners []node, order int) []node {
	inset := slices.Clone(corners)
	for i, corner := range corners {
		for _, other := range corners {
			inset[i] = inset[i].plus(1, corner.stepTo(other, order))
		}
	}
	return simplexNodes(inset, order-len(corners))
}

func pick(corners []node, numbers []int) []node {
	picked := make([]node, len(numbers))
	for i, number := range numbers {
		picked[i] = corners[number]
	}
	return picked
}
