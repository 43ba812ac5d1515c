package report

import (
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A locator finds points in a mesh's elements, and on its fractures, shells and beams.
type locator struct {
	mesh  *mesh.Mesh
	field *mesh.Field      // or nil
	lower *mesh.LowerCells // or nil
}

func newLocator(m *mesh.Mesh, field *mesh.Field) locator {
	if field == nil {
		return locator{mesh: m, lower: m.LowerCells()}
	}
	return locator{m, field, m.LowerCells(field)}
}

// locate returns nil for a point that is on no cell. A cell of a lower dimension comes before the elements that it touches.
func (l locator) locate(x basis.Point) *hit {
	if h := l.onLower(x); h != nil {
		return h
	}
	at, found := l.mesh.Locate(x)
	if !found {
		return nil
	}
	return newHit(l.mesh, l.field, at)
}

func (l locator) onLower(x basis.Point) *hit {
	if l.lower == nil {
		return nil
	}
	at, found := l.lower.Locate(x)
	if !found || l.lower.Places[at.Element].Repeats {
		return nil
	}
	var field *mesh.Field
	if l.field != nil {
		field = l.lower.Fields[0]
	}
	h := newHit(l.lower.Mesh, field, at)
	h.Element, h.Dimension = l.lower.Places[at.Element].Number, len(h.Reference)
	return h
}

func newHit(m *mesh.Mesh, field *mesh.Field, at mesh.Location) *hit {
	h := &hit{Element: at.Element, Attribute: m.Attributes[at.Element], Jacobian: number(at.Jacobian), Value: []number{}}
	h.Reference = numbers(at.Reference[:m.Shapes[at.Element].Dim()])
	if field != nil {
		h.Value = numbers(field.At(at))
	}
	return h
}
