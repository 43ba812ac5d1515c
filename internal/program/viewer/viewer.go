//go:build !nowindow

// Package viewer is the event loop: it shows workspaces in windows, and keeps slow work in the background.
package viewer

import (
	"cmp"
	"image"
	"slices"
	"time"

	"fevis/internal/base/stamp"
	"fevis/internal/program/workspace"
	"fevis/keymap"
	"fevis/render"
)

// A viewer shows a workspace in a window.
type viewer struct {
	window    Window
	workspace *workspace.Workspace
	closed    func()
	changed   bool // since it was last drawn

	size  image.Point // the workspace's when it was last drawn, by which a key that resizes is noticed
	title string
	// A window manager takes its time over the size that was last asked for.
	asked         image.Point
	askedAt       time.Time
	pointer       [2]float64 // when it was last looked at
	driverWarning string     // of the last frame

	stale      bool                 // the workspace has changed since the last refinement started
	refinement *refinement          // nil unless under way
	cancelled  workspace.Refinement // the work that the user does not want to wait for, or nil
	commands   []*job               // the slow ones that are under way, which finish in this order
	waiting    []render.Event       // for those
	lastStep   time.Time
	lastFrame  time.Time // of an animation, or zero

	watchers map[*keymap.Session]*stamp.Watcher
	readings map[*keymap.Feed]*reading // of the feeds that have been asked for a cue
	notice   string                    // of trouble with a feed
}

func newViewer(window Window, w *workspace.Workspace, closed func()) *viewer {
	v := &viewer{
		window: window, workspace: w, closed: closed, stale: true, changed: true, pointer: window.Pointer(),
		watchers: map[*keymap.Session]*stamp.Watcher{}, readings: map[*keymap.Feed]*reading{},
	}
	w.SetBackground(func(what string, work func(), finish func() error) {
		v.commands = append(v.commands, start(what, work, finish))
	})
	v.takeOpeningCues()
	return v
}

func (v *viewer) close() {
	for _, watcher := range v.watchers {
		watcher.Close()
	}
	v.window.Close()
	v.closed()
}

const (
	// A frame waits this long for its refinement, so that a quick one needs no second frame.
	grace = 50 * time.Millisecond
	// stepTime is the least time that a step of a series is shown for.
	stepTime = 100 * time.Millisecond
	// frameTime is that of a frame of an animation.
	frameTime = 10 * time.Millisecond
)

func (v *viewer) isBusy() bool { return v.refinement != nil || len(v.commands) > 0 }

// longestSleep returns how long to sleep for if nothing happens, or 0 for ever.
func (v *viewer) longestSleep() time.Duration {
	hasNotices := func(feed *keymap.Feed) bool { return feed.Notices != nil }
	switch {
	case v.isBusy():
		return progressTime
	case v.stale || v.dueFeed() != nil:
		return time.Microsecond
	case v.workspace.Animated() || v.resizing():
		return frameTime
	case v.workspace.Playing():
		return max(stepTime-time.Since(v.lastStep), time.Millisecond)
	case slices.ContainsFunc(v.workspace.Feeds(), hasNotices):
		return time.Second
	}
	return 0
}

func (v *viewer) report(err error) {
	if err != nil {
		v.workspace.Focus().Message = err.Error()
	}
}

// handle applies events and finished work, and reports whether the window has to be drawn again.
func (v *viewer) handle(events []render.Event) (changed bool) {
	changed = len(events) > 0 || v.slowJob() != nil
	if v.refinement != nil && v.refinement.wait(0) {
		v.finishRefinement()
		changed = true
	}
	for len(v.commands) > 0 && v.commands[0].wait(0) {
		done := v.commands[0]
		v.commands, v.stale, changed = slices.Delete(v.commands, 0, 1), true, true
		v.report(done.finish())
	}
	events, v.waiting = append(v.waiting, events...), nil
	for _, e := range events {
		v.apply(e)
	}
	changed = v.followPointer() || changed
	if !v.isBusy() { // or a file that changes faster than it is drawn would never show
		v.reloadChangedFiles()
	}
	if !v.isBusy() && !v.stale && v.workspace.Playing() && time.Since(v.lastStep) >= stepTime {
		v.advance()
	}
	changed = v.animate() || changed
	v.dropUselessRefinement()
	return v.followFeeds() || changed || v.stale && v.refinement == nil
}

// followPointer gives the focus to the view that the pointer has moved into, and reports whether it did.
func (v *viewer) followPointer() bool {
	at := v.window.Pointer()
	if at == v.pointer || len(v.waiting) > 0 {
		return false
	}
	from := v.pointer
	v.pointer = at
	return v.workspace.MovePointer(from, at)
}

// followFiles watches the files of every input, and no others.
func (v *viewer) followFiles() {
	sessions := v.workspace.Sessions()
	for s, watcher := range v.watchers {
		if !slices.Contains(sessions, s) {
			watcher.Close()
			delete(v.watchers, s)
		}
	}
	for _, s := range sessions {
		if v.watchers[s] == nil {
			v.watchers[s] = stamp.NewWatcher(render.Wake)
		}
		v.watchers[s].Watch(s.Followed())
	}
}

func (v *viewer) reloadChangedFiles() {
	for _, s := range v.workspace.Sessions() {
		if watcher := v.watchers[s]; watcher != nil && watcher.Changed() {
			v.report(v.workspace.Reload(s))
		}
	}
}

func (v *viewer) advance() {
	v.lastStep = time.Now()
	focus := v.workspace.Focus()
	message := focus.Message
	v.report(v.workspace.Advance())
	focus.Message = cmp.Or(focus.Message, message)
}

// animate moves an animation on once its last frame is finished, and reports whether it did.
func (v *viewer) animate() bool {
	switch elapsed := time.Since(v.lastFrame); {
	case !v.workspace.Animated():
		v.lastFrame = time.Time{}
	case v.lastFrame.IsZero():
		v.lastFrame = time.Now()
	case !v.isBusy() && v.dueFeed() == nil && elapsed >= frameTime:
		v.lastFrame, v.stale = time.Now(), true
		v.report(v.workspace.Animate(elapsed))
		return true
	}
	return false
}

func (v *viewer) apply(e render.Event) {
	w, focus := v.workspace, v.workspace.Focus()
	v.stale = v.stale || e.Kind != render.Exposed
	if e.Kind == render.KeyPressed {
		v.notice = ""
	}
	switch quits := e.Input == "q" && !focus.Prompt.Open && len(v.waiting) == 0; {
	case e.Kind == render.Closed:
		focus.Quit = true
	case e.Kind == render.Dragged:
		w.Drag(e.Input, e.At, e.By)
		v.pointer = e.At
	case e.Kind == render.Scrolled:
		w.Scroll(e.By[1], e.At)
		v.pointer = e.At
	case e.Kind == render.Exposed:
	case e.Input == "Escape" && v.escape():
	case len(v.commands) > 0 && !quits: // keys keep their order
		v.waiting = append(v.waiting, e)
	default:
		w.MovePointer(v.pointer, e.At)
		v.pointer = e.At
		v.report(v.applyInOrder(e))
	}
}

func (v *viewer) applyInOrder(e render.Event) error {
	switch w := v.workspace; {
	case e.Kind == render.KeyPressed:
		return w.Press(e.Input)
	case e.Kind == render.Clicked:
		return w.Click(e.At)
	case e.Kind == render.Dropped:
		return w.Drop(e.Texts, e.At)
	case e.Kind == render.Pasted && w.Focus().Prompt.Open:
		w.Focus().Prompt.Type(e.Texts[0])
	}
	return nil
}
