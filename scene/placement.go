package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/matrix"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A stage is what the camera is pointed at.
type stage struct {
	painting *painting
	box      mesh.Box
	units    tess.Units
	reach    r3.Vec // of what is drawn, from the box's middle, in those units
}

func (s *Scene) stage() stage {
	p := s.painting()
	st := stage{painting: p, box: s.box, units: tess.Units{Origin: middle(s.box), ValueOrigin: p.values.Middle(), ValueUnit: p.values.Length()}}
	if st.units.Length = max(s.box[0].Length(), s.box[1].Length(), s.box[2].Length()); !(st.units.Length > 0) {
		st.units.Length = 1
	}
	if st.units.Angular = p.angular; s.scaleOf(p).Logarithmic { // small values keep their digits
		st.units.ValueOrigin, st.units.Logarithmic = 0, s.rangeOf(p)
	}
	displaced := 0.0
	if v := s.Vectors; s.HasVectors() && (v.DisplacedMesh || v.Warp != 0) {
		displaced = s.data.longest() * max(math.Abs(v.Displacement), math.Abs(v.Warp))
	}
	displaced += math.Abs(s.relief().height)
	var reach [3]float64
	for k, along := range s.data.bounds() {
		centre := st.units.Origin[k]
		reach[k] = max(along.Max-centre, centre-along.Min, s.box[k].Length()/2) / st.units.Length
		reach[k] = (reach[k] + displaced/st.units.Length) * max(s.Shrink.Elements, s.Shrink.Regions, s.Shrink.Boundaries, 1)
	}
	st.reach = mesh.Vec(reach)
	return st
}

// A placement says where the drawing is in the picture.
type placement struct {
	box    mesh.Box // what the axes show: of space, with the value range as z if lifted
	middle r3.Vec   // of that box, in the drawing's units
	half   r3.Vec   // half of its sides, likewise
	scale  r3.Vec   // from the drawing's units to the scaled model
	radius float64  // of a ball round the camera's pivot that holds the scaled model

	// modelView takes the drawing's units to the eye's coordinates, and toClip to clip space.
	modelView, projection, toClip matrix.M
	size                          r2.Vec // of the picture
}

func (s *Scene) place(st *stage) *placement {
	p := &placement{box: st.box, size: r2.Vec{X: float64(s.Width), Y: float64(s.Height)}}
	// In the drawing's units, the longest side is 1.
	scale, half, reach := [3]float64{1, 1, 1}, [3]float64{}, st.reach
	for k, along := range p.box {
		if half[k] = along.Length() / st.units.Length / 2; s.unitCube && half[k] > 1/widestFactor {
			scale[k] = 0.5 / half[k]
		}
	}
	if st.painting.lift {
		p.box[2] = s.rangeOf(st.painting)
		half[2], p.middle.Z = p.box[2].Length()/st.units.ValueUnit/2, st.units.Value(p.box[2].Middle())
		scale[2], reach.Z = limited(0.5/half[2]/math.Phi), max(half[2], 0.5+math.Abs(p.middle.Z-st.units.Value(st.painting.values.Middle())))
	}
	p.scale, p.half = product(mesh.Vec(scale), s.stretch), mesh.Vec(half)
	p.radius = max(r3.Norm(product(reach, p.scale))+r3.Norm(product(s.Camera.Pivot, p.scale)), 1/widestFactor)
	p.modelView = s.Camera.view().Times(matrix.Scaling(p.scale), matrix.Translation(r3.Scale(-1, r3.Add(p.middle, s.Camera.Pivot))))
	p.projection = s.Camera.projection(s.Width, s.Height, p.radius)
	p.toClip = p.projection.Times(p.modelView)
	return p
}

func product(a, b r3.Vec) r3.Vec { return r3.Vec{X: a.X * b.X, Y: a.Y * b.Y, Z: a.Z * b.Z} }

// pixel returns where a point is in the picture, from its top left, and whether it is in front of the eye.
func (p *placement) pixel(at r3.Vec) (pixel r2.Vec, inFront bool) {
	q := p.toClip.Apply(at)
	return r2.Vec{X: (1 + q[0]/q[3]) / 2 * p.size.X, Y: (1 - q[1]/q[3]) / 2 * p.size.Y}, q[3] > nearest
}

// ray returns the point of clip space that a pixel shows.
func (p *placement) ray(pixel r2.Vec) [2]float64 {
	return [2]float64{2*pixel.X/p.size.X - 1, 1 - 2*pixel.Y/p.size.Y}
}

// height returns how near to the eye a point is, in the scaled model.
func (p *placement) height(at r3.Vec) float64 { return p.modelView.Move(at).Z }

// pixelSize returns the length in the scaled model that a pixel has at the camera's pivot.
func (s *Scene) pixelSize() float64 {
	return 2 / float64(min(s.Width, s.Height)) / s.Camera.scaleAt(s.Camera.focus())
}
