package nektar

import (
	"slices"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// source returns the map of each element, and the highest order among them.
func (g *geometry) source(m *mesh.Mesh) (source mesh.Source, highest int) {
	coordinates := make([]float64, 0, len(g.vertices)*g.spaceDim)
	for _, x := range g.vertices {
		coordinates = append(coordinates, x[:g.spaceDim]...)
	}
	straight := m.AtVertices(coordinates, g.spaceDim)
	if g.levels[1].curves == nil {
		return straight, 1
	}
	for dim := 1; dim <= g.dim; dim++ {
		g.findOrders(dim)
	}
	orders := g.levels[g.dim].orders
	return func(e int, dst *basis.Bezier) {
		if orders[e] == 1 {
			straight(e, dst)
			return
		}
		element, space := entity{g.dim, int32(e)}, basis.SpaceOf(m.Shapes[e], int(orders[e]))
		if space.Shape == basis.Quadrilateral || space.Shape == basis.Hexahedron {
			g.blendCube(element, space, dst)
		} else {
			g.sumModes(element, space, dst)
		}
	}, int(slices.Max(orders))
}

// sumModes sets dst to the map of an element of any shape.
func (g *geometry) sumModes(e entity, space *basis.Space, dst *basis.Bezier) {
	dst.Reset(space, g.spaceDim, false)
	var room [64]basis.Point
	for i, x := range g.sample(e, space, room[:0]) {
		copy(dst.Control(i), x[:])
	}
	space.Lobatto().Apply(dst)
}

func (c curve) order() int {
	if c.layout == nil {
		return 1
	}
	return c.layout.order
}

// findOrders needs those of the level below.
func (g *geometry) findOrders(dim int) {
	l, below := &g.levels[dim], g.levels[dim-1].orders
	l.orders = make([]uint8, len(l.shapes))
	parallel.For(len(l.orders), func(start, end int) {
		for position := start; position < end; position++ {
			e := entity{dim, int32(position)}
			order := g.curve(e).order()
			if dim > 2 || dim == 2 && order == 1 { // a face's curve has the order of its edges
				for _, side := range g.sides(e) {
					order = max(order, int(below[side]))
				}
			}
			if l.shapes[position] == basis.Pyramid { // the modes of its base fade with a higher power: see fallFor
				order = max(order, min(2*g.curve(g.face(e, 0)).order()-2, basis.MaxOrder))
			}
			l.orders[position] = uint8(order)
		}
	})
}

// sample returns an entity's map at the Lobatto nodes of a space. The map is the
// sum of the modes of its vertices, edges and faces.
func (g *geometry) sample(e entity, space *basis.Space, values []basis.Point) []basis.Point {
	ref, parts := &references[space.Shape], modeTables.get(space)
	values = append(values, make([]basis.Point, space.Size())...)
	for i, vertex := range g.corners(e) {
		parts[i][0].addTo(values, g.vertices[vertex])
	}
	parts = parts[len(ref.vertices):]
	add := func(modes []sampledMode, l *layout, points []basis.Point) {
		for i := range l.rows {
			modes[i].addTo(values, l.coefficient(i, points))
		}
	}
	var room [basis.MaxOrder + 1]basis.Point
	for i, local := range ref.edges {
		edge, reversed := g.edge(e, local)
		if c := g.curve(edge); c.layout != nil {
			points, ends := g.appendPoints(room[:0], c), g.corners(edge)
			points[0], points[len(points)-1] = g.vertices[ends[0]], g.vertices[ends[1]]
			if reversed {
				slices.Reverse(points)
			}
			add(parts[i], c.layout, points)
		}
	}
	for f, modes := range parts[len(ref.edges):] {
		if l, points := g.facePoints(e, f, room[:0]); l != nil {
			add(modes, l, points)
		}
	}
	return values
}

func (g *geometry) appendPoints(points []basis.Point, c curve) []basis.Point {
	for _, i := range g.curveIndex[c.start:][:c.count] {
		points = append(points, g.curvePoints[i])
	}
	return points
}

// facePoints returns points that define face f of an entity, as that entity
// orients it. The layout is nil if the entity's edge modes define the face already.
func (g *geometry) facePoints(e entity, f int, room []basis.Point) (*layout, []basis.Point) {
	face := g.face(e, f)
	c := g.curve(face)
	if face == e {
		if c.layout == nil {
			return nil, nil
		}
		return c.layout, g.appendPoints(room, c)
	}
	turned := make([]int, 0, 4) // the face's own corner at each of the solid's
	for _, vertex := range references[g.shape(e)].faces[f] {
		turned = append(turned, slices.Index(g.corners(face), g.corners(e)[vertex]))
	}
	// A triangle's blend depends on which vertex is collapsed. Where the solid
	// disagrees the face decides, so that neighbours meet.
	shape := g.shape(face)
	if c.layout == nil && (shape == basis.Quadrilateral || turned[2] == 2) {
		return nil, nil
	}
	if shape == basis.Quadrilateral {
		return c.layout, g.appendTurned(room, c, quadTurn{turned[0], turned[1]})
	}
	space := basis.SpaceOf(shape, int(g.levels[2].orders[face.position]))
	own, points := g.sample(face, space, nil), make([]basis.Point, space.Size())
	for i, from := range space.Trace(shape, turned) {
		points[i] = own[from]
	}
	return layouts.get(layoutKey{shape, lobattoLattice, space.Order}), points
}

// A sampledMode holds each factor of a mode at the Lobatto nodes of a space.
// Modes share their factors, which keeps the tables of high orders small.
type sampledMode struct {
	factors [3][]float64
	support []nodeWeight // or nil
}

func (m *sampledMode) at(node int) float64 {
	return m.factors[0][node] * m.factors[1][node] * m.factors[2][node]
}

func (m *sampledMode) addTo(values []basis.Point, coefficient basis.Point) {
	add := func(x *basis.Point, weight float64) {
		x[0], x[1], x[2] = x[0]+weight*coefficient[0], x[1]+weight*coefficient[1], x[2]+weight*coefficient[2]
	}
	for _, at := range m.support {
		add(&values[at.node], at.weight)
	}
	for i := 0; i < len(values) && m.support == nil; i++ {
		add(&values[i], m.at(i))
	}
}

var modeTables = cache[*basis.Space, [][]sampledMode]{build: sampleModes}

// sampleModes samples the modes of a space, grouped as allModes has them.
func sampleModes(space *basis.Space) (parts [][]sampledMode) {
	nodes := lobattoLattice.nodes(space.Shape, space.Order)
	sampled := [3]map[factor][]float64{{}, {}, {}}
	for _, modes := range references[space.Shape].allModes(space.Order) {
		part := make([]sampledMode, len(modes))
		for i, m := range modes {
			for axis, f := range m {
				if sampled[axis][f] == nil {
					for _, node := range nodes {
						sampled[axis][f] = append(sampled[axis][f], f.at(node[axis]))
					}
				}
				part[i].factors[axis] = sampled[axis][f]
			}
			part[i].listSupport()
		}
		parts = append(parts, part)
	}
	return parts
}
