package mesh

import "slices"

// A Fragment says how an element lies in the polygon or polyhedron that it was cut from.
// The zero value stands for an element that is a whole cell of the file.
type Fragment struct {
	// Continues says that the element before is of the same cell.
	Continues bool
	// These have a bit for each of the shape's sides and edges that is not the cell's own.
	InnerSides uint8
	InnerEdges uint16
}

// Fragment returns how element e lies in its cell of the file.
func (m *Mesh) Fragment(e int) Fragment {
	if m.Fragments == nil {
		return Fragment{}
	}
	return m.Fragments[e]
}

// Siblings returns the range of the elements that were cut from the same cell as e.
func (m *Mesh) Siblings(e int) (first, end int) {
	first, end = e, e+1
	for m.Fragment(first).Continues {
		first--
	}
	for end < len(m.Fragments) && m.Fragments[end].Continues {
		end++
	}
	return first, end
}

// IsInnerSide reports whether a side lies within a cell of the file.
func (m *Mesh) IsInnerSide(side Side) bool {
	return m.Fragment(int(side.Element)).InnerSides>>side.Index&1 == 1
}

// IsInnerEdge reports whether the edge of element e between two vertices is none of the file's cell.
func (m *Mesh) IsInnerEdge(e int, a, b int32) bool {
	inner := m.Fragment(e).InnerEdges
	if inner == 0 {
		return false
	}
	i := m.edgeBetween(e, a, b)
	return i < 0 || inner>>i&1 == 1
}

// edgeBetween returns which edge of cell e joins two vertices, or −1.
func (c *Cells) edgeBetween(e int, a, b int32) int {
	corners := c.Corners(e)
	return slices.IndexFunc(c.Shapes[e].Edges(), func(ends [2]int) bool {
		from, to := corners[ends[0]], corners[ends[1]]
		return from == a && to == b || from == b && to == a
	})
}
