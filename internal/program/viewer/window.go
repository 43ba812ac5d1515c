//go:build !nowindow

package viewer

import (
	"cmp"
	"image"
	"path/filepath"
	"strings"
	"time"

	"fevis/internal/base/plain"
	"fevis/internal/base/stamp"
	"fevis/keymap"
	"fevis/render"
	"fevis/scene"
)

// A viewer shows a session in a window.
type viewer struct {
	window  *render.Window
	session *keymap.Session
	watcher *stamp.Watcher
	size    image.Point  // the scene's when it was last drawn, by which a key that resizes is noticed
	refined *scene.Scene // the last that a refinement was finished for
	title   string
	// A window manager takes its time over the size that was last asked for.
	asked         image.Point
	askedAt       time.Time
	closed        func()
	changed       bool   // since it was last drawn
	driverWarning string // of the last frame

	stale      bool              // the scene has changed since the last refinement started
	refinement *refinement       // nil unless under way
	command    *job              // likewise
	cancelled  *scene.Refinement // the work that the user does not want to wait for, or nil
	waiting    []render.Event
	lastStep   time.Time
	lastFrame  time.Time // of an animation, or zero

	next   *reading // nil unless a cue has been asked for
	notice string   // of trouble with the feed
}

const (
	// A frame waits this long for its refinement, so that a quick one needs no second frame.
	grace = 50 * time.Millisecond
	// stepTime is the least time that a step of a series is shown for.
	stepTime = 100 * time.Millisecond
	// frameTime is that of a frame of an animation.
	frameTime = 10 * time.Millisecond
)

// patience returns how long to sleep for if nothing happens, or 0 for ever.
func (v *viewer) patience() time.Duration {
	switch {
	case v.refinement != nil || v.command != nil:
		return progressTime
	case v.stale || v.cueIsDue():
		return time.Microsecond
	case v.session.Animated() || v.resizing():
		return frameTime
	case v.session.Playing:
		return max(stepTime-time.Since(v.lastStep), time.Millisecond)
	case v.session.Feed != nil && v.session.Feed.Notices != nil:
		return time.Second
	}
	return 0
}

func (v *viewer) draw() {
	v.followSource()
	v.fit()
	if v.refine(); v.refinement != nil && time.Since(v.refinement.started) < grace && v.refinement.wait(grace) {
		v.finishRefinement()
	}
	s := v.session.Scene
	frame := scene.NewFrame(s.Width, s.Height, s.Density)
	if v.refined == s {
		v.session.WarnOfNonFinite()
		frame = s.Frame()
	}
	v.addPanels(frame)
	err := v.window.Show(frame)
	warning := v.window.Warning()
	if err != nil {
		warning = err.Error() + ": the window is not drawn"
	}
	if warning != v.driverWarning { // which the status line is yet to say
		v.driverWarning = warning
		if warning != "" {
			v.session.Warn(warning)
		}
		v.draw()
	}
}

func (v *viewer) followSource() {
	if title := cmp.Or(v.session.Title, filepath.Base(v.session.Source.Name)+" - fevis"); title != v.title {
		v.title = title
		v.window.SetTitle(plain.Text(title))
	}
	v.watcher.Watch(v.session.Followed())
}

// fit gives the window the size that a key has asked for, and the scene that of the window.
func (v *viewer) fit() {
	s := v.session.Scene
	if to := v.session.MoveTo; to != nil {
		v.window.Move(*to)
		v.session.MoveTo = nil
	}
	width, height, density := v.window.Pixels()
	if wanted := image.Pt(s.Width, s.Height); wanted != v.size && wanted != image.Pt(width, height) {
		v.window.Resize(wanted.X, wanted.Y)
		v.asked, v.askedAt = wanted, time.Now()
		width, height, density = v.window.Pixels()
	}
	if v.asked == image.Pt(width, height) {
		v.askedAt = time.Time{}
	}
	v.stale = v.stale || v.size != image.Pt(width, height) || s.Density != density
	s.Width, s.Height, s.Density, v.size = width, height, density, image.Pt(width, height)
}

// resizing reports whether the window may yet get the size that was asked for.
func (v *viewer) resizing() bool { return time.Since(v.askedAt) < time.Second }

func (v *viewer) addPanels(frame *scene.Frame) {
	session := v.session
	if session.ShowHelp {
		frame.AddHelp(session.HelpPage())
		return
	}
	session.Scene.AddProbe(frame)
	switch busy, warning := v.slowJob(), v.warning(); {
	case session.Prompt.Open:
		frame.AddPrompt(session.Prompt.Before, session.Prompt.After, session.Suggestions())
	case busy != nil:
		frame.AddProgress(busy.what, time.Since(busy.started))
	case session.ReloadFailure() != "":
		frame.AddStatus(session.ReloadFailure(), strings.TrimPrefix(session.Message, session.ReloadFailure()))
	case v.notice != "":
		frame.AddStatus(v.notice, "")
	case warning != "" && session.Message != "":
		frame.AddStatus(session.Message+" — "+warning, "")
	case warning != "":
		frame.AddStatus(warning, "")
	default:
		frame.AddStatus(cmp.Or(session.Message, "? shows the keys; : takes commands; a click probes"), session.Scene.Accuracy())
	}
}

// warning says how the picture falls short of what the settings ask for, if it does.
func (v *viewer) warning() string {
	if v.cancelled != nil {
		return cancelledNotice
	}
	return cmp.Or(v.driverWarning, v.session.Scene.Warning())
}

// slowJob returns the job whose progress is shown, or nil.
func (v *viewer) slowJob() *job {
	switch {
	case v.command != nil && v.command.slow():
		return v.command
	case v.refinement != nil && v.refinement.slow() && v.cancelled == nil:
		return v.refinement.job
	}
	return nil
}

func (v *viewer) report(err error) {
	if err != nil {
		v.session.Message = err.Error()
	}
}

// handle applies events and finished work, and reports whether the window has to be drawn again.
func (v *viewer) handle(events []render.Event) (changed bool) {
	changed = len(events) > 0 || v.slowJob() != nil
	if v.refinement != nil && v.refinement.wait(0) {
		v.finishRefinement()
		changed = true
	}
	if done := v.command; done != nil && done.wait(0) {
		v.command, v.stale, changed = nil, true, true
		v.report(done.finish())
	}
	events, v.waiting = append(v.waiting, events...), nil
	for _, e := range events {
		v.apply(e)
	}
	switch {
	case v.command != nil:
	case v.refinement == nil && v.watcher.Changed(): // or a file that changes faster than it is drawn would never show
		v.report(v.session.Do("reload"))
	case v.session.Playing && !v.stale && v.refinement == nil && time.Since(v.lastStep) >= stepTime:
		v.lastStep = time.Now()
		message := v.session.Message
		v.report(v.session.Advance())
		v.session.Message = cmp.Or(v.session.Message, message)
	}
	changed = v.animate() || changed
	v.dropUselessRefinement()
	return v.followFeed() || changed || v.stale && v.refinement == nil
}

// animate moves an animation on once its last frame is finished, and reports whether it did.
func (v *viewer) animate() bool {
	switch elapsed := time.Since(v.lastFrame); {
	case !v.session.Animated():
		v.lastFrame = time.Time{}
	case v.lastFrame.IsZero():
		v.lastFrame = time.Now()
	case v.refinement == nil && v.command == nil && !v.cueIsDue() && elapsed >= frameTime:
		v.lastFrame, v.stale = time.Now(), true
		v.report(v.session.Animate(elapsed))
		return true
	}
	return false
}

func (v *viewer) apply(e render.Event) {
	session := v.session
	if v.stale = v.stale || e.Kind != render.Exposed; e.Kind == render.KeyPressed {
		v.notice = ""
	}
	switch quits := e.Input == "q" && !session.Prompt.Open && len(v.waiting) == 0; {
	case e.Kind == render.Closed:
		session.Quit = true
	case e.Kind == render.Dragged:
		session.Drag(e.Input, e.By, session.Scene.Density)
	case e.Kind == render.Scrolled:
		session.Scroll(e.By[1], e.At)
	case e.Kind == render.Exposed:
	case e.Input == "Escape" && v.escape():
	case v.command != nil && !quits: // keys keep their order
		v.waiting = append(v.waiting, e)
	case e.Kind == render.KeyPressed:
		v.report(session.Press(e.Input))
	case e.Kind == render.Clicked:
		session.Click(e.At)
	case e.Kind == render.Pasted && session.Prompt.Open:
		session.Prompt.Type(e.Texts[0])
	case e.Kind == render.Dropped:
		v.report(session.Open(e.Texts...))
	}
}
