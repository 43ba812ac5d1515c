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
		var numbers basis.Bezier
		for i, at := range sp.gather(e, indices(), 1, &numbers).nodes {
			dofs = append(dofs, mesh.Dof{At: at, Number: int(numbers.Coef[i]), Local: int(numbers.Coef[i])})
		}
		return dofs
	}}
}
