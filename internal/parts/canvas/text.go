package canvas

import (
	"image"
	"image/color"
	"sort"
	"strings"

	"fevis/internal/base/plain"
	"fevis/internal/base/typeface"
)

// Write adds text whose baseline starts at a point.
func (c *Canvas) Write(text string, at image.Point, size float64, colour color.RGBA) {
	if text != "" {
		c.add(Item{Text: plain.Text(text), TextSize: size, At: at, Colour: colour})
	}
}

// Label writes text with a rim in the background's colour, to be legible over the mesh.
func (c *Canvas) Label(text string, at image.Point) {
	rim := c.Hairline()
	for _, offset := range []image.Point{{-rim, 0}, {rim, 0}, {0, -rim}, {0, rim}} {
		c.Write(text, at.Add(offset), c.TextSize, c.Background)
	}
	c.Write(text, at, c.TextSize, c.Ink)
}

// LabelAtDepth is Label for text that is part of the scene, which can hide it.
func (c *Canvas) LabelAtDepth(text string, at image.Point, depth float64) {
	first := len(*c.Overlay)
	c.Label(text, at)
	for i := first; i < len(*c.Overlay); i++ {
		(*c.Overlay)[i].Depth = depth
	}
}

// TextWidth returns the width of a text in pixels.
func (c *Canvas) TextWidth(text string) int { return typeface.Width(plain.Text(text), c.TextSize) }

// Fitting returns as much of the start of a text as fits in some pixels.
func (c *Canvas) Fitting(text string, width int) string {
	var ends []int
	for i := range text[:min(len(text), 4*max(width, 1))] {
		ends = append(ends, i)
	}
	ends = append(ends, len(text))
	tooLong := sort.Search(len(ends), func(n int) bool { return c.TextWidth(text[:ends[n]]) > width })
	return text[:ends[max(tooLong-1, 0)]]
}

// FittingEnd returns as much of the end of a text as fits in some pixels.
func (c *Canvas) FittingEnd(text string, width int) string {
	runes := []rune(text)
	runes = runes[max(len(runes)-max(width, 0), 0):] // no character is narrower than a pixel
	start := sort.Search(len(runes), func(i int) bool { return c.TextWidth(string(runes[i:])) <= width })
	return string(runes[start:])
}

// Shortened cuts text that is wider than some pixels, and marks the cut.
func (c *Canvas) Shortened(text string, width int) string {
	if c.Fitting(text, width) == text {
		return text
	}
	return c.Fitting(text, width-c.Em(1)) + "…"
}

// Wrapped breaks text into lines of some width, at blanks where it can.
func (c *Canvas) Wrapped(text string, width, mostLines int) (lines []string) {
	for len(lines) < mostLines-1 {
		line := c.Fitting(text, width)
		if line == text || line == "" {
			break
		}
		if blank := strings.LastIndex(line, " "); blank > 0 {
			line = line[:blank+1]
		}
		lines, text = append(lines, line), text[len(line):]
	}
	return append(lines, c.Shortened(text, width))
}
