package export

import (
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// withLower returns a mesh and its fields, with the fractures, shells and beams as further
// elements. They take the place of the boundary sides that they tag.
func withLower(m *mesh.Mesh, fields []*mesh.Field) (*mesh.Mesh, []*mesh.Field) {
	lower := m.LowerCells(fields...)
	if lower == nil || !slices.ContainsFunc(lower.Places, func(place mesh.LowerPlace) bool { return !place.Repeats }) {
		return m, fields
	}
	joined := func(onElements, onLower mesh.Source) mesh.Source {
		return func(e int, dst *basis.Bezier) {
			if e < m.Len() {
				onElements(e, dst)
			} else {
				onLower(e-m.Len(), dst)
			}
		}
	}
	all := m.WithFields(nil)
	all.Cells, all.Geometry = mesh.Cells{}, joined(m.Geometry, lower.Geometry)
	for _, cells := range []*mesh.Cells{&m.Cells, &lower.Cells} {
		for e, shape := range cells.Shapes {
			all.Add(shape, cells.Attributes[e], cells.Corners(e))
		}
	}
	replaced := map[mesh.Side]bool{}
	for c := range lower.Len() {
		if side, found := m.FindSide(lower.Corners(c)); found {
			replaced[side] = true
		}
	}
	all.Boundary = slices.DeleteFunc(slices.Clone(m.Boundary), func(side mesh.BoundarySide) bool { return replaced[side.Side] })
	for i, f := range fields {
		whole := *f
		if f.Values != nil {
			whole.Values = joined(f.Values, lower.Fields[i].Values)
		}
		all.Fields = append(all.Fields, &whole)
	}
	return all, all.Fields
}

// blockParts returns the parts that have the mesh's dimension, and those of the boundary and of the lower cells.
func (p *plan) blockParts() (elements, boundary []part) {
	all := p.elements()
	n := len(all)
	for p.mesh.Shapes[n-1].Dim() < p.mesh.Dim {
		n--
	}
	return all[:n], append(p.boundary(), all[n:]...)
}
