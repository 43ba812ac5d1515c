// Package render draws frames with OpenGL 3.3 core, in a GLFW window or with no
// display. It is the only package that needs cgo. Everything in it must be
// called on the main goroutine.
package render

import (
	"errors"
	"fmt"
	"image"
	"runtime"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fevis/scene"
	"fevis/scene/matrix"
	"fevis/scene/tess"
)

// An OpenGL context belongs to one thread, and GLFW wants that to be the main one.
func init() { runtime.LockOSThread() }

// A Renderer draws with the current OpenGL context.
type Renderer struct {
	surface surfacePass
	flat    flatPass
	target  target
	release func()
}

func newRenderer(release func()) (*Renderer, error) {
	r := &Renderer{release: release}
	detectSoftware()
	r.surface.init()
	if err := r.flat.init(); err != nil {
		release()
		return nil, err
	}
	gl.BlendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
	gl.DepthFunc(gl.LEQUAL)
	gl.PixelStorei(gl.UNPACK_ALIGNMENT, 1)
	return r, nil
}

// Close releases the context.
func (r *Renderer) Close() { r.release() }

// tileSide bounds the memory that a large picture takes on the graphics card.
const tileSide = 2048

// Picture draws a frame into memory.
func (r *Renderer) Picture(f *scene.Frame) (*image.RGBA, error) {
	picture := image.NewRGBA(image.Rect(0, 0, f.Width, f.Height))
	gl.PixelStorei(gl.PACK_ROW_LENGTH, int32(f.Width))
	err := r.drawTiles(f, func(tile, drawn image.Rectangle) {
		from := tile.Min.Sub(drawn.Min)
		gl.ReadPixels(int32(from.X), int32(from.Y), int32(tile.Dx()), int32(tile.Dy()), gl.RGBA, gl.UNSIGNED_BYTE,
			gl.Ptr(&picture.Pix[picture.PixOffset(tile.Min.X, tile.Min.Y)]))
	})
	row := func(y int) []byte { return picture.Pix[y*picture.Stride:][:picture.Stride] }
	top := make([]byte, picture.Stride)
	for y := range f.Height / 2 { // OpenGL's rows go upwards
		copy(top, row(y))
		copy(row(y), row(f.Height-1-y))
		copy(row(f.Height-1-y), top)
	}
	return picture, err
}

// drawTiles draws the frame piece by piece, in OpenGL's coordinates. When take
// is called, the read framebuffer holds the area drawn, which includes the tile.
func (r *Renderer) drawTiles(f *scene.Frame, take func(tile, drawn image.Rectangle)) error {
	if err := r.surface.prepare(f); err != nil {
		return err
	}
	whole := image.Rect(0, 0, f.Width, f.Height)
	// Wide lines and points are clipped by their middles, so tiles overlap.
	overlap := 2 * int(4*f.LineWidth+1)
	size := image.Pt(min(f.Width, tileSide+2*overlap), min(f.Height, tileSide+2*overlap))
	r.target.resize(size, f.Antialias)
	for y := 0; y < f.Height; y += tileSide {
		for x := 0; x < f.Width; x += tileSide {
			origin := image.Pt(min(max(x-overlap, 0), f.Width-size.X), min(max(y-overlap, 0), f.Height-size.Y))
			drawn := image.Rectangle{origin, origin.Add(size)}
			r.target.begin()
			r.draw(f, crop(whole, drawn))
			r.target.resolve()
			take(image.Rect(x, y, x+tileSide, y+tileSide).Intersect(whole), drawn)
		}
	}
	r.flat.forgetUnusedText()
	switch code := gl.GetError(); code {
	case gl.NO_ERROR:
		return nil
	case gl.OUT_OF_MEMORY:
		return errors.New("the graphics card is out of memory")
	default:
		return fmt.Errorf("drawing failed with OpenGL error %#x", code)
	}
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

func (r *Renderer) draw(f *scene.Frame, crop matrix.M) {
	background := unit(f.Background)
	gl.ClearColor(background[0], background[1], background[2], 1)
	gl.Clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT)
	gl.Enable(gl.DEPTH_TEST)
	gl.Disable(gl.BLEND)

	for i := range f.Layers {
		if l := &f.Layers[i]; !l.Raised {
			r.drawLayer(f, l, crop)
		}
	}
	r.flat.drawStrokes(f, crop)
	r.surface.drawTranslucent(f, crop)
	for i := range f.Layers {
		if l := &f.Layers[i]; l.Raised {
			gl.Clear(gl.DEPTH_BUFFER_BIT)
			r.flat.drawOverlay(f, f.Veil(), crop)
			r.drawLayer(f, l, crop)
		}
	}
	r.flat.drawOverlay(f, f.Overlay, crop)
}

func (r *Renderer) drawLayer(f *scene.Frame, l *scene.Layer, crop matrix.M) {
	if l.Clip != (tess.Plane{}) {
		gl.Enable(gl.CLIP_DISTANCE0)
		defer gl.Disable(gl.CLIP_DISTANCE0)
	}
	transform := crop.Times(f.Projection, f.ModelView, l.Drawing.ToUnits)
	r.surface.drawColoured(f, l, transform)
	if l.EdgeWidth > 0 {
		r.flat.use(transform)
		r.flat.program.setQuad("clipPlane", clipPlane(l))
		r.surface.drawInked(f, l)
	}
}
