package cli

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"path/filepath"
	"strings"

	"fevis/internal/program/commandline"
	"fevis/internal/program/workspace"
	"fevis/keymap"
	"fevis/loaders"
	"fevis/scene"
)

// viewFlags are those of the command that draws.
type viewFlags struct {
	*commandline.Line
	layout     keymap.Layout
	feedLayout keymap.Layout // of the keys in scripts and streams
	// saved has, for each input, the workspace that it names, or nil.
	saved  []*workspace.Saved
	pixels image.Point // the size of a picture that is drawn without a window
}

var layouts = map[string]keymap.Layout{"classic": keymap.Classic, "glvis4": keymap.GLVis4}

func newViewFlags(line *commandline.Line) (*viewFlags, error) {
	f := &viewFlags{Line: line, layout: layouts[cmp.Or(line.Keymap, "classic")], feedLayout: layouts[cmp.Or(line.Keymap, "glvis4")]}
	switch {
	case f.Script != "" && f.hasInput():
		return nil, usagef("-run takes no mesh: the script names its files")
	case f.Port < 0 || f.Port > math.MaxUint16:
		return nil, usagef("-p must be from 0 to %d", math.MaxUint16)
	}
	if ext := filepath.Ext(f.Output); ext != "" && !strings.EqualFold(ext, ".png") {
		return nil, usagef("-o %s: fevis writes pictures as .png only", f.Output)
	}
	if err := f.checkSize(); err != nil {
		return nil, err
	}
	if err := f.readSaved(); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *viewFlags) checkSize() error {
	f.pixels = image.Pt(int(math.Round(float64(f.Width)*f.Density)), int(math.Round(float64(f.Height)*f.Density)))
	switch {
	case min(f.Width, f.Height) < 1 || max(f.Width, f.Height) > scene.MaxSide:
		return usagef("-ww and -wh must be from 1 to %d", scene.MaxSide)
	case !(f.Density >= 1 && math.Round(float64(max(f.Width, f.Height))*f.Density) <= scene.MaxSide):
		return usagef("-density must be at least 1, and keep the picture within %d pixels a side", scene.MaxSide)
	}
	return nil
}

// readSaved reads the inputs that are saved workspaces. One that stands alone has the say on the size, unless a flag does.
func (f *viewFlags) readSaved() (err error) {
	f.saved = make([]*workspace.Saved, len(f.Inputs))
	for i, in := range f.Inputs {
		f.saved[i], err = savedAt(in.Request)
		if err != nil {
			return err
		}
	}
	saved := f.saved[0]
	if saved == nil || len(f.Inputs) > 1 {
		return nil
	}
	if !f.Given("density") {
		f.Density = saved.Density
	}
	inPoints := func(pixels int) int { return max(int(math.Round(float64(pixels)/saved.Density)), 1) }
	if !f.Given("ww") {
		f.Width = inPoints(saved.Size.X)
	}
	if !f.Given("wh") {
		f.Height = inPoints(saved.Size.Y)
	}
	if !f.Given("density") && !f.Given("ww") && !f.Given("wh") {
		f.pixels = saved.Size // which whole points may not make
		return nil
	}
	return f.checkSize()
}

// savedAt returns the workspace that a request names in place of a mesh, or nil if it names none.
func savedAt(r loaders.Request) (*workspace.Saved, error) {
	if !workspace.IsSaved(r.Mesh) {
		return nil, nil
	}
	if words := commandline.Words(r); len(words) > len(commandline.Words(loaders.NewRequest(r.Mesh))) {
		return nil, usagef("%s: a workspace names its own inputs, so it takes no %s", r.Mesh, words[2])
	}
	return workspace.Read(r.Mesh)
}

// request returns that of the first input.
func (f *viewFlags) request() loaders.Request { return f.Inputs[0].Request }

func (f *viewFlags) hasInput() bool { return !f.request().IsEmpty() }

func (s *session) view(line *commandline.Line) error {
	f, err := newViewFlags(line)
	switch {
	case err != nil:
		return err
	case f.Version:
		_, err = fmt.Fprintln(s.stdout, "fevis", version())
		return err
	case f.Keys:
		_, err = fmt.Fprint(s.stdout, workspace.Manual())
		return err
	}
	for _, warning := range f.Warnings {
		s.warn(warning)
	}
	open := func(i int) (*keymap.Source, error) { return s.source(f.Inputs[i].Request) }
	if f.Script != "" {
		script, err := s.readScript(f)
		if err != nil {
			return err
		}
		open = func(int) (*keymap.Source, error) { return script.start() }
		f.Headless = f.Headless || script.headless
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
