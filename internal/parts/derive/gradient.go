package derive

import (
	"fmt"
	"math"

	"fevis/internal/parts/scratch"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A gradient holds the derivatives at a point: of[i][j] is that of component i along axis j of space, times det J.
type gradient struct {
	of          [2][2]float64
	determinant float64
}

// displacedDeterminant returns det J of the mesh that the field displaces.
func (g *gradient) displacedDeterminant() float64 {
	return g.determinant + g.of[0][0] + g.of[1][1] + (g.of[0][0]*g.of[1][1]-g.of[0][1]*g.of[1][0])/g.determinant
}

// A Derivation makes a field of the gradient of vectors on a flat 2D mesh.
type Derivation struct {
	title string // with the field's name for %s
	// If there are two components, their magnitude is meant.
	components int
	// OfDisplacement says that the vectors displace the mesh. The result then has products of them with themselves.
	OfDisplacement bool
	// ratio returns the numerators and then the denominator.
	ratio func(g *gradient) [3]float64
}

var (
	Divergence = &Derivation{title: "div %s", components: 1, ratio: func(g *gradient) [3]float64 {
		return [3]float64{g.of[0][0] + g.of[1][1], g.determinant}
	}}
	Curl = &Derivation{title: "curl %s", components: 1, ratio: func(g *gradient) [3]float64 {
		return [3]float64{g.of[1][0] - g.of[0][1], g.determinant}
	}}
	// Anisotropy is the difference of the eigenvalues of the symmetric gradient.
	Anisotropy = &Derivation{title: "anisotropy of %s", components: 2, ratio: func(g *gradient) [3]float64 {
		return [3]float64{g.of[0][0] - g.of[1][1], g.of[0][1] + g.of[1][0], g.determinant}
	}}
	Compression = &Derivation{title: "det J / det J displaced by %s", components: 1, OfDisplacement: true, ratio: func(g *gradient) [3]float64 {
		return [3]float64{g.determinant, g.displacedDeterminant()}
	}}
	Expansion = &Derivation{title: "det J displaced by %s / det J", components: 1, OfDisplacement: true, ratio: func(g *gradient) [3]float64 {
		return [3]float64{g.displacedDeterminant(), g.determinant}
	}}
)

// Of returns the derived field. Its order is that of the vectors, although its polynomials have a higher one.
func (d *Derivation) Of(m *mesh.Mesh, vectors *mesh.Field) *mesh.Field {
	return &mesh.Field{Name: fmt.Sprintf(d.title, vectors.Name), Components: d.components, Order: vectors.Order, Values: d.source(m, vectors)}
}

// source is exact where the geometry and the field are polynomials whose orders leave room for their products.
func (d *Derivation) source(m *mesh.Mesh, field *mesh.Field) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		geometry, vectors := scratch.Bezier(), scratch.Bezier()
		defer scratch.Release(geometry)
		defer scratch.Release(vectors)
		m.Geometry(e, geometry)
		field.Values(e, vectors)
		order := geometry.Order + max(geometry.Order, vectors.Order)
		if d.OfDisplacement {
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
