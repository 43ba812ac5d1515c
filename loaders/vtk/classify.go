package vtk

import (
	"fmt"
	"math"

	"fevis/internal/base/bulk"
	"fevis/scene/basis"
)

// A cellKind is what the file says of a cell, other than which points it has.
type cellKind struct {
	number  int32
	nodes   int
	degrees [3]float64 // all 0 unless a cell array gives them
}

// classify finds each cell's element, and puts its corners in our order.
func (g *grid) classify() error {
	g.elements = bulk.Make[*element](len(g.types))
	known, anyOrder := map[cellKind]*element{}, map[*element]lattice{}
	var last cellKind
	var el *element
	for c, number := range g.types {
		kind := cellKind{number: number, nodes: len(g.cell(c))}
		if g.degrees != nil {
			copy(kind.degrees[:], g.degrees.tuple(c))
		}
		if el == nil || kind != last {
			last, el = kind, known[kind]
		}
		if el == nil {
			var err error
			if el, err = kind.element(anyOrder); err != nil {
				return g.cellError(c, err)
			}
			known[kind] = el
		}
		el.reorder(g.cell(c))
		if err := g.checkWeights(el, c); err != nil {
			return g.cellError(c, err)
		}
		g.elements[c] = el
	}
	g.orientWedges()
	if len(anyOrder) > 0 {
		g.settleLattices(anyOrder)
	}
	return nil
}

// element returns the kind's element, and notes its lattice if it has one.
func (k cellKind) element(anyOrder map[*element]lattice) (*element, error) {
	if el := fixedTypes()[k.number]; el != nil && el.nodes != k.nodes {
		return nil, fmt.Errorf("has %d points, but its type %d needs %d", k.nodes, k.number, el.nodes)
	} else if el != nil {
		return el, nil
	}
	l, first := lattice{bezier: k.number >= firstBezierType}, int32(firstLagrangeType)
	if l.bezier {
		first = firstBezierType
	}
	if k.number < first || int(k.number-first) >= len(anyOrderShapes) {
		return nil, unsupportedType(k.number)
	}
	l.shape = anyOrderShapes[k.number-first]
	switch {
	case l.bezier:
	case l.shape == basis.Triangle && k.nodes == 7:
		return triangle7(), nil
	case l.shape == basis.Tetrahedron && k.nodes == 15:
		return tetrahedron15(), nil
	case l.shape == basis.Wedge && k.nodes == 21 && k.degrees[2] != 6: // or else it is linear by sixth order
		return wedge21(), nil
	}
	if err := k.findDegrees(&l); err != nil {
		return nil, err
	}
	el := l.element()
	anyOrder[el] = l
	return el, nil
}

// findDegrees takes the declared degrees of a shape that can have several, or else the order that fits the nodes.
func (k cellKind) findDegrees(l *lattice) error {
	dim := l.shape.Dim()
	if simplex := len(l.shape.Corners()) == dim+1; !simplex && k.degrees != [3]float64{} {
		for axis, degree := range k.degrees[:dim] {
			if degree != math.Trunc(degree) || degree < 1 || degree > basis.MaxOrder {
				return fmt.Errorf("has the degree %v, which is no whole number from 1 to %d", degree, basis.MaxOrder)
			}
			l.degrees[axis] = int(degree)
		}
		if l.size() != k.nodes || l.shape == basis.Wedge && l.degrees[0] != l.degrees[1] {
			return fmt.Errorf("has %d points, which does not fit a %s of the degrees %v", k.nodes, l.shape, l.degrees[:dim])
		}
		return nil
	}
	for order := 1; order <= basis.MaxOrder; order++ {
		copy(l.degrees[:dim], []int{order, order, order})
		if l.size() == k.nodes {
			return nil
		}
	}
	return fmt.Errorf("has %d points, which fits no %s of an order from 1 to %d", k.nodes, l.shape, basis.MaxOrder)
}

func (g *grid) checkWeights(el *element, c int) error {
	if !el.bezier || g.weights == nil {
		return nil
	}
	for _, point := range g.cell(c) {
		if w := g.weights[point]; !(w > 0 && w <= math.MaxFloat64) {
			return fmt.Errorf("has the rational weight %v at point %d, which is not a positive number", w, point)
		}
	}
	return nil
}
