package scene

import (
	"fmt"
	"slices"

	"fevis/scene/basis"
	"fevis/scene/tess"
)

// Iso says at which values there are isosurfaces, or on a mesh that is not solid, contours.
type Iso struct {
	// Values, if there are any, are the levels. The slice is replaced, never changed.
	Values []float64
	// Otherwise the range is cut into Count bands, and if Position is not 0, each
	// has a level Position/IsoPositions of the way up, as in GLVis.
	Position, Count int
}

// The limits on Iso.
const (
	IsoPositions = 50
	MaxIsoValues = 32
)

// IsoValues returns the levels.
func (s *Scene) IsoValues() (levels []float64) {
	if len(s.Iso.Values) > 0 || s.Iso.Position == 0 {
		return slices.Clone(s.Iso.Values)
	}
	scale := s.IsoScale()
	for band := range s.Iso.Count {
		levels = append(levels, scale.At(float64(IsoPositions*band+s.Iso.Position)/float64(IsoPositions*s.Iso.Count)))
	}
	return levels
}

// IsoScale returns the scale of the values that the isosurfaces are of.
func (s *Scene) IsoScale() (scale Scale) {
	q := isosurfaces{field: s.isoData()}
	if q.field == nil {
		return s.Scale()
	}
	s.withMemo(q, func(m *quantityMemo) { scale = s.scaleOf(q.painting(s, m)) })
	return scale
}

// isoData returns the scene's own data if the isosurfaces are of what is coloured, and nil if the mesh lacks their field.
func (s *Scene) isoData() *fieldData {
	if s.IsoField == "" || s.subject() == magnitudeOf(s.IsoField) {
		return s.data
	}
	return s.data.other(s.IsoField)
}

func magnitudeOf(field string) Subject { return Subject{Field: field, Component: basis.Magnitude} }

// isosurfaces are where a field has some values: surfaces in solids, and lines on other elements.
type isosurfaces struct {
	field  *fieldData
	levels []float64
}

func (isosurfaces) name() string { return "isosurfaces" }

func (q isosurfaces) painting(s *Scene, m *quantityMemo) *painting {
	if q.field == s.data {
		return s.painting()
	}
	key := paintingKey{data: q.field, subject: magnitudeOf(q.field.field.Name)}
	return m.painting.get(key, s.pool.paintings, func() *painting { return key.paint(s.stop) })
}

func (q isosurfaces) draw(b *builder) {
	if q.field == nil {
		return
	}
	p := q.painting(b.Scene, b.memo)
	b.build.isoValues = p.values
	switch {
	case p.isCategorical():
	case b.Solid():
		q.drawSurfaces(b, p)
	case p != b.build.painting: // the faces ink the contours of their own values
		q.drawContours(b, p)
	}
}

// drawSurfaces looks in the elements whose bounds allow a level. The surfaces take the scene's colours, whatever their field.
func (q isosurfaces) drawSurfaces(b *builder, p *painting) {
	key := drawingKey{surfaceKey: b.surfaceKey(), levels: fmt.Sprint(q.levels)}
	key.painting, key.units = p, b.units(p)
	sh := &sheet{kind: ofElements, values: p.values, style: func(_ *Scene, built *build) Layer {
		return Layer{Clip: built.keptSide(), InSolids: true, Faces: true, Seams: len(built.data.mesh.Hanging) > 0}
	}}
	sh.closeUp = b.section(key, func(section *tess.Section) (crossed []int32) {
		hulls := p.hulls()
		for _, level := range q.levels {
			section.Isovalues = append(section.Isovalues, tess.NewIsovalue(level, hulls, p.order))
		}
		for e, hull := range hulls {
			if slices.ContainsFunc(section.Isovalues, func(v tess.Isovalue) bool { return v.Crosses(hull) }) {
				crossed = append(crossed, int32(e))
			}
		}
		return crossed
	})
	if p != b.build.painting {
		b.recolour(sh, b.build.painting, b.build.units)
	}
	b.add(sh)
}

// drawContours inks the lines on a copy of the faces, so that they follow the heights of the colours.
func (q isosurfaces) drawContours(b *builder, p *painting) {
	sh := *b.build.sheetOf(faces{})
	sh.kind = decoration
	sh.style = func(_ *Scene, built *build) Layer {
		return Layer{Clip: built.keptSide(), Contours: q.levels, Forward: true}
	}
	b.recolour(&sh, p, b.units(p))
	b.add(&sh)
}
