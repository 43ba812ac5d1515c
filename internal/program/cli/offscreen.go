package cli

import (
	"errors"
	"fmt"
	"regexp"

	"fevis/render"
)

// drawOffscreen plays scripts and streams to their ends, and writes what -o asks for.
func (s *session) drawOffscreen(f *viewFlags, open opener) error {
	// The files are read while the context is made, which must happen on this goroutine.
	var sh *shown
	loaded := make(chan error)
	go func() {
		var err error
		sh, err = s.openInputs(f, open)
		loaded <- err
	}()
	r, contextErr := render.Offscreen()
	if contextErr == nil {
		defer r.Close()
	}
	switch err := <-loaded; {
	case err != nil:
		return err
	case f.Output == "" && !f.Headless && len(sh.workspace.Feeds()) == 0:
		return errors.New(whyNoWindow + ": " + displayAdvice)
	case contextErr != nil:
		return contextErr
	}
	sh.drawWith(r, func(draw func()) { draw() })
	switch {
	case stepNumber.MatchString(f.Output):
		return sh.writeSteps()
	case f.Output != "":
		return sh.writePicture()
	case !f.Headless:
		s.say(whyNoWindow + ", so this plays straight through")
	}
	if err := sh.apply(); err != nil {
		return err
	}
	return sh.workspace.PlayFeeds(nil)
}

// writePicture lets the command line have the last word on its picture, but the palettes that it reads come first.
func (sh *shown) writePicture() error {
	if len(sh.inputs) > 1 {
		sh.workspace.HoldCamerasApart()
	}
	err := sh.prepare()
	if err == nil {
		err = sh.workspace.PlayFeeds(nil)
	}
	if err == nil {
		err = sh.runSteps()
	}
	if err == nil {
		_, err = sh.workspace.Screenshot(sh.Output)
	}
	return err
}

// stepNumber finds the place in a picture's name for the number of its step.
var stepNumber = regexp.MustCompile(`%(0[0-9])?d`)

// writeSteps writes a picture of each step of the series and each solution of the scripts and streams, until the longest ends.
func (sh *shown) writeSteps() error {
	w, step := sh.workspace, 0
	write := func() error {
		if err := w.ShowStep(step); err != nil {
			return err
		}
		_, err := w.Screenshot(stepNumber.ReplaceAllStringFunc(sh.Output, func(format string) string { return fmt.Sprintf(format, step) }))
		step++
		return err
	}
	err := sh.apply()
	if err == nil {
		err = w.PlayFeeds(write)
	}
	for last := max(step, w.StepCount()-1); err == nil && step <= last; {
		err = write()
	}
	return err
}
