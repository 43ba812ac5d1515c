package tess

import (
	"math"

	"fevis/internal/bulk"
	"fevis/internal/parallel"
	"fevis/scene/basis"
)

// Across fewer tolerances than tiny, an element's values are interpolated from its vertices.
const tiny = 6

// levels says how one patch is cut. Automatic levels are powers of two, and an
// edge's is the highest that any patch on it needs, so no patch leaves a crack.
type levels struct {
	shape basis.Shape
	exact bool // evaluate the values at each pixel
	lines uint16
	inner [2]uint16
	edges [4]uint16
}

// plan chooses each patch's levels. It also returns by what factor the tolerance was missed.
func (s *Surface) plan(d Detail) (plan []levels, shortfall float64) {
	plan = bulk.Make[levels](len(s.patches))
	if n := uint16(d.manualLevel()); n > 0 {
		for i := range plan {
			p := &s.patches[i]
			plan[i] = levels{p.shape, d.Shading == Subdivided && p.coefficients > 0, min(uint16(max(d.Lines, 1)), n), [2]uint16{n, n}, [4]uint16{n, n, n, n}}
		}
		return plan, 1
	}
	for relaxed := 1.0; ; relaxed *= 2 {
		cells := 0
		shortfall = 1
		for _, chunk := range parallel.Map(len(plan), func(start, end int) effort { return s.planInsides(plan, start, end, d, relaxed) }) {
			cells, shortfall = cells+chunk.cells, max(shortfall, chunk.shortfall)
		}
		if cells <= MaxCells+len(plan) {
			break
		}
	}
	s.planEdges(plan)
	return plan, shortfall
}

type effort struct {
	cells     int
	shortfall float64
}

func (s *Surface) planInsides(plan []levels, start, end int, d Detail, relaxed float64) (total effort) {
	for i := start; i < end; i++ {
		p := &s.patches[i]
		l, gap := p.levelsFor(d.Tolerance*relaxed, d.HeightWeight)
		l.exact = p.coefficients > 0 && !(s.size(p, d) < tiny*d.Tolerance)
		plan[i] = l
		total.cells += int(l.inner[0]) * int(l.inner[1])
		total.shortfall = max(total.shortfall, gap/d.Tolerance)
	}
	return total
}

// size returns the diagonal of a patch's box.
func (s *Surface) size(p *patch, d Detail) float64 {
	box := p.box
	if s.Lift {
		box[2] = basis.Interval{Max: box[2].Length() * d.HeightWeight}
	}
	return box.Diagonal()
}

// needsExactValues reports whether the values are more than linear on a triangle.
func needsExactValues(values *basis.Bezier) bool {
	return !isLinear(values) || values.Order > 0 && values.Components > 1
}

func isLinear(b *basis.Bezier) bool {
	return b.Order == 0 || b.Order == 1 && !b.Rational && b.Size() == b.Shape.Dim()+1
}

// levelsFor doubles the level in the direction that gains most, until the gap is small enough.
func (p *patch) levelsFor(tolerance, heightWeight float64) (l levels, gap float64) {
	var b bend
	for i := range b {
		// A bend that is not finite comes of values that are not, and no level helps.
		if b[i] = p.bend[i] + heightWeight*p.heightBend[i]; !(b[i] < math.Inf(1)) {
			b[i] = p.bend[i]
		}
	}
	shape := p.shape
	nu, nv := uint16(1), uint16(1)
	for b.gap(shape, nu, nv) > tolerance && max(nu, nv) < MaxLevel {
		switch {
		case shape == basis.Triangle:
			nu, nv = 2*nu, 2*nv
		case b.gap(shape, 2*nu, nv) <= b.gap(shape, nu, 2*nv):
			nu *= 2
		default:
			nv *= 2
		}
	}
	return levels{shape: shape, lines: 1, inner: [2]uint16{nu, nv}}, b.gap(shape, nu, nv)
}

// Finest returns the highest level that Tessellate would give any patch.
func (s *Surface) Finest(d Detail) int {
	plan, _ := s.plan(d)
	return finest(plan)
}

func finest(plan []levels) (level int) {
	for _, l := range plan {
		level = max(level, int(l.inner[0]), int(l.inner[1]))
	}
	return level
}
