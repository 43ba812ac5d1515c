package mesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// A cubeIntegrator finds the moments of polynomial hexahedra by summing over one axis at a time (Orszag, JCP 37, 1980).
// A point then costs in proportion to the order, and not to its cube.
type cubeIntegrator struct {
	rules map[ruleKey][]gaussPoint
	// The geometry on a plane of the domain, and on a line in that, each with its derivatives along the fixed axes.
	plane [2][]r3.Vec
	line  [3][]r3.Vec
	net   []r3.Vec
}

// A gaussPoint is a weight of a rule on a segment, and the Bernstein polynomials at its point.
type gaussPoint struct {
	weight         float64
	values, slopes []float64
}

func (c *cubeIntegrator) rule(order, points int) []gaussPoint {
	key := ruleKey{basis.SpaceOf(basis.Segment, order), points}
	if c.rules == nil {
		c.rules = map[ruleKey][]gaussPoint{}
	}
	if c.rules[key] != nil {
		return c.rules[key]
	}
	n := order + 1
	polynomials := basis.Bezier{Space: key.space, Components: n, Coef: make([]float64, n*n)}
	for i := range n {
		polynomials.Coef[i*n+i] = 1
	}
	var ev basis.Evaluator
	line, weights := basis.GaussLegendre(points)
	for i, x := range line {
		point := gaussPoint{weight: weights[i]}
		for _, jet := range ev.At(&polynomials, basis.Point{x}) {
			point.values = append(point.values, jet[0])
			point.slopes = append(point.slopes, jet[1])
		}
		c.rules[key] = append(c.rules[key], point)
	}
	return c.rules[key]
}

// sum applies the Gauss rule of some points along each axis, and reports whether the Jacobian took both signs.
func (c *cubeIntegrator) sum(geometry *basis.Bezier, points int) (total moments, folded bool) {
	c.net = c.net[:0]
	for i := range geometry.Size() {
		c.net = append(c.net, vector(geometry.Coef[3*i:]))
	}
	rule := c.rule(geometry.Order, points)
	jacobians := basis.Empty()
	for _, w := range rule {
		c.plane[0] = sumSlowestAxis(c.plane[0], c.net, w.values)
		c.plane[1] = sumSlowestAxis(c.plane[1], c.net, w.slopes)
		for _, v := range rule {
			c.line[0] = sumSlowestAxis(c.line[0], c.plane[0], v.values)
			c.line[1] = sumSlowestAxis(c.line[1], c.plane[0], v.slopes)
			c.line[2] = sumSlowestAxis(c.line[2], c.plane[1], v.values)
			for _, u := range rule {
				tangents := frame{weightedSum(c.line[0], 1, u.slopes), weightedSum(c.line[1], 1, u.values), weightedSum(c.line[2], 1, u.values)}
				jacobian := tangents.determinant()
				jacobians.Add(jacobian)
				weight := u.weight * v.weight * w.weight * math.Abs(jacobian)
				total.add(moments{weight, r3.Scale(weight, weightedSum(c.line[0], 1, u.values))})
			}
		}
	}
	return total, jacobians.Min < 0 && jacobians.Max > 0
}

// sumSlowestAxis returns the weighted sums of a lattice along its slowest axis, in the storage of dst.
func sumSlowestAxis(dst, lattice []r3.Vec, weights []float64) []r3.Vec {
	dst = dst[:0]
	stride := len(lattice) / len(weights)
	for i := range stride {
		dst = append(dst, weightedSum(lattice[i:], stride, weights))
	}
	return dst
}

func weightedSum(points []r3.Vec, stride int, weights []float64) (sum r3.Vec) {
	for i, weight := range weights {
		sum = r3.Add(sum, r3.Scale(weight, points[i*stride]))
	}
	return sum
}
