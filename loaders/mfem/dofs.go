package mfem

import (
	"sync"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// dofs finds the numbers by gathering the grid function whose values are its own indices.
func (sp *lagrangeSpace) dofs() *mesh.Dofs {
	indices := sync.OnceValue(func() []float64 {
		indices := make([]float64, sp.size())
		for i := range indices {
			indices[i] = float64(i)
		}
		return indices
	})
	return &mesh.Dofs{Count: sp.size(), On: func(e int) (dofs []mesh.Dof) {
		c, shape, nodes := sp.collection, sp.cells.Shapes[e], sp.collection.nodes
		if shape == basis.Pyramid && c.family == continuous && c.order > 1 { // its nodes are in no lattice
			return nil
		} else if nodes == nil {
			nodes = basis.Uniform
		}
		var numbers basis.Bezier
		sp.gather(e, indices(), 1, &numbers)
		for i, at := range basis.Spread(shape, nodes(c.order+1)) {
			dofs = append(dofs, mesh.Dof{At: at, Number: int(numbers.Coef[i]), Local: int(numbers.Coef[i])})
		}
		return dofs
	}}
}
