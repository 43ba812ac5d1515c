package scene

import (
	"image"
	"image/color"
	"math"
	"slices"

	"fevis/scene/tess"
)

// addColourBar draws the palette with its values and title, or the legend, and the caption.
func (s *Scene) addColourBar(f *Frame, p *painting) {
	if !s.HideCaption {
		f.label(s.Caption, image.Pt((f.Width-f.textWidth(s.Caption))/2, f.em(2)))
	}
	if p.legend != nil {
		s.addLegend(f, p)
		return
	}
	values := f.Values
	levels, lined := values.divided(4), (s.Lines|s.Cut.Lines)&LevelLines != 0 && !s.levelLines.single
	if lined {
		levels = s.levels(p)
	}
	var ticks []float64
	for i := range levels.Count {
		if tick := levels.Value(i); math.Abs(values.Share(tick)-0.5) <= 0.5+1e-7 {
			ticks = append(ticks, tick)
		}
	}
	texts, widest := s.ColourBarFormat.all(ticks...), 0
	if values.Logarithmic { // none is rounding error beside the rest
		texts = s.ColourBarFormat.distinct(ticks)
	}
	for _, text := range texts {
		widest = max(widest, f.textWidth(text))
	}

	if s.built.undefined {
		widest = max(widest, f.textWidth(undefinedLabel))
	}

	bar, rim := s.colourBarPlace(f, widest), f.em(1.0/14)
	if f.clearWidth = bar.Min.X; p.colouring.IsQuality() {
		f.addHistogram(p.ranking, bar)
	}
	if s.built.undefined {
		f.addUndefined(bar)
	}
	f.fill(bar.Inset(-rim), f.Ink)
	f.fill(bar, f.Background)
	for y := bar.Min.Y; y < bar.Max.Y; y++ {
		colour := f.Palette[(2*(bar.Max.Y-y)-1)*len(f.Palette)/(2*bar.Dy())]
		f.fill(image.Rect(bar.Min.X, y, bar.Max.X, y+1), colour)
	}
	stride := 1 + f.em(1.1)*(len(ticks)-1)/bar.Dy() // between the ticks that there is room to label
	free := 2 * f.Height                            // the lowest place for the next label
	for i, tick := range ticks {
		y := bar.Max.Y - int(values.Share(tick)*float64(bar.Dy()+rim)+0.5)
		mark := image.Rect(bar.Max.X, y, bar.Max.X+f.em(0.3), y+rim)
		if lined {
			mark.Min.X = bar.Min.X
		}
		f.fill(mark, f.Ink)
		if i%stride == 0 && y <= free {
			f.label(texts[i], image.Pt(bar.Max.X+f.em(0.5), y+f.em(0.36)))
			free = y - f.em(1)
		}
	}
	title := f.shortened(p.title, f.Width/2)
	f.label(title, image.Pt(min(bar.Min.X, f.Width-f.textWidth(title)-f.em(0.4)), bar.Min.Y-f.em(1)))
}

// The greys of the hatching on faces whose values are not finite, as in the shader.
var hatchGreys = [2]color.RGBA{{204, 204, 204, 255}, {77, 77, 77, 255}}

const undefinedLabel = "NaN, ∞"

// HatchPitch returns the distance along a row of pixels from one line of that hatching to the next.
func (f *Frame) HatchPitch() int { return f.em(8.0 / 14) }

// addUndefined shows that hatching below the bar.
func (f *Frame) addUndefined(bar image.Rectangle) {
	swatch := image.Rect(bar.Min.X, bar.Max.Y+f.em(0.9), bar.Max.X, bar.Max.Y+f.em(2.2))
	f.fill(swatch.Inset(-f.em(1.0/14)), f.Ink)
	f.fill(swatch, hatchGreys[0])
	pitch := f.HatchPitch()
	for y := swatch.Min.Y; y < swatch.Max.Y; y++ {
		for x := swatch.Min.X - pitch - y%pitch; x < swatch.Max.X; x += pitch {
			f.fill(image.Rect(x, y, x+3*pitch/8, y+1).Intersect(swatch), hatchGreys[1])
		}
	}
	f.label(undefinedLabel, image.Pt(bar.Max.X+f.em(0.5), swatch.Max.Y-f.em(0.3)))
}

// hasUndefined reports whether any of a drawing's values is not finite.
func hasUndefined(b *tess.Buffers) bool {
	for i := range b.Vertices {
		if value := b.Vertices[i].Value; !(math.Abs(float64(value)) <= math.MaxFloat32) {
			return true
		}
	}
	return false
}

// addHistogram shows beside the bar how many elements have their worst value at each height.
func (f *Frame) addHistogram(r *ranking, bar image.Rectangle) {
	const bins = 24
	var counts [bins]int
	for i, below := 0, 0; i < bins; i++ {
		upTo := r.countWorse(f.Values.At(float64(i+1) / bins))
		if !r.quality.LowIsBad() {
			upTo = len(r.order) - upTo
		}
		if i == bins-1 {
			upTo = len(r.order)
		}
		counts[i], below = upTo-below, upTo
	}
	right, most := bar.Min.X-f.em(0.2), slices.Max(counts[:])
	for i, count := range counts {
		if count > 0 { // a single bad element must show
			length := max(f.em(3*float64(count)/float64(most)), f.em(0.25))
			column := image.Rect(right-length, bar.Max.Y-bar.Dy()*(i+1)/bins, right, bar.Max.Y-bar.Dy()*i/bins)
			f.fill(column, f.Background)
			f.fill(column.Inset(f.em(1.0/14)), histogramGrey)
		}
	}
}

var histogramGrey = color.RGBA{128, 128, 128, 255}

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
