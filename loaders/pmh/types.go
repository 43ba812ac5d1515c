package pmh

import (
	"strings"

	"fevis/loaders/internal/quadratic"
	"fevis/scene/basis"
)

// The edges and faces of each shape in the order of FEconv's description of PMH,
// counted from 0. FEconv numbers the corners as package basis does.
var (
	edges = map[basis.Shape][][]int{
		basis.Segment:       {{0, 1}},
		basis.Triangle:      {{0, 1}, {1, 2}, {2, 0}},
		basis.Quadrilateral: {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
		basis.Tetrahedron:   {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
		basis.Hexahedron:    {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 5}, {2, 6}, {3, 7}, {4, 5}, {5, 6}, {6, 7}, {7, 4}},
		basis.Wedge:         {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 4}, {2, 5}, {3, 4}, {4, 5}, {5, 3}},
	}
	faces = map[basis.Shape][][]int{
		basis.Tetrahedron: {{0, 2, 1}, {0, 3, 2}, {0, 1, 3}, {1, 2, 3}},
		basis.Hexahedron:  {{0, 3, 2, 1}, {0, 4, 7, 3}, {0, 1, 5, 4}, {4, 5, 6, 7}, {1, 2, 6, 5}, {2, 3, 7, 6}},
		basis.Wedge:       {{0, 2, 1}, {0, 3, 5, 2}, {0, 1, 4, 3}, {3, 4, 5}, {1, 2, 5, 4}},
	}
)

// A family says where an element's nodes are.
type family int

const (
	p1          family = iota // at the vertices
	p2                        // at the vertices, then in the middle of each edge
	notLagrange               // Raviart-Thomas and Nédélec, whose signs the files do not hold
)

type elementType struct {
	shape  basis.Shape
	family family
}

// typesByDescription is keyed by <desc> in lower case. The type numbers are of
// no use, because FEconv changed them in 2019 without marking its files.
var typesByDescription = map[string]elementType{
	"vertex":                             {basis.Vertex, p1},
	"edge, lagrange p1":                  {basis.Segment, p1},
	"edge, lagrange p2":                  {basis.Segment, p2},
	"triangle, lagrange p1":              {basis.Triangle, p1},
	"triangle, lagrange p2":              {basis.Triangle, p2},
	"triangle, raviart-thomas (edge)":    {basis.Triangle, notLagrange},
	"quadrangle, lagrange p1":            {basis.Quadrilateral, p1},
	"quadrangle, lagrange p2":            {basis.Quadrilateral, p2},
	"tetrahedron, lagrange p1":           {basis.Tetrahedron, p1},
	"tetrahedron, lagrange p2":           {basis.Tetrahedron, p2},
	"tetrahedron, raviart-thomas (face)": {basis.Tetrahedron, notLagrange},
	"tetrahedron, nedelec (edge)":        {basis.Tetrahedron, notLagrange},
	"tetrahedron, nedelec 2 (edge)":      {basis.Tetrahedron, notLagrange},
	"hexahedron, lagrange p1":            {basis.Hexahedron, p1},
	"hexahedron, lagrange p2":            {basis.Hexahedron, p2},
	"wedge, lagrange p1":                 {basis.Wedge, p1},
}

func typeDescribedAs(description string) (t elementType, known bool) {
	t, known = typesByDescription[strings.ToLower(strings.Join(strings.Fields(description), " "))]
	return t, known
}

func (t elementType) cornerCount() int { return len(t.shape.Corners()) }

// p2NodeCount returns the number of nodes that the shape has in the P2 family.
func (t elementType) p2NodeCount() int { return t.cornerCount() + len(edges[t.shape]) }

func (t elementType) p2Element() *quadratic.Element { return quadratic.New(t.shape, edges[t.shape]...) }
