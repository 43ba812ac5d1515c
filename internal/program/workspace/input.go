package workspace

import (
	"cmp"
	"math"
	"slices"
	"time"

	"fevis/keymap"
	"fevis/scene"
)

// A drag is the last move of the pointer with a button held.
type drag struct {
	gesture gesture
	button  string
	end     [2]float64
}

// MovePointer gives the focus to the view that the pointer is in, if it has moved. It reports whether that is another view.
func (w *Workspace) MovePointer(from, to [2]float64) bool { return from != to && w.pointAt(to) }

// pointAt gives the focus to the view at a pixel, unless the command line is open.
func (w *Workspace) pointAt(at [2]float64) bool {
	v, _ := w.viewAt(at)
	if v == nil || v.active == w.focus || w.focus.Prompt.Open {
		return false
	}
	w.setFocus(v.active)
	return true
}

// Press applies a key: see keymap.Session.Press. The space bar also reaches a feed or linked series from other views.
func (w *Workspace) Press(key string) error {
	if w.focus.Prompt.Open || key != " " && key != "Ctrl+Space" {
		return w.focus.Press(key)
	}
	target := w.spaceTarget()
	if key == " " && target.Feed == nil && w.links[stepLink] && w.Playing() {
		for _, s := range w.Sessions() {
			s.Playing = false
		}
		w.focus.Message = "play: off"
		return nil
	}
	err := target.Press(key)
	w.focus.Message = target.Message
	return err
}

// Drag applies a move of the pointer to the view in which the drag began.
func (w *Workspace) Drag(button string, at, by [2]float64) {
	start := [2]float64{at[0] - by[0], at[1] - by[1]}
	if button != w.drag.button || math.Hypot(start[0]-w.drag.end[0], start[1]-w.drag.end[1]) > 1e-6 {
		w.drag.gesture = w.nextGesture()
		w.pointAt(start)
	}
	w.drag.button, w.drag.end = button, at
	_ = w.dispatch(w.drag.gesture, w.focus, false, func(s *keymap.Session) error { // which cannot fail
		s.Drag(button, by, w.density)
		return nil
	})
}

// Scroll zooms towards a pixel by some notches of the wheel.
func (w *Workspace) Scroll(notches float64, at [2]float64) {
	w.pointAt(at)
	cell := w.layout().cells[w.indexOf(w.focus)]
	within := [2]float64{at[0] - float64(cell.Min.X), at[1] - float64(cell.Min.Y)}
	_ = w.dispatch(scrolling, w.focus, false, func(s *keymap.Session) error { // which cannot fail
		s.Scroll(notches, within)
		return nil
	})
}

// Click probes what a pixel shows, and gives the focus to the input that it hits.
func (w *Workspace) Click(at [2]float64) error {
	v, within := w.viewAt(at)
	if v == nil {
		return nil
	}
	hit := v.inputAt(within)
	if !w.focus.Prompt.Open {
		w.setFocus(hit)
	}
	return w.act(w.nextGesture(), func() error {
		for _, s := range v.inputs {
			if s != hit && s.Scene.Isolation == scene.NoIsolation {
				s.Scene.Deselect()
			}
		}
		return w.applyLinked([]*keymap.Session{hit}, func(s *keymap.Session) error {
			s.Click(within)
			return nil
		})
	})
}

// inputAt returns the input whose faces or edges are nearest to the eye at a pixel. Where
// there are none, it is the first that has hidden faces there, or else the active one.
func (v *view) inputAt(at [2]float64) *keymap.Session {
	if len(v.inputs) == 1 {
		return v.base()
	}
	// What is laid over is drawn a little forward, and an edge is hit from a few pixels beside it.
	const lead = 8
	var hit *keymap.Session
	nearest := math.Inf(1)
	for _, s := range v.inputs {
		distance := s.Scene.DistanceAt(at[0], at[1])
		if distance < nearest+lead*s.Scene.Density && !math.IsInf(distance, 1) {
			hit, nearest = s, distance
		}
	}
	for _, s := range v.inputs {
		if hit == nil && s.Scene.Copy().Pick(at[0], at[1]) {
			hit = s
		}
	}
	return cmp.Or(hit, v.active)
}

// Drop opens some files in the view at a pixel.
func (w *Workspace) Drop(paths []string, at [2]float64) error {
	w.pointAt(at)
	return w.act(w.nextGesture(), func() error {
		return w.applyLinked([]*keymap.Session{w.focus}, func(s *keymap.Session) error { return s.Open(paths...) })
	})
}

// Reload reads the files of an input again.
func (w *Workspace) Reload(s *keymap.Session) error {
	return w.act(unrecorded, func() error {
		return w.applyLinked([]*keymap.Session{s}, func(s *keymap.Session) error { return s.Do("reload") })
	})
}

// Playing reports whether Advance should be called for each step.
func (w *Workspace) Playing() bool {
	return slices.ContainsFunc(w.Sessions(), func(s *keymap.Session) bool { return s.Playing })
}

// Advance shows the next step in the views that are playing. Of linked ones, the first leads.
func (w *Workspace) Advance() error {
	playing := slices.DeleteFunc(w.Sessions(), func(s *keymap.Session) bool { return !s.Playing })
	for i, s := range playing {
		s.Playing = i == 0 || !w.links[stepLink]
	}
	return w.act(animating, func() error {
		return w.applyLinked(playing, func(s *keymap.Session) error {
			if !s.Playing {
				return nil
			}
			return s.Advance()
		})
	})
}

// Animated reports whether the picture changes by itself, so that Animate should be called for each frame.
func (w *Workspace) Animated() bool {
	return slices.ContainsFunc(w.Sessions(), (*keymap.Session).Animated)
}

// Animate lets some time pass.
func (w *Workspace) Animate(elapsed time.Duration) error {
	moving := slices.DeleteFunc(w.Sessions(), func(s *keymap.Session) bool { return !s.Animated() })
	// One that records goes first, to write the picture before anything has moved, and then sets the pace.
	if i := slices.IndexFunc(moving, func(s *keymap.Session) bool { return s.Motion().IsRecorded() }); i > 0 {
		moving[0], moving[i] = moving[i], moving[0]
	}
	return w.act(animating, func() error {
		return w.applyLinked(moving, func(s *keymap.Session) error { return s.Animate(elapsed) })
	})
}
