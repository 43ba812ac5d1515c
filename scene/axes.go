package scene

import (
	"image"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/canvas"
)

var (
	xAxis, yAxis, zAxis = r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{Z: 1}

	axisColours = [3]color.RGBA{{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}}
	boxGrey     = color.RGBA{191, 191, 191, 255}
)

// addAxes draws the bounding box, its corners' coordinates and the small triad.
func (s *Scene) addAxes(f *Frame, p *placement) {
	if s.Axes == NoAxes {
		return
	}
	corner := func(bits int) [4]float64 {
		sign := func(k int) float64 { return float64(bits>>k&1*2 - 1) }
		return p.toClip.Apply(r3.Add(p.middle, product(p.half, r3.Vec{X: sign(0), Y: sign(1), Z: sign(2)})))
	}
	for from := range 8 {
		for k, axisColour := range axisColours {
			if from>>k&1 == 1 {
				continue
			}
			colours := [2]color.RGBA{f.Ink, f.Ink}
			if s.Axes == ColouredAxes {
				colours = [2]color.RGBA{boxGrey, boxGrey}
				if from == 0 {
					colours[0] = axisColour
				}
			}
			f.Strokes = append(f.Strokes, Stroke{[2][4]float64{corner(from), corner(from | 1<<k)}, colours})
		}
	}
	if s.Axes == LabelledBox {
		var low, high []string
		for k, along := range p.box {
			if k < 2 || !s.Planar() || s.built.painting.lift {
				texts := canvas.Numbers(s.AxisFormat, along.Min, along.Max)
				low, high = append(low, texts[0]), append(high, texts[1])
			}
		}
		f.labelCorner(corner(0), low)
		f.labelCorner(corner(7), high)
	}
	if s.Axes != ColouredAxes {
		s.addTriad(f)
	}
}

// labelCorner writes coordinates beside a point in clip space, if that is in the picture.
func (f *Frame) labelCorner(at [4]float64, coordinates []string) {
	if !(max(math.Abs(at[0]), math.Abs(at[1])) < at[3]) {
		return
	}
	c := f.Canvas()
	text := "(" + strings.Join(coordinates, ", ") + ")"
	x := int((1+at[0]/at[3])/2*float64(f.Width)) + c.Em(0.15)
	y := int((1-at[1]/at[3])/2*float64(f.Height)) - c.Em(0.4)
	if at[0] < 0 { // away from the mesh, as far as there is room
		x = max(x-c.TextWidth(text)-c.Em(0.3), min(x, c.Em(0.3)))
	}
	const lead = 0.02 // keeps the faces that meet at the corner from hiding it
	c.LabelAtDepth(text, image.Pt(min(x, f.clearWidth-c.TextWidth(text)-c.Em(0.3)), max(y, c.Em(1.1))), max((1+at[2]/at[3])/2-lead, 0))
}

// addTriad shows the directions of the axes in the lower left corner.
func (s *Scene) addTriad(f *Frame) {
	c := f.Canvas()
	origin, length := r2.Vec{X: 2.86 * f.textSize, Y: float64(f.Height) - 2.86*f.textSize}, 1.3*f.textSize
	turned := s.Camera.Orientation()
	for k, name := range s.AxisNames {
		dx, dy := length*turned[0][k], -length*turned[1][k]
		if math.Hypot(dx, dy) < length/5 { // seen end on
			continue
		}
		at := func(along, across float64) r2.Vec {
			return r2.Vec{X: origin.X + along*dx - across*dy, Y: origin.Y + along*dy + across*dx}
		}
		for _, from := range []r2.Vec{origin, at(0.72, 0.12), at(0.72, -0.12)} {
			c.Line(from, at(1, 0), f.LineWidth, f.Ink)
		}
		centre := at(1+0.55*f.textSize/math.Hypot(dx, dy), 0)
		c.Label(name, image.Pt(int(centre.X)-c.Em(0.25), int(centre.Y)+c.Em(0.3)))
	}
}
