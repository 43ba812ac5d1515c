package scene

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A selection is a point of an element, or nothing if that is negative.
type selection struct {
	element  int
	at       basis.Point // in its domain
	boundary int32       // the attribute of the face that it was picked on
	raised   bool        // in front of the rest
	tour     Colouring   // the quality whose tour led here
	lower    int         // unless it is 0, the number of the cell of a lower dimension that is selected instead
}

// Selected returns the selected element, or −1, and whether it is raised in front of the rest.
func (s *Scene) Selected() (element int, raised bool) { return s.selection.element, s.selection.raised }

// Deselect leaves no element selected or isolated.
func (s *Scene) Deselect() { s.selection, s.Isolation = selection{element: -1}, NoIsolation }

// Select outlines an element, and probes its centre.
func (s *Scene) Select(e int, raised bool) error {
	m := s.data.mesh
	if e < 0 || e >= m.Len() {
		return fmt.Errorf("there is no element %d: they are numbered 0 to %d", e, m.Len()-1)
	}
	s.selection = selection{element: e, at: m.Shapes[e].Centre(), boundary: untagged, raised: raised}
	return nil
}

// GoTo selects an element, fills the middle of the picture with it, and makes it the camera's pivot.
func (s *Scene) GoTo(e int) error {
	if err := s.Select(e, s.Solid()); err != nil {
		return err
	}
	st := s.stage()
	var geometry, values basis.Bezier
	s.form(&s.forms, s.Vectors.Warp).mesh.Geometry(e, &geometry)
	p, box := s.place(&st), mesh.HullBox(&geometry)
	centre := toUnits(st.units, middle(box))
	sides := r3.Scale(1/st.units.Length, r3.Vec{X: box[0].Length(), Y: box[1].Length(), Z: box[2].Length()})
	if s.data.mesh.SpaceDim == 1 {
		centre.Y = 0
	}
	if st.painting.lift && st.painting.onElements != nil {
		st.painting.onElements(e, &values)
		if hull := values.Hull(scalarOf(&values)); hull.Length() < 1e3*p.box[2].Length() && !s.Camera.fromAbove() {
			if st.painting.angular {
				hull = st.painting.values
			}
			heights := st.heights(hull)
			centre.Z, sides.Z = heights.Middle()-p.middle.Z, heights.Length()
		}
	}
	s.Camera.Pivot, s.Camera.Centre, s.Camera.Shift, s.Camera.eye = centre, [2]float64{}, r3.Vec{}, standardEye
	s.Camera.Zoom(1.1/r3.Norm(product(sides, p.scale))/s.Camera.scaleAt(eyeDistance), 0, 0)
	return nil
}

// Tour goes to the element that is some places better than the selected one, or to the worst,
// unless the tour by this quality led to the selected one. It returns its place, from 0.
func (s *Scene) Tour(quality Colouring, places int) (int, error) {
	order, place := s.data.rankingBy(quality).order, 0
	if s.selection.tour == quality {
		place = slices.Index(order, int32(s.selection.element)) + places
	}
	if place < 0 || place >= len(order) {
		return 0, errors.New("the tour ends here")
	}
	err := s.GoTo(int(order[place]))
	s.selection.tour = quality
	return place, err
}

// Pick selects what the latest frame shows at a pixel, and reports whether there is anything.
func (s *Scene) Pick(x, y float64) bool {
	b := s.built
	if b == nil || b.data != s.data {
		return false
	}
	p, pixel := s.place(&b.stage), r2.Vec{X: x, Y: y}
	for pass, roles := range [][]role{b.roles(true), s.opaque(b, b.roles(false)), b.roles(false)} {
		hit, raised := s.cast(b, p, pixel, roles), pass == 0
		if !raised && s.pickLower(b, p, pixel, hit.Depth) {
			return true
		}
		if hit.Depth <= 1 {
			s.selectSpot(hit.Spot, raised)
			return true
		}
	}
	return false
}

// cast returns the nearest of what some roles draw at a pixel.
func (s *Scene) cast(b *build, p *placement, pixel r2.Vec, roles []role) tess.Hit {
	rays := tess.NewRays(p.toClip, [][2]float64{p.ray(pixel)})
	for _, r := range roles {
		clip := s.layer(b, r).Clip
		rays.Cast(b.finest(r), clip)
		rays.CastAtCurves(b.finest(r), clip, [2]float64{10 * s.Density / p.size.X, 10 * s.Density / p.size.Y})
	}
	return rays.Hits[0]
}

// roles returns the drawn roles that have faces: the one that is raised, or the others.
func (b *build) roles(raised bool) []role {
	roles := []role{body, cutFaces, isosurfaces}
	if raised {
		roles = []role{selected}
	}
	return slices.DeleteFunc(roles, func(r role) bool { return b.finest(r) == nil || raised && !b.raised })
}

// opaque returns those of some roles whose faces are shown.
func (s *Scene) opaque(b *build, roles []role) []role {
	return slices.DeleteFunc(roles, func(r role) bool { return !s.layer(b, r).Faces })
}

func (s *Scene) selectSpot(spot tess.Spot, raised bool) {
	shape := s.data.mesh.Shapes[spot.Part.Element]
	s.selection = selection{element: int(spot.Part.Element), at: shape.ToDomain(spot.Reference), boundary: untagged, raised: raised}
	if spot.Part.Index != tess.Whole {
		s.selection.at, s.selection.boundary = shape.FromSide(int(spot.Part.Index), spot.Reference), spot.Part.Attribute
	}
	clear(s.selection.at[shape.Dim():])
	s.selection.at = shape.Clamp(s.selection.at)
}

// A Fact is a line of a panel.
type Fact struct{ Name, Value string }

// Probe describes the selected point, if there is one.
func (s *Scene) Probe() (facts []Fact) {
	m, field, e := s.data.mesh, s.data.field, s.selection.element
	number, sets := e, m.Sets
	if b := s.built; b != nil && s.selectedLower(b.painting) >= 0 {
		lower := b.painting.lower
		e, number, sets = s.selectedLower(b.painting), s.selection.lower, nil
		if lower.mesh.Shapes[e].Dim() == m.Dim-1 {
			sets = m.BoundarySets
		}
		m, field = lower.mesh, lower.field
	}
	if e < 0 {
		return nil
	}
	add := func(name, format string, args ...any) {
		facts = append(facts, Fact{name, fmt.Sprintf(format, args...)})
	}
	location := m.LocationAt(e, s.selection.at)
	var geometry, values basis.Bezier
	m.Geometry(e, &geometry)
	position := make([]float64, m.SpaceDim)
	geometry.Value(s.selection.at, position)

	if add("element", "%d", number); m.IDs != nil {
		add("file's ID", "%d", m.IDs[e])
	}
	add("shape", "%v", m.Shapes[e])
	if add("order", "%d", geometry.Order); field != nil {
		field.Values(e, &values)
		facts[len(facts)-1].Value += fmt.Sprintf(", field %d", min(values.Order, field.Order))
	}
	add("attribute", "%s", describeAttribute(m.Attributes[e], sets))
	if s.selection.boundary != untagged {
		add("boundary", "%s", describeAttribute(s.selection.boundary, m.BoundarySets))
	}
	// The point has as many digits as it takes to tell the element's parts apart.
	add("point", "%s", numbers(position, digitsFor(r3.Norm(centreOf(&geometry)), mesh.HullBox(&geometry).Diagonal())))
	add("reference", "%s", numbers(location.Reference[:m.Shapes[e].Dim()], 4))
	if field != nil {
		add(field.Name, "%s", numbers(field.At(location), 6))
	}
	add("det J", "%.6g", location.Determinant)
	if b := s.built; b != nil && b.data == s.data && b.painting.ranking != nil {
		r := b.painting.ranking
		if r.quality != mesh.SignedJacobian {
			add(r.quality.String(), "%.6g", m.QualityAt(r.quality, location))
		}
		add("at its worst", "%.6g, place %d of %d", r.worst[e], slices.Index(r.order, int32(e))+1, m.Len())
	}
	return facts
}

func digitsFor(magnitude, detail float64) int {
	digits := 6
	for ; magnitude > 100*detail && digits < 15; digits++ {
		magnitude /= 10
	}
	return digits
}

func numbers(values []float64, digits int) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = fmt.Sprintf("%.*g", digits, value)
	}
	return strings.Join(texts, ", ")
}
