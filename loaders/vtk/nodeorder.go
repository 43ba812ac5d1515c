package vtk

import (
	"cmp"
	"math"

	"fevis/scene/basis"
)

// settleLattices decides from the points what the cell types leave open:
// whether the nodes are in the old order, and which hexahedra are pyramids.
func (g *grid) settleLattices(lattices map[*element]lattice) {
	old := map[basis.Shape]bool{
		basis.Hexahedron: cmp.Or(g.votesForOld(basis.Hexahedron, lattices), g.versionVote) > 0,
		basis.Wedge:      g.votesForOld(basis.Wedge, lattices) > 0,
	}
	type choice struct {
		listed    *element
		collapsed bool
	}
	settled := map[choice]*element{}
	for c, el := range g.elements {
		l, found := lattices[el]
		if !found {
			continue
		}
		key := choice{el, l.shape == basis.Hexahedron && !l.bezier && g.topIsCollapsed(c, l)}
		if settled[key] == nil {
			l.old = old[l.shape]
			if key.collapsed {
				l.shape = basis.Pyramid
			}
			settled[key] = l.element()
		}
		g.elements[c] = settled[key]
	}
}

// votesForOld returns by how many of the first cells the old order is the
// better one. The wrong order folds a cell, which stretches the net of its nodes.
func (g *grid) votesForOld(shape basis.Shape, lattices map[*element]lattice) (votes int) {
	left := 100
	for c, el := range g.elements {
		l, found := lattices[el]
		if !found || l.shape != shape {
			continue
		}
		l.old = true
		if asNew, asOld := g.stretch(c, el), g.stretch(c, l.element()); math.Abs(asNew-asOld) > 1e-9*asNew {
			votes += cmp.Compare(asNew, asOld)
		}
		left--
		if left == 0 {
			break
		}
	}
	return votes
}

// stretch sums the squared distances between the nodes of a cell that an element takes for neighbours.
func (g *grid) stretch(c int, el *element) (sum float64) {
	nodes := g.cell(c)
	for _, link := range el.links {
		sum += g.squaredDistance(nodes[link[0]], nodes[link[1]])
	}
	return sum
}

// topIsCollapsed reports whether all the top nodes of a hexahedron are at one
// place. VTK has no Lagrange pyramid, and that is how one is written.
func (g *grid) topIsCollapsed(c int, l lattice) bool {
	const rounding = 1e-10
	nodes, nodeAt := g.cell(c), g.elements[c].nodeAt
	apex := nodes[4]
	reach := rounding * rounding * g.squaredDistance(nodes[0], apex)
	for _, node := range nodeAt[len(nodeAt)-(l.degrees[0]+1)*(l.degrees[1]+1):] {
		if g.squaredDistance(nodes[node], apex) > reach {
			return false
		}
	}
	return true
}

func (g *grid) squaredDistance(a, b int32) (sum float64) {
	other := g.points.tuple(int(b))
	for k, x := range g.points.tuple(int(a)) {
		sum += (x - other[k]) * (x - other[k])
	}
	return sum
}
