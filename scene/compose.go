package scene

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/colour"
	"fevis/scene/matrix"
	"fevis/scene/mesh"
)

// Frame describes the picture. It shows the latest refinement, from the present camera: see Refine.
func (s *Scene) Frame() *Frame { return s.FrameWith() }

// FrameWith is Frame with other scenes drawn over this one. Each must have been laid over it: see LayOver.
func (s *Scene) FrameWith(overlaid ...*Scene) *Frame {
	// One projection serves them all, so that their depths can be compared.
	var radius float64
	for _, each := range append([]*Scene{s}, overlaid...) {
		if each.built == nil {
			each.Refine()
		}
		radius = max(radius, each.place(&each.built.stage).farRadius)
	}
	f, p := s.modelFrame(radius)
	hasKey := s.showsColourKey()
	for _, other := range overlaid {
		over, _ := other.modelFrame(radius)
		for i := range over.Layers {
			l := &over.Layers[i]
			l.Forward = true
			l.OnTop = l.OnTop || s.Planar() && other.Planar()
		}
		if !hasKey && other.showsColourKey() {
			hasKey = true
			other.addColourKey(over)
		}
		f.Overlaid = append(f.Overlaid, over)
		f.Overlay = append(f.Overlay, over.Overlay...)
	}
	if s.showsColourKey() {
		s.addColourKey(f)
	}
	s.addAxes(f, p)
	s.addRuler(f, p)
	return f
}

// LayOver gives the scene the camera, the box and the picture of another, so that their meshes are in one space.
func (s *Scene) LayOver(base *Scene) {
	s.Camera, s.box, s.stretch, s.unitCube = base.Camera, base.box, base.stretch, base.unitCube
	s.Width, s.Height, s.Density = base.Width, base.Height, base.Density
	s.Dark, s.Antialias = base.Dark, base.Antialias
}

// Blank returns an empty frame of some size, with the scene's background and ink.
func (s *Scene) Blank(width, height int) *Frame {
	f := NewFrame(width, height, s.Density)
	f.Background, f.Ink = s.backgroundAndInk()
	return f
}

// modelFrame returns the frame of the layers and the marks, whose depth reaches some radius from the camera's pivot.
func (s *Scene) modelFrame(radius float64) (*Frame, *placement) {
	b := s.built
	f, p := s.Blank(s.Width, s.Height), s.place(&b.stage)
	s.addLayers(f, p)
	p.setProjection(&s.Camera, radius)
	f.ModelView, f.Projection = p.modelView, p.projection
	f.Model = matrix.Scaling(p.scale).Times(matrix.Translation(r3.Scale(-1, p.middle)))
	f.Normal = s.Camera.Orientation().Times(matrix.Scaling(r3.Vec{X: 1 / p.scale.X, Y: 1 / p.scale.Y, Z: 1 / p.scale.Z}))
	f.Values, f.Palette = s.scaleOf(b.painting), s.palette(b.painting)
	f.Translucent = slices.ContainsFunc(f.Palette, func(c color.RGBA) bool { return c.A < 255 })
	f.Antialias = s.Antialias
	if f.Antialias {
		f.LineWidth *= 1.4
	}
	if s.Lit {
		f.Lighting = colour.Lit(s.LookOf(b.painting.Colouring).Material, s.Lamp)
	}
	f.SeamDepth = s.seamDepth(p)
	f.LeastSlope = 1e-4 * s.pixelSize() / max(p.scale.X, p.scale.Y)
	for _, set := range b.marks {
		set.addTo(f, p)
	}
	return f, p
}

func (s *Scene) addLayers(f *Frame, p *placement) {
	b := s.built
	_, view := s.detail(&b.stage, p)
	for _, sh := range b.sheets {
		l := sh.style(s, b)
		l.Drawing = sh.finest()
		if view != b.view && sh.overview != nil { // the close-up is of another view
			l.Drawing = sh.overview
		}
		// Seen from above, nothing is in front of an edge, and the heights are too rough to tell so.
		l.OnTop = l.OnTop || b.painting.lift && s.Camera.FromAbove()
		l.Ink = cmp.Or(l.Ink, s.LineColour, f.Ink)
		f.Layers = append(f.Layers, l)
	}
}

// seamDepth returns the depth of four pixels, in clip space.
func (s *Scene) seamDepth(p *placement) float64 {
	depth := func(distance float64) float64 {
		q := p.projection.Apply(r3.Vec{Z: -distance})
		return q[2] / q[3]
	}
	return max(depth(s.Camera.Focus()+4*s.pixelSize())-depth(s.Camera.Focus()), 2e-6)
}

func (s *Scene) backgroundAndInk() (background, ink color.RGBA) {
	if s.Dark {
		return black, white
	}
	return white, black
}

// palette returns the colours of a painting's values, from the lowest to the highest.
func (s *Scene) palette(p *painting) []color.RGBA {
	if p.isCategorical() {
		return colour.Faded(colour.Categories, s.Tint.Opacity)
	}
	colours := s.palettes.Sample(s.LookOf(p.Colouring).Palette, s.Tint)
	if p.Colouring.IsQuality() {
		return forQuality(colours, p.ranking.quality)
	}
	return colours
}

// forQuality turns a palette to end at the bad values, whichever those are. It leaves
// out its start, which most elements would get and which is often too dark to show edges.
func forQuality(palette []color.RGBA, q mesh.Quality) []color.RGBA {
	palette = slices.Clone(palette[len(palette)/7:])
	if q.LowIsBad() {
		slices.Reverse(palette)
	}
	return palette
}
