package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"fevis/keymap"
	"fevis/scene"
)

// viewFlags are those of the command that draws.
type viewFlags struct {
	*flags
	output        string
	width, height int     // in points
	density       float64 // pixels to a point, where there is no window
	layout        keymap.Layout
	steps         []func(*keymap.Session) error // -k and -do, in order
	prepare       func(*keymap.Session) error   // the caption and the palette, before them
	version, keys bool
	driver        bool
	title         string
	feedLayout    keymap.Layout // of the keys in scripts and streams
	script        string
	headless      bool

	listen             string
	port               int
	persistent, record bool

	warnings []string
	refusal  error
}

var layouts = map[string]keymap.Layout{"classic": keymap.Classic, "glvis4": keymap.GLVis4}

func parseViewFlags(args []string) (*viewFlags, error) {
	f := &viewFlags{flags: newFlags(), feedLayout: keymap.GLVis4, persistent: true}
	f.text(&f.output, "o")
	f.number(&f.width, 800, "ww", "window-width")
	f.number(&f.height, 700, "wh", "window-height")
	f.Float64Var(&f.density, "density", 1, "")
	f.text(&f.title, "wt", "window-title")
	f.text(&f.script, "run", "run-script")
	f.pair(&f.headless, "hl headless", "no-hl no-headless")
	f.text(&f.listen, "listen")
	f.number(&f.port, 19916, "p", "listen-port")
	f.pair(&f.persistent, "pr persistent", "no-pr no-persistent")
	f.pair(&f.record, "save save-stream", "no-save dont-save-stream")
	f.acceptGLVis()
	f.BoolVar(&f.version, "version", false, "")
	f.BoolVar(&f.keys, "keys", false, "")
	f.BoolVar(&f.driver, "gl", false, "")
	f.Func("k", "", func(keys string) error {
		f.steps = append(f.steps, func(s *keymap.Session) error { s.Keys(keys); return nil })
		return nil
	})
	f.Func("do", "", func(line string) error {
		f.steps = append(f.steps, func(s *keymap.Session) error { return do(s, line) })
		return nil
	})
	var paletteFile, paletteName, caption string
	f.text(&caption, "c", "plot-caption")
	f.text(&paletteFile, "pal", "palettes")
	f.text(&paletteName, "pname", "palette-name")
	f.prepare = func(s *keymap.Session) error {
		s.Scene.Caption = caption
		return s.UsePalette(paletteFile, paletteName)
	}
	f.Func("keymap", "", func(name string) error {
		var known bool
		if f.layout, known = layouts[name]; !known {
			return errors.New("it must be classic or glvis4")
		}
		f.feedLayout = f.layout
		return nil
	})
	if err := f.parseAll(withShortKeys(args)); err != nil || f.refusal != nil {
		return nil, cmp.Or(f.refusal, err)
	}
	switch {
	case f.script != "" && f.hasInput():
		return nil, usagef("-run takes no mesh: the script names its files")
	case f.port < 0 || f.port > math.MaxUint16:
		return nil, usagef("-p must be from 0 to %d", math.MaxUint16)
	}
	if min(f.width, f.height) < 1 || max(f.width, f.height) > scene.MaxSide {
		return nil, usagef("-ww and -wh must be from 1 to %d", scene.MaxSide)
	}
	if !(f.density >= 1 && math.Round(float64(max(f.width, f.height))*f.density) <= scene.MaxSide) {
		return nil, usagef("-density must be at least 1, and keep the picture within %d pixels a side", scene.MaxSide)
	}
	if ext := filepath.Ext(f.output); ext != "" && !strings.EqualFold(ext, ".png") {
		return nil, usagef("-o %s: fevis writes pictures as .png only", f.output)
	}
	return f, nil
}

// pixels returns the size of a picture that is drawn without a window.
func (f *viewFlags) pixels() (width, height int) {
	return int(math.Round(float64(f.width) * f.density)), int(math.Round(float64(f.height) * f.density))
}

func (f *flags) hasInput() bool {
	return cmp.Or(f.mesh, f.visit, f.solution, f.scalars, f.vectors) != "" || f.demo || f.ranks != 0
}

// apply does all that the command line asks of a session.
func (f *viewFlags) apply(session *keymap.Session) error {
	if err := f.prepare(session); err != nil {
		return err
	}
	return f.runSteps(session)
}

func (f *viewFlags) runSteps(session *keymap.Session) error {
	for _, step := range f.steps {
		if err := step(session); err != nil {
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

func (s *session) view(args []string) error {
	f, err := parseViewFlags(args)
	switch {
	case err != nil:
		return err
	case f.version:
		_, err = fmt.Fprintln(s.stdout, "fevis", version())
		return err
	case f.keys:
		_, err = fmt.Fprint(s.stdout, keymap.Manual())
		return err
	}
	for _, warning := range f.warnings {
		s.warn(warning)
	}
	open := func() (*keymap.Source, error) { return s.source(*f.flags, f.arguments()) }
	if f.script != "" {
		script, err := s.readScript(f)
		if err != nil {
			return err
		}
		open, f.headless = script.start, f.headless || script.headless
	}
	switch {
	case f.driver:
		return s.printDriver(f)
	case !f.hasInput() && f.script == "" && f.output == "":
		return s.serve(f)
	case !f.wantsWindow():
		return s.drawOffscreen(f, open)
	}
	return s.openWindow(f, open)
}
