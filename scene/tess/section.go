package tess

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Plane is the points x at which Normal·x is Offset. Its normal has length 1.
type Plane struct {
	Normal r3.Vec
	Offset float64
}

// Distance returns how far x lies on the side that the normal points to.
func (p Plane) Distance(x r3.Vec) float64 { return r3.Dot(p.Normal, x) - p.Offset }

// A Section is where solid elements meet a plane, or where their values are at
// some levels. Its parts are the whole elements that may do so.
type Section struct {
	Spec
	// Levels are in the drawing's units, as is Plane, which is used if there are none.
	Levels []float64
	Plane  Plane
	// Order is the highest of the geometry and the values, over the whole mesh.
	Order int
}

// Tessellate draws the section, or if view is not zero, what that shows of it.
func (s *Section) Tessellate(d Detail, view CloseUp) *Drawing {
	cells, manual := s.Mesh.Unfolded(), d.manualLevel()
	if manual > 0 {
		// A section has several times the triangles of a face at one level, and needs a tolerance for what counts as small.
		manual, d.Tolerance = max(min(manual, int(math.Sqrt(baseBudget/200/float64(max(len(s.Parts), 1))))), 1), 1e-4
	}
	return build(&s.Spec, len(s.Parts), d.Tolerance, view, func(b *builder, start, end int) {
		set := &levelSet{Section: s, reach: 4 * coarseness * b.tolerance, manual: manual}
		m := newMarcher(b, set)
		for _, part := range s.Parts[start:end] {
			s.Geometry(part, &set.geometry)
			s.Values(part, &set.values)
			s.Units.convert(&set.geometry, &set.values)
			box := mesh.HullBox(&set.geometry)
			if b.toClip != nil && !mayShow(b.toClip, box) {
				continue
			}
			set.precision = b.tolerance / box.Diagonal() / 1000
			m.innerSides = s.Mesh.Fragment(int(part.Element)).InnerSides
			set.each(b.tolerance, func() { m.march(cells.Corners(int(part.Element))) })
			if len(s.Levels) > 0 { // the values are the levels
				b.closePart(part, 0, &set.values)
			} else if values := set.values; b.closePart(part, box.Diagonal(), &values) {
				set.values = basis.Bezier{}
			}
		}
	})
}
