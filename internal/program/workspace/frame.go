package workspace

import (
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"fevis/internal/parts/canvas"
	"fevis/internal/parts/ui"
	"fevis/internal/writers/picture"
	"fevis/keymap"
	"fevis/scene"
)

var outputKinds = map[keymap.Output]picture.Kind{keymap.MovieFrame: picture.MovieFrame, keymap.Model: picture.Model, keymap.Page: picture.Page}

// Screenshot writes the whole picture to a path, and returns that.
func (w *Workspace) Screenshot(path string) (string, error) { return w.write(picture.Screenshot, path) }

func (w *Workspace) write(kind picture.Kind, path string) (written string, err error) {
	if IsSaved(path) {
		return "", fmt.Errorf("%s: this is a saved workspace, which a picture must not replace; save writes workspaces", path)
	}
	w.WarnOfNonFinite()
	w.withCamerasJoined(func() { written, err = w.Pictures.Write(kind, w, path) })
	return written, err
}

// WarnOfNonFinite is called before a picture is drawn: see keymap.Session.WarnOfNonFinite.
func (w *Workspace) WarnOfNonFinite() {
	for _, s := range w.Sessions() {
		s.WarnOfNonFinite()
	}
}

// A Refinement brings the drawings of all views up to date: see scene.Refinement.
type Refinement []*scene.Refinement

// Refinement returns that work.
func (w *Workspace) Refinement() Refinement {
	w.arrange()
	return scene.Refinements(w.scenes())
}

// Run does the work, on any goroutine.
func (r Refinement) Run() { scene.RunTogether(r) }

// Cancel makes Run return soon.
func (r Refinement) Cancel() {
	for _, each := range r {
		each.Cancel()
	}
}

// Finish hands the result to the scenes, and reports whether Run went on to its end.
func (r Refinement) Finish() bool {
	for _, each := range r {
		each.Finish()
	}
	return r[0].Finished()
}

// Suits reports whether a workspace, as it is now, asks for the slow work that the refinement does.
func (r Refinement) Suits(w *Workspace) bool {
	return slices.EqualFunc(r, w.scenes(), (*scene.Refinement).Suits)
}

// Refined returns the true picture with some times as many pixels along each side, and how it falls short, if it does.
func (w *Workspace) Refined(factor int) (*scene.Frame, string) {
	if factor > 1 {
		return w.magnified(factor).Refined(1)
	}
	r := w.Refinement()
	r.Run()
	r.Finish()
	return w.Frame(), w.Warning()
}

// magnified returns a copy of the workspace that is fit only to be drawn.
func (w *Workspace) magnified(factor int) *Workspace {
	c := &Workspace{arrangement: w.arrangement, size: w.size.Mul(factor), density: w.density * float64(factor)}
	c.views = nil
	for _, v := range w.views {
		copied := view{title: v.title}
		for _, s := range v.inputs {
			copied.inputs = append(copied.inputs, s.Copy())
		}
		c.views = append(c.views, copied)
	}
	return c
}

// ModelFrame returns a frame that holds all the meshes of the view that has the focus.
func (w *Workspace) ModelFrame() *scene.Frame {
	v := w.viewWith(w.focus)
	f := v.base().Scene.ModelFrame()
	for _, s := range v.inputs[1:] {
		f.Overlaid = append(f.Overlaid, s.Scene.ModelFrame())
	}
	return f
}

// Warning says how the latest frame falls short of what the settings ask for, if it does.
func (w *Workspace) Warning() string {
	var warnings []string
	for i, v := range w.views {
		for _, s := range v.inputs {
			warning := s.Scene.Warning()
			switch {
			case warning == "":
				continue
			case len(v.inputs) > 1:
				warning = fmt.Sprintf("view %d, %s: %s", i+1, filepath.Base(s.Source.Name), warning)
			case len(w.views) > 1:
				warning = fmt.Sprintf("view %d: %s", i+1, warning)
			}
			warnings = append(warnings, warning)
		}
	}
	return strings.Join(warnings, "; ")
}

// Frame describes the picture from the latest refinement. A view that has had none is blank.
func (w *Workspace) Frame() *scene.Frame { return w.frame(func(*view, *scene.Frame) {}) }

// WindowFrame is Frame with what only a window shows of each view: the probe, and which of several has the focus.
func (w *Workspace) WindowFrame() *scene.Frame {
	return w.frame(func(v *view, f *scene.Frame) {
		top := 0
		if w.HasSeveralViews() {
			tag := fmt.Sprint(slices.Index(w.Sessions(), v.active) + 1)
			if v.base().Scene.Caption == "" { // which the name would cover
				tag += "  " + nameOf(v.active)
			}
			top = ui.Tag(f.Canvas(), tag, w.toAll || v.active == w.focus)
		}
		v.addProbe(f, top)
	})
}

// addProbe shows that of the active input, or else of any other that has one.
func (v *view) addProbe(f *scene.Frame, top int) {
	for _, s := range append([]*keymap.Session{v.active}, v.inputs...) {
		facts := s.Scene.Probe()
		if facts == nil || !s.Scene.IsDrawn() {
			continue
		}
		if len(v.inputs) > 1 {
			facts = slices.Insert(facts, 0, ui.Fact{Name: "input", Value: nameOf(s)})
		}
		s.Scene.MarkProbe(f)
		ui.Facts(f.Canvas(), facts, top)
		return
	}
}

func (w *Workspace) frame(decorate func(*view, *scene.Frame)) *scene.Frame {
	l, first := w.layout(), w.views[0].base().Scene
	whole := first.Blank(w.size.X, w.size.Y)
	scenes := map[*keymap.Session]*scene.Scene{}
	drawn := slices.DeleteFunc(w.Sessions(), func(s *keymap.Session) bool { return !s.Scene.IsDrawn() })
	for _, s := range drawn {
		scenes[s] = s.Scene
	}
	if !l.bar.Empty() {
		bar := first.Blank(l.bar.Dx(), l.bar.Dy())
		shareColourBar(bar, drawn, scenes)
		whole.Panels = append(whole.Panels, scene.Panel{Frame: bar, At: l.bar.Min})
	}
	for i, cell := range l.cells {
		v := &w.views[i]
		f := v.frame(scenes)
		decorate(v, f)
		if cell.Size() == w.size && len(w.views) == 1 {
			return f
		}
		whole.Panels = append(whole.Panels, scene.Panel{Frame: f, At: cell.Min})
		addTitle(whole.Canvas(), v.titleText(), cell)
	}
	return whole
}

// shareColourBar draws the bar of some inputs, and puts in place of their scenes those that leave it out.
func shareColourBar(bar *scene.Frame, inputs []*keymap.Session, scenes map[*keymap.Session]*scene.Scene) {
	var sharing []*scene.Scene
	for _, s := range inputs {
		sharing = append(sharing, s.Scene)
	}
	for i, copied := range scene.ShareColourBar(bar, sharing) {
		scenes[inputs[i]] = copied
	}
}

// frame returns the view's, made from those of its inputs that have a scene to draw.
func (v *view) frame(scenes map[*keymap.Session]*scene.Scene) *scene.Frame {
	base := v.base().Scene
	if scenes[v.base()] == nil {
		return base.Blank(base.Width, base.Height)
	}
	var overlaid []*scene.Scene
	for _, s := range v.inputs[1:] {
		if scenes[s] != nil {
			overlaid = append(overlaid, scenes[s])
		}
	}
	return scenes[v.base()].FrameWith(overlaid...)
}

// autoTitle stands for the names of a view's inputs.
const autoTitle = "auto"

func (v *view) titleText() string {
	if v.title != autoTitle {
		return v.title
	}
	var names []string
	for _, s := range v.inputs {
		names = append(names, nameOf(s))
	}
	return strings.Join(names, " + ")
}

// addTitle centres a title over a cell.
func addTitle(c *canvas.Canvas, title string, cell image.Rectangle) {
	title = c.Shortened(title, cell.Dx()-c.Em(0.6))
	c.Write(title, image.Pt(cell.Min.X+(cell.Dx()-c.TextWidth(title))/2, cell.Min.Y-c.Em(0.45)), c.TextSize, c.Ink)
}
