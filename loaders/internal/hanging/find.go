package hanging

import (
	"gonum.org/v1/gonum/spatial/kdtree"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Child is a vertex that refinement put on the line between two others.
type Child struct {
	Vertex   int32
	Parents  [2]int32
	Fraction float64 // of the way from the first parent to the second
}

// ByParents fills in the Covered and Hanging of a mesh whose file says how its vertices arose.
func ByParents(m *mesh.Mesh, children []Child) []Tiling {
	byParents := make(map[[2]int32]int32, len(children))
	for i, c := range children {
		byParents[c.Parents] = int32(i)
	}
	t := newTiler(m)
	t.split = func(_ *tiler, a, b point) (int32, float64, bool) {
		if i, found := byParents[[2]int32{a.vertex, b.vertex}]; found {
			return children[i].Vertex, children[i].Fraction, true
		}
		if i, found := byParents[[2]int32{b.vertex, a.vertex}]; found {
			return children[i].Vertex, 1 - children[i].Fraction, true
		}
		return 0, 0, false
	}
	return t.run()
}

// reach is how far from the middle of an edge its hanging vertex may be, as a part of its length.
const reach = 1.0 / 16

// ByPosition adds to the Covered and Hanging of a mesh by looking for vertices at the middle of edges.
func ByPosition(m *mesh.Mesh) []Tiling {
	t := newTiler(m)
	vertexAt := map[basis.Point]int32{}
	var points kdtree.Points
	var geometry basis.Bezier
	for _, side := range t.skin {
		m.Geometry(int(side.Element), &geometry)
		for _, corner := range geometry.Shape.Sides()[side.Index] {
			x := geometry.Corner(corner)
			if _, seen := vertexAt[x]; !seen {
				vertexAt[x], points = m.Corners(int(side.Element))[corner], append(points, x[:])
			}
		}
	}
	tree := kdtree.New(points, false)
	t.split = func(t *tiler, a, b point) (int32, float64, bool) {
		x := t.position(between(a, b, 0.5))
		nearest, squared := tree.Nearest(kdtree.Point{x.X, x.Y, x.Z})
		if !(squared < reach*reach*r3.Norm2(r3.Sub(t.position(a.at), t.position(b.at)))) {
			return 0, 0, false
		}
		vertex := vertexAt[basis.Point(nearest.(kdtree.Point))]
		return vertex, 0.5, vertex != a.vertex && vertex != b.vertex
	}
	return t.run()
}
