//go:build !nowindow

package render

import (
	"errors"
	"fmt"
	"image"
	"io"
	"log"
	"os"
	"runtime"
	"sync"

	"github.com/go-gl/gl/v3.3-core/gl"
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

// display guards the connection to the window system against Wake.
var display struct {
	sync.Mutex
	open bool
}

// HasDisplay reports whether a window could be opened.
func HasDisplay() bool {
	return runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != ""
}

// NewWindow makes a window whose size is in points.
func NewWindow(title string, width, height int) (*Window, error) {
	if err := OpenDisplay(); err != nil {
		return nil, err
	}
	glfw.WindowHint(glfw.ContextVersionMajor, 3)
	glfw.WindowHint(glfw.ContextVersionMinor, 3)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	if runtime.GOOS == "darwin" {
		glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	}
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	glfw.WindowHint(glfw.AlphaBits, 0)
	glfw.WindowHintString(glfw.X11ClassName, "fevis")
	window, err := glfw.CreateWindow(width, height, title, nil, nil)
	if err == nil && window == nil {
		err = errors.New("the display refused it")
	}
	if err == nil {
		window.MakeContextCurrent()
		err = gl.InitWithProcAddrFunc(glfw.GetProcAddress)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot open an OpenGL 3.3 window: %w", err)
	}
	glfw.SwapInterval(1)
	w := &Window{glfw: window}
	w.listen()
	w.Renderer, err = newRenderer(sync.OnceFunc(window.Destroy))
	return w, err
}

// OpenDisplay connects to the window system, unless that is done. The binding only
// logs a failure, and panics at the next call.
func OpenDisplay() (err error) {
	display.Lock()
	defer display.Unlock()
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	defer func() {
		if recover() != nil {
			err = errors.New("cannot connect to the display")
		}
	}()
	expectDriver()
	if err = glfw.Init(); err == nil {
		glfw.DefaultWindowHints()
		display.open = true
	}
	return err
}

// CloseDisplay ends that connection, and with it every window.
func CloseDisplay() {
	display.Lock()
	defer display.Unlock()
	if display.open {
		display.open = false
		glfw.Terminate()
	}
}

// Use makes this the window that is drawn with. A new one is.
func (w *Window) Use() {
	if glfw.GetCurrentContext() != w.glfw {
		w.glfw.MakeContextCurrent()
	}
}

// Move puts the window's top left corner at a point of the screen.
func (w *Window) Move(to image.Point) { w.glfw.SetPos(to.X, to.Y) }

// Pixels returns the size of the picture in the window, and the pixels in a point.
func (w *Window) Pixels() (width, height int, density float64) {
	width, height = w.glfw.GetFramebufferSize()
	scale, _ := w.glfw.GetContentScale()
	return max(width, 1), max(height, 1), max(float64(scale), 1)
}

// SetTitle renames the window.
func (w *Window) SetTitle(title string) { w.glfw.SetTitle(title) }

// Copy puts text on the clipboard.
func (w *Window) Copy(text string) { w.glfw.SetClipboardString(text) }

// clipboard returns its text. The binding panics if it holds none.
func (w *Window) clipboard() string {
	defer func() { _ = recover() }()
	return w.glfw.GetClipboardString()
}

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
