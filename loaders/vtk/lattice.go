package vtk

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"fevis/internal/parts/vtkcell"
	"fevis/scene/basis"
)

// A lattice describes the nodes of a Lagrange or Bézier cell.
type lattice struct {
	shape   basis.Shape // a pyramid is a hexahedron whose top is collapsed
	degrees [3]int      // 0 beyond the shape's dimension
	bezier  bool
	old     bool // the nodes are in the order of VTK 8
}

// size returns the number of nodes.
func (l lattice) size() int {
	p, q, r := l.degrees[0]+1, l.degrees[1]+1, l.degrees[2]+1
	switch l.shape {
	case basis.Triangle, basis.Wedge:
		return p * (p + 1) / 2 * r
	case basis.Tetrahedron:
		return p * (p + 1) * (p + 2) / 6
	}
	return p * q * r
}

// nodes lists the nodes in the file's order. The old order has a hexahedron's
// last two upright edges swapped, and the rows of a wedge's last face reversed.
func (l lattice) nodes() []vtkcell.Node {
	nodes := vtkcell.Nodes(l.shape.Domain(), l.degrees)
	p, q := l.degrees[0], l.degrees[1]
	for n, at := range nodes {
		switch i, j, k := at[0], at[1], at[2]; {
		case !l.old || k == 0 || k == l.degrees[2]:
		case l.shape.Domain() == basis.Hexahedron && j == q && i%p == 0:
			nodes[n][0] = p - i
		case l.shape == basis.Wedge && i == 0 && j%q != 0:
			nodes[n][1] = q - j
		}
	}
	return nodes
}

// elements holds, by lattice, the function that makes its element once.
var elements sync.Map

func (l lattice) element() *element {
	once, _ := elements.LoadOrStore(l, sync.OnceValue(l.newElement))
	return once.(func() *element)()
}

func (l lattice) newElement() *element {
	order, nodes := slices.Max(l.degrees[:]), l.nodes()
	el := &element{Space: basis.SpaceOf(l.shape, order), nodes: len(nodes), bezier: l.bezier}
	index := map[vtkcell.Node]int{}
	for n, at := range nodes {
		index[at] = n
	}
	for _, at := range slices.SortedFunc(maps.Keys(index), inLatticeOrder) {
		el.nodeAt = append(el.nodeAt, int32(index[at]))
		for _, step := range l.steps() {
			if next, inside := index[at.Plus(1, step)]; inside {
				el.links = append(el.links, [2]int{index[at], next})
			}
		}
	}
	if el.nodes < el.Size() {
		el.factors = l.raise(order)
	}
	if !l.bezier || el.factors != nil {
		el.fit = evenly(l.shape, order)
	}
	return el
}

func inLatticeOrder(a, b vtkcell.Node) int { return cmp.Or(a[2]-b[2], a[1]-b[1], a[0]-b[0]) }

// steps returns the steps between neighbouring nodes, each in one direction.
func (l lattice) steps() []vtkcell.Node {
	steps := []vtkcell.Node{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, 1, 0}, {-1, 0, 1}, {0, -1, 1}}
	switch l.shape {
	case basis.Tetrahedron:
		return steps
	case basis.Triangle, basis.Wedge:
		return steps[:4]
	}
	return steps[:3]
}

// raise returns the factors that carry degrees which differ by axis to one order.
func (l lattice) raise(order int) (factors []factor) {
	for axis := 0; axis < l.shape.Dim(); {
		simplex := basis.Segment
		if l.shape == basis.Wedge && axis == 0 {
			simplex = basis.Triangle
		}
		own := evenly(simplex, l.degrees[axis])
		functions := bernstein(own.Space)
		if !l.bezier {
			functions = functions.nodal(own.Nodes)
		}
		factors = append(factors, functions.at(evenly(simplex, order).Nodes))
		axis += simplex.Dim()
	}
	return factors
}
