package scene

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Selection is a point of an element, or of a cell of a lower dimension, or nothing.
type Selection struct {
	Element  int         // or −1
	Lower    int         // unless it is 0, the number of the lower cell that is selected instead
	At       basis.Point // in its domain
	Boundary int32       // the attribute of the face that it was picked on, or math.MinInt32
	Raised   bool        // in front of the rest
}

var noSelection = Selection{Element: -1}

// Selection returns the selected point.
func (s *Scene) Selection() Selection { return s.selection }

// SetSelection outlines an element or a lower cell, and probes a point of it.
func (s *Scene) SetSelection(to Selection) error {
	m := s.data.mesh
	if to.Lower != 0 {
		to.Element = -1
	} else if to.Element < 0 || to.Element >= m.Len() {
		return fmt.Errorf("there is no element %d: they are numbered 0 to %d", to.Element, m.Len()-1)
	}
	s.selection, s.tour = to, NoColouring
	return nil
}

// Selected returns the selected element, or −1, and whether it is raised in front of the rest.
func (s *Scene) Selected() (element int, raised bool) { return s.selection.Element, s.selection.Raised }

// Deselect leaves no element selected or isolated.
func (s *Scene) Deselect() { s.selection, s.tour, s.Isolation = noSelection, NoColouring, NoIsolation }

// Select outlines an element, and probes its centre.
func (s *Scene) Select(e int, raised bool) error {
	if err := s.SetSelection(Selection{Element: e, Boundary: untagged, Raised: raised}); err != nil {
		return err
	}
	s.selection.At = s.data.mesh.Shapes[e].Centre()
	return nil
}

// SelectAt selects a point of space, and reports whether the mesh holds it.
func (s *Scene) SelectAt(x basis.Point) bool {
	location, found := s.data.mesh.Locate(x)
	if found {
		at := s.data.mesh.Shapes[location.Element].ToDomain(location.Reference)
		s.selection, s.tour = Selection{Element: location.Element, At: at, Boundary: untagged}, NoColouring
	}
	return found
}

// GoTo selects an element, fills the middle of the picture with it, and makes it the camera's pivot.
func (s *Scene) GoTo(e int) error {
	if err := s.Select(e, s.Solid()); err != nil {
		return err
	}
	st := s.stage()
	var geometry, values basis.Bezier
	s.form().mesh.Geometry(e, &geometry)
	p, box := s.place(&st), mesh.HullBox(&geometry)
	centre := toUnits(st.units, middle(box))
	sides := r3.Scale(1/st.units.Length, r3.Vec{X: box[0].Length(), Y: box[1].Length(), Z: box[2].Length()})
	if s.data.mesh.SpaceDim == 1 {
		centre.Y = 0
	}
	if st.painting.lift && st.painting.onElements != nil {
		st.painting.onElements(e, &values)
		hull := values.Hull(scalarOf(&values))
		if hull.Length() < 1e3*p.box[2].Length() && !s.Camera.FromAbove() {
			if st.painting.angular {
				hull = st.painting.values
			}
			heights := st.heights(hull)
			centre.Z, sides.Z = heights.Middle()-p.middle.Z, heights.Length()
		}
	}
	s.Camera.Enclose(centre, r3.Norm(product(sides, p.scale)))
	return nil
}

// Tour goes to the element that is some places better than the selected one, or to the worst,
// unless the tour by this quality led to the selected one. It returns its place, from 0.
func (s *Scene) Tour(quality Colouring, places int) (int, error) {
	order, place := s.data.rankingBy(quality).order, 0
	if s.tour == quality {
		place = slices.Index(order, int32(s.selection.Element)) + places
	}
	if place < 0 || place >= len(order) {
		return 0, errors.New("the tour ends here")
	}
	err := s.GoTo(int(order[place]))
	s.tour = quality
	return place, err
}
