package tess

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/scramble"
	"fevis/scene/basis"
	"fevis/scene/mesh"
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
	sizes []float32 // for each vertex of the mesh, that of the largest element round it
	nodes []node
	cones [][4]int32 // the first tetrahedra
	spans edgeMap[span]
	// innerSides are those of the element that lie within a polyhedron, and get no lines.
	innerSides uint8
	// leastDepth is how often a long edge is halved in any case, since two samples tell little of a high order.
	// At a manual level, manualDepth is how often every edge near the level set is.
	leastDepth, manualDepth uint8
}

// A node is a corner of the tetrahedra.
type node struct {
	point
	excess float64
	name   uint64 // the same in every element that has it
}

// A span is what is known of the edge between two nodes.
type span struct {
	length           float64
	sag              float64 // how far the function is from linear
	halve, forced    bool
	rank             uint32 // its isotropic length, in steps that rounding does not tip
	middle, crossing int32  // one more than the node or point, or 0 if not yet made
}

// The odd digits keep simple functions from landing on a threshold, where rounding would decide.
const (
	// A span's sag may move the level set by coarseness tolerances, which the bisector makes good.
	// A move that is negligible times shorter is taken on trust.
	coarseness, negligible = 10.01, 64.1
	// No span is halved below an isotropic length of smallestSpan tolerances, nor for the order alone below smallestWave/order.
	smallestSpan, smallestWave = 6.01, 96.1
	// The function is sampled this often for each degree and each unit of a span's length on the regular shape.
	sampleDensity, mostSamples = 0.611, 8
)

func newMarcher(b *builder, set *levelSet, sizes []float32) *marcher {
	m := &marcher{builder: b, set: set, sizes: sizes, leastDepth: uint8(max(bits.Len(uint(max(set.order, 1)-1))-1, 0))}
	if set.manual > 0 {
		m.manualDepth = uint8(bits.Len(uint(set.manual - 1)))
		m.leastDepth = min(m.leastDepth+1, m.manualDepth)
	}
	return m
}

// march draws the level set in an element with some vertices.
func (m *marcher) march(vertices []int32) {
	m.reset(m.set)
	m.nodes = m.nodes[:0]
	m.spans.reset()
	shape := m.set.geometry.Shape
	m.solid = shape
	for corner, vertex := range vertices {
		p := point{reference: cornerOf(shape, corner), size: float64(m.sizes[vertex]), sides: sidesAt(shape, corner)}
		p.at = mesh.Vec(m.set.geometry.Corner(corner))
		m.addNode(node{point: p, name: scramble.Bits(uint64(vertex))})
	}
	apex := int32(slices.Index(vertices, slices.Min(vertices)))
	m.coneFrom(apex, vertices)
	if m.hidesBubble() {
		centre := node{point: point{reference: mesh.Vec(shape.Centre()), size: m.nodes[apex].size, depth: 1}}
		if shape == basis.Pyramid { // from its domain
			centre.reference = r3.Vec{X: 0.25, Y: 0.25, Z: 0.5}
		}
		centre.at = m.set.position(centre.reference)
		m.coneFrom(m.addNode(centre), vertices)
	}
	for _, corners := range m.cones {
		m.tetrahedron(corners)
	}
}

// coneFrom joins a node to the triangles of the sides that it is not on. A quadrilateral is divided from its lowest vertex.
func (m *marcher) coneFrom(apex int32, vertices []int32) {
	m.cones = m.cones[:0]
	for i, side := range m.solid.Sides() {
		if m.nodes[apex].sides>>i&1 == 1 {
			continue
		}
		first := slices.Index(side, slices.MinFunc(side, func(a, b int) int { return cmp.Compare(vertices[a], vertices[b]) }))
		corner := func(k int) int32 { return int32(side[(first+k)%len(side)]) }
		for k := 2; k < len(side); k++ {
			m.cones = append(m.cones, [4]int32{apex, corner(0), corner(k - 1), corner(k)})
		}
	}
}

// hidesBubble reports whether one of the first tetrahedra has all its edges on the element's sides, though
// the function has a part that vanishes on those. From order 3, leastDepth makes edges within every shape.
func (m *marcher) hidesBubble() bool {
	if m.solid.Domain() != basis.Hexahedron || m.set.function.Order != 2 || m.set.manual > 0 || m.set.isCut() {
		return false
	}
	return slices.ContainsFunc(m.cones, func(cone [4]int32) bool {
		apex := &m.nodes[cone[0]]
		within := func(corner int32) bool { return m.nodes[corner].sides&apex.sides == 0 }
		return apex.size > 2*smallestSpan*m.tolerance && !slices.ContainsFunc(cone[1:], within)
	})
}

func (m *marcher) addNode(n node) int32 {
	if m.set.isCut() {
		n.excess = m.set.plane.Distance(n.at)
	} else {
		n.excess = m.set.excess(n.reference)
	}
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
	regular := regularDistance(m.solid, a.reference, b.reference)
	s.length = distance(a.at, b.at)
	isotropic, depth := isotropicLength(&a.point, &b.point, s.length, regular), max(a.depth, b.depth)
	s.rank = math.Float32bits(float32(isotropic*math.Pi)) >> 20 // the exponent and three bits more
	wavy := set.manual > 0 || isotropic*float64(set.order) > smallestWave*m.tolerance
	s.forced = wavy && depth < m.leastDepth
	if !s.forced && (set.manual > 0 || isotropic > smallestSpan*m.tolerance) && depth < deepest && !set.isLinear() {
		s.sag = m.sag(a, b, regular, wavy)
	}
	s.halve = s.forced || depth < m.manualDepth || set.manual == 0 && m.tooCurved(a, b, s.sag/sliverSlack(depth, regular), regular)
	return s
}

// sag returns how far the function is from linear between two nodes, a distance apart on the regular shape.
// It takes more samples of a span that is wavy: long enough on the screen for the order to show.
func (m *marcher) sag(a, b *node, regular float64, wavy bool) (sag float64) {
	f, degree := &m.set.function, m.set.order*degreeAlong(m.solid, a.sides&b.sides)
	sagAt := func(t float64) float64 {
		return math.Abs(m.set.excess(mix(a.reference, b.reference, t)) - (1-t)*a.excess - t*b.excess)
	}
	if degree == 2 && f.Components == 1 && !f.Rational { // a parabola's middle tells its sag at the thirds
		return 8. / 9 * sagAt(0.5)
	}
	samples := 2
	if wavy {
		samples = max(samples, min(int(sampleDensity*float64(degree)*regular)+1, degree-1, mostSamples))
	}
	for i := range samples {
		sag = max(sag, sagAt(float64(i+1)/float64(samples+1)))
	}
	return sag
}

// tooCurved reports whether the level set may pass near a span, and no short step makes up for its sag.
func (m *marcher) tooCurved(a, b *node, sag, regular float64) bool {
	allowed := coarseness * m.tolerance
	dampedLength := math.Sqrt(r3.Norm2(r3.Sub(a.at, b.at)) + allowed*allowed/(trustedShare*trustedShare))
	if sag*dampedLength <= allowed*math.Abs(a.excess-b.excess) { // a step along the span does
		return false
	}
	var g gradient
	m.set.gradientAt(mix(a.reference, b.reference, 0.5), a.sides&b.sides, &g)
	if near := math.Abs(g.excess) < 0.71*g.slope()*regular+4*sag; !near {
		return false
	}
	length, step := g.shortestStep(allowed / (trustedShare * regular))
	length *= sag
	if length < allowed/negligible {
		return false
	}
	// The step must do about as much near the ends, or else a ridge or a saddle lies between.
	worksAt := func(t float64) bool {
		x := mix(a.reference, b.reference, t)
		return m.set.excess(r3.Add(x, r3.Scale(sag, combination(g.directions, step))))-m.set.excess(x) > 0.451*sag
	}
	return !(length <= allowed && worksAt(1./16) && worksAt(15./16))
}

func (m *marcher) nameOf(key edgeKey) uint64 { return m.nodes[key[0]].name + m.nodes[key[1]].name }

func (m *marcher) tetrahedron(corners [4]int32) {
	var first edgeKey
	var firstRank uint32
	var sag, size float64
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
	s := m.span(key)
	if s.middle == 0 {
		a, b := m.nodes[key[0]], m.nodes[key[1]]
		middle := pointBetween(&a.point, &b.point, 0.5)
		middle.at = m.set.position(middle.reference)
		s.middle = 1 + m.addNode(node{point: middle, name: scramble.Bits(m.nameOf(key))})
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
	at := func(k int) r3.Vec { return m.points[polygon[k]].at }
	if len(polygon) == 4 && r3.Norm2(r3.Sub(at(1), at(3))) < r3.Norm2(r3.Sub(at(0), at(2))) {
		polygon[0], polygon[1], polygon[2], polygon[3] = polygon[1], polygon[2], polygon[3], polygon[0] // to cut along the shorter diagonal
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
		t := b.excess / (b.excess - a.excess)
		p := pointBetween(&b.point, &a.point, t)
		p.depth = 0           // the bisector counts its own halvings
		if m.set.manual > 0 { // facets, as the faces have
			p.at = mix(b.at, a.at, t)
		} else {
			p.reference = m.set.crossing(b.reference, a.reference, b.excess, a.excess, p.size)
			p.at = m.set.position(p.reference)
		}
		s.crossing = 1 + m.add(p)
	}
	return s.crossing - 1
}
