package mesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// distortion returns a quality of the Jacobian matrix, or NaN where the element
// collapses and only a limit can give it.
func (qe *qualityEvaluator) distortion(jets []float64, x basis.Point) float64 {
	if qe.dim == 0 {
		return 1
	}
	j := qe.tangents(jets)
	if qe.shape == basis.Pyramid { // from the collapsed cube to the reference pyramid
		if x[2] > 1-1e-9 {
			return math.NaN()
		}
		j[0], j[1] = r3.Scale(1/(1-x[2]), j[0]), r3.Scale(1/(1-x[2]), j[1])
		j[2] = j.along(r3.Vec{X: x[0], Y: x[1], Z: 1})
	}
	det := qe.determinant(&j)
	qe.determinants.Add(det)
	switch qe.quality {
	case SignedJacobian:
		return det * qe.volume()
	case Determinant:
		return det * qe.volume() * idealScale[qe.shape]
	case InverseDeterminant:
		return 1 / (det * qe.volume() * idealScale[qe.shape])
	case ScaledJacobian:
		return qe.scaled(&j, det)
	}
	if det == 0 {
		return math.Inf(1)
	}
	kappa := condition(fromIdeal(j, qe.shape), qe.dim)
	if qe.quality == ConditionPlusInverse {
		return kappa + 1/kappa
	}
	return kappa
}

// volume returns the unit of det J.
func (el *element) volume() float64 {
	return [...]float64{1: el.size, el.size * el.size, el.size * el.size * el.size}[el.dim]
}

// determinant returns det J, or 0 if rounding leaves its sign in doubt.
func (qe *qualityEvaluator) determinant(j *frame) float64 {
	var det, squares float64 // the latter, of the factors by which an error in j counts
	switch qe.dim {
	case 1:
		det, squares = qe.signed(j[0], j[0].X), 1
	case 2:
		normal := j.normal(2)
		det, squares = qe.signed(normal, normal.Z), r3.Norm2(j[0])+r3.Norm2(j[1])
	default:
		u, v, w := r3.Norm2(j[0]), r3.Norm2(j[1]), r3.Norm2(j[2])
		det, squares = j.determinant(), u*v+v*w+w*u
	}
	if det*det <= qe.noise*qe.noise*squares {
		return 0
	}
	return det
}

// signed returns det J from the normal, given what it is if the element is not embedded.
func (qe *qualityEvaluator) signed(normal r3.Vec, flat float64) float64 {
	switch {
	case !qe.embedded:
		return flat
	case qe.folded:
		return r3.Dot(normal, qe.prover.facing)
	}
	return length(normal)
}

// idealScale is the size of the unit reference shape over that of the ideal one.
var idealScale = [...]float64{
	basis.Segment: 1, basis.Quadrilateral: 1, basis.Hexahedron: 1,
	basis.Triangle: 2 / sqrt3, basis.Wedge: 2 / sqrt3, basis.Tetrahedron: math.Sqrt2, basis.Pyramid: math.Sqrt2,
}

const sqrt3 = 1.7320508075688772935

// fromIdeal converts the Jacobian matrix of the reference shape to that of the ideal one.
func fromIdeal(j frame, shape basis.Shape) frame {
	switch shape {
	case basis.Tetrahedron:
		j[2] = r3.Scale(sqrt3/math.Sqrt2, j.along(r3.Vec{X: -1.0 / 3, Y: -1.0 / 3, Z: 1}))
		fallthrough
	case basis.Triangle, basis.Wedge:
		j[1] = j.along(r3.Vec{X: -1 / sqrt3, Y: 2 / sqrt3})
	case basis.Pyramid:
		j[2] = r3.Scale(math.Sqrt2, j.along(r3.Vec{X: -0.5, Y: -0.5, Z: 1}))
	}
	return j
}

// scaled divides det J by the product of the lengths of the edge directions at
// a corner. A simplex takes the mean over its corners, so that none is special.
func (el *element) scaled(j *frame, det float64) float64 {
	u, v, w := length(j[0]), 1.0, 1.0
	if el.dim > 1 {
		v = length(j[1])
	}
	if el.dim > 2 {
		w = length(j[2])
	}
	if u <= el.noise || v <= el.noise || w <= el.noise {
		return math.NaN()
	}
	lengths := u * v * w
	switch el.shape {
	case basis.Triangle, basis.Wedge:
		lengths = (u*v + (u+v)*length(r3.Sub(j[1], j[0]))) / 3 * w
	case basis.Tetrahedron:
		uv, uw, vw := length(r3.Sub(j[1], j[0])), length(r3.Sub(j[2], j[0])), length(r3.Sub(j[2], j[1]))
		lengths = (lengths + u*uv*uw + v*uv*vw + w*uw*vw) / 4
	case basis.Pyramid: // the third direction is its axis
		lengths = u * v * length(fromIdeal(*j, el.shape)[2])
	}
	return det * idealScale[el.shape] / lengths
}

// condition returns the ratio of the largest and the smallest singular value.
func condition(j frame, dim int) float64 {
	switch dim {
	case 2:
		u, v, uv := r3.Norm2(j[0]), r3.Norm2(j[1]), r3.Dot(j[0], j[1])
		return max(1, (u+v+math.Sqrt((u-v)*(u-v)+4*uv*uv))/(2*length(j.normal(2))))
	case 3:
		// The smallest is best found as the largest of the inverse.
		adjugate := j.adjugate()
		return max(1, math.Sqrt(j.squaredNorm()*adjugate.squaredNorm())/math.Abs(j.determinant()))
	}
	return 1
}

// squaredNorm returns the largest eigenvalue of JᵀJ (Smith, Eigenvalues of a
// symmetric 3×3 matrix, Comm. ACM 4, 1961).
func (f *frame) squaredNorm() float64 {
	a, b, c := r3.Norm2(f[0]), r3.Norm2(f[1]), r3.Norm2(f[2])
	ab, ac, bc := r3.Dot(f[0], f[1]), r3.Dot(f[0], f[2]), r3.Dot(f[1], f[2])
	mean := (a + b + c) / 3
	a, b, c = a-mean, b-mean, c-mean
	spread := math.Sqrt((a*a + b*b + c*c + 2*(ab*ab+ac*ac+bc*bc)) / 6)
	if spread <= 1e-16*mean {
		return mean
	}
	det := a*(b*c-bc*bc) - ab*(ab*c-bc*ac) + ac*(ab*bc-b*ac)
	cosine := max(-1, min(det/(2*spread*spread*spread), 1))
	return mean + 2*spread*math.Cos(math.Acos(cosine)/3)
}
