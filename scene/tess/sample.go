package tess

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A patchSampler evaluates a patch.
type patchSampler struct {
	*Surface
	*patch
	*functions
	maker                 patchMaker
	forGeometry, forValue basis.Evaluator
}

// moveTo starts on patch i.
func (ps *patchSampler) moveTo(i int) {
	ps.check()
	ps.patch, ps.maker.Spec = &ps.patches[i], &ps.Spec
	if ps.kept != nil {
		ps.functions = &ps.kept[i]
	} else {
		ps.functions = ps.maker.extract(ps.Parts[i])
	}
}

// at returns the surface at a point of the patch, with its unit normal if it has one.
func (ps *patchSampler) at(x basis.Point) (position, normal r3.Vec, value float64) {
	return ps.from(x, ps.forGeometry.At(&ps.geometry, x), ps.forValue.At(&ps.values, x))
}

// from is at for a point where the geometry and the values have been evaluated.
func (ps *patchSampler) from(x basis.Point, geometry, values []basis.Jet) (position, normal r3.Vec, value float64) {
	// A tangent that is this much shorter than the other may be rounding, where an edge collapses.
	const collapsed = 1e-10
	position, normal, value = ps.combine(geometry, values, collapsed)
	if shape := ps.geometry.Shape; normal == (r3.Vec{}) && shape != basis.Segment {
		x = justInside(shape, x)
		_, normal, _ = ps.combine(ps.forGeometry.At(&ps.geometry, x), ps.forValue.At(&ps.values, x), 0)
	}
	return position, normal, value
}

// justInside moves a point of a domain off an edge that collapses, where there is no normal.
func justInside(shape basis.Shape, x basis.Point) basis.Point {
	return pointOf(mix(mesh.Vec(x), mesh.Vec(shape.Centre()), 1e-4))
}

// combine gives no normal if the tangents span less than a share of the longer one's square.
func (ps *patchSampler) combine(geometry, values []basis.Jet, least float64) (position, normal r3.Vec, value float64) {
	jet := ps.Units.scalarJet(values)
	position, u, v := mesh.Position(geometry), mesh.Tangent(geometry, 0), mesh.Tangent(geometry, 1)
	least *= r3.Norm2(u) + r3.Norm2(v)
	if ps.Lift && math.Abs(jet[0]+jet[1]+jet[2]) < math.MaxFloat32 {
		height := ps.Units.heightJet(jet)
		position.Z, u.Z, v.Z = capped(height[0]), height[1], height[2]
	}
	normal = r3.Cross(u, v)
	if !(r3.Norm2(normal) > least*least) {
		return position, r3.Vec{}, jet[0]
	}
	return position, r3.Scale(1/math.Sqrt(r3.Norm2(normal)), normal), jet[0]
}

// scalarJet returns the only component of converted values, or their magnitude or direction, in the drawing's units.
func (u *Units) scalarJet(components []basis.Jet) (length basis.Jet) {
	if len(components) == 1 {
		return components[0]
	} else if u.Angular {
		return u.angleJet(components[0], components[1])
	}
	for _, c := range components {
		for k := range length {
			length[k] += c[0] * c[k]
		}
	}
	if size := math.Sqrt(length[0]); size > 0 {
		for k := range length {
			length[k] /= size
		}
	}
	length[0] += u.Value(0)
	return length
}

// scalarAt is scalarJet without the derivatives.
func (u *Units) scalarAt(values *basis.Bezier, x basis.Point) float64 {
	if values.Components == 1 {
		var value [1]float64
		values.Value(x, value[:])
		return value[0]
	}
	var room [9]float64
	components := room[:min(values.Components, len(room))]
	if values.Components > len(room) {
		components = make([]float64, values.Components)
	}
	values.Value(x, components)
	if u.Angular {
		return u.Value(math.Atan2(components[1], components[0]))
	}
	squares := 0.0
	for _, c := range components {
		squares += c * c
	}
	return math.Sqrt(squares) + u.Value(0)
}

func positionAt(geometry *basis.Bezier, x basis.Point) r3.Vec {
	var position basis.Point
	geometry.Value(x, position[:geometry.Components])
	return mesh.Vec(position)
}

// mix returns the point a share t of the way from a to b.
func mix(a, b r3.Vec, t float64) r3.Vec { return r3.Add(r3.Scale(1-t, a), r3.Scale(t, b)) }
