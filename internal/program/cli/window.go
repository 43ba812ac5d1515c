//go:build !nowindow

package cli

import (
	"cmp"
	"errors"
	"fmt"
	"image"

	"fevis/internal/base/plain"
	"fevis/internal/program/viewer"
	"fevis/render"
)

const (
	edition       = ""
	whyNoWindow   = "there is no display for a window"
	displayAdvice = "add -o picture.png to write a picture instead, or set DISPLAY (over ssh, use ssh -X)"
)

func (s *session) openWindow(f *viewFlags, open opener) error {
	var opened *shown
	var loadErr error
	load := func() { opened, loadErr = s.openInputs(f, open) }
	w, err := render.NewWindow("fevis", f.Width, f.Height)
	defer render.CloseDisplay()
	if err != nil && f.Script != "" && canDrawOffscreen() {
		s.say(err.Error() + "; the script plays straight through without a window")
		f.Headless = true
		return s.drawOffscreen(f, open)
	} else if err != nil {
		load() // a fault of the file comes first
		return cmp.Or(loadErr, withOffscreenAdvice(err, "add -o picture.png to write a picture instead"))
	}
	err = viewer.Await(w, "Reading "+cmp.Or(f.request().Mesh, f.request().VisIt, f.Script), load)
	if errors.Is(err, viewer.ErrClosed) {
		return nil
	}
	if err := cmp.Or(err, loadErr); err != nil {
		return err
	}
	if err := opened.useWindow(w); err != nil {
		return err
	}
	viewer.Run(w, opened.workspace)
	return nil
}

func windowDriver() (render.Driver, error) {
	driver, err := render.WindowDriver()
	render.CloseDisplay()
	if err != nil {
		return driver, withOffscreenAdvice(err, "add -hl to draw without a window")
	}
	return driver, nil
}

func canDrawOffscreen() bool {
	_, err := render.OffscreenDriver()
	return err == nil
}

// withOffscreenAdvice adds to a window's error a way to do without one, if that way would work.
func withOffscreenAdvice(err error, advice string) error {
	if !canDrawOffscreen() {
		return err
	}
	return fmt.Errorf("%w, or %s", err, advice)
}

// useWindow gives the workspace its window, and runs the keys and commands of the command line.
func (sh *shown) useWindow(window *render.Window) error {
	w := sh.workspace
	width, height, density := window.Pixels()
	w.SetDensity(density)
	w.SetSize(image.Pt(width, height))
	printLine := w.Share
	w.Share = func(line string) {
		printLine(line)
		window.Copy(plain.Text(line))
	}
	sh.drawWith(window.Renderer, func(draw func()) {
		window.Use()
		draw()
	})
	err := sh.apply()
	w.Focus().Message = ""
	return err
}

func (s *session) serveWindows(f *viewFlags, idle chan struct{}, start func(show func(arrival))) error {
	defer render.CloseDisplay()
	if _, err := render.WindowDriver(); err != nil { // better now than when a solver has sent its results
		return withOffscreenAdvice(err, "add -hl to serve without windows")
	}
	var desktop viewer.Desktop
	tasks, ended := make(chan func(), 1), false
	post := func(task func()) {
		tasks <- task
		render.Wake()
	}
	start(func(a arrival) {
		post(func() {
			w, err := render.NewWindow("fevis", f.Width, f.Height)
			if err == nil {
				err = a.useWindow(w)
				if err == nil {
					desktop.Add(w, a.workspace, a.Close)
					return
				}
				w.Close()
			}
			s.say(a.Name + ": " + err.Error())
			a.Close()
		})
	})
	go func() {
		<-idle
		post(func() { ended = true })
	}()
	for !ended {
		desktop.Turn()
		select {
		case task := <-tasks:
			task()
		default:
		}
	}
	return nil
}
