// Package tess turns what can be seen of a mesh into triangles and lines, as
// finely as a view needs and without cracks.
package tess

import (
	"slices"

	"fevis/internal/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Spec says what to draw of a mesh.
type Spec struct {
	Mesh *mesh.Mesh
	// Values colours the surface, by magnitude if it has several components. It may be nil.
	Values mesh.Source
	// Lift makes the value the z coordinate of a mesh in a plane.
	Lift bool
	// BoundaryOnly draws just the listed boundary of a 2D mesh, with its attributes as the values.
	BoundaryOnly bool
	// Ribbon is the width of the strip that stands for a mesh on a line.
	Ribbon float64
	Units  Units
}

// Units bring positions and values near 0 and 1, where a float32 holds them well.
type Units struct {
	Origin                 basis.Point
	Length                 float64
	ValueOrigin, ValueUnit float64
}

// Value converts a value to the drawing's units.
func (u Units) Value(value float64) float64 { return (value - u.ValueOrigin) / u.ValueUnit }

// A Surface is the faces or curves that are drawn, ready to be tessellated for
// any view. It does not change, so it can be used from several goroutines.
type Surface struct {
	Spec
	patches   []patch
	edgeCount int
}

// A patch is an element of a curve or surface, or a face of a solid.
type patch struct {
	// geometry is in the drawing's units. So are the values, but that the
	// origin cannot be taken off a magnitude before it is evaluated.
	geometry, values basis.Bezier
	box              mesh.Box // in the drawing's units, lifted
	bend, heightBend bend

	attribute int32
	vertices  [4]int32
	edges     [4]int32 // numbered over the surface
	// Sets of edges: those that this patch draws, and those on the listed boundary.
	drawn, boundary uint8
}

// whole is the index that makes a mesh.Side stand for all of its element.
const whole = 255

// NewSurface collects the elements of a curve or surface mesh, or the skin and
// the listed faces of a solid one.
func NewSurface(spec Spec) *Surface {
	parts := visibleParts(spec)
	s := &Surface{Spec: spec, patches: make([]patch, len(parts))}
	cells := spec.Mesh.Unfolded()
	parallel.For(len(parts), func(start, end int) {
		maker := patchMaker{Spec: &s.Spec, cells: cells}
		for i := start; i < end; i++ {
			maker.make(&s.patches[i], parts[i])
		}
	})
	s.joinEdges()
	if spec.Mesh.Dim == 2 && !spec.BoundaryOnly {
		for _, side := range spec.Mesh.Boundary {
			s.patches[side.Element].boundary |= 1 << side.Index
		}
	}
	return s
}

// Len returns the number of faces or curves.
func (s *Surface) Len() int { return len(s.patches) }

func visibleParts(spec Spec) (parts []mesh.BoundarySide) {
	m := spec.Mesh
	if spec.BoundaryOnly {
		return m.Boundary
	}
	if m.Dim < 3 {
		parts = make([]mesh.BoundarySide, m.Len())
		for e, attribute := range m.Attributes {
			parts[e] = mesh.BoundarySide{Side: mesh.Side{Element: int32(e), Index: whole}, Attribute: attribute}
		}
		return parts
	}
	parts = slices.Clone(m.Boundary)
	for _, side := range m.Skin() {
		parts = append(parts, mesh.BoundarySide{Side: side})
	}
	slices.SortStableFunc(parts, func(a, b mesh.BoundarySide) int { return a.Compare(b.Side) })
	return slices.CompactFunc(parts, func(a, b mesh.BoundarySide) bool { return a.Side == b.Side })
}

// joinEdges numbers the edges, and has each drawn once, unless its patches may
// put it in different places.
func (s *Surface) joinEdges() {
	mayDiffer := s.Lift || s.Mesh.Periodic
	numbers := make(map[[2]int32]int32, 2*len(s.patches))
	for i := range s.patches {
		p := &s.patches[i]
		for j, edge := range p.geometry.Shape.Edges() {
			a, b := p.vertices[edge[0]], p.vertices[edge[1]]
			key := [2]int32{min(a, b), max(a, b)}
			number, seen := numbers[key]
			if !seen {
				number = int32(len(numbers))
				numbers[key] = number
			}
			if p.edges[j] = number; !seen || mayDiffer {
				p.drawn |= 1 << j
			}
		}
	}
	s.edgeCount = len(numbers)
}
