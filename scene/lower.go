package scene

import (
	"math"
	"slices"

	"fevis/internal/parts/derive"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// lowerData is the fractures, shells and beams of a mesh, as a mesh of their own.
type lowerData struct {
	*fieldData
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
	return &lowerData{newFieldData(newStructure(cells.Mesh), cells.Mesh, field), cells.Places}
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
		return derive.Constant(d.mesh, func(c int) float64 { return value(d.mesh.Attributes[c]) })
	}
}

// blank is the values of cells in a picture that has none for them.
var blank = byAttribute(func(int32) float64 { return 0 })

// lowerCells is the fractures, shells and beams. Those on the skin go with the face beneath them.
type lowerCells struct{}

func (lowerCells) name() string { return "lower cells" }

func (s *Scene) showsLowerCells(p *painting) bool {
	return p.lower != nil && !s.HideLower && s.Isolation == NoIsolation && s.Threshold.Quality == NoColouring
}

func (lowerCells) draw(b *builder) {
	key, lower := b.lowerKey(), b.build.painting.lower
	shown := func() (parts []tess.Part) {
		keeps := subsetKey{structure: lower.structure, attributes: key.filter, cut: b.subsetKey().cut}.keeper()
		for c, place := range lower.places {
			switch {
			case place.Beneath >= 0 && (!key.subset.keeps(place.Beneath) || key.facesHidden && b.Solid()):
			case place.Repeats && !key.facesHidden:
			case keeps(c):
				parts = append(parts, wholeElement(lower.mesh, c))
			}
		}
		return parts
	}
	b.drawSurface(key, shown, ofLowerCells, func(s *Scene, built *build) Layer {
		l := s.withLines(built, s.Lines)
		l.Faces, l.Forward = true, true
		l.InkCurves = l.EdgeWidth > 0 && built.painting.Subject == Subject{}
		return l
	})
}

// lowerKey returns the key of a surface on the lower cells.
func (b *builder) lowerKey() surfaceKey {
	key, lower := b.surfaceKey(), b.build.painting.lower
	form := key.form.formKey
	form.structure, form.shrink = lower.structure, Shrink{b.Shrink.Elements, b.Shrink.Boundaries, 1}
	form.lower = lower.lowerData
	if form.relief.height != 0 {
		form.relief.painting = lower.painting
	}
	key.painting, key.form = lower.painting, b.memo.form.get(form, b.pool.forms, form.form)
	key.filter, key.facesHidden = b.BoundaryAttributes, b.Elements == Hidden
	return key
}

// displacements returns a vector field of the elements' mesh on these cells. It is 0 on those where the field has no values.
func (d *lowerData) displacements(vectors *fieldData) mesh.Source {
	zero := blank(d)
	if vectors.field.OnLower == nil {
		return zero
	}
	return func(c int, dst *basis.Bezier) {
		vectors.field.OnLower(d.places[c].Number-vectors.mesh.Len(), dst)
		if slices.ContainsFunc(dst.Coef, math.IsNaN) {
			zero(c, dst)
		}
	}
}

// selectedLower returns which of a painting's lower cells is selected, or −1.
func (s *Scene) selectedLower(p *painting) int {
	if s.selection.Lower == 0 || p.lower == nil {
		return -1
	}
	return slices.IndexFunc(p.lower.places, func(place mesh.LowerPlace) bool { return place.Number == s.selection.Lower })
}
