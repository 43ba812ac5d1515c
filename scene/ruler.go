package scene

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// A RulerStyle says what is drawn through a ruler's origin, across the bounding box.
type RulerStyle int

const (
	NoRuler RulerStyle = iota
	RulerLines
	RulerPlanes
)

// A Ruler marks a point, whose z is a value where values are drawn as heights.
type Ruler struct {
	Style  RulerStyle
	Origin basis.Point
	Placed bool // otherwise the origin is the middle of the box
}

// RulerOrigin returns where the ruler is.
func (s *Scene) RulerOrigin() basis.Point {
	if s.Ruler.Placed {
		return s.Ruler.Origin
	}
	origin := middle(s.box)
	p := s.painting()
	if p.lift {
		origin[2] = s.scaleOf(p).At(0.5)
	}
	return origin
}

var paneGreys = [3]color.RGBA{{176, 176, 176, 255}, {198, 198, 198, 255}, {220, 220, 220, 255}}

func (s *Scene) addRuler(f *Frame, p *placement) {
	if s.Ruler.Style == NoRuler {
		return
	}
	origin := p.middle
	if s.Ruler.Placed {
		origin = toUnits(s.built.units, s.Ruler.Origin)
		if s.built.painting.lift {
			origin.Z = s.built.height(s.Ruler.Origin[2])
		}
	}
	axes := [3]r3.Vec{xAxis, yAxis, zAxis}
	// toWall moves a point along an axis to the box's lower or upper side.
	toWall := func(x r3.Vec, k int, side float64) r3.Vec {
		return r3.Add(x, product(axes[k%3], r3.Sub(r3.Add(p.middle, r3.Scale(side, p.half)), x)))
	}
	stroke := func(from, to [4]float64) {
		f.Strokes = append(f.Strokes, Stroke{[2][4]float64{from, to}, [2]color.RGBA{f.Ink, f.Ink}})
	}
	for k := range axes {
		stroke(p.toClip.Apply(toWall(origin, k, -1)), p.toClip.Apply(toWall(origin, k, 1)))
		if s.Ruler.Style != RulerPlanes {
			continue
		}
		pane := Pane{Colour: paneGreys[k]}
		for i, sides := range [4][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}} {
			pane.Corners[i] = p.toClip.Apply(toWall(toWall(origin, k+1, sides[0]), k+2, sides[1]))
		}
		for i, corner := range pane.Corners {
			stroke(corner, pane.Corners[(i+1)%4])
		}
		for i := range pane.Corners { // behind any faces in the same plane
			pane.Corners[i][2] += f.SeamDepth / 8 * pane.Corners[i][3]
		}
		f.Panes = append(f.Panes, pane)
	}
}
