package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/mesh"
)

// A placement says where the drawing is in the picture.
type placement struct {
	box       mesh.Box // what the axes show: of space, with the value range as z if lifted
	half      r3.Vec   // half of that box's sides in the scaled model, whose centre is the box's
	scale     r3.Vec   // from the drawing's units to the scaled model
	radius    float64  // of a ball round the scaled model
	modelView Matrix   // from the drawing's units to the eye's coordinates

	projection Matrix
}

func (s *Scene) place() placement {
	l := s.shown()
	units := l.surface.Units
	p := placement{box: s.bounds}
	// scale and half start in the drawing's units, in which the longest side is 1.
	scale, half := [3]float64{1, 1, 1}, [3]float64{}
	for k, along := range p.box {
		if half[k] = along.Length() / units.Length / 2; s.unitCube && half[k] > 1/widestFactor {
			scale[k] = 0.5 / half[k]
		}
	}
	reach, shift := half, 0.0
	if l.surface.Lift {
		p.box[2] = s.ValueRange()
		half[2], shift = p.box[2].Length()/units.ValueUnit/2, units.Value(p.box[2].Middle())
		scale[2], reach[2] = limited(0.5/half[2]/math.Phi), max(half[2], 0.5+math.Abs(shift))
	}
	p.scale = product(mesh.Vec(scale), s.stretch)
	p.half = product(mesh.Vec(half), p.scale)
	p.radius = max(r3.Norm(product(mesh.Vec(reach), p.scale)), 1/widestFactor)
	p.modelView = s.Camera.view().Times(scaling(p.scale), translation(r3.Vec{Z: -shift}))
	p.projection = s.Camera.projection(s.Width, s.Height, p.radius)
	return p
}

func product(a, b r3.Vec) r3.Vec { return r3.Vec{X: a.X * b.X, Y: a.Y * b.Y, Z: a.Z * b.Z} }
