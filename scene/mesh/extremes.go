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
		qe, known := qualityEvaluator{quality: q}, basis.Empty()
		for e := start; e < end; e++ {
			m.Geometry(e, &qe.geometry)
			worst[e] = qe.worstOfElement(&known)
		}
		return known
	}) {
		all.Join(chunk)
	}
	return worst, all
}

func (qe *qualityEvaluator) worstOfElement(known *basis.Interval) (worst float64) {
	shape := qe.geometry.Shape
	if qe.quality != Curvature || shape.Dim() < 3 {
		qe.selectElement()
		return qe.worstOfPart(known)
	}
	if shape == basis.Tetrahedron && qe.geometry.Order == 1 { // flat, whatever the weights
		known.Add(0)
		return 0
	}
	for side := range shape.Sides() {
		qe.selectSide(side)
		worst = max(worst, qe.worstOfPart(known))
	}
	return worst
}

// cusp is the curvature, in units of an element's size, that counts as a pole.
const cusp = 1e3

// worstOfPart returns the worst value on the selected element or side, and widens the known range.
func (qe *qualityEvaluator) worstOfPart(known *basis.Interval) float64 {
	least, greatest := qe.scan()
	spread := greatest.value - least.value
	if least.value < known.Min && spread > 0 || qe.quality.LowIsBad() && qe.mayMissExtreme(least, spread) {
		least = qe.hillClimb(least, -1)
	}
	if greatest.value > known.Max && spread > 0 || !qe.quality.LowIsBad() && qe.mayMissExtreme(greatest, spread) {
		greatest = qe.hillClimb(greatest, 1)
	}
	if qe.quality.singular() && qe.reachesZero() || qe.quality == Curvature && greatest.value*qe.size > cusp || math.IsInf(greatest.value, 0) {
		qe.addAwayFromPole(known)
		return math.Inf(1)
	}
	known.Join(basis.Interval{Min: least.value, Max: greatest.value})
	if qe.quality.LowIsBad() {
		return least.value
	}
	return greatest.value
}

// addAwayFromPole widens a range by the values at the nodes that are away from a pole:
// the lower three quarters in magnitude.
func (qe *qualityEvaluator) addAwayFromPole(known *basis.Interval) {
	_, values := qe.atNodes(qe.scanOrder())
	slices.SortFunc(values, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	for _, value := range values[:len(values)*3/4] {
		if !math.IsInf(value, 0) {
			known.Add(value)
		}
	}
}

// reachesZero reports whether det J does, asking the prover only if it comes near.
func (qe *qualityEvaluator) reachesZero() bool {
	if met := qe.determinants; met.Min > met.Max/2 || met.Max < met.Min/2 {
		return false
	}
	verdict, _ := qe.prover.prove(&qe.element)
	return verdict == Invalid || verdict == Undecided
}

// A pointValue is a quality at a point.
type pointValue struct {
	value float64
	at    basis.Point
}

// scanOrder is the order at whose nodes the search for an extreme starts.
func (qe *qualityEvaluator) scanOrder() int {
	return min(qe.source.Order+1+qe.source.Order/3, basis.MaxOrder)
}

// scan returns the least and the greatest value at some nodes.
func (qe *qualityEvaluator) scan() (least, greatest pointValue) {
	if qe.constant() {
		centre := qe.source.Shape.Centre()
		least = pointValue{qe.at(centre), centre}
		return least, least
	}
	nodes, values := qe.atNodes(qe.scanOrder())
	low, high := 0, 0
	for i, value := range values {
		if value < values[low] {
			low = i
		} else if value > values[high] {
			high = i
		}
	}
	return pointValue{values[low], nodes[low]}, pointValue{values[high], nodes[high]}
}

// mayMissExtreme reports whether values that spread so far at the nodes may have a
// notably worse one between them than r. That is less likely if r is at a corner.
func (qe *qualityEvaluator) mayMissExtreme(r pointValue, spread float64) bool {
	const atCorner, elsewhere = 0.05, 0.005
	if qe.quality == Curvature && spread*qe.size < flatness {
		return false
	}
	for _, x := range r.at {
		if x != 0 && x != 1 {
			return spread > elsewhere*math.Abs(r.value)
		}
	}
	return spread > atCorner*math.Abs(r.value)
}

// hillClimb follows sign × quality uphill, in ever shorter steps along the edge directions.
func (qe *qualityEvaluator) hillClimb(best pointValue, sign float64) pointValue {
	const halvings, mostRounds = 5, 40
	shape := qe.source.Shape
	step := 0.5 / float64(qe.scanOrder())
	for round, halved := 0, 0; halved < halvings && round < mostRounds; round++ {
		start := best
		for _, d := range edgeDirections[shape] {
			for _, h := range [2]float64{step, -step} {
				x := shape.Clamp(basis.Point{best.at[0] + h*d[0], best.at[1] + h*d[1], best.at[2] + h*d[2]})
				if x == best.at {
					continue
				}
				if value := qe.at(x); sign*value > sign*best.value {
					best = pointValue{value, x}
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
