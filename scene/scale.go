package scene

import (
	"math"

	"fevis/scene/basis"
)

// A Scale lays a range of values evenly, or by their logarithms, over the shares from 0 to 1.
type Scale struct {
	basis.Interval
	Logarithmic bool // only if the values are positive
}

// Share returns where a value lies on the scale.
func (sc Scale) Share(value float64) float64 {
	if !sc.Logarithmic {
		return (value - sc.Min) / sc.Length()
	}
	return math.Log(max(value, math.SmallestNonzeroFloat64)/sc.Min) / math.Log(sc.Max/sc.Min)
}

// At returns the value at a share.
func (sc Scale) At(share float64) float64 {
	if !sc.Logarithmic {
		return sc.Min + share*sc.Length()
	}
	return sc.Min * math.Pow(sc.Max/sc.Min, share)
}

// Scale returns that of the colours.
func (s *Scene) Scale() Scale { return s.scaleOf(s.painting()) }

// widestRatio is that of the ends of a logarithmic scale, within what single precision holds.
const widestRatio = 1e30

func (s *Scene) scaleOf(p *painting) Scale {
	values := s.rangeOf(p)
	return Scale{values, s.Logarithmic && p.legend == nil && !p.angular && values.Min > 0 && values.Max/values.Min <= widestRatio}
}

// Levels are evenly spaced values, or if Logarithmic, the values whose natural logarithms those are.
type Levels struct {
	First, Step float64
	Count       int
	Logarithmic bool
}

// Value returns level i.
func (l Levels) Value(i int) float64 {
	if l.Logarithmic {
		return math.Exp(l.First + float64(i)*l.Step)
	}
	return l.First + float64(i)*l.Step
}

// divided returns the levels that cut the scale into some intervals.
func (sc Scale) divided(intervals int) Levels {
	if sc.Logarithmic {
		return Levels{math.Log(sc.Min), math.Log(sc.Max/sc.Min) / float64(intervals), intervals + 1, true}
	}
	return Levels{sc.Min, sc.Length() / float64(intervals), intervals + 1, false}
}
