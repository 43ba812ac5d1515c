package tess

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// A window is the small copy of a part's reference shape that a close-up shows.
// The shader gets the values on just that, where a float32 holds them well.
type window struct {
	origin r3.Vec
	size   float64
}

var wholeWindow = window{size: 1}

// windowRound returns the window that holds some points, or the whole shape if that gains little.
func windowRound(shape basis.Shape, points []point) window {
	low, size := r3.Vec{X: 1, Y: 1, Z: 1}, 0.0
	for i := range points {
		if x := points[i].reference; points[i].vertex != 0 {
			low = r3.Vec{X: min(low.X, x.X), Y: min(low.Y, x.Y), Z: min(low.Z, x.Z)}
		}
	}
	for i := range points {
		if x := r3.Sub(points[i].reference, low); points[i].vertex != 0 {
			size = max(size, x.X+x.Y+x.Z)
		}
	}
	if size == 0 || size > 0.5 || shape == basis.Pyramid { // whose polynomials are not those of its reference shape
		return wholeWindow
	}
	return window{low, size}
}

func (w window) toPart(x r3.Vec) r3.Vec { return r3.Add(w.origin, r3.Scale(w.size, x)) }

func (w window) fromPart(x r3.Vec) r3.Vec { return r3.Scale(1/w.size, r3.Sub(x, w.origin)) }

// restrict returns a function on the window. That is exact: scaling and moving keep a polynomial in its space.
func (w window) restrict(f *basis.Bezier) *basis.Bezier {
	numerators, restricted := *f, new(basis.Bezier)
	numerators.Components, numerators.Rational = f.Stride(), false
	restricted.Fit(f.Space, f.Components, f.Rational, func(x basis.Point, value []float64) {
		numerators.Value(pointOf(w.toPart(r3.Vec{X: x[0], Y: x[1], Z: x[2]})), value)
	})
	return restricted
}
