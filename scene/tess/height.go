package tess

import (
	"cmp"
	"math"

	"fevis/scene/basis"
)

// maxHeight is how far up or down values are lifted, however far they are beyond the range that
// is shown. It is far out of the picture, and leaves the depth buffer enough digits.
const maxHeight = 256

func capped(height float64) float64 { return min(max(height, -maxHeight), maxHeight) }

// cappedValue returns the nearest value whose height is not capped.
func (u *Units) cappedValue(value float64) float64 {
	unit := cmp.Or(u.HeightUnit, 1)
	if math.IsInf(value, 0) {
		return value
	}
	return capped(value/unit) * unit
}

// Height returns the height to which a value is lifted. Both are in the drawing's units.
func (u *Units) Height(value float64) float64 { return u.heightJet(basis.Jet{value})[0] }

// DrawnHeight is Height, but stops far beyond the range that is shown, as drawings do.
func (u *Units) DrawnHeight(value float64) float64 { return capped(u.Height(value)) }

// heightJet spaces the values within Logarithmic by their logarithms, and its ends and all others evenly.
func (u *Units) heightJet(value basis.Jet) basis.Jet {
	height, slope := value[0], 1.0
	if u.IsLogarithmic() {
		low, high, zero := u.Value(u.Logarithmic.Min), u.Value(u.Logarithmic.Max), u.Value(0)
		if height >= low && height <= high {
			scale := (high - low) / math.Log1p((high-low)/(low-zero))
			height, slope = low+scale*math.Log1p((height-low)/(low-zero)), scale/(height-zero)
		}
	}
	if u.HeightUnit != 0 {
		height, slope = height/u.HeightUnit, slope/u.HeightUnit
	}
	return basis.Jet{height, slope * value[1], slope * value[2], slope * value[3]}
}

// evenHeights returns the range and the bend of heights from those of their values, on a scale that is not logarithmic.
func (u *Units) evenHeights(values basis.Interval, b bend) (basis.Interval, bend) {
	unit := cmp.Or(u.HeightUnit, 1)
	return basis.Interval{Min: values.Min / unit, Max: values.Max / unit}, bend{b[0] / unit, b[1] / unit, b[2] / unit}
}

// angleJet returns the direction of a vector in the plane, from −π to π, in the drawing's units.
func (u *Units) angleJet(x, y basis.Jet) (angle basis.Jet) {
	if square := x[0]*x[0] + y[0]*y[0]; square > 0 {
		for k := range angle {
			angle[k] = (x[0]*y[k] - y[0]*x[k]) / square / u.ValueUnit
		}
	}
	angle[0] = u.Value(math.Atan2(y[0], x[0]))
	return angle
}

// sampleHeights estimates the range and the bend of heights that are no polynomial, from their second differences.
func (u *Units) sampleHeights(values *basis.Bezier, patchSize float64) (heights basis.Interval, estimate bend) {
	const n = 8
	// These multiples of its size, as the bend of a patch with a cliff, keep the cliff's teeth to a few pixels.
	const cliffBend = 300
	space, turn := basis.SpaceOf(values.Shape, n), 2*math.Pi/u.ValueUnit
	var grid [n + 1][n + 1]float64
	heights = basis.Empty()
	for _, at := range space.Lattice {
		grid[at[0]][at[1]] = u.DrawnHeight(u.scalarAt(values, basis.Point{float64(at[0]) / n, float64(at[1]) / n}))
		heights.Add(grid[at[0]][at[1]])
	}
	inside := func(i, j int) bool {
		return min(i, j) >= 0 && max(i, j) <= n && (space.Shape != basis.Triangle || i+j <= n)
	}
	for k, steps := range bendSteps[space.Shape] {
		a, b := steps[0], steps[1]
		for _, at := range space.Lattice {
			i, j := at[0], at[1]
			if !inside(i+a[0], j+a[1]) || !inside(i+b[0], j+b[1]) || !inside(i+a[0]+b[0], j+a[1]+b[1]) {
				continue
			}
			second := grid[i+a[0]+b[0]][j+a[1]+b[1]] - grid[i+a[0]][j+a[1]] - grid[i+b[0]][j+b[1]] + grid[i][j]
			if u.Angular && math.Abs(second) > turn/2 {
				estimate[k] = max(estimate[k], cliffBend*min(patchSize, 1))
			} else {
				// The larger the difference, the more may lie between the samples.
				size := math.Abs(second)
				estimate[k] = max(estimate[k], n*n*size*min(2+100*size, 12))
			}
		}
	}
	return basis.Interval{Min: heights.Min - heights.Length()/4, Max: heights.Max + heights.Length()/4}, estimate
}
