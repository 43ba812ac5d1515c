package mfem

import (
	"slices"
	"sync"
	"weak"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A lagrangeSpace is an H1 or L2 space. In L2 all degrees of freedom are inside
// elements. Within an edge, face or element they go in lattice order.
type lagrangeSpace struct {
	*numbering
	collection collection
	layouts    [basis.Pyramid + 1]func() *layout
}

// A layout says which control points of a shape belong to which of its parts.
type layout struct {
	space *basis.Space
	// convert turns the values at the nodes, which are the first points of a
	// function, into control points. It is nil for the Bernstein basis.
	convert func(*basis.Bezier)
	points  int
	corners []int32     // by corner of the domain
	shared  [][][]int32 // by shared part and orientation
	inner   []int32
}

func (c collection) lagrangeCounts(dim int) (counts dofCounts) {
	for _, shape := range geometries {
		if c.family == discontinuous && shape.Dim() == dim {
			counts[shape] = basis.SpaceOf(shape, c.order).Size()
		}
	}
	if c.family == continuous {
		n := c.order - 1
		triangle := n * (n - 1) / 2
		counts = dofCounts{1, n, triangle, n * n, triangle * (n - 2) / 3, n * n * n, triangle * n, n * n * n}
	}
	return counts
}

func (c collection) layout(shape basis.Shape, counts dofCounts) *layout {
	if shape == basis.Pyramid && c.family == continuous && c.order > 1 {
		return c.pyramidLayout(counts)
	}
	l := &layout{space: basis.SpaceOf(shape, c.order)}
	l.points = l.space.Size()
	if c.nodes != nil {
		line := c.nodes(c.order + 1)
		l.convert = basis.NewInterpolation(shape, line).Apply
		if shape == basis.Pyramid && c.family == discontinuous && line[0] == 0 {
			l.lowerApex()
		}
	}
	taken := make([]bool, l.space.Size())
	if c.family == continuous {
		for corner := range shape.Domain().Corners() {
			l.corners = append(l.corners, l.space.Trace(basis.Vertex, []int{corner})...)
			taken[l.corners[corner]] = true
		}
	}
	for _, corners := range counts.sharedParts(shape) {
		l.shared = append(l.shared, l.claim(corners, taken))
	}
	for point := range taken {
		if !taken[point] {
			l.inner = append(l.inner, int32(point))
		}
	}
	if c.oldCubic && shape == basis.Hexahedron {
		slices.Reverse(l.inner[2:4])
		slices.Reverse(l.inner[6:8])
	}
	return l
}

// claim takes the control points of a part that are still free, and returns them in each orientation.
func (l *layout) claim(corners []int, taken []bool) (turns [][]int32) {
	for o := range orientation(2 * len(corners)) {
		points := l.space.Trace(partShape(corners), o.apply(corners))
		turns = append(turns, slices.DeleteFunc(points, func(point int32) bool { return taken[point] }))
	}
	for _, point := range turns[0] {
		taken[point] = true
	}
	return turns
}

// latest is the last numbering that was made, for as long as it is in use.
var latest struct {
	sync.Mutex
	numbering weak.Pointer[numbering]
	counts    dofCounts
}

// sharedNumbering is newNumbering, but spares the work for a solution in the space of its mesh's nodes or of the step before.
func sharedNumbering(cells *mesh.Cells, counts dofCounts) *numbering {
	latest.Lock()
	n, same := latest.numbering.Value(), latest.counts == counts
	latest.Unlock()
	if n == nil || n.cells != cells || !same {
		n = new(newNumbering(cells, counts))
		latest.Lock()
		defer latest.Unlock()
		latest.numbering, latest.counts = weak.Make(n), counts
	}
	return n
}

func newLagrangeSpace(m *mesh.Mesh, c collection) *lagrangeSpace {
	counts := c.lagrangeCounts(m.Dim)
	sp := &lagrangeSpace{numbering: sharedNumbering(&m.Cells, counts), collection: c}
	for _, shape := range shapesOf(&m.Cells) {
		sp.layouts[shape] = sync.OnceValue(func() *layout { return c.layout(shape, counts) })
	}
	return sp
}

func (sp *lagrangeSpace) order() int { return sp.collection.order }

func (sp *lagrangeSpace) source(values []float64, components int) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		if l := sp.gather(e, values, components, dst); l.convert != nil {
			l.convert(dst)
		}
	}
}

func (sp *lagrangeSpace) nets(coordinates []float64, dim int) func(e int) mesh.Net {
	return func(e int) mesh.Net {
		var points basis.Bezier
		l := sp.gather(e, coordinates, dim, &points)
		var net mesh.Net
		for i := range l.points {
			net.Points = append(net.Points, points.Position(i))
		}
		if l.convert == nil {
			net.Links = latticeLinks(l.space.Lattice, l.space.Shape)
		}
		return net
	}
}

// latticeLinks lists the pairs of lattice points that are one step apart along an edge of the domain.
func latticeLinks(lattice [][3]int, shape basis.Shape) (links [][2]int) {
	index := map[[3]int]int{}
	for i, at := range lattice {
		index[at] = i
	}
	corners := shape.Domain().Corners()
	for _, edge := range shape.Domain().Edges() {
		from, to := corners[edge[0]], corners[edge[1]]
		for i, at := range lattice {
			if j, found := index[[3]int{at[0] + to[0] - from[0], at[1] + to[1] - from[1], at[2] + to[2] - from[2]}]; found {
				links = append(links, [2]int{min(i, j), max(i, j)})
			}
		}
	}
	slices.SortFunc(links, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(links)
}

// gather puts an element's degrees of freedom in dst, in lattice order.
func (sp *lagrangeSpace) gather(e int, values []float64, components int, dst *basis.Bezier) *layout {
	shape, vertices := sp.cells.Shapes[e], sp.cells.Corners(e)
	l := sp.layouts[shape]()
	dst.Reset(l.space, components, false)
	coef := dst.Coef
	for corner, point := range l.corners {
		copyPoint(coef, int(point), values, int(sp.vertexDofs[vertices[min(corner, len(vertices)-1)]]), components)
	}
	for i, part := range sp.sharedBy(e) {
		for k, point := range l.shared[i][part.turn] {
			copyPoint(coef, int(point), values, int(part.firstDof)+k, components)
		}
	}
	for k, point := range l.inner {
		copyPoint(coef, int(point), values, sp.innerDofs[e]+k, components)
	}
	return l
}

func copyPoint(dst []float64, to int, src []float64, from, components int) {
	switch components {
	case 1:
		dst[to] = src[from]
	case 3:
		*(*[3]float64)(dst[3*to:]) = [3]float64(src[3*from:])
	default:
		for c := range components {
			dst[to*components+c] = src[from*components+c]
		}
	}
}
