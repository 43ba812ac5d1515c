package mfem

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// This file says what the degrees of freedom of MFEM's Nédélec and
// Raviart-Thomas elements measure, and in which order they come.

// A probe is a point of a reference shape, and the directions along which
// consecutive degrees of freedom measure a vector field there.
type probe struct {
	at         r3.Vec
	directions []r3.Vec
}

// A vectorElement is one family's element of a degree, which is ND's order or one more than RT's.
type vectorElement struct {
	family       family
	degree       int
	closed, open []float64 // degree+1 and degree points of [0,1]
	integrated   bool      // the open basis measures integrals between the closed points
}

// vectorElement returns the element for a shape. Only tensor shapes have a choice of nodes.
func (c collection) vectorElement(shape basis.Shape) vectorElement {
	v := vectorElement{family: c.family, degree: c.order}
	if c.family == raviartThomas {
		v.degree++
	}
	v.closed, v.open = basis.GaussLobatto(v.degree+1), gaussPoints(v.degree)
	if isTensor(shape) {
		v.closed, v.integrated = c.nodes(v.degree+1), c.openNodes == nil
		if !v.integrated {
			v.open = c.openNodes(v.degree)
		}
	}
	return v
}

func (c collection) vectorCounts(dim int) (counts dofCounts) {
	for _, shape := range geometries[basis.Segment:] {
		v := c.vectorElement(shape)
		switch {
		case shape.Dim() == dim:
			counts[shape] = countDofs(v.inside(shape))
		case shape.Dim() == dim-1 || shape.Dim() < dim && c.family == nedelec:
			counts[shape] = countDofs(v.onPart(shape, []int{0, 1, 2, 3}[:len(shape.Corners())]))
		}
	}
	return counts
}

func countDofs(probes []probe) (n int) {
	for _, p := range probes {
		n += len(p.directions)
	}
	return n
}

func probesAt(points []r3.Vec, directions ...r3.Vec) (probes []probe) {
	for _, at := range points {
		probes = append(probes, probe{at, directions})
	}
	return probes
}

// stack repeats some probes at each position along an axis.
func stack(probes []probe, axis int, line []float64) (stacked []probe) {
	for _, x := range line {
		for _, p := range probes {
			stacked = append(stacked, probe{r3.Add(p.at, r3.Scale(x, unit[axis])), p.directions})
		}
	}
	return stacked
}

// onPart returns the probes inside an edge or face whose corners are taken as given.
// ND's measure along the part's axes, and RT's along its normal.
func (v vectorElement) onPart(shape basis.Shape, corners []int) []probe {
	part, frame := partShape(corners), frameOf(shape, corners)
	local := probesAt(spread(part, v.open))
	if v.family == nedelec {
		local = v.inside(part)
	}
	for i, p := range local {
		local[i] = probe{at: frame.point(p.at)}
		for _, direction := range p.directions {
			local[i].directions = append(local[i].directions, frame.vector(direction))
		}
		if v.family == raviartThomas {
			local[i].directions = []r3.Vec{r3.Cross(frame.first, frame.second)}
		}
	}
	return local
}

// inside returns the probes inside an element.
func (v vectorElement) inside(shape basis.Shape) []probe {
	innerClosed := v.closed[1:v.degree]
	switch {
	case isTensor(shape):
		return v.insideTensor(shape.Dim())
	case shape == basis.Pyramid:
		return v.insidePyramid()
	case shape == basis.Wedge && v.family == nedelec:
		upright := innerNodes(basis.Triangle, v.closed)
		return append(stack(v.inside(basis.Triangle), 2, innerClosed), stack(probesAt(upright, unit[2]), 2, v.open)...)
	case shape == basis.Wedge:
		return append(stack(v.inside(basis.Triangle), 2, v.open), stack(probesAt(spread(basis.Triangle, v.open), unit[2]), 2, innerClosed)...)
	case v.family == nedelec:
		return probesAt(spread(shape, gaussPoints(v.degree+1-shape.Dim())), unit[:shape.Dim()]...)
	case shape == basis.Triangle:
		return probesAt(spread(shape, gaussPoints(v.degree-1)), r3.Vec{Y: -1}, r3.Vec{X: -1})
	}
	return probesAt(spread(shape, gaussPoints(v.degree-1)), r3.Vec{X: -1}, r3.Vec{Y: -1}, r3.Vec{Z: -1})
}

// insideTensor lists the probes component by component, each in lattice order.
func (v vectorElement) insideTensor(dim int) (all []probe) {
	along, across := v.open, v.closed[1:v.degree]
	if v.family == raviartThomas {
		along, across = across, along
	}
	for component := range dim {
		probes := probesAt([]r3.Vec{{}}, unit[component])
		for axis := range dim {
			if axis == component {
				probes = stack(probes, axis, along)
			} else {
				probes = stack(probes, axis, across)
			}
		}
		for i, p := range probes {
			if v.family == raviartThomas && pointsBackwards(p.at, component, dim) {
				probes[i].directions = []r3.Vec{r3.Scale(-1, unit[component])}
			}
		}
		all = append(all, probes...)
	}
	return all
}

// pointsBackwards applies the rule that RT's inner probes point away from the
// centre. Those that lie midway point forwards in a hexahedron, and go
// anticlockwise round a quadrilateral's centre.
func pointsBackwards(at r3.Vec, component, dim int) bool {
	const rounding = 1e-9
	switch offset := r3.Dot(at, unit[component]) - 0.5; {
	case offset < -rounding || offset > rounding || dim == 3:
		return offset < -rounding
	case component == 0:
		return at.Y > 0.5
	}
	return at.X < 0.5
}
