package mfem

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// A collection is what the name of a FiniteElementCollection says.
type collection struct {
	family family
	dim    int // 0 if the name does not say
	order  int // for NURBS, 0 stands for the mesh's own orders
	// nodes returns the n nodes of one axis. It is nil for the Bernstein basis.
	nodes func(n int) []float64
	// openNodes is ND's and RT's second set, for the axes along which a component
	// may jump between elements. It is nil for the integrated basis.
	openNodes func(n int) []float64
	// integral says that the values are to be divided by the Jacobian.
	integral bool
	// oldCubic says that a hexahedron's inner nodes go round in rings, not in rows.
	oldCubic bool
	// otherPyramids says that pyramids are not those of Fuentes et al.
	otherPyramids bool
	// mappedLike is, for splines that are vectors, the family whose Piola map they have.
	mappedLike family
}

type family int

const (
	continuous family = iota
	discontinuous
	nurbs
	nedelec
	raviartThomas
)

func (f family) isVector() bool { return f == nedelec || f == raviartThomas }

var namedCollections = map[string]collection{
	"Linear":       {order: 1, nodes: basis.Uniform},
	"Quadratic":    {order: 2, nodes: basis.Uniform, otherPyramids: true},
	"QuadraticPos": {order: 2},
	"Cubic":        {order: 3, nodes: basis.Uniform, oldCubic: true, otherPyramids: true},
	"Const2D":      {family: discontinuous, dim: 2},
	"Const3D":      {family: discontinuous, dim: 3},
	"NURBS":        {family: nurbs},
}

// basisLetters names MFEM's BasisType by letter; its position is the number of an L2_T name.
const basisLetters = "gGPuUoSc"

var nodeSets = map[byte]func(n int) []float64{
	'g': gaussPoints,
	'G': basis.GaussLobatto,
	'P': nil,
	'u': func(n int) []float64 { return basis.Uniform(n + 2)[1 : n+1] },
	'U': basis.Uniform,
	'o': func(n int) []float64 { return midpoints(basis.Uniform(n + 1)) },
	'c': func(n int) []float64 {
		if n <= 2 {
			return basis.Uniform(n)
		}
		return append(append([]float64{0}, midpoints(gaussPoints(n-1))...), 1)
	},
}

func gaussPoints(n int) []float64 {
	if n < 1 {
		return nil
	}
	points, _ := basis.GaussLegendre(n)
	return points
}

func midpoints(points []float64) []float64 {
	for i := range len(points) - 1 {
		points[i] = (points[i] + points[i+1]) / 2
	}
	return points[:len(points)-1]
}

var collectionName = regexp.MustCompile(`(?i)^(?:(H1|H1Pos|H1@(?-i:[GPUc])|L2|L2Int)(?:_T([0-7]))?_([123])D_P|NURBS)(\d+)(_Pyr\d)?$`)

func parseCollection(name string) (collection, error) {
	if c, known := input.Lookup(namedCollections, name); known {
		return c, nil
	}
	if match := splineVectorName.FindStringSubmatch(name); match != nil {
		return parseSplineVectorCollection(match)
	}
	if match := vectorName.FindStringSubmatch(name); match != nil {
		return parseVectorCollection(match)
	}
	unsupported := fmt.Errorf("unsupported finite element collection %s", input.Quote(name))
	match := collectionName.FindStringSubmatch(name)
	if match == nil {
		return collection{}, unsupported
	}
	kind, number := input.Spelling(match[1], "H1Pos", "L2", "L2Int"), match[2]
	c := collection{integral: kind == "L2Int", otherPyramids: match[5] != "" && !strings.HasSuffix(match[5], "1")}
	c.dim, _ = strconv.Atoi(match[3])
	c.order, _ = strconv.Atoi(match[4]) // too many digits give the largest int
	letter, lowest := byte('G'), 1
	switch {
	case kind == "":
		c.family = nurbs
	case kind == "H1Pos":
		letter = 'P'
	case strings.Contains(kind, "@"):
		letter = kind[3]
	case strings.HasPrefix(kind, "L2"):
		c.family, letter, lowest = discontinuous, 'g', 0
		if number != "" {
			letter = basisLetters[number[0]-'0']
		}
	}
	var known bool
	if c.nodes, known = nodeSets[letter]; !known || number != "" && c.family != discontinuous {
		return c, unsupported
	}
	return c, c.checkOrder(name, lowest, basis.MaxOrder)
}

func (c collection) checkOrder(name string, lowest, highest int) error {
	if c.order < lowest || c.order > highest {
		return fmt.Errorf("the order of %s must be from %d to %d", input.Quote(name), lowest, highest)
	}
	return nil
}

var vectorName = regexp.MustCompile(`(?i)^(?:(ND)|RT)(?-i:@([GUc])([gGuUoci]))?_([123])D_P(\d+)$`)

func parseVectorCollection(match []string) (collection, error) {
	name, closed, open := match[0], cmp.Or(match[2], "G"), cmp.Or(match[3], "g")
	c := collection{family: nedelec, nodes: nodeSets[closed[0]], openNodes: nodeSets[open[0]]}
	c.dim, _ = strconv.Atoi(match[4])
	c.order, _ = strconv.Atoi(match[5])
	if match[1] != "" {
		return c, c.checkOrder(name, 1, basis.MaxOrder)
	}
	if c.family = raviartThomas; c.dim == 1 {
		return c, fmt.Errorf("unsupported finite element collection %s", input.Quote(name))
	}
	return c, c.checkOrder(name, 0, basis.MaxOrder-1)
}

// The matrices of these elements grow with the sixth power of the order.
const (
	maxVectorTetrahedron = 12
	maxPyramid           = 8
)

// checkShape returns why the collection cannot be read on a shape, if it cannot.
func (c collection) checkShape(shape basis.Shape) error {
	isLowest := c.order == 0 || c.order == 1 && c.family == continuous
	switch {
	case shape == basis.Tetrahedron && c.family.isVector() && c.order > maxVectorTetrahedron:
		return fmt.Errorf("on tetrahedra the highest order is %d", maxVectorTetrahedron)
	case shape != basis.Pyramid || isLowest:
	case c.nodes == nil || c.otherPyramids:
		return errors.New("on pyramids only MFEM's default elements are read above the lowest order")
	case c.order > maxPyramid && c.family != discontinuous:
		return fmt.Errorf("on pyramids the highest order is %d", maxPyramid)
	}
	return nil
}
