// Package vtkcell holds what reading and writing VTK files share: the order of
// the nodes in Lagrange and Bézier cells.
//
// It is that of VTK 9.1's vtkHigherOrderCurve, Triangle, Quadrilateral, Tetra,
// Hexahedron and Wedge classes, whose corners are numbered as ours. The
// hexahedron's is that of XML 2.2 and legacy 5.1.
package vtkcell

import (
	"slices"

	"fevis/scene/basis"
)

// A Node is a point of a lattice, in steps along each axis.
type Node [3]int

// Plus returns the node that is so many times a step further.
func (n Node) Plus(times int, step Node) Node {
	return Node{n[0] + times*step[0], n[1] + times*step[1], n[2] + times*step[2]}
}

// towards returns the step from n to its neighbour on the way to end, and the number of such steps.
func (n Node) towards(end Node) (step Node, steps int) {
	for k, distance := range end.Plus(-1, n) {
		step[k], steps = min(max(distance, -1), 1), max(steps, distance, -distance)
	}
	return step, steps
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

// Nodes lists the nodes of a cell that has a degree of 1 or more along each of
// its axes. The axes of a triangle or tetrahedron must have the same.
func Nodes(shape basis.Shape, degrees [3]int) []Node {
	var corners []Node
	for _, at := range shape.Corners() {
		corners = append(corners, Node{at[0] * degrees[0], at[1] * degrees[1], at[2] * degrees[2]})
	}
	if frames[shape] == nil {
		return simplexNodes(corners, degrees[0])
	}
	nodes := slices.Clone(corners)
	for _, numbers := range frames[shape] {
		frame := pick(corners, numbers)
		inner := innerRows(frame)
		if shape == basis.Wedge && len(frame) > 2 && frame[2][2] == frame[0][2] { // its first two axes span a triangle
			inner = slices.DeleteFunc(inner, func(n Node) bool { return n[0]+n[1] >= degrees[0] })
		}
		nodes = append(nodes, inner...)
	}
	return nodes
}

// innerRows lists the nodes strictly inside a frame, its first axis fastest.
func innerRows(frame []Node) []Node {
	nodes := frame[:1]
	for _, end := range frame[1:] {
		var longer []Node
		step, steps := frame[0].towards(end)
		for i := 1; i < steps; i++ {
			for _, n := range nodes {
				longer = append(longer, n.Plus(i, step))
			}
		}
		nodes = longer
	}
	return nodes
}

// simplexNodes lists corners, edges, faces and interior. What is inside a
// triangle or tetrahedron is a smaller one, listed in the same way.
func simplexNodes(corners []Node, order int) []Node {
	if order <= 0 {
		return corners[:max(order+1, 0)]
	}
	nodes, n := slices.Clone(corners), len(corners)
	for _, edge := range tetrahedronEdges[:n*(n-1)/2] {
		nodes = append(nodes, innerRows(pick(corners, edge))...)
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

func innerSimplex(corners []Node, order int) []Node {
	inset := slices.Clone(corners)
	for i, corner := range corners {
		for _, other := range corners {
			step, _ := corner.towards(other)
			inset[i] = inset[i].Plus(1, step)
		}
	}
	return simplexNodes(inset, order-len(corners))
}

func pick(corners []Node, numbers []int) []Node {
	picked := make([]Node, len(numbers))
	for i, number := range numbers {
		picked[i] = corners[number]
	}
	return picked
}
