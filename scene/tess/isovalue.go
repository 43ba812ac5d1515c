package tess

import (
	"math"
	"slices"

	"fevis/scene/basis"
)

// An Isovalue is the level of an isosurface, in the field's own values.
type Isovalue struct {
	value float64
	// A face or a plateau often lies on the value, give or take rounding. So the
	// surface is found at a level just beyond that rounding, the same in every element.
	level float64
}

const (
	// valueRounding, doubled for each order, bounds the rounding of a value as a share of it.
	valueRounding = 0x1p-47
	// unseenShare of the change of the values in an element moves a level set by far less than a pixel.
	unseenShare = 0x1p-36
)

// NewIsovalue returns a level of a field of some order, given the hulls of its values in all the elements.
func NewIsovalue(value float64, hulls []basis.Interval, order int) Isovalue {
	rounding := math.Ldexp(valueRounding*math.Abs(value), order)
	if value == 0 {
		rounding = roundingOfZero(hulls)
	}
	leastChange, above, below := math.Inf(1), 0, 0
	for _, hull := range hulls {
		fall, rise := value-hull.Min, hull.Max-value
		change := max(fall, rise)
		if !(change > rounding && min(fall, rise) >= -max(rounding, unseenShare*change)) {
			continue // the element is a plateau on the value, or clear of it
		}
		leastChange = min(leastChange, change)
		if rise > fall {
			above++
		} else {
			below++
		}
	}
	move := rounding
	if leastChange < math.Inf(1) {
		move = max(move, unseenShare*leastChange)
	}
	// The move is to the side where most of those elements are, so that the ends of the range have surfaces too.
	if above > below {
		return Isovalue{value, value + move}
	}
	return Isovalue{value, value - move}
}

// roundingOfZero returns a bound on the values of a plateau at 0, which have no size of their own to tell
// rounding by. It is 0 unless most elements that reach 0 are as small as the rounding of a fair part of the
// field. So neither a few spikes nor a fill value, which is larger still, make the rest count as rounding.
func roundingOfZero(hulls []basis.Interval) float64 {
	const leastRatio, mostRatio, fairPart, spread = 0x1p46, 0x1p64, 1. / 16, 0x1p10
	size := func(hull basis.Interval) float64 { return max(-hull.Min, hull.Max) }
	var sizes []float64
	for _, hull := range hulls {
		if hull.Min <= 0 && hull.Max >= 0 && size(hull) > 0 {
			sizes = append(sizes, size(hull))
		}
	}
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	median, large := sizes[len(sizes)/2], 0.0
	for _, hull := range hulls {
		if ratio := size(hull) / median; ratio > leastRatio && ratio < mostRatio {
			large++
		}
	}
	if large < fairPart*float64(len(hulls)) {
		return 0
	}
	return spread * median
}

// Crosses reports whether the isosurface may pass through an element whose values lie in a hull.
func (v Isovalue) Crosses(hull basis.Interval) bool { return hull.Min < v.level && v.level <= hull.Max }
