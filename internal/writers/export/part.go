package export

import (
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A part is an element, or a side of one, with the pattern of its cells.
type part struct {
	*pattern
	element, attribute int32
	side               int8 // or wholeElement
}

const wholeElement = -1

func (p *plan) elements() []part {
	parts := make([]part, p.mesh.Len())
	for e, shape := range p.mesh.Shapes {
		parts[e] = part{p.patternOf(e, shape, shape.Domain()), int32(e), p.mesh.Attributes[e], wholeElement}
	}
	return parts
}

func (p *plan) boundary() []part {
	parts := make([]part, len(p.mesh.Boundary))
	for i, side := range p.mesh.Boundary {
		solid := p.mesh.Shapes[side.Element]
		domain := solid.SideShape(int(side.Index))
		shape := domain
		if len(solid.Sides()[side.Index]) == 3 { // a pyramid's has a quadrilateral for its domain
			shape = basis.Triangle
		}
		parts[i] = part{p.patternOf(int(side.Element), shape, domain), side.Element, side.Attribute, int8(side.Index)}
	}
	return parts
}

// patternOf returns the pattern for element e or a side of it.
func (p *plan) patternOf(e int, shape, domain basis.Shape) *pattern {
	key := patternKey{shape: shape, domain: domain, steps: p.Linear, linear: true, mirrored: p.mirrored[e]}
	if p.Linear == 0 {
		key.steps = int(p.orders[e])
		key.linear = key.steps == 1 || shape == basis.Vertex
	}
	if p.patterns[key] == nil {
		p.patterns[key] = newPattern(key)
	}
	return p.patterns[key]
}

// restrict returns a function on the part, in the storage of one of two Beziers.
func (pt part) restrict(values mesh.Source, whole, side *basis.Bezier) *basis.Bezier {
	values(int(pt.element), whole)
	if pt.side == wholeElement {
		return whole
	}
	whole.Side(int(pt.side), side)
	return side
}

// appendVertices appends the vertex at each of the part's corners.
func (pt part) appendVertices(dst []int32, cells *mesh.Cells) []int32 {
	vertices := cells.Corners(int(pt.element))
	if pt.side == wholeElement {
		return append(dst, vertices...)
	}
	for _, corner := range cells.Shapes[pt.element].Sides()[pt.side] {
		dst = append(dst, vertices[corner])
	}
	return dst
}

// A size counts the nodes of some parts, their cells, and the cells' references to nodes.
type size struct{ nodes, cells, references int }

func sizeOf(parts []part) (total size) {
	for _, pt := range parts {
		total.nodes += len(pt.lattice)
		total.cells += len(pt.cells)
		total.references += pt.references
	}
	return total
}
