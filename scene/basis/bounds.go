package basis

import (
	"math"
	"slices"
)

// An Interval is the numbers from Min to Max.
type Interval struct{ Min, Max float64 }

// Empty returns the interval that holds no number.
func Empty() Interval { return Interval{math.Inf(1), math.Inf(-1)} }

// Add widens the interval to hold x, unless x is NaN.
func (in *Interval) Add(x float64) { in.Join(Interval{x, x}) }

// Join widens the interval to hold another.
func (in *Interval) Join(other Interval) {
	if other.Min < in.Min {
		in.Min = other.Min
	}
	if other.Max > in.Max {
		in.Max = other.Max
	}
}

// Length returns Max − Min.
func (in Interval) Length() float64 { return in.Max - in.Min }

// Middle returns the point halfway from Min to Max.
func (in Interval) Middle() float64 { return in.Min/2 + in.Max/2 }

// Beyond returns how far the interval reaches outside another, negative if it lies within.
func (in Interval) Beyond(other Interval) float64 {
	return max(other.Min-in.Min, in.Max-other.Max)
}

// A Scalar reduces a function's components to one number: it is the index of a
// component, or Magnitude.
type Scalar int

// Magnitude stands for the Euclidean length of all the components.
const Magnitude Scalar = -1

func (b *Bezier) controlScalar(i int, s Scalar) float64 {
	if s != Magnitude {
		return b.Control(i)[s] / b.Weight(i)
	}
	sum := 0.0
	for _, x := range b.Control(i)[:b.Components] {
		sum += x * x
	}
	return math.Sqrt(sum) / math.Abs(b.Weight(i))
}

// Hull returns an interval that holds all of a scalar's values, by the convex
// hull property. It is unbounded if the weights change sign.
func (b *Bezier) Hull(s Scalar) Interval {
	hull := Empty()
	if s != Magnitude && !b.Rational {
		for i := int(s); i < len(b.Coef); i += b.Components {
			hull.Add(b.Coef[i])
		}
		return hull
	}
	for i := range b.Size() {
		if b.Weight(i)*b.Weight(0) <= 0 {
			return Interval{math.Inf(-1), math.Inf(1)}
		}
		hull.Add(b.controlScalar(i, s))
	}
	if s == Magnitude {
		hull.Min = b.leastMagnitude()
	}
	return hull
}

// leastMagnitude bounds |f| from below by f's part along its middle control point.
func (b *Bezier) leastMagnitude() float64 {
	middle := b.Size() / 2
	direction, length := b.Control(middle)[:b.Components], b.controlScalar(middle, Magnitude)
	if length == 0 {
		return 0
	}
	least := length
	for i := range b.Size() {
		dot := 0.0
		for c, d := range direction {
			dot += d * b.Control(i)[c]
		}
		least = min(least, dot/(b.Weight(i)*b.Weight(middle)*length))
	}
	return max(least, 0)
}

// AtCorners returns the range of a scalar's finite values at the corners.
func (b *Bezier) AtCorners(s Scalar) Interval {
	reached := Empty()
	for _, i := range b.corners {
		if value := b.controlScalar(int(i), s); !math.IsInf(value, 0) {
			reached.Add(value)
		}
	}
	return reached
}

// Widen adds to known the values that a scalar takes, by branch and bound,
// until none lies more than tolerance outside it or the budget of splits is
// spent. It returns the number of splits made.
func (b *Bezier) Widen(known *Interval, s Scalar, tolerance float64, budget int) (splits int) {
	type candidate struct {
		piece *Piece
		hull  Interval
	}
	whole := b.Whole()
	known.Join(b.AtCorners(s))
	open := []candidate{{&whole, b.Hull(s)}}
	for ; splits < budget; splits++ {
		open = slices.DeleteFunc(open, func(c candidate) bool { return !(c.hull.Beyond(*known) > tolerance) })
		if len(open) == 0 {
			break
		}
		worst := 0
		for i, c := range open {
			if c.hull.Beyond(*known) > open[worst].hull.Beyond(*known) {
				worst = i
			}
		}
		halves := open[worst].piece.straighten(s)
		open = slices.Delete(open, worst, worst+1)
		for i := range halves {
			known.Join(halves[i].AtCorners(s))
			open = append(open, candidate{&halves[i], halves[i].Hull(s)})
		}
	}
	return splits
}

// straighten splits the piece across the direction in which a scalar bends
// most, which is what keeps its hull wider than its range.
func (p *Piece) straighten(s Scalar) [2]Piece {
	if s == Magnitude || p.Order < 2 {
		return p.Halve()
	}
	return p.split(p.steepest(func(line []int32, i int) float64 {
		if i < 2 {
			return 0
		}
		at := func(i int) float64 { return p.controlScalar(int(line[i]), s) }
		return math.Abs(at(i-2) - 2*at(i-1) + at(i))
	}))
}
