package mesh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// A curve or surface in a higher space has no det J with a sign. In its place
// stands the part of its normal (for a curve, its tangent) along the mean normal.

// complete fills in the columns that a curve or surface lacks.
func (p *prover) complete() {
	p.facing = []r3.Vec{1: {X: 1}, 2: {Z: 1}}[p.dim]
	if mean := meanFrame(&p.columns); p.embedded && length(mean.normal(p.dim)) > p.error*(length(mean[0])+length(mean[1])) {
		p.facing = r3.Unit(mean.normal(p.dim))
	} else if p.embedded { // the mean of a closed element is zero
		p.facing = p.longestNormal()
	}
	across := frame{2: p.facing}
	if p.dim == 1 {
		aside := r3.Vec{Z: 1}
		if math.Abs(p.facing.Z) > 0.5 {
			aside = r3.Vec{X: 1}
		}
		across[1] = r3.Unit(r3.Cross(aside, p.facing))
		across[2] = r3.Cross(p.facing, across[1])
	}
	for control := range slices.Chunk(p.columns.Coef, 9) {
		for k := p.dim; k < 3; k++ {
			control[3*k], control[3*k+1], control[3*k+2] = across[k].X, across[k].Y, across[k].Z
		}
	}
}

// longestNormal returns the direction of the longest normal among the control points.
func (p *prover) longestNormal() r3.Vec {
	direction, longest := p.facing, 0.0
	for control := range slices.Chunk(p.columns.Coef, 9) {
		tangents := frameOf(control)
		if normal := tangents.normal(p.dim); length(normal) > longest {
			direction, longest = r3.Unit(normal), length(normal)
		}
	}
	return direction
}

// In a fold the normal reverses by shrinking to nothing, or on a curved surface
// nearly so. These are shares of its greatest length.
const (
	foldShare  = 0.05 // below which it is a fold
	roundShare = 0.25 // above which a surface merely bends round, as a cylinder does
)

var squareTerms = []basis.Term{{Factor: 1, Left: 0, Right: 0}, {Factor: 1, Left: 1, Right: 1}, {Factor: 1, Left: 2, Right: 2}}

// asFold revises the verdict on an element whose normal turns a right angle or
// more from the mean, by how far the normal shrinks.
func (p *prover) asFold(verdict Verdict) Verdict {
	normal := &p.cross
	if p.dim == 1 {
		normal = &p.columns
	}
	p.multiplier.Multiply(&p.det, normal, normal, squareTerms)
	const splits = 20
	squares := basis.Empty()
	p.det.Widen(&squares, 0, 0, splits)
	if p.rational { // the columns carry w², which must not pass for shrinking
		lightest := 1.0
		for jets := range slices.Chunk(p.jets.Coef, p.jets.Components) {
			lightest = min(lightest, math.Abs(jets[3]))
		}
		squares.Max *= math.Pow(lightest, float64(4*p.dim))
	}
	zero := 2 * p.zero() * math.Sqrt(slices.Max(p.det.Coef))
	lower := func(by float64) basis.Descent {
		for i := range p.det.Coef {
			p.det.Coef[i] -= by * squares.Max
		}
		return p.descend(zero)
	}
	switch descent := lower(foldShare * foldShare); {
	case descent.Least < -zero && verdict == Invalid:
		return Invalid
	case descent.Positive && (p.dim == 1 || lower(roundShare*roundShare-foldShare*foldShare).Positive):
		return Valid
	}
	return Undecided
}
