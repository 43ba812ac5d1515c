package tess

import (
	"math"
	"math/bits"

	"fevis/scene/basis"
)

// A pattern is a reference shape cut at some levels. All patches with those levels share it.
type pattern struct {
	points    []basis.Point
	triangles []uint32    // anticlockwise
	edges     [4][]uint32 // the line segments of each edge
	inner     []uint32    // the line segments of the reference grid

	levels    levels
	onEdges   []uint8 // the set of edges that each point lies on
	rowStarts []uint32
}

func newPattern(l levels) *pattern {
	pt := &pattern{levels: l}
	nu, nv := int(l.inner[0]), int(l.inner[1])
	if l.shape == basis.Segment {
		for i := range nu + 1 {
			pt.add(basis.Point{float64(i) / float64(nu)}, 0)
		}
		for i := range uint32(nu) {
			pt.edges[0] = append(pt.edges[0], i, i+1)
		}
		return pt
	}
	for j := range nv + 1 {
		pt.rowStarts = append(pt.rowStarts, uint32(len(pt.points)))
		last := pt.rowLength(j)
		for i := range last + 1 {
			on := set(j == 0, i == last, j == nv, i == 0)
			if l.shape == basis.Triangle {
				on = set(j == 0, i == last, i == 0)
			}
			pt.add(basis.Point{float64(i) / float64(nu), float64(j) / float64(nv)}, on)
		}
	}
	for j := range nv {
		for i := range pt.rowLength(j) {
			pt.triangle(pt.at(i, j), pt.at(i+1, j), pt.at(i, j+1))
			if i < pt.rowLength(j+1) {
				pt.triangle(pt.at(i+1, j), pt.at(i+1, j+1), pt.at(i, j+1))
			}
		}
	}
	pt.addGridLines()
	return pt
}

func set(members ...bool) (set uint8) {
	for i, member := range members {
		if member {
			set |= 1 << i
		}
	}
	return set
}

// rowLength returns the number of steps in row j of the grid.
func (pt *pattern) rowLength(j int) int {
	if pt.levels.shape == basis.Triangle {
		return int(pt.levels.inner[0]) - j
	}
	return int(pt.levels.inner[0])
}

func (pt *pattern) at(i, j int) uint32 { return pt.rowStarts[j] + uint32(i) }

func (pt *pattern) add(x basis.Point, onEdges uint8) uint32 {
	pt.points, pt.onEdges = append(pt.points, x), append(pt.onEdges, onEdges)
	return uint32(len(pt.points) - 1)
}

// triangle adds a triangle, halving those of its sides that lie on an edge with a finer level.
func (pt *pattern) triangle(a, b, c uint32) {
	for range 3 {
		if on := pt.onEdges[a] & pt.onEdges[b]; on != 0 {
			from, to := pt.points[a], pt.points[b]
			length := max(math.Abs(to[0]-from[0]), math.Abs(to[1]-from[1]))
			if length*float64(pt.levels.edges[bits.TrailingZeros8(on)]) > 1.5 {
				middle := pt.add(basis.Point{(from[0] + to[0]) / 2, (from[1] + to[1]) / 2}, on)
				pt.triangle(a, middle, c)
				pt.triangle(middle, b, c)
				return
			}
		}
		a, b, c = b, c, a
	}
	pt.triangles = append(pt.triangles, a, b, c)
	for range 3 {
		if on := pt.onEdges[a] & pt.onEdges[b]; on != 0 {
			edge := &pt.edges[bits.TrailingZeros8(on)]
			*edge = append(*edge, a, b)
		}
		a, b, c = b, c, a
	}
}

// addGridLines draws the lines of constant reference coordinate inside a uniformly cut patch.
func (pt *pattern) addGridLines() {
	n := int(pt.levels.inner[0])
	spacing := n / int(pt.levels.lines)
	for line := spacing; line < n; line += spacing {
		for k := range pt.rowLength(line) {
			pt.inner = append(pt.inner, pt.at(k, line), pt.at(k+1, line), pt.at(line, k), pt.at(line, k+1))
		}
		for k := 0; k < line && pt.levels.shape == basis.Triangle; k++ {
			pt.inner = append(pt.inner, pt.at(line-k, k), pt.at(line-k-1, k+1))
		}
	}
}
