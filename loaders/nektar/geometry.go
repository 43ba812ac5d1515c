package nektar

import (
	"slices"

	"fevis/internal/bulk"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A geometry is a mesh as the file has it, with positions in place of IDs.
type geometry struct {
	dim, spaceDim int
	vertices      []basis.Point
	levels        [4]level // by dimension; the elements are levels[dim]

	curvePoints []basis.Point
	curveIndex  []int32 // positions in curvePoints, curve after curve
}

// A level holds the entities of one dimension: edges, polygons or solids.
type level struct {
	shapes []basis.Shape
	// sides and corners give each entity as much room as a cube of the dimension needs.
	sides   []int32 // positions in the level below
	corners []int32 // vertices, in Nektar++'s order
	curves  []curve // nil if all are straight
}

// A curve is the points of an edge or face. The zero value is that of a straight one.
type curve struct {
	*layout
	start int32 // in curveIndex
}

// An entity is a vertex, edge, polygon or solid.
type entity struct {
	dim      int
	position int32
}

func (g *geometry) shape(e entity) basis.Shape { return g.levels[e.dim].shapes[e.position] }

func (g *geometry) sides(e entity) []int32 {
	return g.levels[e.dim].sides[int(e.position)*2*e.dim:][:len(g.shape(e).Sides())]
}

func (g *geometry) corners(e entity) []int32 {
	return g.levels[e.dim].corners[int(e.position)<<e.dim:][:len(g.shape(e).Corners())]
}

func (g *geometry) curve(e entity) curve {
	if curves := g.levels[e.dim].curves; curves != nil {
		return curves[e.position]
	}
	return curve{}
}

func (l *level) grow(n, dim int) {
	l.shapes = bulk.Grow(l.shapes, n)
	l.sides = bulk.Grow(l.sides, n*2*dim)
	l.corners = bulk.Grow(l.corners, n<<dim)
}

// add appends an entity, and reports whether its sides fit together as its shape demands.
func (g *geometry) add(shape basis.Shape, sides [6]int32) bool {
	dim := shape.Dim()
	var corners [8]int32
	fits := true
	switch count := len(shape.Sides()); dim {
	case 1:
		copy(corners[:], sides[:count])
	case 2:
		corners, fits = g.polygonCorners(sides[:count])
	case 3:
		corners, fits = g.solidCorners(&references[shape], sides[:count])
	}
	for i := range shape.Corners() {
		fits = fits && !slices.Contains(corners[:i], corners[i])
	}
	l := &g.levels[dim]
	l.shapes = append(l.shapes, shape)
	l.sides = append(l.sides, sides[:2*dim]...)
	l.corners = append(l.corners, corners[:1<<dim]...)
	return fits
}

// polygonCorners finds each vertex i as the one that edges i-1 and i share.
func (g *geometry) polygonCorners(edges []int32) (corners [8]int32, closed bool) {
	before := g.corners(entity{1, edges[len(edges)-1]})
	for i, edge := range edges {
		ends := g.corners(entity{1, edge})
		if corners[i] = ends[0]; !slices.Contains(before, ends[0]) {
			corners[i] = ends[1]
		}
		if !slices.Contains(before, corners[i]) {
			return corners, false
		}
		before = ends
	}
	return corners, true
}

// solidCorners finds each vertex as the one common to all faces that should meet there.
func (g *geometry) solidCorners(ref *reference, faces []int32) (corners [8]int32, closed bool) {
	var listed [6][]int32
	for f, face := range faces {
		if listed[f] = g.corners(entity{2, face}); len(listed[f]) != len(ref.faces[f]) {
			return corners, false
		}
	}
	for vertex, around := range ref.facesAt {
		common := slices.IndexFunc(listed[around[0]], func(candidate int32) bool {
			return !slices.ContainsFunc(around[1:], func(f int) bool { return !slices.Contains(listed[f], candidate) })
		})
		if common < 0 {
			return corners, false
		}
		corners[vertex] = listed[around[0]][common]
	}
	// A quadrilateral might still join the right vertices crosswise.
	for f, face := range ref.faces {
		if len(face) == 4 && listed[f][slices.Index(listed[f], corners[face[0]])^2] != corners[face[2]] {
			return corners, false
		}
	}
	return corners, true
}

// face returns face f of a solid. A polygon is its own face.
func (g *geometry) face(e entity, f int) entity {
	if e.dim == 2 {
		return e
	}
	return entity{2, g.sides(e)[f]}
}

// edge returns an edge of an entity, and whether the file stores it the other way round.
func (g *geometry) edge(e entity, local edge) (found entity, reversed bool) {
	if e.dim == 1 {
		return e, false
	}
	corners, face := g.corners(e), g.face(e, local.face)
	from, to := corners[local.ends[0]], corners[local.ends[1]]
	around := g.corners(face)
	side := slices.Index(around, from)
	if around[(side+1)%len(around)] != to {
		side = slices.Index(around, to)
	}
	found = entity{1, g.sides(face)[side]}
	return found, g.corners(found)[0] != from
}

// nodes returns the points by which the file places an element: its vertices,
// and the inner points of its curved edges and faces.
func (g *geometry) nodes(element int) (net mesh.Net) {
	e := entity{g.dim, int32(element)}
	for _, vertex := range g.corners(e) {
		net.Points = append(net.Points, g.vertices[vertex])
	}
	add := func(c curve) {
		if c.layout != nil {
			for _, i := range c.inner {
				net.Points = append(net.Points, g.curvePoints[g.curveIndex[int(c.start)+i]])
			}
		}
	}
	ref := &references[g.shape(e)]
	for _, local := range ref.edges {
		edge, _ := g.edge(e, local)
		add(g.curve(edge))
	}
	for f := range ref.faces {
		add(g.curve(g.face(e, f)))
	}
	return net
}
