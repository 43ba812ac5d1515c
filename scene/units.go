package scene

import (
	"math"

	"fevis/scene/basis"
	"fevis/scene/tess"
)

// units returns the units in which a painting is drawn. Single precision is finest near
// the values' origin, so that follows the range that is shown and not that of the data.
func (s *Scene) units(p *painting) tess.Units {
	units := tess.Units{Origin: middle(s.box), Length: max(s.box[0].Length(), s.box[1].Length(), s.box[2].Length()), Angular: p.angular}
	if !(units.Length > 0) {
		units.Length = 1
	}
	scale := s.scaleOf(p)
	shown := scale.Interval
	if !scale.Logarithmic && comparableRanges(shown, p.values) { // a small change of the range then needs no new drawing
		shown = p.values
	}
	units.ValueOrigin, units.ValueUnit = originFor(shown), shown.Length()
	lines := s.levelLines.values
	if lines.Length() > 0 && lines.Length() < shown.Length()/farFiner && lines.Beyond(shown) <= 0 && !scale.Logarithmic {
		units.ValueOrigin = originFor(lines)
	}
	finest := s.finestLines()
	if scale.Logarithmic {
		units.Logarithmic, finest = shown, shown.Min
	}
	// The range and what is finest within it must both fit in single precision.
	room := math.Sqrt(widestRatio)
	units.ValueUnit = min(max(finest*room, shown.Length()/room), shown.Length())
	units.HeightUnit = shown.Length() / units.ValueUnit
	return units
}

// finestLines returns the least size of values that level lines or contours must tell apart, or +Inf.
func (s *Scene) finestLines() float64 {
	lines, finest := s.levelLines.values, math.Inf(1)
	sizes := []float64{lines.Length()}
	if s.levelLines.single {
		sizes[0] = lines.Min
	}
	if !s.Solid() {
		sizes = append(sizes, s.Iso.Values...)
	}
	for _, size := range sizes {
		if size != 0 {
			finest = min(finest, math.Abs(size))
		}
	}
	return finest
}

// Level lines whose range is farFiner times shorter than the colours' decide the origin.
const farFiner = 16

// originFor returns 0, about which numbers of every size keep their digits, unless a range is narrow and far from that.
func originFor(values basis.Interval) float64 {
	if math.Abs(values.Middle()) <= 2*values.Length() {
		return 0
	}
	return values.Middle()
}

// comparableRanges reports whether units that suit one range suit another.
func comparableRanges(a, b basis.Interval) bool {
	return math.Abs(a.Middle()-b.Middle()) < b.Length() && a.Length() < 4*b.Length() && b.Length() < 4*a.Length()
}
