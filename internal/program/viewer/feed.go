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

// read asks each feed for one cue ahead and no more, which is what slows a fast sender.
func (v *viewer) read() {
	for _, feed := range v.workspace.Feeds() {
		if v.readings[feed] == nil && !v.workspace.FedBy(feed).Paused {
			next := new(reading)
			next.job = start("", func() { next.cue, next.err = feed.Next() }, nil)
			v.readings[feed] = next
		}
	}
}

// dueFeed returns the feed whose cue has waited longest, once the picture of the one before is finished, or nil.
func (v *viewer) dueFeed() (due *keymap.Feed) {
	if v.isBusy() || v.resizing() {
		return nil
	}
	for _, feed := range v.workspace.Feeds() {
		next := v.readings[feed]
		hasCome := next != nil && !v.workspace.FedBy(feed).Paused && next.wait(0)
		if hasCome && (due == nil || next.started.Before(v.readings[due].started)) {
			due = feed
		}
	}
	return due
}

// takeOpeningCues applies the commands that follow each first mesh at once, so that the window opens as they ask.
func (v *viewer) takeOpeningCues() {
	const longest = 50 * time.Millisecond
	deadline := time.Now().Add(longest)
	v.read()
	for _, feed := range v.workspace.Feeds() {
		for time.Now().Before(deadline) {
			next := v.readings[feed]
			if next == nil || !next.wait(time.Until(deadline)) || next.cue.Source != nil {
				break
			}
			v.takeCue(feed)
		}
	}
}

func (v *viewer) takeCue(feed *keymap.Feed) {
	next := v.readings[feed]
	delete(v.readings, feed)
	v.stale = true
	err := next.err
	if err == nil {
		err = v.workspace.Perform(feed, next.cue)
	}
	switch {
	case err == nil:
		v.read()
		return
	case errors.Is(err, io.EOF) && feed.Script:
		v.workspace.Focus().Message = "the script has ended"
	case !errors.Is(err, io.EOF):
		v.notice = err.Error() + "; this is the last good picture"
		v.workspace.Warn(v.notice)
	}
	if s := v.workspace.FedBy(feed); s != nil {
		s.Feed, s.Paused = nil, false
	}
}

// followFeeds reports whether one has changed what the window shows.
func (v *viewer) followFeeds() (changed bool) {
	for _, feed := range v.workspace.Feeds() {
		select {
		case v.notice = <-feed.Notices:
			changed = true
		default:
		}
	}
	v.read()
	if due := v.dueFeed(); due != nil && !v.stale {
		v.notice = ""
		v.takeCue(due)
		return true
	}
	return changed
}
