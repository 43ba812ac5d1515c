package mesh

import (
	"cmp"
	"math"
	"slices"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
)

// A Box is an interval along each axis of space.
type Box [3]basis.Interval

// Diagonal returns the distance between opposite corners.
func (b Box) Diagonal() float64 {
	x, y, z := b[0].Length(), b[1].Length(), b[2].Length()
	if squares := x*x + y*y + z*z; squares > 1e-300 && squares < 1e300 {
		return math.Sqrt(squares)
	}
	return math.Hypot(math.Hypot(x, y), z)
}

// Bounds returns the smallest box round the curved elements.
func (m *Mesh) Bounds() (box Box) {
	copy(box[:], m.ranges(m.Geometry, []basis.Scalar{0, 1, 2}[:m.SpaceDim]))
	return box
}

// Range returns the least and greatest value of a function, also where they lie
// between its nodes. It is empty if the function has no finite value.
func (m *Mesh) Range(values Source, s basis.Scalar) basis.Interval {
	return m.ranges(values, []basis.Scalar{s})[0]
}

// The search for extreme values stops within rangeTolerance of the range's
// length. The budgets, in splits, end it sooner along a level ridge, on which
// it finds the extreme early but would need long to prove it.
const (
	rangeTolerance = 1e-9
	elementBudget  = 600
	meshBudget     = 20_000
)

// A survey is the values seen at corners, and the elements that may exceed them.
type survey struct {
	reached  basis.Interval
	suspects []suspect
}

type suspect struct {
	element int
	hull    basis.Interval
}

func (m *Mesh) ranges(values Source, scalars []basis.Scalar) []basis.Interval {
	chunks := parallel.Map(m.Len(), func(start, end int) []survey {
		surveys := slices.Repeat([]survey{{reached: basis.Empty()}}, len(scalars))
		var b basis.Bezier
		for e := start; e < end; e++ {
			values(e, &b)
			for i, s := range scalars {
				surveys[i].add(e, &b, s)
			}
		}
		return surveys
	})
	return parallel.Map(len(scalars), func(i, _ int) basis.Interval {
		all := survey{reached: basis.Empty()}
		for _, chunk := range chunks {
			all.reached.Join(chunk[i].reached)
			all.suspects = append(all.suspects, chunk[i].suspects...)
		}
		return all.settle(values, scalars[i])
	})
}

func (v *survey) add(e int, b *basis.Bezier, s basis.Scalar) {
	hull := b.Hull(s)
	if hull.Min >= v.reached.Min && hull.Max <= v.reached.Max {
		return
	}
	v.reached.Join(b.AtCorners(s))
	if hull.Beyond(v.reached) > 0 {
		v.suspects = append(v.suspects, suspect{e, hull})
	}
}

// settle searches the suspects, the likeliest first.
func (v *survey) settle(values Source, s basis.Scalar) basis.Interval {
	known := v.reached
	tolerance := func() float64 {
		return rangeTolerance*known.Length() + 1e-14*max(math.Abs(known.Min), math.Abs(known.Max))
	}
	cleared := func(c suspect) bool { return !(c.hull.Beyond(known) > tolerance()) }
	suspects := slices.DeleteFunc(v.suspects, cleared)
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(b.hull.Beyond(known), a.hull.Beyond(known)) })
	var b basis.Bezier
	// A brief look at every suspect comes first, so that one ridge cannot starve the rest.
	for _, allowance := range []int{elementBudget / 30, elementBudget} {
		budget := meshBudget
		for _, c := range suspects {
			if budget > 0 && !cleared(c) {
				values(c.element, &b)
				budget -= b.Widen(&known, s, tolerance(), allowance)
			}
		}
	}
	return known
}
