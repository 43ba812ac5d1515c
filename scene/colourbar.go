package scene

import "image"

// addColourBar draws the palette with its values and title, and the caption.
func (s *Scene) addColourBar(f *Frame) {
	values := s.ValueRange()
	first, step, intervals := values.Min, values.Length()/4, 4
	if s.Lines == LevelLines {
		first, step, intervals = s.levels()
	}
	var ticks []float64
	for i := range intervals + 1 {
		if tick := first + float64(i)*step; tick >= values.Min-step/1e6 && tick <= values.Max+step/1e6 {
			ticks = append(ticks, tick)
		}
	}
	texts, widest := formatAll(ticks...), 0
	for _, text := range texts {
		widest = max(widest, f.textWidth(text))
	}

	bar, rim := s.colourBarPlace(f, widest), f.em(1.0/14)
	f.clearWidth = bar.Min.X
	f.fill(bar.Inset(-rim), f.Ink)
	for y := bar.Min.Y; y < bar.Max.Y; y++ {
		colour := f.Palette[(2*(bar.Max.Y-y)-1)*len(f.Palette)/(2*bar.Dy())]
		f.fill(image.Rect(bar.Min.X, y, bar.Max.X, y+1), colour)
	}
	free := 2 * f.Height // the lowest place for the next label
	for i, tick := range ticks {
		y := bar.Max.Y - int((tick-values.Min)/values.Length()*float64(bar.Dy()+rim)+0.5)
		mark := image.Rect(bar.Max.X, y, bar.Max.X+f.em(0.3), y+rim)
		if s.Lines == LevelLines {
			mark.Min.X = bar.Min.X
		}
		f.fill(mark, f.Ink)
		if y <= free {
			f.label(texts[i], image.Pt(bar.Max.X+f.em(0.5), y+f.em(0.36)))
			free = y - f.em(1)
		}
	}
	title := s.shown().title
	f.label(title, image.Pt(min(bar.Min.X, f.Width-f.textWidth(title)-f.em(0.4)), bar.Min.Y-f.em(1)))
	if !s.HideCaption {
		f.label(s.Caption, image.Pt((f.Width-f.textWidth(s.Caption))/2, f.em(2)))
	}
}

// colourBarPlace puts the bar where GLVis does, moving outwards with the zoom,
// but keeps it and its labels in the picture.
func (s *Scene) colourBarPlace(f *Frame, labelWidth int) image.Rectangle {
	left, right, top := 0.73, 0.80, 0.65
	if s.Camera.Perspective {
		left, right, top = 0.724, 0.785, 0.604
	}
	half := float64(min(f.Width, f.Height)) / 2
	zoomed := half * max(s.Camera.Magnification(), 1)
	end := min(f.Width/2+int(right*zoomed), f.Width-labelWidth-f.em(0.9))
	reach := max(min(int(top*zoomed), f.Height/2-f.em(3.6)), 1)
	return image.Rect(end-int((right-left)*half), f.Height/2-reach, end, f.Height/2+reach)
}
