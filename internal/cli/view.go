package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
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

func (s *session) newScene(f *viewFlags) (*scene.Scene, input, error) {
	in, err := s.load(f.flags)
	if err != nil {
		return nil, in, err
	}
	return scene.New(in.Mesh, in.field, f.width, f.height), in, nil
}

// apply runs the keys and commands of the command line.
func (s *session) apply(f *viewFlags, sc *scene.Scene, r *render.Renderer, density func() float64) (*keymap.Session, error) {
	session := &keymap.Session{Scene: sc, Layout: f.layout, Warn: s.warn}
	session.Screenshot = func(path string) (string, error) {
		path, err := viewer.Screenshot(r, sc, density(), path)
		if err == nil && sc.FallsShort() {
			s.warn(path + ": " + sc.Accuracy())
		}
		return path, err
	}
	for _, step := range f.steps {
		if err := step(session); err != nil {
			return nil, err
		}
	}
	return session, nil
}

func (s *session) writePicture(f *viewFlags) error {
	// The file is read while the context is made, which must happen on this goroutine.
	var sc *scene.Scene
	loaded := make(chan error)
	go func() {
		var err error
		sc, _, err = s.newScene(f)
		loaded <- err
	}()
	r, contextErr := render.Offscreen()
	if contextErr == nil {
		defer r.Close()
	}
	if err := cmp.Or(<-loaded, contextErr); err != nil {
		return err
	}
	session, err := s.apply(f, sc, r, func() float64 { return 1 })
	if err == nil {
		_, err = session.Screenshot(f.output)
	}
	return err
}

func (s *session) openWindow(f *viewFlags) error {
	const advice = "add -o picture.png to write a picture instead, or set DISPLAY (over ssh, use ssh -X)"
	sc, in, err := s.newScene(f)
	if err != nil {
		return err
	}
	if !render.HasDisplay() {
		return errors.New("there is no display for a window: " + advice)
	}
	w, err := render.NewWindow(plain.Text(filepath.Base(in.Name))+" - fevis", f.width, f.height)
	if err != nil {
		return fmt.Errorf("%w: %s", err, advice)
	}
	defer w.Close()
	sc.Width, sc.Height, _ = w.Pixels()
	session, err := s.apply(f, sc, w.Renderer, func() float64 {
		_, _, density := w.Pixels()
		return density
	})
	if err != nil {
		return err
	}
	session.Message = ""
	return viewer.Run(w, session)
}
