package render

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/spatial/r2"

	"fevis/scene"
)

// strokes returns a frame with a black line through some pixels' coordinates.
func strokes(width float64, points ...r2.Vec) *scene.Frame {
	f := scene.NewFrame(side, side, width)
	inClipSpace := func(p r2.Vec) [4]float64 { return [4]float64{2*p.X/side - 1, 1 - 2*p.Y/side, 0, 1} }
	for i, to := range points[1:] {
		f.Strokes = append(f.Strokes, scene.Stroke{Ends: [2][4]float64{inClipSpace(points[i]), inClipSpace(to)}, Colours: [2]color.RGBA{black, black}})
	}
	return f
}

func darkness(drawn *image.RGBA, within image.Rectangle) (pixels float64) {
	for y := within.Min.Y; y < within.Max.Y; y++ {
		for x := within.Min.X; x < within.Max.X; x++ {
			pixels += 1 - float64(drawn.RGBAAt(x, y).G)/255
		}
	}
	return pixels
}

func TestDrawThinLinesOnePixelThick(t *testing.T) {
	r := offscreen(t)
	// Among them are lines between two rows, through their centres, and through their corners.
	for _, rise := range []float64{0, 0.5, 13, 50, -100, 100} {
		for _, y := range []float64{50, 50.25, 50.5} {
			drawn := picture(t, r, strokes(1, r2.Vec{Y: y - rise/2}, r2.Vec{X: side, Y: y + rise/2}))
			for x := 2; x < side-2; x++ {
				if !assert.Equal(t, 1.0, darkness(drawn, image.Rect(x, 0, x+1, side)), "rise %v at %v, column %d", rise, y, x) {
					break
				}
			}
		}
	}
}

func TestDrawWideLinesWhole(t *testing.T) {
	r := offscreen(t)
	centre := r2.Vec{X: 50.3, Y: 49.8}
	const radius = 35
	for _, segments := range []int{90, 3000} { // which are then far shorter than a pixel
		var circle []r2.Vec
		for i := range segments + 1 {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(segments))
			circle = append(circle, r2.Add(centre, r2.Vec{X: radius * cos, Y: radius * sin}))
		}
		for _, width := range []float64{1.4, 2.5, 6} {
			f := strokes(width, circle...)
			drawn, worst := picture(t, r, f), 0.0
			for y := range side {
				for x := range side {
					beyond := math.Abs(math.Hypot(float64(x)+0.5-centre.X, float64(y)+0.5-centre.Y)-radius) - width/2
					if (drawn.RGBAAt(x, y) == black) != (beyond < 0) {
						worst = max(worst, math.Abs(beyond))
					}
				}
			}
			assert.Less(t, worst, 0.25, "%d segments, %v wide", segments, width)

			f.Antialias = true
			drawn = picture(t, r, f)
			assert.InEpsilon(t, 2*math.Pi*radius*width, darkness(drawn, drawn.Rect), 0.06, "%d segments, %v wide and smoothed", segments, width)
		}
	}
}

func TestDrawLinesThatLeaveTheView(t *testing.T) {
	r := offscreen(t)
	drawn := picture(t, r, strokes(3, r2.Vec{X: -1e7, Y: 20.5}, r2.Vec{X: 1e7, Y: 20.5}))
	assert.Equal(t, 3.0*side, darkness(drawn, image.Rect(0, 19, side, 22)))
	assert.Equal(t, 3.0*side, darkness(drawn, drawn.Rect))

	// This one starts in the middle of the picture, and passes on the right of the eye.
	f := strokes(2, r2.Vec{}, r2.Vec{})
	f.Strokes[0].Ends = [2][4]float64{{0, 0, 0.9, 1}, {1, 0, -1.1, -1}}
	drawn = picture(t, r, f)
	assert.Equal(t, 2.0*(side/2+1), darkness(drawn, image.Rect(side/2-1, side/2-1, side, side/2+1)))
	assert.Equal(t, 2.0*(side/2+1), darkness(drawn, drawn.Rect))
}
