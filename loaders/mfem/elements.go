package mfem

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A scalarElement is an element whose degrees of freedom are not a whole lattice of its shape.
type scalarElement struct {
	degree int // that holds its functions
	// onPart returns the nodes inside an edge or a face, in that part's own coordinates.
	// It is nil if all nodes are inner ones.
	onPart func(part basis.Shape) []r3.Vec
	sides  turnedSides
	inner  []r3.Vec
	// modes counts the degrees of freedom that follow the inner nodes, and are at no point.
	modes int
	// functions returns the shape functions, given all nodes.
	functions func(nodes []r3.Vec) functions
}

// A functions evaluates several functions at a point of a shape's domain.
type functions func(at r3.Vec) []float64

// turnedSides has, by number, the corners of the faces that an element takes in another order than the
// mesh does. Its fields then jump across those faces, but they are what MFEM computed with.
type turnedSides map[int][]int

// turn returns the corners of an edge or a face as the element takes them.
func (turned turnedSides) turn(shape basis.Shape, corners []int) []int {
	for side, own := range turned {
		if slices.Equal(shape.Sides()[side], corners) {
			return own
		}
	}
	return corners
}

type elementTable map[basis.Shape]func(c collection) *scalarElement

// element returns the scalar element on a shape, or nil if its degrees of freedom are a whole lattice.
func (c collection) element(shape basis.Shape) *scalarElement {
	isSerendipity := c.family == continuous && c.basis == serendipityBasis
	switch {
	case c.elements[shape] != nil:
		return c.elements[shape](c)
	case c.family == crouzeixRaviart:
		return sideCentred(shape)
	case isSerendipity && shape == basis.Quadrilateral:
		return serendipityQuadrilateral(c)
	case isSerendipity && shape == basis.Triangle:
		return serendipityTriangle(c)
	case shape == basis.Pyramid:
		return c.pyramid()
	}
	return nil
}

// nodal returns the combinations of a space's functions that are 1 at one node and 0 at the others.
func nodal(shape basis.Shape, span functions) func(nodes []r3.Vec) functions {
	return func(nodes []r3.Vec) functions {
		n := len(nodes)
		vandermonde := mat.NewDense(n, n, nil)
		for i, node := range nodes {
			vandermonde.SetCol(i, span(inDomain(shape, node)))
		}
		var inverse mat.Dense
		_ = inverse.Inverse(vandermonde) // only a warning about the condition
		return func(at r3.Vec) []float64 {
			var values mat.VecDense
			values.MulVec(&inverse, mat.NewVecDense(n, span(at)))
			return values.RawVector().Data
		}
	}
}

// closedNodes returns the nodes that H1 has inside edges and faces.
func (c collection) closedNodes(part basis.Shape) []r3.Vec {
	return innerNodes(part, c.basis.nodes(c.order+1))
}

// layout numbers the element's nodes part by part. Its points are degrees of freedom, fewer than the control points.
func (element *scalarElement) layout(shape basis.Shape, counts dofCounts) *layout {
	l := &layout{space: basis.SpaceOf(shape, element.degree)}
	var nodes []r3.Vec
	index := map[[3]float64]int32{}
	number := func(places ...r3.Vec) (points []int32) {
		for _, at := range places {
			if _, known := index[rounded(at)]; !known {
				index[rounded(at)] = int32(len(nodes))
				nodes = append(nodes, at)
			}
			points = append(points, index[rounded(at)])
		}
		return points
	}
	for corner := range len(shape.Corners()) * counts[basis.Vertex] {
		l.corners = append(l.corners, number(cornerOf(shape, corner))...)
	}
	for _, corners := range counts.sharedParts(shape) {
		corners = element.sides.turn(shape, corners)
		var turns [][]int32
		for o := range orientation(2 * len(corners)) {
			frame, places := frameOf(shape, o.apply(corners)), element.onPart(partShape(corners))
			for i, at := range places {
				places[i] = frame.point(at)
			}
			turns = append(turns, number(places...))
		}
		l.shared = append(l.shared, turns)
	}
	l.inner = number(element.inner...)
	for _, at := range nodes {
		l.nodes = append(l.nodes, shape.ToDomain(basis.Point{at.X, at.Y, at.Z}))
	}
	shapeFunctions := element.functions(nodes)
	count := len(shapeFunctions(mesh.Vec(shape.Centre())))
	for mode := len(nodes); mode < count; mode++ {
		l.inner = append(l.inner, int32(mode))
	}
	l.convert = combination(l.space, count, shapeFunctions)
	return l
}

// combination returns what turns the coefficients of some functions into control points.
func combination(space *basis.Space, count int, terms functions) func(*basis.Bezier) {
	var matrix basis.Bezier
	matrix.Fit(space, count, false, func(x basis.Point, values []float64) { copy(values, terms(mesh.Vec(x))) })
	return func(b *basis.Bezier) {
		coefficients := slices.Clone(b.Coef[:count*b.Components])
		multiply(b.Coef, matrix.Coef, coefficients, b.Components)
	}
}

// multiply sets dst to a matrix times the points of src, which have some components each.
func multiply(dst, matrix, src []float64, components int) {
	clear(dst)
	columns := len(src) / components
	for i := range len(dst) / components {
		for j, entry := range matrix[i*columns:][:columns] {
			for k := range components {
				dst[i*components+k] += entry * src[j*components+k]
			}
		}
	}
}

// sideCentred returns the element with a node at the centre of each side: that of Crouzeix and Raviart
// (RAIRO 7, 1973) on a simplex, and otherwise that of Rannacher and Turek (Numer. Methods PDE 8, 1992).
func sideCentred(shape basis.Shape) *scalarElement {
	element := &scalarElement{degree: 1}
	if isTensor(shape) {
		element.degree = 2
	}
	element.onPart = func(part basis.Shape) []r3.Vec { return []r3.Vec{mesh.Vec(part.Centre())} }
	element.functions = nodal(shape, func(at r3.Vec) []float64 {
		linear := []float64{1, at.X, at.Y, at.Z}[:shape.Dim()+1]
		return append(linear, at.X*at.X-at.Y*at.Y, at.Y*at.Y-at.Z*at.Z)[:len(shape.Sides())]
	})
	return element
}

// serendipityQuadrilateral returns the element of Arnold and Awanou (Found. Comput. Math. 11, 2011). The functions
// of an edge are linear across it. From order 4 there are bubbles too: Legendre polynomials, by total degree.
func serendipityQuadrilateral(c collection) *scalarElement {
	onEdges := nodal(basis.Quadrilateral, func(at r3.Vec) (values []float64) {
		for n := range c.order + 1 {
			x, y := legendre(n, at.X), legendre(n, at.Y)
			values = append(values, x, x*at.Y)
			if n > 1 {
				values = append(values, y, y*at.X)
			}
		}
		return values
	})
	element := &scalarElement{degree: c.order, onPart: c.closedNodes}
	element.modes = (c.order - 2) * (c.order - 3) / 2 // at order 1 too, where MFEM stores a value that has no function
	element.functions = func(nodes []r3.Vec) functions {
		boundary := onEdges(nodes)
		return func(at r3.Vec) []float64 {
			values, bubble := boundary(at), at.X*(1-at.X)*at.Y*(1-at.Y)
			for degree := range c.order - 3 {
				for n := range degree + 1 {
					values = append(values, bubble*legendre(n, at.X)*legendre(degree-n, at.Y))
				}
			}
			return values
		}
	}
	return element
}

// serendipityTriangle returns the Bernstein element, which MFEM puts beside serendipity quadrilaterals.
func serendipityTriangle(c collection) *scalarElement {
	c.basis = bernsteinBasis
	space := basis.SpaceOf(basis.Triangle, c.order)
	element := &scalarElement{degree: c.order, onPart: c.closedNodes, inner: c.closedNodes(basis.Triangle)}
	element.functions = func(nodes []r3.Vec) functions {
		return func(at r3.Vec) (values []float64) {
			all := bernstein(basis.Triangle, c.order, at)
			for _, node := range nodes {
				values = append(values, all[space.Index(onLattice(node, c.order))])
			}
			return values
		}
	}
	return element
}

// onLattice returns a point as whole multiples of 1/order.
func onLattice(x r3.Vec, order int) [3]int {
	x = r3.Scale(float64(order), x)
	return [3]int{int(math.Round(x.X)), int(math.Round(x.Y)), int(math.Round(x.Z))}
}

// nodalTriangle returns the polynomials of a degree in x and y, with all nodes inside the element.
func nodalTriangle(degree int, nodes []r3.Vec) *scalarElement {
	span := func(at r3.Vec) []float64 { return bernstein(basis.Triangle, degree, at) }
	return &scalarElement{degree: degree, inner: nodes, functions: nodal(basis.Triangle, span)}
}

// linearQuadrilateral returns the linear functions, by their values at three corners.
func linearQuadrilateral(collection) *scalarElement {
	return nodalTriangle(1, []r3.Vec{{}, unit[0], unit[1]})
}

// gaussTriangle returns the element whose nodes are the points of the rule of twice its order, mirrored.
func gaussTriangle(c collection) *scalarElement {
	var nodes []r3.Vec
	for _, at := range olderRules.triangles[2*c.order].solve(basis.Triangle).points {
		nodes = append(nodes, r3.Vec{X: at.Y, Y: at.X})
	}
	return nodalTriangle(c.order, nodes)
}
