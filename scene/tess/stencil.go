package tess

import (
	"math"
	"sync/atomic"

	"fevis/scene/basis"
)

// A derivative bounds the size of a derivative of a function's numerator and of its weight.
// The numerator is taken relative to the first control point.
type derivative struct{ top, weight float64 }

// slope bounds the quotient's first derivative.
func (d derivative) slope(radius, weight float64) float64 { return (d.top + radius*d.weight) / weight }

// A stencil lists the control points whose differences, times a factor, are those of a derivative.
type stencil struct {
	points [][4]int // one, those after each of two steps, and that after both
	factor float64
}

// newStencil returns the stencil of the derivative along a and then b, unless b is zero.
func newStencil(space *basis.Space, a, b step) (s stencil) {
	p := space.Order
	for n, at := range space.Lattice {
		after := func(by step) int { return space.Index([3]int{at[0] + by[0], at[1] + by[1]}) }
		both := step{a[0] + b[0], a[1] + b[1]}
		switch i, j := at[0]+both[0], at[1]+both[1]; {
		case i < 0 || i > p || j > p || space.Shape == basis.Triangle && i+j > p:
		case b == step{}:
			s.points = append(s.points, [4]int{n, n, n, after(a)})
		default:
			s.points = append(s.points, [4]int{n, after(a), after(b), after(both)})
		}
	}
	s.factor = float64(p)
	if a == b {
		s.factor *= float64(p - 1)
	} else if b != (step{}) {
		s.factor *= float64(p)
	}
	return s
}

// bendStencils are those of an entry of a bend: the second derivative, and the first along each of its steps.
type bendStencils struct{ second, along, across stencil }

var knownStencils [len(bendSteps)][basis.MaxOrder + 1]atomic.Pointer[[]bendStencils]

func stencilsOf(space *basis.Space) []bendStencils {
	known := &knownStencils[space.Shape][space.Order]
	if known.Load() == nil {
		var all []bendStencils
		for _, steps := range bendSteps[space.Shape] {
			all = append(all, bendStencils{newStencil(space, steps[0], steps[1]), newStencil(space, steps[0], step{}), newStencil(space, steps[1], step{})})
		}
		known.Store(&all)
	}
	return *known.Load()
}

// difference bounds a derivative by the differences of the control points.
func difference(f *basis.Bezier, s *stencil) (d derivative) {
	coef, stride, weight := f.Coef, f.Stride(), 0.0
	for _, at := range s.points {
		// A first difference is a second one whose middle points are the first.
		here, afterA, afterB, afterBoth := at[0]*stride, at[1]*stride, at[2]*stride, at[3]*stride
		if c := f.Components; f.Rational {
			weight = coef[afterBoth+c] - coef[afterA+c] - coef[afterB+c] + coef[here+c]
			d.weight = max(d.weight, math.Abs(weight))
		}
		squares := 0.0
		for c, first := range coef[:f.Components] {
			top := coef[afterBoth+c] - coef[afterA+c] - coef[afterB+c] + coef[here+c] - weight*first // the first weight is 1
			squares += top * top
		}
		if squares > d.top || squares != squares {
			d.top = squares
		}
	}
	return derivative{s.factor * math.Sqrt(d.top), s.factor * d.weight}
}
