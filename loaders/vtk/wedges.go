package vtk

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// reversibleWedges are the types whose first triangle runs one way round up to VTK 9.6, and the other way from 9.7.
var reversibleWedges = []int32{13, 26, 31, 32}

// wedgeMirror holds the node that each node of those types becomes in the mirror image.
var wedgeMirror = [18]int{0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13, 17, 16, 15}

// orientWedges mirrors the reversible wedges if all of them are negative, since nothing else in a file tells the two orders apart.
func (g *grid) orientWedges() {
	var wedges []int
	anyNegative := false
	for c, number := range g.types {
		if !slices.Contains(reversibleWedges, number) {
			continue
		}
		determinant := g.wedgeDeterminant(g.cell(c))
		if determinant > 0 {
			return
		}
		anyNegative = anyNegative || determinant < 0
		wedges = append(wedges, c)
	}
	if !anyNegative {
		return
	}
	for _, c := range wedges {
		nodes := g.cell(c)
		for node, image := range wedgeMirror[:len(nodes)] {
			if node < image {
				nodes[node], nodes[image] = nodes[image], nodes[node]
			}
		}
	}
}

// wedgeDeterminant returns a positive multiple of det J at the centre of the straight wedge that has some corners.
func (g *grid) wedgeDeterminant(corners []int32) float64 {
	edge := func(from, to int) r3.Vec { return r3.Sub(g.position(corners[to]), g.position(corners[from])) }
	u := r3.Add(edge(0, 1), edge(3, 4))
	v := r3.Add(edge(0, 2), edge(3, 5))
	w := r3.Add(r3.Add(edge(0, 3), edge(1, 4)), edge(2, 5))
	return r3.Dot(r3.Cross(u, v), w)
}
