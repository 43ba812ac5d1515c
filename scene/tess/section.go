package tess

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Plane is the points x at which Normal·x is Offset. Its normal has length 1.
type Plane struct {
	Normal r3.Vec
	Offset float64
}

// Distance returns how far x lies on the side that the normal points to.
func (p Plane) Distance(x r3.Vec) float64 { return r3.Dot(p.Normal, x) - p.Offset }

// A Section is where solid elements meet a plane, or where their values are at
// some levels. Its parts are the whole elements that may do so.
type Section struct {
	Spec
	// Levels are in the drawing's units, as is Plane, which is used if there are none.
	Levels []float64
	Plane  Plane
	// Order is the highest of the geometry and the values, over the whole mesh.
	Order int
}

// Tessellate draws the section, or if view is not zero, what that shows of it.
func (s *Section) Tessellate(d Detail, view CloseUp) *Drawing {
	cells := s.Mesh.Unfolded()
	return build(s.Units, len(s.Parts), d.Tolerance, view, func(b *builder, start, end int) {
		set := &levelSet{Section: s, manual: d.manualLevel()}
		m := newMarcher(b, set)
		for _, part := range s.Parts[start:end] {
			s.Geometry(part, &set.geometry)
			s.Values(part, &set.values)
			s.Units.convert(&set.geometry, &set.values)
			box := mesh.HullBox(&set.geometry)
			if b.toClip != nil && !mayShow(b.toClip, box) {
				continue
			}
			set.precision = b.tolerance / box.Diagonal() / 1000
			set.each(b.tolerance, func() { m.march(cells.Corners(int(part.Element))) })
			if len(s.Levels) > 0 { // the values are the levels
				b.closePart(part, 0, &set.values)
			} else if values := set.values; b.closePart(part, box.Diagonal(), &values) {
				set.values = basis.Bezier{}
			}
		}
	})
}

// A levelSet is the sheet on which a function in one element is at a level.
type levelSet struct {
	*Section
	geometry, values, distances basis.Bezier
	function                    *basis.Bezier // values, or distances from the plane
	level                       float64

	manual    int     // the subdivision level, or 0
	precision float64 // of crossings, in reference coordinates
	ev        basis.Evaluator
}

// each sets the function and the level to each of the section's in turn that the element may reach.
// Levels are moved a little, because a face or a plateau often lies on one, give or take rounding.
func (l *levelSet) each(tolerance float64, visit func()) {
	reaches := func(hull basis.Interval) bool { return hull.Min < l.level && hull.Max >= l.level }
	if len(l.Levels) == 0 {
		l.measureDistances()
		if l.function, l.level = &l.distances, -min(tolerance/16, 1e-6); reaches(l.distances.Hull(0)) {
			visit()
		}
		return
	}
	hull := l.values.Hull(0)
	if l.values.Components > 1 {
		hull = l.values.Hull(basis.Magnitude)
		hull.Min, hull.Max = hull.Min+l.Units.Value(0), hull.Max+l.Units.Value(0)
	}
	for _, level := range l.Levels {
		// The move is towards the middle of the range, so that its ends have surfaces too.
		move := math.Copysign(1e-9, level)
		if l.Units.IsLogarithmic() {
			move = math.Copysign(1e-9*level, level-l.Units.Value(l.Units.Logarithmic.Middle()))
		}
		if l.function, l.level = &l.values, level-move; reaches(hull) {
			visit()
		}
	}
}

func (l *levelSet) measureDistances() {
	g := &l.geometry
	l.distances.Reset(g.Space, 1, g.Rational)
	for i := range g.Size() {
		control := l.distances.Control(i)
		control[len(control)-1] = g.Weight(i)
		control[0] = g.Weight(i) * l.Plane.Distance(mesh.Vec(g.Position(i)))
	}
}

func (l *levelSet) inDomain(reference r3.Vec) basis.Point {
	return l.geometry.Shape.ToDomain(pointOf(reference))
}

// excess returns the function less the level.
func (l *levelSet) excess(reference r3.Vec) float64 {
	return l.Units.scalarAt(l.function, l.inDomain(reference)) - l.level
}

func (l *levelSet) position(reference r3.Vec) r3.Vec {
	return positionAt(&l.geometry, l.inDomain(reference))
}

// crossing finds the point between two whose excesses are low < 0 and high ≥ 0,
// by the Illinois method (Dowell and Jarratt, BIT 11, 1971).
func (l *levelSet) crossing(below, above r3.Vec, low, high float64) point {
	from, to, t := 0.0, 1.0, low/(low-high)
	for kept, steps := 0, 0; steps < 50 && !(isLinear(l.function) && l.function.Components == 1); steps++ {
		if excess := l.excess(mix(below, above, t)); excess < 0 {
			if from, low = t, excess; kept > 0 {
				high /= 2
			}
			kept = 1
		} else {
			if to, high = t, excess; kept < 0 {
				low /= 2
			}
			kept = -1
		}
		next := from + (to-from)*low/(low-high)
		if !(math.Abs(next-t) > l.precision) {
			break
		}
		t = next
	}
	reference := mix(below, above, t)
	return point{reference: reference, at: l.position(reference), below: below, above: above}
}

// between crosses the sheet on a line between those of a and b. If both lie on a
// face, so does that line, and the element beyond it finds the same point.
func (l *levelSet) between(a, b *point, t float64) (point, float64) {
	if l.manual > 0 { // the facets stay as they are
		return *a, 0
	}
	reference := mix(a.reference, b.reference, t)
	p := point{reference: reference, at: l.position(reference), below: mix(a.below, b.below, t), above: mix(a.above, b.above, t)}
	// This gap misplaces the colours, and the next the sheet itself.
	gap := distance(p.at, mix(a.at, b.at, t))
	if low, high := l.excess(p.below), l.excess(p.above); low < 0 && high >= 0 {
		p = l.crossing(p.below, p.above, low, high)
	}
	chord, offset := r3.Sub(b.at, a.at), r3.Sub(p.at, a.at)
	along := min(max(r3.Dot(offset, chord)/r3.Norm2(chord), 0), 1)
	return p, max(gap, distance(offset, r3.Scale(along, chord)))
}

func distance(a, b r3.Vec) float64 { return math.Sqrt(r3.Norm2(r3.Sub(a, b))) }

func (l *levelSet) shade(p *point) (normal r3.Vec, value float64) {
	x := l.inDomain(p.reference)
	if len(l.Levels) == 0 {
		return l.Plane.Normal, l.Units.scalarAt(&l.values, x)
	}
	// The gradient in space is J⁻ᵀ times that in the domain.
	x = justInside(l.geometry.Shape, x)
	slopes := l.Units.scalarJet(l.ev.At(&l.values, x))
	position := l.ev.At(&l.geometry, x)
	for k := range 3 {
		across := r3.Cross(mesh.Tangent(position, (k+1)%3), mesh.Tangent(position, (k+2)%3))
		normal = r3.Add(normal, r3.Scale(slopes[1+k], across))
	}
	if length := math.Sqrt(r3.Norm2(normal)); length > 0 {
		normal = r3.Scale(1/length, normal)
	}
	return normal, l.level
}
