package render

import (
	"image"
	"slices"

	"fevis/internal/parts/canvas"
	"fevis/scene"
)

// panelsOf returns the frames that make up a picture, in the order in which they are drawn. Each is drawn by
// itself, so that a view has the same pixels wherever it is, and so each gets a copy of the picture's overlay.
func panelsOf(f *scene.Frame) []scene.Panel {
	if len(f.Panels) == 0 {
		return []scene.Panel{{Frame: f}}
	}
	var panels []scene.Panel
	whole, covered := image.Rect(0, 0, f.Width, f.Height), 0
	for _, p := range f.Panels {
		place := image.Rect(0, 0, p.Width, p.Height).Add(p.At)
		if place.Empty() || !place.In(whole) {
			continue
		}
		own := *p.Frame
		own.Overlay = slices.Concat(own.Overlay, canvas.Moved(f.Overlay, p.At.Mul(-1)))
		panels = append(panels, scene.Panel{Frame: &own, At: p.At})
		covered += p.Width * p.Height
	}
	if covered == f.Width*f.Height {
		return panels
	}
	ground := *f
	ground.Layers, ground.Overlaid, ground.Strokes, ground.Panes = nil, nil, nil, nil
	return slices.Insert(panels, 0, scene.Panel{Frame: &ground})
}

// meshesOf returns the frames whose layers are drawn in a panel.
func meshesOf(f *scene.Frame) []*scene.Frame { return append([]*scene.Frame{f}, f.Overlaid...) }

func layersOf(panels []scene.Panel) (layers []scene.Layer) {
	for _, p := range panels {
		for _, f := range meshesOf(p.Frame) {
			layers = append(layers, f.Layers...)
		}
	}
	return layers
}
