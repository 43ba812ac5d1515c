package mesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// curvature returns the curvature of a curve or a surface. Inside a flat element
// or a solid, it is the greatest of the reference lines or surfaces that run
// parallel to the sides.
func (el *element) curvature(jets []float64, x basis.Point) (curvature float64) {
	b := bending{tangents: el.tangents(jets), noise: el.noise, secondNoise: 8 * float64(el.order) * el.noise}
	b.hessian = el.hessian(jets, &b.tangents)
	switch {
	case el.dim == 1:
		curvature = b.ofLine(r3.Vec{X: 1})
	case el.dim == 2 && el.embedded:
		curvature = b.ofSurface(r3.Vec{X: 1}, r3.Vec{Y: 1})
	case el.dim == 2:
		for _, side := range sideFrames[el.shape] {
			curvature = max(curvature, b.ofLine(side.u))
		}
	default:
		for i, side := range sideFrames[el.shape] {
			share := 1.0
			if el.shape == basis.Pyramid && i == 0 {
				share = 1 - x[2] // the copies of the base shrink towards the apex
			}
			curvature = max(curvature, share*b.ofSurface(side.u, side.v))
		}
	}
	return curvature / el.size
}

// A sideFrame places a side in the domain.
type sideFrame struct{ origin, u, v r3.Vec }

var sideFrames = func() (frames [basis.Pyramid + 1][]sideFrame) {
	for shape := range basis.Pyramid + 1 {
		for side := range shape.Sides() {
			at := func(x basis.Point) r3.Vec { return Vec(shape.FromSide(side, x)) }
			origin := at(basis.Point{})
			frames[shape] = append(frames[shape], sideFrame{origin, r3.Sub(at(basis.Point{1}), origin), r3.Sub(at(basis.Point{0, 1}), origin)})
		}
	}
	return frames
}()

// faceCurvature returns the greatest curvature of the solid's faces that x lies on.
func (qe *qualityEvaluator) faceCurvature(x basis.Point) (curvature float64, onFace bool) {
	const reach = 1e-6
	for i, side := range sideFrames[qe.geometry.Shape] {
		axes := frame{side.u, side.v, r3.Cross(side.u, side.v)}
		rows, offset := axes.adjugate(), r3.Scale(1/axes.determinant(), r3.Sub(Vec(x), side.origin))
		if math.Abs(r3.Dot(rows[2], offset)) < reach {
			qe.selectSide(i)
			curvature, onFace = max(curvature, qe.at(basis.Point{r3.Dot(rows[0], offset), r3.Dot(rows[1], offset)})), true
		}
	}
	return curvature, onFace
}

// A bending is the first and second derivatives at a point. Its methods take
// directions of the domain, and return NaN where the element collapses along them.
type bending struct {
	tangents frame
	hessian  [3]frame

	noise, secondNoise float64 // bound their rounding errors
}

func (b *bending) second(d, e r3.Vec) r3.Vec {
	slopes := frame{b.hessian[0].along(d), b.hessian[1].along(d), b.hessian[2].along(d)}
	return slopes.along(e)
}

// significant returns a part of the second derivative along d and e, or 0 if rounding explains it.
func (b *bending) significant(part float64, d, e r3.Vec) float64 {
	if part*part <= b.secondNoise*b.secondNoise*r3.Norm2(d)*r3.Norm2(e) {
		return 0
	}
	return part
}

func (b *bending) ofLine(d r3.Vec) float64 {
	tangent := b.tangents.along(d)
	speed := length(tangent)
	if speed <= b.noise {
		return math.NaN()
	}
	return b.significant(length(r3.Cross(tangent, b.second(d, d)))/speed, d, d) / (speed * speed)
}

// ofSurface returns the larger absolute principal curvature, from the second
// fundamental form in two directions whose tangents are orthonormal.
func (b *bending) ofSurface(d, e r3.Vec) float64 {
	u, v := b.tangents.along(d), b.tangents.along(e)
	normal, speed := r3.Cross(u, v), length(u)
	area := length(normal)
	if area <= b.noise*(speed+length(v)) {
		return math.NaN()
	}
	e = r3.Scale(speed/area, r3.Sub(e, r3.Scale(r3.Dot(u, v)/(speed*speed), d)))
	d = r3.Scale(1/speed, d)
	form := func(d, e r3.Vec) float64 { return b.significant(r3.Dot(normal, b.second(d, e))/area, d, e) }
	l, m, n := form(d, d), form(d, e), form(e, e)
	return (math.Abs(l+n) + math.Sqrt((l-n)*(l-n)+4*m*m)) / 2
}
