package tess

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/matrix"
)

// A sheet is a smooth piece of surface within one part.
type sheet interface {
	// between returns the point a share t of the way from a to b, and how far the straight line misses the sheet there.
	// If that is well below enough, it may be an estimate, and the point is of no use.
	between(a, b *point, t, enough float64) (p point, gap float64)
	// shade returns the unit normal and the value at a point.
	shade(p *point) (normal r3.Vec, value float64)
}

// A point lies on a sheet.
type point struct {
	reference, at r3.Vec
	size          float64 // in a solid, that of the largest element nearby: see isotropicLength
	sides         uint8   // in a solid, the set of its sides that the point lies on
	depth         uint8   // in a solid, the number of halvings that led to it
	vertex        int32   // one more than its index in the buffers, or 0 if it is not there
}

// pointBetween returns the point of a solid a share t of the way from a to b, without its position.
func pointBetween(a, b *point, t float64) point {
	return point{reference: mix(a.reference, b.reference, t), size: min(a.size, b.size), sides: a.sides & b.sides, depth: max(a.depth, b.depth) + 1}
}

// isotropicLength returns the length that an edge would have if its solid were as thick as it is long, given its
// lengths in space and on the regular shape. An edge across a thin element is short, yet can miss that much.
func isotropicLength(a, b *point, length, regular float64) float64 {
	return max(length, 0.601*min(a.size, b.size)*regular)
}

// sliverSlack returns how many times more an edge may miss, because it is still long on the regular shape after
// many halvings. Such edges close in on one that was left whole, and halving them breeds more without end.
func sliverSlack(depth uint8, regular float64) float64 {
	return max(1, regular*regular*float64(uint64(1)<<min(depth, 63))/16)
}

// A bisector halves the edges of triangles until they are close enough to their
// sheet. Whether an edge is halved depends on that edge alone, so the triangles
// on both sides agree, in one element or in two.
type bisector struct {
	sheet
	tolerance float64
	shortfall float64     // by which the budget has made that larger
	solid     basis.Shape // that the sheet lies in, if any
	metric    r3.Vec      // how much each coordinate counts
	toClip    *matrix.M   // nil unless this is a close-up

	points []point
	edges  edgeMap[edgeTest]
}

// An edgeTest is an edge's length and gap, and its middle if it is to be halved, or else 0.
type edgeTest struct {
	length, gap float64
	middle      int32
	priority    float64 // a triangle's edges are halved in falling order of this, which is mostly their length
}

const (
	// The gap within a triangle is at most 4/3 of the largest on its edges, to second order.
	edgeShare = 0.7
	// An edge shorter than this many tolerances is straight enough. One that is
	// longer than the second may cross its sheet in the middle, and is tested twice more.
	shortEdge, longEdge = 4, 32
	// In a close-up no edge is longer than this in clip space, whose side is 2,
	// so that a float32 can interpolate along it.
	longestInView = 1.0 / 8
	deepest       = 64
)

// reset starts on another sheet.
func (bi *bisector) reset(s sheet) {
	bi.sheet, bi.points = s, bi.points[:0]
	bi.edges.reset()
}

func (bi *bisector) add(p point) int32 {
	bi.points = append(bi.points, p)
	return int32(len(bi.points) - 1)
}

func (bi *bisector) distance(a, b r3.Vec) float64 { return distanceIn(bi.metric, a, b) }

// distanceIn returns the distance between two points once each coordinate is multiplied by a factor.
func distanceIn(metric, a, b r3.Vec) float64 {
	d := r3.Sub(a, b)
	return math.Sqrt(r3.Norm2(r3.Vec{X: d.X * metric.X, Y: d.Y * metric.Y, Z: d.Z * metric.Z}))
}

func (bi *bisector) testEdge(a, b int32) edgeTest {
	v, known := bi.edges.at(keyOf(a, b))
	if known {
		return *v
	}
	from, to := &bi.points[a], &bi.points[b]
	v.length = bi.distance(from.at, to.at)
	regular := regularDistance(bi.solid, from.reference, to.reference)
	isotropic := isotropicLength(from, to, v.length, regular)
	if !(isotropic > shortEdge*bi.tolerance) {
		return *v
	}
	allowed := edgeShare * bi.tolerance * sliverSlack(max(from.depth, to.depth), regular)
	middle, gap := bi.between(from, to, 0.5, allowed)
	halve := gap > allowed
	for t := 0.25; t < 1 && gap <= allowed && isotropic > longEdge*bi.tolerance; t += 0.5 {
		_, other := bi.between(from, to, t, allowed)
		gap = max(gap, other)
	}
	v.gap = gap
	if gap > allowed || bi.looksLong(from, to) {
		if !halve { // the middle was not wanted at first
			middle, _ = bi.between(from, to, 0.5, 0)
		}
		v.middle, v.priority = bi.add(middle), v.length
		if gap > max(allowed, v.length/8) { // it cuts off a fold, and must be halved before the edges along that
			v.priority = isotropic
		}
	}
	return *v
}

func (bi *bisector) looksLong(a, b *point) bool {
	if bi.toClip == nil {
		return false
	}
	p, q := bi.toClip.Apply(a.at), bi.toClip.Apply(b.at)
	const unseen = 0.05 // nearer than any view's near plane
	if max(p[3], q[3]) < unseen {
		return false
	}
	// An edge that passes the eye has no end in the picture.
	return min(p[3], q[3]) <= 0 || max(math.Abs(p[0]/p[3]-q[0]/q[3]), math.Abs(p[1]/p[3]-q[1]/q[3])) > longestInView*math.Sqrt(bi.shortfall)
}

// outOfView reports whether the piece of the sheet over some points, whose edges have at most a gap, cannot be seen.
func (bi *bisector) outOfView(gap, length float64, corners ...int32) bool {
	if bi.toClip == nil {
		return false
	}
	beyond := uint8(0b1111)
	for _, c := range corners {
		beyond &= sidesBeyond(bi.toClip, bi.points[c].at, 2*gap+length/50)
	}
	return beyond != 0
}

// triangle calls emit for the pieces of a triangle that are in view, until that returns false.
func (bi *bisector) triangle(corners [3]int32, depth int, emit func([3]int32) bool) bool {
	var gap, size, highest float64
	var halves [2][3]int32
	for k, a := range corners {
		b, c := corners[(k+1)%3], corners[(k+2)%3]
		v := bi.testEdge(a, b)
		gap, size = max(gap, v.gap), max(size, v.length)
		if v.middle != 0 && v.priority > highest {
			highest, halves = v.priority, [2][3]int32{{a, v.middle, c}, {v.middle, b, c}}
		}
	}
	switch {
	case bi.outOfView(gap, size, corners[:]...):
		return true
	case highest == 0 || depth == deepest:
		return emit(corners)
	}
	return bi.triangle(halves[0], depth+1, emit) && bi.triangle(halves[1], depth+1, emit)
}

// line calls emit for the pieces of an edge that are in view.
func (bi *bisector) line(a, b int32, depth int, emit func(a, b int32)) {
	switch v := bi.testEdge(a, b); {
	case bi.outOfView(v.gap, v.length, a, b):
	case v.middle == 0 || depth == deepest/2:
		emit(a, b)
	default:
		bi.line(a, v.middle, depth+1, emit)
		bi.line(v.middle, b, depth+1, emit)
	}
}
