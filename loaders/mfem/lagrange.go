package mfem

import (
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A lagrangeSpace is an H1 or L2 space. MFEM numbers the degrees of freedom of
// all vertices first, then those inside edges, faces and elements; in L2 all
// are inside elements. Within each they go in lattice order.
type lagrangeSpace struct {
	collection
	cells   *mesh.Cells
	layouts [basis.Pyramid + 1]*layout
	count   int

	vertexDofs []int32 // MFEM drops the vertices that no element uses
	// shared holds, element by element, the edges and then the faces that have
	// degrees of freedom; those of element e start at sharedStarts[e].
	shared       []sharedPart
	sharedStarts []int
	innerDofs    []int // each element's first, if any shape has some
}

type sharedPart struct {
	firstDof int
	turn     orientation
}

// A layout says which control points of a shape belong to which of its parts.
type layout struct {
	space   *basis.Space
	fit     *basis.Interpolation // nil for the Bernstein basis
	corners []int32              // by corner of the domain
	edges   [][][]int32          // by edge and orientation
	faces   [][][]int32          // by side of a solid and orientation
	inner   []int32
}

func (c collection) fitsPyramids() bool {
	return c.order == 0 || c.order == 1 && c.family == continuous
}

func (c collection) layout(shape basis.Shape) *layout {
	l := &layout{space: basis.SpaceOf(shape, c.order)}
	if c.nodes != nil {
		l.fit = basis.NewInterpolation(shape, c.nodes(c.order+1))
	}
	taken := make([]bool, l.space.Size())
	if c.family == continuous {
		for corner := range shape.Domain().Corners() {
			l.corners = append(l.corners, l.space.Trace(basis.Vertex, []int{corner})...)
			taken[l.corners[corner]] = true
		}
	}
	if c.family == continuous && c.order > 1 && shape.Dim() > 1 {
		for _, edge := range shape.Edges() {
			l.edges = append(l.edges, l.claim(basis.Segment, edge[:], taken))
		}
		if shape.Dim() == 3 {
			for i, side := range shape.Sides() {
				l.faces = append(l.faces, l.claim(shape.SideShape(i), side, taken))
			}
		}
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
func (l *layout) claim(part basis.Shape, corners []int, taken []bool) (turns [][]int32) {
	for o := range orientation(2 * len(corners)) {
		points := l.space.Trace(part, o.apply(corners))
		turns = append(turns, slices.DeleteFunc(points, func(point int32) bool { return taken[point] }))
	}
	for _, point := range turns[0] {
		taken[point] = true
	}
	return turns
}

func newLagrangeSpace(cells *mesh.Cells, c collection) *lagrangeSpace {
	sp := &lagrangeSpace{collection: c, cells: cells}
	hasInner := false
	for _, shape := range cells.Shapes {
		if sp.layouts[shape] == nil {
			sp.layouts[shape] = c.layout(shape)
			hasInner = hasInner || len(sp.layouts[shape].inner) > 0
		}
	}
	if c.family == continuous {
		sp.numberVertices()
	}
	if c.family == continuous && c.order > 1 {
		sp.numberSharedParts()
	}
	if hasInner {
		sp.innerDofs = make([]int, cells.Len())
		for e, shape := range cells.Shapes {
			sp.innerDofs[e] = sp.count
			sp.count += len(sp.layouts[shape].inner)
		}
	}
	return sp
}

func (sp *lagrangeSpace) numberVertices() {
	sp.vertexDofs = make([]int32, sp.cells.VertexCount())
	for e := range sp.cells.Len() {
		for _, v := range sp.cells.Corners(e) {
			sp.vertexDofs[v] = 1
		}
	}
	for v, used := range sp.vertexDofs {
		sp.vertexDofs[v] = int32(sp.count)
		sp.count += int(used)
	}
}

func (sp *lagrangeSpace) numberSharedParts() {
	sp.sharedStarts = make([]int, sp.cells.Len()+1)
	for e, shape := range sp.cells.Shapes {
		sp.sharedStarts[e+1] = sp.sharedStarts[e] + len(sp.layouts[shape].edges) + len(sp.layouts[shape].faces)
	}
	sp.shared = make([]sharedPart, sp.sharedStarts[sp.cells.Len()])

	edges, perEdge := newPartTable(len(sp.vertexDofs)), sp.collection.order-1
	for e, shape := range sp.cells.Shapes {
		vertices := sp.cells.Corners(e)
		for i, edge := range shape.Edges()[:len(sp.layouts[shape].edges)] {
			first := sp.count + edges.number(vertices, edge[:])*perEdge
			sp.shared[sp.sharedStarts[e]+i] = sharedPart{first, edgeOrientation(vertices, edge)}
		}
	}
	sp.count += len(edges.parts) * perEdge

	faces := newPartTable(len(sp.vertexDofs))
	var faceDofs []int
	for e, shape := range sp.cells.Shapes {
		vertices, l := sp.cells.Corners(e), sp.layouts[shape]
		for i, turns := range l.faces {
			if len(turns[0]) == 0 {
				continue
			}
			side := shape.Sides()[i]
			face := faces.number(vertices, side)
			if face == len(faceDofs) {
				faceDofs = append(faceDofs, sp.count)
				sp.count += len(turns[0])
			}
			sp.shared[sp.sharedStarts[e]+len(l.edges)+i] = sharedPart{faceDofs[face], faces.orientation(face, vertices, side)}
		}
	}
}

func (sp *lagrangeSpace) size() int  { return sp.count }
func (sp *lagrangeSpace) order() int { return sp.collection.order }

func (sp *lagrangeSpace) source(values []float64, components int) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		shape, vertices := sp.cells.Shapes[e], sp.cells.Corners(e)
		l := sp.layouts[shape]
		dst.Reset(l.space, components, false)
		fill := func(points []int32, firstDof int) {
			from := values[firstDof*components:]
			for i, point := range points {
				for c := range components {
					dst.Coef[int(point)*components+c] = from[i*components+c]
				}
			}
		}
		for corner := range l.corners {
			fill(l.corners[corner:corner+1], int(sp.vertexDofs[vertices[shape.CornerOf(corner)]]))
		}
		if sp.shared != nil {
			parts := sp.shared[sp.sharedStarts[e]:]
			for i, turns := range l.edges {
				fill(turns[parts[i].turn], parts[i].firstDof)
			}
			for i, turns := range l.faces {
				fill(turns[parts[len(l.edges)+i].turn], parts[len(l.edges)+i].firstDof)
			}
		}
		if sp.innerDofs != nil {
			fill(l.inner, sp.innerDofs[e])
		}
		if l.fit != nil {
			l.fit.Apply(dst)
		}
	}
}
