//go:build nowindow

package cli

import "fevis/render"

const (
	edition       = " (nowindow)"
	whyNoWindow   = "this build of fevis has no window"
	displayAdvice = "add -o picture.png to write a picture instead"
)

func windowDriver() (render.Driver, error) { return render.OffscreenDriver() }

func (s *session) openWindow(f *viewFlags, open opener) error { return s.drawOffscreen(f, open) }

func (s *session) serveWindows(f *viewFlags, idle chan struct{}, start func(show func(arrival))) error {
	return s.serveHeadless(f, idle, start)
}
