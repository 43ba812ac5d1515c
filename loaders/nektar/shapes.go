package nektar

import (
	"slices"

	"fevis/scene/basis"
)

// A reference is a shape as Nektar++ numbers it: a unit cube (or square, or
// segment) with some of its sides collapsed (Karniadakis and Sherwin,
// Spectral/hp Element Methods for Computational Fluid Dynamics, chapter 3).
type reference struct {
	tag string
	// vertices places each vertex on the cube, a character an axis: 0, 1, or -
	// where the axis has shrunk to a point.
	vertices []string
	// faces lists the vertices of each face: first along the lower of its axes,
	// and with a triangle's collapsed vertex last. A polygon is its own face.
	faces [][]int
	// shrinks lists for each axis those that shrink along it.
	shrinks [3][]int
	// corners gives the vertex at each corner of the basis.Shape, where they differ.
	corners []int

	edges     []edge
	facesAt   [][]int     // the faces round each vertex
	edgeFaces [8][8]uint8 // the face of the edge between two vertices
}

// An edge runs between two vertices, the way its axis does.
type edge struct {
	ends [2]int
	face int // one that it borders
}

var references = completed([basis.Pyramid + 1]reference{
	basis.Vertex:  {tag: "V", vertices: []string{""}},
	basis.Segment: {tag: "S", vertices: []string{"0", "1"}, edges: []edge{{ends: [2]int{0, 1}}}},
	basis.Triangle: {
		tag: "T", vertices: []string{"00", "10", "-1"},
		faces:   [][]int{{0, 1, 2}},
		shrinks: [3][]int{1: {0}},
	},
	basis.Quadrilateral: {
		tag: "Q", vertices: []string{"00", "10", "11", "01"},
		faces: [][]int{{0, 1, 2, 3}},
	},
	basis.Tetrahedron: {
		tag: "A", vertices: []string{"000", "100", "-10", "--1"},
		faces:   [][]int{{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {0, 2, 3}},
		shrinks: [3][]int{1: {0}, 2: {1}},
	},
	basis.Pyramid: {
		tag: "P", vertices: []string{"000", "100", "110", "010", "--1"},
		faces:   [][]int{{0, 1, 2, 3}, {0, 1, 4}, {1, 2, 4}, {3, 2, 4}, {0, 3, 4}},
		shrinks: [3][]int{2: {0, 1}},
	},
	basis.Wedge: {
		tag: "R", vertices: []string{"000", "100", "110", "010", "-01", "-11"},
		faces:   [][]int{{0, 1, 2, 3}, {0, 1, 4}, {1, 2, 5, 4}, {3, 2, 5}, {0, 3, 5, 4}},
		shrinks: [3][]int{2: {0}},
		corners: []int{0, 4, 1, 3, 5, 2}, // a prism lies on a quadrilateral, a wedge stands on a triangle
	},
	basis.Hexahedron: {
		tag: "H", vertices: []string{"000", "100", "110", "010", "001", "101", "111", "011"},
		faces: [][]int{{0, 1, 2, 3}, {0, 1, 5, 4}, {1, 2, 6, 5}, {3, 2, 6, 7}, {0, 3, 7, 4}, {4, 5, 6, 7}},
	},
})

// completed derives the rest of each shape from its faces.
func completed(all [basis.Pyramid + 1]reference) [basis.Pyramid + 1]reference {
	for shape := range all {
		ref := &all[shape]
		ref.facesAt = make([][]int, len(ref.vertices))
		for f, face := range ref.faces {
			for i, vertex := range face {
				ref.facesAt[vertex] = append(ref.facesAt[vertex], f)
				ends := [2]int{vertex, face[(i+1)%len(face)]}
				if i >= 2 { // the way round a face turns back at its third vertex
					ends = [2]int{ends[1], ends[0]}
				}
				if !slices.ContainsFunc(ref.edges, func(e edge) bool { return e.ends == ends }) {
					ref.edges = append(ref.edges, edge{ends, f})
					ref.edgeFaces[ends[0]][ends[1]], ref.edgeFaces[ends[1]][ends[0]] = uint8(f), uint8(f)
				}
			}
		}
	}
	return all
}

// shapeOf returns the shape that a tag stands for.
func shapeOf(tag string) (shape basis.Shape, known bool) {
	if tag == "E" {
		return basis.Segment, true
	}
	for shape := range references {
		if references[shape].tag == tag {
			return basis.Shape(shape), true
		}
	}
	return 0, false
}

// onCube returns the collapsed coordinates of a point of the shape's domain.
func onCube(shape basis.Shape, x basis.Point) basis.Point {
	share := func(part, whole float64) float64 {
		if part >= whole { // also where both vanish, and any value will do
			return 1
		}
		return part / whole
	}
	switch shape {
	case basis.Triangle, basis.Tetrahedron:
		return basis.Point{share(x[0], 1-x[1]-x[2]), share(x[1], 1-x[2]), x[2]}
	case basis.Wedge:
		return basis.Point{share(x[1], 1-x[0]), x[2], x[0]}
	}
	return x
}
