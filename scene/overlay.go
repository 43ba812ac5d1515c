package scene

import (
	"image"
	"image/color"
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"fevis/internal/base/plain"
	"fevis/internal/base/typeface"
)

// An Overlay is drawn over the scene, item by item, in pixels from the top left.
type Overlay []Item

// An Item is text, if it has any; and otherwise a filled quadrilateral.
type Item struct {
	Colour color.RGBA // with alpha premultiplied

	Text     string
	TextSize float64
	At       image.Point // the start of the baseline

	Corners [4]r2.Vec

	// Depth lets the scene hide text. It runs from 0, in front of everything, to 1.
	Depth float64
}

// Corners returns those of a rectangle, clockwise from the top left.
func Corners(r image.Rectangle) [4]r2.Vec {
	left, top, right, bottom := float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)
	return [4]r2.Vec{{X: left, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: left, Y: bottom}}
}

func (f *Frame) fill(r image.Rectangle, colour color.RGBA) {
	f.Overlay = append(f.Overlay, Item{Corners: Corners(r), Colour: colour})
}

// translucent returns the background's colour with an opacity.
func (f *Frame) translucent(opacity uint8) color.RGBA {
	level := uint8(int(f.Background.R) * int(opacity) / 255)
	return color.RGBA{level, level, level, opacity}
}

// backdrop keeps text legible over the mesh.
func (f *Frame) backdrop(r image.Rectangle) { f.fill(r, f.translucent(215)) }

// Veil returns what fades the rest of the picture behind a raised layer.
func (f *Frame) Veil() Overlay {
	return Overlay{{Corners: Corners(image.Rect(0, 0, f.Width, f.Height)), Colour: f.translucent(190)}}
}

func (f *Frame) line(from, to r2.Vec, width float64, colour color.RGBA) {
	if along := r2.Sub(to, from); along != (r2.Vec{}) {
		aside := r2.Scale(width/2/r2.Norm(along), r2.Vec{X: -along.Y, Y: along.X})
		corners := [4]r2.Vec{r2.Add(from, aside), r2.Add(to, aside), r2.Sub(to, aside), r2.Sub(from, aside)}
		f.Overlay = append(f.Overlay, Item{Corners: corners, Colour: colour})
	}
}

// colourOf returns a value's colour in the palette.
func (f *Frame) colourOf(value float64) color.RGBA {
	if share := f.Values.Share(value); share > 0 {
		return f.Palette[min(int(min(share, 1)*float64(len(f.Palette))), len(f.Palette)-1)]
	}
	return f.Palette[0]
}

// write adds text whose baseline starts at a point.
func (f *Frame) write(text string, at image.Point, size float64, colour color.RGBA) {
	if text != "" {
		f.Overlay = append(f.Overlay, Item{Text: plain.Text(text), TextSize: size, At: at, Colour: colour})
	}
}

// label writes text with a rim in the background's colour, to be legible over the mesh.
func (f *Frame) label(text string, at image.Point) {
	rim := f.em(1.0 / 14)
	for _, offset := range []image.Point{{-rim, 0}, {rim, 0}, {0, -rim}, {0, rim}} {
		f.write(text, at.Add(offset), f.textSize, f.Background)
	}
	f.write(text, at, f.textSize, f.Ink)
}

// labelAtDepth is label for text that is part of the scene.
func (f *Frame) labelAtDepth(text string, at image.Point, depth float64) {
	first := len(f.Overlay)
	f.label(text, at)
	for i := range f.Overlay[first:] {
		f.Overlay[first+i].Depth = depth
	}
}

// em converts multiples of the text size to pixels.
func (f *Frame) em(multiple float64) int { return int(math.Round(multiple * f.textSize)) }

func (f *Frame) textWidth(text string) int { return typeface.Width(plain.Text(text), f.textSize) }

// fitting returns as much of the start of a text as fits in some pixels.
func (f *Frame) fitting(text string, width int) string {
	var ends []int
	for i := range text[:min(len(text), 4*max(width, 1))] {
		ends = append(ends, i)
	}
	ends = append(ends, len(text))
	tooLong := sort.Search(len(ends), func(n int) bool { return f.textWidth(text[:ends[n]]) > width })
	return text[:ends[max(tooLong-1, 0)]]
}

// shortened cuts text that is wider than some pixels, and marks the cut.
func (f *Frame) shortened(text string, width int) string {
	if f.fitting(text, width) == text {
		return text
	}
	return f.fitting(text, width-f.em(1)) + "…"
}
