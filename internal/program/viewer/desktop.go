//go:build !nowindow

package viewer

import (
	"slices"
	"time"

	"fevis/internal/program/workspace"
	"fevis/render"
)

// A Desktop is any number of windows. It draws one only when something in it has changed,
// and does all slow work in the background. Errors of commands go to the status line.
type Desktop struct{ viewers []*viewer }

// Run shows a workspace in a window until the user quits, and closes the window.
func Run(window Window, w *workspace.Workspace) {
	var d Desktop
	d.Add(window, w, func() {})
	for len(d.viewers) > 0 {
		d.Turn()
	}
}

// Add shows a workspace in a window. When the user quits, it closes the window and calls closed.
func (d *Desktop) Add(window Window, w *workspace.Workspace, closed func()) {
	d.viewers = append(d.viewers, newViewer(window, w, closed))
}

// Turn draws what has changed, sleeps until something happens or render.Wake is called, and
// deals with that.
func (d *Desktop) Turn() {
	var sleep time.Duration
	count := len(d.viewers)
	d.viewers = slices.DeleteFunc(d.viewers, func(v *viewer) bool {
		if v.workspace.Quit() {
			v.close()
			return true
		}
		if v.changed {
			v.window.Use()
			v.draw()
		}
		if own := v.longestSleep(); own > 0 && (sleep == 0 || own < sleep) {
			sleep = own
		}
		return false
	})
	if len(d.viewers) < count {
		return
	}
	render.Wait(sleep)
	for _, v := range d.viewers {
		v.changed = v.handle(v.window.Events())
	}
}
