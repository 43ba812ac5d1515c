//go:build !nowindow

package viewer

import (
	"errors"
	"io"
	"time"

	"fevis/keymap"
)

// A reading is the wait for a feed's next cue.
type reading struct {
	*job
	cue keymap.Cue
	err error
}

// read asks the feed for one cue ahead and no more, which is what slows a fast sender.
func (v *viewer) read() {
	if feed := v.session.Feed; feed != nil && v.next == nil && !v.session.Paused {
		next := new(reading)
		next.job = start("", func() { next.cue, next.err = feed.Next() }, nil)
		v.next = next
	}
}

// cueIsDue reports whether a cue has come, and the picture of the one before is finished.
func (v *viewer) cueIsDue() bool {
	return v.next != nil && !v.session.Paused && v.command == nil && v.refinement == nil && !v.resizing() && v.next.wait(0)
}

// takeOpeningCues applies the commands that follow the first mesh at once, so that the window opens as they ask.
func (v *viewer) takeOpeningCues() {
	const longest = 50 * time.Millisecond
	deadline := time.Now().Add(longest)
	for v.read(); v.next != nil && time.Now().Before(deadline) && v.next.wait(time.Until(deadline)) && v.next.cue.Source == nil; {
		v.takeCue()
	}
}

func (v *viewer) takeCue() {
	session, next := v.session, v.next
	if v.next, v.stale = nil, true; next.err == nil {
		next.err = session.Perform(next.cue)
	}
	switch {
	case next.err == nil:
		v.read()
		return
	case errors.Is(next.err, io.EOF) && session.Feed.Script:
		session.Message = "the script has ended"
	case !errors.Is(next.err, io.EOF):
		v.notice = next.err.Error() + "; this is the last good picture"
		session.Warn(v.notice)
	}
	session.Feed, session.Paused = nil, false
}

// followFeed reports whether the feed has changed what the window shows.
func (v *viewer) followFeed() (changed bool) {
	if v.session.Feed == nil {
		return false
	}
	select {
	case v.notice = <-v.session.Feed.Notices:
		changed = true
	default:
	}
	if v.read(); v.cueIsDue() && !v.stale {
		v.notice = ""
		v.takeCue()
		return true
	}
	return changed
}
