package basis

import (
	"sync"
	"sync/atomic"
)

// MaxOrder is the highest polynomial order. Converting nodal values to the
// Bernstein basis loses about one bit per order and axis.
const MaxOrder = 20

// maxProductOrder is the highest order of a product, which can be bounded and
// split but not evaluated. The squared normal of a rational surface reaches it.
const maxProductOrder = 8 * MaxOrder

// A Space is the polynomials of one order on one shape: of that total degree in
// each simplex factor. It is shared, and must not be changed.
type Space struct {
	Shape Shape
	Order int
	// Lattice lists the control points as whole multiples of 1/Order along each
	// axis of the domain, the first axis fastest.
	Lattice [][3]int

	index    []int32   // the inverse of Lattice, on the enclosing cube
	factors  []*Space  // the simplices whose product this is
	corners  []int32   // the control point at each corner of the domain
	sides    [][]int32 // the control points of each side
	products []product // the Bernstein polynomials, up to MaxOrder
	cuts     func() []cut
	lobatto  func() *Interpolation

	lobattoNodes func() []Point
	slopes       func() [][]slopeTerm                    // for each axis
	multinomials func() []float64                        // the constant factor of each Bernstein polynomial
	atNodes      [MaxOrder + 1]atomic.Pointer[[]float64] // the basis at the Gauss-Lobatto nodes of each order
}

var spaces [shapeCount][maxProductOrder + 1]atomic.Pointer[Space]

// SpaceOf returns the space of an order from 0 to MaxOrder.
func SpaceOf(shape Shape, order int) *Space {
	slot := &spaces[shape][order]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, newSpace(shape, order))
	}
	return slot.Load()
}

func newSpace(shape Shape, order int) *Space {
	s := &Space{Shape: shape, Order: order}
	side, cube := order+1, 1
	for range shape.Dim() {
		cube *= side
	}
	s.index = make([]int32, cube)
	for n := range cube {
		if point := [3]int{n % side, n / side % side, n / side / side}; shape.contains(point, order) {
			s.index[n] = int32(len(s.Lattice))
			s.Lattice = append(s.Lattice, point)
		}
	}
	if order <= MaxOrder {
		s.products = s.findProducts()
	}
	s.factors = []*Space{s}
	if dims := shapes[shape].factors; len(dims) > 1 {
		s.factors = nil
		for _, dim := range dims {
			s.factors = append(s.factors, SpaceOf([]Shape{1: Segment, 2: Triangle}[dim], order))
		}
	}
	for corner := range shape.Domain().Corners() {
		s.corners = append(s.corners, s.Trace(Vertex, []int{corner})...)
	}
	for i := range shape.Sides() {
		s.sides = append(s.sides, s.Trace(shape.SideShape(i), shape.Domain().Sides()[i]))
	}
	s.cuts = sync.OnceValue(s.findCuts)
	s.lobattoNodes = sync.OnceValue(func() []Point { return s.nodes(GaussLobatto(side)) })
	s.slopes = sync.OnceValue(s.findSlopes)
	s.multinomials = sync.OnceValue(s.findMultinomials)
	s.lobatto = sync.OnceValue(func() *Interpolation { return NewInterpolation(shape, GaussLobatto(side)) })
	return s
}

// Size returns the number of control points.
func (s *Space) Size() int { return len(s.Lattice) }

// Index returns the position of a point in Lattice.
func (s *Space) Index(point [3]int) int { return int(s.index[s.inCube(point)]) }

// inCube numbers the points of the cube that encloses the lattice.
func (s *Space) inCube(point [3]int) int {
	side := s.Order + 1
	return point[0] + side*(point[1]+side*point[2])
}

// Trace lists the control points on a vertex, edge or face of the domain, in
// the lattice order of that part when its corners are taken as given.
func (s *Space) Trace(part Shape, corners []int) []int32 {
	lattice := [][3]int{{}}
	if part != Vertex {
		lattice = SpaceOf(part, s.Order).Lattice
	}
	origin, u, v := s.Shape.frame(corners)
	trace := make([]int32, len(lattice))
	for n, at := range lattice {
		var point [3]int
		for k := range point {
			point[k] = s.Order*origin[k] + at[0]*u[k] + at[1]*v[k]
		}
		trace[n] = int32(s.Index(point))
	}
	return trace
}
