package tess

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A levelSet is the sheet on which a function in one element is at a level.
type levelSet struct {
	*Section
	geometry, values, distances basis.Bezier
	function                    *basis.Bezier // values, or distances from the plane
	level                       float64

	manual    int     // the subdivision level, or 0
	precision float64 // of crossings, in reference coordinates
	reach     float64 // the farthest that a point is moved onto the sheet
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
func (l *levelSet) crossing(below, above r3.Vec, low, high float64) r3.Vec {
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
	return mix(below, above, t)
}

// between moves a point of the line from a to b onto the sheet. If both lie on a
// face, it stays there, and the element beyond the face finds the same point.
func (l *levelSet) between(a, b *point, t, enough float64) (point, float64) {
	if l.manual > 0 { // the facets stay as they are
		return *a, 0
	}
	p := point{reference: mix(a.reference, b.reference, t), sides: a.sides & b.sides}
	start, onChord := l.uphill(p.reference, p.sides), mix(a.at, b.at, t)
	// The first gap misplaces the colours, and the second the sheet itself.
	gap := distance(start.at, onChord)
	if step := r3.Scale(-start.excess/start.slope, start.inSpace); r3.Norm2(step) < enough*enough {
		// So short a step lands on the sheet, give or take a small share of it.
		if estimate := max(gap, distance(r3.Add(start.at, step), onChord)+math.Sqrt(r3.Norm2(step))/4); estimate < enough {
			return p, estimate
		}
	}
	p.reference = l.settle(p.reference, &start, p.sides, min(distance(a.at, b.at)/2, l.reach))
	p.at = l.position(p.reference)
	return p, max(gap, distance(p.at, onChord))
}

// settle follows the steepest way from x to the level, by the secant method. It stays on a set
// of sides, and on any that it runs into. If the level is not within reach in space, it stops short.
func (l *levelSet) settle(x r3.Vec, start *ascent, sides uint8, reach float64) r3.Vec {
	way, slope, excess := start.way, start.slope, start.excess
	for gone, steps := 0.0, 0; steps < 12 && slope > 0 && math.Abs(gone-excess/slope) <= reach; steps++ {
		next := gone - excess/slope
		moved := r3.Add(x, r3.Scale(next, way))
		if math.Abs(next-gone)*math.Sqrt(r3.Norm2(way)) <= l.precision {
			shape := l.geometry.Shape
			inside := mesh.Vec(shape.ClampReference(pointOf(moved)))
			if met := sides | sidesThrough(shape, inside); met != sides {
				return l.settle(inside, new(l.uphill(inside, met)), met, reach)
			}
			return inside
		}
		there := l.excess(moved)
		gone, excess, slope = next, there, (there-excess)/(next-gone)
	}
	return x
}

// An ascent is the direction in which the function rises most from a point.
type ascent struct {
	at            r3.Vec // the point's position
	way, inSpace  r3.Vec // a step of unit length in space, in reference coordinates and there
	slope, excess float64
}

// uphill returns the ascent from x along a set of sides.
func (l *levelSet) uphill(x r3.Vec, sides uint8) (up ascent) {
	shape, inDomain := l.geometry.Shape, l.inDomain(x)
	position := l.ev.At(&l.geometry, inDomain)
	axes := [3]r3.Vec{mesh.Tangent(position, 0), mesh.Tangent(position, 1), mesh.Tangent(position, 2)}
	up.at = mesh.Position(position)
	var function basis.Jet
	if normal := l.Plane.Normal; len(l.Levels) == 0 {
		function = basis.Jet{l.Plane.Distance(up.at), r3.Dot(normal, axes[0]), r3.Dot(normal, axes[1]), r3.Dot(normal, axes[2])}
	} else {
		function = l.Units.scalarJet(l.ev.At(l.function, inDomain))
	}
	up.excess = function[0] - l.level

	// Gram-Schmidt makes the tangents orthonormal. Their reference steps and rises follow.
	type tangent struct {
		inSpace, reference r3.Vec
		rise               float64
	}
	tangents := make([]tangent, 0, 3)
	for _, along := range freeDirections[shape][sides] {
		d := along
		if shape == basis.Pyramid { // the derivative of ToDomain
			width := max(1-x.Z, 1e-9)
			d.X, d.Y = (d.X+inDomain[0]*d.Z)/width, (d.Y+inDomain[1]*d.Z)/width
		}
		t := tangent{r3.Add(r3.Add(r3.Scale(d.X, axes[0]), r3.Scale(d.Y, axes[1])), r3.Scale(d.Z, axes[2])), along, d.X*function[1] + d.Y*function[2] + d.Z*function[3]}
		for i := range tangents {
			earlier := &tangents[i]
			share := r3.Dot(t.inSpace, earlier.inSpace)
			t.inSpace, t.reference, t.rise = r3.Sub(t.inSpace, r3.Scale(share, earlier.inSpace)), r3.Sub(t.reference, r3.Scale(share, earlier.reference)), t.rise-share*earlier.rise
		}
		if squared := r3.Norm2(t.inSpace); squared > 1e-24 { // not where the element collapses
			scale := 1 / math.Sqrt(squared)
			t.inSpace, t.reference, t.rise = r3.Scale(scale, t.inSpace), r3.Scale(scale, t.reference), scale*t.rise
			tangents = append(tangents, t)
			up.way, up.inSpace, up.slope = r3.Add(up.way, r3.Scale(t.rise, t.reference)), r3.Add(up.inSpace, r3.Scale(t.rise, t.inSpace)), up.slope+t.rise*t.rise
		}
	}
	if up.slope = math.Sqrt(up.slope); up.slope > 0 {
		up.way, up.inSpace = r3.Scale(1/up.slope, up.way), r3.Scale(1/up.slope, up.inSpace)
	}
	return up
}

// freeDirections spans, for each solid and set of its sides, the directions that stay on all of those.
var freeDirections = func() (spans [basis.Pyramid + 1][64][]r3.Vec) {
	for shape := basis.Tetrahedron; shape <= basis.Pyramid; shape++ {
		spans[shape][0] = []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}
		from := func(a, b int) r3.Vec { return r3.Sub(cornerOf(shape, b), cornerOf(shape, a)) }
		for i, side := range shape.Sides() {
			spans[shape][1<<i] = []r3.Vec{from(side[0], side[1]), from(side[0], side[len(side)-1])}
		}
		for _, edge := range shape.Edges() {
			spans[shape][sidesAt(shape, edge[0])&sidesAt(shape, edge[1])] = []r3.Vec{from(edge[0], edge[1])}
		}
	}
	return spans
}()

func cornerOf(shape basis.Shape, corner int) r3.Vec {
	at := shape.Corners()[corner]
	return r3.Vec{X: float64(at[0]), Y: float64(at[1]), Z: float64(at[2])}
}

// sidesThrough returns the set of the sides that a reference point lies on.
func sidesThrough(shape basis.Shape, x r3.Vec) (sides uint8) {
	for i, side := range shape.Sides() {
		along := freeDirections[shape][1<<i]
		if math.Abs(r3.Dot(r3.Cross(along[0], along[1]), r3.Sub(x, cornerOf(shape, side[0])))) < 1e-12 {
			sides |= 1 << i
		}
	}
	return sides
}

// sidesAt returns the set of the sides that meet at a corner.
func sidesAt(shape basis.Shape, corner int) (sides uint8) {
	for i, side := range shape.Sides() {
		if slices.Contains(side, corner) {
			sides |= 1 << i
		}
	}
	return sides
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
