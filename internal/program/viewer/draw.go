//go:build !nowindow

package viewer

import (
	"cmp"
	"image"
	"strings"
	"time"

	"fevis/internal/base/plain"
	"fevis/internal/parts/canvas"
	"fevis/internal/parts/ui"
)

func (v *viewer) draw() {
	w := v.workspace
	if title := w.Title(); title != v.title {
		v.title = title
		v.window.SetTitle(plain.Text(title))
	}
	v.followFiles()
	v.fit()
	v.refine()
	if v.refinement != nil && time.Since(v.refinement.started) < grace && v.refinement.wait(grace) {
		v.finishRefinement()
	}
	w.WarnOfNonFinite()
	frame := w.WindowFrame()
	v.addPanels(frame.Canvas())
	err := v.window.Show(frame)
	warning := v.window.Warning()
	if err != nil {
		warning = err.Error() + ": the window is not drawn"
	}
	if warning != v.driverWarning { // which the status line is yet to say
		v.driverWarning = warning
		if warning != "" {
			w.Warn(warning)
		}
		v.draw()
	}
}

// fit gives the window the size that a key has asked for, and the workspace that of the window.
func (v *viewer) fit() {
	w := v.workspace
	if to := w.TakeMove(); to != nil {
		v.window.Move(*to)
	}
	width, height, density := v.window.Pixels()
	if wanted := w.Size(); wanted != v.size && wanted != image.Pt(width, height) {
		v.window.Resize(wanted.X, wanted.Y)
		v.asked, v.askedAt = wanted, time.Now()
		width, height, density = v.window.Pixels()
	}
	size := image.Pt(width, height)
	if v.asked == size {
		v.askedAt = time.Time{}
	}
	v.stale = v.stale || v.size != size || w.Density() != density
	v.size = size
	w.SetDensity(density)
	w.SetSize(size)
}

// resizing reports whether the window may yet get the size that was asked for.
func (v *viewer) resizing() bool { return time.Since(v.askedAt) < time.Second }

func (v *viewer) addPanels(c *canvas.Canvas) {
	focus, failure := v.workspace.Focus(), v.reloadFailure()
	switch busy, warning := v.slowJob(), v.warning(); {
	case focus.ShowHelp:
		groups, footer := focus.HelpPage()
		ui.Help(c, groups, footer)
	case focus.Prompt.Open:
		ui.Prompt(c, focus.Prompt.Before, focus.Prompt.After, focus.Suggestions())
	case busy != nil:
		ui.Progress(c, busy.what, time.Since(busy.started))
	case failure != "":
		ui.Status(c, failure, strings.TrimPrefix(focus.Message, failure))
	case v.notice != "":
		ui.Status(c, v.notice, "")
	case warning != "" && focus.Message != "":
		ui.Status(c, focus.Message+" — "+warning, "")
	case warning != "":
		ui.Status(c, warning, "")
	default:
		ui.Status(c, cmp.Or(focus.Message, "? shows the keys; : takes commands; a click probes"), focus.Scene.Accuracy())
	}
}

// reloadFailure says why some view is not that of its files as they are now, or is empty.
func (v *viewer) reloadFailure() (failure string) {
	for _, s := range v.workspace.Sessions() {
		failure = cmp.Or(failure, s.ReloadFailure())
	}
	return failure
}

// warning says how the picture falls short of what the settings ask for, if it does.
func (v *viewer) warning() string {
	if v.cancelled != nil {
		return cancelledNotice
	}
	return cmp.Or(v.driverWarning, v.workspace.Warning())
}

// slowJob returns the job whose progress is shown, or nil.
func (v *viewer) slowJob() *job {
	switch {
	case len(v.commands) > 0 && v.commands[0].slow():
		return v.commands[0]
	case v.refinement != nil && v.refinement.slow() && v.cancelled == nil:
		return v.refinement.job
	}
	return nil
}
