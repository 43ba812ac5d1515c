package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"path/filepath"
	"strings"

	"fevis/internal/base/atomicfile"
	"fevis/internal/parts/command"
	"fevis/keymap"
	"fevis/scene"
)

// ending is that of a saved workspace's name.
const ending = ".fevis"

var fileCommands = command.Table[caller]{
	{
		Name: "save", Once: true, Help: "Write the whole workspace to a file that ends in .fevis, which opens like a mesh; by default to the last such file",
		Forms:   forms{command.With(optionalFile, caller.save)},
		Filling: func(c caller) string { return command.Quote(cmp.Or(c.savedAs, "work"+ending)) },
	},
}

func (c caller) save(path string) (err error) {
	path = cmp.Or(path, c.savedAs)
	switch given := filepath.Ext(path); {
	case path == "":
		return fmt.Errorf("%w: save FILE%s", keymap.ErrUsage, ending)
	case given == "":
		path += ending
	case !strings.EqualFold(given, ending):
		return fmt.Errorf("%s: the name of a workspace must end in %s; screenshot writes pictures", path, ending)
	}
	var saved *Saved
	c.withCamerasJoined(func() { saved, err = c.saved() })
	err = cmp.Or(err, c.Pictures.Check(path))
	if err != nil {
		return err
	}
	saved.mapPaths(toFolderOf(path))
	err = atomicfile.Write(path, func(file io.Writer) error {
		_, err := io.WriteString(file, saved.text())
		return err
	})
	if err == nil {
		c.savedAs, c.from.Message = path, "saved "+path
	}
	return err
}

// saved returns the workspace as it is, with the paths by which its inputs were opened.
func (w *Workspace) saved() (*Saved, error) {
	saved := &Saved{Size: w.size, Density: w.density, settings: linesOf(w.changes(true, w.focus))}
	for _, s := range w.Sessions() {
		source := s.Source
		if source.Request == nil {
			return nil, fmt.Errorf("%s cannot be opened again, so the workspace cannot be saved", source.Name)
		}
		in := &savedInput{overlaid: s != w.viewWith(s).base(), request: *source.Request, solution: source.Solution}
		in.request.Step = source.Step
		in.settings = linesOf(w.changesOf(s, command.SavedOnly))
		saved.inputs = append(saved.inputs, in)
	}
	return saved, nil
}

func linesOf(commands [][]string) (lines []line) {
	for _, words := range commands {
		lines = append(lines, line{words: words})
	}
	return lines
}

// Restore adds the views of a saved workspace, and if it had none before, takes its layout and links too. It returns their first input.
// A setting that no longer fits the data is left out, with a warning.
func (w *Workspace) Restore(saved *Saved) (*keymap.Session, error) {
	if len(w.Sessions())+len(saved.inputs) > MaxViews {
		return nil, fmt.Errorf("%s: %w", saved.Path, errTooManyViews)
	}
	own := New(w.Environment, w.size, w.density)
	for _, in := range saved.inputs {
		if err := own.restoreInput(saved, in); err != nil {
			return nil, err
		}
	}
	for _, l := range saved.settings {
		if err := own.applySaved(saved, l, own.focus); err != nil {
			return nil, err
		}
	}
	own.joinCameras()
	if len(w.views) == 0 {
		w.arrangement, w.focus, w.savedAs = own.arrangement, own.focus, saved.Path
	} else {
		w.views = append(w.views, own.views...)
	}
	w.SetBackground(w.background)
	w.arrange()
	return own.focus, nil
}

func (w *Workspace) restoreInput(saved *Saved, in *savedInput) error {
	source, err := w.openWhatFits(saved, in)
	if err != nil {
		return fmt.Errorf("%s: %v", saved.Path, err) // not a mistake in the command line
	}
	s := w.Add(source)
	if in.overlaid {
		w.remove(s)
		caller{w, s}.layOver(w.views[len(w.views)-1].base(), s, false)
		w.setFocus(w.viewWith(s).base()) // so that its own view's keys go to the mesh beneath
		w.setFocus(w.views[0].base())
	}
	for _, l := range in.settings {
		if err := w.applySaved(saved, l, s); err != nil {
			return err
		}
	}
	s.Message, w.focus.Message = "", ""
	return nil
}

// openWhatFits reads an input, and if need be leaves out the step or the field that its files no longer have.
func (w *Workspace) openWhatFits(saved *Saved, in *savedInput) (*keymap.Source, error) {
	source, failure := w.openSaved(in)
	if failure == nil {
		return source, nil
	}
	withoutStep, withoutField := *in, *in
	withoutStep.request.Step, withoutStep.solution = 0, 0
	withoutField.request.Field = ""
	for _, try := range []struct {
		what    string
		isGiven bool
		input   *savedInput
	}{
		{"step", in.request.Step != 0 || in.solution != 0, &withoutStep},
		{"field", in.request.Field != "", &withoutField},
	} {
		if !try.isGiven {
			continue
		}
		if source, err := w.openSaved(try.input); err == nil {
			w.Warn(fmt.Sprintf("%s: the %s is left out: %v", saved.Path, try.what, failure))
			return source, nil
		}
	}
	return nil, failure
}

// openSaved reads an input. Of a stream it takes one solution, and no command: the settings are those that were saved.
func (w *Workspace) openSaved(in *savedInput) (*keymap.Source, error) {
	source, err := w.Open(in.request)
	if err != nil || source.Feed == nil {
		return source, err
	}
	feed := source.Feed
	source.Feed = nil
	for source.Solution < in.solution {
		cue, err := feed.Next()
		if errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("%s: there is no solution %d: they are numbered 0 to %d", source.Name, in.solution, source.Solution)
		}
		if err != nil {
			return nil, err
		}
		source = cmp.Or(cue.Source, source)
	}
	return source, nil
}

func (w *Workspace) applySaved(saved *Saved, l line, s *keymap.Session) (err error) {
	if c := commands.Find(l.words[0]); c != nil {
		err = c.Apply(caller{w, s}, l.words[1:])
	} else {
		err = s.Set(l.words)
	}
	place := fmt.Sprintf("%s:%d", saved.Path, l.number)
	if errors.Is(err, keymap.ErrUsage) {
		return fmt.Errorf("%s: %v", place, err) // not a mistake in the command line
	}
	if err != nil {
		w.Warn(fmt.Sprintf("%s: %s is left out: %v", place, l.words[0], err))
	}
	return nil
}

// load puts a saved workspace in the place of this one. If that fails, this one stays as it is.
func (w *Workspace) load(from *keymap.Session, path string) error {
	loaded := New(w.Environment, w.size, w.density)
	var saved *Saved
	var err error
	return slowly(from, "Reading "+path, func() {
		saved, err = Read(path)
		if err == nil {
			_, err = loaded.Restore(saved)
		}
	}, func() error {
		if err != nil {
			return err
		}
		w.arrangement, w.savedAs = loaded.arrangement, path
		w.setFocus(loaded.focus)
		w.SetBackground(w.background)
		from.Message, w.focus.Message = "opened "+path, "opened "+path
		inPoints := func(pixels int) int {
			return min(max(int(math.Round(float64(pixels)/saved.Density*w.density)), 1), scene.MaxSide)
		}
		w.size = image.Pt(cmp.Or(w.FixedSize.X, inPoints(saved.Size.X)), cmp.Or(w.FixedSize.Y, inPoints(saved.Size.Y)))
		return nil
	})
}
