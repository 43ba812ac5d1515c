// Package workspace holds the views of a window or a picture: their layout and links,
// which of them keys go to, the history for undo, and the file that all this is saved in.
package workspace

import (
	"cmp"
	"image"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"fevis/internal/writers/picture"
	"fevis/keymap"
	"fevis/loaders"
	"fevis/scene"
)

// MaxViews is how many inputs a workspace can show, in views of their own or laid over others.
const MaxViews = 16

// An Environment is what the program lends a workspace.
type Environment struct {
	// Open reads an input. It may be called on any goroutine.
	Open func(loaders.Request) (*keymap.Source, error)
	// Pictures writes the files of screenshots and the like. Its Check guards saved workspaces too.
	Pictures picture.Writer

	// These are given to each view: see keymap.Session.
	Layout    keymap.Layout
	OpenFile  func(path string) (io.ReadCloser, error)
	Warn      func(message string)
	Share     func(line string)
	FixedSize image.Point
}

// A Workspace is one or more views side by side.
type Workspace struct {
	Environment
	arrangement
	size    image.Point // of the whole picture, in pixels
	density float64

	focus *keymap.Session // the input that keys go to
	toAll bool            // they go to every view
	// background starts slow work on another goroutine, or is nil.
	background func(what string, work func(), finish func() error)
	savedAs    string // the path of the file that was last saved or loaded

	turn
	history history
	drag    drag
}

// An arrangement is the views and how they are put together.
type arrangement struct {
	views         []view
	rows, columns int // 0 to have them chosen
	links         linkSet
	sharedBar     bool
}

// A view is a part of the picture, with a camera of its own.
type view struct {
	// inputs has its mesh, and then those that are laid over that. The slice is replaced, never changed.
	inputs []*keymap.Session
	active *keymap.Session // the one of them that keys go to
	title  string
}

func (v *view) base() *keymap.Session { return v.inputs[0] }

func viewOf(s *keymap.Session) view { return view{inputs: []*keymap.Session{s}, active: s} }

func startingArrangement() arrangement { return arrangement{links: linkSet{cameraLink: true}} }

// New returns a workspace without views, whose picture has a size in pixels. Add or Restore gives it some.
func New(env Environment, size image.Point, density float64) *Workspace {
	return &Workspace{Environment: env, arrangement: startingArrangement(), size: size, density: density}
}

// Add shows a source in a new view, and returns its session.
func (w *Workspace) Add(source *keymap.Source) *keymap.Session {
	s := keymap.NewSession(source, w.size.X, w.size.Y)
	w.equip(s)
	w.views = append(w.views, viewOf(s))
	w.focus = cmp.Or(w.focus, s)
	w.arrange()
	return s
}

// SetBackground has slow commands run by a function from now on: see keymap.Session.Background.
// It also hands the views whatever has changed in the environment.
func (w *Workspace) SetBackground(background func(what string, work func(), finish func() error)) {
	w.background = background
	for _, s := range w.Sessions() {
		w.equip(s)
	}
}

// equip makes a session one of this workspace's.
func (w *Workspace) equip(s *keymap.Session) {
	s.Host, s.Layout, s.FixedSize = w, w.Layout, w.FixedSize
	s.OpenFile, s.Warn = w.OpenFile, w.Warn
	s.Share = func(line string) { w.Share(line) }
	s.Screenshot = func(path string) (string, error) { return w.write(picture.Screenshot, path) }
	s.Export = func(output keymap.Output, path string) (string, error) { return w.write(outputKinds[output], path) }
	s.Background = nil
	if w.background != nil {
		s.Background = func(what string, work func(), finish func() error) { w.startJob(s, what, work, finish) }
	}
}

// Sessions returns those of all inputs, view by view.
func (a *arrangement) Sessions() (all []*keymap.Session) {
	for _, v := range a.views {
		all = append(all, v.inputs...)
	}
	return all
}

func (a *arrangement) scenes() (all []*scene.Scene) {
	for _, s := range a.Sessions() {
		all = append(all, s.Scene)
	}
	return all
}

// indexOf returns the place of the view that has an input, or −1.
func (a *arrangement) indexOf(s *keymap.Session) int {
	return slices.IndexFunc(a.views, func(v view) bool { return slices.Contains(v.inputs, s) })
}

func (a *arrangement) viewWith(s *keymap.Session) *view { return &a.views[a.indexOf(s)] }

// Focus returns the session that keys go to. It also holds the message, the command line and the help.
func (w *Workspace) Focus() *keymap.Session { return w.focus }

func (w *Workspace) setFocus(s *keymap.Session) {
	w.viewWith(s).active = s
	if old := w.focus; old != nil && old != s {
		s.Message, s.Prompt, s.ShowHelp, s.Title = old.Message, old.Prompt, old.ShowHelp, old.Title
		old.Prompt.Open, old.ShowHelp = false, false
	}
	w.focus = s
}

// HasSeveralViews reports whether keys have more than one input to go to.
func (w *Workspace) HasSeveralViews() bool { return len(w.Sessions()) > 1 }

// Size returns that of the whole picture, in pixels.
func (w *Workspace) Size() image.Point { return w.size }

// SetSize changes that.
func (w *Workspace) SetSize(size image.Point) {
	w.size = size
	w.arrange()
}

// Density returns the pixels in a point.
func (w *Workspace) Density() float64 { return w.density }

// SetDensity changes that.
func (w *Workspace) SetDensity(density float64) {
	w.density = density
	w.arrange()
}

// Quit reports whether the user has asked to close the window.
func (w *Workspace) Quit() bool {
	return slices.ContainsFunc(w.Sessions(), func(s *keymap.Session) bool { return s.Quit })
}

// Title returns the window's.
func (w *Workspace) Title() string {
	var names []string
	for _, s := range append([]*keymap.Session{w.focus}, w.Sessions()...) {
		if s.Title != "" {
			return s.Title
		}
	}
	for _, s := range w.Sessions() {
		if name := filepath.Base(s.Source.Name); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, " + ") + " - fevis"
}

// TakeMove returns where a command has asked for the window to be moved, once, or nil.
func (w *Workspace) TakeMove() (to *image.Point) {
	for _, s := range w.Sessions() {
		to, s.MoveTo = cmp.Or(s.MoveTo, to), nil
	}
	return to
}

// nameOf describes an input by its file and the field that is coloured.
func nameOf(s *keymap.Session) string {
	name := filepath.Base(s.Source.Name)
	if field := s.Scene.Field(); field != nil && s.Scene.Colouring == scene.NoColouring {
		return name + ": " + field.Name
	}
	return name
}
