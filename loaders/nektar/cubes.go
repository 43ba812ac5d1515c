package nektar

import (
	"slices"

	"fevis/loaders/nektar/internal/expansion"
	"fevis/scene/basis"
)

// On a quadrilateral or hexahedron the modes are products of those of a segment, and their sum is the
// blend of Gordon and Hall. So it can be made from control points directly, along one axis at a time.

// A bulge turns points along a line into the inner control points of their interpolant less its
// chord. It has a row for each control point, with weights for the points less the first.
type bulge [][]float64

// bulgeAt returns the bulge of a grid's lines, raised to some order.
func (l *layout) bulgeAt(order int) bulge {
	if known := l.bulges[order].Load(); known != nil {
		return *known
	}
	return l.makeBulge(order)
}

func (l *layout) makeBulge(order int) bulge {
	line, rows := l.distribution.line(l.order), make(bulge, order-1)
	var b basis.Bezier
	for j := 1; j <= l.order; j++ {
		b.Fit(basis.SpaceOf(basis.Segment, order), 1, false, func(x basis.Point, value []float64) {
			value[0] = expansion.Lagrange(line, j, x[0]) - x[0]*expansion.Lagrange(line, j, 1)
		})
		for i := range rows {
			rows[i] = append(rows[i], b.Coef[1+i])
		}
	}
	l.bulges[order].Store(&rows)
	return rows
}

// bulgeOf applies a row of a bulge to a line with given ends, whose inner points are listed.
func (g *geometry) bulgeOf(row []float64, first, last *basis.Point, inner []int32) (x, y, z float64) {
	weight := row[len(inner)]
	x, y, z = weight*(last[0]-first[0]), weight*(last[1]-first[1]), weight*(last[2]-first[2])
	for j, i := range inner {
		p, weight := &g.curvePoints[i], row[j]
		x, y, z = x+weight*(p[0]-first[0]), y+weight*(p[1]-first[1]), z+weight*(p[2]-first[2])
	}
	return x, y, z
}

// A net is the control points of a cube, three coordinates each.
type net struct {
	coef  []float64
	order int
}

func (n net) at(i int) *basis.Point { return (*basis.Point)(n.coef[3*i : 3*i+3]) }

// blendCube sets dst to the map of a quadrilateral or hexahedron.
func (g *geometry) blendCube(e entity, space *basis.Space, dst *basis.Bezier) {
	dst.Reset(space, 3, false)
	clear(dst.Coef)
	n, side := net{dst.Coef, space.Order}, space.Order+1
	// A corner is at order times its offset, so the step from one to another is their offsets' difference.
	y, z := side, side*side
	offsets := [8]int{0, 1, 1 + y, y, z, 1 + z, 1 + y + z, y + z}
	ref, corners := &references[space.Shape], g.corners(e)
	for i, vertex := range corners {
		*n.at(n.order * offsets[i]) = g.vertices[vertex]
	}
	for f, vertices := range ref.faces {
		face := g.face(e, f)
		own, edges := g.levels[2].corners[4*int(face.position):][:4], g.levels[2].sides[4*int(face.position):][:4]
		local := func(vertex int32) int {
			return slices.IndexFunc(vertices, func(i int) bool { return corners[i] == vertex })
		}
		first, second := local(own[0]), local(own[1])
		around := [4]int{vertices[first], vertices[second], vertices[first^2], vertices[second^2]}
		for i, edge := range edges {
			if from, to := around[i], around[(i+1)%4]; ref.edgeFaces[from][to] == uint8(f) {
				if g.ends(edge)[0] != own[i] {
					from, to = to, from
				}
				g.bendEdge(n, edge, offsets[from], offsets[to])
			}
		}
		g.bendFace(n, face, offsets[around[0]], offsets[around[1]], offsets[around[3]])
	}
	n.addChords()
	dst.Components = g.spaceDim
	if g.spaceDim < 3 {
		for i := range space.Size() {
			dst.Coef[2*i], dst.Coef[2*i+1] = dst.Coef[3*i], dst.Coef[3*i+1]
		}
		dst.Coef = dst.Coef[:2*space.Size()]
	}
}

// bendEdge puts the bulge of an edge between the corners that have two offsets.
func (g *geometry) bendEdge(n net, edge int32, from, to int) {
	c := g.curve(entity{1, edge})
	if c.order() == 1 {
		return
	}
	inner, first, last := g.curveIndex[c.start+1:][:c.count-2], n.at(n.order*from), n.at(n.order*to)
	for i, row := range c.bulgeAt(n.order) {
		p := n.at(n.order*from + (i+1)*(to-from))
		p[0], p[1], p[2] = g.bulgeOf(row, first, last, inner)
	}
}

// bendFace puts the bulge of a face, which is that of its rows' bulges, between its corners 0, 1 and 3.
func (g *geometry) bendFace(n net, face entity, origin, alongRows, acrossRows int) {
	c := g.curve(face)
	if c.order() == 1 {
		return
	}
	rows, order := c.bulgeAt(n.order), c.order()
	for i, along := range rows {
		var first basis.Point
		for line := range order + 1 {
			index := g.curveIndex[int(c.start)+line*(order+1):][:order+1]
			x, y, z := g.bulgeOf(along, &g.curvePoints[index[0]], &g.curvePoints[index[order]], index[1:order])
			if line == 0 {
				first = basis.Point{x, y, z}
				continue
			}
			for j, across := range rows {
				p, weight := n.at(n.order*origin+(i+1)*(alongRows-origin)+(j+1)*(acrossRows-origin)), across[line-1]
				p[0], p[1], p[2] = p[0]+weight*(x-first[0]), p[1]+weight*(y-first[1]), p[2]+weight*(z-first[2])
			}
		}
	}
}

// addChords adds to every line of the net, axis by axis, the chord between its ends.
func (n net) addChords() {
	size, side := len(n.coef)/3, n.order+1
	for step := 1; step < size; step *= side {
		for i := 1; i < n.order; i++ {
			share := float64(i) / float64(n.order)
			for block := 0; block < size; block += step * side {
				for start := block; start < block+step; start++ {
					p, a, b := n.at(start+i*step), n.at(start), n.at(start+n.order*step)
					p[0], p[1], p[2] = p[0]+(a[0]+share*(b[0]-a[0])), p[1]+(a[1]+share*(b[1]-a[1])), p[2]+(a[2]+share*(b[2]-a[2]))
				}
			}
		}
	}
}
