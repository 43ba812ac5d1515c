package export

import (
	"math"
	"slices"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
)

// A grid is the content of one file: some parts, and the points at their nodes.
type grid struct {
	*plan
	size
	parts  []part
	rows   []float64 // a row of the nodal table for each point
	points []int32   // the point at each node of each part
}

// batchNumbers is about how many numbers are sampled before their points are shared.
const batchNumbers = 1 << 20

func (p *plan) newGrid(parts []part) *grid {
	g := &grid{plan: p, size: sizeOf(parts), parts: parts}
	g.points = make([]int32, 0, g.nodes)
	w := newWelder(g)
	for batch := range slices.Chunk(parts, max(2, batchNumbers*len(parts)/(g.nodes*p.nodal.width))) {
		chunks := parallel.Map(len(batch), func(start, end int) samples { return p.sampleParts(batch[start:end]) })
		for _, chunk := range chunks {
			w.add(chunk)
		}
	}
	return g
}

func (g *grid) pointCount() int { return len(g.rows) / g.nodal.width }

func (g *grid) row(point int) []float64 { return g.rows[point*g.nodal.width:][:g.nodal.width] }

// hasLagrangeHexahedra reports whether the file needs a version that only VTK 9
// knows. In an older one, VTK swaps two edges of such cells as it reads them.
func (g *grid) hasLagrangeHexahedra() bool {
	return slices.ContainsFunc(g.parts, func(pt part) bool { return pt.cells[0].vtkType == lagrangeTypes[basis.Hexahedron] })
}

// samples holds the nodal functions on some parts.
type samples struct {
	parts []part
	rows  []float64 // for each node of each part
	noise []float64 // for each function on each part: how far rounding may have moved its values
}

func (p *plan) sampleParts(parts []part) samples {
	s := samples{parts: parts, rows: make([]float64, sizeOf(parts).nodes*p.nodal.width)}
	var whole, side basis.Bezier
	var room scratch
	rows := s.rows
	for _, pt := range parts {
		for _, c := range p.nodal.columns {
			pt.sample(pt.restrict(c.Values, &whole, &side), rows[c.start:], p.nodal.width, &room)
			s.noise = append(s.noise, rounding*largestControl(&whole))
		}
		rows = rows[len(pt.lattice)*p.nodal.width:]
	}
	return s
}

// rounding is the relative difference that is put down to arithmetic.
const rounding = 1e-12

// largestControl returns the largest finite component of a control point.
func largestControl(b *basis.Bezier) (largest float64) {
	for i := range b.Size() {
		weight := b.Weight(i)
		for _, x := range b.Control(i)[:b.Components] {
			if x = math.Abs(x / weight); x > largest && x <= math.MaxFloat64 {
				largest = x
			}
		}
	}
	return largest
}
