package render

import (
	"fmt"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// An EventKind says what happened in a window.
type EventKind int

const (
	Exposed EventKind = iota // the picture must be drawn again, perhaps at a new size
	Closed
	KeyPressed
	Dragged
	Scrolled
)

// An Event is something that the user did.
type Event struct {
	Kind EventKind
	// Input names the key or mouse button, after its modifiers: "A", "Ctrl+Left", "F5", "Shift+RightButton".
	Input string
	// At is where the pointer is, in pixels from the top left. By is how far it
	// was dragged, in pixels, or how many notches the wheel was turned.
	At, By [2]float64
}

// Wait sleeps until something happens or Wake is called, and returns the events since the last call.
func (w *Window) Wait() []Event {
	if len(w.events) == 0 {
		glfw.WaitEvents()
	} else {
		glfw.PollEvents()
	}
	events := w.events
	w.events = nil
	return events
}

// Wake ends Wait. It alone may be called from any goroutine, until Close.
func (w *Window) Wake() { glfw.PostEmptyEvent() }

// namedKeys are those that type no character.
var namedKeys = map[glfw.Key]string{
	glfw.KeyLeft: "Left", glfw.KeyRight: "Right", glfw.KeyUp: "Up", glfw.KeyDown: "Down",
	glfw.KeyEscape: "Escape", glfw.KeyEnter: "Enter", glfw.KeyKPEnter: "Enter", glfw.KeyTab: "Tab",
}

var buttons = []string{glfw.MouseButtonLeft: "LeftButton", glfw.MouseButtonRight: "RightButton", glfw.MouseButtonMiddle: "MiddleButton"}

func withModifiers(name string, mods glfw.ModifierKey) string {
	if mods&glfw.ModShift != 0 {
		name = "Shift+" + name
	}
	if mods&glfw.ModAlt != 0 {
		name = "Alt+" + name
	}
	if mods&glfw.ModControl != 0 {
		name = "Ctrl+" + name
	}
	return name
}

func (w *Window) listen() {
	add := func(e Event) {
		e.At = w.pointer
		w.events = append(w.events, e)
	}
	w.glfw.SetRefreshCallback(func(*glfw.Window) { add(Event{Kind: Exposed}) })
	w.glfw.SetFramebufferSizeCallback(func(*glfw.Window, int, int) { add(Event{Kind: Exposed}) })
	w.glfw.SetContentScaleCallback(func(*glfw.Window, float32, float32) { add(Event{Kind: Exposed}) })
	w.glfw.SetCloseCallback(func(*glfw.Window) { add(Event{Kind: Closed}) })
	w.glfw.SetCharCallback(func(_ *glfw.Window, char rune) { add(Event{Kind: KeyPressed, Input: string(char)}) })
	w.glfw.SetKeyCallback(func(_ *glfw.Window, key glfw.Key, _ int, action glfw.Action, mods glfw.ModifierKey) {
		name := namedKeys[key]
		if key >= glfw.KeyF1 && key <= glfw.KeyF12 {
			name = fmt.Sprint("F", int(key-glfw.KeyF1)+1)
		}
		if name != "" && action != glfw.Release {
			add(Event{Kind: KeyPressed, Input: withModifiers(name, mods)})
		}
	})
	w.glfw.SetScrollCallback(func(_ *glfw.Window, x, y float64) { add(Event{Kind: Scrolled, By: [2]float64{x, y}}) })

	held := ""
	w.glfw.SetMouseButtonCallback(func(_ *glfw.Window, button glfw.MouseButton, action glfw.Action, mods glfw.ModifierKey) {
		if held = ""; action == glfw.Press && int(button) < len(buttons) {
			held = withModifiers(buttons[button], mods)
		}
	})
	w.glfw.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) {
		previous, scale := w.pointer, w.pixelsPerUnit()
		if w.pointer = [2]float64{x * scale, y * scale}; held != "" {
			add(Event{Kind: Dragged, Input: held, By: [2]float64{w.pointer[0] - previous[0], w.pointer[1] - previous[1]}})
		}
	})
}
