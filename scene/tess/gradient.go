package tess

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A gradient is how a level set's function and the position change at a point, along each of
// the directions that are free there. Where fewer than three are, the rest of the arrays is zero.
type gradient struct {
	at         r3.Vec
	excess     float64
	directions []r3.Vec
	rises      [3]float64
	tangents   [3]r3.Vec
}

// gradientAt sets g to the gradient at x, along a set of sides.
func (l *levelSet) gradientAt(x r3.Vec, sides uint8, g *gradient) {
	shape, inDomain := l.geometry.Shape, l.inDomain(x)
	position := l.ev.At(&l.geometry, inDomain)
	axes := [3]r3.Vec{mesh.Tangent(position, 0), mesh.Tangent(position, 1), mesh.Tangent(position, 2)}
	*g = gradient{at: mesh.Position(position), directions: freeDirections[shape][sides]}
	var excess basis.Jet
	if normal := l.plane.Normal; l.isCut() {
		excess = basis.Jet{l.plane.Distance(g.at), r3.Dot(normal, axes[0]), r3.Dot(normal, axes[1]), r3.Dot(normal, axes[2])}
	} else {
		excess = l.excessJet(inDomain)
	}
	g.excess = excess[0]
	for i, d := range g.directions {
		if shape == basis.Pyramid { // the derivative of ToDomain
			width := max(1-x.Z, 1e-9)
			d.X, d.Y = (d.X+inDomain[0]*d.Z)/width, (d.Y+inDomain[1]*d.Z)/width
		}
		g.tangents[i] = combination(axes[:], [3]float64{d.X, d.Y, d.Z})
		g.rises[i] = d.X*excess[1] + d.Y*excess[2] + d.Z*excess[3]
	}
}

func combination(vectors []r3.Vec, weights [3]float64) (sum r3.Vec) {
	for i, v := range vectors {
		sum = r3.Add(sum, r3.Scale(weights[i], v))
	}
	return sum
}

// slope returns the function's greatest slope on the regular shape.
func (g *gradient) slope() float64 { return math.Sqrt(r3.Norm2(mesh.Vec(g.rises))) }

// trustedShare of an edge's length on the regular shape is as far from the edge as the function counts as
// linear. It keeps a sheet's triangles below its radius of curvature there, so that its folds are found.
const trustedShare = 0.1407

// shortestStep returns the step, as multiples of the directions, that raises the function by 1.
// The square of its length is that in space plus damping² times that on the regular shape. Without
// damping, a step across a thin element is short though it goes far beyond where the function is linear.
// As in Levenberg's method (Quart. Appl. Math. 2, 1944), the step is along (JᵀJ + damping² I)⁻¹ times the rises.
func (g *gradient) shortestStep(damping float64) (length float64, step [3]float64) {
	u, v, w := g.tangents[0], g.tangents[1], g.tangents[2]
	uu, vv, ww := r3.Norm2(u), r3.Norm2(v), r3.Norm2(w)
	diagonal := damping*damping + 1e-10*(uu+vv+ww) // the second term outweighs the rounding of JᵀJ

	// The matrix is factored as L D Lᵀ.
	uv, uw := r3.Dot(u, v), r3.Dot(u, w)
	over0 := 1 / (uu + diagonal)
	l10, l20 := uv*over0, uw*over0
	vw := r3.Dot(v, w) - l20*uv
	over1 := 1 / (vv + diagonal - l10*uv)
	l21 := vw * over1
	over2 := 1 / (ww + diagonal - l20*uw - l21*vw)

	y0 := g.rises[0]
	y1 := g.rises[1] - l10*y0
	y2 := g.rises[2] - l20*y0 - l21*y1
	x2 := y2 * over2
	x1 := y1*over1 - l21*x2
	x0 := y0*over0 - l10*x1 - l20*x2

	scale := 1 / (y0*y0*over0 + y1*y1*over1 + y2*y2*over2)
	return math.Sqrt(scale), [3]float64{scale * x0, scale * x1, scale * x2}
}
