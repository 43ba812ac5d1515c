package tess

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/scramble"
)

// A marcher finds the first, coarse triangles of a level set. It cuts the
// element into tetrahedra, halves their edges until the function is nearly
// linear near the level, and puts one or two triangles in each that it crosses.
//
// Neighbours cut the face between them alike, so the sheet has no holes: every
// choice depends only on an edge and on its ends, and a tetrahedron's edges
// are halved in one order (Ruprecht and Müller, Mathematical Visualization, 1998).
type marcher struct {
	*builder
	set   *levelSet
	nodes []node
	spans edgeMap[span]
	// innerSides are those of the element that lie within a polyhedron, and get no lines.
	innerSides uint8
	// leastDepth is how often a long edge is halved in any case, since two samples tell little of a high order.
	// At a manual level, manualDepth is how often every edge near the level set is.
	leastDepth, manualDepth uint8
}

// A node is a corner of the tetrahedra.
type node struct {
	reference, at r3.Vec
	excess        float64
	name          uint64 // the same in every element that has it
	depth         uint8  // the number of halvings that led to it
	sides         uint8  // the set of the element's sides that it lies on
}

// A span is what is known of the edge between two nodes.
type span struct {
	length           float64
	sag              float64 // how far the function is from linear
	halve, forced    bool
	rank             float64 // of one to be halved: its length, in steps that rounding does not tip
	middle, crossing int32   // one more than the node or point, or 0 if not yet made
}

// The odd digits keep simple functions from landing on a threshold, where rounding would decide.
const (
	// A span's sag may move the level set by coarseness tolerances, which the bisector makes
	// good, and by a share of its length that keeps it below the radius of curvature.
	coarseness, straightEnough = 8.01, 0.0907
	// Spans that only join a fine place to a coarse one may sag that many times more.
	// Otherwise halving them would breed more of their kind without end.
	sliverSlack = 2
	// No span is halved below smallestSpan tolerances, nor for the order alone below smallestWave/order.
	smallestSpan, smallestWave = 6.01, 96.1
)

func newMarcher(b *builder, set *levelSet) *marcher {
	m := &marcher{builder: b, set: set, leastDepth: uint8(max(bits.Len(uint(max(set.Order, 1)-1))-1, 0))}
	if set.manual > 0 {
		m.manualDepth = uint8(bits.Len(uint(set.manual - 1)))
		m.leastDepth = min(m.leastDepth+1, m.manualDepth)
	}
	return m
}

// march joins the corner with the lowest vertex to the triangles of the sides
// that it is not on. A quadrilateral is divided from its own lowest vertex.
func (m *marcher) march(vertices []int32) {
	m.reset(m.set)
	m.nodes = m.nodes[:0]
	m.spans.reset()
	shape := m.set.geometry.Shape
	for corner, vertex := range vertices {
		m.addNode(node{reference: cornerOf(shape, corner), name: scramble.Bits(uint64(vertex)), sides: sidesAt(shape, corner)})
	}
	apex := slices.Index(vertices, slices.Min(vertices))
	for _, side := range shape.Sides() {
		if slices.Contains(side, apex) {
			continue
		}
		first := slices.Index(side, slices.MinFunc(side, func(a, b int) int { return cmp.Compare(vertices[a], vertices[b]) }))
		corner := func(k int) int32 { return int32(side[(first+k)%len(side)]) }
		for k := 2; k < len(side); k++ {
			m.tetrahedron([4]int32{int32(apex), corner(0), corner(k - 1), corner(k)})
		}
	}
}

func (m *marcher) addNode(n node) int32 {
	n.at, n.excess = m.set.position(n.reference), m.set.excess(n.reference)
	m.nodes = append(m.nodes, n)
	return int32(len(m.nodes) - 1)
}

// span returns the span of an edge. It is valid until the next call.
func (m *marcher) span(key edgeKey) *span {
	s, known := m.spans.at(key)
	if known {
		return s
	}
	a, b, set := &m.nodes[key[0]], &m.nodes[key[1]], m.set
	s.length = distance(a.at, b.at)
	depth, length := max(a.depth, b.depth), s.length/m.tolerance
	s.forced = depth < m.leastDepth && (set.manual > 0 || length*float64(set.Order) > smallestWave)
	if (set.manual > 0 || length > smallestSpan) && depth < deepest && (!isLinear(set.function) || set.function.Components > 1) {
		for _, t := range [2]float64{1.0 / 3, 2.0 / 3} {
			s.sag = max(s.sag, math.Abs(set.excess(mix(a.reference, b.reference, t))-(1-t)*a.excess-t*b.excess))
		}
	}
	s.halve = s.forced || depth < m.manualDepth || set.manual == 0 && m.tooCurved(a, b, s.sag)
	if s.halve {
		s.rank = math.Floor(8*math.Log2(s.length) + 1/math.Pi)
	}
	return s
}

// tooCurved reports whether the level set may pass near a span, and its sag moves that too far.
func (m *marcher) tooCurved(a, b *node, sag float64) bool {
	length := distance(a.at, b.at)
	allowed := min(coarseness*m.tolerance, straightEnough*length)
	if sag*length <= allowed*math.Abs(a.excess-b.excess) {
		return false
	}
	up := m.set.uphill(mix(a.reference, b.reference, 0.5), a.sides&b.sides)
	return sag > allowed*up.slope && math.Abs(up.excess) < 0.71*up.slope*length+4*sag
}

func (m *marcher) nameOf(key edgeKey) uint64 { return m.nodes[key[0]].name + m.nodes[key[1]].name }

func (m *marcher) tetrahedron(corners [4]int32) {
	var first edgeKey
	var sag, size, firstRank float64
	least, most, forced := math.Inf(1), math.Inf(-1), false
	for i, a := range corners {
		least, most = min(least, m.nodes[a].excess), max(most, m.nodes[a].excess)
		for _, b := range corners[:i] {
			key := keyOf(a, b)
			s := m.span(key)
			sag, size, forced = max(sag, s.sag), max(size, s.length), forced || s.forced
			// The longer span is halved first, or else the one with the lower name.
			if s.halve && (first == edgeKey{} || s.rank > firstRank || s.rank == firstRank && m.nameOf(key) < m.nameOf(first)) {
				first, firstRank = key, s.rank
			}
		}
	}
	// Inside, a quadratic strays from linear by less than twice the sag of the edges.
	if !(most-least < math.Inf(1)) || !forced && max(least, -most) > 3*sag || m.beyondView(corners, size) || !m.spend() {
		return
	}
	if first == (edgeKey{}) {
		m.cross(corners)
		return
	}
	middle := m.middle(first)
	for _, c := range corners {
		if c != first[0] && c != first[1] && m.set.manual == 0 && m.isSliver(first, c) {
			m.slacken(keyOf(middle, c))
		}
	}
	for _, end := range first {
		half := corners
		half[slices.Index(corners[:], end)] = middle
		m.tetrahedron(half)
	}
}

// isSliver reports whether halving a span makes slivers of the triangle that it forms with a node.
func (m *marcher) isSliver(key edgeKey, c int32) bool {
	a, b, apex := m.nodes[key[0]].at, m.nodes[key[1]].at, m.nodes[c].at
	return 0.903*max(distance(a, apex), distance(b, apex)) > distance(a, b)
}

func (m *marcher) slacken(key edgeKey) {
	s := m.span(key)
	s.halve = s.forced || s.halve && m.tooCurved(&m.nodes[key[0]], &m.nodes[key[1]], s.sag/sliverSlack)
}

func (m *marcher) beyondView(corners [4]int32, size float64) bool {
	return m.toClip != nil && m.nodes[corners[0]].depth > 1 && sidesBeyond(m.toClip, m.nodes[corners[0]].at, 2*size) != 0
}

func (m *marcher) middle(key edgeKey) int32 {
	s := m.span(key)
	if s.middle == 0 {
		a, b := m.nodes[key[0]], m.nodes[key[1]]
		s.middle = 1 + m.addNode(node{
			reference: mix(a.reference, b.reference, 0.5), name: scramble.Bits(m.nameOf(key)),
			depth: max(a.depth, b.depth) + 1, sides: a.sides & b.sides,
		})
	}
	return s.middle - 1
}

// cross draws the polygon that parts a tetrahedron's corners below the level from those above.
func (m *marcher) cross(corners [4]int32) {
	below, above := make([]int32, 0, 4), make([]int32, 0, 4)
	for _, c := range corners {
		if m.nodes[c].excess < 0 {
			below = append(below, c)
		} else {
			above = append(above, c)
		}
	}
	polygon := make([]int32, 0, 4)
	for _, b := range below {
		for _, a := range above {
			polygon = append(polygon, m.crossing(b, a))
		}
		slices.Reverse(above) // so that a quadrilateral's corners go round it
	}
	for k := range polygon {
		if k >= 2 {
			m.addTriangle([3]int32{polygon[0], polygon[k-1], polygon[k]})
		}
		if from, to := polygon[k], polygon[(k+1)%len(polygon)]; m.points[from].sides&m.points[to].sides&^m.innerSides != 0 {
			m.addLine(&m.Edges, from, to)
		}
	}
}

func (m *marcher) crossing(below, above int32) int32 {
	key := keyOf(below, above)
	s := m.span(key)
	if b, a := &m.nodes[below], &m.nodes[above]; s.crossing == 0 {
		p := point{sides: a.sides & b.sides}
		if t := b.excess / (b.excess - a.excess); m.set.manual > 0 { // facets, as the faces have
			p.reference, p.at = mix(b.reference, a.reference, t), mix(b.at, a.at, t)
		} else {
			p.reference = m.set.crossing(b.reference, a.reference, b.excess, a.excess)
			p.at = m.set.position(p.reference)
		}
		s.crossing = 1 + m.add(p)
	}
	return s.crossing - 1
}
