package main

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene/basis"
)

// The specimen is the unit square or cube with its side y = 1 dented to y = 1 − x(1−x), and on it the squared
// distance from a centre. Seen from above, every line that is tested is that parabola or a circle.
var centre = r3.Vec{X: 0.45, Y: 0.35, Z: 0.5}

const radius = 0.3

func writeDented(t *testing.T, shape basis.Shape, origin float64) string {
	dent := func(x r3.Vec) r3.Vec { return r3.Vec{X: x.X, Y: x.Y * (1 - x.X*(1-x.X)), Z: x.Z} }
	grid := specimen.Grid{Shape: shape, Cells: 2, Order: 3, Bend: func(x r3.Vec) r3.Vec { return r3.Add(dent(x), r3.Vec{X: origin}) }}
	m := grid.Mesh(6, func(x r3.Vec) []float64 {
		if shape.Dim() == 2 {
			x.Z = centre.Z
		}
		return []float64{r3.Norm2(r3.Sub(dent(x), centre))}
	})
	return writeMesh(t, m)
}

// A curve has a point on it, and gives the distance of any other, negative inside.
type curve struct {
	point    r3.Vec
	distance func(x, y float64) float64
}

var (
	circle   = curve{r3.Add(centre, r3.Vec{X: 0.6 * radius, Y: -0.8 * radius}), func(x, y float64) float64 { return math.Hypot(x-centre.X, y-centre.Y) - radius }}
	parabola = curve{r3.Vec{X: 0.3, Y: 0.79}, func(x, y float64) float64 { return (y - 1 + x*(1-x)) / math.Hypot(1, 1-2*x) }}
)

func TestPicturesAreTrueToHalfAPixel(t *testing.T) {
	const side = 400
	dark := func(c color.Color) bool { return color.GrayModel.Convert(c).(color.Gray).Y < 128 }
	white := func(c color.Color) bool { return !dark(c) }
	twoColours := []string{"palette gray", fmt.Sprint("valuerange ", radius*radius-1e-9, " ", radius*radius+1e-9)}
	onBlack := []string{"palette white", "background black"}
	for name, c := range map[string]struct {
		shape    basis.Shape
		commands []string
		curve    curve
		inside   func(color.Color) bool // or nil if the curve is a dark line
	}{
		"outline":        {basis.Triangle, onBlack, parabola, white},
		"colour":         {basis.Quadrilateral, twoColours, circle, dark},
		"level line":     {basis.Triangle, []string{"palette white", "lines levels", fmt.Sprint("levellines ", radius*radius, " 100 1")}, circle, nil},
		"cut's outline":  {basis.Tetrahedron, append([]string{"elements hidden", "cut 0 0 0.4 0 0 1"}, onBlack...), parabola, white},
		"cut's colour":   {basis.Wedge, append([]string{"cut 0 0 0.5 0 0 1"}, twoColours...), circle, dark},
		"isosurface rim": {basis.Hexahedron, append([]string{"elements hidden", fmt.Sprint("iso ", radius*radius)}, onBlack...), circle, white},
	} {
		for _, view := range []struct{ origin, zoom float64 }{{0, 1.8}, {1e6, 30}, {1e6, 1000}} {
			t.Run(fmt.Sprint(name, view), func(t *testing.T) {
				args := []string{writeDented(t, c.shape, view.origin), "-k", "Rjl", "-ww", fmt.Sprint(side), "-wh", fmt.Sprint(side)}
				for _, command := range slices.Concat(c.commands, []string{fmt.Sprint("zoom ", view.zoom), fmt.Sprint("viewcenter ", c.curve.point.X-0.5, c.curve.point.Y-0.5)}) {
					args = append(args, "-do", command)
				}
				picture, pixel := draw(t, args...), 2/view.zoom/side
				worst, near := 0.0, 0
				eachPixel(picture, func(at image.Point, colour color.Color) {
					x, y := c.curve.point.X+(float64(at.X)+0.5-side/2)*pixel, c.curve.point.Y-(float64(at.Y)+0.5-side/2)*pixel
					off := c.curve.distance(x, y) / pixel
					if x < 0.01 || x > 0.99 || y < 0.01 || math.Abs(off) > 15 && parabola.distance(x, y) > -0.01 {
						return
					}
					if math.Abs(off) < 0.5 {
						near++
					}
					if c.inside == nil && dark(colour) != (math.Abs(off) < 0.5) { // the line is a pixel wide
						worst = max(worst, math.Abs(math.Abs(off)-0.5))
					} else if c.inside != nil && c.inside(colour) != (off < 0) {
						worst = max(worst, math.Abs(off))
					}
				})
				require.Greater(t, near, side/2)
				assert.LessOrEqual(t, worst, 0.5)
			})
		}
	}
}

func eachPixel(picture image.Image, visit func(image.Point, color.Color)) {
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			visit(image.Pt(x, y), picture.At(x, y))
		}
	}
}
