package export

import "fevis/scene/basis"

// A tile is a linear cell within a unit cube. It lists corners of the cube,
// numbered as the hexahedron's, in the order of VTK's class documentation.
type tile struct {
	shape   basis.Shape
	corners []int
}

// tiles fill a shape's lattice when each is laid at every node where it fits.
// All cut a triangular side alike, so neighbouring elements match.
var tiles = [...][]tile{
	basis.Vertex:        {{basis.Vertex, []int{0}}},
	basis.Segment:       {{basis.Segment, []int{0, 1}}},
	basis.Triangle:      {{basis.Triangle, []int{0, 1, 3}}, {basis.Triangle, []int{2, 3, 1}}},
	basis.Quadrilateral: {{basis.Quadrilateral, []int{0, 1, 2, 3}}},
	basis.Hexahedron:    {{basis.Hexahedron, []int{0, 1, 2, 3, 4, 5, 6, 7}}},
	basis.Wedge:         {{basis.Wedge, []int{0, 1, 3, 4, 5, 7}}, {basis.Wedge, []int{2, 3, 1, 6, 7, 5}}},
	// Two opposite corners of the cube, and the octahedron between them in four.
	basis.Tetrahedron: {
		{basis.Tetrahedron, []int{0, 1, 3, 4}}, {basis.Tetrahedron, []int{6, 5, 7, 2}},
		{basis.Tetrahedron, []int{1, 7, 3, 4}}, {basis.Tetrahedron, []int{1, 7, 4, 5}},
		{basis.Tetrahedron, []int{1, 7, 5, 2}}, {basis.Tetrahedron, []int{1, 7, 2, 3}},
	},
	// An upright pyramid, an inverted one, and the two gaps between them.
	basis.Pyramid: {
		{basis.Pyramid, []int{0, 1, 2, 3, 4}}, {basis.Pyramid, []int{4, 7, 6, 5, 2}},
		{basis.Tetrahedron, []int{1, 2, 4, 5}}, {basis.Tetrahedron, []int{3, 2, 7, 4}},
	},
}

// at returns the tile's corners when the cube starts at origin.
func (t tile) at(origin node) []node {
	nodes := make([]node, len(t.corners))
	for i, corner := range t.corners {
		nodes[i] = origin.Plus(1, basis.Hexahedron.Corners()[corner])
	}
	return nodes
}
