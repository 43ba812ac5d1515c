package scene

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// The fragments of a polygon or a polyhedron are cut away, shrunk and outlined together.

// siblings returns the elements that make up the cell of e.
func siblings(m *mesh.Mesh, e int) (elements []int32) {
	first, end := m.Siblings(e)
	for sibling := first; sibling < end; sibling++ {
		elements = append(elements, int32(sibling))
	}
	return elements
}

// perCell returns for each element what a function gives for the range of its siblings.
func perCell[Value any](m *mesh.Mesh, of func(first, end int) Value) []Value {
	values := make([]Value, 0, m.Len())
	for len(values) < m.Len() {
		first, end := m.Siblings(len(values))
		value := of(first, end)
		for range end - first {
			values = append(values, value)
		}
	}
	return values
}

// cellCentres returns for each element the mean of its siblings' centres.
func cellCentres(m *mesh.Mesh) []r3.Vec {
	var geometry basis.Bezier
	return perCell(m, func(first, end int) (sum r3.Vec) {
		for e := first; e < end; e++ {
			m.Geometry(e, &geometry)
			sum = r3.Add(sum, centreOf(&geometry))
		}
		return r3.Scale(1/float64(end-first), sum)
	})
}
