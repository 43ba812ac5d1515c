package mfem

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A piola maps vector fields from reference shapes to space: v J⁻¹ if it is
// covariant, and otherwise J v / det J (Boffi, Brezzi and Fortin, Mixed Finite
// Element Methods and Applications, §2.1.3). Either is a ratio of polynomials,
// except that the area factor of a curved surface is a square root.
type piola struct {
	geometry  mesh.Source
	covariant bool
	// invariantAxes counts the further components of a field. Its element is as if extruded along them by unit length.
	invariantAxes int
	samplings     sync.Map // by the spaces of the geometry, the field and the result
}

type piolaScratch struct {
	geometry basis.Bezier
	ev       basis.Evaluator
}

// fittedOrder is the least order at which a mapped field is interpolated where that cannot be exact.
const fittedOrder = 12

// apply sets dst to a field of element e, whose reference components are given.
func (p *piola) apply(e int, reference, dst *basis.Bezier, s *piolaScratch) {
	geometry := &s.geometry
	p.geometry(e, geometry)
	shape, spaceDim := geometry.Shape, geometry.Components+p.invariantAxes
	dim := shape.Dim() + p.invariantAxes
	components := reference.Components / dim * spaceDim
	store := func(point []float64, axes [3]r3.Vec, scale float64, component func(c int) float64) {
		for vector := range reference.Components / dim {
			var sum r3.Vec
			for k := range dim {
				sum = r3.Add(sum, r3.Scale(scale*component(vector*dim+k), axes[k]))
			}
			copy(point[vector*spaceDim:], []float64{sum.X, sum.Y, sum.Z}[:spaceDim])
		}
	}
	centre := shape.Centre()
	axes, typical := p.axes(s.ev.At(geometry, centre), shape, centre)
	if isAffine(geometry) {
		dst.Reset(reference.Space, components, false)
		for i := range dst.Size() {
			store(dst.Control(i), axes, 1/typical, func(c int) float64 { return reference.Control(i)[c] })
		}
		return
	}
	dst.Reset(basis.SpaceOf(shape, p.order(geometry, reference.Order)), components, true)
	fit := p.sampling(geometry.Space, reference.Space, dst.Space)
	for i, x := range fit.Nodes {
		axes, denominator := p.axes(s.ev.AtTable(geometry, fit.geometry, i), shape, x)
		jets := s.ev.AtTable(reference, fit.reference, i)
		store(dst.Control(i), axes, 1/typical, func(c int) float64 { return jets[c][0] })
		dst.Control(i)[components] = denominator / typical
	}
	fit.Apply(dst)
}

// A sampling is the nodes at which a mapped field is interpolated, with the bases of its ingredients there.
type sampling struct {
	*basis.Interpolation
	geometry, reference *basis.Table
}

func (p *piola) sampling(geometry, reference, result *basis.Space) *sampling {
	key := [...]*basis.Space{geometry, reference, result}
	known, ok := p.samplings.Load(key)
	if !ok {
		fit := result.Lobatto()
		if result.Shape == basis.Pyramid { // J cannot be evaluated at the apex
			fit = basis.NewInterpolation(result.Shape, gaussPoints(result.Order+1))
		}
		known, _ = p.samplings.LoadOrStore(key, &sampling{fit, geometry.Tabulate(fit.Nodes), reference.Tabulate(fit.Nodes)})
	}
	return known.(*sampling)
}

// axes returns the images of the reference axes at x, as vectors over a common denominator.
func (p *piola) axes(position []basis.Jet, shape basis.Shape, x basis.Point) (axes [3]r3.Vec, denominator float64) {
	u, v, w := mesh.Tangent(position, 0), mesh.Tangent(position, 1), mesh.Tangent(position, 2)
	if shape == basis.Pyramid { // from the domain's axes to the reference shape's
		u, v = r3.Scale(1/(1-x[2]), u), r3.Scale(1/(1-x[2]), v)
		w = r3.Add(w, r3.Add(r3.Scale(x[0], u), r3.Scale(x[1], v)))
	}
	switch dim := shape.Dim(); {
	case p.invariantAxes > 0 && dim == 1 && p.covariant:
		return [3]r3.Vec{unit[0], r3.Scale(u.X, unit[1]), r3.Scale(u.X, unit[2])}, u.X
	case p.invariantAxes > 0 && dim == 1:
		return [3]r3.Vec{u, unit[1], unit[2]}, u.X
	case p.invariantAxes > 0 && !p.covariant:
		return [3]r3.Vec{u, v, unit[2]}, r3.Cross(u, v).Z
	case !p.covariant && dim == 3:
		return [3]r3.Vec{u, v, w}, r3.Dot(r3.Cross(u, v), w)
	case !p.covariant:
		return [3]r3.Vec{u, v, w}, mesh.Jacobian(position, dim)
	case dim == 1:
		return [3]r3.Vec{u}, r3.Norm2(u)
	case dim == 2 && len(position) == 2:
		w = unit[2]
	case dim == 2:
		w = r3.Cross(u, v)
	}
	return [3]r3.Vec{r3.Cross(v, w), r3.Cross(w, u), r3.Cross(u, v)}, r3.Dot(r3.Cross(u, v), w)
}

// order returns the order that holds the numerator and the denominator of a mapped field of some degree.
func (p *piola) order(geometry *basis.Bezier, degree int) int {
	shape, dim := geometry.Shape, geometry.Shape.Dim()
	embedded := geometry.Components > dim
	// above and below count the tangents that are multiplied in the numerator and the denominator.
	above, below := 1, dim
	if p.covariant && embedded {
		above, below = 2*dim-1, 2*dim
	} else if p.covariant {
		above, below = max(dim-1, 1), max(dim, 2)
	}
	if p.covariant && p.invariantAxes > 0 { // those components are multiplied by det J
		above = dim
	}
	g := geometry.Order
	order := max(degree+above*g-1, below*g-1)
	if len(shape.Corners()) == dim+1 { // a simplex
		order = max(degree+above*(g-1), below*(g-1))
	} else if shape == basis.Pyramid {
		order = max(order, degree+above*g)
	}
	if geometry.Rational || embedded && !p.covariant {
		order = max(order, fittedOrder)
	}
	return min(order, max(fittedOrder, degree+fittedOrder/2), basis.MaxOrder)
}

// isAffine reports whether the control points are evenly spaced, to well within what a file's digits show.
func isAffine(geometry *basis.Bezier) bool {
	const tolerance = 1e-10
	if geometry.Rational {
		return false
	}
	origin := mesh.Vec(geometry.Position(0))
	var steps [3]r3.Vec
	shortest := math.Inf(1)
	for axis := range geometry.Shape.Dim() {
		var end [3]int
		end[axis] = geometry.Order
		steps[axis] = r3.Scale(1/float64(geometry.Order), r3.Sub(mesh.Vec(geometry.Position(geometry.Index(end))), origin))
		shortest = min(shortest, r3.Norm2(steps[axis]))
	}
	for i, at := range geometry.Lattice {
		gap := r3.Sub(mesh.Vec(geometry.Position(i)), origin)
		for axis, step := range steps {
			gap = r3.Sub(gap, r3.Scale(float64(at[axis]), step))
		}
		if r3.Norm2(gap) > tolerance*tolerance*shortest {
			return false
		}
	}
	return true
}
