package hanging

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/parallel"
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
	tree := newSiteTree(skinSites(m, t.skin))
	t.split = func(t *tiler, a, b point) (int32, float64, bool) {
		x := t.position(between(a, b, 0.5))
		s := search{from: basis.Point{x.X, x.Y, x.Z}, squared: reach * reach * r3.Norm2(r3.Sub(t.position(a.at), t.position(b.at)))}
		if tree.search(&s); s.nearest == nil {
			return 0, 0, false
		}
		return s.nearest.vertex, 0.5, s.nearest.vertex != a.vertex && s.nearest.vertex != b.vertex
	}
	return t.run()
}

// skinSites returns the places of the vertices of some sides, ranked in their order. A vertex has several on a periodic mesh.
func skinSites(m *mesh.Mesh, skin []mesh.Side) []site {
	sites := make([]site, 0, len(skin)+2)    // as many as a closed skin of quadrilaterals has
	latest := make([]int32, m.VertexCount()) // each vertex's site, from 1
	for _, chunk := range parallel.Map(len(skin), func(start, end int) []site {
		corners := make([]site, 0, 4*(end-start))
		var geometry basis.Bezier
		for _, side := range skin[start:end] {
			m.Geometry(int(side.Element), &geometry)
			for _, corner := range geometry.Shape.Sides()[side.Index] {
				corners = append(corners, site{at: geometry.Corner(corner), vertex: m.Corners(int(side.Element))[corner]})
			}
		}
		return corners
	}) {
		for _, s := range chunk {
			if i := latest[s.vertex]; i == 0 || sites[i-1].at != s.at {
				s.rank = int32(len(sites))
				sites, latest[s.vertex] = append(sites, s), s.rank+1
			}
		}
	}
	return sites
}
