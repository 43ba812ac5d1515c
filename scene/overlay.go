package scene

import (
	"image"
	"image/color"
	"math"
	"strconv"

	"fevis/internal/plain"
	"fevis/internal/typeface"
)

// An Overlay is drawn over the scene, item by item, in pixels from the top left.
type Overlay []Item

// An Item is text, if it has any; otherwise a line, if it has a length; otherwise a filled rectangle.
type Item struct {
	Colour color.RGBA // with alpha premultiplied

	Text     string
	TextSize float64
	At       image.Point // the start of the baseline

	From, To [2]float64

	Rectangle image.Rectangle

	// Depth lets the scene hide text. It runs from 0, in front of everything, to 1.
	Depth float64
}

func (f *Frame) fill(r image.Rectangle, colour color.RGBA) {
	f.Overlay = append(f.Overlay, Item{Rectangle: r, Colour: colour})
}

func (f *Frame) line(from, to [2]float64) {
	f.Overlay = append(f.Overlay, Item{From: from, To: to, Colour: f.Ink})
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

// formatAll writes numbers with four digits, or with as many more as it takes to
// tell neighbours apart. Those that are only rounding error beside the rest become 0.
func formatAll(values ...float64) []string {
	largest := 0.0
	for _, value := range values {
		largest = max(largest, math.Abs(value))
	}
	texts := make([]string, len(values))
	for digits, distinct := 4, false; !distinct && digits <= 12; digits++ {
		distinct = true
		for i, value := range values {
			if math.Abs(value) <= 1e-12*largest {
				value = 0
			}
			texts[i] = strconv.FormatFloat(value, 'g', digits, 64)
			if i > 0 && texts[i] == texts[i-1] && math.Abs(value-values[i-1]) > 1e-12*largest {
				distinct = false
			}
		}
	}
	return texts
}
