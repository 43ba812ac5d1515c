package mfem

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// pyramid returns the scalar element on a pyramid, or nil if it is that of a hexahedron, collapsed.
func (c collection) pyramid() *scalarElement {
	switch {
	case c.order == 0 || c.order == 1 && c.family == continuous:
		return nil
	case c.basis == bernsteinBasis:
		return bernsteinPyramid(c)
	case c.bergot:
		return bergotPyramid(c)
	case c.family == continuous:
		return fuentesPyramid(c)
	}
	return nil
}

// fuentesPyramid returns MFEM's usual H1 element, whose inner nodes are those of a hexahedron, collapsed.
func fuentesPyramid(c collection) *scalarElement {
	element := &scalarElement{degree: c.order, onPart: c.closedNodes}
	for _, at := range c.closedNodes(basis.Hexahedron) {
		element.inner = append(element.inner, collapse(at))
	}
	element.functions = nodal(basis.Pyramid, func(at r3.Vec) []float64 {
		values, _ := pyramidScalars(c.order, at)
		return append(values, 1)
	})
	return element
}

// layered returns an element whose inner nodes lie in square layers, each with one row fewer than that below.
func (c collection) layered(node func(i, j, k int) r3.Vec) *scalarElement {
	element := &scalarElement{degree: c.order}
	margin := 0
	if c.family == continuous {
		element.onPart, margin = c.closedNodes, 1
	}
	for k := margin; k <= c.order; k++ {
		for j := margin; j+k <= c.order-margin; j++ {
			for i := margin; i+k <= c.order-margin; i++ {
				element.inner = append(element.inner, node(i, j, k))
			}
		}
	}
	return element
}

// bergotPyramid returns the element of Bergot, Cohen and Duruflé (J. Sci. Comput. 42, 2010), with MFEM's nodes.
func bergotPyramid(c collection) *scalarElement {
	line := c.basis.nodes(c.order + 1)
	element := c.layered(func(i, j, k int) r3.Vec {
		if line[c.order-k] == 0 {
			return unit[2]
		}
		alongX, alongY := line[i]+line[c.order-k-i], line[j]+line[c.order-k-j]
		scaled := r3.Vec{X: line[i] * alongY, Y: line[j] * alongX, Z: line[k] * line[c.order-k]}
		return r3.Scale(1/((alongX+line[k])*(alongY+line[k])*line[c.order-k]), scaled)
	})
	element.sides = turnedSides{0: {0, 1, 2, 3}, 3: {3, 4, 2}, 4: {0, 4, 3}}
	element.functions = nodal(basis.Pyramid, func(at r3.Vec) (values []float64) {
		for i := range c.order + 1 {
			for j := range c.order + 1 {
				for _, height := range powers(max(i, j), c.order, 1-at.Z) {
					values = append(values, legendre(i, at.X)*legendre(j, at.Y)*height.Real)
				}
			}
		}
		return values
	})
	return element
}

// bernsteinPyramid returns the element of Chan and Warburton (SIAM J. Sci. Comput. 38, 2016): each
// layer is a Bernstein quadrilateral of its own order, times a Bernstein polynomial of the height.
func bernsteinPyramid(c collection) *scalarElement {
	element := c.layered(func(i, j, k int) r3.Vec {
		return r3.Scale(1/float64(c.order), r3.Vec{X: float64(i), Y: float64(j), Z: float64(k)})
	})
	element.functions = func(nodes []r3.Vec) functions {
		return func(at r3.Vec) (values []float64) {
			var alongX, alongY [][]float64 // by layer
			for k := range c.order + 1 {
				alongX = append(alongX, bernstein(basis.Segment, c.order-k, r3.Vec{X: at.X}))
				alongY = append(alongY, bernstein(basis.Segment, c.order-k, r3.Vec{X: at.Y}))
			}
			upwards := bernstein(basis.Segment, c.order, r3.Vec{X: at.Z})
			for _, node := range nodes {
				index := onLattice(node, c.order)
				k := index[2]
				values = append(values, alongX[k][index[0]]*alongY[k][index[1]]*upwards[k])
			}
			return values
		}
	}
	return element
}
