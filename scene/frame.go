package scene

import (
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/matrix"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A Frame is all that is needed to draw one picture.
type Frame struct {
	Width, Height   int
	Background, Ink color.RGBA
	Antialias       bool
	LineWidth       float64 // in pixels

	Layers []Layer
	// Model takes the drawing's units to the model as it is scaled, about its middle.
	Model matrix.M
	// ModelView and Normal take positions and normals from the drawing's units to the eye's coordinates.
	ModelView, Normal, Projection matrix.M
	Lighting                      Lighting
	// SeamDepth is how far seams lie behind their faces, in clip space.
	SeamDepth float64

	// Palette runs over Values.
	Palette []color.RGBA
	Values  Scale
	// Translucent says that some of the palette is not opaque. Its alpha is premultiplied.
	Translucent bool
	// LeastSlope is the change of value from pixel to pixel, in the drawing's units, below which no level line is drawn.
	LeastSlope float64

	Panes   []Pane
	Strokes []Stroke // in the scene, and hidden by what is in front of them
	Overlay Overlay

	textSize   float64
	clearWidth int // left of the colour bar
}

// A Layer is a drawing, and what to show of it.
type Layer struct {
	Drawing  *tess.Drawing
	InSolids bool       // its parts are solids
	Clip     tess.Plane // hides the side that its normal points to, unless it is zero

	Faces bool // and curves, in their colours
	// Seams draws the edges in the faces' colours, behind them, to fill the slits
	// where two drawings meet that are each a part of a pixel off.
	Seams bool
	// These are inked on the faces: level lines, the lines of some values, and the line along Clip.
	Levels   Levels
	Contours []float64
	InkRim   bool

	// The edges are drawn in Ink if EdgeWidth, a multiple of the frame's line width, is not 0.
	EdgeWidth float64
	Ink       color.RGBA
	Ends      bool // marks the ends of curves
	InkCurves bool // draws the curves as edges, and not in their colours
	OnTop     bool // lets nothing hide the edges
	// Forward moves the layer towards the eye by ForwardShare of the frame's SeamDepth, so that it
	// covers the faces that it lies on. With OnTop, nothing hides its curves.
	Forward bool
	// Raised puts the layer in front of all others, with the frame's Veil between.
	Raised bool
}

// ForwardShare is twice as far as two drawings of one face may be apart.
const ForwardShare = 0.5

// A Stroke is a straight line in clip space, with a colour at each end.
type Stroke struct {
	Ends    [2][4]float64
	Colours [2]color.RGBA
}

// A Pane is an opaque quadrilateral in clip space.
type Pane struct {
	Corners [4][4]float64
	Colour  color.RGBA
}

var (
	white        = color.RGBA{255, 255, 255, 255}
	black        = color.RGBA{0, 0, 0, 255}
	selectionInk = color.RGBA{255, 0, 170, 255}
	displacedInk = color.RGBA{215, 25, 25, 255}
)

// NewFrame returns an empty picture for a display that has density pixels to a point.
func NewFrame(width, height int, density float64) *Frame {
	// Text and lines keep their share of a very large picture.
	density = max(density, float64(min(width, height))/1200)
	return &Frame{
		Width: width, Height: height, Background: white, Ink: black, Palette: categoryPalette,
		LineWidth: density, textSize: 14 * density, clearWidth: width,
	}
}

// Frame describes the picture. It shows the latest refinement, from the present camera: see Refine.
func (s *Scene) Frame() *Frame {
	if s.built == nil {
		s.Refine()
	}
	b, look := s.built, s.looks[min(s.built.painting.colouring, 1)]
	f, p := NewFrame(s.Width, s.Height, s.Density), s.place(&b.stage)
	f.ModelView, f.Projection, f.Values = p.modelView, p.projection, s.scaleOf(b.painting)
	f.Model = matrix.Scaling(p.scale).Times(matrix.Translation(r3.Scale(-1, p.middle)))
	f.Normal = s.Camera.orientation().Times(matrix.Scaling(r3.Vec{X: 1 / p.scale.X, Y: 1 / p.scale.Y, Z: 1 / p.scale.Z}))
	f.Palette = s.palette(b.painting)
	f.Translucent = slices.ContainsFunc(f.Palette, func(c color.RGBA) bool { return c.A < 255 })
	f.Background, f.Ink = s.backgroundAndInk()
	f.Antialias = s.Antialias
	if f.Antialias {
		f.LineWidth *= 1.4
	}
	if s.Lit {
		f.Lighting = lightings[look.Material].with(s.Lamp)
	}
	f.SeamDepth = s.seamDepth(p)
	f.LeastSlope = 1e-4 * s.pixelSize() / max(p.scale.X, p.scale.Y)

	s.addLayers(f, p)
	b.marks.addTo(f, p)
	if look.ColourBar {
		s.addColourBar(f, b.painting)
	}
	s.addAxes(f, p)
	s.addRuler(f, p)
	return f
}

// seamDepth returns the depth of four pixels, in clip space.
func (s *Scene) seamDepth(p *placement) float64 {
	depth := func(distance float64) float64 {
		q := p.projection.Apply(r3.Vec{Z: -distance})
		return q[2] / q[3]
	}
	return max(depth(s.Camera.focus()+4*s.pixelSize())-depth(s.Camera.focus()), 2e-6)
}

func (s *Scene) backgroundAndInk() (background, ink color.RGBA) {
	if s.Dark {
		return black, white
	}
	return white, black
}

// palette returns the colours of a painting's values, from the lowest to the highest.
func (s *Scene) palette(p *painting) []color.RGBA {
	if p.legend != nil {
		return faded(categoryPalette, s.Tint.Opacity)
	}
	colours := s.palettes[s.looks[min(p.colouring, 1)].Palette].sample(s.Tint)
	if p.colouring.IsQuality() {
		return forQuality(colours, p.ranking.quality)
	}
	return colours
}

// forQuality turns a palette to end at the bad values, whichever those are. It leaves
// out its start, which most elements would get and which is often too dark to show edges.
func forQuality(palette []color.RGBA, q mesh.Quality) []color.RGBA {
	if palette = slices.Clone(palette[len(palette)/7:]); q.LowIsBad() {
		slices.Reverse(palette)
	}
	return palette
}

func (s *Scene) addLayers(f *Frame, p *placement) {
	b := s.built
	_, view := s.detail(&b.stage, p)
	for r := range roleCount {
		l := s.layer(b, r)
		if l.Drawing = b.finest(r); view != b.view && b.overviews[r] != nil {
			l.Drawing = b.overviews[r]
		}
		// Seen from above, nothing is in front of an edge, and the heights are too rough to tell so.
		l.OnTop = l.OnTop || b.painting.lift && s.Camera.fromAbove()
		if l.Ink.A == 0 {
			l.Ink = f.Ink
		}
		if l.Drawing != nil {
			f.Layers = append(f.Layers, l)
		}
	}
}

// layer returns how a role is shown.
func (s *Scene) layer(b *build, r role) (l Layer) {
	m := b.data.mesh
	if l.Clip = b.clip; b.clip != (tess.Plane{}) { // a face in the plane is kept
		l.Clip.Offset += b.cutDepth
	}
	withLines := func(lines Lines) {
		if lines&MeshLines != 0 {
			l.EdgeWidth = 1
		}
		if lines&LevelLines != 0 && b.painting.legend == nil {
			l.Levels = s.levels(b.painting)
		}
	}
	switch r {
	case body:
		l.Faces, l.Ends = s.Elements != Hidden || b.painting.boundary, true
		l.Contours, l.InkRim = b.contours, m.Dim < 3 && b.clip != (tess.Plane{})
		withLines(s.Lines)
	case cutFaces:
		l.InSolids, l.Clip, l.Faces = b.clip != (tess.Plane{}), tess.Plane{}, !s.Cut.HideFaces
		l.Seams = len(m.Hanging) > 0 || s.Elements != Hidden
		withLines(s.Cut.Lines)
	case isosurfaces:
		l.InSolids, l.Faces, l.Seams = true, true, len(m.Hanging) > 0
	case boundary:
		if l.Faces = b.painting.colouring == ByBoundaryAttribute; !l.Faces {
			l.EdgeWidth = 2
		}
	case lowerCells:
		withLines(s.Lines)
		l.Faces, l.Forward, l.InkCurves = true, true, l.EdgeWidth > 0 && b.painting.subject == subject{}
	case displacedMesh:
		l.EdgeWidth, l.Ink, l.OnTop = 1, displacedInk, m.SpaceDim < 3
	case firstGridLines, secondGridLines:
		l.Levels, l.Ink, l.OnTop = b.gridLevels[r-firstGridLines], displacedInk, true
	case selected:
		l.Clip, l.EdgeWidth, l.Ink = tess.Plane{}, 2.5, selectionInk
		l.Faces, l.Raised, l.OnTop = b.raised, b.raised, !b.raised && s.Isolation != Alone
	}
	return l
}
