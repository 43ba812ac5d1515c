package tess

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// Across fewer tolerances than tiny, an element's values are interpolated from its vertices.
const tiny = 6

// levels says how one patch is cut. Automatic levels are powers of two, and an
// edge's is the highest that any patch on it needs, so no patch leaves a crack.
type levels struct {
	shape basis.Shape
	exact bool // evaluate the values at each pixel
	wall  bool // see asWall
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
			plan[i] = levels{
				shape: p.shape, exact: d.Shading == Subdivided && p.coefficients > 0,
				lines: min(uint16(max(d.Lines, 1)), n), inner: [2]uint16{n, n}, edges: [4]uint16{n, n, n, n},
			}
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
	sampler, metric := patchSampler{Surface: s}, d.metric()
	var stretched basis.Bezier
	for i := start; i < end; i++ {
		p := &s.patches[i]
		b := p.bend
		if metric != (Detail{}).metric() {
			sampler.moveTo(i)
			stretched.Set(&sampler.geometry)
			stretch(&stretched, metric)
			b = geometryBend(&stretched, sampler.values.Order > 0 || s.Recoloured)
		}
		l, gap := b.lifted(p.heightBend, d.HeightWeight).levelsFor(p.shape, d.Tolerance*relaxed)
		if s.Lift && d.HeightWeight > 0 && p.isWall() {
			l, gap = p.asWall(b, metric, d.Tolerance*relaxed)
		}
		l.exact = p.coefficients > 0 && !l.wall && !(s.size(p, d) < tiny*d.Tolerance)
		plan[i] = l
		total.cells += int(l.inner[0]) * int(l.inner[1])
		total.shortfall = max(total.shortfall, gap/d.Tolerance)
	}
	return total
}

// stretch multiplies each coordinate of a geometry by a factor.
func stretch(geometry *basis.Bezier, by r3.Vec) {
	factors := pointOf(by)
	for c, factor := range factors[:geometry.Components] {
		if factor != 1 {
			scaleComponent(geometry, c, factor)
		}
	}
}

// metric returns how much each coordinate of the surface counts, heights among them.
func (s *Surface) metric(d Detail) r3.Vec {
	metric := d.metric()
	if s.Lift {
		metric.Z = d.HeightWeight
	}
	return metric
}

// size returns the diagonal of a patch's box.
func (s *Surface) size(p *patch, d Detail) float64 { return p.diagonal(s.metric(d)) }

func (p *patch) diagonal(metric r3.Vec) float64 {
	return mesh.Box{{Max: metric.X * p.box[0].Length()}, {Max: metric.Y * p.box[1].Length()}, {Max: metric.Z * p.box[2].Length()}}.Diagonal()
}

// isWall reports whether a lifted patch rises or falls through many times the range that is shown.
func (p *patch) isWall() bool { return p.box[2].Length() > maxHeight/8 }

// asWall cuts such a patch into cells that are about a pixel wide. No level would bring its heights near
// enough, but a wall is off only by how far it stands to the side. Its colours follow from its heights.
func (p *patch) asWall(geometry bend, metric r3.Vec, tolerance float64) (l levels, gap float64) {
	l, gap = geometry.levelsFor(p.shape, tolerance)
	width, n := p.diagonal(r3.Vec{X: metric.X, Y: metric.Y}), max(l.inner[0], l.inner[1])
	for width/float64(4*n) > tolerance && n < MaxLevel {
		n *= 2
	}
	l.inner, l.wall = [2]uint16{n, n}, true
	return l, max(gap, width/float64(4*n))
}

// needsExactValues reports whether the values are more than linear on a triangle.
func needsExactValues(values *basis.Bezier) bool {
	return !isLinear(values) || values.Order > 0 && values.Components > 1
}

func isLinear(b *basis.Bezier) bool {
	return b.Order == 0 || b.Order == 1 && !b.Rational && b.Size() == b.Shape.Dim()+1
}

// lifted adds the bend of some heights to that of a geometry.
func (b bend) lifted(heights bend, weight float64) bend {
	for i := range b {
		// A bend that is not finite comes of values that are not, and no level helps.
		if sum := b[i] + weight*heights[i]; sum < math.Inf(1) {
			b[i] = sum
		}
	}
	return b
}

// levelsFor doubles the level in the direction that gains most, until the gap is small enough.
func (b bend) levelsFor(shape basis.Shape, tolerance float64) (l levels, gap float64) {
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
