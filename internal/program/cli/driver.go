package cli

import (
	"fmt"

	"fevis/render"
)

// wantsWindow reports whether the command line draws in windows.
func (f *viewFlags) wantsWindow() bool { return f.Output == "" && !f.Headless && render.HasDisplay() }

// printDriver says what the same command line would draw with.
func (s *session) printDriver(f *viewFlags) error {
	find := render.OffscreenDriver
	if f.wantsWindow() {
		find = windowDriver
	}
	driver, err := find()
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(s.stdout, "renderer  %s\nversion   %s\ncontext   %s\n", driver.Renderer, driver.Version, driver.Context)
	return err
}
