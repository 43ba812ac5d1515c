package scene

import (
	"math"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// These can take the place of a Scene's Component where it HasPlaneVectors.
const (
	Direction basis.Scalar = basis.Magnitude - 1 - iota // from −π to π
	Divergence
	Curl
	Anisotropy // the difference of the eigenvalues of the symmetric gradient
)

// HasPlaneVectors reports whether the field is one of vectors on a flat 2D mesh.
func (s *Scene) HasPlaneVectors() bool {
	return s.HasVectors() && s.data.mesh.Dim == 2 && s.data.mesh.SpaceDim == 2
}

// A gradient holds the derivatives at a point: of[i][j] is that of component i along axis j of space, times det J.
type gradient struct {
	of          [2][2]float64
	determinant float64
}

// displacedDeterminant returns det J of the mesh that the field displaces.
func (g *gradient) displacedDeterminant() float64 {
	return g.determinant + g.of[0][0] + g.of[1][1] + (g.of[0][0]*g.of[1][1]-g.of[0][1]*g.of[1][0])/g.determinant
}

// A derivation is a ratio of functions of the gradient. If it has two components, their magnitude is meant.
type derivation struct {
	title          string // with the field's name for %s
	components     int
	ofDisplacement bool                         // it has products of the field with itself
	ratio          func(g *gradient) [3]float64 // the numerators and then the denominator
}

var (
	componentDerivations = map[basis.Scalar]derivation{
		Divergence: {"div %s", 1, false, func(g *gradient) [3]float64 { return [3]float64{g.of[0][0] + g.of[1][1], g.determinant} }},
		Curl:       {"curl %s", 1, false, func(g *gradient) [3]float64 { return [3]float64{g.of[1][0] - g.of[0][1], g.determinant} }},
		Anisotropy: {"anisotropy of %s", 2, false, func(g *gradient) [3]float64 {
			return [3]float64{g.of[0][0] - g.of[1][1], g.of[0][1] + g.of[1][0], g.determinant}
		}},
	}
	elementDerivations = map[Elements]derivation{
		Compression: {"det J / det J displaced by %s", 1, true, func(g *gradient) [3]float64 { return [3]float64{g.determinant, g.displacedDeterminant()} }},
		Expansion:   {"det J displaced by %s / det J", 1, true, func(g *gradient) [3]float64 { return [3]float64{g.displacedDeterminant(), g.determinant} }},
	}
)

// source is exact where the geometry and the field are polynomials whose orders leave room for their products.
func (d derivation) source(m *mesh.Mesh, field *mesh.Field) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		geometry, vectors := beziers.Get().(*basis.Bezier), beziers.Get().(*basis.Bezier)
		defer beziers.Put(geometry)
		defer beziers.Put(vectors)
		m.Geometry(e, geometry)
		field.Values(e, vectors)
		order := geometry.Order + max(geometry.Order, vectors.Order)
		if d.ofDisplacement {
			order = 2 * max(geometry.Order, vectors.Order)
		}
		if geometry.Rational || vectors.Rational {
			order = max(order+2, 8)
		} else if geometry.Shape == basis.Triangle {
			order -= 2
		}
		var forGeometry, forVectors basis.Evaluator
		weights := basis.Empty()
		dst.Fit(basis.SpaceOf(geometry.Shape, min(order, basis.MaxOrder)), d.components, true, func(at basis.Point, control []float64) {
			x, v := forGeometry.At(geometry, at), forVectors.At(vectors, at)
			g := gradient{determinant: x[0][1]*x[1][2] - x[0][2]*x[1][1]}
			for i := range g.of {
				g.of[i] = [2]float64{v[i][1]*x[1][2] - v[i][2]*x[1][1], v[i][2]*x[0][1] - v[i][1]*x[0][2]}
			}
			ratio := d.ratio(&g)
			copy(control, ratio[:])
			weights.Add(ratio[d.components])
		})
		if weights.Length() < 1e-10*math.Abs(weights.Max) {
			dropWeights(dst, weights.Middle())
		}
	}
}

// dropWeights makes a polynomial of a rational function whose weights are all the same.
func dropWeights(b *basis.Bezier, weight float64) {
	for i := range b.Size() {
		for c, x := range b.Control(i)[:b.Components] {
			b.Coef[i*b.Components+c] = x / weight
		}
	}
	b.Rational, b.Coef = false, b.Coef[:b.Size()*b.Components]
}

// directions returns the range of the directions of vectors in the plane, from samples.
func directions(m *mesh.Mesh, vectors mesh.Source) basis.Interval {
	all := basis.Empty()
	for _, some := range parallel.Map(m.Len(), func(start, end int) basis.Interval {
		var b basis.Bezier
		angles := basis.Empty()
		for e := start; e < end; e++ {
			vectors(e, &b)
			own := basis.Empty()
			for _, x := range basis.SpaceOf(b.Shape, min(3*b.Order, basis.MaxOrder)).LobattoNodes() {
				own.Add(directionAt(&b, x))
			}
			if angles.Join(own); own.Length() > 1.5*math.Pi { // it crosses the branch cut
				return basis.Interval{Min: -math.Pi, Max: math.Pi}
			}
		}
		return angles
	}) {
		all.Join(some)
	}
	return all
}

func directionAt(vectors *basis.Bezier, x basis.Point) float64 {
	var v [2]float64
	vectors.Value(x, v[:])
	return math.Atan2(v[1], v[0])
}
