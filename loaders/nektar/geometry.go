package nektar

import (
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A geometry is a mesh as the file has it, with positions in place of IDs.
type geometry struct {
	dim, spaceDim int
	vertices      []basis.Point
	levels        [4]level // by dimension; the elements are levels[dim]

	curvePoints []basis.Point
	curveIndex  []int32   // positions in curvePoints, curve after curve
	layouts     []*layout // nil, and then those of the curves
}

// A level holds the entities of one dimension: edges, polygons or solids.
type level struct {
	shapes []basis.Shape
	// sides and corners give each entity as much room as a cube of the dimension needs.
	sides   []int32       // positions in the level below
	corners []int32       // vertices, in Nektar++'s order
	curves  []storedCurve // nil if all are straight
	orders  []uint8       // the lowest that holds each one's map; nil if the mesh is straight
}

// A curve is the points of an edge or face. The zero value is that of a straight one.
type curve struct {
	*layout
	start int32 // in curveIndex
}

// A storedCurve has no pointer, which spares the garbage collector.
type storedCurve struct{ layout, start int32 }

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

// ends returns the corners of an edge.
func (g *geometry) ends(edge int32) [2]int32 { return [2]int32(g.levels[1].corners[2*int(edge):]) }

func (g *geometry) curve(e entity) curve {
	if curves := g.levels[e.dim].curves; curves != nil {
		return curve{g.layouts[curves[e.position].layout], curves[e.position].start}
	}
	return curve{}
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
