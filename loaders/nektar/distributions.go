package nektar

import (
	"fmt"
	"slices"
	"strings"

	"fevis/scene/basis"
)

// A distribution says where a curve's points lie on its shape. Its value is its
// code in compressed files.
type distribution int32

const (
	lobatto        distribution = 4
	evenLine       distribution = 17
	electrostatic  distribution = 22
	fekete         distribution = 23
	evenTriangle   distribution = 24
	lobattoLattice distribution = -2 // in no file: the nodes of basis.Space.Lobatto
)

var distributionNames = [...]string{
	lobatto:       "GaussLobattoLegendre",
	evenLine:      "PolyEvenlySpaced",
	electrostatic: "NodalTriElec",
	fekete:        "NodalTriFekete",
	evenTriangle:  "NodalTriEvenlySpaced",
}

// name returns "" for a distribution that is not supported.
func (d distribution) name() string {
	if d < 0 || int(d) >= len(distributionNames) {
		return ""
	}
	return distributionNames[d]
}

// distributionNamed returns the distribution of a name, or 0.
func distributionNamed(name string) distribution {
	for d, known := range distributionNames {
		if strings.EqualFold(name, known) {
			return distribution(d)
		}
	}
	return 0
}

// isGrid reports whether the points are the same along each axis of the cube.
func (d distribution) isGrid() bool { return d == lobatto || d == evenLine }

// line returns the places of the points along an edge.
func (d distribution) line(order int) []float64 {
	if d == evenLine || d == evenTriangle {
		return basis.Uniform(order + 1)
	}
	return basis.GaussLobatto(order + 1)
}

// orderFor returns the order of a curve with so many points on a shape.
func (d distribution) orderFor(shape basis.Shape, count int) (int, error) {
	if !d.isGrid() && shape != basis.Triangle {
		return 0, fmt.Errorf("%s points do not suit a %s", d.name(), shape)
	}
	highest := basis.MaxOrder
	switch d {
	case fekete:
		highest = len(feketePoints) - 1
	case electrostatic:
		highest = len(edgeCharges) - 1
	}
	for order := 1; order <= highest; order++ {
		n := order + 1
		size := n * (n + 1) / 2
		if shape == basis.Segment {
			size = n
		} else if d.isGrid() {
			size = n * n
		}
		if size == count {
			return order, nil
		}
	}
	return 0, fmt.Errorf("%d %s points do not fill a %s with 2 to %d of them a side", count, d.name(), shape, highest+1)
}

// nodes returns the collapsed coordinates of the points, in the file's order.
func (d distribution) nodes(shape basis.Shape, order int) (nodes []basis.Point) {
	switch {
	case d.isGrid():
		return grid(d.line(order), shape.Dim())
	case d == lobattoLattice:
		nodes = slices.Clone(basis.SpaceOf(shape, order).Lobatto().Nodes)
	default:
		nodes = d.triangleNodes(order)
	}
	for i, x := range nodes {
		nodes[i] = onCube(shape, x)
	}
	return nodes
}

// grid returns the points of a line, or those of a square row by row.
func grid(line []float64, dim int) (nodes []basis.Point) {
	rows := line
	if dim == 1 {
		rows = []float64{0}
	}
	for _, y := range rows {
		for _, x := range line {
			nodes = append(nodes, basis.Point{x, y})
		}
	}
	return nodes
}

// triangleNodes lists the vertices, the inner points of each side in turn, and
// then the interior in rows parallel to the first side.
func (d distribution) triangleNodes(order int) []basis.Point {
	corners := []basis.Point{{0, 0}, {1, 0}, {0, 1}}
	nodes := slices.Clone(corners)
	for side, from := range corners {
		to := corners[(side+1)%3]
		for _, t := range d.line(order)[1:order] {
			nodes = append(nodes, basis.Point{from[0] + t*(to[0]-from[0]), from[1] + t*(to[1]-from[1])})
		}
	}
	if d == electrostatic {
		return append(nodes, electrostaticPoints(order)...)
	}
	for j := 1; j < order; j++ {
		for i := 1; i+j < order; i++ {
			nodes = append(nodes, d.innerNode(i, j, order))
		}
	}
	return nodes
}

// innerNode returns the point that takes the place of (i, j)/order in the even lattice.
func (d distribution) innerNode(i, j, order int) basis.Point {
	if d == evenTriangle {
		return basis.Point{float64(i) / float64(order), float64(j) / float64(order)}
	}
	indices := [3]int{i, j, order - i - j}
	slices.Sort(indices[:])
	weights := feketePoints[order][indices]
	return basis.Point{weights[slices.Index(indices[:], i)], weights[slices.Index(indices[:], j)]}
}

// orbits maps ascending barycentric lattice indices to the barycentric
// coordinates that replace them. The other points follow by symmetry.
type orbits map[[3]int][3]float64

// These complete the coordinates of an orbit, in ascending order.

func twoLow(a float64) [3]float64     { return [3]float64{a, a, 1 - 2*a} }
func twoHigh(a float64) [3]float64    { return [3]float64{1 - 2*a, a, a} }
func unequal(a, b float64) [3]float64 { return [3]float64{1 - a - b, a, b} }

// feketePoints holds, by order, the interior of the point sets of Taylor, Wingate and Vincent.
var feketePoints = []orbits{
	3: {{1, 1, 1}: twoLow(1.0 / 3)},
	4: {{1, 1, 2}: twoLow(0.2165423647)},
	5: {{1, 1, 3}: twoLow(0.1480194713), {1, 2, 2}: twoHigh(0.4208255393)},
	6: {{1, 1, 4}: twoLow(0.1063354684), {1, 2, 3}: unequal(0.3162697959, 0.5665492870), {2, 2, 2}: twoLow(1.0 / 3)},
}
