package scene

import (
	"image/color"

	"fevis/scene/tess"
)

var selectionInk = color.RGBA{255, 0, 170, 255}

// selectedCell is the outline of the selected element or lower cell, and the point that is probed.
type selectedCell struct{}

func (selectedCell) name() string { return "selection" }

func (selectedCell) draw(b *builder) {
	key, cells, cell := b.surfaceKey(), b.data.structure, b.selection.Element
	lower := b.selectedLower(b.build.painting)
	if lower >= 0 && b.showsLowerCells(b.build.painting) {
		key, cells, cell = b.lowerKey(), b.build.painting.lower.structure, lower
	}
	if cell < 0 {
		*b.memo = quantityMemo{}
		return
	}
	key.element = cell
	raised, kind := b.selection.Raised && b.Isolation == NoIsolation, decoration
	if raised {
		kind = raisedElement
	}
	b.drawSurface(key, func() []tess.Part { return cells.partsOf(cell) }, kind, func(s *Scene, _ *build) Layer {
		return Layer{EdgeWidth: 2.5, Ink: selectionInk, Faces: raised, Raised: raised, OnTop: !raised && s.Isolation != Alone}
	})

	v, whole := b.markPlacer(), wholeElement(cells.mesh, cell)
	key.form.onParts(whole, &v.geometry)
	key.painting.onParts(whole, &v.values)
	b.build.probed = new(v.markInDomain(b.selection.At))
}
