package vtk

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/scramble"
)

// A facet is a triangle or a quadrilateral that is part of a polygon.
type facet struct {
	nodes []int32
	inner uint8 // a bit for each edge, from node i to the next, that is none of the polygon's
}

// maxPolygon bounds the time that a polygon takes, which at worst is cubic in its corners.
const maxPolygon = 1000

// polygonFacets returns a convex quadrilateral as it is, and the triangles of any other polygon, or nil if it has none.
func (g *grid) polygonFacets(nodes []int32) []facet {
	p := g.newPolygon(nodes)
	if len(nodes) == 4 && p.leastTurn() >= 0 {
		return []facet{{nodes: nodes}}
	}
	return p.clipEars()
}

// A faceKey stands for a set of points: it is the sum of their hashes.
type faceKey uint64

// faceFacets cuts a face of a polyhedron in a way that does not depend on how its points are
// numbered or listed, so that the cell beyond it agrees. If it can, it joins the edges to the centre.
func (s *splitter) faceFacets(nodes []int32) []facet {
	p := s.newPolygon(nodes)
	if len(nodes) == 3 || len(nodes) == 4 && p.leastTurn() > p.straight() {
		return []facet{{nodes: nodes}}
	}
	if !p.surrounds(s.mean(nodes)) {
		if facets := s.clipEarsInOrder(nodes); facets != nil {
			return facets
		}
	}
	var key faceKey
	for _, node := range nodes {
		key += faceKey(scramble.Bits(uint64(node) + 1))
	}
	centre, known := s.centres[key]
	if !known {
		centre = s.addMean(nodes)
		s.centres[key] = centre
	}
	facets := make([]facet, len(nodes))
	for i, node := range nodes {
		facets[i] = facet{[]int32{node, nodes[(i+1)%len(nodes)], centre}, 0b110}
	}
	return facets
}

// clipEarsInOrder starts from the corner whose coordinates are least, towards the lesser of its neighbours.
func (g *grid) clipEarsInOrder(nodes []int32) []facet {
	compare := func(a, b int32) int { return slices.Compare(g.points.tuple(int(a)), g.points.tuple(int(b))) }
	first := slices.Index(nodes, slices.MinFunc(nodes, compare))
	nodes = slices.Concat(nodes[first:], nodes[:first])
	if compare(nodes[1], nodes[len(nodes)-1]) < 0 {
		return g.newPolygon(nodes).clipEars()
	}
	slices.Reverse(nodes[1:])
	facets := g.newPolygon(nodes).clipEars()
	for i, f := range facets {
		facets[i] = facet{[]int32{f.nodes[0], f.nodes[2], f.nodes[1]}, f.inner>>2 | f.inner&0b010 | f.inner&1<<2}
	}
	return facets
}

type polygon struct {
	corners []polygonCorner
	normal  r3.Vec // as long as twice the area
}

type polygonCorner struct {
	r3.Vec
	point int32
	inner uint8 // 1 if the edge to the next corner is a diagonal
}

func (g *grid) newPolygon(nodes []int32) *polygon {
	p := &polygon{corners: make([]polygonCorner, len(nodes))}
	for i, point := range nodes {
		p.corners[i] = polygonCorner{Vec: g.position(point), point: point}
		p.normal = r3.Add(p.normal, area(p.corners[0], p.corners[max(i-1, 0)], p.corners[i]))
	}
	return p
}

// clipEars cuts the polygon into triangles (Meisters, 1975). It returns nil if it cannot.
func (p *polygon) clipEars() (facets []facet) {
	for i, misses := 0, 0; len(p.corners) > 3; i = (i + 1) % len(p.corners) {
		misses++
		if misses > len(p.corners) || len(p.corners) > maxPolygon {
			return nil
		}
		if p.isEar(i) {
			a, b, c := p.around(i)
			c.inner = 1
			facets = append(facets, triangleOf(a, b, c))
			p.corners[(i+len(p.corners)-1)%len(p.corners)].inner = 1
			p.corners, misses = slices.Delete(p.corners, i, i+1), 0
		}
	}
	return append(facets, triangleOf(p.around(1)))
}

func triangleOf(a, b, c polygonCorner) facet {
	return facet{[]int32{a.point, b.point, c.point}, a.inner | b.inner<<1 | c.inner<<2}
}

// area returns twice the vector area of a triangle.
func area(a, b, c polygonCorner) r3.Vec { return r3.Cross(r3.Sub(b.Vec, a.Vec), r3.Sub(c.Vec, a.Vec)) }

// turn is positive if the way from a through b to c bends as the polygon does.
func (p *polygon) turn(a, b, c polygonCorner) float64 { return r3.Dot(area(a, b, c), p.normal) }

// straight returns the turn that the rounding of coordinates may give three points in a line.
func (p *polygon) straight() float64 { return 1e-9 * r3.Norm2(p.normal) }

func (p *polygon) leastTurn() float64 {
	least := p.turn(p.around(0))
	for i := range p.corners {
		least = min(least, p.turn(p.around(i)))
	}
	return least
}

// surrounds reports whether every edge that has a length runs round a point the way that the polygon does.
func (p *polygon) surrounds(x r3.Vec) bool {
	for i := range p.corners {
		_, from, to := p.around(i)
		if from.Vec != to.Vec && p.turn(from, to, polygonCorner{Vec: x}) <= p.straight() {
			return false
		}
	}
	return true
}

func (p *polygon) around(i int) (before, at, after polygonCorner) {
	n := len(p.corners)
	return p.corners[(i+n-1)%n], p.corners[i], p.corners[(i+1)%n]
}

// isEar reports whether the triangle at a corner is convex and holds no other corner.
func (p *polygon) isEar(i int) bool {
	a, b, c := p.around(i)
	straight := p.straight()
	return p.turn(a, b, c) > straight && !slices.ContainsFunc(p.corners, func(x polygonCorner) bool {
		return x.Vec != a.Vec && x.Vec != b.Vec && x.Vec != c.Vec && min(p.turn(a, b, x), p.turn(b, c, x), p.turn(c, a, x)) >= -straight
	})
}
