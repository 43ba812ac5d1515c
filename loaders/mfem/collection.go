package mfem

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A collection is what the name of a FiniteElementCollection says.
type collection struct {
	family family
	dim    int // 0 if the name does not say
	order  int // for NURBS, 0 stands for the mesh's own orders
	// basis is that of one axis. ND and RT also have an open one, for the axes
	// along which a component may jump between elements.
	basis, openBasis basisType
	// shapes, unless it is nil, lists the only shapes that have an element.
	shapes []basis.Shape

	// integral says that the values are to be divided by the Jacobian.
	integral bool
	// broken says that each element has the family's degrees of freedom to itself, in the order of its parts.
	broken bool
	// trace says that the collection is for the sides of a mesh of its dimension.
	trace bool
	// onSides names what the collection is on a mesh of one dimension less: a collection,
	// or a row, which then takes this one's order and open basis.
	onSides string
	// invariantAxes counts a vector's components beyond the mesh's axes, along which nothing varies.
	invariantAxes int
	// oldCubic says that a hexahedron's inner nodes go round in rings, not in rows.
	oldCubic bool
	// bergot says that pyramids are those of Bergot et al., not those of Fuentes et al.
	bergot bool

	// elements has the scalar elements that are not the family's usual ones.
	elements elementTable
	// adapt, unless it is nil, changes the family's usual vector element on a shape.
	adapt func(v *vectorElement, shape basis.Shape)
}

type family int

const (
	continuous family = iota
	discontinuous
	crouzeixRaviart // continuous at the centres of sides
	nurbs
	nedelec
	raviartThomas
)

func (f family) isVector() bool { return f == nedelec || f == raviartThomas }

var (
	segments       = []basis.Shape{basis.Segment}
	quadrilaterals = []basis.Shape{basis.Quadrilateral}
	hexahedra      = []basis.Shape{basis.Hexahedron}
	allButPyramids = []basis.Shape{basis.Segment, basis.Triangle, basis.Quadrilateral, basis.Tetrahedron, basis.Hexahedron, basis.Wedge}
	simplexOrCube  = []basis.Shape{basis.Segment, basis.Triangle, basis.Quadrilateral, basis.Tetrahedron, basis.Hexahedron}
	simplexOrQuad  = []basis.Shape{basis.Segment, basis.Triangle, basis.Quadrilateral, basis.Tetrahedron}
	upToPolygons   = []basis.Shape{basis.Segment, basis.Triangle, basis.Quadrilateral}
)

// collections has a row for each name that MFEM's FiniteElementCollection::New knows. A key that ends
// in _ stands for the names that go on with a dimension and an order, and its row has the lowest order.
var collections = map[string]collection{
	"H1_":    {order: 1, basis: 'G'},
	"H1Pos_": {order: 1, basis: 'P'},
	"H1Ser_": {order: 1, basis: 'S', shapes: simplexOrQuad},
	"L2_":    {family: discontinuous, basis: 'g'},
	"L2Int_": {family: discontinuous, basis: 'g', integral: true},
	"NURBS":  {family: nurbs},

	"ND_":     {family: nedelec, order: 1, basis: 'G', openBasis: 'g'},
	"ND_R1D_": {family: nedelec, order: 1, basis: 'G', openBasis: 'g', invariantAxes: 2, shapes: segments},
	"ND_R2D_": {family: nedelec, order: 1, basis: 'G', openBasis: 'g', invariantAxes: 1, shapes: upToPolygons},
	"RT_":     {family: raviartThomas, basis: 'G', openBasis: 'g', onSides: "L2Int_"},
	"RT_R1D_": {family: raviartThomas, basis: 'G', openBasis: 'g', invariantAxes: 2, shapes: segments, adapt: forwardFluxes},
	"RT_R2D_": {family: raviartThomas, basis: 'G', openBasis: 'g', invariantAxes: 1, shapes: upToPolygons, onSides: "L2Int_"},

	"H1_Trace_":        {trace: true, order: 1, basis: 'G'},
	"H1Pos_Trace_":     {trace: true, order: 1, basis: 'P'},
	"ND_R2D_Trace_":    {trace: true, family: nedelec, order: 1, basis: 'G', openBasis: 'g', invariantAxes: 1, shapes: upToPolygons},
	"RT_R2D_Trace_":    {trace: true, family: discontinuous, basis: 'g', integral: true},
	"ND_Trace_":        {trace: true, family: nedelec, order: 1, basis: 'G', openBasis: 'g'},
	"RT_Trace_":        {trace: true, family: discontinuous, basis: 'g', integral: true},
	"RT_R2D_ValTrace_": {trace: true, family: discontinuous, basis: 'g'},
	"RT_ValTrace_":     {trace: true, family: discontinuous, basis: 'g'},
	"DG_Iface_":        {trace: true, family: discontinuous, basis: 'g'},
	"DG_IntIface_":     {trace: true, family: discontinuous, basis: 'g', integral: true},

	"Linear":       {order: 1, basis: 'U'},
	"Quadratic":    {order: 2, basis: 'U', shapes: allButPyramids},
	"QuadraticPos": {order: 2, basis: 'P', shapes: allButPyramids},
	"Cubic":        {order: 3, basis: 'U', shapes: allButPyramids, oldCubic: true},

	"Const2D":                 {dim: 2, family: discontinuous, basis: 'g'},
	"Const3D":                 {dim: 3, family: discontinuous, basis: 'g'},
	"LinearDiscont2D":         {dim: 2, broken: true, order: 1, basis: 'U'},
	"LinearDiscont3D":         {dim: 3, broken: true, order: 1, basis: 'U', elements: elementTable{basis.Pyramid: fuentesPyramid}},
	"QuadraticDiscont2D":      {dim: 2, broken: true, order: 2, basis: 'U'},
	"QuadraticDiscont3D":      {dim: 3, broken: true, order: 2, basis: 'U', shapes: simplexOrCube},
	"QuadraticPosDiscont2D":   {dim: 2, broken: true, order: 2, basis: 'P', shapes: quadrilaterals},
	"CubicDiscont2D":          {dim: 2, broken: true, order: 3, basis: 'U'},
	"GaussLinearDiscont2D":    {dim: 2, broken: true, order: 1, basis: 'g', elements: elementTable{basis.Triangle: gaussTriangle}},
	"GaussQuadraticDiscont2D": {dim: 2, broken: true, order: 2, basis: 'g', elements: elementTable{basis.Triangle: gaussTriangle}},
	"P1OnQuad":                {dim: 2, family: discontinuous, order: 1, shapes: quadrilaterals, elements: elementTable{basis.Quadrilateral: linearQuadrilateral}},

	"CrouzeixRaviart": {dim: 2, family: crouzeixRaviart, order: 1, onSides: "L2_1D_P0"},
	"LinearNonConf3D": {dim: 3, family: crouzeixRaviart, order: 1, onSides: "Const2D", shapes: simplexOrCube},

	"ND1_3D": {dim: 3, family: nedelec, order: 1, basis: 'G', openBasis: 'g'},
	"RT0_2D": {dim: 2, family: raviartThomas, basis: 'G', openBasis: 'g', onSides: "L2_"},
	"RT0_3D": {dim: 3, family: raviartThomas, basis: 'G', openBasis: 'g', onSides: "L2_", adapt: wholeFluxes},
	"RT1_2D": {dim: 2, family: raviartThomas, order: 1, basis: 'U', openBasis: 'u', onSides: "L2_", adapt: forwardFluxes},
	"RT1_3D": {dim: 3, family: raviartThomas, order: 1, basis: 'U', openBasis: 'u', onSides: "LinearDiscont2D", adapt: forwardFluxes, shapes: hexahedra},
	"RT2_2D": {dim: 2, family: raviartThomas, order: 2, basis: 'U', openBasis: 'u', onSides: "L2_1D_P2", adapt: forwardFluxes},

	"Local_H1_":                      {broken: true, order: 1, basis: 'G', shapes: quadrilaterals},
	"Local_H1Pos_":                   {broken: true, order: 1, basis: 'P', shapes: quadrilaterals},
	"Local_L2_":                      {family: discontinuous, basis: 'g', shapes: quadrilaterals},
	"Local_Quad_Q3":                  {broken: true, order: 3, basis: 'U', shapes: quadrilaterals},
	"Local_BiCubic2DFiniteElement":   {broken: true, order: 3, basis: 'U', shapes: quadrilaterals},
	"Local_Hex_ND1":                  {broken: true, family: nedelec, order: 1, basis: 'G', openBasis: 'g', shapes: hexahedra},
	"Local_Nedelec1HexFiniteElement": {broken: true, family: nedelec, order: 1, basis: 'G', openBasis: 'g', shapes: hexahedra},
}

var (
	// gradedName has a row's key, its bases by letter or by number, a dimension, an order and a kind of pyramid.
	gradedName = regexp.MustCompile(`(?i)^(\w+?)(?:@([a-z]{1,2})|_T([0-8]))?_([123])D_P(\d+)(?:_Pyr(\d))?$`)
	nurbsName  = regexp.MustCompile(`(?i)^NURBS(\d+)$`)
)

func parseCollection(name string) (collection, error) {
	if c, known := input.Lookup(collections, name); known && !strings.HasSuffix(name, "_") {
		return c, nil
	}
	if match := nurbsName.FindStringSubmatch(name); match != nil {
		c := collection{family: nurbs}
		c.order, _ = strconv.Atoi(match[1])
		return c, c.checkOrder(name, 1, basis.MaxOrder)
	}
	unknown := fmt.Errorf("unknown finite element collection %s", input.Quote(name))
	match := gradedName.FindStringSubmatch(name)
	if match == nil {
		return collection{}, unknown
	}
	c, known := input.Lookup(collections, match[1]+"_")
	letters, number := match[2], match[3]
	if number != "" {
		letters = string(basisLetters[number[0]-'0'])
	}
	if !known || number != "" && c.family != discontinuous || !c.setBases(letters) {
		return c, unknown
	}
	lowest, highest := c.order, basis.MaxOrder
	if c.family == raviartThomas {
		highest--
	}
	c.dim, _ = strconv.Atoi(match[4])
	c.order, _ = strconv.Atoi(match[5]) // too many digits give the largest int
	c.bergot = match[6] == "0"
	if c.family == raviartThomas && c.dim == 1 && c.invariantAxes != 2 {
		return c, fmt.Errorf("MFEM has no collection %s: on segments, Raviart-Thomas elements are those of RT_R1D", input.Quote(name))
	}
	return c, c.checkOrder(name, lowest, highest)
}

// setBases takes the letters of a name, if it has any, and reports whether the family can have those bases.
func (c *collection) setBases(letters string) bool {
	switch {
	case letters == "":
	case len(letters) == 2 && c.family.isVector():
		c.basis, c.openBasis = basisType(letters[0]), basisType(letters[1])
	case len(letters) == 1 && !c.family.isVector():
		c.basis = basisType(letters[0])
	default:
		return false
	}
	if c.family.isVector() && nodeSets[c.openBasis] == nil {
		return false
	}
	return nodeSets[c.basis] != nil && (c.family == discontinuous || c.basis.isClosed())
}

func (c collection) checkOrder(name string, lowest, highest int) error {
	if c.order < lowest || c.order > highest {
		return fmt.Errorf("the order of %s must be from %d to %d", input.Quote(name), lowest, highest)
	}
	return nil
}

// on returns what the collection of a name is on a mesh, or why it cannot be read there. As in
// MFEM, a mesh of a lower dimension gets the elements that the collection has on faces and edges.
func (c collection) on(m *mesh.Mesh, name string) (collection, error) {
	dim := cmp.Or(c.dim, m.Dim)
	if c.trace && dim == m.Dim {
		return c, fmt.Errorf("%s has values only on the sides of elements, and none inside them to show", name)
	}
	if c.trace {
		dim--
	}
	hasLowerElements := !c.broken && (c.family == continuous || c.family == nedelec)
	switch {
	case dim == m.Dim+1 && c.onSides != "":
		c = c.sides()
	case dim < m.Dim || dim > m.Dim && !hasLowerElements:
		return c, fmt.Errorf("%s is for another mesh: this one has dimension %d", name, m.Dim)
	}
	for _, shape := range shapesOf(&m.Cells) {
		if err := c.checkShape(shape); err != nil {
			return c, fmt.Errorf("%s cannot be read on this mesh: %w", name, err)
		}
	}
	if c.invariantAxes > 0 && m.SpaceDim > m.Dim {
		return c, fmt.Errorf("%s is not defined on a mesh of dimension %d in a space of dimension %d", name, m.Dim, m.SpaceDim)
	}
	return c, nil
}

// sides returns the scalars that a collection has on the sides of its elements.
func (c collection) sides() collection {
	if !strings.HasSuffix(c.onSides, "_") {
		sides, _ := parseCollection(c.onSides)
		return sides
	}
	sides := collections[c.onSides]
	sides.order, sides.basis = c.order, c.openBasis
	return sides
}

// The matrices of these elements grow with the sixth power of the order.
const (
	maxVectorTetrahedron = 12
	maxPyramid           = 8
)

// checkShape returns why the collection cannot be read on a shape, if it cannot.
func (c collection) checkShape(shape basis.Shape) error {
	isProduct := c.family == discontinuous && c.basis != bernsteinBasis && !c.bergot // on pyramids
	switch {
	case c.shapes != nil && !slices.Contains(c.shapes, shape):
		return fmt.Errorf("it has no element for a %s", shape)
	case shape == basis.Tetrahedron && c.family.isVector() && c.order > maxVectorTetrahedron:
		return fmt.Errorf("on tetrahedra the highest order is %d", maxVectorTetrahedron)
	case shape == basis.Pyramid && !isProduct && c.order > maxPyramid:
		return fmt.Errorf("on pyramids the highest order is %d", maxPyramid)
	}
	return nil
}
