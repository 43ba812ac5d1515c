package tess

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fevis/internal/parts/scratch"
	"fevis/scene/basis"
)

// Units bring positions and values near 0 and 1, where a float32 holds them well.
type Units struct {
	Origin                 basis.Point
	Length                 float64
	ValueOrigin, ValueUnit float64
	// Angular makes two components stand for their direction, not their magnitude.
	Angular bool
	// Logarithmic is zero, or positive values that are spaced by their logarithms.
	Logarithmic basis.Interval
	// HeightUnit is the value, in the drawing's units, that is lifted to a height of 1. Zero means 1.
	HeightUnit float64
}

// Value converts a value to the drawing's units.
func (u Units) Value(value float64) float64 { return (value - u.ValueOrigin) / u.ValueUnit }

// IsLogarithmic reports whether some values are on a logarithmic scale.
func (u *Units) IsLogarithmic() bool { return u.Logarithmic.Min > 0 }

// largestValue, in the drawing's units, leaves a float32 room for the sums that evaluate and interpolate values.
const largestValue = 1e30

// convert brings a geometry and the values on it to the drawing's units.
func (u *Units) convert(geometry, values *basis.Bezier) {
	normalise(geometry, u.Origin[:], u.Length)
	u.convertValues(values)
}

func (u *Units) convertValues(values *basis.Bezier) {
	unit := u.ValueUnit
	switch largest := largestNumerator(values); {
	case u.Angular && largest > 0: // a direction is the same in any unit
		unit = largest
	case largest/largestValue > unit:
		unit = largest / largestValue
	}
	if values.Components == 1 {
		normalise(values, []float64{u.ValueOrigin}, unit)
	} else {
		normalise(values, nil, unit)
	}
	if u.Angular {
		return
	}
	if unit != u.ValueUnit {
		restoreModerate(values, min(unit/u.ValueUnit, math.MaxFloat64))
	}
	if origin := -u.Value(0); origin > farOrigin && values.Components > 1 {
		fitSteadyMagnitude(values, origin)
	}
}

// restoreModerate is for a function that was divided by a factor, to bring it down to largestValue. That keeps
// the places where its sign changes. The coefficients that may lie in the range shown get their own size back.
func restoreModerate(b *basis.Bezier, factor float64) {
	const moderate = largestValue / 1e4
	for i := range b.Size() {
		for c, x := range b.Control(i)[:b.Components] {
			size := math.Abs(x)
			b.Control(i)[c] = math.Copysign(max(size, min(size*factor, moderate)), x)
		}
	}
}

// largestNumerator returns the size of the largest finite coefficient that is no weight, over the first weight.
func largestNumerator(b *basis.Bezier) (largest float64) {
	stride := b.Stride()
	for c := range b.Components {
		for i := c; i < len(b.Coef); i += stride {
			if size := math.Abs(b.Coef[i]); size > largest && size <= math.MaxFloat64 {
				largest = size
			}
		}
	}
	return largest / math.Abs(firstWeight(b))
}

func firstWeight(b *basis.Bezier) float64 {
	if first := b.Weight(0); first != 0 {
		return first
	}
	return 1
}

// normalise moves the origin and changes the unit of b's values, and makes its first weight 1.
func normalise(b *basis.Bezier, origin []float64, unit float64) {
	if !b.Rational && origin != nil { // the usual case, in a faster loop
		coef, scale := b.Coef, 1/unit
		for c, offset := range origin[:b.Components] {
			for i := c; i < len(coef); i += b.Components {
				coef[i] = (coef[i] - offset) * scale
			}
		}
		return
	}
	first := firstWeight(b)
	for i := range b.Size() {
		point, weight := b.Control(i), b.Weight(i)
		for c := range b.Components {
			if origin != nil {
				point[c] -= weight * origin[c]
			}
			point[c] /= unit * first
		}
		if b.Rational {
			point[b.Components] /= first
		}
	}
}

// Beyond farOrigin units, a magnitude in single precision has too few digits left once the origin is taken off.
const farOrigin = 64

// fitSteadyMagnitude replaces vectors whose magnitude hardly varies by that magnitude, less an origin. A square
// root that hardly varies is linear in its argument, which is a polynomial of twice the vectors' order.
// Where the magnitude varies more, its slope makes the rounding of single precision a small part of a pixel.
func fitSteadyMagnitude(vectors *basis.Bezier, origin float64) {
	const steady = 2e-3 // of the magnitude; the fit is then off by a 2000th of what that varies by
	fitted := scratch.Bezier()
	defer scratch.Release(fitted)
	homogeneous, reached := *vectors, basis.Empty()
	homogeneous.Components, homogeneous.Rational = vectors.Stride(), false
	sample := make([]float64, vectors.Stride())
	fitted.Fit(basis.SpaceOf(vectors.Shape, min(2*vectors.Order, basis.MaxOrder)), 1, vectors.Rational, func(x basis.Point, control []float64) {
		homogeneous.Value(x, sample)
		weight := 1.0
		if vectors.Rational {
			weight = sample[vectors.Components]
			control[1] = weight * weight
		}
		magnitude := floats.Norm(sample[:vectors.Components], 2) / math.Abs(weight)
		reached.Add(magnitude)
		control[0] = (magnitude - origin) * weight * weight
	})
	if reached.Length() <= steady*reached.Max {
		vectors.Set(fitted)
	}
}
