package scene

import (
	"slices"

	"fevis/scene/tess"
)

// faces is the elements of a curve or a surface, or the outside of solids, in the
// scene's colours and with their edges and level lines.
type faces struct{}

func (faces) name() string { return "faces" }

func (q faces) draw(b *builder) {
	var contours []float64
	if !b.Solid() && b.isoData() == b.data {
		contours = b.IsoValues()
	}
	key, parts := q.parts(b)
	b.drawSurface(key, parts, ofElements, func(s *Scene, built *build) Layer {
		l := s.withLines(built, s.Lines)
		l.Faces = s.Elements != Hidden || built.painting.Boundary
		l.Ends, l.Contours = true, contours
		l.InkRim = built.data.mesh.Dim < 3 && built.clip != (tess.Plane{})
		return l
	})
}

func (faces) parts(b *builder) (surfaceKey, func() []tess.Part) {
	key, ranking := b.surfaceKey(), b.build.painting.ranking
	key.recoloured = !b.Solid() && b.isoData() != b.data
	switch {
	case key.painting.Boundary:
		key.filter = b.BoundaryAttributes
		return key, key.boundaryParts
	case ranking != nil && b.Planar(): // an inverted element overlaps a neighbour, and must be drawn after it
		return key, func() []tess.Part {
			return slices.SortedStableFunc(slices.Values(key.subset.parts), func(a, b tess.Part) int {
				return ranking.compare(ranking.worst[b.Element], ranking.worst[a.Element])
			})
		}
	}
	return key, func() []tess.Part { return key.subset.parts }
}

// withLines returns a layer that the cut clips, with edges, level lines or both.
func (s *Scene) withLines(b *build, lines Lines) Layer {
	l := Layer{Clip: b.keptSide()}
	if lines&MeshLines != 0 {
		l.EdgeWidth = 1
	}
	if lines&LevelLines != 0 && !b.painting.isCategorical() {
		l.Levels = s.levels(b.painting)
	}
	return l
}
