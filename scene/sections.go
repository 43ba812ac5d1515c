package scene

import (
	"fmt"
	"slices"

	"fevis/scene/tess"
)

// drawSections draws the faces of a cut and the isosurfaces, in the elements whose bounds allow them.
func (s *Scene) drawSections(b *build) {
	key := drawingKey{surfaceKey: s.surfaceKey(&b.stage), detail: b.detail, view: b.view}
	if s.Cut.Mode == CutThrough && s.Cut.showsAnything() {
		s.drawCut(b, key)
	}
	if len(b.contours) > 0 && b.painting.legend == nil {
		s.drawIsosurfaces(b, key)
	}
}

func (s *Scene) drawCut(b *build, key drawingKey) {
	key.plane = b.clip
	b.closeUps[cutFaces] = s.roles[cutFaces].closeUp.get(key, func() *tess.Drawing {
		section := s.section(key, s.Cut.near(key.form.mesh, 2*s.Cut.slack(s.data.bounds())))
		section.Plane, section.Depth = b.clip, b.cutDepth
		return section.Tessellate(b.detail, b.view)
	})
}

// cutDepth returns how far a face may be off the cutting plane and still count as lying in it, in the drawing's units.
func (s *Scene) cutDepth(b *build) float64 {
	return b.detail.CutDepth(b.view, b.clip.Normal, s.Cut.slack(s.data.bounds())/b.units.Length)
}

func (s *Scene) drawIsosurfaces(b *build, key drawingKey) {
	key.levels = fmt.Sprint(b.contours)
	b.closeUps[isosurfaces] = s.roles[isosurfaces].closeUp.get(key, func() *tess.Drawing {
		hulls := b.painting.hulls()
		var isovalues []tess.Isovalue
		for _, value := range b.contours {
			isovalues = append(isovalues, tess.NewIsovalue(value, hulls, b.painting.order))
		}
		var crossed []int32
		for e, hull := range hulls {
			if slices.ContainsFunc(isovalues, func(v tess.Isovalue) bool { return v.Crosses(hull) }) {
				crossed = append(crossed, int32(e))
			}
		}
		section := s.section(key, crossed)
		section.Isovalues = isovalues
		return section.Tessellate(b.detail, b.view)
	})
}

// section returns a section through those of some elements that are shown.
func (s *Scene) section(key drawingKey, elements []int32) *tess.Section {
	var parts []tess.Part
	for _, e := range elements {
		if key.subset.keeps(int(e)) {
			parts = append(parts, wholeElement(s.data.mesh, int(e)))
		}
	}
	return &tess.Section{Spec: s.spec(key.surfaceKey, parts), Order: max(s.data.mesh.Order, key.painting.order)}
}
