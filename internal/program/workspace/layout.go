package workspace

import (
	"image"
	"math"
	"slices"

	"fevis/scene"
)

// A layout says where the parts of the picture are.
type layout struct {
	// Each view has a cell, and above that a strip for its title if any has one.
	cells       []image.Rectangle
	titleHeight int
	bar         image.Rectangle // of the shared colour bar, or empty
}

// The sizes of a title's strip and of the shared bar's margin, in multiples of the text size.
const titleHeight, barWidth = 1.8, 8

func (w *Workspace) layout() (l layout) {
	c := scene.NewFrame(w.size.X, w.size.Y, w.density).Canvas()
	free := w.size
	if w.sharedBar {
		free.X -= min(c.Em(barWidth), free.X/2)
		l.bar = image.Rect(free.X, 0, w.size.X, w.size.Y)
	}
	rows, columns := w.grid(free)
	pitch := image.Pt(max(free.X/columns, 1), max(free.Y/rows, 1))
	if slices.ContainsFunc(w.views, func(v view) bool { return v.title != "" }) {
		l.titleHeight = min(c.Em(titleHeight), pitch.Y/2)
	}
	for i := range w.views {
		corner := image.Pt(i%columns*pitch.X, i/columns*pitch.Y)
		l.cells = append(l.cells, image.Rect(0, l.titleHeight, pitch.X, pitch.Y).Add(corner))
	}
	return l
}

// grid returns the rows and columns that were asked for, or else those that leave the views the longest short side.
func (a *arrangement) grid(free image.Point) (rows, columns int) {
	if a.rows > 0 {
		return a.rows, a.columns
	}
	best := -1
	for down := 1; down <= max(len(a.views), 1); down++ {
		across := max((len(a.views)+down-1)/down, 1)
		if side := min(free.X/across, free.Y/down); side > best {
			best, rows, columns = side, down, across
		}
	}
	return rows, columns
}

// arrange gives each scene what follows from its place in the workspace.
func (w *Workspace) arrange() {
	if w.rows*w.columns < len(w.views) {
		w.rows, w.columns = 0, 0
	}
	for i, cell := range w.layout().cells {
		v := &w.views[i]
		base := v.base().Scene
		base.Width, base.Height, base.Density = cell.Dx(), cell.Dy(), w.density
		isOverlaid := len(v.inputs) > 1
		for _, s := range v.inputs {
			s.Scene.LayOver(base)
			// Heights would part what is laid over a 2D mesh from its colours. Graphs in 1D keep theirs, on one scale.
			isGraph := s.Scene.Mesh().SpaceDim == 1
			s.Scene.Flat = isOverlaid && !isGraph
			s.Scene.SharesRange = w.links[rangeLink] || isOverlaid && isGraph
		}
	}
}

// viewAt returns the view at a pixel of the picture, and that pixel in the view.
func (w *Workspace) viewAt(at [2]float64) (v *view, within [2]float64) {
	l := w.layout()
	for i, cell := range l.cells {
		withTitle := cell
		withTitle.Min.Y -= l.titleHeight
		if image.Pt(int(math.Floor(at[0])), int(math.Floor(at[1]))).In(withTitle) {
			return &w.views[i], [2]float64{at[0] - float64(cell.Min.X), at[1] - float64(cell.Min.Y)}
		}
	}
	return nil, at
}
