package workspace

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"fevis/keymap"
)

// Feeds returns the scripts and streams that have more to give.
func (w *Workspace) Feeds() (feeds []*keymap.Feed) {
	for _, s := range w.Sessions() {
		if s.Feed != nil {
			feeds = append(feeds, s.Feed)
		}
	}
	return feeds
}

// FedBy returns the session that a feed belongs to, or nil.
func (w *Workspace) FedBy(feed *keymap.Feed) *keymap.Session {
	for _, s := range w.Sessions() {
		if s.Feed == feed {
			return s
		}
	}
	return nil
}

// splitFrom returns the other inputs that show the same reading of a file or a stream, as those do that split has made.
func (a *arrangement) splitFrom(s *keymap.Session) []*keymap.Session {
	return slices.DeleteFunc(a.Sessions(), func(other *keymap.Session) bool { return other == s || !other.Source.IsSameAs(s.Source) })
}

// Perform applies a feed's cue. A stream's commands stay in its own view, and its data and captions go to all that were
// split from that. A script goes on in whichever view its commands give the focus to. An error ends the feed.
func (w *Workspace) Perform(feed *keymap.Feed, cue keymap.Cue) error {
	s, background, focus := w.FedBy(feed), w.background, w.focus
	w.SetBackground(nil) // the next cue may be a screenshot of this one's result
	defer w.SetBackground(background)
	defer w.tellOfPause(s)
	return w.act(unrecorded, func() (err error) {
		if cue.Source != nil {
			for _, other := range w.splitFrom(s) {
				err = cmp.Or(err, other.Perform(keymap.Cue{Place: cue.Place, Source: cue.Source}))
			}
		}
		if !feed.Script || cue.Source != nil {
			defer w.passOnCaption(s, s.Scene.Caption)
			return cmp.Or(err, w.applyLinked([]*keymap.Session{s}, func(s *keymap.Session) error {
				// Each stream sets up the camera from its start, so linked ones would do it twice. The first view's has the say.
				if s != w.views[0].base() && w.areJoined(cameraLink, s, w.views[0].base()) {
					defer s.Follow(s.Motion())
				}
				return s.Perform(cue)
			}))
		}
		err = s.Perform(cue)
		if w.focus != focus {
			handOverFeed(s, w.focus)
		}
		return err
	})
}

// passOnCaption gives a stream's new caption, which may say the time, to the views that show its data under the old one.
func (w *Workspace) passOnCaption(s *keymap.Session, old string) {
	for _, other := range w.splitFrom(s) {
		if other.Scene.Caption == old {
			other.Scene.Caption = s.Scene.Caption
		}
	}
}

// tellOfPause shows the message of an input whose feed waits, if the space bar would reach it from the focus.
func (w *Workspace) tellOfPause(s *keymap.Session) {
	if s.Paused && w.spaceTarget() == s {
		w.focus.Message = s.Message
	}
}

// spaceTarget returns the input that the space bar goes to. That is the focus if it has a feed or a series. Otherwise it
// is an input with a feed, and by preference the one that the focus was split from.
func (w *Workspace) spaceTarget() *keymap.Session {
	if w.focus.Feed != nil || w.focus.Source.Times != nil {
		return w.focus
	}
	for _, s := range append(w.splitFrom(w.focus), w.Sessions()...) {
		if s.Feed != nil {
			return s
		}
	}
	return w.focus
}

// passOnFeed gives the feed of an input that has left the workspace to a view that was split from it, if there is one.
func (w *Workspace) passOnFeed(gone *keymap.Session) {
	for _, s := range w.splitFrom(gone) {
		handOverFeed(gone, s)
	}
}

func handOverFeed(from, to *keymap.Session) {
	if from.Feed != nil && to.Feed == nil {
		to.Feed, to.Paused = from.Feed, from.Paused
		from.Feed, from.Paused = nil, false
	}
}

// PlayFeeds performs every cue without pausing, and keeps the feeds in step, solution by
// solution. It calls leaving, unless that is nil, before their solutions are replaced.
func (w *Workspace) PlayFeeds(leaving func() error) error {
	type due struct {
		feed *keymap.Feed
		cue  keymap.Cue
	}
	for feeds := w.Feeds(); len(feeds) > 0 && !w.Quit(); {
		var solutions []due
		for _, feed := range feeds {
			cue, err := w.playToSolution(feed)
			if err != nil {
				return err
			}
			if cue.Source != nil {
				solutions = append(solutions, due{feed, cue})
			}
		}
		if len(solutions) > 0 && leaving != nil {
			if err := leaving(); err != nil {
				return err
			}
		}
		feeds = nil
		for _, next := range solutions {
			if w.FedBy(next.feed) == nil {
				continue
			}
			if err := w.Perform(next.feed, next.cue); err != nil {
				return err
			}
			feeds = append(feeds, next.feed)
		}
	}
	var lost error
	for _, s := range w.Sessions() {
		lost = cmp.Or(lost, s.LostPictures())
	}
	return lost
}

// playToSolution performs a feed's commands, and returns the next cue that has a solution, or at the end an empty one.
func (w *Workspace) playToSolution(feed *keymap.Feed) (keymap.Cue, error) {
	for w.FedBy(feed) != nil && !w.Quit() {
		cue, err := feed.Next()
		switch {
		case errors.Is(err, io.EOF):
			return keymap.Cue{}, nil
		case err != nil || cue.Source != nil:
			return cue, err
		}
		if err := w.Perform(feed, cue); err != nil {
			return keymap.Cue{}, err
		}
	}
	return keymap.Cue{}, nil
}
