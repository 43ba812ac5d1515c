package basis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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
	if s != Magnitude && !b.Rational {
		return b.Coef[i*b.Components+int(s)]
	}
	return b.derivedScalar(i, s)
}

func (b *Bezier) derivedScalar(i int, s Scalar) float64 {
	if s != Magnitude {
		return b.Control(i)[s] / b.Weight(i)
	}
	components, squares := b.Control(i)[:b.Components], 0.0
	for _, x := range components {
		squares += x * x
	}
	if squares > 1e-290 && squares < 1e290 {
		return math.Sqrt(squares) / math.Abs(b.Weight(i))
	}
	return floats.Norm(components, 2) / math.Abs(b.Weight(i)) // slower, but it scales the squares
}

// Hull returns an interval that holds all of a scalar's values, by the convex
// hull property. It is unbounded if the weights change sign.
func (b *Bezier) Hull(s Scalar) Interval {
	hull := Empty()
	if s != Magnitude && !b.Rational {
		return span(b.Coef[s:], b.Components)
	}
	if s == Magnitude && !b.Rational && b.Components == 3 {
		lengths, isSafe := b.hullOfLengths()
		if isSafe {
			return lengths
		}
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

// hullOfLengths is Hull for the magnitude of the usual vector, in one loop and with one root.
// It reports false if a square is too large or too small for that, or is NaN.
func (b *Bezier) hullOfLengths() (hull Interval, isSafe bool) {
	middle := b.Control(b.Size() / 2)
	length := b.derivedScalar(b.Size()/2, Magnitude)
	u, v, w := middle[0]/length, middle[1]/length, middle[2]/length
	least, most, total := length, 0.0, 0.0
	for coef := b.Coef; len(coef) >= 3; coef = coef[3:] {
		x, y, z := coef[0], coef[1], coef[2]
		squares := x*x + y*y + z*z
		total += squares
		if squares > most {
			most = squares
		}
		along := u*x + v*y + w*z
		if along < least {
			least = along
		}
	}
	return Interval{max(least, 0), math.Sqrt(most)}, most > 1e-280 && total < 1e290
}

// span returns the range of the numbers that are a stride apart, less any NaN.
func span(numbers []float64, stride int) Interval {
	least, most := math.Inf(1), math.Inf(-1)
	for i := 0; i < len(numbers); i += stride {
		x := numbers[i]
		if x < least {
			least = x
		}
		if x > most {
			most = x
		}
	}
	return Interval{least, most}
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
			dot += d / length * b.Control(i)[c]
		}
		least = min(least, dot/(b.Weight(i)*b.Weight(middle)))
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
		piece Bezier
		hull  Interval
	}
	known.Join(b.AtCorners(s))
	open := []candidate{{b.Clone(), b.Hull(s)}}
	if s != Magnitude {
		open[0].piece.Keep(int(s))
		s = 0
	}
	var spare []Bezier // whose storage is free
	for ; splits < budget; splits++ {
		kept, worst, most := 0, 0, 0.0
		for i := range open {
			beyond := open[i].hull.Beyond(*known)
			if !(beyond > tolerance) {
				spare = append(spare, open[i].piece)
				continue
			}
			if kept == 0 || beyond > most {
				worst, most = kept, beyond
			}
			if kept < i {
				open[kept] = open[i]
			}
			kept++
		}
		open = open[:kept]
		if kept == 0 {
			break
		}
		var near Bezier
		far := open[worst].piece
		if n := len(spare); n > 0 {
			near, spare = spare[n-1], spare[:n-1]
		}
		near.Set(&far)
		far.mostBent(s).apply(&near, &far)
		known.Join(near.AtCorners(s))
		known.Join(far.AtCorners(s))
		open = append(slices.Delete(open, worst, worst+1), candidate{near, near.Hull(s)}, candidate{far, far.Hull(s)})
	}
	return splits
}

// mostBent returns the cut across the direction in which a scalar bends
// most, which is what keeps its hull wider than its range.
func (b *Bezier) mostBent(s Scalar) *cut {
	if s == Magnitude || b.Order < 2 {
		return b.steepest()
	}
	return b.bestCut(func(line []int32) (largest float64) {
		var before, last float64
		for i, point := range line {
			x := b.controlScalar(int(point), s)
			if bend := math.Abs(before - 2*last + x); i >= 2 && bend > largest {
				largest = bend
			}
			before, last = last, x
		}
		return largest
	})
}
