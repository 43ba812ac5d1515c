package gmsh

import "fevis/scene/basis"

// A point is a node's place on the reference shape, in steps of one over the order.
type point = [3]int

// numbering gives the order and direction in which Gmsh visits a shape's edges
// and faces (the reference manual's "Node ordering"). Corners are numbered as
// in package basis. The inside is the same shape again, its order lower by shrink.
var numbering = [...]struct {
	edges  [][2]int
	faces  [][]int
	shrink int
}{
	basis.Segment:       {edges: [][2]int{{0, 1}}},
	basis.Triangle:      {edges: [][2]int{{0, 1}, {1, 2}, {2, 0}}, shrink: 3},
	basis.Quadrilateral: {edges: [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}}, shrink: 2},
	basis.Tetrahedron: {
		edges:  [][2]int{{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
		faces:  [][]int{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}},
		shrink: 4,
	},
	basis.Hexahedron: {
		edges:  [][2]int{{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}},
		faces:  [][]int{{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}},
		shrink: 2,
	},
	basis.Wedge: {
		edges: [][2]int{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
		faces: [][]int{{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}},
	},
	basis.Pyramid: {
		edges:  [][2]int{{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}},
		faces:  [][]int{{0, 1, 4}, {3, 0, 4}, {1, 2, 4}, {2, 3, 4}, {0, 3, 2, 1}},
		shrink: 3,
	},
}

// nodesInOrder lists the nodes of a complete element: corners, edges, faces, inside.
// Those of the incomplete element are the first of them.
func nodesInOrder(shape basis.Shape, order int) (nodes []point) {
	switch {
	case order < 0:
		return nil
	case order == 0:
		return []point{{}}
	}
	corners := shape.Corners()
	// add appends the node that is u steps from corner a towards b, and v steps towards c.
	add := func(a, b, c, u, v int) {
		var node point
		for k, from := range corners[a] {
			node[k] = order*from + u*(corners[b][k]-from) + v*(corners[c][k]-from)
		}
		nodes = append(nodes, node)
	}
	for corner := range corners {
		add(corner, corner, corner, 0, 0)
	}
	for _, edge := range numbering[shape].edges {
		for u := 1; u < order; u++ {
			add(edge[0], edge[1], edge[1], u, 0)
		}
	}
	for _, face := range numbering[shape].faces {
		polygon := [...]basis.Shape{3: basis.Triangle, 4: basis.Quadrilateral}[len(face)]
		for _, at := range innerNodes(polygon, order) {
			add(face[0], face[1], face[len(face)-1], at[0], at[1])
		}
	}
	return append(nodes, innerNodes(shape, order)...)
}

// innerNodes lists the nodes that are on no edge or face of a shape.
func innerNodes(shape basis.Shape, order int) (nodes []point) {
	switch shape {
	case basis.Segment:
		return nil
	case basis.Wedge: // a column over each inner node of the triangle
		for _, foot := range innerNodes(basis.Triangle, order) {
			for _, height := range nodesInOrder(basis.Segment, order-2) {
				nodes = append(nodes, point{foot[0], foot[1], height[0] + 1})
			}
		}
		return nodes
	}
	nodes = nodesInOrder(shape, order-numbering[shape].shrink)
	for i := range nodes {
		for k := range shape.Dim() {
			nodes[i][k]++
		}
	}
	return nodes
}

// inDomain returns a node's coordinates in the shape's domain, where a pyramid's layers are stretched to squares.
func inDomain(shape basis.Shape, node point, order int) (x basis.Point) {
	for k, steps := range node {
		size := order
		if shape == basis.Pyramid && k < 2 {
			size = max(order-node[2], 1)
		}
		x[k] = float64(steps) / float64(size)
	}
	return x
}
