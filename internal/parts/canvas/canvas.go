// Package canvas lays out text and flat shapes in pixels, as a list that a renderer draws.
package canvas

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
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

// Moved returns a copy of an overlay whose items are moved by some pixels.
func Moved(overlay Overlay, by image.Point) Overlay {
	moved := make(Overlay, len(overlay))
	for i, item := range overlay {
		item.At = item.At.Add(by)
		for k, corner := range item.Corners {
			item.Corners[k] = r2.Add(corner, r2.Vec{X: float64(by.X), Y: float64(by.Y)})
		}
		moved[i] = item
	}
	return moved
}

// A Canvas adds items to an overlay, in the sizes and colours of one picture.
type Canvas struct {
	Width, Height       int
	Background, Ink     color.RGBA
	LineWidth, TextSize float64 // in pixels
	Overlay             *Overlay
}

func (c *Canvas) add(item Item) { *c.Overlay = append(*c.Overlay, item) }

// Em converts multiples of the text size to pixels.
func (c *Canvas) Em(multiple float64) int { return int(math.Round(multiple * c.TextSize)) }

// Hairline returns the width of the thinnest rim, in pixels.
func (c *Canvas) Hairline() int { return c.Em(1.0 / 14) }

// Corners returns the corners of a rectangle, clockwise from the top left.
func Corners(r image.Rectangle) [4]r2.Vec {
	left, top, right, bottom := float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)
	return [4]r2.Vec{{X: left, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: left, Y: bottom}}
}

// Rounded returns the pixel nearest to a point.
func Rounded(point r2.Vec) image.Point {
	return image.Pt(int(math.Round(point.X)), int(math.Round(point.Y)))
}

// Fill adds a rectangle.
func (c *Canvas) Fill(r image.Rectangle, colour color.RGBA) {
	c.add(Item{Corners: Corners(r), Colour: colour})
}

// Outline adds a border of some width just within a rectangle.
func (c *Canvas) Outline(r image.Rectangle, width int, colour color.RGBA) {
	inner := r.Inset(width)
	c.Fill(image.Rect(r.Min.X, r.Min.Y, r.Max.X, inner.Min.Y), colour)
	c.Fill(image.Rect(r.Min.X, inner.Max.Y, r.Max.X, r.Max.Y), colour)
	c.Fill(image.Rect(r.Min.X, r.Min.Y, inner.Min.X, r.Max.Y), colour)
	c.Fill(image.Rect(inner.Max.X, r.Min.Y, r.Max.X, r.Max.Y), colour)
}

// Dot adds a square that reaches some multiple of the text size from a point.
func (c *Canvas) Dot(at r2.Vec, reach float64, colour color.RGBA) {
	c.Fill(image.Rectangle{Min: Rounded(at), Max: Rounded(at)}.Inset(-c.Em(reach)), colour)
}

// Translucent returns the background's colour with an opacity.
func (c *Canvas) Translucent(opacity uint8) color.RGBA {
	level := uint8(int(c.Background.R) * int(opacity) / 255)
	return color.RGBA{level, level, level, opacity}
}

// Backdrop fades a rectangle, to keep text in it legible over the mesh.
func (c *Canvas) Backdrop(r image.Rectangle) { c.Fill(r, c.Translucent(215)) }

// Line adds a line of some pixels' width.
func (c *Canvas) Line(from, to r2.Vec, width float64, colour color.RGBA) {
	along := r2.Sub(to, from)
	if along == (r2.Vec{}) {
		return
	}
	aside := r2.Scale(width/2/r2.Norm(along), r2.Vec{X: -along.Y, Y: along.X})
	c.add(Item{Corners: [4]r2.Vec{r2.Add(from, aside), r2.Add(to, aside), r2.Sub(to, aside), r2.Sub(from, aside)}, Colour: colour})
}

// Arrow adds an arrow with a rim, since it may have the colour of what is beneath it.
func (c *Canvas) Arrow(tail, tip r2.Vec, colour, rim color.RGBA) {
	length := r2.Norm(r2.Sub(tip, tail))
	if !(length > 0) {
		return
	}
	along, unit := r2.Scale(1/length, r2.Sub(tip, tail)), c.TextSize/14
	at := func(back, aside float64) r2.Vec {
		return r2.Vec{X: tip.X - back*along.X - aside*along.Y, Y: tip.Y - back*along.Y + aside*along.X}
	}
	head := min(0.4*length, 10*unit)
	for _, paint := range []color.RGBA{rim, colour} {
		extra := 0.0
		if paint == rim {
			extra = 0.8 * unit
		}
		c.Line(at(length+extra, 0), at(head/2, 0), 1.3*unit+2*extra, paint)
		back, aside := head+extra, 0.35*head+1.5*extra
		c.add(Item{Corners: [4]r2.Vec{at(-2.5*extra, 0), at(back, aside), at(back, 0), at(back, -aside)}, Colour: paint})
	}
}
