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
	// closedBasis and openBasis say what is measured at those points.
	closedBasis, openBasis basisType
	// invariant has the axes that the shape lacks but the field has.
	invariant []r3.Vec
	// fluxScales, unless it is nil, multiplies the normals at the points of a side that is a simplex.
	fluxScales []float64
	// inner, unless it is nil, replaces the usual probes inside the element.
	inner []probe
}

// vectorElement returns the element for a shape. Only tensor shapes have a choice of
// nodes, and the closed ones of a triangle, which only an invariant component uses.
func (c collection) vectorElement(shape basis.Shape) vectorElement {
	v := vectorElement{family: c.family, degree: c.order, closedBasis: 'G', openBasis: 'g'}
	if c.family == raviartThomas {
		v.degree++
	}
	if isTensor(shape) {
		v.closedBasis, v.openBasis = c.basis, c.openBasis
	} else if c.invariantAxes > 0 {
		v.closedBasis = c.basis
	}
	v.closed, v.open = v.closedBasis.nodes(v.degree+1), v.openBasis.nodes(v.degree)
	if c.adapt != nil {
		c.adapt(&v, shape)
	}
	v.invariant = unit[len(unit)-c.invariantAxes:]
	return v
}

// wholeFluxes adapts an element to RT0_3D, whose degree of freedom on a triangle is the flux through it, not twice that.
func wholeFluxes(v *vectorElement, _ basis.Shape) { v.fluxScales = []float64{0.5} }

// forwardFluxes adapts an element to the collections whose inner probes all point along the axes.
func forwardFluxes(v *vectorElement, shape basis.Shape) {
	if shape == basis.Triangle { // each point of an edge has a share of the flux, by a rule
		v.inner = probesAt(spread(shape, openUniform(v.degree-1)), unit[:2]...)
		v.open, v.fluxScales = basis.GaussLegendre(v.degree)
		if v.degree == 2 { // the trapezoidal rule
			v.open = basis.Uniform(2)
		}
		return
	}
	for component := range shape.Dim() {
		probes := probesAt([]r3.Vec{{}}, unit[component])
		for axis := shape.Dim() - 1; axis >= 0; axis-- {
			if axis != component {
				probes = stack(probes, axis, v.open)
			}
		}
		v.inner = append(v.inner, stack(probes, component, v.closed[1:v.degree])...)
	}
}

// vectorCounts returns the counts of a family's elements, were it not broken.
func (c collection) vectorCounts(dim int) (counts dofCounts) {
	counts[basis.Vertex] = countDofs(c.vectorElement(basis.Segment).atCorner(dim, r3.Vec{}))
	for _, shape := range geometries[basis.Segment:] {
		v := c.vectorElement(shape)
		switch {
		case shape.Dim() == dim:
			counts[shape] = countDofs(append(v.inside(shape), v.invariantInside(shape)...))
		case shape.Dim() == dim-1 || shape.Dim() < dim && c.family == nedelec:
			corners := []int{0, 1, 2, 3}[:len(shape.Corners())]
			v.fluxScales = nil // they are for the shape's own sides
			counts[shape] = countDofs(append(v.onPart(shape, corners), v.invariantOnEdge(shape, corners)...))
		}
	}
	return counts
}

// Along an invariant axis, ND's component is in H1 and RT's is in L2. On
// each part of an element, their degrees of freedom follow the usual ones.

// atCorner returns the probes at a corner of an element of some dimension.
func (v vectorElement) atCorner(dim int, at r3.Vec) []probe {
	switch {
	case v.family == nedelec && len(v.invariant) > 0:
		return []probe{{at, v.invariant}}
	case v.family == raviartThomas && dim == 1:
		return []probe{{at, unit[:1]}}
	}
	return nil
}

func (v vectorElement) invariantOnEdge(shape basis.Shape, corners []int) (probes []probe) {
	if v.family != nedelec || len(v.invariant) == 0 {
		return nil
	}
	edge := frameOf(shape, corners)
	for _, at := range innerNodes(basis.Segment, v.closed) {
		probes = append(probes, probe{edge.point(at), v.invariant})
	}
	return probes
}

func (v vectorElement) invariantInside(shape basis.Shape) (probes []probe) {
	for _, axis := range v.invariant {
		if v.family == nedelec {
			probes = append(probes, probesAt(innerNodes(shape, v.closed), axis)...)
		} else {
			probes = append(probes, probesAt(spread(shape, v.open), axis)...)
		}
	}
	return probes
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
			normal := r3.Cross(frame.first, frame.second)
			if v.fluxScales != nil && part != basis.Quadrilateral {
				normal = r3.Scale(v.fluxScales[i], normal)
			}
			local[i].directions = []r3.Vec{normal}
		}
	}
	return local
}

// inside returns the probes inside an element.
func (v vectorElement) inside(shape basis.Shape) []probe {
	innerClosed := v.closed[1:v.degree]
	switch {
	case v.inner != nil:
		return v.inner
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
