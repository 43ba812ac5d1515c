package tess

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/matrix"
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
	// Levels are in the drawing's units, as is Plane, which is used if there are none, and no Isovalues.
	Levels []float64
	Plane  Plane
	// Order is the highest of the geometry and the values, over the whole mesh.
	Order int
	// Isovalues take the place of Levels. They keep their digits whatever the drawing's units are.
	Isovalues []Isovalue
	// Depth is how far behind Plane the cut is found. If it is 0, CutDepth chooses it, with a slack of 1e-6.
	Depth float64
}

// CutDepth returns how far to move a cutting plane, so that a face that lies in it within some slack is clearly
// on one side. That is the slack, or less, to stay far below a pixel. The view may be zero.
func (d Detail) CutDepth(view CloseUp, normal r3.Vec, slack float64) float64 {
	return min(slack, d.sectionTolerance(view)/16*r3.Norm(quotient(normal, d.metric())))
}

func (d Detail) sectionTolerance(view CloseUp) float64 {
	switch metric := d.metric(); {
	case view != CloseUp{}:
		return view.Tolerance
	case d.manualLevel() > 0: // for what counts as small
		return 1e-4 * min(metric.X, metric.Y, metric.Z)
	}
	return d.Tolerance
}

func quotient(a, b r3.Vec) r3.Vec { return r3.Vec{X: a.X / b.X, Y: a.Y / b.Y, Z: a.Z / b.Z} }

// Tessellate draws the section, or if view is not zero, what that shows of it.
func (s *Section) Tessellate(d Detail, view CloseUp) *Drawing {
	template := s.levelSet(d, view)
	parts, sizes := s.crossedParts(template)
	cells := s.Mesh.Unfolded()
	// The sheets are found in stretched space, where lengths are those of the metric.
	unstretch := matrix.Scaling(quotient(r3.Vec{X: 1, Y: 1, Z: 1}, template.stretch))
	return build(&s.Spec, len(parts), d.sectionTolerance(view), view, func(b *builder, start, end int) {
		b.metric, b.toView = r3.Vec{X: 1, Y: 1, Z: 1}, b.toView.Times(unstretch)
		if b.toClip != nil {
			b.toClip = new(b.toClip.Times(unstretch))
		}
		set := template
		set.tolerance = b.tolerance
		m := newMarcher(b, &set, sizes)
		for _, part := range parts[start:end] {
			set.moveTo(part)
			if b.toClip != nil && !mayShow(b.toClip, mesh.HullBox(&set.geometry)) {
				continue
			}
			m.innerSides = s.Mesh.Fragment(int(part.Element)).InnerSides
			set.each(func() { m.march(cells.Corners(int(part.Element))) })
			if !set.isCut() { // the values are the levels
				b.closePart(part, 0, &set.values)
			} else if values := set.values; b.closePart(part, mesh.HullBox(&set.geometry).Diagonal(), &values) {
				set.values = basis.Bezier{}
			}
		}
		unstretchNormals(b.Vertices, set.stretch)
	})
}

// levelSet returns the section's level set, before it is moved to an element.
func (s *Section) levelSet(d Detail, view CloseUp) levelSet {
	set := levelSet{Spec: &s.Spec, order: s.Order, stretch: d.metric(), isovalues: s.Isovalues, manual: d.manualLevel()}
	if set.manual > 0 { // a section has several times the triangles of a face at one level
		set.manual = max(min(set.manual, int(math.Sqrt(baseBudget/200/float64(max(len(s.Parts), 1))))), 1)
	}
	if len(s.Isovalues) == 0 && len(s.Levels) > 0 {
		set.isovalues = s.isovaluesOfLevels()
	}
	if set.isCut() {
		depth := cmp.Or(s.Depth, d.CutDepth(view, s.Plane.Normal, 1e-6))
		normal := quotient(s.Plane.Normal, set.stretch)
		set.plane = Plane{r3.Unit(normal), (s.Plane.Offset - depth) / r3.Norm(normal)}
	}
	return set
}

func (s *Section) isovaluesOfLevels() (isovalues []Isovalue) {
	hulls := make([]basis.Interval, len(s.Parts))
	parallel.For(len(hulls), func(start, end int) {
		var values basis.Bezier
		for i := start; i < end; i++ {
			s.Values(s.Parts[i], &values)
			hulls[i] = hullOf(&values)
		}
	})
	for _, level := range s.Levels {
		isovalues = append(isovalues, NewIsovalue(s.Units.ValueOrigin+level*s.Units.ValueUnit, hulls, s.Order))
	}
	return isovalues
}

// crossedParts returns the parts that the sheets may pass through. For each vertex of
// the mesh that those have, it returns the longest side of the boxes of those round it.
func (s *Section) crossedParts(template levelSet) (parts []Part, sizes []float32) {
	partSizes := make([]float32, len(s.Parts))
	parallel.For(len(s.Parts), func(start, end int) {
		set := template
		for i := start; i < end; i++ {
			s.check()
			set.moveTo(s.Parts[i])
			if !set.isCut() || set.measureDistances() {
				box := mesh.HullBox(&set.geometry)
				partSizes[i] = float32(max(box[0].Length(), box[1].Length(), box[2].Length()))
			}
		}
	})
	cells := s.Mesh.Unfolded()
	for i, part := range s.Parts {
		if !(partSizes[i] > 0) {
			continue
		}
		parts = append(parts, part)
		for _, vertex := range cells.Corners(int(part.Element)) {
			if int(vertex) >= len(sizes) {
				sizes = slices.Grow(sizes, int(vertex)+1-len(sizes))[:vertex+1]
			}
			sizes[vertex] = max(sizes[vertex], partSizes[i])
		}
	}
	return parts, sizes
}

// unstretchNormals brings normals from stretched space to the drawing's units.
func unstretchNormals(vertices []Vertex, stretch r3.Vec) {
	if stretch == (r3.Vec{X: 1, Y: 1, Z: 1}) {
		return
	}
	for i := range vertices {
		if n := double(vertices[i].Normal); n != (r3.Vec{}) {
			vertices[i].Normal = single(r3.Unit(r3.Vec{X: n.X * stretch.X, Y: n.Y * stretch.Y, Z: n.Z * stretch.Z}))
		}
	}
}
