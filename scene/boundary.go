package scene

import (
	"slices"

	"fevis/scene/tess"
)

// boundary is the edges of a 2D mesh that its file lists.
type boundary struct{}

func (boundary) name() string { return "boundary" }

func (boundary) draw(b *builder) {
	key := b.surfaceKey()
	key.filter = b.BoundaryAttributes
	b.drawSurface(key, key.boundaryParts, decoration, func(_ *Scene, built *build) Layer {
		if built.painting.Colouring == ByBoundaryAttribute {
			return Layer{Clip: built.keptSide(), Faces: true}
		}
		return Layer{Clip: built.keptSide(), EdgeWidth: 2}
	})
}

func (key surfaceKey) boundaryParts() []tess.Part {
	return slices.DeleteFunc(slices.Clone(key.form.mesh.Boundary), func(part tess.Part) bool {
		return !key.filter.shows(part.Attribute) || !key.subset.keeps(int(part.Element))
	})
}
