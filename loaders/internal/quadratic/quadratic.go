// Package quadratic converts second-order elements whose nodes sit at corners
// and at the middles of edges, faces and cells, serendipity ones too.
package quadratic

import (
	"math/bits"
	"slices"

	"fevis/loaders/internal/fill"
	"fevis/scene/basis"
)

// An Element is a shape with a list of nodes.
type Element struct {
	fit     *basis.Interpolation
	Nodes   int
	node    []int32 // the node at each lattice point, or any if it is missing
	missing []blend
}

// A blend gives the value at a lattice point that has no node.
type blend struct {
	point   int
	from    []int
	weights []float64
}

// New returns the element whose nodes are the shape's corners, then the middle
// of each of the given sets of corners. Every edge must have a node.
func New(shape basis.Shape, middles ...[]int) *Element {
	var nodes []uint
	for corner := range shape.Corners() {
		nodes = append(nodes, 1<<corner)
	}
	for _, corners := range middles {
		var set uint
		for _, corner := range corners {
			set |= 1 << corner
		}
		nodes = append(nodes, set)
	}
	el := &Element{fit: basis.NewInterpolation(shape, basis.Uniform(3)), Nodes: len(nodes)}
	for point, x := range el.fit.Nodes {
		node := slices.Index(nodes, cornersRound(shape, x))
		el.node = append(el.node, int32(max(node, 0)))
		if node < 0 {
			el.missing = append(el.missing, el.serendipity(point))
		}
	}
	return el
}

// cornersRound returns the set of corners that contribute to a point of the linear element.
func cornersRound(shape basis.Shape, x basis.Point) (set uint) {
	var ev basis.Evaluator
	var hat basis.Bezier
	hat.Reset(basis.SpaceOf(shape, 1), 1, false)
	for corner, at := range shape.Domain().Corners() {
		clear(hat.Coef)
		hat.Coef[hat.Index(at)] = 1
		if ev.At(&hat, x)[0][0] > 0 {
			set |= 1 << shape.CornerOf(corner)
		}
	}
	return set
}

// serendipity blends the middle of a quadrilateral or hexahedron from its edges
// and corners, by the 8-node and 20-node shape functions at that point.
//
// A pyramid is VTK's: in its middle a collapsed 20-node hexahedron, but on its
// sides a 6-node triangle, in which the base counts half as much.
func (el *Element) serendipity(point int) blend {
	shape, b := el.fit.Shape, blend{point: point}
	part := cornersRound(shape.Domain(), el.fit.Nodes[point])
	edgeWeight := 0.5
	if part == 0xff {
		edgeWeight = 0.25
	}
	onTriangle := shape == basis.Pyramid && part != 0xff && el.fit.Nodes[point][2] > 0
	for other, x := range el.fit.Nodes {
		if round := cornersRound(shape.Domain(), x); round&^part == 0 && bits.OnesCount(round) <= 2 {
			weight := []float64{1: -0.25, 2: edgeWeight}[bits.OnesCount(round)]
			if onTriangle && x[2] == 0 {
				weight /= 2
			}
			b.from, b.weights = append(b.from, other), append(b.weights, weight)
		}
	}
	return b
}

// Convert sets dst to the function with the given values at the element's
// nodes, the components of each node side by side.
func (el *Element) Convert(nodes []int32, values []float64, components int, dst *basis.Bezier) {
	dst.Reset(el.fit.Space, components, false)
	fill.Gather(dst, values, nodes, el.node)
	for _, b := range el.missing {
		sum := dst.Control(b.point)
		clear(sum)
		for i, from := range b.from {
			for c, value := range dst.Control(from) {
				sum[c] += b.weights[i] * value
			}
		}
	}
	el.fit.Apply(dst)
}
