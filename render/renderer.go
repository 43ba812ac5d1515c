// Package render draws frames with OpenGL 3.3 core, in a GLFW window or with no
// display. Everything in it must be called on the main goroutine.
package render

import (
	"cmp"
	"errors"
	"image"
	"runtime"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fevis/scene"
)

// An OpenGL context belongs to one thread, and GLFW wants that to be the main one.
func init() { runtime.LockOSThread() }

// A Renderer draws with the current OpenGL context.
type Renderer struct {
	surface surfacePass
	flat    flatPass
	target  target
	limits  limits
	failure failure
	release func()
}

func newRenderer(release func()) (*Renderer, error) {
	r := &Renderer{release: release, limits: askLimits()}
	detectSoftware()
	r.surface.init()
	if err := r.flat.init(r.limits); err != nil {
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

// Picture draws a frame into memory. If the driver allows only a plainer picture, Warning says so. One without the model is an error.
func (r *Renderer) Picture(f *scene.Frame) (*image.RGBA, error) {
	picture := image.NewRGBA(image.Rect(0, 0, f.Width, f.Height))
	gl.PixelStorei(gl.PACK_ROW_LENGTH, int32(f.Width))
	err := r.drawTiles(f, func(tile, _ image.Rectangle) {
		gl.ReadPixels(0, 0, int32(tile.Dx()), int32(tile.Dy()), gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(&picture.Pix[picture.PixOffset(tile.Min.X, tile.Min.Y)]))
	})
	if r.failure.fallback == withoutModel {
		err = errors.New(r.Warning())
	}
	row := func(y int) []byte { return picture.Pix[y*picture.Stride:][:picture.Stride] }
	top := make([]byte, picture.Stride)
	for y := range f.Height / 2 { // OpenGL's rows go upwards
		copy(top, row(y))
		copy(row(y), row(f.Height-1-y))
		copy(row(f.Height-1-y), top)
	}
	return picture, err
}

// tryTiles draws the panels of a picture of some height piece by piece, in OpenGL's coordinates.
// When take is called, the read framebuffer holds the area drawn, which starts with the tile.
func (r *Renderer) tryTiles(panels []scene.Panel, height int, take func(tile, drawn image.Rectangle)) error {
	r.surface.prepare(layersOf(panels), r.failure.fallback < withoutCoefficients, r.limits)
	for _, p := range panels {
		origin := image.Pt(p.At.X, height-p.At.Y-p.Height)
		err := r.tryPanel(p.Frame, func(tile, drawn image.Rectangle) { take(tile.Add(origin), drawn.Add(origin)) })
		if err != nil {
			return err
		}
	}
	r.flat.forgetUnusedText()
	return driverError()
}

func (r *Renderer) tryPanel(f *scene.Frame, take func(tile, drawn image.Rectangle)) error {
	r.target.resize(layoutFor(f, r.limits))
	if err := driverError(); err != nil {
		return err
	}
	whole, size := image.Rect(0, 0, f.Width, f.Height), r.target.size
	for y := 0; y < f.Height; y += size.Y {
		for x := 0; x < f.Width; x += size.X {
			drawn := image.Rectangle{Max: size}.Add(image.Pt(x, y))
			r.target.begin()
			if err := cmp.Or(r.draw(&tile{f, r.target.layout, crop(whole, drawn)}), driverError()); err != nil {
				return err
			}
			r.target.resolve()
			take(drawn.Intersect(whole), drawn)
		}
	}
	return nil
}

func (r *Renderer) draw(t *tile) (err error) {
	background := unit(t.Background)
	gl.ClearColor(background[0], background[1], background[2], 1)
	gl.Clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT)
	gl.Enable(gl.DEPTH_TEST)
	gl.Disable(gl.BLEND)

	eachMesh := func(draw func(*tile) error) {
		for _, f := range meshesOf(t.Frame) {
			r.surface.usePalette(f.Palette, r.limits)
			err = cmp.Or(err, draw(&tile{f, t.layout, t.crop}))
		}
	}
	eachMesh(r.drawOpaque)
	err = cmp.Or(err, r.flat.drawStrokes(t))
	eachMesh(r.surface.drawTranslucent)
	eachMesh(r.drawRaised)
	r.flat.drawOverlay(t, t.Overlay)
	return err
}

func (r *Renderer) drawOpaque(t *tile) (err error) {
	for i := range t.Layers {
		l := &t.Layers[i]
		if !l.Raised {
			err = cmp.Or(err, r.drawLayer(t, l))
		}
	}
	return err
}

func (r *Renderer) drawRaised(t *tile) (err error) {
	for i := range t.Layers {
		l := &t.Layers[i]
		if l.Raised {
			gl.Clear(gl.DEPTH_BUFFER_BIT)
			r.flat.drawOverlay(t, t.Veil())
			err = cmp.Or(err, r.drawLayer(t, l))
		}
	}
	return err
}

func (r *Renderer) drawLayer(t *tile, l *scene.Layer) error {
	err := r.surface.drawColoured(t, l)
	if err != nil || l.EdgeWidth == 0 {
		return err
	}
	if err := r.flat.useLines(t.transform(l), clipPlane(l)); err != nil {
		return err
	}
	r.surface.drawInked(t, l, r.flat.lines)
	return nil
}
