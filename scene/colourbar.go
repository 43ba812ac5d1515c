package scene

import (
	"image"
	"slices"
	"strings"

	"fevis/internal/parts/canvas"
	"fevis/internal/parts/colour"
)

func (s *Scene) showsColourKey() bool { return s.LookOf(s.built.painting.Colouring).ColourBar }

// showsColours reports whether the latest frame has any faces or marks, and not only lines in ink.
func (s *Scene) showsColours() bool {
	return len(s.built.marks) > 0 || len(s.withFaces(s.built, s.built.sheets)) > 0
}

// addColourKey adds the caption, and the colour bar or the legend.
func (s *Scene) addColourKey(f *Frame) {
	c := f.Canvas()
	if !s.HideCaption {
		c.Label(s.Caption, image.Pt((f.Width-c.TextWidth(s.Caption))/2, c.Em(2)))
	}
	p := s.built.painting
	switch {
	case p.isCategorical():
		f.clearWidth = s.legend(p).Draw(c)
	case !s.barElsewhere:
		bar := s.colourBar()
		place := s.colourBarPlace(c, bar.LabelWidth(c))
		bar.Draw(c, place, f.Width/2)
		f.clearWidth = place.Min.X
	}
}

func (s *Scene) colourBar() *colour.Bar {
	p := s.built.painting
	bar := &colour.Bar{
		Title: p.title, Palette: s.palette(p), Scale: s.scaleOf(p), Format: s.ColourBarFormat, Undefined: s.built.undefined,
		Ruled: (s.Lines|s.Cut.Lines)&LevelLines != 0 && !s.levelLines.single,
	}
	bar.Ticks = bar.Scale.Divided(4)
	if bar.Ruled {
		bar.Ticks = s.levels(p)
	}
	if p.Colouring.IsQuality() {
		bar.Histogram = p.ranking.histogram(bar.Scale)
	}
	return bar
}

// colourBarPlace puts the bar where GLVis does, moving outwards with the zoom,
// but keeps it and its labels in the picture.
func (s *Scene) colourBarPlace(c *canvas.Canvas, labelWidth int) image.Rectangle {
	left, right, top := 0.73, 0.80, 0.65
	if s.Camera.Perspective {
		left, right, top = 0.724, 0.785, 0.604
	}
	half := float64(min(c.Width, c.Height)) / 2
	zoomed := half * max(s.Camera.Magnification(), 1)
	end := min(c.Width/2+int(right*zoomed), c.Width-labelWidth-c.Em(0.9))
	reach := max(min(int(top*zoomed), c.Height/2-c.Em(3.6)), 1)
	return image.Rect(end-int((right-left)*half), c.Height/2-reach, end, c.Height/2+reach)
}

// ShareColourBar draws one bar in a frame for some scenes, which must have been refined. It returns copies
// of them to make their frames from: those that the bar is true of have none of their own, and the others do.
func ShareColourBar(f *Frame, scenes []*Scene) (copies []*Scene) {
	var shared *colour.Bar
	var titles []string
	for _, s := range scenes {
		s = s.Copy()
		copies = append(copies, s)
		p := s.built.painting
		if p.Subject == (Subject{}) || p.isCategorical() || !s.showsColours() {
			continue
		}
		own := s.colourBar()
		if shared == nil {
			shared = s.colourBar()
			shared.Histogram = nil // which would be of one mesh
		}
		s.barElsewhere = own.Scale == shared.Scale && slices.Equal(own.Palette, shared.Palette)
		if !s.barElsewhere {
			s.LookOf(p.Colouring).ColourBar = true
			continue
		}
		shared.Undefined = shared.Undefined || own.Undefined
		if !slices.Contains(titles, own.Title) {
			titles = append(titles, own.Title)
		}
	}
	if shared != nil {
		c := f.Canvas()
		shared.Title = strings.Join(titles, ", ")
		left := max(min(c.Em(1), f.Width-shared.LabelWidth(c)-c.Em(2.2)), c.Hairline())
		reach := max(min(f.Height/2-c.Em(3.6), c.Em(18)), 1)
		shared.Draw(c, image.Rect(left, f.Height/2-reach, left+c.Em(1.4), f.Height/2+reach), f.Width-c.Em(0.8))
	}
	return copies
}
