//go:build !nowindow

package render

import (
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
	// Without NumLock, the keypad's digits and point are "Keypad0" to "Keypad9" and "Keypad.".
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

var buttons = []string{glfw.MouseButtonLeft: "LeftButton", glfw.MouseButtonRight: "RightButton", glfw.MouseButtonMiddle: "MiddleButton"}

func (w *Window) listen() {
	add := func(e Event) {
		e.At = w.pointer
		w.events, unread = append(w.events, e), unread+1
	}
	w.glfw.SetRefreshCallback(func(*glfw.Window) { add(Event{Kind: Exposed}) })
	w.glfw.SetFramebufferSizeCallback(func(*glfw.Window, int, int) { add(Event{Kind: Exposed}) })
	w.glfw.SetContentScaleCallback(func(*glfw.Window, float32, float32) { add(Event{Kind: Exposed}) })
	w.glfw.SetCloseCallback(func(*glfw.Window) { add(Event{Kind: Closed}) })
	w.glfw.SetDropCallback(func(_ *glfw.Window, paths []string) { add(Event{Kind: Dropped, Texts: paths}) })
	w.glfw.SetScrollCallback(func(_ *glfw.Window, x, y float64) { add(Event{Kind: Scrolled, By: [2]float64{x, y}}) })

	keys := newKeyboard()
	addKey := func(name string) {
		switch name {
		case "":
		case "Ctrl+V", "Ctrl+Shift+V":
			add(Event{Kind: Pasted, Texts: []string{w.glfw.GetClipboardString()}})
		default:
			add(Event{Kind: KeyPressed, Input: name})
		}
	}
	w.glfw.SetInputMode(glfw.LockKeyMods, glfw.True)
	w.glfw.SetKeyCallback(func(_ *glfw.Window, key glfw.Key, _ int, action glfw.Action, mods glfw.ModifierKey) {
		if action != glfw.Release {
			addKey(keys.press(key, mods))
		}
	})
	//lint:ignore SA1019 No other callback gets the characters that are typed with Ctrl or Alt.
	w.glfw.SetCharModsCallback(func(_ *glfw.Window, char rune, mods glfw.ModifierKey) { addKey(keys.character(char, mods)) })

	held, dragging := "", false
	var from [2]float64 // where the press, or the last part of the drag, ended
	w.glfw.SetMouseButtonCallback(func(_ *glfw.Window, button glfw.MouseButton, action glfw.Action, mods glfw.ModifierKey) {
		if action == glfw.Release && held == "LeftButton" && !dragging {
			add(Event{Kind: Clicked})
		}
		held = ""
		if action == glfw.Press && int(button) < len(buttons) {
			held, dragging, from = keys.withModifiers(buttons[button], mods), false, w.pointer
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
