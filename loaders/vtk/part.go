package vtk

import (
	"math"
	"slices"

	"fevis/internal/base/bulk"
	"fevis/loaders/internal/fill"
	"fevis/loaders/internal/input"
	"fevis/loaders/internal/pieces"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A part is those cells of a grid that have one dimension, with the lower ones that lie on them.
type part struct {
	*mesh.Mesh
	unwelded *mesh.Mesh
	tagged   bool // the file gives the attributes
	// uncut is a grid whose parts take this one's place when all the files are read. See cutPolygons.
	uncut *grid
}

// parts returns the cells of the highest dimension, and then any lower ones
// that do not lie on them, but may lie on another piece.
func (g *grid) parts() ([]part, error) {
	if err := g.prepare(); err != nil {
		return nil, err
	}
	var byDim [4][]int32
	for c, el := range g.elements {
		dim := el.Shape.Dim()
		if byDim[dim] == nil {
			byDim[dim] = bulk.Make[int32](len(g.elements) - c)[:0]
		}
		byDim[dim] = append(byDim[dim], int32(c))
	}
	top := len(byDim) - 1
	for top > 0 && byDim[top] == nil {
		top--
	}
	g.points.values, g.points.components = mesh.TrimCoordinates(g.points.values, max(top, 1))
	tags := g.attributeArray()

	var parts []part
	for dim := top; dim >= 0; dim-- {
		if len(byDim[dim]) > 0 {
			b := newBuilder(g, byDim[dim], tags)
			for lower := 0; lower < dim && dim == top; lower++ {
				byDim[lower] = slices.DeleteFunc(byDim[lower], b.attach)
			}
			b.addLower()
			parts = append(parts, part{Mesh: b.welded(), unwelded: b.mesh, tagged: tags != nil})
		}
	}
	return parts, nil
}

// attributeNames are the cell arrays that may hold the attributes, in order of preference.
var attributeNames = []string{"material", "attribute"}

// attributeArray returns the cell array that holds the attributes, or nil.
func (g *grid) attributeArray() *array {
	isNoAttribute := func(x float64) bool { return x != math.Trunc(x) || math.Abs(x) > math.MaxInt32 }
	for _, name := range attributeNames {
		i := slices.IndexFunc(g.cellData, func(a array) bool { return a.name == name && a.components == 1 })
		if i >= 0 && !slices.ContainsFunc(g.cellData[i].values, isNoAttribute) {
			return &g.cellData[i]
		}
	}
	return nil
}

// A builder makes the mesh of a part.
type builder struct {
	*grid
	mesh     *mesh.Mesh
	tagger   *fill.Tagger
	cells    []int32 // the cell that each element is
	lower    []int32 // the faces and curves that tag the elements
	tags     *array
	vertexAt []int32 // for each point, or -1 if it is no corner
	vertices int     // that are in use
}

func newBuilder(g *grid, cells []int32, tags *array) *builder {
	first := g.elements[cells[0]].Shape
	m := &mesh.Mesh{Dim: first.Dim(), SpaceDim: g.points.components}
	b := &builder{grid: g, mesh: m, tagger: fill.NewTagger(m), cells: cells, tags: tags}
	for _, c := range cells {
		m.Order = max(m.Order, g.elements[c].Order)
	}
	b.numberVertices()
	m.Grow(len(cells), first)
	var room [8]int32
	for _, c := range cells {
		m.Add(g.elements[c].Shape, b.attribute(c), b.appendVertices(room[:0], c))
	}
	m.Fragments = g.fragmentsOf(cells)
	b.addFunctions(b.isLinear())
	return b
}

// fragmentsOf returns the fragments of some cells, or nil if all are whole.
func (g *grid) fragmentsOf(cells []int32) (fragments []mesh.Fragment) {
	if g.fragments == nil || !slices.ContainsFunc(cells, func(c int32) bool { return g.fragments[c].Continues }) {
		return nil
	}
	for _, c := range cells {
		fragments = append(fragments, g.fragments[c])
	}
	return fragments
}

func (b *builder) corners(c int32) []int32 {
	return b.cell(int(c))[:len(b.elements[c].Shape.Corners())]
}

func (b *builder) attribute(c int32) int32 {
	if b.tags == nil {
		return 1
	}
	return int32(b.tags.values[c])
}

// isLinear reports whether the values at the corners say all.
func (b *builder) isLinear() bool { return b.mesh.Order == 1 && b.weights == nil }

// numberVertices keeps the order of the points, as MFEM does for its solutions.
func (b *builder) numberVertices() {
	b.vertexAt = bulk.Repeat[int32](-1, b.pointCount())
	for _, c := range b.cells {
		for _, point := range b.corners(c) {
			b.vertexAt[point] = point
		}
	}
	for point, vertex := range b.vertexAt {
		if vertex < 0 {
			continue
		}
		if !b.isLinear() {
			b.vertexAt[point] = int32(b.vertices)
		}
		b.vertices++
	}
}

func (b *builder) appendVertices(dst []int32, c int32) []int32 {
	for _, point := range b.corners(c) {
		dst = append(dst, b.vertexAt[point])
	}
	return dst
}

// attach makes a lower cell a boundary side or a mark, and reports whether it lies on the elements.
func (b *builder) attach(c int32) bool {
	var room [8]int32
	vertices := b.appendVertices(room[:0], c)
	shape := b.elements[c].Shape
	attached := !slices.Contains(vertices, -1) && b.tagger.Tag(shape, b.attribute(c), vertices)
	if attached && shape != basis.Vertex {
		b.lower = append(b.lower, c)
	}
	return attached
}

// tagArrays are the cell arrays in which Gmsh and meshio put a mesh's tags. They are no data of the cells that they tag.
var tagArrays = []string{"CellEntityIds", "gmsh:physical", "gmsh:geometrical", "medit:ref"}

// addLower keeps the attached cells' own geometry and data.
func (b *builder) addLower() {
	if b.lower == nil {
		return
	}
	slices.Sort(b.lower)
	m := &mesh.Mesh{SpaceDim: b.mesh.SpaceDim, Fragments: b.fragmentsOf(b.lower)}
	lower := builder{grid: b.grid, mesh: m, cells: b.lower, tags: b.tags}
	var room [8]int32
	for _, c := range b.lower {
		el := b.elements[c]
		m.Add(el.Shape, b.attribute(c), b.appendVertices(room[:0], c))
		m.Dim, m.Order = max(m.Dim, el.Shape.Dim()), max(m.Order, el.Order)
	}
	lower.addFunctions(b.isLinear() && m.Order == 1)
	for i, f := range m.Fields {
		if !slices.Contains(tagArrays, f.Name) {
			b.mesh.Fields[i].OnLower = f.Values
		}
	}
	m.Fields, b.mesh.Lower = nil, m
}

// addFunctions gives the mesh its geometry and fields. If it is linear, its vertices are the grid's points.
func (b *builder) addFunctions(linear bool) {
	m := b.mesh
	atPoints := func(a array) mesh.Source { return m.AtVertices(a.values, a.components) }
	if !linear {
		// The mesh keeps only this much of the grid, and so lets go of the file.
		n := &nodal{grid{points: b.points, starts: b.starts, nodes: b.nodes, elements: b.elements, weights: b.weights}, b.cells}
		atPoints, m.Nodes = n.source, n.net
	}
	m.Geometry = atPoints(b.points)
	for _, a := range b.pointData {
		listed := a.values[:len(a.values)-b.addedPoints*a.components]
		m.Fields = append(m.Fields, &mesh.Field{
			Name: a.name, Components: a.components, Order: m.Order, Values: atPoints(a), NonFinite: input.CountNonFinite(listed),
			Auxiliary: b.isBookkeeping(a.name),
		})
	}
	for i, a := range b.cellData {
		if len(b.cells) < len(b.types) {
			a = a.selectTuples(b.cells)
		}
		m.Fields = append(m.Fields, &mesh.Field{
			Name: a.name, Components: a.components, Values: m.PerElement(a.values, a.components), NonFinite: input.CountNonFinite(a.values),
			Auxiliary: b.tags == &b.cellData[i] || b.isBookkeeping(a.name),
		})
	}
}

// welded joins the cells if a fifth or more of the vertices repeat others, as in
// files that give each cell its own points for discontinuous data. Fewer are slits, and stay.
func (b *builder) welded() *mesh.Mesh {
	fewest := 0.0
	for _, shape := range b.mesh.Shapes {
		fewest += verticesPerElement[shape]
	}
	if 4*float64(b.vertices) < 5*fewest {
		return b.mesh // without the search, which takes longer than the reading
	}
	if welded := pieces.Weld(b.mesh); 5*welded.VertexCount() <= 4*b.vertices {
		return welded
	}
	return b.mesh
}

// verticesPerElement is about the least that a large mesh has when its elements share their corners.
var verticesPerElement = [...]float64{
	basis.Segment: 1, basis.Triangle: 0.5, basis.Quadrilateral: 1,
	basis.Tetrahedron: 0.2, basis.Hexahedron: 1, basis.Wedge: 0.5, basis.Pyramid: 1.0 / 3,
}

// A nodal makes functions of the values at the nodes of some cells.
type nodal struct {
	grid
	cells []int32
}

func (n *nodal) source(a array) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		c := int(n.cells[e])
		n.elements[c].convert(n.cell(c), &a, n.weights, dst)
	}
}

func (n *nodal) net(e int) mesh.Net {
	c := int(n.cells[e])
	net := mesh.Net{Points: make([]basis.Point, len(n.cell(c)))}
	for i, point := range n.cell(c) {
		copy(net.Points[i][:], n.points.tuple(int(point)))
	}
	if el := n.elements[c]; el.bezier {
		net.Links = el.links
	}
	return net
}
