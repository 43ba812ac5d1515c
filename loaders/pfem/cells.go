package pfem

import "fevis/scene/basis"

// A cellType is a shape with its edges and faces in the order of a row of
// GLOBAL_DOFS. pFemView numbers the corners as package basis does.
//
// Every shape is a simplex, its base, swept along up to two axes: a wedge is a
// triangle and one axis, a hexahedron is a segment and two.
type cellType struct {
	shape, base  basis.Shape
	edges, faces [][]int // but not the cell itself; a face's corners go round it
}

// cellTypes is indexed by the codes of ELEMENT_TYPES.
var cellTypes = [...]cellType{
	{
		shape: basis.Hexahedron, base: basis.Segment,
		edges: [][]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}},
		faces: [][]int{{0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}, {0, 1, 2, 3}, {4, 5, 6, 7}},
	},
	{
		shape: basis.Tetrahedron, base: basis.Tetrahedron,
		edges: [][]int{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
		faces: [][]int{{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {0, 2, 3}},
	},
	{
		shape: basis.Wedge, base: basis.Triangle,
		edges: [][]int{{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}},
		faces: [][]int{{0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}, {0, 1, 2}, {3, 4, 5}},
	},
	{shape: basis.Quadrilateral, base: basis.Segment, edges: basis.Quadrilateral.Sides()},
	{shape: basis.Triangle, base: basis.Triangle, edges: basis.Triangle.Sides()},
	{shape: basis.Segment, base: basis.Segment},
}

// locate returns the corner of the base, and the end (0 or 1) of each axis, at a corner of the cell.
func (t *cellType) locate(corner int) (inBase int, ends [2]int) {
	at := t.shape.Corners()[corner]
	for k, coordinate := range at[:t.base.Dim()] {
		inBase += (k + 1) * coordinate
	}
	copy(ends[:], at[t.base.Dim():])
	return inBase, ends
}
