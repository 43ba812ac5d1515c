package scene

import (
	"fmt"

	"fevis/scene/basis"
	"fevis/scene/tess"
)

// drawSections draws the faces of a cut and the isosurfaces, in the elements whose bounds allow them.
func (s *Scene) drawSections(b *build) {
	key := drawingKey{surfaceKey: s.surfaceKey(&b.stage), detail: b.detail, view: b.view}
	draw := func(r role, key drawingKey, levels []float64, candidates func() []int32) {
		b.closeUps[r] = s.roles[r].closeUp.get(key, func() *tess.Drawing {
			var parts []tess.Part
			for _, e := range candidates() {
				if key.subset.keeps(int(e)) {
					parts = append(parts, wholeElement(s.data.mesh, int(e)))
				}
			}
			section := tess.Section{Spec: s.spec(key.surfaceKey, parts), Plane: key.plane, Order: max(s.data.mesh.Order, b.painting.order)}
			for _, level := range levels {
				section.Levels = append(section.Levels, b.units.Value(level))
			}
			return section.Tessellate(b.detail, b.view)
		})
	}
	if key := key; s.Cut.Mode == CutThrough && (!s.Cut.HideFaces || s.Cut.Lines != NoLines) {
		key.plane = b.clip
		draw(cutFaces, key, nil, func() []int32 { return s.Cut.near(key.form.mesh, 2e-6*b.units.Length) })
	}
	if levels := b.contours; len(levels) > 0 && b.painting.legend == nil {
		key.levels = fmt.Sprint(levels)
		draw(isosurfaces, key, levels, func() []int32 { return reaching(b.painting.hulls(), levels, 2e-9*b.units.ValueUnit) })
	}
}

// reaching returns the indices of the hulls that come within slack of a level.
func reaching(hulls []basis.Interval, levels []float64, slack float64) (found []int32) {
	for e, hull := range hulls {
		for _, level := range levels {
			if hull.Min-slack <= level && level <= hull.Max+slack {
				found = append(found, int32(e))
				break
			}
		}
	}
	return found
}
