package mesh

import "fevis/scene/basis"

// A Quality is a measure of the geometry at each point; docs/check.md defines them.
type Quality int

// The first four are GLVis's. They measure the map J from the ideal element,
// all of whose edges have length 1.
const (
	Determinant          Quality = iota
	InverseDeterminant           // 1 / det J
	Condition                    // κ, the ratio of J's largest and smallest singular values
	ConditionPlusInverse         // κ + 1/κ
	SignedJacobian               // det J for the unit reference shape, as in a Location
	ScaledJacobian               // det J over the lengths of the edge directions, from −1 to 1
	Deviation                    // the distance from the straight-sided element
	Curvature                    // of a curve, a surface, a solid's faces or a flat element's edges
)

// String returns a title for the quality.
func (q Quality) String() string {
	return [...]string{
		Determinant: "det J", InverseDeterminant: "1 / det J", Condition: "condition number", ConditionPlusInverse: "κ + 1/κ",
		SignedJacobian: "det J", ScaledJacobian: "scaled Jacobian", Deviation: "distance from straight", Curvature: "curvature",
	}[q]
}

// LowIsBad reports whether the worst value is the least, and not the greatest.
func (q Quality) LowIsBad() bool {
	return q == Determinant || q == SignedJacobian || q == ScaledJacobian
}

// Scalar says how to read the functions that Quality and QualityOnSide give.
// They have one component, but Deviation is the magnitude of a vector.
func (q Quality) Scalar() basis.Scalar {
	if q == Deviation {
		return basis.Magnitude
	}
	return 0
}

// singular reports whether the quality is infinite where det J is zero.
func (q Quality) singular() bool {
	return q == InverseDeterminant || q == Condition || q == ConditionPlusInverse
}

// Quality returns a quality on whole elements, to be read as q.Scalar says. It is
// within about 0.2% where the quality is smooth, and elsewhere keeps to its range.
func (m *Mesh) Quality(q Quality) Source {
	return func(e int, dst *basis.Bezier) {
		qe := m.newQualityEvaluator(q, e)
		defer qe.release()
		qe.selectElement()
		qe.fit(dst)
	}
}

// QualityOnSide sets dst to a quality on one side, as Bezier.Side lays it out.
// It costs far less than a side of Quality, and gives a face its own curvature.
func (m *Mesh) QualityOnSide(q Quality, side Side, dst *basis.Bezier) {
	qe := m.newQualityEvaluator(q, int(side.Element))
	defer qe.release()
	qe.selectSide(int(side.Index))
	qe.fit(dst)
}

// QualityAt returns the exact value of a quality, which is infinite for κ and
// 1 / det J where det J is zero. On a solid's face, Curvature is that face's.
func (m *Mesh) QualityAt(q Quality, location Location) float64 {
	qe := m.newQualityEvaluator(q, location.Element)
	defer qe.release()
	if q == Curvature && m.Dim == 3 {
		if curvature, onFace := qe.faceCurvature(location.inDomain); onFace {
			return curvature
		}
	}
	qe.selectElement()
	return qe.at(location.inDomain)
}
