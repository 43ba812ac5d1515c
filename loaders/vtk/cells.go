package vtk

import (
	"slices"

	"fevis/loaders/internal/quadratic"
	"fevis/scene/basis"
)

// A cellType is one of VTK's, with its nodes in the order of VTK's class documentation.
type cellType struct {
	shape basis.Shape
	// corners gives the node at each corner of the shape, where VTK's order differs.
	corners   []int
	quadratic *quadratic.Element // nil if linear
}

var (
	triangleEdges = [][]int{{0, 1}, {1, 2}, {2, 0}}
	quadEdges     = [][]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}}
	tetEdges      = slices.Concat(triangleEdges, [][]int{{0, 3}, {1, 3}, {2, 3}})
	pyramidEdges  = slices.Concat(quadEdges, [][]int{{0, 4}, {1, 4}, {2, 4}, {3, 4}})
	hexEdges      = slices.Concat(quadEdges, [][]int{{4, 5}, {5, 6}, {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}})
	hexMiddles    = [][]int{{0, 3, 7, 4}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 2, 6, 7}, {0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 2, 3, 4, 5, 6, 7}}

	// VTK's wedge is the mirror image of ours. Its edges and faces are given by our corners.
	wedgeCorners = []int{0, 2, 1, 3, 5, 4}
	wedgeEdges   = [][]int{{0, 2}, {2, 1}, {1, 0}, {3, 5}, {5, 4}, {4, 3}, {0, 3}, {2, 5}, {1, 4}}
	wedgeFaces   = [][]int{{0, 2, 5, 3}, {2, 1, 4, 5}, {1, 0, 3, 4}}
)

func secondOrder(shape basis.Shape, corners []int, middles ...[][]int) cellType {
	return cellType{shape, corners, quadratic.New(shape, slices.Concat(middles...)...)}
}

// cellTypeOf returns the type with a VTK number.
func cellTypeOf(number int) (t cellType, supported bool) {
	switch number {
	case 1:
		t = cellType{shape: basis.Vertex}
	case 3:
		t = cellType{shape: basis.Segment}
	case 5:
		t = cellType{shape: basis.Triangle}
	case 8: // pixel
		t = cellType{shape: basis.Quadrilateral, corners: []int{0, 1, 3, 2}}
	case 9:
		t = cellType{shape: basis.Quadrilateral}
	case 10:
		t = cellType{shape: basis.Tetrahedron}
	case 11: // voxel
		t = cellType{shape: basis.Hexahedron, corners: []int{0, 1, 3, 2, 4, 5, 7, 6}}
	case 12:
		t = cellType{shape: basis.Hexahedron}
	case 13:
		t = cellType{shape: basis.Wedge, corners: wedgeCorners}
	case 14:
		t = cellType{shape: basis.Pyramid}
	case 21:
		t = secondOrder(basis.Segment, nil, [][]int{{0, 1}})
	case 22:
		t = secondOrder(basis.Triangle, nil, triangleEdges)
	case 23:
		t = secondOrder(basis.Quadrilateral, nil, quadEdges)
	case 24:
		t = secondOrder(basis.Tetrahedron, nil, tetEdges)
	case 25:
		t = secondOrder(basis.Hexahedron, nil, hexEdges)
	case 26:
		t = secondOrder(basis.Wedge, wedgeCorners, wedgeEdges)
	case 27:
		t = secondOrder(basis.Pyramid, nil, pyramidEdges)
	case 28:
		t = secondOrder(basis.Quadrilateral, nil, quadEdges, [][]int{{0, 1, 2, 3}})
	case 29:
		t = secondOrder(basis.Hexahedron, nil, hexEdges, hexMiddles)
	case 32:
		t = secondOrder(basis.Wedge, wedgeCorners, wedgeEdges, wedgeFaces)
	default:
		return t, false
	}
	return t, true
}

func (t *cellType) nodeCount() int {
	if t.quadratic != nil {
		return t.quadratic.Nodes
	}
	return len(t.shape.Corners())
}

// reorder puts a cell's corner nodes in the shape's order.
func (t *cellType) reorder(nodes []int32) {
	var listed [8]int32
	copy(listed[:], nodes)
	for corner, node := range t.corners {
		nodes[corner] = listed[node]
	}
}
