package scene

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// What is computed from coordinates has the rounding of a file's digits, which derivatives magnify.
const coordinateRounding = 1e-5

// fieldRounding returns the share of its size by which a constant field of some order may vary once it is
// in Bernstein form. The condition of that conversion doubles with each order, along each axis.
func fieldRounding(dim, order int) float64 {
	return min(max(1e-16*math.Exp2(float64(dim*order)), 1e-13), coordinateRounding)
}

// widened returns a range that has a length, so that it can be coloured. It widens one
// that is empty, or whose length is within rounding, which is a share of its size.
func widened(values basis.Interval, rounding float64) basis.Interval {
	if !(values.Min <= values.Max) {
		return basis.Interval{Max: 1}
	}
	const largest = math.MaxFloat64 / 4 // so that the range has a finite length
	values = basis.Interval{Min: min(max(values.Min, -largest), largest), Max: min(max(values.Max, -largest), largest)}
	size := max(math.Abs(values.Min), math.Abs(values.Max))
	if size < 1e-300 {
		size = 1e-3
	}
	if values.Length() < max(rounding*size, 1e-305) {
		margin := 0.5e-5 * size // as in GLVis
		return basis.Interval{Min: values.Min - margin, Max: values.Max + margin}
	}
	return values
}

// qualityRange widens the range of a quality on a mesh of some size, so that the rounding of a
// file's coordinates does not show. That of a distance or a curvature starts at 0.
func qualityRange(values basis.Interval, q mesh.Quality, size float64) basis.Interval {
	least := 0.01 * math.Abs(values.Max)
	switch {
	case q == mesh.Deviation:
		return basis.Interval{Max: max(values.Max, 1e-6*size)}
	case q == mesh.Curvature:
		return basis.Interval{Max: max(values.Max, 1e-3/size)}
	case q == mesh.ScaledJacobian && values.Min < 0:
		return basis.Interval{Min: -1, Max: 1}
	case q == mesh.ScaledJacobian:
		return basis.Interval{Min: min(values.Min, 0.99), Max: 1}
	case values.Length() < least && q == mesh.Condition:
		values.Max = values.Min + least
	case values.Length() < least:
		values.Min = values.Max - least
	}
	return values
}

// ValueRange returns the values at the ends of the palette.
func (s *Scene) ValueRange() basis.Interval { return s.rangeOf(s.painting()) }

func (s *Scene) rangeOf(p *painting) basis.Interval {
	chosen, isChosen := s.ranges[p.Subject]
	switch {
	case isChosen && !p.isCategorical():
		return chosen
	case s.SharesRange && s.sharedRange.subject == p.Subject && s.sharedRange.values.Length() > 0:
		return s.sharedRange.values
	}
	return p.values
}

// A sharedRange takes the place of the range of a subject's data.
type sharedRange struct {
	subject Subject
	values  basis.Interval
}

// ShareRange gives the scenes that have SharesRange one range, which holds all their values.
func ShareRange(scenes []*Scene) {
	sharing := slices.DeleteFunc(slices.Clone(scenes), func(s *Scene) bool { return !s.SharesRange || !s.ShowsValues() })
	all := basis.Empty()
	for _, s := range sharing {
		all.Join(s.painting().values)
	}
	for _, s := range sharing {
		s.sharedRange = sharedRange{s.subject(), all}
	}
}

// Scale returns the scale of the colours.
func (s *Scene) Scale() Scale { return s.scaleOf(s.painting()) }

// widestRatio is the greatest ratio of the ends of a logarithmic scale that single precision can draw.
const widestRatio = 1e50

func (s *Scene) scaleOf(p *painting) Scale {
	return Scale{Interval: s.rangeOf(p), Logarithmic: s.Logarithmic && s.whyNotLogarithmic(p) == ""}
}

// whyNotLogarithmic says why a painting cannot have a logarithmic scale, if it cannot.
func (s *Scene) whyNotLogarithmic(p *painting) string {
	values := s.rangeOf(p)
	switch {
	case p.isCategorical():
		return "the colours stand for attributes"
	case p.angular:
		return "the colours stand for directions"
	case !(values.Min > 0):
		return fmt.Sprintf("the range starts at %.4g; valuerange (F7) sets a positive one", values.Min)
	case values.Max/values.Min > widestRatio:
		return fmt.Sprintf("the range spans more than %.0f decades; valuerange (F7) sets a narrower one", math.Log10(widestRatio))
	}
	return ""
}

// ChosenRange returns the range that is fixed for what the elements now show, if one is.
func (s *Scene) ChosenRange() (values basis.Interval, chosen bool) {
	values, chosen = s.ranges[s.subject()]
	return values, chosen
}

// SetValueRange fixes the range for what the elements now show. An empty range returns to that of the data.
func (s *Scene) SetValueRange(values basis.Interval) { s.SetRangeOf(s.subject(), values) }

// SetRangeOf is SetValueRange for any subject.
func (s *Scene) SetRangeOf(subject Subject, values basis.Interval) {
	s.ranges = s.ChosenRanges()
	delete(s.ranges, subject)
	if values.Length() > 0 {
		s.ranges[subject] = values
	}
}

// ChosenRanges returns all the ranges that are fixed.
func (s *Scene) ChosenRanges() map[Subject]basis.Interval {
	ranges := map[Subject]basis.Interval{}
	maps.Copy(ranges, s.ranges)
	return ranges
}

// HoldRange fixes the range as it is, unless the values are all the same.
func (s *Scene) HoldRange() {
	_, chosen := s.ChosenRange()
	if !chosen && s.painting().varies {
		s.SetValueRange(s.ValueRange())
	}
}
