package colour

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

// Divided returns the levels that cut the scale into some intervals.
func (sc Scale) Divided(intervals int) Levels {
	if sc.Logarithmic {
		return Levels{math.Log(sc.Min), math.Log(sc.Max/sc.Min) / float64(intervals), intervals + 1, true}
	}
	return Levels{sc.Min, sc.Length() / float64(intervals), intervals + 1, false}
}

// SingleLevel returns one level. Its step is the size of the values near it, by which
// the renderer tells a slope from noise: that of the level, or for 0 that of the scale.
func (sc Scale) SingleLevel(value float64) Levels {
	if sc.Logarithmic && value > 0 {
		return Levels{math.Log(value), math.Log(sc.Max / sc.Min), 1, true}
	}
	step := sc.Length()
	if value != 0 {
		step = min(math.Abs(value), step)
	}
	return Levels{value, step, 1, false}
}
