package scene

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/tess"
)

// A Frame is all that is needed to draw one picture.
type Frame struct {
	Width, Height   int
	Background, Ink color.RGBA
	Antialias       bool
	LineWidth       float64 // in pixels

	Drawing *tess.Drawing
	// ModelView and Normal take the drawing's positions and normals to the eye's coordinates.
	ModelView, Normal, Projection Matrix
	Lighting                      Lighting

	ShowElements, ShowEdges, ShowBoundary bool

	// Palette runs from the value Low to High, which are in the drawing's units, as the levels are.
	Palette   []color.RGBA
	Low, High float64
	// Level lines are drawn at LevelCount values.
	FirstLevel, LevelStep float64
	LevelCount            int

	Strokes []Stroke // in the scene, and hidden by what is in front of them
	Overlay Overlay

	textSize   float64
	clearWidth int // left of the colour bar
}

// A Stroke is a straight line in clip space, with a colour at each end.
type Stroke struct {
	Ends    [2][4]float64
	Colours [2]color.RGBA
}

var (
	white = color.RGBA{255, 255, 255, 255}
	black = color.RGBA{0, 0, 0, 255}
)

// Frame describes the picture, for a display that has
// density pixels to a point. It uses the latest drawing, however coarse: see Refine.
func (s *Scene) Frame(density float64) *Frame {
	l := s.shown()
	if l.drawing == nil {
		s.Refine()
	}
	p, units, values := s.place(), l.surface.Units, s.ValueRange()
	// Text and lines keep their share of a very large picture.
	density = max(density, float64(min(s.Width, s.Height))/1200)
	f := &Frame{
		Width: s.Width, Height: s.Height, Background: white, Ink: black,
		Antialias: s.Antialias, LineWidth: density, textSize: 14 * density, clearWidth: s.Width,
		Drawing: l.drawing, ModelView: p.modelView, Projection: p.projection,
		Normal:       s.Camera.rotation.Times(scaling(r3.Vec{X: 1 / p.scale.X, Y: 1 / p.scale.Y, Z: 1 / p.scale.Z})),
		ShowElements: s.Elements != Hidden || l.content == boundaryContent,
		ShowEdges:    s.Lines == MeshLines, ShowBoundary: s.Boundary != NoBoundary && s.Planar(),
		Palette: sampledPalettes[s.Palette](), Low: units.Value(values.Min), High: units.Value(values.Max),
	}
	if s.Dark {
		f.Background, f.Ink = black, white
	}
	if s.Antialias {
		f.LineWidth *= 1.4
	}
	if s.Lit {
		f.Lighting = lightings[s.Material]
	}
	if first, step, intervals := s.levels(); s.Lines == LevelLines {
		f.FirstLevel, f.LevelStep, f.LevelCount = units.Value(first), step/units.ValueUnit, intervals+1
	}
	if s.ColourBar {
		s.addColourBar(f)
	}
	s.addAxes(f, &p)
	return f
}
