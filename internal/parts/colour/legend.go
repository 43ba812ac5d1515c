package colour

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"fevis/internal/parts/canvas"
)

// CategoryCount is the number of categories beyond which their colours repeat.
const CategoryCount = 255

// Categories is the palette of categories: grey for none, and then hues a golden angle apart in three shades.
var Categories = func() []color.RGBA {
	colours := []color.RGBA{{205, 205, 205, 255}}
	for i := range CategoryCount {
		hue := 0.6 + float64(i)/(math.Phi*math.Phi)
		shade := [3][2]float64{{145, 90}, {170, 80}, {115, 75}}[i/5%3]
		channel := func(k float64) uint8 { return uint8(shade[0] + shade[1]*math.Cos(2*math.Pi*(hue-k/3))) }
		colours = append(colours, color.RGBA{channel(0), channel(1), channel(2), 255})
	}
	return colours
}()

// CategoryIndex returns the place in that palette of category i, counted from 0.
func CategoryIndex(i int) int { return i%CategoryCount + 1 }

// A Legend names some colours.
type Legend struct {
	Title   string
	Entries []Entry
}

// An Entry is a line of a legend.
type Entry struct {
	Name   string
	Colour color.RGBA
}

// Draw lists as many entries as fit at the right edge, and returns the left edge of the list.
func (l *Legend) Draw(c *canvas.Canvas) (left int) {
	pitch, indent := c.Em(1.35), c.Em(1.4)
	entries, footer := l.Entries, ""
	most := max(c.Height/pitch-7, 1)
	switch {
	case len(entries) > most:
		entries, footer = entries[:most], fmt.Sprintf("and %d more", len(entries)-most)
	case len(entries) == 0:
		footer = "none"
	}
	name := func(entry Entry) string { return c.Shortened(entry.Name, c.Width/4) }
	width := max(c.TextWidth(l.Title), c.TextWidth(footer))
	for _, entry := range entries {
		width = max(width, indent+c.TextWidth(name(entry)))
	}
	at := image.Pt(c.Width-width-c.Em(0.8), (c.Height-(len(entries)+1)*pitch)/2+c.Em(1))
	lines := len(entries) + min(len(footer), 1)
	c.Backdrop(image.Rect(at.X, at.Y-c.Em(1), at.X+width, at.Y+lines*pitch+c.Em(0.3)).Inset(-c.Em(0.4)))
	c.Write(l.Title, at, c.TextSize, c.Ink)
	for _, entry := range entries {
		at.Y += pitch
		swatch := image.Rect(at.X, at.Y-c.Em(0.85), at.X+c.Em(1), at.Y+c.Em(0.15))
		c.Fill(swatch, c.Ink)
		c.Fill(swatch.Inset(c.Hairline()), entry.Colour)
		c.Write(name(entry), at.Add(image.Pt(indent, 0)), c.TextSize, c.Ink)
	}
	c.Write(footer, at.Add(image.Pt(0, pitch)), c.TextSize, c.Ink)
	return at.X
}
