package scene

import "fevis/scene/tess"

// cutFaces is the faces that a cut through solids lays bare.
type cutFaces struct{}

func (cutFaces) name() string { return "cut" }

func (q cutFaces) draw(b *builder) {
	key := b.surfaceKey()
	if b.Cut.Mode == CutWholeElements {
		if len(key.subset.cutParts) > 0 {
			b.drawSurface(key, func() []tess.Part { return key.subset.cutParts }, ofElements, q.style)
		}
		return
	}
	drawing := b.section(drawingKey{surfaceKey: key, plane: b.build.clip}, func(section *tess.Section) []int32 {
		section.Plane, section.Depth = b.build.clip, b.build.cutDepth
		return b.Cut.near(key.form.mesh, 2*b.Cut.slack(b.data.bounds()))
	})
	b.add(&sheet{kind: ofElements, closeUp: drawing, values: key.painting.values, style: q.style})
}

func (cutFaces) style(s *Scene, b *build) Layer {
	l := s.withLines(b, s.Cut.Lines)
	l.Clip, l.InSolids = tess.Plane{}, b.clip != (tess.Plane{})
	l.Faces = !s.Cut.HideFaces
	l.Seams = len(b.data.mesh.Hanging) > 0 || s.Elements != Hidden
	return l
}

// cutDepth returns how far a face may be off the cutting plane and still count as lying in it, in the drawing's units.
func (s *Scene) cutDepth(b *build) float64 {
	return b.detail.CutDepth(b.view, b.clip.Normal, s.Cut.slack(s.data.bounds())/b.units.Length)
}
