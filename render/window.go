//go:build !nowindow

package render

import (
	"image"
	"math"

	"github.com/go-gl/glfw/v3.3/glfw"

	"fevis/scene"
)

// A Window is a renderer on the screen. It is hidden until the first Show.
type Window struct {
	*Renderer
	glfw    *glfw.Window
	visible bool
	events  []Event
	pointer [2]float64
}

// NewWindow makes a window whose size is in points.
func NewWindow(title string, width, height int) (*Window, error) {
	window, context, err := createWindow(title, width, height)
	if err != nil {
		return nil, err
	}
	glfw.SwapInterval(1)
	w := &Window{glfw: window}
	// GLFW's own scaling rounds down, and shrinks the window on a screen of less than 96 dpi.
	_, _, density := w.Pixels()
	w.Resize(int(math.Round(float64(width)*density)), int(math.Round(float64(height)*density)))
	w.listen()
	w.Renderer, err = newRenderer(context.release)
	return w, err
}

// Use makes this the window that is drawn with. A new one is.
func (w *Window) Use() {
	if glfw.GetCurrentContext() != w.glfw {
		w.glfw.MakeContextCurrent()
	}
}

// Move puts the window's top left corner at a place on the screen, which is given in points.
func (w *Window) Move(to image.Point) {
	_, _, density := w.Pixels()
	unitsPerPoint := density / w.pixelsPerUnit()
	units := func(points int) int {
		return min(max(int(math.Round(float64(points)*unitsPerPoint)), math.MinInt16), math.MaxInt16) // as X11 needs
	}
	w.glfw.SetPos(units(to.X), units(to.Y))
}

// Pixels returns the size of the picture in the window, and the pixels in a point.
func (w *Window) Pixels() (width, height int, density float64) {
	width, height = w.glfw.GetFramebufferSize()
	scale, _ := w.glfw.GetContentScale()
	return max(width, 1), max(height, 1), max(float64(scale), 1)
}

// Pointer returns where that last was, in pixels from the top left.
func (w *Window) Pointer() [2]float64 { return w.pointer }

// SetTitle renames the window.
func (w *Window) SetTitle(title string) { w.glfw.SetTitle(title) }

// Copy puts text on the clipboard.
func (w *Window) Copy(text string) { w.glfw.SetClipboardString(text) }

// Resize asks for a picture of some size in pixels.
func (w *Window) Resize(width, height int) {
	scale := w.pixelsPerUnit()
	w.glfw.SetSize(max(int(float64(width)/scale), 1), max(int(float64(height)/scale), 1))
}

// pixelsPerUnit relates the picture to the window system's coordinates, which are points on some systems.
func (w *Window) pixelsPerUnit() float64 {
	pixels, _, _ := w.Pixels()
	units, _ := w.glfw.GetSize()
	return float64(pixels) / float64(max(units, 1))
}

// Show puts a frame on the screen.
func (w *Window) Show(f *scene.Frame) error {
	if !w.visible {
		w.glfw.Show()
		w.visible = true
	}
	err := w.drawTiles(f, func(tile, drawn image.Rectangle) { blit(tile.Sub(drawn.Min), 0, tile) })
	w.glfw.SwapBuffers()
	return err
}
