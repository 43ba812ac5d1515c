package tess

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A levelSet is the sheet on which a function in one element is at a level. Its positions are in stretched space.
type levelSet struct {
	*Spec
	order     int
	stretch   r3.Vec
	isovalues []Isovalue
	plane     Plane // if there are no isovalues
	tolerance float64
	manual    int // the subdivision level, or 0

	part             Part
	geometry, values basis.Bezier
	// function is the distance from the plane, or the values times a power of two. Unless
	// it has several components, the level has been taken off its control points, and is 0.
	function basis.Bezier
	level    float64
	value    float64 // of an isosurface, in the drawing's units
	ev       basis.Evaluator
}

func (l *levelSet) isCut() bool { return len(l.isovalues) == 0 }

func (l *levelSet) isLinear() bool { return isLinear(&l.function) && l.function.Components == 1 }

// moveTo starts on an element.
func (l *levelSet) moveTo(part Part) {
	g := &l.geometry
	l.part = part
	l.Geometry(part, g)
	normalise(g, l.Units.Origin[:], l.Units.Length)
	stretch(g, l.stretch)
}

// each sets the function and the level to each of the section's in turn that the element may reach.
func (l *levelSet) each(visit func()) {
	l.Values(l.part, &l.values)
	if l.isCut() {
		l.Units.convertValues(&l.values)
		l.measureDistances()
		visit()
		return
	}
	hull := hullOf(&l.values)
	for _, isovalue := range l.isovalues {
		if isovalue.Crosses(hull) {
			l.setIsovalue(isovalue, hull)
			visit()
		}
	}
}

// measureDistances sets the function to the distance from the plane, and reports whether that may be 0.
func (l *levelSet) measureDistances() (reaches bool) {
	g := &l.geometry
	l.function.Reset(g.Space, 1, g.Rational)
	for i, stride := 0, l.function.Stride(); i < g.Size(); i++ {
		x, weight := g.Control(i), g.Weight(i)
		l.function.Coef[i*stride+stride-1] = weight
		l.function.Coef[i*stride] = r3.Dot(l.plane.Normal, r3.Vec{X: x[0], Y: x[1], Z: x[2]}) - weight*l.plane.Offset
	}
	hull := l.function.Hull(0)
	return hull.Min < 0 && hull.Max >= 0
}

func (l *levelSet) setIsovalue(isovalue Isovalue, hull basis.Interval) {
	f := &l.function
	f.Set(&l.values)
	l.level = isovalue.level
	l.value = min(max(l.Units.Value(isovalue.value), -largestValue), largestValue)
	if f.Components == 1 {
		for i, stride := 0, f.Stride(); i < f.Size(); i++ {
			f.Coef[i*stride] -= f.Weight(i) * l.level
		}
		l.level = 0
	}
	// A power of two rounds nothing, so neighbours still agree, and it keeps squares within range.
	_, exponent := math.Frexp(min(max(hull.Max-isovalue.level, isovalue.level-hull.Min, l.level, 0x1p-1000), math.MaxFloat64))
	factor := math.Ldexp(1, -exponent)
	l.level *= factor
	for c := range f.Components {
		scaleComponent(f, c, factor)
	}
}

func scaleComponent(f *basis.Bezier, component int, factor float64) {
	for i, stride := component, f.Stride(); i < len(f.Coef); i += stride {
		f.Coef[i] *= factor
	}
}

// hullOf bounds the only component of some values, or their magnitude.
func hullOf(values *basis.Bezier) basis.Interval {
	if values.Components > 1 {
		return values.Hull(basis.Magnitude)
	}
	return values.Hull(0)
}

// inDomain maps a reference point to the domain. It goes on beyond a pyramid's apex, where a step may end,
// so that neighbours agree in the whole plane of their face.
func (l *levelSet) inDomain(reference r3.Vec) basis.Point {
	if width := 1 - reference.Z; l.geometry.Shape == basis.Pyramid && width < 0 {
		return basis.Point{reference.X / width, reference.Y / width, reference.Z}
	}
	return l.geometry.Shape.ToDomain(pointOf(reference))
}

// ownUnits leave values as they are.
var ownUnits = Units{ValueUnit: 1}

// excess returns the function less the level.
func (l *levelSet) excess(reference r3.Vec) float64 {
	return ownUnits.scalarAt(&l.function, l.inDomain(reference)) - l.level
}

// excessJet is excess with its derivatives, at a point of the domain.
func (l *levelSet) excessJet(x basis.Point) basis.Jet {
	jet := ownUnits.scalarJet(l.ev.At(&l.function, x))
	jet[0] -= l.level
	return jet
}

func (l *levelSet) position(reference r3.Vec) r3.Vec {
	return positionAt(&l.geometry, l.inDomain(reference))
}

// crossing finds the point between two whose excesses are low < 0 and high ≥ 0, in an element of some size,
// by false position with the scaling of Anderson and Björck (BIT 13, 1973).
func (l *levelSet) crossing(below, above r3.Vec, low, high, size float64) r3.Vec {
	from, to, t := 0.0, 1.0, low/(low-high)
	precision := l.precision(size)
	for steps := 0; steps < 100 && to-from > precision && !l.isLinear(); steps++ {
		excess := l.excess(mix(below, above, t))
		end, replaced, kept := &from, &low, &high
		if excess >= 0 {
			end, replaced, kept = &to, &high, &low
		}
		left := excess / *replaced
		*end, *replaced = t, excess
		if left > 0.5 { // a far larger value at the other end makes the steps short, however far off the crossing is
			t = (from + to) / 2
			continue
		}
		if left > 0 {
			*kept *= 1 - left
		}
		t = from + (to-from)*low/(low-high)
		if !(math.Abs(t-*end) > precision) {
			break
		}
	}
	return mix(below, above, t)
}

// between moves a point of the line from a to b onto the sheet. If both lie on a
// face, it stays there, and the element beyond the face finds the same point.
func (l *levelSet) between(a, b *point, t, enough float64) (point, float64) {
	if l.manual > 0 { // the facets stay as they are
		return *a, 0
	}
	p := pointBetween(a, b, t)
	shape, start, onChord := l.geometry.Shape, p.reference, mix(a.at, b.at, t)
	var g gradient
	l.gradientAt(start, p.sides, &g)
	regular := regularDistance(shape, a.reference, b.reference)
	allowed := edgeShare * l.tolerance
	damping := allowed / (trustedShare * regular)
	// The first gap misplaces the colours, and the second the sheet itself.
	gap := distance(g.at, onChord)
	length, step := g.shortestStep(damping)
	length *= math.Abs(g.excess)
	if length < enough {
		// So short a step lands on the sheet, give or take a small share of it.
		landing := r3.Sub(g.at, r3.Scale(g.excess, combination(g.tangents[:], step)))
		if estimate := max(gap, length, distance(landing, onChord)+length/4); estimate < enough {
			return p, estimate
		}
	}
	if !(length < allowed) { // the function is not linear that far across a thin element
		step = g.rises
	}
	// A longer move could make edges that are no shorter than this one.
	const reachShare = 0.3
	p.reference = l.projectToLevel(&p, &g, step, reachShare*regular)
	p.at = l.position(p.reference)
	return p, max(gap, math.Hypot(distance(p.at, onChord), damping*regularDistance(shape, p.reference, start)))
}

// projectToLevel goes from a point to the level by the secant method, along some multiples of its gradient's directions. It stays
// on the point's sides, and on any that it runs into. If the level is not within reach on the regular shape, it stops short.
func (l *levelSet) projectToLevel(p *point, start *gradient, along [3]float64, reach float64) r3.Vec {
	unit := r3.Unit(mesh.Vec(along))
	way, slope, excess := combination(start.directions, pointOf(unit)), r3.Dot(unit, mesh.Vec(start.rises)), start.excess
	for gone, steps := 0.0, 0; steps < 12 && slope > 0 && math.Abs(gone-excess/slope) <= reach; steps++ {
		next := gone - excess/slope
		moved := r3.Add(p.reference, r3.Scale(next, way))
		if math.Abs(next-gone) <= l.precision(p.size) {
			return l.keptInside(p, moved, reach)
		}
		there := l.excess(moved)
		gone, excess, slope = next, there, (there-excess)/(next-gone)
	}
	return p.reference
}

// keptInside returns where a point has been moved to, or if that has run into more sides, a point of the sheet on those.
func (l *levelSet) keptInside(p *point, moved r3.Vec, reach float64) r3.Vec {
	shape := l.geometry.Shape
	inside := point{reference: mesh.Vec(shape.ClampReference(pointOf(moved))), size: p.size}
	inside.sides = p.sides | sidesThrough(shape, inside.reference)
	if inside.sides == p.sides {
		return inside.reference
	}
	var g gradient
	l.gradientAt(inside.reference, inside.sides, &g)
	return l.projectToLevel(&inside, &g, g.rises, reach)
}

// precision returns that of the points that are found on the sheet, in reference coordinates, in an element of some size.
func (l *levelSet) precision(size float64) float64 { return l.tolerance / size / 300 }

func distance(a, b r3.Vec) float64 { return math.Sqrt(r3.Norm2(r3.Sub(a, b))) }

func (l *levelSet) shade(p *point) (normal r3.Vec, value float64) {
	x := l.inDomain(p.reference)
	if l.isCut() {
		return l.plane.Normal, l.Units.scalarAt(&l.values, x)
	}
	// The gradient in space is J⁻ᵀ times that in the domain.
	x = justInside(l.geometry.Shape, x)
	slopes := l.excessJet(x)
	position := l.ev.At(&l.geometry, x)
	for k := range 3 {
		across := r3.Cross(mesh.Tangent(position, (k+1)%3), mesh.Tangent(position, (k+2)%3))
		normal = r3.Add(normal, r3.Scale(slopes[1+k], across))
	}
	if length := math.Sqrt(r3.Norm2(normal)); length > 0 {
		normal = r3.Scale(1/length, normal)
	}
	return normal, l.value
}
