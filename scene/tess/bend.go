package tess

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A bend bounds a patch's second derivatives: uu, vv and uv for a quadrilateral,
// those along the three edges for a triangle, and the only one for a segment.
type bend [3]float64

// A step is a direction in a patch's lattice.
type step [2]int

var bendSteps = [...][][2]step{
	basis.Segment:       {{{1, 0}, {1, 0}}},
	basis.Triangle:      {{{1, 0}, {1, 0}}, {{0, 1}, {0, 1}}, {{-1, 1}, {-1, 1}}},
	basis.Quadrilateral: {{{1, 0}, {1, 0}}, {{0, 1}, {0, 1}}, {{1, 0}, {0, 1}}},
}

// gap bounds the distance between a patch and its triangles on a grid of nu by
// nv cells (Filip, Magedson and Markot, CAGD 3, 1986; for a triangle, Waldron,
// SIAM J. Numer. Anal. 35, 1998).
func (b bend) gap(shape basis.Shape, nu, nv uint16) float64 {
	u, v := float64(nu), float64(nv)
	if shape == basis.Triangle {
		return max(b[0], b[1], b[2]) / (6 * u * u)
	}
	return (b[0]/(u*u) + b[1]/(v*v) + 2*b[2]/(u*v)) / 8
}

func bendOf(b *basis.Bezier) (bound bend) {
	stencils := stencilsOf(b.Space)
	for i := range stencils {
		s := &stencils[i]
		second := difference(b, &s.second)
		bound[i] = second.top
		if b.Rational {
			// From P = R w: R'' w = P'' − R' w' − R' w' − R w''.
			radius, weight := extent(b)
			along, across := difference(b, &s.along), difference(b, &s.across)
			cross := along.weight*across.slope(radius, weight) + across.weight*along.slope(radius, weight)
			bound[i] = (second.top + cross + radius*second.weight) / weight
		}
	}
	return bound
}

// boundByPieces applies a bound to f, or where that is large, to pieces of f: control
// points of a high order swing much wider than the function, and theirs much less.
func boundByPieces(bound func(*basis.Bezier) bend, f *basis.Bezier) bend {
	const pieces = 4 // along each edge
	whole := bound(f)
	if max(whole[0], whole[1], whole[2]) < 0.5 || f.Order < 3 && !f.Rational && f.Components == 1 {
		return whole
	}
	numerators := *f
	numerators.Components, numerators.Rational = f.Stride(), false
	var ev basis.Evaluator
	var piece basis.Bezier
	var tight bend
	for n := range int(math.Pow(pieces, float64(f.Shape.Dim()))) {
		i, j := float64(n%pieces), float64(n/pieces)
		direction := 1.0
		if f.Shape == basis.Triangle && i+j >= pieces { // the pieces that stand on their heads
			i, j, direction = pieces-i, pieces-j, -1
		}
		piece.Fit(f.Space, f.Components, f.Rational, func(x basis.Point, value []float64) {
			for c, jet := range ev.At(&numerators, basis.Point{(i + direction*x[0]) / pieces, (j + direction*x[1]) / pieces}) {
				value[c] = jet[0]
			}
		})
		normalise(&piece, nil, 1)
		for k, b := range bound(&piece) {
			tight[k] = max(tight[k], pieces*pieces*b)
		}
	}
	return tight
}

// geometryBend is bendOf, but that a flat, convex, straight-sided quadrilateral
// counts as unbent unless values have to be placed within it.
func geometryBend(geometry *basis.Bezier, carriesValues bool) bend {
	b := boundByPieces(bendOf, geometry)
	if carriesValues || geometry.Shape != basis.Quadrilateral || b[0]+b[1] > 1e-4*b[2] {
		return b
	}
	var sides [4]r3.Vec
	for i := range sides {
		sides[i] = r3.Sub(mesh.Vec(geometry.Corner((i+1)%4)), mesh.Vec(geometry.Corner(i)))
	}
	normal := r3.Unit(r3.Cross(r3.Sub(sides[0], sides[2]), r3.Sub(sides[1], sides[3])))
	for i, side := range sides {
		if !(r3.Dot(r3.Cross(side, sides[(i+1)%4]), normal) >= 0) {
			return b
		}
	}
	b[2] = math.Abs(r3.Dot(r3.Add(sides[0], sides[2]), normal))
	return b
}

// magnitudeBend estimates the bend of |f|. Where f nears zero |f| has a kink,
// which is treated as a turn over a 16th of the domain.
func magnitudeBend(f *basis.Bezier) bend {
	b, least := bendOf(f), f.Hull(basis.Magnitude).Min
	radius, weight := extent(f)
	for i, s := range stencilsOf(f.Space) {
		slopes := difference(f, &s.along).slope(radius, weight) * difference(f, &s.across).slope(radius, weight)
		if slopes > 0 {
			b[i] += slopes / max(least, math.Sqrt(slopes)/16)
		}
	}
	return b
}

// extent returns how far the control points are from the first, and the least
// weight. Weights that reach zero, at a pole, are held to a share of the largest.
func extent(f *basis.Bezier) (radius, leastWeight float64) {
	weights := basis.Empty()
	for i := range f.Size() {
		weights.Add(f.Weight(i))
	}
	leastWeight = max(weights.Min, weights.Max/1000)
	for i := range f.Size() {
		squares := 0.0
		for c, x := range f.Control(i)[:f.Components] {
			x = x/max(f.Weight(i), leastWeight) - f.Coef[c]
			squares += x * x
		}
		radius = max(radius, squares)
	}
	return math.Sqrt(radius), leastWeight
}
