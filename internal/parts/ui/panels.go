// Package ui draws what belongs to the window and is never part of a picture: the help, the command line, the status line and the probe's panel.
package ui

import (
	"fmt"
	"image"
	"image/color"
	"time"

	"fevis/internal/parts/canvas"
)

var (
	panelColour  = color.RGBA{22, 25, 32, 242}
	panelText    = color.RGBA{236, 238, 242, 255}
	panelKeys    = color.RGBA{255, 208, 110, 255}
	panelHeading = color.RGBA{130, 190, 255, 255}
	panelState   = color.RGBA{150, 214, 160, 255}
)

// A panel's lines are rowHeight high, in multiples of the text size.
const rowHeight = 1.5

const mostStatusLines = 4

// row fills the line that is some lines above the foot of the picture, and returns the start of its text.
func row(c *canvas.Canvas, above int) image.Point {
	bottom := c.Height - above*c.Em(rowHeight)
	c.Fill(image.Rect(0, bottom-c.Em(rowHeight), c.Width, bottom), panelColour)
	return image.Pt(c.Em(0.6), bottom-c.Em(0.42))
}

// Status adds a message at the foot of the picture, on as many lines as it needs, and a hint if there is room.
func Status(c *canvas.Canvas, message, hint string) {
	lines := c.Wrapped(message, c.Width-c.Em(1.2), mostStatusLines)
	for i, line := range lines {
		at := row(c, len(lines)-1-i)
		c.Write(line, at, c.TextSize, panelText)
		x := c.Width - at.X - c.TextWidth(hint)
		if i == len(lines)-1 && x > 3*at.X+c.TextWidth(line) {
			c.Write(hint, image.Pt(x, at.Y), c.TextSize, panelHeading)
		}
	}
}

// Progress adds a status line, and a bar above it that moves while some work goes on.
func Progress(c *canvas.Canvas, what string, elapsed time.Duration) {
	Status(c, fmt.Sprintf("%s… %.0f s", what, elapsed.Seconds()), "")
	left, bottom := int(elapsed.Seconds()*float64(c.Width)/3)%c.Width, c.Height-c.Em(rowHeight)
	c.Fill(image.Rect(left, bottom-c.Em(0.3), left+c.Width/6, bottom), panelHeading)
}

// Prompt adds the command line, with a cursor between two parts of its text, and above it some suggestions.
func Prompt(c *canvas.Canvas, before, after string, suggestions []Fact) {
	at := row(c, 0)
	before = c.FittingEnd(":"+before, c.Width-c.Em(3))
	after = c.Fitting(after, c.Width)
	c.Write(before+after, at, c.TextSize, panelText)
	cursor := at.Add(image.Pt(c.TextWidth(before), 0))
	c.Fill(image.Rect(cursor.X, cursor.Y-c.Em(0.9), cursor.X+c.Em(0.12), cursor.Y+c.Em(0.2)), panelKeys)
	for i, suggestion := range suggestions {
		at := row(c, len(suggestions)-i)
		c.Write(suggestion.Name, at, c.TextSize, panelKeys)
		c.Write(suggestion.Value, at.Add(image.Pt(c.TextWidth(suggestion.Name)+c.Em(1), 0)), c.TextSize, panelText)
	}
}

// A Fact is a line of a panel.
type Fact struct{ Name, Value string }

// Facts lists facts at the left edge, from some pixels below the top.
func Facts(c *canvas.Canvas, facts []Fact, top int) {
	var names, values int
	for _, fact := range facts {
		names, values = max(names, c.TextWidth(fact.Name)), max(values, c.TextWidth(fact.Value))
	}
	names = min(names, max(c.Width/4, c.Em(5)))
	values = min(values, max(c.Width/2, min(c.Em(14), c.Width-names-c.Em(2.4))))
	margin, pitch := c.Em(0.6), c.Em(1.3)
	c.Fill(image.Rect(0, top, names+values+4*margin, top+len(facts)*pitch+margin+c.Em(0.3)), panelColour)
	for i, fact := range facts {
		c.Write(c.Shortened(fact.Name, names), image.Pt(margin, top+(i+1)*pitch), c.TextSize, panelHeading)
		c.Write(c.Shortened(fact.Value, values), image.Pt(names+3*margin, top+(i+1)*pitch), c.TextSize, panelText)
	}
}

// Tag names one of several views in its top right corner, and returns its height.
// The views that keys go to are outlined, and their tags are bright.
func Tag(c *canvas.Canvas, name string, focused bool) int {
	name = c.Shortened(name, 3*c.Width/4)
	left, ink := c.Width-c.TextWidth(name)-c.Em(1.2), panelText
	if focused {
		ink = panelKeys
		c.Outline(image.Rect(0, 0, c.Width, c.Height), c.Em(1.0/7), panelHeading)
	}
	c.Fill(image.Rect(left, 0, c.Width, c.Em(rowHeight)), panelColour)
	c.Write(name, image.Pt(left+c.Em(0.6), c.Em(rowHeight-0.42)), c.TextSize, ink)
	return c.Em(rowHeight)
}
