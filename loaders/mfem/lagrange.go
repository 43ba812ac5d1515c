package mfem

import (
	"slices"
	"sync"
	"weak"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A lagrangeSpace is a space of scalars, such as H1 or L2. In L2 all degrees of freedom
// are inside elements. Within an edge, face or element they go in lattice order.
type lagrangeSpace struct {
	*numbering
	degree  int // the highest of its elements
	layouts [basis.Pyramid + 1]func() *layout
}

// A layout says which control points of a shape belong to which of its parts.
type layout struct {
	space *basis.Space
	// convert turns the values at the nodes, which are the first points of a
	// function, into control points. It is nil for the Bernstein basis.
	convert func(*basis.Bezier)
	nodes   []basis.Point // where in the domain those points are
	corners []int32       // by corner of the domain
	shared  [][][]int32   // by shared part and orientation
	inner   []int32
}

// lagrangeCounts returns the counts of a family's usual elements, were it not broken.
func (c collection) lagrangeCounts(dim int) (counts dofCounts) {
	for _, shape := range geometries {
		if c.family == discontinuous && shape.Dim() == dim {
			counts[shape] = basis.SpaceOf(shape, c.order).Size()
		} else if c.family == crouzeixRaviart && shape.Dim() == dim-1 {
			counts[shape] = 1
		}
	}
	if c.family == continuous {
		n := c.order - 1
		triangle := n * (n - 1) / 2
		counts = dofCounts{1, n, triangle, n * n, triangle * (n - 2) / 3, n * n * n, triangle * n, n * n * n}
	}
	return counts
}

// latticeLayout returns the layout of an element that has a degree of freedom for each control point.
func (c collection) latticeLayout(shape basis.Shape, counts dofCounts) *layout {
	line := c.basis.nodes(c.order + 1)
	l := &layout{space: basis.SpaceOf(shape, c.order), nodes: basis.Spread(shape, line)}
	if c.basis != bernsteinBasis {
		l.convert = basis.NewInterpolation(shape, line).Apply
	}
	if c.basis == integratedBasis {
		l.takeSubcells(c.integral)
	}
	if shape == basis.Pyramid && c.family == discontinuous && line[0] == 0 {
		l.lowerApex()
	}
	taken := make([]bool, l.space.Size())
	if c.family == continuous {
		for corner := range shape.Domain().Corners() {
			l.corners = append(l.corners, l.space.Trace(basis.Vertex, []int{corner})...)
			taken[l.corners[corner]] = true
		}
	}
	var turned turnedSides
	if shape == basis.Wedge && c.basis == bernsteinBasis {
		turned = turnedSides{0: {0, 1, 2}}
	}
	for _, corners := range counts.sharedParts(shape) {
		l.shared = append(l.shared, l.claim(turned.turn(shape, corners), taken))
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

// takeSubcells changes an L2 layout on Gauss points to one whose values, along each factor that is a
// segment, are means on subcells. They are integrals in a tensor-product element that preserves those.
func (l *layout) takeSubcells(integral bool) {
	shape, fit := l.space.Shape, l.convert
	matrix := fromSubcells(l.space.Order, !integral || !isTensor(shape))
	l.convert = func(b *basis.Bezier) {
		step := b.Components
		for _, factor := range factorShapes(shape) {
			if factor == basis.Segment {
				extract(b.Coef, matrix, step)
			}
			step *= basis.SpaceOf(factor, b.Order).Size()
		}
		fit(b)
	}
}

// unshare moves the degrees of freedom of corners, edges and faces inside the element.
func (l *layout) unshare() {
	own := l.corners
	for _, turns := range l.shared {
		own = append(own, turns[0]...)
	}
	l.corners, l.shared, l.inner = nil, nil, append(own, l.inner...)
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
	usual := c.lagrangeCounts(m.Dim)
	counts := usual
	if c.broken {
		counts = dofCounts{}
	}
	sp := &lagrangeSpace{degree: c.order}
	for _, shape := range shapesOf(&m.Cells) {
		element := c.element(shape)
		sp.layouts[shape] = sync.OnceValue(func() *layout { return c.layout(shape, element, usual) })
		if c.broken {
			counts[shape] = len(sp.layouts[shape]().inner)
		} else if element != nil {
			counts[shape] = len(element.inner) + element.modes
			sp.degree = max(sp.degree, element.degree)
		}
	}
	sp.numbering = sharedNumbering(&m.Cells, counts)
	return sp
}

func (c collection) layout(shape basis.Shape, element *scalarElement, counts dofCounts) (l *layout) {
	switch {
	case element == nil:
		l = c.latticeLayout(shape, counts)
	case element.onPart == nil:
		l = element.layout(shape, dofCounts{})
	default:
		l = element.layout(shape, counts)
	}
	if c.broken {
		l.unshare()
	}
	return l
}

func (sp *lagrangeSpace) order() int { return sp.degree }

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
		for i := range l.nodes {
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
