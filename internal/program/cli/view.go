package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"fevis/internal/program/commandline"
	"fevis/keymap"
	"fevis/loaders"
	"fevis/scene"
)

// viewFlags are those of the command that draws.
type viewFlags struct {
	*commandline.Line
	layout     keymap.Layout
	feedLayout keymap.Layout // of the keys in scripts and streams
}

var layouts = map[string]keymap.Layout{"classic": keymap.Classic, "glvis4": keymap.GLVis4}

func newViewFlags(line *commandline.Line) (*viewFlags, error) {
	f := &viewFlags{Line: line, layout: layouts[cmp.Or(line.Keymap, "classic")], feedLayout: layouts[cmp.Or(line.Keymap, "glvis4")]}
	switch {
	case len(f.Inputs) > 1:
		return nil, usagef("only one input can be drawn")
	case f.Script != "" && f.hasInput():
		return nil, usagef("-run takes no mesh: the script names its files")
	case f.Port < 0 || f.Port > math.MaxUint16:
		return nil, usagef("-p must be from 0 to %d", math.MaxUint16)
	}
	if min(f.Width, f.Height) < 1 || max(f.Width, f.Height) > scene.MaxSide {
		return nil, usagef("-ww and -wh must be from 1 to %d", scene.MaxSide)
	}
	if !(f.Density >= 1 && math.Round(float64(max(f.Width, f.Height))*f.Density) <= scene.MaxSide) {
		return nil, usagef("-density must be at least 1, and keep the picture within %d pixels a side", scene.MaxSide)
	}
	if ext := filepath.Ext(f.Output); ext != "" && !strings.EqualFold(ext, ".png") {
		return nil, usagef("-o %s: fevis writes pictures as .png only", f.Output)
	}
	return f, nil
}

// pixels returns the size of a picture that is drawn without a window.
func (f *viewFlags) pixels() (width, height int) {
	return int(math.Round(float64(f.Width) * f.Density)), int(math.Round(float64(f.Height) * f.Density))
}

// request returns that of the first input.
func (f *viewFlags) request() loaders.Request { return f.Inputs[0].Request }

func (f *viewFlags) hasInput() bool { return !f.request().IsEmpty() }

// prepare sets the caption and the palette, which come before the steps.
func (f *viewFlags) prepare(session *keymap.Session) error {
	view := f.ViewOf(0)
	session.Scene.Caption = view.Caption
	return session.UsePalette(view.PaletteFile, view.PaletteName)
}

// apply does all that the command line asks of a session.
func (f *viewFlags) apply(session *keymap.Session) error {
	if err := f.prepare(session); err != nil {
		return err
	}
	return f.runSteps(session)
}

func (f *viewFlags) runSteps(session *keymap.Session) error {
	for _, step := range f.ViewOf(0).Steps {
		if step.IsKeys {
			session.Keys(step.Text)
		} else if err := do(session, step.Text); err != nil {
			return err
		}
	}
	return nil
}

func do(s *keymap.Session, line string) error {
	err := s.Do(line)
	if errors.Is(err, keymap.ErrUsage) {
		return usagef("-do %q: %w", line, err)
	} else if err != nil {
		return fmt.Errorf("-do %q: %w", line, err)
	}
	return nil
}

func (s *session) view(line *commandline.Line) error {
	f, err := newViewFlags(line)
	switch {
	case err != nil:
		return err
	case f.Version:
		_, err = fmt.Fprintln(s.stdout, "fevis", version())
		return err
	case f.Keys:
		_, err = fmt.Fprint(s.stdout, keymap.Manual())
		return err
	}
	for _, warning := range f.Warnings {
		s.warn(warning)
	}
	open := func() (*keymap.Source, error) { return s.source(f.request()) }
	if f.Script != "" {
		script, err := s.readScript(f)
		if err != nil {
			return err
		}
		open, f.Headless = script.start, f.Headless || script.headless
	}
	switch {
	case f.Driver:
		return s.printDriver(f)
	case !f.hasInput() && f.Script == "" && f.Output == "":
		return s.serve(f)
	case !f.wantsWindow():
		return s.drawOffscreen(f, open)
	}
	return s.openWindow(f, open)
}
