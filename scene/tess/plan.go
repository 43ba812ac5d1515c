package tess

import (
	"math"

	"fevis/internal/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Shading says how far faces follow the elements.
type Shading int

// The shadings, in GLVis's order.
const (
	Flat       Shading = iota // one polygon per face, with its own normal
	Averaged                  // one polygon per face, with normals averaged at the vertices
	Subdivided                // curved faces with their true normals
)

// Detail says how finely to tessellate.
type Detail struct {
	Shading Shading
	// Level, if not 0, cuts every edge into that many pieces, and Lines, which
	// divides it, draws that many cells of the reference grid along an edge.
	Level, Lines int
	// Otherwise Tolerance is the distance allowed from the true surface, in the
	// drawing's units, in which a unit of a lifted value counts as HeightWeight.
	Tolerance, HeightWeight float64
	// Patches whose box Visible rejects get HiddenTolerance. Visible may be nil.
	Visible         func(mesh.Box) bool
	HiddenTolerance float64
}

// The limits on a drawing's size.
const (
	MaxCells = 4_000_000 // grid cells, each one or two triangles, beyond one for each patch
	MaxLevel = 1024
)

// Across fewer tolerances than tinyPatch, values are interpolated from the corners.
const tinyPatch = 6

// levels says how one patch is cut. Automatic levels are powers of two, and an
// edge's is the highest that any patch on it needs, so no patch leaves a crack.
type levels struct {
	shape basis.Shape
	exact bool // evaluate the values at each pixel
	lines uint16
	inner [2]uint16
	edges [4]uint16
}

// axisOfEdge is the parameter that runs along each edge of a quadrilateral.
var axisOfEdge = [4]int{0, 1, 0, 1}

// plan chooses each patch's levels. It also returns by what factor the tolerance was missed.
func (s *Surface) plan(d Detail) (plan []levels, shortfall float64) {
	plan = make([]levels, len(s.patches))
	if d.Shading != Subdivided {
		d.Level, d.Lines = 1, 1
	}
	if n := uint16(d.Level); n > 0 {
		for i := range plan {
			p := &s.patches[i]
			plan[i] = levels{p.geometry.Shape, d.Shading == Subdivided && p.needsExactValues(), uint16(d.Lines), [2]uint16{n, n}, [4]uint16{n, n, n, n}}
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
		tolerance := d.Tolerance
		visible := d.Visible == nil || d.Visible(p.box)
		if !visible {
			tolerance = d.HiddenTolerance
		}
		l, gap := p.levelsFor(tolerance*relaxed, d.HeightWeight)
		box := p.box
		if s.Lift {
			box[2] = basis.Interval{Max: box[2].Length() * d.HeightWeight}
		}
		l.exact = p.needsExactValues() && !(box.Diagonal() < tinyPatch*tolerance)
		plan[i] = l
		total.cells += int(l.inner[0]) * int(l.inner[1])
		if visible {
			total.shortfall = max(total.shortfall, gap/tolerance)
		}
	}
	return total
}

// needsExactValues reports whether the values are more than linear on a triangle.
func (p *patch) needsExactValues() bool {
	v := &p.values
	return v.Order > 1 || v.Order == 1 && (v.Shape == basis.Quadrilateral || v.Rational || v.Components > 1)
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
	shape := p.geometry.Shape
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

func (s *Surface) planEdges(plan []levels) {
	shared := make([]uint16, s.edgeCount)
	for i, l := range plan {
		for j, edge := range s.patches[i].edges[:len(l.shape.Edges())] {
			shared[edge] = max(shared[edge], l.inner[axisOfEdge[j]])
		}
	}
	for i, l := range plan {
		for j, edge := range s.patches[i].edges[:len(l.shape.Edges())] {
			plan[i].edges[j] = shared[edge]
		}
	}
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
