package mesh

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// Tangent returns the derivative of a position along one reference axis.
func Tangent(position []basis.Jet, axis int) r3.Vec { return column(position, 1+axis) }

// Position returns the point that the jets of a geometry describe.
func Position(position []basis.Jet) r3.Vec { return column(position, 0) }

func column(jets []basis.Jet, k int) (v r3.Vec) {
	v.X = jets[0][k]
	if len(jets) > 1 {
		v.Y = jets[1][k]
	}
	if len(jets) > 2 {
		v.Z = jets[2][k]
	}
	return v
}

// Vec converts a point for use with package r3.
func Vec(p basis.Point) r3.Vec { return r3.Vec{X: p[0], Y: p[1], Z: p[2]} }

// Jacobian returns det J of a dim-dimensional element's domain, or for a curve
// or surface in a higher space its length or area factor.
func Jacobian(position []basis.Jet, dim int) float64 {
	u, v := Tangent(position, 0), Tangent(position, 1)
	switch embedded := len(position) > dim; {
	case dim == 0:
		return 1
	case dim == 1 && embedded:
		return r3.Norm(u)
	case dim == 1:
		return u.X
	case dim == 2 && embedded:
		return r3.Norm(r3.Cross(u, v))
	case dim == 2:
		return u.X*v.Y - u.Y*v.X
	}
	return r3.Dot(r3.Cross(u, v), Tangent(position, 2))
}

// jacobianOrder returns the order of an element's Jacobian, and whether it is a
// polynomial at all. If not, the order is that of the determinant it resembles.
func jacobianOrder(geometry *basis.Bezier) (order int, polynomial bool) {
	shape, dim := geometry.Shape, geometry.Shape.Dim()
	order = dim*geometry.Order - 1
	if len(shape.Corners()) == dim+1 { // a simplex
		order = dim * (geometry.Order - 1)
	}
	order = max(order, 0)
	return order, !geometry.Rational && (geometry.Components == dim || order == 0)
}

// fittedOrder is the order at which a Jacobian is interpolated where it is no
// polynomial, or one of a still higher order.
const fittedOrder = 12

// scratch is the working storage of a Source that is derived from the geometry.
type scratch struct {
	geometry, density basis.Bezier
	ev                basis.Evaluator
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// OverJacobian returns the polynomial density divided by the Jacobian, as a
// rational function. It is exact where the Jacobian is a polynomial of order 12 or less.
func (m *Mesh) OverJacobian(density Source) Source {
	return func(e int, dst *basis.Bezier) {
		s := scratches.Get().(*scratch)
		defer scratches.Put(s)
		m.Geometry(e, &s.geometry)
		density(e, &s.density)
		order, polynomial := jacobianOrder(&s.geometry)
		if !polynomial || order > fittedOrder {
			order = fittedOrder
		}
		dst.Fit(basis.SpaceOf(m.Shapes[e], max(order, s.density.Order)), s.density.Components, true, func(x basis.Point, value []float64) {
			for c, jet := range s.ev.At(&s.density, x) {
				value[c] = jet[0]
			}
			_, value[len(value)-1] = onReference(&s.geometry, x, &s.ev)
		})
	}
}

// onReference converts a point of an element's domain to its reference shape,
// which differs for a pyramid only, and returns the Jacobian for that shape.
func onReference(geometry *basis.Bezier, x basis.Point, ev *basis.Evaluator) (basis.Point, float64) {
	if geometry.Shape != basis.Pyramid {
		return x, Jacobian(ev.At(geometry, x), geometry.Shape.Dim())
	}
	reference := basis.Point{x[0] * (1 - x[2]), x[1] * (1 - x[2]), x[2]}
	x[2] = math.Min(x[2], 1-1e-7) // the collapse has no inverse at the apex
	if x[2] > 0.99 {
		geometry = aboutApex(geometry)
	}
	return reference, Jacobian(ev.At(geometry, x), 3) / ((1 - x[2]) * (1 - x[2]))
}

// aboutApex returns a pyramid moved to have its apex exactly at the origin, so
// that the tangents that vanish there are not lost in rounding.
func aboutApex(pyramid *basis.Bezier) *basis.Bezier {
	moved, top := pyramid.Clone(), pyramid.Index([3]int{0, 0, pyramid.Order})
	apex := pyramid.Position(top)
	for i := range moved.Size() {
		x := pyramid.Position(min(i, top))
		for k := range moved.Components {
			moved.Control(i)[k] = (x[k] - apex[k]) * moved.Weight(i)
		}
	}
	return &moved
}
