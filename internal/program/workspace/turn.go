package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"fevis/keymap"
	"fevis/scene"
)

// A turn is the state of the input that is being applied: a key, a command, a move of the mouse, or the end of its slow work.
type turn struct {
	acting  bool
	gesture gesture
	// confined keeps a command in its own view, as it is part of one that has gone to all that it is meant for.
	confined bool
	// leader, unless it is nil, is the view that the one at work only follows, so that its changes go no further.
	leader *keymap.Session

	// While the command line's steps run, toEvery sends them to every view, and camerasWait leaves the cameras apart.
	toEvery, camerasWait bool
}

// act runs one turn, which undo can take back, as part of a gesture. Within a turn it only calls apply.
func (w *Workspace) act(g gesture, apply func() error) error {
	if w.acting {
		return apply()
	}
	before := w.snapshot()
	w.acting, w.gesture = true, g
	err := apply()
	if saved := new(IsSavedError); errors.As(err, saved) { // it was opened like a mesh
		err = w.load(w.focus, saved.Path)
	}
	w.arrange()
	if w.background == nil {
		scene.ShareRange(w.scenes()) // a window leaves that to its refinement
	}
	w.record(before)
	w.acting = false
	return err
}

// Dispatch applies an input that came to one view to each that it is meant for, or if once is set, to that view alone.
func (w *Workspace) Dispatch(from *keymap.Session, once bool, apply func(*keymap.Session) error) error {
	return w.dispatch(w.nextGesture(), from, once, apply)
}

func (w *Workspace) dispatch(g gesture, from *keymap.Session, once bool, apply func(*keymap.Session) error) error {
	return w.act(g, func() error {
		if once || w.confined {
			return apply(from)
		}
		targets := []*keymap.Session{from}
		for _, v := range w.views {
			if (w.toAll || w.toEvery) && !slices.Contains(v.inputs, from) {
				targets = append(targets, v.active)
			}
		}
		return w.applyLinked(targets, apply)
	})
}

// applyLinked applies something to some inputs, and then has the others follow the first of them that it changed.
func (w *Workspace) applyLinked(targets []*keymap.Session, apply func(*keymap.Session) error) (err error) {
	defer func(confined bool, leader *keymap.Session) { w.confined, w.leader = confined, leader }(w.confined, w.leader)
	w.confined = true
	var before []linkStates
	for _, s := range targets {
		before = append(before, linkStatesOf(s))
	}
	for i, s := range targets {
		if i > 0 && w.links[stepLink] {
			w.leader = targets[0]
		}
		if failure := apply(s); failure != nil && err == nil {
			err = w.inView(s, failure, len(targets) > 1)
		}
	}
	return cmp.Or(err, w.spreadChanges(targets, before))
}

// inView names in an error the view that it is about, if several were meant.
func (w *Workspace) inView(s *keymap.Session, err error, ofSeveral bool) error {
	if !ofSeveral || errors.Is(err, keymap.ErrUsage) {
		return err
	}
	return fmt.Errorf("view %d: %w", w.indexOf(s)+1, err)
}

// startJob runs a session's slow work in the background. Its end belongs to the same gesture as its start.
func (w *Workspace) startJob(s *keymap.Session, what string, work func(), finish func() error) {
	g, leader := w.gesture, w.leader
	if !w.acting {
		g = unrecorded
	}
	w.background(what, work, func() error {
		if w.indexOf(s) < 0 { // its view has been closed
			return nil
		}
		return w.act(g, func() error {
			if leader != nil {
				return w.finishAsFollower(s, leader, finish)
			}
			err := w.applyLinked([]*keymap.Session{s}, func(*keymap.Session) error { return finish() })
			w.focus.Message = cmp.Or(s.Message, w.focus.Message)
			return err
		})
	})
}

// finishAsFollower ends a job that another view has caused. That one's step may have moved on meanwhile.
func (w *Workspace) finishAsFollower(s, leader *keymap.Session, finish func() error) error {
	if err := finish(); err != nil || !w.links[stepLink] || w.indexOf(leader) < 0 {
		return err
	}
	return w.follow(stepLink, s, leader)
}

// slowly runs work and then finish, in the background if a session has one.
func slowly(s *keymap.Session, what string, work func(), finish func() error) error {
	if s.Background == nil {
		work()
		return finish()
	}
	s.Background(what, work, finish)
	return nil
}
