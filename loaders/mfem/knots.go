package mfem

import (
	"math"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// A knotVector defines the B-splines of one direction.
type knotVector struct {
	order int // the degree
	knots []float64
}

func readKnotVector(s *input.Scanner) (kv knotVector) {
	kv.order = s.Between("a knot vector's order", 1, basis.MaxOrder)
	points := s.Count("control points")
	kv.knots = s.Finites("a knot", points+kv.order+1)
	switch {
	case s.Err() != nil:
	case !slices.IsSorted(kv.knots):
		s.Fail("the knots must not decrease")
	case len(kv.spans()) == 0:
		s.Fail("the knot vector has no span")
	}
	return kv
}

// points returns the number of control points.
func (kv knotVector) points() int { return len(kv.knots) - kv.order - 1 }

// spans returns the first control point of each span that has a length.
func (kv knotVector) spans() (firsts []int) {
	for i := range kv.points() - kv.order {
		if kv.knots[i+kv.order] < kv.knots[i+kv.order+1] {
			firsts = append(firsts, i)
		}
	}
	return firsts
}

// pointBreaks returns the control point at which each span starts, and then the last one.
func (kv knotVector) pointBreaks() []int {
	breaks := append(kv.spans(), kv.points()-1)
	breaks[0] = 0
	return breaks
}

// vertexBreaks is pointBreaks for the elements' vertices.
func (kv knotVector) vertexBreaks() []int {
	breaks := kv.pointBreaks()
	for i := range breaks {
		breaks[i] = i
	}
	return breaks
}

func (kv knotVector) reversed() knotVector {
	last := len(kv.knots) - 1
	knots := make([]float64, last+1)
	for i, knot := range kv.knots {
		knots[last-i] = kv.knots[0] + kv.knots[last] - knot
	}
	return knotVector{kv.order, knots}
}

// matches reports whether both have the same knots, but for scale and a file's rounding.
func (kv knotVector) matches(other knotVector) bool {
	unit := func(v knotVector, knot float64) float64 {
		return (knot - v.knots[0]) / (v.knots[len(v.knots)-1] - v.knots[0])
	}
	return kv.order == other.order && slices.EqualFunc(kv.knots, other.knots, func(a, b float64) bool {
		return math.Abs(unit(kv, a)-unit(other, b)) < 1e-4
	})
}

// raised returns the knots of a solution of a higher order. MFEM repeats only
// the end knots, so the splines also get smoother.
func (kv knotVector) raised(order int) knotVector {
	extra := max(order-kv.order, 0)
	first, last := kv.knots[:1], kv.knots[len(kv.knots)-1:]
	return knotVector{kv.order + extra, slices.Concat(slices.Repeat(first, extra), kv.knots, slices.Repeat(last, extra))}
}

// extraction returns the matrix, row by row, that turns the control points of
// the span that starts at point first into Bézier control points of an order
// no lower than the knot vector's.
func (kv knotVector) extraction(first, order int) [][]float64 {
	p, knots := kv.order, kv.knots[first:]
	rows := make([][]float64, p+1)
	// Bézier point j is the blossom at the span's end j times and at its start
	// otherwise, which de Boor's algorithm evaluates (Ramshaw, Blossoming, 1987).
	for j := range rows {
		points := make([][]float64, p+1)
		for i := range points {
			points[i] = make([]float64, p+1)
			points[i][i] = 1
		}
		for level := 1; level <= p; level++ {
			t := knots[p]
			if level <= j {
				t = knots[p+1]
			}
			for i := p; i >= level; i-- {
				points[i] = mix(points[i-1], points[i], (t-knots[i])/(knots[i+p+1-level]-knots[i]))
			}
		}
		rows[j] = points[p]
	}
	for n := p + 1; n <= order; n++ { // degree elevation
		rows = append(rows, rows[n-1])
		for j := n - 1; j > 0; j-- {
			rows[j] = mix(rows[j], rows[j-1], float64(j)/float64(n))
		}
	}
	return rows
}

func mix(a, b []float64, t float64) []float64 {
	mixed := make([]float64, len(a))
	for i := range mixed {
		mixed[i] = (1-t)*a[i] + t*b[i]
	}
	return mixed
}
