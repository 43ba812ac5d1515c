package mfem

import (
	"math"

	"gonum.org/v1/gonum/num/dual"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/jacobi"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// MFEM's pyramids are those of Fuentes, Keith, Demkowicz and Nagaraj (Comput.
// Math. Appl. 70, 2015). Their degrees of freedom are nodal, so any basis of the
// same spaces serves. The ones here are products of polynomials in the collapsed
// coordinates u = x/t, v = y/t and t = 1−z, with as many factors t as make them
// polynomials in x, y and z on the triangular faces.

// collapse maps a point of the domain to the reference pyramid.
func collapse(at r3.Vec) r3.Vec { return r3.Vec{X: at.X * (1 - at.Z), Y: at.Y * (1 - at.Z), Z: at.Z} }

// inDomain maps a point of a reference shape to its domain.
func inDomain(shape basis.Shape, at r3.Vec) r3.Vec {
	return mesh.Vec(shape.ToDomain(basis.Point{at.X, at.Y, at.Z}))
}

// legendre returns a Legendre polynomial on [0,1].
func legendre(n int, x float64) float64 { return jacobi.Legendre(n, 2*x-1) }

// dualLegendre is legendre with its derivative.
func dualLegendre(n int, x float64) dual.Number {
	return dual.Number{Real: legendre(n, x), Emag: 2 * jacobi.Derivative(n, 0, 0, 2*x-1)}
}

// mode returns 1−x, x, and from 2 on a polynomial of degree n that is zero at both ends.
func mode(n int, x float64) dual.Number {
	if n < 2 {
		return [...]dual.Number{{Real: 1 - x, Emag: -1}, {Real: x, Emag: 1}}[n]
	}
	return dual.Sub(dualLegendre(n, x), dualLegendre(n-2, x))
}

// powers returns a basis of the span of t^low to t^high.
func powers(low, high int, t float64) (functions []dual.Number) {
	factor := dual.Number{Real: 1}
	for range low {
		factor = dual.Mul(factor, dual.Number{Real: t, Emag: 1})
	}
	for n := range high - low + 1 {
		functions = append(functions, dual.Mul(factor, dualLegendre(n, t)))
	}
	return functions
}

// pyramidScalars returns a basis of the H1 space of an order, less the constant, and the gradient of each.
func pyramidScalars(order int, at r3.Vec) (values []float64, gradients []r3.Vec) {
	u, v, t := at.X, at.Y, 1-at.Z
	for i := range order + 1 {
		for j := range order + 1 {
			low := 0
			if min(i, j) < 2 { // it is not zero on all the triangles
				low = max(i, j, 1) - 1
			}
			a, b := mode(i, u), mode(j, v)
			for _, c := range powers(low, order-1, t) { // the function is a·b·c·t
				du, dv, dt := a.Emag*b.Real*c.Real, a.Real*b.Emag*c.Real, a.Real*b.Real*(c.Real+t*c.Emag)
				values = append(values, a.Real*b.Real*c.Real*t)
				gradients = append(gradients, r3.Vec{X: du, Y: dv, Z: u*du + v*dv - dt})
			}
		}
	}
	return values, gradients
}

// pyramidCirculants returns the fields that the ND space has beyond gradients,
// t²·f·∇u and t²·f·∇v, and the curl of each.
func pyramidCirculants(degree int, at r3.Vec) (fields, curls []r3.Vec) {
	t, position := 1-at.Z, [2]float64{at.X, at.Y}
	upwards := r3.Vec{X: -at.X, Y: -at.Y, Z: 1} // t²·∇u×∇v
	for axis, sign := range []float64{-1, 1} {
		gradient := r3.Add(unit[axis], r3.Vec{Z: position[axis]}) // times t
		for i := range degree {
			for j := range degree + 1 {
				low := 0
				if j < 2 {
					low = i
				}
				a, b := legendre(i, position[axis]), mode(j, position[1-axis])
				for _, c := range powers(low, degree-1, t) {
					fields = append(fields, r3.Scale(t*a*b.Real*c.Real, gradient))
					curl := r3.Add(r3.Scale(b.Real*(2*c.Real+t*c.Emag), unit[1-axis]), r3.Scale(b.Emag*c.Real, upwards))
					curls = append(curls, r3.Scale(sign*a, curl))
				}
			}
		}
	}
	return fields, curls
}

// pyramidSpan returns a basis of the ND or RT space: the derivatives of the
// space before it in the exact sequence, and a complement.
func (v vectorElement) pyramidSpan(at r3.Vec) []r3.Vec {
	fields, curls := pyramidCirculants(v.degree, at)
	if v.family == nedelec {
		_, gradients := pyramidScalars(v.degree, at)
		return append(fields, gradients...)
	}
	for i := range v.degree {
		for j := range v.degree {
			for _, c := range powers(1, v.degree, 1-at.Z) {
				curls = append(curls, r3.Scale(legendre(i, at.X)*legendre(j, at.Y)*c.Real, r3.Vec{X: -at.X, Y: -at.Y, Z: 1}))
			}
		}
	}
	return curls
}

// insidePyramid returns the probes of a hexahedron, collapsed, with the directions that MFEM gives them.
func (v vectorElement) insidePyramid() []probe {
	const root = math.Sqrt2
	directions := []r3.Vec{unit[0], unit[1], {X: -1 / root, Y: -1 / root, Z: root}}
	if v.family == raviartThomas {
		directions = []r3.Vec{{X: root, Z: 1 / root}, {Y: root, Z: 1 / root}, unit[2]}
	}
	probes := v.insideTensor(3)
	for i, p := range probes {
		probes[i] = probe{collapse(p.at), directions[3*i/len(probes):][:1]}
	}
	return probes
}

// lowerApex changes the layout of an L2 pyramid whose nodes would reach the
// apex. MFEM lowers them, so that the top layer is at the last Gauss point.
func (l *layout) lowerApex() {
	order, fit := l.space.Order, l.convert
	stretch := 1 / gaussPoints(order + 1)[order]
	// De Casteljau's algorithm extends a Bézier curve to that parameter.
	matrix := [][]float64{append([]float64{1}, make([]float64, order)...)}
	for j := range order {
		matrix = append(matrix, mix(matrix[j], append([]float64{0}, matrix[j][:order]...), stretch))
	}
	l.convert = func(b *basis.Bezier) {
		fit(b)
		extract(b.Coef, matrix, len(b.Coef)/(order+1))
	}
}
