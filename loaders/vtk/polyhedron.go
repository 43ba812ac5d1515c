package vtk

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/loaders/internal/convex"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// maxTriangles bounds the time that a polyhedron takes whose centre does not see all of it.
const maxTriangles = 2000

// A polyhedron is a cell that is being cut into tetrahedra and pyramids.
type polyhedron struct {
	*splitter
	facets       []facet
	surface      []r3.Triangle // of the facets
	corners      []int32       // the points of those triangles, in turn
	volume, area float64
}

// splitPolyhedron joins the facets of cell c to a point that sees them all, if there is one.
func (s *splitter) splitPolyhedron(c int) error {
	faces, err := s.faces(c)
	if err != nil {
		return err
	}
	p := s.newPolyhedron(faces)
	nodes := slices.Compact(slices.Sorted(slices.Values(slices.Concat(faces...))))
	if !p.isSeenFrom(s.mean(nodes)) && p.fillOtherwise() {
		return nil
	}
	p.joinTo(s.addMean(nodes))
	return nil
}

// fillOtherwise fills a polyhedron whose centre does not see all of it, if it can.
func (p *polyhedron) fillOtherwise() (done bool) {
	if corners := p.asHexahedron(); corners != nil {
		p.addWhole(hexahedronType, corners...)
		return true
	}
	if math.Abs(p.volume) <= 1e-12*math.Pow(p.area, 1.5) { // it has collapsed, as where a layer pinches out
		return false
	}
	if p.volume > 0 && len(p.surface) <= maxTriangles && (p.joinToKernel() || p.fillWithParts()) {
		return true
	}
	p.tangled++
	return false
}

func (s *splitter) newPolyhedron(faces [][]int32) *polyhedron {
	p := &polyhedron{splitter: s}
	for _, face := range faces {
		p.facets = append(p.facets, s.faceFacets(face)...)
	}
	for _, f := range p.facets {
		for k := 2; k < len(f.nodes); k++ {
			p.corners = append(p.corners, f.nodes[0], f.nodes[k-1], f.nodes[k])
			p.surface = append(p.surface, r3.Triangle{s.position(f.nodes[0]), s.position(f.nodes[k-1]), s.position(f.nodes[k])})
		}
	}
	p.volume, p.area = convex.Measures(p.surface)
	return p
}

func (p *polyhedron) thickness() float64 { return math.Abs(p.volume) / p.area }

// slack returns the distance from a plane within which a point counts as lying in it.
func (p *polyhedron) slack() float64 { return 1e-5 * p.thickness() }

// tangents returns the triangle at each corner of a facet. Those of a warped quadrilateral differ.
func (p *polyhedron) tangents(f facet) (triangles []r3.Triangle) {
	n := len(f.nodes)
	for k := range n {
		triangles = append(triangles, r3.Triangle{p.position(f.nodes[k]), p.position(f.nodes[(k+1)%n]), p.position(f.nodes[(k+2)%n])})
		if n == 3 {
			break
		}
	}
	return triangles
}

// isSeenFrom reports whether a point is behind every facet that has an area.
func (p *polyhedron) isSeenFrom(x r3.Vec) bool {
	for _, f := range p.facets {
		for _, t := range p.tangents(f) {
			if r3.Dot(t.Normal(), r3.Sub(t[0], x)) < p.slack()*r3.Norm(t.Normal()) {
				return false
			}
		}
	}
	return true
}

// asHexahedron returns the corners of the hexahedron that the cell is, if det J is positive at them all, or else nil.
// No point sees all of a thin one with warped faces, as in a reservoir's layers.
func (p *polyhedron) asHexahedron() []int32 {
	if len(p.facets) != 6 || slices.ContainsFunc(p.facets, func(f facet) bool { return len(f.nodes) != 4 }) {
		return nil
	}
	bottom := slices.Clone(p.facets[0].nodes)
	slices.Reverse(bottom)
	top := []int32{-1, -1, -1, -1}
	for _, f := range p.facets[1:] {
		for k, from := range f.nodes {
			corner, to := slices.Index(bottom, from), f.nodes[(k+1)%4]
			if corner >= 0 && !slices.Contains(bottom, to) {
				top[corner] = to
			}
		}
	}
	if slices.Contains(top, -1) {
		return nil
	}
	edge := func(from, to int32) r3.Vec { return r3.Sub(p.position(to), p.position(from)) }
	for _, ring := range [][]int32{bottom, top} {
		for k, corner := range ring {
			normal := r3.Cross(edge(corner, ring[(k+1)%4]), edge(corner, ring[(k+3)%4]))
			if !(r3.Dot(normal, edge(bottom[k], top[k])) > 0) {
				return nil
			}
		}
	}
	return append(bottom, top...)
}

func (p *polyhedron) joinTo(apex int32) {
	for _, f := range p.facets {
		p.addCone(f, apex)
	}
}

func (p *polyhedron) joinToKernel() (done bool) {
	var tangents []r3.Triangle
	for _, f := range p.facets {
		tangents = append(tangents, p.tangents(f)...)
	}
	kernel := convex.Kernel(tangents, p.slack())
	if kernel == nil || !p.isSeenFrom(kernel.Centre()) {
		return false
	}
	p.joinTo(p.addInside(kernel.Centre()))
	return true
}

// addCone adds the tetrahedron or pyramid that joins a facet to a point behind it.
func (p *polyhedron) addCone(f facet, apex int32) {
	n := len(f.nodes)
	shape, number, base := basis.Tetrahedron, int32(tetrahedronType), 3
	if n == 4 {
		shape, number, base = basis.Pyramid, pyramidType, 0
	}
	nodes := append(slices.Clone(f.nodes), apex)
	slices.Reverse(nodes[:n])
	fragment := mesh.Fragment{InnerSides: ^uint8(1 << base)}
	for i, ends := range shape.Edges() {
		low, high := min(ends[0], ends[1]), max(ends[0], ends[1])
		onFacet := n - 1 - high // the edge's number before the nodes were reversed
		if high-low > 1 {
			onFacet = n - 1
		}
		if high == n || f.inner>>onFacet&1 == 1 {
			fragment.InnerEdges |= 1 << i
		}
	}
	p.addFragment(fragment, number, nodes...)
}

// addInside adds a point of the polyhedron, with the values that VTK interpolates there.
func (p *polyhedron) addInside(x r3.Vec) int32 {
	return p.addPoint(x, p.corners, convex.MeanValue(p.surface, x))
}

// fillWithParts cuts the polyhedron into convex parts, and those into tetrahedra. Their sides do not
// match the cell's facets, so each facet also gets a cone, too flat to count, by which it meets the next cell.
func (p *polyhedron) fillWithParts() (done bool) {
	var apexes []r3.Vec
	var lining []r3.Triangle
	for _, f := range p.facets {
		apex, under := p.flattestCone(f)
		apexes, lining = append(apexes, apex), append(lining, under...)
	}
	parts := convex.Parts(lining, p.slack(), 8*len(lining))
	wanted, _ := convex.Measures(lining)
	filled, _ := convex.Measures(slices.Concat(parts...).Surface())
	if !(math.Abs(filled-wanted) < 1e-4*p.volume) {
		return false
	}
	for _, part := range parts {
		p.addPart(part)
	}
	for i, f := range p.facets {
		p.addCone(f, p.addInside(apexes[i]))
	}
	return true
}

// flattestCone returns a point just behind a facet, and the triangles that bound the rest of the
// polyhedron there: the cone's sides if the facet is so warped that the cone has a volume, or else the facet.
func (p *polyhedron) flattestCone(f facet) (apex r3.Vec, under []r3.Triangle) {
	var outline convex.Polygon
	for _, node := range f.nodes {
		outline = append(outline, p.position(node))
	}
	normal, start := p.newPolygon(f.nodes).normal, offCentre(outline)
	if normal == (r3.Vec{}) {
		return start, nil
	}
	normal = r3.Unit(normal)
	warp := 0.0
	for _, t := range p.tangents(f) {
		warp = max(warp, r3.Dot(t.Normal(), r3.Sub(start, t[0]))/r3.Dot(t.Normal(), normal))
	}
	least := max(1e-8*p.thickness(), 1e-13*r3.Norm(start)) // which rounding does not undo
	apex = r3.Sub(start, r3.Scale(1.1*warp+least, normal))
	if warp > least {
		return apex, outline.Fan(apex)
	}
	return apex, outline.Fan(outline.Centre())
}

// offCentre returns a point in a polygon that is another one from its other side, so that it is never welded to a neighbour's.
func offCentre(polygon convex.Polygon) r3.Vec {
	return convex.Polygon{polygon.Centre(), polygon[:2].Centre(), polygon[0]}.Centre()
}

func (p *polyhedron) addPart(part convex.Solid) {
	within := mesh.Fragment{InnerSides: math.MaxUint8, InnerEdges: math.MaxUint16}
	centre, points := part.Centre(), map[r3.Vec]int32{}
	pointAt := func(x r3.Vec) int32 {
		if _, known := points[x]; !known {
			points[x] = p.addInside(x)
		}
		return points[x]
	}
	for _, face := range part {
		for _, t := range face.Fan(offCentre(face)) {
			if r3.Dot(t.Normal(), r3.Sub(t[0], centre)) > 1e-12*p.volume {
				p.addFragment(within, tetrahedronType, pointAt(t[2]), pointAt(t[1]), pointAt(t[0]), pointAt(centre))
			}
		}
	}
}
