package scene

import (
	"errors"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/camera"
	"fevis/scene/mesh"
)

// Autoscale says what Update fits to new data, in the order of GLVis's key.
type Autoscale int

const (
	ScaleNothing Autoscale = iota
	ScaleBoth
	ScaleValues
	ScaleMesh
)

func (a Autoscale) values() bool { return a == ScaleBoth || a == ScaleValues }

// Update is Show for the next solution of a script or a stream: the value range
// and the bounding box follow it or stay as they are, as Autoscale says.
func (s *Scene) Update(m *mesh.Mesh, field *mesh.Field) {
	if !s.Autoscale.values() {
		s.HoldRange()
	}
	held, chosen := s.ChosenRange()
	s.Show(m, field)
	if chosen { // the field may have another name
		s.SetValueRange(held)
	}
	s.Rescale()
}

// Rescale fits to the data what Autoscale says.
func (s *Scene) Rescale() {
	if s.Autoscale.values() {
		s.ranges = nil
	}
	if s.Autoscale == ScaleBoth || s.Autoscale == ScaleMesh {
		s.Refit()
	}
}

// Box returns the box that the camera and the axes are fitted to.
func (s *Scene) Box() mesh.Box { return s.box }

// SetBox fits them to another.
func (s *Scene) SetBox(box mesh.Box) error {
	bounds := s.data.bounds()
	size, away := box.Diagonal(), r3.Norm(r3.Sub(mesh.Vec(middle(box)), mesh.Vec(middle(bounds))))
	switch {
	case min(box[0].Length(), box[1].Length(), box[2].Length()) < 0:
		return errors.New("the box's first corner must be its lowest")
	case !(size > (bounds.Diagonal()+away)/camera.WidestFactor && size < bounds.Diagonal()*camera.WidestFactor):
		return errors.New("the box must be within a factor of a million of the mesh's size and place")
	}
	s.box = box
	return nil
}
