// Package basis holds the one form that every element takes in fevis: a
// polynomial, or a ratio of two, in the Bernstein basis of a reference shape.
//
// Every shape is a product of unit simplices (a wedge is a triangle times a
// segment), so one piece of code evaluates, splits and bounds them all. A
// pyramid is a hexahedron whose top is collapsed to the apex.
package basis

// A Point holds reference or space coordinates. Unused ones are zero.
type Point = [3]float64

// A Shape is a reference element: [0,1] on each tensor axis, and unit simplices.
type Shape uint8

// The shapes. Their corners, edges and sides are numbered as in MFEM's Geometry class.
const (
	Vertex Shape = iota
	Segment
	Triangle
	Quadrilateral
	Tetrahedron
	Hexahedron
	Wedge
	Pyramid
	shapeCount
)

type shapeFacts struct {
	name    string
	dim     int
	factors []int // the dimensions of the simplices whose product the shape is
	corners [][3]int
	edges   [][2]int
	sides   [][]int
}

var shapes = [shapeCount]shapeFacts{
	Vertex: {name: "vertex", corners: [][3]int{{}}},
	Segment: {
		name: "segment", dim: 1, factors: []int{1},
		corners: [][3]int{{0}, {1}},
		edges:   [][2]int{{0, 1}},
		sides:   [][]int{{0}, {1}},
	},
	Triangle: {
		name: "triangle", dim: 2, factors: []int{2},
		corners: [][3]int{{0, 0}, {1, 0}, {0, 1}},
		edges:   [][2]int{{0, 1}, {1, 2}, {2, 0}},
		sides:   [][]int{{0, 1}, {1, 2}, {2, 0}},
	},
	Quadrilateral: {
		name: "quadrilateral", dim: 2, factors: []int{1, 1},
		corners: [][3]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}},
		edges:   [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}},
		sides:   [][]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}},
	},
	Tetrahedron: {
		name: "tetrahedron", dim: 3, factors: []int{3},
		corners: [][3]int{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
		edges:   [][2]int{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}},
		sides:   [][]int{{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}},
	},
	Hexahedron: {
		name: "hexahedron", dim: 3, factors: []int{1, 1, 1},
		corners: [][3]int{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
		edges:   [][2]int{{0, 1}, {1, 2}, {3, 2}, {0, 3}, {4, 5}, {5, 6}, {7, 6}, {4, 7}, {0, 4}, {1, 5}, {2, 6}, {3, 7}},
		sides:   [][]int{{3, 2, 1, 0}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}, {4, 5, 6, 7}},
	},
	Wedge: {
		name: "wedge", dim: 3, factors: []int{2, 1},
		corners: [][3]int{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
		edges:   [][2]int{{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}},
		sides:   [][]int{{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}},
	},
	Pyramid: {
		name: "pyramid", dim: 3, factors: []int{1, 1, 1},
		corners: [][3]int{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}},
		edges:   [][2]int{{0, 1}, {1, 2}, {3, 2}, {0, 3}, {0, 4}, {1, 4}, {2, 4}, {3, 4}},
		sides:   [][]int{{3, 2, 1, 0}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}},
	},
}

func (s Shape) String() string { return shapes[s].name }

// Dim returns the number of reference coordinates.
func (s Shape) Dim() int { return shapes[s].dim }

// Corners returns the corners' reference coordinates.
func (s Shape) Corners() [][3]int { return shapes[s].corners }

// Edges returns each edge's two corners.
func (s Shape) Edges() [][2]int { return shapes[s].edges }

// Sides returns the corners of each part of the boundary that is one dimension
// lower: a solid's faces (anticlockwise from outside), a polygon's edges, a
// segment's ends.
func (s Shape) Sides() [][]int { return shapes[s].sides }

// Domain returns the shape on which the polynomials of s live: s itself, except
// that a pyramid's is the hexahedron. Its side i covers side i of s.
func (s Shape) Domain() Shape {
	if s == Pyramid {
		return Hexahedron
	}
	return s
}

// CornerOf returns the corner of s on which a corner of its domain lies.
func (s Shape) CornerOf(domainCorner int) int {
	return min(domainCorner, len(s.Corners())-1)
}

// SideShape returns the shape of a side of the domain.
func (s Shape) SideShape(side int) Shape {
	return [...]Shape{1: Vertex, 2: Segment, 3: Triangle, 4: Quadrilateral}[len(s.Domain().Sides()[side])]
}

// Centre returns the mean of the domain's corners.
func (s Shape) Centre() (centre Point) {
	corners := s.Domain().Corners()
	for _, corner := range corners {
		for k := range centre {
			centre[k] += float64(corner[k]) / float64(len(corners))
		}
	}
	return centre
}

// Clamp returns x if it is in the domain, and otherwise a nearby point of its boundary.
func (s Shape) Clamp(x Point) Point {
	rest := x[:]
	for _, dim := range shapes[s].factors {
		sum := 0.0
		for k := range dim {
			rest[k] = max(rest[k], 0)
			sum += rest[k]
		}
		for k := range dim {
			rest[k] /= max(sum, 1)
		}
		rest = rest[dim:]
	}
	return x
}

// FromSide maps a point of a side's own shape into the domain.
func (s Shape) FromSide(side int, x Point) (inside Point) {
	origin, u, v := s.frame(s.Domain().Sides()[side])
	for k := range inside {
		inside[k] = float64(origin[k]) + x[0]*float64(u[k]) + x[1]*float64(v[k])
	}
	return inside
}

// frame returns the first of some corners of the domain, and the steps from it
// to the second and to the last.
func (s Shape) frame(corners []int) (origin, u, v [3]int) {
	at := s.Domain().Corners()
	origin = at[corners[0]]
	for k := range origin {
		if len(corners) > 1 {
			u[k] = at[corners[1]][k] - origin[k]
		}
		if len(corners) > 2 {
			v[k] = at[corners[len(corners)-1]][k] - origin[k]
		}
	}
	return origin, u, v
}

// contains reports whether a point with no negative coordinate lies in the domain scaled by size.
func (s Shape) contains(point [3]int, size int) bool {
	rest := point[:]
	for _, dim := range shapes[s].factors {
		sum := 0
		for _, i := range rest[:dim] {
			sum += i
		}
		if sum > size {
			return false
		}
		rest = rest[dim:]
	}
	return true
}
