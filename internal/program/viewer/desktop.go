//go:build !nowindow

package viewer

import (
	"slices"
	"time"

	"fevis/internal/base/stamp"
	"fevis/keymap"
	"fevis/render"
)

// A Desktop is any number of windows. It draws one only when something in it has changed,
// and does all slow work in the background. Errors of commands go to the status line.
type Desktop struct{ viewers []*viewer }

// Run shows a session in a window until the user quits, and closes the window.
func Run(w *render.Window, session *keymap.Session) {
	var d Desktop
	for d.Add(w, session, func() {}); len(d.viewers) > 0; {
		d.Turn()
	}
}

// Add shows a session in a window. When the user quits, it closes the window and calls closed.
func (d *Desktop) Add(w *render.Window, session *keymap.Session, closed func()) {
	v := &viewer{window: w, session: session, closed: closed, watcher: stamp.NewWatcher(render.Wake), stale: true, changed: true}
	session.Background = func(what string, work func(), finish func() error) { v.command = start(what, work, finish) }
	v.takeOpeningCues()
	d.viewers = append(d.viewers, v)
}

// Turn draws what has changed, sleeps until something happens or render.Wake is called, and
// deals with that.
func (d *Desktop) Turn() {
	var patience time.Duration
	count := len(d.viewers)
	d.viewers = slices.DeleteFunc(d.viewers, func(v *viewer) bool {
		if v.changed && !v.session.Quit {
			v.window.Use()
			v.draw()
		}
		if v.session.Quit {
			v.watcher.Close()
			v.window.Close()
			v.closed()
		} else if own := v.patience(); own > 0 && (patience == 0 || own < patience) {
			patience = own
		}
		return v.session.Quit
	})
	if len(d.viewers) < count {
		return
	}
	render.Wait(patience)
	for _, v := range d.viewers {
		v.changed = v.handle(v.window.Events())
	}
}
