package gmsh

import (
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// addLower gives a mesh the faces and curves that are no elements, and returns those cells.
func (r *reader) addLower(m *mesh.Mesh) *cells {
	all := new(cells)
	lower := &mesh.Mesh{SpaceDim: m.SpaceDim}
	for dim := m.Dim - 1; dim > 0; dim-- {
		c := &r.cells[dim]
		attributes, _ := r.attributes(dim)
		for _, a := range c.aliases {
			all.aliases = append(all.aliases, alias{a.tag, a.cell + int32(all.len())})
		}
		for i := range c.len() {
			t := c.typeOf(i)
			all.addFrom(c, i)
			lower.Add(t.shape, attributes[c.origin[i]], c.corners(i))
			lower.Dim, lower.Order = max(lower.Dim, dim), max(lower.Order, t.order)
		}
	}
	if all.len() > 0 {
		lower.Geometry = all.geometry(r.coordinates, m.SpaceDim)
		m.Lower = lower
	}
	return all
}

// cell returns where a cell is listed. Those of a lower dimension are numbered on from the elements.
func (md *model) cell(number int) (*cells, int) {
	if number < md.cells.len() {
		return md.cells, number
	}
	return md.lower, number - md.cells.len()
}

func (md *model) typeOf(number int) *elementType {
	c, i := md.cell(number)
	return c.typeOf(i)
}

// index returns the cells' numbers by tag. An element keeps a tag that a lower cell has too.
func (md *model) index() *tagIndex {
	index := indexFor(md.cells.len() + len(md.cells.aliases) + md.lower.len() + len(md.lower.aliases))
	md.lower.addTo(&index, md.cells.len())
	md.cells.addTo(&index, 0)
	return &index
}

func (c *cells) addTo(index *tagIndex, first int) {
	for i, tag := range c.tags {
		index.set(tag, int32(first+i))
	}
	for _, a := range c.aliases {
		index.set(a.tag, int32(first)+a.cell)
	}
}

// addLowerValues gives a field the view's values on the cells of a lower dimension, if it has any.
func (t *table) addLowerValues(field *mesh.Field) {
	first := t.cells.len()
	var room []int32
	for c := range t.lower.len() {
		var el *element
		el, room, _ = t.find(first+c, room)
		if el != nil {
			field.Order = max(field.Order, el.fit.Order)
			field.OnLower = func(c int, dst *basis.Bezier) { t.source(first+c, dst) }
		}
	}
}
