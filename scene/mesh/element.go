package mesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// An element is one geometry with its derivatives. It is moved to the origin and
// scaled to unit size, so that nothing computed from it depends on place or units.
type element struct {
	shape    basis.Shape
	dim      int
	order    int
	embedded bool // a curve or surface in a higher space
	rational bool
	size     float64 // the unit of length
	noise    float64 // bounds the rounding error of a first derivative

	// jets is a polynomial whose components come in groups of width: the position,
	// its first derivatives, and if asked for its second ones. A group is x, y and
	// z, or if rational their numerators and the weight.
	jets  basis.Bezier
	width int
}

// load sets the element to a geometry, with derivatives up to a depth of 1 or 2.
func (el *element) load(geometry *basis.Bezier, depth int) {
	el.shape, el.dim, el.order, el.rational = geometry.Shape, geometry.Shape.Dim(), geometry.Order, geometry.Rational
	el.embedded, el.width = geometry.Components > el.dim, 3+geometry.Stride()-geometry.Components
	groups := 1 + el.dim
	if depth > 1 {
		groups += el.dim * (el.dim + 1) / 2
	}
	el.jets.Reset(geometry.Space, groups*el.width, false)
	clear(el.jets.Coef)
	el.place(geometry)
	for a := range el.dim {
		el.jets.AddDerivative(a, 0, (1+a)*el.width, el.width)
		for b := 0; b <= a && depth > 1; b++ {
			el.jets.AddDerivative(b, (1+a)*el.width, el.second(a, b)*el.width, el.width)
		}
	}
}

// second returns the group of the derivative along axes a and b ≤ a.
func (el *element) second(a, b int) int { return 1 + el.dim + a*(a+1)/2 + b }

// place fills in the position, the size and the noise.
func (el *element) place(geometry *basis.Bezier) {
	apex := geometry.Size() - 1
	if el.shape == basis.Pyramid {
		apex = geometry.Index([3]int{0, 0, el.order}) // the later copies may differ by rounding
	}
	origin, size, heaviest := geometry.Position(0), 0.0, 0.0
	coef, stride, from := el.jets.Coef, el.jets.Components, geometry.Stride()
	for i := range geometry.Size() {
		j := min(i, apex)
		weight := geometry.Weight(j)
		for k, x := range geometry.Coef[j*from:][:min(geometry.Components, 3)] {
			if el.rational {
				x /= weight
			}
			x -= origin[k]
			coef[i*stride+k] = x
			if math.Abs(x) > size {
				size = math.Abs(x)
			}
		}
		if el.rational {
			heaviest = max(heaviest, math.Abs(geometry.Weight(i)))
		}
	}
	if size == 0 {
		size = 1
	}
	unit := 1 / size
	for i := range geometry.Size() {
		control, scale := coef[i*stride:], unit
		if el.rational {
			control[3] = geometry.Weight(i) / heaviest
			scale *= control[3]
		}
		control[0], control[1], control[2] = scale*control[0], scale*control[1], scale*control[2]
	}
	// A control point is rounded at its distance from the origin, and has lost a
	// bit per order in its conversion from nodes.
	const epsilon = 0x1p-52
	distance := max(math.Abs(origin[0]), math.Abs(origin[1]), math.Abs(origin[2])) / size
	el.size, el.noise = size, 8*epsilon*float64(el.order)*(distance+float64(int(4)<<el.order))
}

// affine reports whether the element is a straight simplex.
func (el *element) affine() bool { return el.jets.Size() <= el.dim+1 && !el.rational }

// A frame is the columns of a Jacobian matrix.
type frame [3]r3.Vec

func (f *frame) determinant() float64 { return r3.Dot(r3.Cross(f[0], f[1]), f[2]) }

// adjugate returns the rows of the inverse, times the determinant.
func (f *frame) adjugate() frame {
	return frame{r3.Cross(f[1], f[2]), r3.Cross(f[2], f[0]), r3.Cross(f[0], f[1])}
}

// normal returns the tangent of a curve, or the normal of a surface, as long as its Jacobian.
func (f *frame) normal(dim int) r3.Vec {
	if dim == 1 {
		return f[0]
	}
	return r3.Cross(f[0], f[1])
}

// along returns the derivative in a direction of the domain.
func (f *frame) along(d r3.Vec) r3.Vec {
	return r3.Add(r3.Add(r3.Scale(d.X, f[0]), r3.Scale(d.Y, f[1])), r3.Scale(d.Z, f[2]))
}

func vector(values []float64) r3.Vec { return r3.Vec{X: values[0], Y: values[1], Z: values[2]} }

// length is r3.Norm without the guard against overflow, which costs more than all else here.
func length(v r3.Vec) float64 { return math.Sqrt(r3.Norm2(v)) }

// derivative returns a group of the jets at a point, by the quotient rule less
// the terms that lower derivatives bring.
func (el *element) derivative(jets []float64, group int) r3.Vec {
	if !el.rational {
		return vector(jets[3*group:])
	}
	top := r3.Sub(vector(jets[4*group:]), r3.Scale(jets[4*group+3]/jets[3], vector(jets)))
	return r3.Scale(1/jets[3], top)
}

// tangents returns the first derivatives from the jets at a point.
func (el *element) tangents(jets []float64) (f frame) {
	for a := range el.dim {
		f[a] = el.derivative(jets, 1+a)
	}
	return f
}

// hessian returns the derivatives of each tangent.
func (el *element) hessian(jets []float64, tangents *frame) (h [3]frame) {
	for a := range el.dim {
		for b := range a + 1 {
			second := el.derivative(jets, el.second(a, b))
			if el.rational {
				second = r3.Sub(second, r3.Scale(jets[4*(1+a)+3]/jets[3], tangents[b]))
				second = r3.Sub(second, r3.Scale(jets[4*(1+b)+3]/jets[3], tangents[a]))
			}
			h[a][b], h[b][a] = second, second
		}
	}
	return h
}
