package scene

import (
	"maps"
	"math"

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

// widened gives values that are constant but for rounding, a share of their size, or none at all, a range to be coloured in.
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

// calmed widens the range of a quality on a mesh of some size, so that the rounding of a
// file's coordinates does not show. That of a distance or a curvature starts at 0.
func calmed(values basis.Interval, q mesh.Quality, size float64) basis.Interval {
	switch least := 0.01 * math.Abs(values.Max); {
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
	if chosen, ok := s.ranges[p.subject]; ok && p.legend == nil {
		return chosen
	}
	return p.values
}

// ChosenRange returns the range that is fixed for what the elements now show, if one is.
func (s *Scene) ChosenRange() (values basis.Interval, chosen bool) {
	values, chosen = s.ranges[s.subject()]
	return values, chosen
}

// SetValueRange fixes the range for what the elements now show. An empty range returns to that of the data.
func (s *Scene) SetValueRange(values basis.Interval) {
	ranges := map[subject]basis.Interval{}
	maps.Copy(ranges, s.ranges)
	if ranges[s.subject()] = values; !(values.Length() > 0) {
		delete(ranges, s.subject())
	}
	s.ranges = ranges
}

// HoldRange fixes the range as it is, unless the values are all the same.
func (s *Scene) HoldRange() {
	if _, chosen := s.ChosenRange(); !chosen && s.painting().varies {
		s.SetValueRange(s.ValueRange())
	}
}

// levelLines are count+1 equally spaced values, over the value range if values is empty.
type levelLines struct {
	values basis.Interval
	count  int
	single bool // there is one line, at both ends of values
}

// StandardIntervals is the number of intervals between level lines, unless another is set.
const StandardIntervals = 15

// SetLevelLines draws lines at both ends of values and in between, leaving count intervals.
func (s *Scene) SetLevelLines(values basis.Interval, count int) {
	s.levelLines = levelLines{values: values, count: count}
}

// SetSingleLevelLine draws only the line of one value.
func (s *Scene) SetSingleLevelLine(value float64) {
	s.levelLines.values, s.levelLines.single = basis.Interval{Min: value, Max: value}, true
}

// HasSingleLevelLine reports whether that is so. Both ends of the interval that LevelLines returns are then its value.
func (s *Scene) HasSingleLevelLine() bool { return s.levelLines.single }

// LevelLines returns what SetLevelLines set. The interval has no length if the lines span the value range.
func (s *Scene) LevelLines() (values basis.Interval, count int) {
	return s.levelLines.values, s.levelLines.count
}

func (s *Scene) levels(p *painting) Levels {
	if s.levelLines.single {
		return s.scaleOf(p).singleLevel(s.levelLines.values.Min)
	}
	return s.levelScale(p).divided(s.levelLines.count)
}

func (s *Scene) levelScale(p *painting) Scale {
	scale := s.scaleOf(p)
	if values := s.levelLines.values; values.Length() > 0 {
		scale = Scale{values, scale.Logarithmic && values.Min > 0}
	}
	return scale
}
