package mesh

import (
	"cmp"
	"math"
	"slices"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
)

// Extremes returns each element's worst value of a quality, and the range of the
// quality over the mesh. The curvature of a solid is that of its faces.
//
// Where a quality has a pole (κ where det J reaches zero, curvature at a cusp) the
// worst value is +Inf, and the range leaves out the values near the pole.
// No value is NaN, and the range is finite or empty.
func (m *Mesh) Extremes(q Quality) (worst []float64, all basis.Interval) {
	worst, all = make([]float64, m.Len()), basis.Empty()
	for _, chunk := range parallel.Map(m.Len(), func(start, end int) basis.Interval {
		g, known := gauge{quality: q}, basis.Empty()
		for e := start; e < end; e++ {
			m.Geometry(e, &g.geometry)
			worst[e] = g.worstOfElement(&known)
		}
		return known
	}) {
		all.Join(chunk)
	}
	return worst, all
}

func (g *gauge) worstOfElement(known *basis.Interval) (worst float64) {
	shape := g.geometry.Shape
	if g.quality != Curvature || shape.Dim() < 3 {
		g.onWhole()
		return g.worstOfPart(known)
	}
	if shape == basis.Tetrahedron && g.geometry.Order == 1 { // flat, whatever the weights
		known.Add(0)
		return 0
	}
	for side := range shape.Sides() {
		g.onSide(side)
		worst = max(worst, g.worstOfPart(known))
	}
	return worst
}

// cusp is the curvature, in units of an element's size, that counts as a pole.
const cusp = 1e3

// worstOfPart returns the worst value where the gauge is aimed, and widens the known range.
func (g *gauge) worstOfPart(known *basis.Interval) float64 {
	least, greatest := g.scan()
	spread := greatest.value - least.value
	if least.value < known.Min && spread > 0 || g.quality.LowIsBad() && g.mayHide(least, spread) {
		least = g.climb(least, -1)
	}
	if greatest.value > known.Max && spread > 0 || !g.quality.LowIsBad() && g.mayHide(greatest, spread) {
		greatest = g.climb(greatest, 1)
	}
	if g.quality.singular() && g.reachesZero() || g.quality == Curvature && greatest.value*g.size > cusp || math.IsInf(greatest.value, 0) {
		g.addBulk(known)
		return math.Inf(1)
	}
	known.Join(basis.Interval{Min: least.value, Max: greatest.value})
	if g.quality.LowIsBad() {
		return least.value
	}
	return greatest.value
}

// addBulk widens a range by the values at the nodes that are away from a pole:
// the lower three quarters in magnitude.
func (g *gauge) addBulk(known *basis.Interval) {
	_, values := g.atNodes(g.scanOrder())
	slices.SortFunc(values, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	for _, value := range values[:len(values)*3/4] {
		if !math.IsInf(value, 0) {
			known.Add(value)
		}
	}
}

// reachesZero reports whether det J does, asking the prover only if it comes near.
func (g *gauge) reachesZero() bool {
	if met := g.determinants; met.Min > met.Max/2 || met.Max < met.Min/2 {
		return false
	}
	verdict, _ := g.prover.prove(&g.element)
	return verdict == Invalid || verdict == Undecided
}

// A reading is a quality at a point.
type reading struct {
	value float64
	at    basis.Point
}

// scanOrder is the order at whose nodes the search for an extreme starts.
func (g *gauge) scanOrder() int {
	return min(g.source.Order+1+g.source.Order/3, basis.MaxOrder)
}

// scan returns the least and the greatest value at some nodes.
func (g *gauge) scan() (least, greatest reading) {
	if g.constant() {
		centre := g.source.Shape.Centre()
		least = reading{g.at(centre), centre}
		return least, least
	}
	nodes, values := g.atNodes(g.scanOrder())
	low, high := 0, 0
	for i, value := range values {
		if value < values[low] {
			low = i
		} else if value > values[high] {
			high = i
		}
	}
	return reading{values[low], nodes[low]}, reading{values[high], nodes[high]}
}

// mayHide reports whether values that spread so far at the nodes may have a
// notably worse one between them than r. That is less likely if r is at a corner.
func (g *gauge) mayHide(r reading, spread float64) bool {
	const atCorner, elsewhere = 0.05, 0.005
	if g.quality == Curvature && spread*g.size < flatness {
		return false
	}
	for _, x := range r.at {
		if x != 0 && x != 1 {
			return spread > elsewhere*math.Abs(r.value)
		}
	}
	return spread > atCorner*math.Abs(r.value)
}

// climb follows sign × quality uphill, in ever shorter steps along the edge directions.
func (g *gauge) climb(best reading, sign float64) reading {
	const halvings, mostRounds = 5, 40
	shape := g.source.Shape
	step := 0.5 / float64(g.scanOrder())
	for round, halved := 0, 0; halved < halvings && round < mostRounds; round++ {
		start := best
		for _, d := range edgeDirections[shape] {
			for _, h := range [2]float64{step, -step} {
				x := shape.Clamp(basis.Point{best.at[0] + h*d[0], best.at[1] + h*d[1], best.at[2] + h*d[2]})
				if x == best.at {
					continue
				}
				if value := g.at(x); sign*value > sign*best.value {
					best = reading{value, x}
					break
				}
			}
		}
		if best == start {
			step, halved = step/2, halved+1
		}
	}
	return best
}

var edgeDirections = [...][]basis.Point{
	basis.Segment:       {{1}},
	basis.Triangle:      {{1}, {0, 1}, {-1, 1}},
	basis.Quadrilateral: {{1}, {0, 1}},
	basis.Tetrahedron:   {{1}, {0, 1}, {0, 0, 1}, {-1, 1}, {-1, 0, 1}, {0, -1, 1}},
	basis.Hexahedron:    {{1}, {0, 1}, {0, 0, 1}},
	basis.Wedge:         {{1}, {0, 1}, {0, 0, 1}, {-1, 1}},
	basis.Pyramid:       {{1}, {0, 1}, {0, 0, 1}},
}
