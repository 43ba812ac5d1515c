// Package hanging finds where a non-conforming mesh's elements touch without
// sharing a side: where one element's side is tiled by several smaller ones.
package hanging

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Tiling is a side, and the smaller sides of other elements that cover all of it.
type Tiling struct {
	Whole mesh.Side
	Tiles []mesh.Side
}

// A Key is a side's vertices in a form that does not depend on their order.
type Key [4]int32

// KeyOf returns the key of up to four vertices.
func KeyOf(vertices ...int32) Key {
	key := Key{-1, -1, -1, -1}
	slices.Sort(key[:copy(key[:], vertices)])
	return key
}

// SideKey returns the key of an element's side.
func SideKey(cells *mesh.Cells, side mesh.Side) Key {
	var room [4]int32
	vertices := room[:0]
	for _, corner := range cells.Shapes[side.Element].Sides()[side.Index] {
		vertices = append(vertices, cells.Corners(int(side.Element))[corner])
	}
	return KeyOf(vertices...)
}

// A point is a vertex, and where it lies on the reference shape of the element that is being tiled.
type point struct {
	vertex int32
	at     r3.Vec
}

func between(a, b point, fraction float64) r3.Vec {
	return r3.Add(a.at, r3.Scale(fraction, r3.Sub(b.at, a.at)))
}

// A tiler cuts each unshared side in halves and quarters, looking for other unshared sides.
type tiler struct {
	m    *mesh.Mesh
	skin []mesh.Side
	lone func() map[Key]mesh.Side // which a conforming mesh never needs
	// split returns the vertex on the line between two points, and the fraction of the way at which it lies.
	split func(t *tiler, a, b point) (vertex int32, fraction float64, ok bool)

	geometry, neighbour basis.Bezier
	loaded              int32 // the element in geometry

	// These describe the side that is being tiled.
	whole   mesh.Side
	tiles   []mesh.Side
	hanging []mesh.HangingVertex
	tried   map[Key]bool // the parts that are known to have no tiling
}

// maxDepth is the most halvings between a side and a tile; a float64 could not tell more apart.
const maxDepth = 104

func newTiler(m *mesh.Mesh) *tiler {
	t := &tiler{m: m, skin: m.Skin(), loaded: -1}
	t.lone = sync.OnceValue(func() map[Key]mesh.Side {
		lone := make(map[Key]mesh.Side, len(t.skin))
		for _, side := range t.skin {
			lone[SideKey(&m.Cells, side)] = side
		}
		return lone
	})
	return t
}

// run adds what it finds to the mesh's Covered and Hanging.
func (t *tiler) run() (tilings []Tiling) {
	if t.m.Dim == 1 {
		return nil
	}
	known := map[int32]bool{}
	for _, h := range t.m.Hanging {
		known[h.Vertex] = true
	}
	for _, found := range slices.Concat(parallel.Map(len(t.skin), t.search)...) {
		tilings = append(tilings, found.Tiling)
		t.m.Covered = append(append(t.m.Covered, found.Whole), found.Tiles...)
		for _, h := range found.hanging {
			if !known[h.Vertex] {
				known[h.Vertex], t.m.Hanging = true, append(t.m.Hanging, h)
			}
		}
	}
	return tilings
}

// A finding is a tiling with the vertices that hang in it.
type finding struct {
	Tiling
	hanging []mesh.HangingVertex
}

// search tries to tile some of the skin, with a tiler of its own.
func (t *tiler) search(start, end int) (found []finding) {
	own := *t
	own.tried = map[Key]bool{}
	var room [4]point
	for _, side := range t.skin[start:end] {
		own.whole, own.tiles, own.hanging = side, nil, own.hanging[:0]
		if clear(own.tried); own.cut(own.appendCorners(room[:0], side), 0) {
			found = append(found, finding{Tiling{side, own.tiles}, slices.Clone(own.hanging)})
		}
	}
	return found
}

func (t *tiler) appendCorners(points []point, side mesh.Side) []point {
	shape := t.m.Shapes[side.Element]
	for _, corner := range shape.Sides()[side.Index] {
		at := shape.Corners()[corner]
		points = append(points, point{t.m.Corners(int(side.Element))[corner], r3.Vec{X: float64(at[0]), Y: float64(at[1]), Z: float64(at[2])}})
	}
	return points
}

// cover reports whether a part of the side is a tile, or can be cut into tiles.
func (t *tiler) cover(depth int, part ...point) bool {
	var vertices [4]int32
	for i, p := range part {
		vertices[i] = p.vertex
	}
	key := KeyOf(vertices[:len(part)]...)
	if tile, found := t.lone()[key]; found && tile.Element != t.whole.Element && t.touches(tile, part[0]) {
		t.tiles = append(t.tiles, tile)
		return len(t.tiles) <= len(t.skin)
	}
	if depth > maxDepth || t.tried[key] {
		return false
	}
	t.tried[key] = true
	if !t.cut(part, depth) {
		return false
	}
	delete(t.tried, key)
	return true
}

// cut halves an edge, quarters a triangle, or halves a quadrilateral in either
// direction, and reports whether tiles cover every part.
func (t *tiler) cut(p []point, depth int) bool {
	if len(p) == 4 {
		return t.try(p, depth) || t.try([]point{p[1], p[2], p[3], p[0]}, depth)
	}
	return t.try(p, depth)
}

// splitEdges lists, by the number of corners, the edges that a cut goes through.
var splitEdges = [][][2]int{2: {{0, 1}}, 3: {{0, 1}, {1, 2}, {2, 0}}, 4: {{0, 1}, {3, 2}}}

// try makes one cut, and leaves no trace if that fails.
func (t *tiler) try(p []point, depth int) (covered bool) {
	tiles, hanging := len(t.tiles), len(t.hanging)
	defer func() {
		if !covered {
			t.tiles, t.hanging = t.tiles[:tiles], t.hanging[:hanging]
		}
	}()
	var mid [3]point
	for i, edge := range splitEdges[len(p)] {
		a, b := p[edge[0]], p[edge[1]]
		vertex, fraction, ok := t.split(t, a, b)
		if !ok {
			return false
		}
		mid[i] = point{vertex, between(a, b, fraction)}
		if fraction == 0.5 {
			t.hanging = append(t.hanging, mesh.HangingVertex{Vertex: vertex, Ends: [2]int32{a.vertex, b.vertex}})
		}
	}
	depth++
	switch len(p) {
	case 2:
		return t.cover(depth, p[0], mid[0]) && t.cover(depth, mid[0], p[1])
	case 3:
		return t.cover(depth, mid[:]...) && t.cover(depth, p[0], mid[0], mid[2]) &&
			t.cover(depth, mid[0], p[1], mid[1]) && t.cover(depth, mid[2], mid[1], p[2])
	}
	return t.cover(depth, p[0], mid[0], mid[1], p[3]) && t.cover(depth, mid[0], p[1], p[2], mid[1])
}

// touches reports whether a tile is at its corner p in space, and not across a periodic mesh's seam.
func (t *tiler) touches(tile mesh.Side, p point) bool {
	if !t.m.Periodic {
		return true
	}
	t.m.Geometry(int(tile.Element), &t.neighbour)
	corner := slices.Index(t.m.Corners(int(tile.Element)), p.vertex)
	gap := r3.Norm(r3.Sub(t.position(p.at), mesh.Vec(t.neighbour.Corner(corner))))
	return !slices.ContainsFunc(t.neighbour.Shape.Edges(), func(edge [2]int) bool {
		length := r3.Norm(r3.Sub(mesh.Vec(t.neighbour.Corner(edge[0])), mesh.Vec(t.neighbour.Corner(edge[1]))))
		return length > 0 && length < gap
	})
}

// position maps a point of the tiled element's reference shape to space.
func (t *tiler) position(at r3.Vec) r3.Vec {
	if t.loaded != t.whole.Element {
		t.loaded = t.whole.Element
		t.m.Geometry(int(t.loaded), &t.geometry)
	}
	var x basis.Point
	t.geometry.Value(t.geometry.Shape.ToDomain(basis.Point{at.X, at.Y, at.Z}), x[:t.geometry.Components])
	return mesh.Vec(x)
}
