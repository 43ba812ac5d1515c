//go:build linux

package main

import (
	"bufio"
	"fmt"

	"fevis/scene/basis"
)

// mfemGeometries maps the number of a solid's, or a flat element's, corners to MFEM's geometry type.
var mfemGeometries = [...][9]int{1: {2: 1}, 2: {3: 2, 4: 3}, 3: {4: 4, 8: 5}}

// writeMesh writes the grid as MFEM text, with H1 nodes.
func (g grid) writeMesh(w *bufio.Writer) {
	g.writeCells(w)
	g.writeSpace(w, g.dim())
	g.eachNode(func(x basis.Point) { writeLine(w, x[:g.dim()]...) })
}

// writeCells writes all of the mesh that comes before its nodes.
func (g grid) writeCells(w *bufio.Writer) {
	var line []int
	writeCell := func(attribute, dim int, corners []site) {
		line = append(line[:0], attribute, mfemGeometries[dim][len(corners)])
		for _, corner := range corners {
			line = append(line, corner.number(g.cells+1))
		}
		writeLine(w, line...)
	}
	fmt.Fprintf(w, "MFEM mesh v1.0\n\ndimension\n%d\n\nelements\n%d\n", g.dim(), g.elementCount())
	g.eachElement(func(corners []site) { writeCell(1, g.dim(), corners) })
	sides := 0
	g.eachBoundarySide(func([]site, int) { sides++ })
	fmt.Fprintf(w, "\nboundary\n%d\n", sides)
	g.eachBoundarySide(func(corners []site, attribute int) { writeCell(attribute, g.dim()-1, corners) })
	fmt.Fprintf(w, "\nvertices\n%d\n\nnodes\n", power(g.cells+1, g.dim()))
}

func (g grid) writeSolution(w *bufio.Writer) {
	g.writeSpace(w, 1)
	g.eachNode(func(x basis.Point) { writeLine(w, g.solution(x)) })
}

func (g grid) writeSpace(w *bufio.Writer, components int) {
	fmt.Fprintf(w, "FiniteElementSpace\nFiniteElementCollection: H1_%dD_P%d\nVDim: %d\nOrdering: 1\n\n", g.dim(), g.order, components)
}

// eachNode visits the H1 nodes in MFEM's order: vertices, then the insides of edges, faces
// and elements as the elements first name them. A face may have only one node inside,
// which limits hexahedra to order 2 and tetrahedra to order 3.
func (g grid) eachNode(visit func(x basis.Point)) {
	eachSite(g.dim(), g.cells+1, func(vertex site) { visit(g.position(vertex.over(1))) })
	if g.order == 1 {
		return
	}
	inner := basis.GaussLobatto(g.order + 1)[1:g.order]
	var edges [][]int
	for _, edge := range g.shape.Edges() {
		edges = append(edges, edge[:])
	}
	g.eachDistinct(edges, func(ends []site) {
		from, to := ends[0].over(1), ends[1].over(1)
		if ends[0].number(g.cells+1) > ends[1].number(g.cells+1) {
			from, to = to, from
		}
		for _, t := range inner {
			visit(g.position(basis.Point{from[0] + t*(to[0]-from[0]), from[1] + t*(to[1]-from[1]), from[2] + t*(to[2]-from[2])}))
		}
	})
	if g.shape == basis.Hexahedron || g.shape == basis.Tetrahedron && g.order == 3 {
		g.eachDistinct(g.shape.Sides(), func(corners []site) { visit(g.position(sum(corners).over(len(corners)))) })
	}
	if g.shape == basis.Tetrahedron {
		return
	}
	g.eachElement(func(corners []site) {
		eachSite(g.dim(), len(inner), func(node site) {
			at := corners[0].over(1)
			for k := range g.dim() {
				at[k] += inner[node[k]]
			}
			visit(g.position(at))
		})
	})
}

// eachDistinct visits the elements' edges or faces when they are first met. No two have the same centre.
func (g grid) eachDistinct(parts [][]int, visit func(corners []site)) {
	side := len(parts[0])*g.cells + 1
	met := make([]bool, power(side, g.dim()))
	var picked []site
	g.eachElement(func(corners []site) {
		for _, part := range parts {
			picked = pick(corners, part, picked[:0])
			if centre := sum(picked).number(side); !met[centre] {
				met[centre] = true
				visit(picked)
			}
		}
	})
}
