package mesh

import "fevis/scene/basis"

// Dofs numbers the degrees of freedom of a field that has them at points.
type Dofs struct {
	Count int
	On    func(e int) []Dof
}

// A Dof is a degree of freedom at a point of an element's domain.
type Dof struct {
	At basis.Point
	// Local counts within the rank of a parallel run; Number counts on from one rank to the next.
	Number, Local int
}
