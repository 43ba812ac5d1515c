package gmsh

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"fevis/loaders/internal/fill"
	"fevis/scene/basis"
)

// An element turns the values that a file gives for a cell into a Bézier function.
type element struct {
	fit      *basis.Interpolation
	sequence []int32 // 0, 1, 2 and so on, one for each value
	// Either each of fit's nodes has one of the values, or it has a row of weights for all of them.
	pick    []int32
	weights *mat.Dense
	nodal   bool // whether each row sums to 1
}

func sequence(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// constants holds, by shape, the element that has one value.
var constants = sync.OnceValue(func() (elements [basis.Pyramid + 1]*element) {
	for shape := basis.Segment; shape <= basis.Pyramid; shape++ {
		elements[shape] = &element{fit: basis.SpaceOf(shape, 0).Lobatto(), sequence: sequence(1), pick: sequence(1)}
	}
	return elements
})

func (t *elementType) newElement() *element {
	nodes := nodesInOrder(t.shape, t.order)[:t.nodeCount]
	el := &element{sequence: sequence(t.nodeCount), nodal: true}
	if t.incomplete || t.shape == basis.Pyramid && t.order > 1 {
		el.fit = basis.SpaceOf(t.shape, t.order).Lobatto()
		el.weights = t.shapeFunctions(nodes, el.fit.Nodes)
		return el
	}
	el.fit = basis.NewInterpolation(t.shape, basis.Uniform(t.order+1))
	el.pick = slices.Repeat([]int32{int32(t.nodeCount - 1)}, el.fit.Size()) // a pyramid's apex is its domain's whole top
	for i, node := range nodes {
		el.pick[el.fit.Index(node)] = int32(i)
	}
	return el
}

// shapeFunctions returns the value of each node's function (a column) at each point (a row).
func (t *elementType) shapeFunctions(nodes []point, points []basis.Point) *mat.Dense {
	powers := slices.DeleteFunc(nodesInOrder(t.shape, t.order), func(p point) bool { return !t.spans(p) })
	vandermonde := func(points []basis.Point) *mat.Dense {
		v := mat.NewDense(len(powers), len(points), nil)
		v.Apply(func(i, j int, _ float64) float64 { return monomial(t.shape, powers[i], points[j]) }, v)
		return v
	}
	var places []basis.Point
	for _, node := range nodes {
		places = append(places, inDomain(t.shape, node, t.order))
	}
	// Solving, unlike inverting, reproduces each monomial to rounding error however bad the condition.
	var weights mat.Dense
	_ = weights.Solve(vandermonde(places), vandermonde(points))
	return mat.DenseCopyOf(weights.T())
}

// spans reports whether the type has a monomial of the complete element, whose
// powers are the same triples as its nodes. The incomplete spaces are Gmsh's,
// except that Gmsh defines none for pyramids above order 2; the rule for order 2 is extended to those.
func (t *elementType) spans(powers point) bool {
	i, j, k := powers[0], powers[1], powers[2]
	switch {
	case !t.incomplete:
		return true
	case t.shape == basis.Wedge:
		return i+j <= 1 || k <= 1 && onSimplexEdge(point{i, j}, t.order)
	case t.shape == basis.Pyramid:
		return max(i, j) <= 1 || min(i, j) <= 1 && k == 0
	case t.shape == basis.Quadrilateral, t.shape == basis.Hexahedron:
		return min(i, j) <= 1 && min(j, k) <= 1 && min(i, k) <= 1
	}
	return onSimplexEdge(powers, t.order)
}

// onSimplexEdge reports whether at most two of a node's barycentric coordinates are not zero.
func onSimplexEdge(p point, order int) bool {
	return min(p[0], 1)+min(p[1], 1)+min(p[2], 1)+min(order-p[0]-p[1]-p[2], 1) <= 2
}

// monomial returns u^i v^j w^k in Gmsh's reference coordinates, which run from
// −1 to 1 along a tensor axis, at a point of the domain. On a pyramid it is divided by
// (1−w)^min(i,j) (Bergot, Cohen and Duruflé, J. Sci. Comput. 42, 2010), and so is a polynomial in the domain.
func monomial(shape basis.Shape, powers point, x basis.Point) float64 {
	product := 1.0
	switch shape {
	case basis.Segment, basis.Quadrilateral, basis.Hexahedron:
		x = basis.Point{2*x[0] - 1, 2*x[1] - 1, 2*x[2] - 1}
	case basis.Wedge:
		x[2] = 2*x[2] - 1
	case basis.Pyramid:
		x[0], x[1] = 2*x[0]-1, 2*x[1]-1
		product = math.Pow(1-x[2], float64(max(powers[0], powers[1])))
	}
	for k, power := range powers {
		for range power {
			product *= x[k]
		}
	}
	return product
}

// degree returns the lowest order whose space holds a monomial.
func degree(shape basis.Shape, powers point) int {
	i, j, k := powers[0], powers[1], powers[2]
	switch shape {
	case basis.Triangle, basis.Tetrahedron:
		return i + j + k
	case basis.Wedge:
		return max(i+j, k)
	case basis.Pyramid:
		return max(i, j) + k
	}
	return max(i, j, k)
}

// convert sets dst to the function whose values are those at some positions
// in a list, the components of each side by side.
func (el *element) convert(positions []int32, values []float64, components int, dst *basis.Bezier) {
	dst.Reset(el.fit.Space, components, false)
	if el.weights == nil {
		fill.Gather(dst, values, positions, el.pick)
	} else {
		el.weigh(positions, values, dst)
	}
	el.fit.Apply(dst)
}

func (el *element) weigh(positions []int32, values []float64, dst *basis.Bezier) {
	for c := range dst.Components {
		origin := 0.0
		if el.nodal { // differences keep the rounding error in proportion to the element's size
			origin = values[int(positions[0])*dst.Components+c]
		}
		for to := range dst.Size() {
			sum := 0.0
			for from, weight := range el.weights.RawRowView(to) {
				sum += weight * (values[int(positions[from])*dst.Components+c] - origin)
			}
			dst.Coef[to*dst.Components+c] = origin + sum
		}
	}
}
