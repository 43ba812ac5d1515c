package render

import (
	"image"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene"
	"fevis/scene/matrix"
)

// tileSide bounds the memory that a large picture takes on the graphics card.
const tileSide = 2048

// A tile is the part of a frame that is being drawn.
type tile struct {
	*scene.Frame
	layout
	crop matrix.M // makes the part fill clip space
}

// crop returns the matrix that makes a part of the picture fill clip space.
func crop(whole, part image.Rectangle) matrix.M {
	w, h := float64(part.Dx()), float64(part.Dy())
	return matrix.M{
		{0: float64(whole.Dx()) / w, 3: float64(whole.Dx()-part.Min.X-part.Max.X) / w},
		{1: float64(whole.Dy()) / h, 3: float64(whole.Dy()-part.Min.Y-part.Max.Y) / h},
		{2: 1},
		{3: 1},
	}
}

// transform takes the positions of a layer's vertices to clip space.
func (t *tile) transform(l *scene.Layer) matrix.M {
	toClip := t.crop.Times(t.Projection, t.ModelView, l.Drawing.ToUnits)
	if l.Forward {
		return matrix.Translation(r3.Vec{Z: -scene.ForwardShare * t.SeamDepth}).Times(toClip)
	}
	return toClip
}

// drawn converts a length from the picture's pixels to those that are drawn.
func (t *tile) drawn(pixels float64) float64 { return pixels * float64(t.magnification) }

// setLineWidth has a program with line.geom draw lines of some pixels' width, whose square ends close their joints.
func (t *tile) setLineWidth(p program, pixels float64) {
	p.setPair("halfViewport", t.drawn(float64(t.size.X))/2, t.drawn(float64(t.size.Y))/2)
	p.setFloat("width", t.drawn(pixels))
	p.setFloat("capLength", t.drawn(pixels)/2)
	// Unless it is smoothed, a slanting line of just this width would be one pixel thick here and two there.
	p.setBool("thinnest", pixels <= 1 && !t.Antialias)
}
