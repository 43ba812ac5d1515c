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
	inputs []inputSnapshot // of its Sessions
}

type inputSnapshot struct {
	session  *keymap.Session
	state    keymap.State
	scene    *scene.Scene      // opening another file makes a new one
	solution int               // of a stream
	copies   []*keymap.Session // the others that showed the same data
}

func (w *Workspace) nextGesture() gesture {
	w.history.count++
	return w.history.count
}

func (w *Workspace) snapshot() snapshot {
	taken := snapshot{arrangement: w.arrangement}
	taken.views = slices.Clone(w.views)
	for _, s := range w.Sessions() {
		taken.inputs = append(taken.inputs, inputSnapshot{
			session: s, state: s.State(), scene: s.Scene, solution: s.Source.Solution, copies: w.splitFrom(s),
		})
	}
	return taken
}

// equal leaves out which input of a view is active.
func (a *snapshot) equal(b *snapshot) bool {
	sameView := func(v, other view) bool { return v.title == other.title && slices.Equal(v.inputs, other.inputs) }
	sameState := func(in, other inputSnapshot) bool { return in.state.Equal(other.state) }
	return a.rows == b.rows && a.columns == b.columns && a.links == b.links && a.sharedBar == b.sharedBar &&
		slices.EqualFunc(a.views, b.views, sameView) && slices.EqualFunc(a.inputs, b.inputs, sameState)
}

// record notes how things were before the present turn, if that has changed them.
func (w *Workspace) record(before snapshot) {
	h := &w.history
	for _, in := range before.inputs {
		if in.session.Scene != in.scene { // the settings were those of another file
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
	present := w.Sessions()
	w.arrangement = target.arrangement
	if w.indexOf(w.focus) < 0 {
		w.setFocus(w.views[focused].active)
	}
	w.setFocus(w.focus)
	defer func(confined bool) { w.confined, w.leader = confined, nil }(w.confined)
	w.confined, w.leader = true, noLeader
	for _, in := range target.inputs {
		w.equip(in.session)
		if !slices.Contains(present, in.session) {
			err = cmp.Or(err, in.catchUpWithStream(present))
		}
		err = cmp.Or(err, in.restore())
	}
	for _, s := range present {
		if w.indexOf(s) < 0 {
			w.passOnFeed(s)
		}
	}
	w.focus.Message = fmt.Sprintf("%s: %d more can be undone, and %d redone", verb, len(w.history.undo), len(w.history.redo))
	return err
}

// catchUpWithStream gives an input that returns the solution which its copies among some others have got meanwhile.
func (in inputSnapshot) catchUpWithStream(others []*keymap.Session) error {
	for _, other := range in.copies {
		if slices.Contains(others, other) && other.Source.Solution > in.session.Source.Solution {
			in.session.Scene.Caption = other.Scene.Caption
			return in.session.Perform(keymap.Cue{Source: other.Source})
		}
	}
	return nil
}

// restore stops an input, and gives it the settings. If its stream has gone on, the caption and the scale stay true of the data.
func (in inputSnapshot) restore() error {
	s := in.session
	caption := s.Scene.Caption
	s.Playing = false
	err := cmp.Or(s.Do("spin 0"), s.Restore(in.state))
	if s.Source.Solution != in.solution {
		s.Scene.Caption = caption
		s.Scene.Rescale()
	}
	return err
}

// noLeader is that of views which each return to a step of their own.
var noLeader = new(keymap.Session)
