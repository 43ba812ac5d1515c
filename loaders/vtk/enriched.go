package vtk

import (
	"slices"
	"sync"

	"fevis/scene/basis"
)

// The cells here are second-order ones with bubbles, or with some face nodes only.

// enriched returns the element whose functions lie in the space of an order.
func enriched(shape basis.Shape, order int, nodes []basis.Point, functions span) *element {
	fit := evenly(shape, order)
	el := &element{Space: fit.Space, nodes: len(nodes), fit: fit, factors: []factor{functions.nodal(nodes).at(fit.Nodes)}}
	for node := range nodes {
		el.nodeAt = append(el.nodeAt, int32(node))
	}
	return el
}

// middles lists a shape's corners, and then the middle of each set of corners.
func middles(shape basis.Shape, sets ...[][]int) (nodes []basis.Point) {
	var corners [][]int
	for corner := range shape.Corners() {
		corners = append(corners, []int{corner})
	}
	for _, set := range slices.Concat(corners, slices.Concat(sets...)) {
		var x basis.Point
		for _, corner := range set {
			for k, at := range shape.Corners()[corner] {
				x[k] += float64(at) / float64(len(set))
			}
		}
		nodes = append(nodes, x)
	}
	return nodes
}

// extruded multiplies functions of x and y by the quadratics in z.
func extruded(functions span) span {
	return func(p basis.Point) (values []float64) {
		for _, f := range functions(p) {
			values = append(values, f, f*p[2], f*p[2]*p[2])
		}
		return values
	}
}

func triangleWithBubble(p basis.Point) []float64 {
	x, y := p[0], p[1]
	return []float64{1, x, y, x * x, x * y, y * y, x * y * (1 - x - y)}
}

var triangle7 = sync.OnceValue(func() *element {
	return enriched(basis.Triangle, 3, middles(basis.Triangle, triangleEdges, [][]int{{0, 1, 2}}), triangleWithBubble)
})

var wedge21 = sync.OnceValue(func() *element {
	faces := [][]int{{0, 1, 2}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}, {0, 1, 2, 3, 4, 5}}
	var edges [][]int
	for _, edge := range basis.Wedge.Edges() {
		edges = append(edges, edge[:])
	}
	return enriched(basis.Wedge, 3, middles(basis.Wedge, edges, faces), extruded(triangleWithBubble))
})

var tetrahedron15 = sync.OnceValue(func() *element {
	faces := [][]int{{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {0, 2, 3}, {0, 1, 2, 3}}
	quadratics := bernstein(basis.SpaceOf(basis.Tetrahedron, 2))
	return enriched(basis.Tetrahedron, 4, middles(basis.Tetrahedron, tetEdges, faces), func(p basis.Point) []float64 {
		x, y, z, w := p[0], p[1], p[2], 1-p[0]-p[1]-p[2]
		return append(quadratics(p), w*x*y, w*x*z, x*y*z, w*y*z, w*x*y*z)
	})
})

func hexahedron24() *element {
	return enriched(basis.Hexahedron, 2, middles(basis.Hexahedron, hexEdges, hexMiddles[:4]), extruded(func(p basis.Point) []float64 {
		x, y := p[0], p[1]
		return []float64{1, x, y, x * x, x * y, y * y, x * x * y, x * y * y}
	}))
}

// pyramid19 spans, on the collapsed cube, the 14 functions of the second-order
// pyramid (Bergot, Cohen and Duruflé, 2010), a bubble on each triangle and one inside.
func pyramid19() *element {
	nodes := middles(basis.Pyramid, pyramidEdges, quadFace, basis.Pyramid.Sides()[1:])
	for i, x := range nodes {
		nodes[i] = basis.Pyramid.ToDomain(x)
	}
	return enriched(basis.Pyramid, 3, append(nodes, basis.Point{0.5, 0.5, 0.25}), func(p basis.Point) []float64 {
		u, v, z, w := 2*p[0]-1, 2*p[1]-1, p[2], 1-p[2]
		values := []float64{1, z, z * z, u * w, v * w, u * v * w, u * w * z, v * w * z, u * v * w * z, (1 - u*u) * (1 - v*v) * w * z}
		for _, f := range []float64{
			u * u, v * v, u * u * v, u * v * v, u * u * v * v,
			(1 - u*u) * v * z, (1 - u*u) * v * v * z, (1 - v*v) * u * z, (1 - v*v) * u * u * z,
		} {
			values = append(values, f*w*w)
		}
		return values
	})
}
