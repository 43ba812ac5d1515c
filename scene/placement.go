package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/camera"
	"fevis/scene/basis"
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
	st := stage{painting: p, box: s.box, units: s.units(p)}
	displaced := 0.0
	v := s.Vectors
	if s.vectorData() != nil && (v.DisplacedMesh || v.Warp != 0) {
		displaced = s.vectorData().longest() * max(math.Abs(v.Displacement), math.Abs(v.Warp))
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

// height returns that to which a value is lifted, in the drawing's units.
func (st *stage) height(value float64) float64 {
	return st.units.DrawnHeight(st.units.Value(value))
}

func (st *stage) heights(values basis.Interval) basis.Interval {
	return basis.Interval{Min: st.height(values.Min), Max: st.height(values.Max)}
}

// A side of the box that is a smaller share of its coordinates, or of the longest side, is only their rounding.
const thinnest = 1e-13

// A placement says where the drawing is in the picture.
type placement struct {
	box    mesh.Box // what the axes show: of space, with the value range as z if lifted
	middle r3.Vec   // of that box, in the drawing's units
	half   r3.Vec   // half of its sides, likewise
	scale  r3.Vec   // from the drawing's units to the scaled model
	// A ball of farRadius round the camera's pivot holds the scaled model. One of radius leaves out heights far beyond the box.
	radius, farRadius float64

	// modelView takes the drawing's units to the eye's coordinates, and toClip to clip space.
	modelView, projection, toClip matrix.M
	size                          r2.Vec // of the picture
}

func (s *Scene) place(st *stage) *placement {
	p := &placement{box: st.box, size: r2.Vec{X: float64(s.Width), Y: float64(s.Height)}}
	// In the drawing's units, the longest side is 1.
	scale, half, reach := [3]float64{1, 1, 1}, [3]float64{}, st.reach
	for k, along := range p.box {
		half[k] = along.Length() / st.units.Length / 2
		if s.unitCube && along.Length() > thinnest*max(st.units.Length, -along.Min, along.Max) {
			scale[k] = 0.5 / half[k]
		}
	}
	farthest := reach
	if st.painting.lift {
		p.box[2] = s.rangeOf(st.painting)
		shown, all := st.heights(p.box[2]), st.heights(st.painting.values)
		half[2], p.middle.Z = shown.Length()/2, shown.Middle()
		scale[2] = camera.ClampFactor(0.5 / half[2] / math.Phi)
		farthest.Z = half[2] + max(all.Beyond(shown), 0)
		reach.Z = min(farthest.Z, 4*half[2])
	}
	p.scale, p.half = product(mesh.Vec(scale), s.stretch), mesh.Vec(half)
	radius := func(reach r3.Vec) float64 {
		return max(r3.Norm(product(reach, p.scale))+r3.Norm(product(s.Camera.Pivot, p.scale)), 1/camera.WidestFactor)
	}
	p.radius, p.farRadius = radius(reach), radius(farthest)
	p.modelView = s.Camera.View().Times(matrix.Scaling(p.scale), matrix.Translation(r3.Scale(-1, r3.Add(p.middle, s.Camera.Pivot))))
	p.setProjection(&s.Camera, p.farRadius)
	return p
}

func (p *placement) setProjection(c *Camera, radius float64) {
	p.projection = c.Projection(int(p.size.X), int(p.size.Y), radius)
	p.toClip = p.projection.Times(p.modelView)
}

// scaleAcross returns the factor by which the scaled model has the distance between planes with a unit normal.
func (p *placement) scaleAcross(normal r3.Vec) float64 {
	return 1 / r3.Norm(r3.Vec{X: normal.X / p.scale.X, Y: normal.Y / p.scale.Y, Z: normal.Z / p.scale.Z})
}

func product(a, b r3.Vec) r3.Vec { return r3.Vec{X: a.X * b.X, Y: a.Y * b.Y, Z: a.Z * b.Z} }

// pixel returns where a point is in the picture, from its top left, and whether it is in front of the eye.
func (p *placement) pixel(at r3.Vec) (pixel r2.Vec, inFront bool) {
	q := p.toClip.Apply(at)
	return r2.Vec{X: (1 + q[0]/q[3]) / 2 * p.size.X, Y: (1 - q[1]/q[3]) / 2 * p.size.Y}, q[3] > camera.Nearest
}

// ray returns the point of clip space that a pixel shows.
func (p *placement) ray(pixel r2.Vec) [2]float64 {
	return [2]float64{2*pixel.X/p.size.X - 1, 1 - 2*pixel.Y/p.size.Y}
}

// height returns how near to the eye a point is, in the scaled model.
func (p *placement) height(at r3.Vec) float64 { return p.modelView.Move(at).Z }

// pixelSize returns the length in the scaled model that a pixel has at the camera's pivot.
func (s *Scene) pixelSize() float64 {
	return 2 / float64(min(s.Width, s.Height)) / s.Camera.ScaleAt(s.Camera.Focus())
}
