package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// lowerData is the fractures, shells and beams of a mesh, as a mesh of their own.
type lowerData struct {
	*data
	places []mesh.LowerPlace
}

// newLowerData returns nil if a mesh has no such cells to show with a field, which may be nil.
func newLowerData(m *mesh.Mesh, field *mesh.Field) *lowerData {
	var fields []*mesh.Field
	if field != nil {
		fields = append(fields, field)
	}
	cells := m.LowerCells(fields...)
	if cells == nil {
		return nil
	}
	if field != nil {
		field = cells.Fields[0]
	}
	return &lowerData{newData(cells.Mesh, field), cells.Places}
}

// A lowerPainting is the values of a painting on the fractures, shells and beams.
type lowerPainting struct {
	*lowerData
	painting *painting
}

// paintLower gives a painting the values of some cells, which may be nil.
func (p *painting) paintLower(cells *lowerData, values func(*lowerData) mesh.Source) {
	if cells != nil {
		p.lower = &lowerPainting{cells, &painting{lift: p.lift, angular: p.angular, onParts: tess.OnParts(values(cells))}}
	}
}

// byAttribute returns the values that are a function of each cell's attribute.
func byAttribute(value func(attribute int32) float64) func(*lowerData) mesh.Source {
	return func(d *lowerData) mesh.Source {
		return constantOnElements(d.mesh, func(c int) float64 { return value(d.mesh.Attributes[c]) })
	}
}

// blank is the values of cells in a picture that has none for them.
var blank = byAttribute(func(int32) float64 { return 0 })

// lowerKey returns the key of the lower cells' surface, and whether they are shown.
func (s *Scene) lowerKey(st *stage) (key surfaceKey, shown bool) {
	lower := st.painting.lower
	if lower == nil || s.HideLower || s.Isolation != NoIsolation || s.Threshold.Quality != NoColouring {
		return key, false
	}
	key = s.surfaceKey(st)
	form := key.form.formKey
	form.facts, form.shrink = lower.facts, Shrink{s.Shrink.Elements, s.Shrink.Boundaries, 1}
	if form.field != nil && lower.field != nil {
		form.field = lower.field
	} else {
		form.field = nil
	}
	if form.relief.height != 0 {
		form.relief.painting = lower.painting
	}
	key.painting, key.form = lower.painting, s.lowerForms.get(form, form.form)
	key.filter, key.facesHidden = s.BoundaryAttributes, s.Elements == Hidden
	return key, true
}

// drawLower draws the fractures, shells and beams. Those on the skin go with the face beneath them.
func (s *Scene) drawLower(b *build) {
	key, shown := s.lowerKey(&b.stage)
	if !shown {
		return
	}
	lower := b.painting.lower
	s.draw(b, lowerCells, s.surface(lowerCells, key, func() (parts []tess.Part) {
		keeps := subsetKey{facts: lower.facts, attributes: key.filter, cut: s.subsetKey().cut}.keeper()
		for c, place := range lower.places {
			switch {
			case place.Beneath >= 0 && (!key.subset.keeps(place.Beneath) || key.facesHidden && s.Solid()):
			case place.Repeats && !key.facesHidden:
			case keeps(c):
				parts = append(parts, wholeElement(lower.mesh, c))
			}
		}
		return parts
	}))
	if c := s.selectedLower(b.painting); c >= 0 {
		key.element = c
		s.draw(b, selected, s.surface(selected, key, func() []tess.Part { return lower.partsOf(c) }))
	}
}

// selectedLower returns which of a painting's lower cells is selected, or −1.
func (s *Scene) selectedLower(p *painting) int {
	if s.selection.lower == 0 || p.lower == nil {
		return -1
	}
	return slices.IndexFunc(p.lower.places, func(place mesh.LowerPlace) bool { return place.Number == s.selection.lower })
}

// pickLower selects the cell at a pixel, unless the faces at some depth hide it.
func (s *Scene) pickLower(b *build, p *placement, pixel r2.Vec, depth float64) bool {
	if b.finest(lowerCells) == nil {
		return false
	}
	if b.painting.lift && s.Camera.fromAbove() {
		depth = math.Inf(1)
	}
	hit := s.cast(b, p, pixel, []role{lowerCells})
	if hit.Depth > 1 || hit.Depth-ForwardShare*s.seamDepth(p) > depth {
		return false
	}
	lower, c := b.painting.lower, hit.Part.Element
	var at basis.Point
	copy(at[:], hit.Reference[:lower.mesh.Shapes[c].Dim()])
	s.selection = selection{element: -1, lower: lower.places[c].Number, at: lower.mesh.Shapes[c].Clamp(at), boundary: untagged}
	return true
}
