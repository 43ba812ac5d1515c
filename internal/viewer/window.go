package viewer

import (
	"cmp"
	"image"
	"sync"

	"fevis/keymap"
	"fevis/render"
	"fevis/scene"
)

// Run shows the session's scene in the window until the user quits. It draws
// only when something has changed, and refines in the background.
func Run(w *render.Window, session *keymap.Session) error {
	v := &viewer{window: w, session: session, scene: session.Scene, refined: make(chan *scene.Refinement, 1)}
	defer v.close()
	for changed := true; !session.Quit; changed = v.handle(w.Wait()) {
		if changed {
			if err := v.draw(); err != nil {
				return err
			}
		}
	}
	return nil
}

type viewer struct {
	window  *render.Window
	session *keymap.Session
	scene   *scene.Scene
	size    image.Point // the scene's when it was last drawn, by which a key that resizes is noticed

	refining bool
	refined  chan *scene.Refinement
	lock     sync.Mutex // keeps a refinement from waking a window that is closed
	closed   bool
}

func (v *viewer) draw() error {
	width, height, density := v.window.Pixels()
	if wanted := image.Pt(v.scene.Width, v.scene.Height); wanted != v.size && wanted != image.Pt(width, height) {
		v.window.Resize(wanted.X, wanted.Y)
		width, height, density = v.window.Pixels()
	}
	v.scene.Width, v.scene.Height, v.size = width, height, image.Pt(width, height)

	frame := v.scene.Frame(density)
	v.refine()
	if v.session.ShowHelp {
		frame.AddHelp(v.session.Help())
	} else {
		frame.AddStatus(cmp.Or(v.session.Message, v.scene.Accuracy()), "h: help")
	}
	return v.window.Show(frame)
}

// refine starts the work that the view needs, unless some is under way.
func (v *viewer) refine() {
	if v.refining {
		return
	}
	work := v.scene.Refinement()
	if v.refining = work != nil; v.refining {
		go func() {
			work.Run()
			v.refined <- work
			v.lock.Lock()
			defer v.lock.Unlock()
			if !v.closed {
				v.window.Wake()
			}
		}()
	}
}

func (v *viewer) close() {
	v.lock.Lock()
	defer v.lock.Unlock()
	v.closed = true
}

// handle applies events and a finished refinement, and reports whether there were any.
func (v *viewer) handle(events []render.Event) (changed bool) {
	for _, e := range events {
		switch e.Kind {
		case render.Closed:
			v.session.Quit = true
		case render.KeyPressed:
			if err := v.session.Press(e.Input); err != nil {
				v.session.Message = err.Error()
			}
		case render.Dragged:
			_, _, density := v.window.Pixels()
			v.session.Drag(e.Input, e.By, density)
		case render.Scrolled:
			v.session.Scroll(e.By[1], e.At)
		}
	}
	select {
	case work := <-v.refined:
		work.Finish()
		v.refining = false
		return true
	default:
		return len(events) > 0
	}
}
