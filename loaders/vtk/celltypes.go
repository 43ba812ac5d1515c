package vtk

import (
	"fmt"
	"slices"
	"sync"

	"fevis/loaders/internal/quadratic"
	"fevis/scene/basis"
)

// The numbers of the cell types are those of vtkCellType.h, and the nodes are
// in the order of each class's documentation.
const (
	vertexType      = 1
	polyVertexType  = 2
	lineType        = 3
	polyLineType    = 4
	triangleType    = 5
	stripType       = 6
	polygonType     = 7
	quadType        = 9
	tetrahedronType = 10
	hexahedronType  = 12
	pyramidType     = 14

	pentagonalPrismType  = 15
	hexagonalPrismType   = 16
	quadraticPolygonType = 36
	polyhedronType       = 42

	firstLagrangeType = 68
	firstBezierType   = 75
)

// anyOrderShapes are the shapes of the Lagrange types in turn, and of the Bézier types.
var anyOrderShapes = []basis.Shape{basis.Segment, basis.Triangle, basis.Quadrilateral, basis.Tetrahedron, basis.Hexahedron, basis.Wedge}

// Nodes after the corners, each at the middle of some corners.
var (
	triangleEdges = [][]int{{0, 1}, {1, 2}, {2, 0}}
	quadEdges     = [][]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}}
	quadFace      = [][]int{{0, 1, 2, 3}}
	tetEdges      = slices.Concat(triangleEdges, [][]int{{0, 3}, {1, 3}, {2, 3}})
	pyramidEdges  = slices.Concat(quadEdges, [][]int{{0, 4}, {1, 4}, {2, 4}, {3, 4}})
	hexEdges      = slices.Concat(quadEdges, [][]int{{4, 5}, {5, 6}, {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}})
	hexMiddles    = [][]int{{0, 3, 7, 4}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 2, 6, 7}, {0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 2, 3, 4, 5, 6, 7}}

	// Up to 9.6, VTK's wedge is the mirror image of ours. Its edges and faces are given by our corners.
	wedgeCorners = []int{0, 2, 1, 3, 5, 4}
	wedgeEdges   = [][]int{{0, 2}, {2, 1}, {1, 0}, {3, 5}, {5, 4}, {4, 3}, {0, 3}, {2, 5}, {1, 4}}
	wedgeFaces   = [][]int{{0, 2, 5, 3}, {2, 1, 4, 5}, {1, 0, 3, 4}}
)

// fixedTypes holds the types that have a fixed number of nodes.
var fixedTypes = sync.OnceValue(func() map[int32]*element {
	return map[int32]*element{
		vertexType:      linear(basis.Vertex),
		lineType:        linear(basis.Segment),
		triangleType:    linear(basis.Triangle),
		8:               linear(basis.Quadrilateral, 0, 1, 3, 2), // pixel
		quadType:        linear(basis.Quadrilateral),
		tetrahedronType: linear(basis.Tetrahedron),
		11:              linear(basis.Hexahedron, 0, 1, 3, 2, 4, 5, 7, 6), // voxel
		hexahedronType:  linear(basis.Hexahedron),
		13:              linear(basis.Wedge, wedgeCorners...),
		pyramidType:     linear(basis.Pyramid),

		21: secondOrder(basis.Segment, nil, triangleEdges[:1]),
		22: secondOrder(basis.Triangle, nil, triangleEdges),
		23: secondOrder(basis.Quadrilateral, nil, quadEdges),
		24: secondOrder(basis.Tetrahedron, nil, tetEdges),
		25: secondOrder(basis.Hexahedron, nil, hexEdges),
		26: secondOrder(basis.Wedge, wedgeCorners, wedgeEdges),
		27: secondOrder(basis.Pyramid, nil, pyramidEdges),
		28: secondOrder(basis.Quadrilateral, nil, quadEdges, quadFace),
		29: secondOrder(basis.Hexahedron, nil, hexEdges, hexMiddles),
		30: lattice{shape: basis.Quadrilateral, degrees: [3]int{2, 1}}.element(),
		31: lattice{shape: basis.Wedge, degrees: [3]int{2, 2, 1}}.element(),
		32: secondOrder(basis.Wedge, wedgeCorners, wedgeEdges, wedgeFaces),
		33: hexahedron24(),
		34: triangle7(),
		35: lattice{shape: basis.Segment, degrees: [3]int{3}}.element(),
		37: pyramid19(),
	}
})

func linear(shape basis.Shape, corners ...int) *element {
	space := basis.SpaceOf(shape, 1)
	nodeAt := make([]int32, space.Size())
	for corner, at := range shape.Domain().Corners() {
		nodeAt[space.Index(at)] = int32(shape.CornerOf(corner))
	}
	return &element{Space: space, nodes: len(shape.Corners()), corners: corners, nodeAt: nodeAt}
}

func secondOrder(shape basis.Shape, corners []int, middles ...[][]int) *element {
	q := quadratic.New(shape, slices.Concat(middles...)...)
	return &element{Space: basis.SpaceOf(shape, 2), nodes: q.Nodes, corners: corners, quadratic: q}
}

var unsupportedNames = map[int32]string{
	0: "empty cell", 41: "convex point set", 74: "Lagrange pyramid", 81: "Bézier pyramid",
}

func unsupportedType(number int32) error {
	if name, known := unsupportedNames[number]; known {
		return fmt.Errorf("has the unsupported VTK type %d (%s)", number, name)
	}
	return fmt.Errorf("has the unsupported VTK type %d", number)
}
