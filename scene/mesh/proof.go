package mesh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// A prover decides the sign of det J by the convex hull property (Johnen, Remacle
// and Geuzaine, Geometrical validity of curvilinear finite elements, JCP 233, 2013).
type prover struct {
	*element
	// columns is a polynomial 3×3 matrix whose determinant has the sign of det J:
	// positive multiples of the tangents, then constant vectors across the element.
	columns basis.Bezier
	error   float64 // bounds the rounding error in columns
	// facing is the unit vector that the normal of a curve or surface is compared with.
	facing r3.Vec

	cross, det basis.Bezier
	multiplier basis.Multiplier
}

// prove returns the verdict on an element. If it is Invalid, det J is negative
// at the point; if Undecided, it is nearest to zero there.
func (p *prover) prove(el *element) (Verdict, basis.Point) {
	if el.dim == 0 {
		return Valid, basis.Point{}
	}
	p.element = el
	p.setColumns()
	if verdict := p.byDominance(); verdict != Undecided {
		return verdict, basis.Point{}
	}
	p.multiplier.Multiply(&p.cross, &p.columns, &p.columns, crossTerms...)
	verdict, at := p.byDeterminant()
	if el.embedded && verdict != Valid {
		verdict = p.asFold(verdict)
	}
	return verdict, at
}

func (p *prover) setColumns() {
	p.error = p.noise
	if p.rational {
		sums := make([][]basis.Term, 9)
		for c := range 3 * p.dim { // w² times the tangent
			slope := 4 * (1 + c/3)
			sums[c] = []basis.Term{{Factor: 1, Left: slope + c%3, Right: 3}, {Factor: -1, Left: slope + 3, Right: c % 3}}
		}
		p.multiplier.Multiply(&p.columns, &p.jets, &p.jets, sums...)
		p.error *= 2
	} else {
		p.columns.Reset(p.jets.Space, 9, false)
		for i := range p.jets.Size() {
			copy(p.columns.Control(i), p.jets.Control(i)[3:3+3*p.dim])
		}
	}
	if p.shape == basis.Pyramid {
		for c := range 6 {
			p.columns.Uncollapse(c)
		}
		p.error *= float64(p.columns.Order)
	}
	if p.dim < 3 {
		p.complete()
	}
}

func frameOf(values []float64) frame {
	return frame{vector(values), vector(values[3:]), vector(values[6:])}
}

func meanFrame(columns *basis.Bezier) frame {
	var mean [9]float64
	share := 1 / float64(columns.Size())
	for control := range slices.Chunk(columns.Coef, 9) {
		for c := range mean {
			mean[c] += share * control[c]
		}
	}
	return frameOf(mean[:])
}

// byDominance is a cheap proof that serves for all but strongly distorted
// elements. At high orders it tries pieces, which cost less than the determinant.
func (p *prover) byDominance() Verdict {
	if verdict := p.dominant(&p.columns); verdict != Undecided {
		return verdict
	}
	verdict, open := Undecided, []basis.Piece{p.columns.Whole()}
	for budget := p.columns.Size() / 32; len(open) > 0; budget-- {
		if budget == 0 {
			return Undecided
		}
		halves := open[len(open)-1].Halve()
		open = open[:len(open)-1]
		for _, half := range halves {
			switch found := p.dominant(&half.Bezier); {
			case found == Undecided:
				open = append(open, half)
			case verdict != Undecided && found != verdict:
				return Undecided
			default:
				verdict = found
			}
		}
	}
	return verdict
}

// dominant tests whether M⁻¹J is diagonally dominant by columns, for the mean M
// of J. Such matrices are a convex set with positive determinants, so what holds
// at the control points holds everywhere.
func (p *prover) dominant(columns *basis.Bezier) Verdict {
	mean := meanFrame(columns)
	rows, verdict, sign := mean.adjugate(), Valid, 1.0
	if mean.determinant() < 0 {
		verdict, sign = Mirrored, -1
	}
	margin := p.error * (length(rows[0]) + length(rows[1]) + length(rows[2]))
	for k := range p.dim {
		own, second, third := r3.Scale(sign, rows[k]), rows[(k+1)%3], rows[(k+2)%3]
		for i := 3 * k; i < len(columns.Coef); i += 9 {
			column := vector(columns.Coef[i:])
			if !(r3.Dot(own, column) > math.Abs(r3.Dot(second, column))+math.Abs(r3.Dot(third, column))+margin) {
				return Undecided
			}
		}
	}
	return verdict
}

// The terms of the cross product of the first two columns, and of its dot product with the third.
var (
	crossTerms = [][]basis.Term{
		{{Factor: 1, Left: 1, Right: 5}, {Factor: -1, Left: 2, Right: 4}},
		{{Factor: 1, Left: 2, Right: 3}, {Factor: -1, Left: 0, Right: 5}},
		{{Factor: 1, Left: 0, Right: 4}, {Factor: -1, Left: 1, Right: 3}},
	}
	tripleTerms = []basis.Term{{Factor: 1, Left: 0, Right: 6}, {Factor: 1, Left: 1, Right: 7}, {Factor: 1, Left: 2, Right: 8}}
)

// byDeterminant multiplies det J out, and searches it for each sign.
func (p *prover) byDeterminant() (Verdict, basis.Point) {
	p.multiplier.Multiply(&p.det, &p.cross, &p.columns, tripleTerms)
	zero := p.zero()
	down := p.descend(zero)
	if down.Positive {
		return Valid, basis.Point{}
	}
	for i := range p.det.Coef {
		p.det.Coef[i] *= -1
	}
	switch up := p.descend(zero); {
	case up.Positive:
		return Mirrored, basis.Point{}
	case down.Least < -zero && up.Least < -zero:
		return Invalid, down.At
	case down.Least < -zero:
		return Undecided, up.At
	}
	return Undecided, down.At
}

// zero returns how far rounding can move the determinant of the columns.
func (p *prover) zero() float64 {
	var longest [3]float64
	for i := 0; i < len(p.columns.Coef); i += 3 {
		longest[i/3%3] = max(longest[i/3%3], length(vector(p.columns.Coef[i:])))
	}
	const arithmetic = 1e-13 // of the products and of all the splits
	u, v, w := longest[0], longest[1], longest[2]
	return p.error*(u*v+v*w+w*u) + arithmetic*u*v*w
}

// descend searches det with a budget that bounds the time and memory of one element.
func (p *prover) descend(zero float64) basis.Descent {
	const fewestSplits, mostSplits, mostControlPoints = 64, 4000, 1 << 23
	return p.det.Descend(zero, min(max(mostControlPoints/p.det.Size(), fewestSplits), mostSplits))
}
