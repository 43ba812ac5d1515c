package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"

	"fevis/internal/base/plain"
	"fevis/internal/program/commandline"
	"fevis/internal/program/workspace"
	"fevis/internal/writers/picture"
	"fevis/keymap"
	"fevis/loaders"
	"fevis/render"
	"fevis/scene"
)

// shown is a workspace with the command line that it comes from.
type shown struct {
	*viewFlags
	workspace *workspace.Workspace
	inputs    []*keymap.Session // of each of the command line's
}

func (s *session) newShown(f *viewFlags) *shown {
	env := workspace.Environment{
		Open: s.source, Layout: f.layout, Warn: s.warn,
		Pictures: picture.Writer{Check: s.opened.checkOutput, Warn: s.warn},
		Share:    func(line string) { fmt.Fprintln(s.stdout, plain.Text(line)) },
		OpenFile: func(path string) (io.ReadCloser, error) {
			s.opened.add(path)
			text, err := loaders.ReadText(path)
			return io.NopCloser(bytes.NewReader(text)), err
		},
	}
	if f.Output != "" && f.Given("ww") {
		env.FixedSize.X = f.pixels.X
	}
	if f.Output != "" && f.Given("wh") {
		env.FixedSize.Y = f.pixels.Y
	}
	return &shown{viewFlags: f, workspace: workspace.New(env, f.pixels, f.Density)}
}

// An opener reads one of the command line's inputs. It may be called on any goroutine.
type opener func(input int) (*keymap.Source, error)

func (s *session) openInputs(f *viewFlags, open opener) (*shown, error) {
	sh := s.newShown(f)
	for i, saved := range f.saved {
		if saved != nil {
			first, err := sh.workspace.Restore(saved)
			if err != nil {
				return nil, err
			}
			sh.inputs = append(sh.inputs, first)
			continue
		}
		if len(sh.workspace.Sessions()) == workspace.MaxViews {
			return nil, usagef("there can be at most %d views and overlays", workspace.MaxViews)
		}
		source, err := open(i)
		if err != nil {
			return nil, err
		}
		sh.add(source)
	}
	return sh, nil
}

func (sh *shown) add(source *keymap.Source) {
	if source.Feed != nil {
		source.Feed.Layout = sh.feedLayout
	}
	sh.inputs = append(sh.inputs, sh.workspace.Add(source))
}

// drawWith gives the workspace its renderer, which can be used within a call of withContext.
func (sh *shown) drawWith(r *render.Renderer, withContext func(draw func())) {
	sh.workspace.Pictures.Draw = func(f *scene.Frame) (pixels *image.RGBA, warning string, err error) {
		withContext(func() {
			pixels, err = r.Picture(f)
			warning = r.Warning()
		})
		return pixels, warning, err
	}
}

// apply does all that the command line asks of the workspace.
func (sh *shown) apply() error {
	if err := sh.prepare(); err != nil {
		return err
	}
	return sh.runSteps()
}

// prepare sets the title, the captions and the palettes, which come before the steps.
func (sh *shown) prepare() error {
	sh.workspace.Focus().Title = sh.Title
	for _, session := range sh.workspace.Sessions() {
		view := sh.Every
		if i := slices.Index(sh.inputs, session); i >= 0 {
			view = sh.ViewOf(i)
		}
		session.Scene.Caption = cmp.Or(view.Caption, session.Scene.Caption)
		if err := session.UsePalette(view.PaletteFile, view.PaletteName); err != nil {
			return err
		}
	}
	return nil
}

func (sh *shown) runSteps() error {
	var steps []workspace.Step
	add := func(input *keymap.Session, view commandline.View) {
		for _, step := range view.Steps {
			steps = append(steps, workspace.Step{Input: input, IsKeys: step.IsKeys, Text: step.Text})
		}
	}
	add(nil, sh.Every)
	for i, input := range sh.inputs {
		add(input, sh.Inputs[i].View)
	}
	err := sh.workspace.Run(steps, len(sh.inputs))
	if errors.Is(err, keymap.ErrUsage) {
		return commandline.UsageError{Err: err}
	}
	return err
}
