//go:build !nowindow

package render

import (
	"fmt"
	"math"
	"time"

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
	Clicked // with the left button
	Pasted
	Dropped
)

// An Event is something that the user did.
type Event struct {
	Kind EventKind
	// Input names the key or mouse button, after its modifiers: "A", "Ctrl+Left", "F5", "Shift+RightButton".
	Input string
	// At is where the pointer is, in pixels from the top left. By is how far it
	// was dragged, in pixels, or how many notches the wheel was turned.
	At, By [2]float64
	Texts  []string // what was pasted, or the paths that were dropped
}

// unread counts the events of all windows since the last Wait. Some come during other calls.
var unread int

// Wait sleeps until something happens in a window, Wake is called, or a time has passed, unless that is 0.
func Wait(longest time.Duration) {
	switch {
	case unread > 0:
		glfw.PollEvents()
	case longest > 0:
		glfw.WaitEventsTimeout(longest.Seconds())
	default:
		glfw.WaitEvents()
	}
	unread = 0
}

// Events returns those since the last call.
func (w *Window) Events() []Event {
	events := w.events
	w.events = nil
	return events
}

// Wake ends Wait. It alone may be called from any goroutine, at any time.
func Wake() {
	display.Lock()
	defer display.Unlock()
	if display.open {
		glfw.PostEmptyEvent()
	}
}

// A press that is released within clickReach points is a click, not a drag.
const clickReach = 3

// namedKeys are those that type no character.
var namedKeys = map[glfw.Key]string{
	glfw.KeyLeft: "Left", glfw.KeyRight: "Right", glfw.KeyUp: "Up", glfw.KeyDown: "Down",
	glfw.KeyEscape: "Escape", glfw.KeyEnter: "Enter", glfw.KeyKPEnter: "Enter", glfw.KeyTab: "Tab",
	glfw.KeyBackspace: "Backspace", glfw.KeyDelete: "Delete", glfw.KeyHome: "Home", glfw.KeyEnd: "End",
	glfw.KeyPageUp: "PageUp", glfw.KeyPageDown: "PageDown",
}

// shortcutKeys are those, besides letters, that have a meaning with Ctrl or Alt.
var shortcutKeys = map[glfw.Key]string{
	glfw.KeySpace: "Space", glfw.KeyPeriod: ".", glfw.KeyKPDecimal: ".", glfw.Key0: "0", glfw.KeyKP0: "0",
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

// isShortcut reports whether Ctrl or Alt is held. Both together are AltGr on some systems, which types characters.
func isShortcut(mods glfw.ModifierKey) bool {
	return mods&glfw.ModControl != 0 != (mods&glfw.ModAlt != 0)
}

func (w *Window) listen() {
	add := func(e Event) {
		e.At = w.pointer
		w.events, unread = append(w.events, e), unread+1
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
		if key >= glfw.KeyA && key <= glfw.KeyZ && isShortcut(mods) {
			name = string(rune(key))
		}
		if shortcutKeys[key] != "" && isShortcut(mods) {
			name = shortcutKeys[key]
		}
		switch {
		case name == "" || action == glfw.Release:
		case key == glfw.KeyV && mods&glfw.ModControl != 0:
			add(Event{Kind: Pasted, Texts: []string{w.glfw.GetClipboardString()}})
		default:
			add(Event{Kind: KeyPressed, Input: withModifiers(name, mods)})
		}
	})
	w.glfw.SetDropCallback(func(_ *glfw.Window, paths []string) { add(Event{Kind: Dropped, Texts: paths}) })
	w.glfw.SetScrollCallback(func(_ *glfw.Window, x, y float64) { add(Event{Kind: Scrolled, By: [2]float64{x, y}}) })

	held, dragging := "", false
	var from [2]float64 // where the press, or the last part of the drag, ended
	w.glfw.SetMouseButtonCallback(func(_ *glfw.Window, button glfw.MouseButton, action glfw.Action, mods glfw.ModifierKey) {
		if action == glfw.Release && held == "LeftButton" && !dragging {
			add(Event{Kind: Clicked})
		}
		if held = ""; action == glfw.Press && int(button) < len(buttons) {
			held, dragging, from = withModifiers(buttons[button], mods), false, w.pointer
		}
	})
	w.glfw.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) {
		_, _, density := w.Pixels()
		w.pointer = [2]float64{x * w.pixelsPerUnit(), y * w.pixelsPerUnit()}
		by := [2]float64{w.pointer[0] - from[0], w.pointer[1] - from[1]}
		if held != "" && (dragging || math.Hypot(by[0], by[1]) > clickReach*density) {
			dragging, from = true, w.pointer
			add(Event{Kind: Dragged, Input: held, By: by})
		}
	})
}
