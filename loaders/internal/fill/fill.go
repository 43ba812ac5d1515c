// Package fill has what the formats share in filling in a mesh.
package fill

import (
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Tagger puts a file's cells of a lower dimension on a mesh that has all its elements.
type Tagger struct {
	m    *mesh.Mesh
	used []bool // by vertex; nil until a mark needs it
}

// NewTagger returns the tagger of a mesh.
func NewTagger(m *mesh.Mesh) *Tagger { return &Tagger{m: m} }

// Tag makes a cell a boundary side or, if its dimension is lower still, a mark.
// It reports whether the cell lies on the elements, and leaves it out if not.
func (t *Tagger) Tag(shape basis.Shape, attribute int32, corners []int32) bool {
	if shape.Dim() < t.m.Dim-1 {
		if slices.ContainsFunc(corners, t.isUnused) {
			return false
		}
		t.m.Marks.Add(shape, attribute, corners)
		return true
	}
	side, found := t.m.FindSide(corners)
	if found {
		t.m.Boundary = append(t.m.Boundary, mesh.BoundarySide{Side: side, Attribute: attribute})
	}
	return found
}

func (t *Tagger) isUnused(vertex int32) bool {
	if t.used == nil {
		t.used = make([]bool, t.m.VertexCount())
		for e := range t.m.Len() {
			for _, v := range t.m.Corners(e) {
				t.used[v] = true
			}
		}
	}
	return int(vertex) >= len(t.used) || !t.used[vertex]
}

// Constant sets dst to the function on a shape that has one value in all components.
func Constant(dst *basis.Bezier, shape basis.Shape, components int, value float64) {
	dst.Reset(basis.SpaceOf(shape, 0), components, false)
	for c := range dst.Coef {
		dst.Coef[c] = value
	}
}

// Gather sets the first control points of dst, which is not rational, to the values at some of an element's
// nodes: point i gets those of nodes[picks[i]]. The values have the components of each node side by side.
func Gather(dst *basis.Bezier, values []float64, nodes, picks []int32) {
	n := dst.Components
	for i, pick := range picks {
		if from := n * int(nodes[pick]); n == 3 { // as for most geometry
			to, x := dst.Coef[3*i:][:3], values[from:][:3]
			to[0], to[1], to[2] = x[0], x[1], x[2]
		} else {
			for c, x := range values[from:][:n] {
				dst.Coef[n*i+c] = x
			}
		}
	}
}
