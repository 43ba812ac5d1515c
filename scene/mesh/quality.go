package mesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// A Quality is a pointwise measure of the map J from the ideal element (the
// unit segment or square, or the equilateral triangle with unit sides), as in GLVis.
type Quality int

// The qualities. Condition is κ, the ratio of J's singular values.
const (
	Determinant Quality = iota
	InverseDeterminant
	Condition
	ConditionPlusInverse
)

// Quality returns a quality of a mesh of dimension 1 or 2. On polynomial
// elements in a plane it is exact, but for Condition, which is interpolated.
func (m *Mesh) Quality(q Quality) Source {
	return func(e int, dst *basis.Bezier) {
		s := scratches.Get().(*scratch)
		defer scratches.Put(s)
		m.Geometry(e, &s.geometry)
		order, polynomial := jacobianOrder(&s.geometry)
		if order > 0 && q >= Condition {
			order++ // for the squares of the derivatives
		}
		if !polynomial || q == Condition && order > 0 {
			order = max(order, fittedOrder)
		}
		space := basis.SpaceOf(m.Shapes[e], min(order, basis.MaxOrder))
		dst.Fit(space, 1, q != Determinant, func(x basis.Point, value []float64) {
			fraction := q.fraction(s.ev.At(&s.geometry, x), space.Shape)
			copy(value, fraction[:])
		})
	}
}

// fraction returns the quality at a point as a numerator and a denominator.
func (q Quality) fraction(position []basis.Jet, shape basis.Shape) [2]float64 {
	det, u, v := Jacobian(position, shape.Dim()), Tangent(position, 0), Tangent(position, 1)
	if shape == basis.Triangle {
		det, v = det*2/math.Sqrt(3), r3.Scale(1/math.Sqrt(3), r3.Sub(r3.Scale(2, v), u))
	}
	squares, area := r3.Norm2(u)+r3.Norm2(v), math.Abs(det) // σ₁² + σ₂² and σ₁σ₂
	if shape == basis.Segment {
		squares, area = 2, 1
	}
	switch q {
	case Determinant:
		return [2]float64{det, 1}
	case InverseDeterminant:
		return [2]float64{1, det}
	case Condition:
		return [2]float64{(squares + math.Sqrt(max(squares*squares-4*area*area, 0))) / 2, area}
	}
	return [2]float64{squares, area}
}
