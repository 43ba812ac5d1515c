//go:build linux

package main

import (
	"bufio"
	"math"
	"strconv"

	"fevis/scene/basis"
)

// A grid is the unit square or cube, bent by sines, with some cells a side.
// A cell is one element, or six tetrahedra.
type grid struct {
	shape basis.Shape
	cells int
	order int
}

// A site is a point of a Cartesian lattice.
type site [3]int

func (s site) plus(other site) site { return site{s[0] + other[0], s[1] + other[1], s[2] + other[2]} }

// eachSite visits a square or cubic lattice, x fastest.
func eachSite(dim, side int, visit func(site)) {
	for n := range power(side, dim) {
		visit(site{n % side, n / side % side, n / side / side})
	}
}

func power(n, exponent int) int { return int(math.Pow(float64(n), float64(exponent))) }

// number returns the place of a site in the order of eachSite.
func (s site) number(side int) int { return s[0] + side*(s[1]+side*s[2]) }

func (g grid) dim() int { return g.shape.Dim() }

func (g grid) elementCount() int {
	if g.shape == basis.Tetrahedron {
		return len(axisOrders) * power(g.cells, 3)
	}
	return power(g.cells, g.dim())
}

// axisOrders are the paths through a cube that make Kuhn's six tetrahedra. The last three are left-handed.
var axisOrders = [][3]int{{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}, {1, 0, 2}, {2, 1, 0}}

// eachElement visits the corners of each element.
func (g grid) eachElement(visit func(corners []site)) {
	corners := make([]site, len(g.shape.Corners()))
	eachSite(g.dim(), g.cells, func(cell site) {
		if g.shape != basis.Tetrahedron {
			for i, offset := range g.shape.Corners() {
				corners[i] = cell.plus(offset)
			}
			visit(corners)
			return
		}
		for path, axes := range axisOrders {
			corners[0] = cell
			for i, axis := range axes {
				corners[i+1] = corners[i]
				corners[i+1][axis]++
			}
			if path >= 3 {
				corners[0], corners[1] = corners[1], corners[0]
			}
			visit(corners)
		}
	})
}

func pick(corners []site, part []int, room []site) []site {
	for _, corner := range part {
		room = append(room, corners[corner])
	}
	return room
}

// eachBoundarySide visits the corners of each side on the boundary, and its attribute.
func (g grid) eachBoundarySide(visit func(corners []site, attribute int)) {
	var side []site
	g.eachElement(func(corners []site) {
		for _, part := range g.shape.Sides() {
			side = pick(corners, part, side[:0])
			for axis, total := range sum(side) {
				if axis < g.dim() && (total == 0 || total == len(side)*g.cells) {
					visit(side, 1+2*axis+min(total, 1))
				}
			}
		}
	})
}

func sum(sites []site) (total site) {
	for _, s := range sites {
		total = total.plus(s)
	}
	return total
}

// over returns a site's coordinates divided by a number.
func (s site) over(divisor int) basis.Point {
	return basis.Point{float64(s[0]) / float64(divisor), float64(s[1]) / float64(divisor), float64(s[2]) / float64(divisor)}
}

// position returns where a point of the unbent grid lies, which is given in cells.
func (g grid) position(at basis.Point) (x basis.Point) {
	for k := range g.dim() {
		x[k] = at[k]/float64(g.cells) + 0.1*math.Sin(5*at[(k+1)%g.dim()]/float64(g.cells))
	}
	return x
}

func (g grid) solution(x basis.Point) float64 {
	return math.Sin(9*x[0]) * math.Cos(7*x[1]+x[g.dim()-1])
}

// writeLine writes numbers with up to eight digits, as solvers do.
func writeLine[Number int | float64](w *bufio.Writer, numbers ...Number) {
	line := w.AvailableBuffer()
	for _, n := range numbers {
		line = append(strconv.AppendFloat(line, float64(n), 'g', 8, 64), ' ')
	}
	line[len(line)-1] = '\n'
	w.Write(line)
}
