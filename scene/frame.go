package scene

import (
	"image"
	"image/color"

	"fevis/internal/parts/canvas"
	"fevis/internal/parts/colour"
	"fevis/scene/matrix"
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

	// Overlaid are the frames of other meshes in the same space, with the same size and projection.
	// Only their layers are drawn, in their own colours.
	Overlaid []*Frame
	// Panels cover parts of the picture, without overlapping.
	// A frame that has any draws only its background, beneath them, and its overlay, over them.
	Panels []Panel

	textSize   float64
	clearWidth int // left of the colour bar
}

// A Panel is a frame within a picture.
type Panel struct {
	*Frame
	At image.Point // its top left corner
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
	white = color.RGBA{255, 255, 255, 255}
	black = color.RGBA{0, 0, 0, 255}
)

// NewFrame returns an empty picture for a display that has density pixels to a point.
func NewFrame(width, height int, density float64) *Frame {
	// Text and lines keep their share of a very large picture.
	density = max(density, float64(min(width, height))/1200)
	return &Frame{
		Width: width, Height: height, Background: white, Ink: black, Palette: colour.Categories,
		LineWidth: density, textSize: 14 * density, clearWidth: width,
	}
}

// Canvas returns what adds text and shapes to the overlay.
func (f *Frame) Canvas() *canvas.Canvas {
	return &canvas.Canvas{
		Width: f.Width, Height: f.Height, Background: f.Background, Ink: f.Ink,
		LineWidth: f.LineWidth, TextSize: f.textSize, Overlay: &f.Overlay,
	}
}

// Veil returns what fades the rest of the picture behind a raised layer.
func (f *Frame) Veil() Overlay {
	return Overlay{{Corners: Corners(image.Rect(0, 0, f.Width, f.Height)), Colour: f.Canvas().Translucent(190)}}
}

// HatchPitch returns the distance along a row of pixels between the lines that hatch values which are not finite.
func (f *Frame) HatchPitch() int { return colour.HatchPitch(f.Canvas()) }
