package scene

import "fevis/scene/tess"

// A surfaceKey is all that a quantity's faces or curves depend on.
type surfaceKey struct {
	quantity string
	painting *painting
	form     *form
	units    tess.Units
	subset   *subset
	filter   *Filter // of the boundary
	element  int     // the selected one

	facesHidden bool // for the lower cells
	recoloured  bool // another field is drawn on the same triangles
}

// A drawingKey is all that the triangles of a surface or a section depend on.
type drawingKey struct {
	surfaceKey
	detail tess.Detail
	view   tess.CloseUp
	plane  tess.Plane
	levels string
}

// A recolouringKey is a drawing and the values that take the place of its own.
type recolouringKey struct {
	drawing  *tess.Drawing
	painting *painting
	units    tess.Units
}

// surfaceKey returns the key of the mesh as it is shown, in the scene's colours.
func (b *builder) surfaceKey() surfaceKey {
	return surfaceKey{quantity: b.quantity, painting: b.build.painting, form: b.form(), units: b.build.units, subset: b.subset()}
}

func (b *builder) spec(key surfaceKey, parts []tess.Part) *tess.Spec {
	spec := &tess.Spec{
		Mesh: key.form.structure.mesh, Parts: parts, Geometry: key.form.onParts, Values: key.painting.onParts,
		Lift: key.painting.lift, Torn: key.form.torn(), Units: key.units, Check: b.stop.Check, Recoloured: key.recoloured,
	}
	if spec.Mesh.SpaceDim == 1 {
		spec.Ribbon = ribbonShare * key.units.Length
	}
	return spec
}

func (b *builder) surface(key surfaceKey, parts func() []tess.Part) *tess.Surface {
	surface := b.memo.surface.get(key, b.pool.surfaces, func() *tess.Surface { return tess.NewSurface(*b.spec(key, parts())) })
	return surface.WithCheck(b.stop.Check)
}

// drawSurface adds the sheet of some faces or curves.
func (b *builder) drawSurface(key surfaceKey, parts func() []tess.Part, kind sheetKind, style func(*Scene, *build) Layer) {
	surface, detail, view := b.surface(key, parts), b.build.detail, b.build.view
	var previous *tess.Drawing
	if b.memo.overview.key.surfaceKey == key {
		previous = b.memo.overview.result
	}
	sh := &sheet{kind: kind, values: key.painting.values, style: style}
	sh.overview = b.memo.overview.get(drawingKey{surfaceKey: key, detail: detail}, b.pool.drawings, func() *tess.Drawing {
		return surface.Tessellate(detail, previous)
	})
	if view != (tess.CloseUp{}) {
		sh.closeUp = b.memo.closeUp.get(drawingKey{surfaceKey: key, detail: detail, view: view}, b.pool.drawings, func() *tess.Drawing {
			return surface.CloseUp(sh.overview, detail, view)
		})
	}
	b.add(sh)
}

// section returns the drawing of a cut or of isosurfaces. The function find sets the
// section's plane or levels, and returns the elements that it may pass through.
func (b *builder) section(key drawingKey, find func(*tess.Section) (elements []int32)) *tess.Drawing {
	key.detail, key.view = b.build.detail, b.build.view
	return b.memo.closeUp.get(key, b.pool.drawings, func() *tess.Drawing {
		section := &tess.Section{Spec: *b.spec(key.surfaceKey, nil), Order: max(b.data.mesh.Order, key.painting.order)}
		for _, e := range find(section) {
			if key.subset.keeps(int(e)) {
				section.Parts = append(section.Parts, wholeElement(b.data.mesh, int(e)))
			}
		}
		return section.Tessellate(key.detail, key.view)
	})
}

// recolour gives a sheet the values of a painting in place of its own.
func (b *builder) recolour(sh *sheet, p *painting, units tess.Units) {
	key := b.surfaceKey()
	key.painting, key.units = p, units
	sh.values = p.values
	for i, drawing := range []**tess.Drawing{&sh.overview, &sh.closeUp} {
		original := *drawing
		if original != nil {
			*drawing = b.memo.recoloured[i].get(recolouringKey{original, p, units}, nil, func() *tess.Drawing {
				return b.spec(key, nil).Recolour(original)
			})
		}
	}
}
