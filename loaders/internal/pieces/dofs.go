package pieces

import "fevis/scene/mesh"

// dofs numbers the parts' degrees of freedom one part after another. It returns nil if none has any.
func (s *sequence) dofs(ofParts []*mesh.Dofs) *mesh.Dofs {
	joined, firsts := new(mesh.Dofs), make([]int, len(ofParts))
	for p, dofs := range ofParts {
		if firsts[p] = joined.Count; dofs != nil {
			joined.Count += dofs.Count
		}
	}
	if joined.Count == 0 {
		return nil
	}
	joined.On = func(e int) (dofs []mesh.Dof) {
		p, local := s.find(e)
		if ofParts[p] != nil {
			dofs = ofParts[p].On(local)
		}
		for i := range dofs {
			dofs[i].Number += firsts[p]
		}
		return dofs
	}
	return joined
}

// origin returns the part that has element e, and the element's number in it.
func (s *sequence) origin(e int) (*mesh.Cells, int) {
	p, local := s.find(e)
	return &s.parts[p].Cells, local
}
