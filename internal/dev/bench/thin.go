//go:build linux

package main

import (
	"bufio"
	"fmt"

	"fevis/scene/basis"
)

// A thinGrid is a grid whose mesh is squashed to some sides, and whose solution is not.
type thinGrid struct {
	name string
	grid
	sides basis.Point
}

var thinGrids = []thinGrid{
	{"tet-slab", grid{basis.Tetrahedron, 3, 3}, basis.Point{1, 1, 0.01}},
	{"hex-slab", grid{basis.Hexahedron, 3, 2}, basis.Point{1, 1, 0.01}},
	{"tet-film", grid{basis.Tetrahedron, 3, 3}, basis.Point{1, 1e-6, 1}},
	{"hex-needle", grid{basis.Hexahedron, 3, 2}, basis.Point{1, 1e-3, 1e-3}},
}

func (g thinGrid) writeMesh(w *bufio.Writer) {
	g.writeCells(w)
	g.writeSpace(w, 3)
	g.eachNode(func(x basis.Point) { writeLine(w, x[0]*g.sides[0], x[1]*g.sides[1], x[2]*g.sides[2]) })
}

// timeThinElements compares an isosurface in a few thin elements with the picture of the demo.
func (b *bench) timeThinElements() {
	const mostDemos, mostMegabytes = 5, 300
	b.table("thin elements", "to PNG", "the demo", "times the demo's time", "peak megabytes")
	for _, g := range thinGrids {
		if !b.only.MatchString("thin/" + g.name) {
			continue
		}
		mesh, solution := b.write(g.name+".mesh", g.writeMesh), b.write(g.name+".gf", g.writeSolution)
		costs := b.medians(
			func() cost {
				return b.run(b.fevis, mesh, "-g", solution, "-k", "e", "-do", "iso 0.3", "-o", mesh+".png")
			},
			func() cost { return b.run(b.fevis, "-demo", "-o", "demo.png") })
		own, demo := costs[0], costs[1]
		b.row(fmt.Sprintf("`%s`", g.name), own.time(), demo.time(), b.atMost(own.seconds/demo.seconds, mostDemos), b.atMost(own.megabytes, mostMegabytes))
	}
}
