package mesh

import "slices"

// Search returns, ascending, the elements that may reach into a region: touches
// says whether a box does. Its cost follows the region's size, not the mesh's.
func (m *Mesh) Search(touches func(*Box) bool) []int32 {
	var found []int32
	var descend func(*boxNode)
	descend = func(n *boxNode) {
		if touches(&n.box) {
			for _, half := range n.halves {
				descend(half)
			}
			found = append(found, n.elements...)
		}
	}
	descend(m.boxTree())
	slices.Sort(found)
	return found
}

// Across returns the element beyond a side, if one shares all its vertices in space. A solid's own repeat is not beyond it.
func (m *Mesh) Across(side Side) (element int, found bool) {
	t, e := m.inSpace(), int(side.Element)
	t.eachSide(sideVertices(t.Corners(e), t.Shapes[e].Sides()[side.Index]), func(other Side, _ sideKey) {
		repeats := m.Dim == 3 && other.Element != side.Element && t.vertexSet(int(other.Element)) == t.vertexSet(e)
		if other != side && !repeats {
			element, found = int(other.Element), true
		}
	})
	return element, found
}
