package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"

	"fevis/internal/base/plain"
	"fevis/internal/program/viewer"
	"fevis/keymap"
	"fevis/loaders"
	"fevis/render"
)

func (s *session) sessionOf(f *viewFlags, source *keymap.Source) *keymap.Session {
	if source.Feed != nil {
		source.Feed.Layout = f.feedLayout
	}
	width, height := f.pixels()
	session := keymap.NewSession(source, width, height)
	session.Scene.Density = f.Density
	session.Layout, session.Warn, session.Title = f.layout, s.warn, f.Title
	session.OpenFile = func(path string) (io.ReadCloser, error) {
		s.opened.add(path)
		text, err := loaders.ReadText(path)
		return io.NopCloser(bytes.NewReader(text)), err
	}
	session.Share = func(line string) { fmt.Fprintln(s.stdout, plain.Text(line)) }
	if f.Output != "" && f.Given("ww") {
		session.FixedSize.X = width
	}
	if f.Output != "" && f.Given("wh") {
		session.FixedSize.Y = height
	}
	return session
}

// An opener reads the input. It may be called on any goroutine.
type opener func() (*keymap.Source, error)

func (s *session) newSession(f *viewFlags, open opener) (*keymap.Session, error) {
	source, err := open()
	if err != nil {
		return nil, err
	}
	return s.sessionOf(f, source), nil
}

// attach gives a session its renderer, which can be used within a call of withContext.
func (s *session) attach(session *keymap.Session, r *render.Renderer, withContext func(draw func())) {
	session.Export = func(output keymap.Output, path string) (written string, err error) {
		withContext(func() { written, err = viewer.Export(r, session.Scene, output, path, s.warn) })
		return written, err
	}
	session.Screenshot = func(path string) (written string, err error) {
		if err := s.opened.checkOutput(path); err != nil {
			return "", err
		}
		session.WarnOfNonFinite()
		withContext(func() { written, err = viewer.Screenshot(r, session.Scene, path, s.warn) })
		return written, err
	}
}

// drawOffscreen plays a script or a stream to its end, and writes what -o asks for.
func (s *session) drawOffscreen(f *viewFlags, open opener) error {
	// The file is read while the context is made, which must happen on this goroutine.
	var session *keymap.Session
	loaded := make(chan error)
	go func() {
		var err error
		session, err = s.newSession(f, open)
		loaded <- err
	}()
	r, contextErr := render.Offscreen()
	if contextErr == nil {
		defer r.Close()
	}
	if err := <-loaded; err != nil {
		return err
	} else if f.Output == "" && !f.Headless && session.Feed == nil {
		return errors.New(whyNoWindow + ": " + displayAdvice)
	} else if contextErr != nil {
		return contextErr
	}
	s.attach(session, r, func(draw func()) { draw() })
	switch {
	case stepNumber.MatchString(f.Output):
		return writeSteps(f, session)
	case f.Output == "":
		if !f.Headless {
			s.say(whyNoWindow + ", so this plays straight through")
		}
		if err := f.apply(session); err != nil {
			return err
		}
		return session.PlayFeed(nil)
	}
	// The command line has the last word on its picture, but the palettes that it reads come first.
	err := f.prepare(session)
	if err == nil {
		err = session.PlayFeed(nil)
	}
	if err == nil {
		err = f.runSteps(session)
	}
	if err == nil {
		_, err = session.Screenshot(f.Output)
	}
	return err
}

// stepNumber finds the place in a picture's name for the number of its step.
var stepNumber = regexp.MustCompile(`%(0[0-9])?d`)

// writeSteps writes a picture of each step of a series, or of each solution of a script or a stream.
func writeSteps(f *viewFlags, session *keymap.Session) error {
	step := 0
	write := func() error {
		_, err := session.Screenshot(stepNumber.ReplaceAllStringFunc(f.Output, func(format string) string { return fmt.Sprintf(format, step) }))
		step++
		return err
	}
	err := f.apply(session)
	if err == nil && session.Feed != nil {
		if err := session.PlayFeed(write); err != nil {
			return err
		}
		return write()
	}
	for err == nil && step < max(len(session.Source.Times), 1) {
		if err = session.Do(fmt.Sprint("step ", step)); err == nil {
			err = write()
		}
	}
	return err
}
