package scene

import (
	"image/color"
	"slices"

	"fevis/scene/tess"
)

var displacedInk = color.RGBA{215, 25, 25, 255}

// displacedMesh is the edges, moved by a multiple of the scene's vectors.
type displacedMesh struct{}

func (displacedMesh) name() string { return "displaced mesh" }

func (displacedMesh) draw(b *builder) {
	key := b.displacedKey()
	parts := func() []tess.Part { return slices.Concat(key.subset.parts, key.subset.cutParts) }
	b.drawSurface(key, parts, decoration, func(_ *Scene, built *build) Layer {
		return Layer{Clip: built.keptSide(), EdgeWidth: 1, Ink: displacedInk, OnTop: built.data.mesh.SpaceDim < 3}
	})
}

func (b *builder) displacedKey() surfaceKey {
	key, form := b.surfaceKey(), b.formKey(b.Vectors.Displacement)
	key.form = b.memo.form.get(form, b.pool.forms, form.form)
	return key
}
