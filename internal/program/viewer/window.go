//go:build !nowindow

package viewer

import (
	"image"

	"fevis/render"
	"fevis/scene"
)

// A Window is all that the viewer needs of one. A render.Window is one.
type Window interface {
	// Use makes this the window that is drawn with.
	Use()
	// Show puts a frame on the screen, and Warning then says what the driver has left out of it.
	Show(*scene.Frame) error
	Warning() string
	// Events returns those since the last call, and Pointer where that is now.
	Events() []render.Event
	Pointer() [2]float64

	Pixels() (width, height int, density float64)
	Resize(width, height int)
	Move(to image.Point)
	SetTitle(string)
	Close()
}
