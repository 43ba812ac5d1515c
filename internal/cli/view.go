package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"

	"fevis/internal/plain"
	"fevis/internal/viewer"
	"fevis/keymap"
	"fevis/render"
	"fevis/scene"
)

// viewFlags are those of the command that draws.
type viewFlags struct {
	*flags
	output        string
	width, height int
	layout        keymap.Layout
	steps         []func(*keymap.Session) error // -k and -do, in order
	version, keys bool
}

var layouts = map[string]keymap.Layout{"classic": keymap.Classic, "glvis4": keymap.GLVis4}

func parseViewFlags(args []string) (*viewFlags, error) {
	f := &viewFlags{flags: newFlags()}
	f.text(&f.output, "o")
	f.number(&f.width, 800, "ww", "window-width")
	f.number(&f.height, 700, "wh", "window-height")
	f.BoolVar(&f.version, "version", false, "")
	f.BoolVar(&f.keys, "keys", false, "")
	f.Func("k", "", func(keys string) error {
		f.steps = append(f.steps, func(s *keymap.Session) error { s.Keys(keys); return nil })
		return nil
	})
	f.Func("do", "", func(line string) error {
		f.steps = append(f.steps, func(s *keymap.Session) error { return do(s, line) })
		return nil
	})
	var paletteFile, paletteName string
	f.text(&paletteFile, "pal", "palettes")
	f.text(&paletteName, "pname", "palette-name")
	f.steps = append(f.steps, func(s *keymap.Session) error { return s.UsePalette(paletteFile, paletteName) })
	f.Func("keymap", "", func(name string) error {
		var known bool
		if f.layout, known = layouts[name]; !known {
			return errors.New("it must be classic or glvis4")
		}
		return nil
	})
	if err := f.parseAll(args); err != nil {
		return nil, err
	}
	if min(f.width, f.height) < 1 || max(f.width, f.height) > scene.MaxSide {
		return nil, usagef("-ww and -wh must be from 1 to %d", scene.MaxSide)
	}
	if ext := filepath.Ext(f.output); ext != "" && !strings.EqualFold(ext, ".png") {
		return nil, usagef("-o %s: fevis writes pictures as .png only", f.output)
	}
	return f, nil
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
	case f.output != "":
		return s.writePicture(f)
	}
	return s.openWindow(f)
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(unknown version)"
}

func (s *session) newSession(f *viewFlags) (*keymap.Session, error) {
	source, err := s.source(*f.flags, f.arguments())
	if err != nil {
		return nil, err
	}
	session := keymap.NewSession(source, f.width, f.height)
	session.Layout, session.Warn = f.layout, s.warn
	session.OpenFile = func(path string) (io.ReadCloser, error) { return os.Open(path) }
	session.Share = func(line string) { fmt.Fprintln(s.stdout, plain.Text(line)) }
	return session, nil
}

// apply gives a session its renderer, and runs the keys and commands of the command line.
func (s *session) apply(f *viewFlags, session *keymap.Session, r *render.Renderer) error {
	session.Screenshot = func(path string) (string, error) {
		path, err := viewer.Screenshot(r, session.Scene, path)
		if warning := session.Scene.Warning(); err == nil && warning != "" {
			s.warn(path + ": " + warning)
		}
		return path, err
	}
	for _, step := range f.steps {
		if err := step(session); err != nil {
			return err
		}
	}
	return nil
}

// stepNumber finds the place in a picture's name for the number of its step.
var stepNumber = regexp.MustCompile(`%(0[0-9])?d`)

func (s *session) writePicture(f *viewFlags) error {
	// The file is read while the context is made, which must happen on this goroutine.
	var session *keymap.Session
	loaded := make(chan error)
	go func() {
		var err error
		session, err = s.newSession(f)
		loaded <- err
	}()
	r, contextErr := render.Offscreen()
	if contextErr == nil {
		defer r.Close()
	}
	if err := cmp.Or(<-loaded, contextErr); err != nil {
		return err
	}
	if err := s.apply(f, session, r); err != nil {
		return err
	}
	if !stepNumber.MatchString(f.output) {
		_, err := session.Screenshot(f.output)
		return err
	}
	for step := range max(len(session.Source.Times), 1) {
		if err := session.Do(fmt.Sprint("step ", step)); err != nil {
			return err
		}
		path := stepNumber.ReplaceAllStringFunc(f.output, func(format string) string { return fmt.Sprintf(format, step) })
		if _, err := session.Screenshot(path); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) openWindow(f *viewFlags) error {
	const advice = "add -o picture.png to write a picture instead, or set DISPLAY (over ssh, use ssh -X)"
	var session *keymap.Session
	var loadErr error
	load := func() { session, loadErr = s.newSession(f) }
	w, err := (*render.Window)(nil), errors.New("there is no display for a window")
	if render.HasDisplay() {
		w, err = render.NewWindow("fevis", f.width, f.height)
	}
	if err != nil {
		load() // a fault of the file comes first
		return cmp.Or(loadErr, fmt.Errorf("%w: %s", err, advice))
	}
	defer w.Close()
	if err := viewer.Await(w, "Reading "+cmp.Or(f.mesh, f.visit), load); errors.Is(err, viewer.ErrClosed) {
		return nil
	} else if err != nil {
		return err
	} else if loadErr != nil {
		return loadErr
	}
	session.Scene.Width, session.Scene.Height, session.Scene.Density = w.Pixels()
	printLine := session.Share
	session.Share = func(line string) {
		printLine(line)
		w.Copy(plain.Text(line))
	}
	if err := s.apply(f, session, w.Renderer); err != nil {
		return err
	}
	session.Message = ""
	return viewer.Run(w, session)
}
