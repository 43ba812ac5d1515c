package colour

import (
	"image"
	"image/color"
	"math"
	"slices"

	"fevis/internal/parts/canvas"
)

// A Bar shows a palette with its values.
type Bar struct {
	Title   string
	Palette []color.RGBA
	Scale   Scale
	Ticks   Levels
	// Ruled draws the ticks across the bar, as they are those of level lines.
	Ruled  bool
	Format canvas.NumberFormat
	// Undefined adds the hatching of values that are not finite.
	Undefined bool
	// Histogram has counts for equal parts of the bar, from its foot, or is nil.
	Histogram []int
}

// ticks returns the values that lie on the bar, and their labels.
func (b *Bar) ticks() (values []float64, labels []string) {
	for i := range b.Ticks.Count {
		value := b.Ticks.Value(i)
		if math.Abs(b.Scale.Share(value)-0.5) <= 0.5+1e-7 {
			values = append(values, value)
		}
	}
	if b.Scale.Logarithmic { // none is rounding error beside the rest
		return values, canvas.DistinctNumbers(b.Format, values)
	}
	return values, canvas.Numbers(b.Format, values...)
}

// LabelWidth returns the width of the widest label, in pixels.
func (b *Bar) LabelWidth(c *canvas.Canvas) (widest int) {
	_, labels := b.ticks()
	if b.Undefined {
		labels = append(labels, undefinedLabel)
	}
	for _, label := range labels {
		widest = max(widest, c.TextWidth(label))
	}
	return widest
}

// Draw fills a rectangle with the palette. The labels are on its right, the histogram on its left,
// and above it the title, within some width.
func (b *Bar) Draw(c *canvas.Canvas, place image.Rectangle, titleWidth int) {
	if b.Histogram != nil {
		b.drawHistogram(c, place)
	}
	if b.Undefined {
		drawUndefined(c, place)
	}
	c.Fill(place.Inset(-c.Hairline()), c.Ink)
	c.Fill(place, c.Background)
	for y := place.Min.Y; y < place.Max.Y; y++ {
		colour := b.Palette[(2*(place.Max.Y-y)-1)*len(b.Palette)/(2*place.Dy())]
		c.Fill(image.Rect(place.Min.X, y, place.Max.X, y+1), colour)
	}
	b.drawTicks(c, place)
	title := c.Shortened(b.Title, titleWidth)
	c.Label(title, image.Pt(min(place.Min.X, c.Width-c.TextWidth(title)-c.Em(0.4)), place.Min.Y-c.Em(1)))
}

func (b *Bar) drawTicks(c *canvas.Canvas, place image.Rectangle) {
	values, labels := b.ticks()
	stride := 1 + c.Em(1.1)*(len(values)-1)/place.Dy() // between the ticks that there is room to label
	lowestFree := 2 * c.Height
	for i, value := range values {
		y := place.Max.Y - int(b.Scale.Share(value)*float64(place.Dy()+c.Hairline())+0.5)
		tick := image.Rect(place.Max.X, y, place.Max.X+c.Em(0.3), y+c.Hairline())
		if b.Ruled {
			tick.Min.X = place.Min.X
		}
		c.Fill(tick, c.Ink)
		if i%stride == 0 && y <= lowestFree {
			c.Label(labels[i], image.Pt(place.Max.X+c.Em(0.5), y+c.Em(0.36)))
			lowestFree = y - c.Em(1)
		}
	}
}

var histogramGrey = color.RGBA{128, 128, 128, 255}

func (b *Bar) drawHistogram(c *canvas.Canvas, place image.Rectangle) {
	right, most, bins := place.Min.X-c.Em(0.2), slices.Max(b.Histogram), len(b.Histogram)
	for i, count := range b.Histogram {
		if count == 0 {
			continue
		}
		length := max(c.Em(3*float64(count)/float64(most)), c.Em(0.25)) // a single bad element must show
		column := image.Rect(right-length, place.Max.Y-place.Dy()*(i+1)/bins, right, place.Max.Y-place.Dy()*i/bins)
		c.Fill(column, c.Background)
		c.Fill(column.Inset(c.Hairline()), histogramGrey)
	}
}

// The greys of the hatching on faces whose values are not finite, as in the shader.
var hatchGreys = [2]color.RGBA{{204, 204, 204, 255}, {77, 77, 77, 255}}

const undefinedLabel = "NaN, ∞"

// HatchPitch returns the distance along a row of pixels from one line of that hatching to the next.
func HatchPitch(c *canvas.Canvas) int { return c.Em(8.0 / 14) }

// drawUndefined shows the hatching of values that are not finite below a bar.
func drawUndefined(c *canvas.Canvas, bar image.Rectangle) {
	swatch := image.Rect(bar.Min.X, bar.Max.Y+c.Em(0.9), bar.Max.X, bar.Max.Y+c.Em(2.2))
	c.Fill(swatch.Inset(-c.Hairline()), c.Ink)
	c.Fill(swatch, hatchGreys[0])
	pitch := HatchPitch(c)
	for y := swatch.Min.Y; y < swatch.Max.Y; y++ {
		for x := swatch.Min.X - pitch - y%pitch; x < swatch.Max.X; x += pitch {
			c.Fill(image.Rect(x, y, x+3*pitch/8, y+1).Intersect(swatch), hatchGreys[1])
		}
	}
	c.Label(undefinedLabel, image.Pt(bar.Max.X+c.Em(0.5), swatch.Max.Y-c.Em(0.3)))
}
