package scene

import "fevis/scene/basis"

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

// HasSingleLevelLine reports whether SetSingleLevelLine is in force.
// Both ends of the interval that LevelLines returns are then its value.
func (s *Scene) HasSingleLevelLine() bool { return s.levelLines.single }

// LevelLines returns what SetLevelLines set. The interval has no length if the lines span the value range.
func (s *Scene) LevelLines() (values basis.Interval, count int) {
	return s.levelLines.values, s.levelLines.count
}

func (s *Scene) levels(p *painting) Levels {
	if s.levelLines.single {
		return s.scaleOf(p).SingleLevel(s.levelLines.values.Min)
	}
	return s.levelScale(p).Divided(s.levelLines.count)
}

func (s *Scene) levelScale(p *painting) Scale {
	scale := s.scaleOf(p)
	if values := s.levelLines.values; values.Length() > 0 {
		scale = Scale{Interval: values, Logarithmic: scale.Logarithmic && values.Min > 0}
	}
	return scale
}
