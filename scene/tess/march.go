package tess

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A marcher finds the first, coarse triangles of a level set. It cuts the
// element into tetrahedra, halves their edges until the function is nearly
// linear along each, and puts one or two triangles in each that it crosses.
//
// Neighbours cut the face between them alike, so the sheet has no holes: every
// choice depends only on an edge and on its ends, and a tetrahedron's edges
// are halved in one order (Ruprecht and Müller, Mathematical Visualization, 1998).
type marcher struct {
	*builder
	set   *levelSet
	nodes []node
	spans map[edgeKey]span
	// leastDepth is how often a long edge is halved in any case, since two samples tell little of a high order.
	leastDepth uint8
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
	sag              float64 // how far the function is from linear
	halve, forced    bool
	middle, crossing int32 // one more than the node or point, or 0 if not yet made
}

const (
	// A cubic whose sag is less than this share of its larger end crosses zero at most once.
	straightEnough = 0.1307
	// No span is halved below smallestSpan tolerances, nor for the order alone below smallestWave/order.
	smallestSpan, smallestWave = 8, 96
)

func newMarcher(b *builder, set *levelSet) *marcher {
	m := &marcher{builder: b, set: set, leastDepth: uint8(max(bits.Len(uint(max(set.Order, 1)-1))-1, 0))}
	if set.manual > 0 {
		m.leastDepth = uint8(min(bits.Len(uint(set.manual-1)), 6))
	}
	return m
}

// march joins the corner with the lowest vertex to the triangles of the sides
// that it is not on. A quadrilateral is divided from its own lowest vertex.
func (m *marcher) march(vertices []int32) {
	m.reset(m.set)
	if m.nodes = m.nodes[:0]; len(m.spans) > 256 || m.spans == nil {
		m.spans = map[edgeKey]span{}
	}
	clear(m.spans)
	shape := m.set.geometry.Shape
	for corner, at := range shape.Corners() {
		m.addNode(node{reference: r3.Vec{X: float64(at[0]), Y: float64(at[1]), Z: float64(at[2])}, name: scramble(uint64(vertices[corner]))})
	}
	for i, side := range shape.Sides() {
		for _, corner := range side {
			m.nodes[corner].sides |= 1 << i
		}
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

// scramble is the finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
func scramble(x uint64) uint64 {
	x = (x ^ x>>30 + 1) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (m *marcher) addNode(n node) int32 {
	n.at, n.excess = m.set.position(n.reference), m.set.excess(n.reference)
	m.nodes = append(m.nodes, n)
	return int32(len(m.nodes) - 1)
}

func (m *marcher) span(key edgeKey) span {
	s, known := m.spans[key]
	if known {
		return s
	}
	a, b, set := &m.nodes[key[0]], &m.nodes[key[1]], m.set
	depth, length := max(a.depth, b.depth), distance(a.at, b.at)/m.tolerance
	s.forced = depth < m.leastDepth && (set.manual > 0 || length*float64(set.Order) > smallestWave)
	if set.manual == 0 && length > smallestSpan && depth < deepest && (!isLinear(set.function) || set.function.Components > 1) {
		for _, t := range [2]float64{1.0 / 3, 2.0 / 3} {
			s.sag = max(s.sag, math.Abs(set.excess(mix(a.reference, b.reference, t))-(1-t)*a.excess-t*b.excess))
		}
	}
	s.halve = s.forced || s.sag > straightEnough*max(math.Abs(a.excess), math.Abs(b.excess))
	m.spans[key] = s
	return s
}

// before reports whether one span is halved before another: the longer, in steps
// that rounding does not tip, or else the one with the lower name.
func (m *marcher) before(x, y edgeKey) bool {
	rank := func(key edgeKey) (float64, uint64) {
		a, b := &m.nodes[key[0]], &m.nodes[key[1]]
		return math.Floor(8*math.Log2(distance(a.at, b.at)) + 1/math.Pi), a.name + b.name
	}
	xLength, xName := rank(x)
	yLength, yName := rank(y)
	return xLength > yLength || xLength == yLength && xName < yName
}

func (m *marcher) tetrahedron(corners [4]int32) {
	var first edgeKey
	var sag, size float64
	least, most, forced := math.Inf(1), math.Inf(-1), false
	for i, a := range corners {
		least, most = min(least, m.nodes[a].excess), max(most, m.nodes[a].excess)
		for _, b := range corners[:i] {
			key := keyOf(a, b)
			s := m.span(key)
			if sag, forced = max(sag, s.sag), forced || s.forced; s.halve && (first == edgeKey{} || m.before(key, first)) {
				first = key
			}
			size = max(size, distance(m.nodes[a].at, m.nodes[b].at))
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
	for _, end := range first {
		half := corners
		half[slices.Index(corners[:], end)] = middle
		m.tetrahedron(half)
	}
}

func (m *marcher) beyondView(corners [4]int32, size float64) bool {
	return m.toClip != nil && m.nodes[corners[0]].depth > 1 && sidesBeyond(m.toClip, m.nodes[corners[0]].at, 2*size) != 0
}

func (m *marcher) middle(key edgeKey) int32 {
	s := m.spans[key]
	if s.middle == 0 {
		a, b := m.nodes[key[0]], m.nodes[key[1]]
		s.middle = 1 + m.addNode(node{
			reference: mix(a.reference, b.reference, 0.5), name: scramble(a.name + b.name),
			depth: max(a.depth, b.depth) + 1, sides: a.sides & b.sides,
		})
		m.spans[key] = s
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
	polygon, sides := make([]int32, 0, 4), make([]uint8, 0, 4)
	for _, b := range below {
		for _, a := range above {
			polygon, sides = append(polygon, m.crossing(b, a)), append(sides, m.nodes[a].sides&m.nodes[b].sides)
		}
		slices.Reverse(above) // so that a quadrilateral's corners go round it
	}
	for k := range polygon {
		if k >= 2 {
			m.addTriangle([3]int32{polygon[0], polygon[k-1], polygon[k]})
		}
		if next := (k + 1) % len(polygon); sides[k]&sides[next] != 0 {
			m.addLine(&m.Edges, polygon[k], polygon[next])
		}
	}
}

func (m *marcher) crossing(below, above int32) int32 {
	key := keyOf(below, above)
	s := m.spans[key]
	if b, a := &m.nodes[below], &m.nodes[above]; s.crossing == 0 {
		if t := b.excess / (b.excess - a.excess); m.set.manual > 0 { // facets, as the faces have
			s.crossing = 1 + m.add(point{reference: mix(b.reference, a.reference, t), at: mix(b.at, a.at, t)})
		} else {
			s.crossing = 1 + m.add(m.set.crossing(b.reference, a.reference, b.excess, a.excess))
		}
		m.spans[key] = s
	}
	return s.crossing - 1
}
