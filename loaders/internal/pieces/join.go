// Package pieces makes one mesh of parts that share no vertices, such as the
// files of a parallel run, by finding the corners that coincide in space.
package pieces

import (
	"errors"
	"slices"
	"sort"

	"fevis/loaders/internal/fill"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// Join returns the mesh that has the parts' elements in order, with no wall
// where parts meet. A slit within one part stays open. The parts do not change;
// if only one has elements, it is itself the result.
//
// A field is matched by name, and is NaN on a part that lacks it. A part of a
// lower dimension tags the sides, edges or vertices that it lies on, as
// Boundary or Marks. Unless it is vertices, it also joins the mesh's Lower.
func Join(parts []*mesh.Mesh) (*mesh.Mesh, error) {
	parts = slices.DeleteFunc(slices.Clone(parts), func(part *mesh.Mesh) bool { return part == nil || part.Len() == 0 })
	switch len(parts) {
	case 0:
		return nil, errors.New("no piece has any elements")
	case 1:
		return parts[0], nil
	}
	// The highest dimension comes first, so that its vertices get the lowest numbers.
	slices.SortStableFunc(parts, func(a, b *mesh.Mesh) int { return b.Dim - a.Dim })
	numbers := numberVertices(parts, false)

	m := &mesh.Mesh{Dim: parts[0].Dim}
	var run sequence
	for p, part := range parts {
		if part.Dim == m.Dim {
			run.parts, run.starts = append(run.parts, part), append(run.starts, m.Len())
			appendPart(m, part, numbers[p])
		}
	}
	tagger := fill.NewTagger(m)
	for p := len(run.parts); p < len(parts); p++ {
		tagWith(tagger, parts[p], numbers[p])
		if parts[p].Dim == m.Dim-1 {
			m.BoundarySets = append(m.BoundarySets, parts[p].Sets...)
		}
	}
	m.Sets, m.BoundarySets = mergeSets(m.Sets), mergeSets(m.BoundarySets)
	if len(m.IDs) < m.Len() {
		m.IDs = nil
	}
	var lower []*mesh.Mesh
	m.Lower, lower = joinLower(parts, numbers, m.Dim)
	if m.Lower != nil {
		m.SpaceDim = axesNeeded(lower, m.SpaceDim)
		m.Lower.SpaceDim = m.SpaceDim
		m.Lower.Geometry = sequenceOf(lower).geometry(m.SpaceDim)
	}
	m.Geometry = run.geometry(m.SpaceDim)
	if slices.ContainsFunc(run.parts, func(part *mesh.Mesh) bool { return part.Nodes != nil }) {
		m.Nodes = run.nodes
	}
	var err error
	if m.Fields, err = fieldsWithLower(run.parts, lower, m.Len()); err != nil {
		return nil, err
	}
	return m, nil
}

// Weld returns a mesh like m in which all corners that coincide are one vertex.
func Weld(m *mesh.Mesh) *mesh.Mesh {
	numbers := numberVertices([]*mesh.Mesh{m}, true)[0]
	welded := m.WithFields(m.Fields)
	welded.Cells, welded.Marks, welded.Hanging = mesh.Cells{}, mesh.Cells{}, numbers.hanging(m.Hanging)
	numbers.appendCells(&welded.Cells, &m.Cells)
	numbers.appendCells(&welded.Marks, &m.Marks)
	if m.Lower != nil {
		welded.Lower = m.Lower.WithFields(nil)
		welded.Lower.Cells = mesh.Cells{}
		numbers.appendCells(&welded.Lower.Cells, &m.Lower.Cells)
	}
	return welded
}

// appendPart adds to m all of a part but its functions.
func appendPart(m, part *mesh.Mesh, numbers renumbering) {
	first := int32(m.Len())
	appendCells(m, part, numbers)
	numbers.appendCells(&m.Marks, &part.Marks)
	for _, side := range part.Boundary {
		side.Element += first
		m.Boundary = append(m.Boundary, side)
	}
	for _, side := range part.Covered {
		side.Element += first
		m.Covered = append(m.Covered, side)
	}
	m.Hanging = append(m.Hanging, numbers.hanging(part.Hanging)...)
	m.IDs = append(m.IDs, part.IDs...)
	m.Sets = append(m.Sets, part.Sets...)
	m.BoundarySets = append(m.BoundarySets, part.BoundarySets...)
	m.SpaceDim, m.Order = max(m.SpaceDim, part.SpaceDim), max(m.Order, part.Order)
	m.Periodic = m.Periodic || part.Periodic
}

func appendCells(m, part *mesh.Mesh, numbers renumbering) {
	first := m.Len()
	numbers.appendCells(&m.Cells, &part.Cells)
	if m.Fragments != nil || part.Fragments != nil {
		m.Fragments = append(m.Fragments, make([]mesh.Fragment, m.Len()-len(m.Fragments))...)
		copy(m.Fragments[first:], part.Fragments)
	}
}

// tagWith adds the cells of a part of a lower dimension to a mesh's boundary or marks.
func tagWith(tagger *fill.Tagger, part *mesh.Mesh, numbers renumbering) {
	var cells mesh.Cells
	numbers.appendCells(&cells, &part.Cells)
	for e, shape := range cells.Shapes {
		corners := cells.Corners(e)
		if shape == basis.Quadrilateral {
			corners = slices.Compact(corners) // a collapsed one is a triangle
		}
		tagger.Tag(shape, cells.Attributes[e], corners)
	}
}

// mergeSets makes one set of all that have the same name.
func mergeSets(sets []mesh.AttributeSet) (merged []mesh.AttributeSet) {
	position := map[string]int{}
	for _, set := range sets {
		i, known := position[set.Name]
		if !known {
			i = len(merged)
			position[set.Name] = i
			merged = append(merged, mesh.AttributeSet{Name: set.Name})
		}
		merged[i].Attributes = append(merged[i].Attributes, set.Attributes...)
	}
	for i, set := range merged {
		slices.Sort(set.Attributes)
		merged[i].Attributes = slices.Compact(set.Attributes)
	}
	return merged
}

// A sequence is parts whose elements are numbered one part after another.
type sequence struct {
	parts  []*mesh.Mesh
	starts []int
}

// find returns the part that has element e, and the element's number in it.
func (s *sequence) find(e int) (part, local int) {
	part = sort.SearchInts(s.starts, e+1) - 1
	return part, e - s.starts[part]
}

func (s *sequence) geometry(spaceDim int) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		p, local := s.find(e)
		s.parts[p].Geometry(local, dst)
		if dst.Components != spaceDim {
			setComponents(dst, spaceDim)
		}
	}
}

// setComponents drops the last components of b, or adds some that are zero.
func setComponents(b *basis.Bezier, components int) {
	old := b.Clone()
	b.Reset(old.Space, components, old.Rational)
	clear(b.Coef)
	for i := range b.Size() {
		copy(b.Control(i)[:components], old.Control(i)[:old.Components])
		copy(b.Control(i)[components:], old.Control(i)[old.Components:])
	}
}

func (s *sequence) nodes(e int) mesh.Net {
	p, local := s.find(e)
	if s.parts[p].Nodes != nil {
		return s.parts[p].Nodes(local)
	}
	var geometry basis.Bezier
	var ev basis.Evaluator
	var net mesh.Net
	s.parts[p].Geometry(local, &geometry)
	for _, at := range geometry.Lattice {
		order := float64(max(geometry.Order, 1))
		x := mesh.Position(ev.At(&geometry, basis.Point{float64(at[0]) / order, float64(at[1]) / order, float64(at[2]) / order}))
		net.Points = append(net.Points, basis.Point{x.X, x.Y, x.Z})
	}
	return net
}
