package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"fevis/keymap"
	"fevis/scene"
)

// A gesture is what undo takes back at once: one key or command, a whole drag, or a run of the wheel.
type gesture int

const (
	unrecorded gesture = -iota // is not the user's doing, as new data is
	scrolling
	animating
)

// longestHistory is how many gestures can be undone.
const longestHistory = 500

type history struct {
	undo, redo []snapshot
	last       gesture // the one that the top of undo is from before
	count      gesture
}

// A snapshot is the settings of the whole workspace. It keeps the data only of views that have been closed since.
type snapshot struct {
	arrangement
	states []keymap.State // of its Sessions
	scenes []*scene.Scene // likewise; opening another file makes a new one
}

func (w *Workspace) nextGesture() gesture {
	w.history.count++
	return w.history.count
}

func (w *Workspace) snapshot() snapshot {
	taken := snapshot{arrangement: w.arrangement, scenes: w.scenes()}
	taken.views = slices.Clone(w.views)
	for _, s := range w.Sessions() {
		taken.states = append(taken.states, s.State())
	}
	return taken
}

// equal leaves out which input of a view is active.
func (a *snapshot) equal(b *snapshot) bool {
	sameView := func(v, other view) bool { return v.title == other.title && slices.Equal(v.inputs, other.inputs) }
	return a.rows == b.rows && a.columns == b.columns && a.links == b.links && a.sharedBar == b.sharedBar &&
		slices.EqualFunc(a.views, b.views, sameView) && slices.EqualFunc(a.states, b.states, keymap.State.Equal)
}

// record notes how things were before the present turn, if that has changed them.
func (w *Workspace) record(before snapshot) {
	h := &w.history
	for i, s := range before.Sessions() {
		if s.Scene != before.scenes[i] { // the settings were those of another file
			w.ForgetHistory()
			return
		}
	}
	if w.gesture == unrecorded || w.gesture == h.last {
		return
	}
	if now := w.snapshot(); !before.equal(&now) {
		h.undo = append(h.undo[max(len(h.undo)+1-longestHistory, 0):], before)
		h.redo, h.last = nil, w.gesture
	}
}

// ForgetHistory makes the present state the earliest that undo can reach.
func (w *Workspace) ForgetHistory() { w.history = history{count: w.history.count} }

// travel returns to the top snapshot of one stack, and puts the present one on another.
func (w *Workspace) travel(from, to *[]snapshot, verb string) (err error) {
	if len(*from) == 0 {
		return errors.New("there is nothing to " + verb)
	}
	target := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, w.snapshot())
	w.gesture, w.history.last = unrecorded, unrecorded

	focused := min(w.indexOf(w.focus), len(target.views)-1)
	w.arrangement = target.arrangement
	if w.indexOf(w.focus) < 0 {
		w.setFocus(w.views[focused].active)
	}
	w.setFocus(w.focus)
	defer func(confined bool) { w.confined, w.leader = confined, nil }(w.confined)
	w.confined, w.leader = true, noLeader
	for i, s := range w.Sessions() {
		w.equip(s)
		s.Playing = false
		err = cmp.Or(err, s.Do("spin 0"), s.Restore(target.states[i]))
	}
	w.focus.Message = fmt.Sprintf("%s: %d more can be undone, and %d redone", verb, len(w.history.undo), len(w.history.redo))
	return err
}

// noLeader is that of views which each return to a step of their own.
var noLeader = new(keymap.Session)
