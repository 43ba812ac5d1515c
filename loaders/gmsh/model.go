package gmsh

import (
	"fmt"
	"slices"
	"sync"

	"fevis/loaders/internal/fill"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A model is a mesh without its views, and what is needed to put views on it.
type model struct {
	mesh     *mesh.Mesh
	cells    *cells // one for each element
	lower    *cells // one for each cell of the mesh's Lower
	nodes    tagIndex
	elements func() *tagIndex
}

// model makes elements of the cells of the highest dimension, boundary of those
// one lower, and marks of the rest.
func (r *reader) model() (md *model, warnings []string, err error) {
	m := &mesh.Mesh{}
	for dim := range r.cells {
		c := &r.cells[dim]
		if c.dropArtificial(); r.mayRepeat && len(c.origins) > 1 {
			c.mergeRepeats(len(r.coordinates) / 3)
		}
		if c.len() > 0 {
			m.Dim = dim
		}
	}
	if m.Dim == 0 {
		return nil, nil, r.noElements()
	}
	c := new(r.cells[m.Dim])
	r.addElements(m, c)
	if left := r.addBoundary(m) + r.addMarks(m); left > 0 {
		warnings = append(warnings, r.file.Errorf("%d elements that are points lie on no element, and are left out", left).Error())
	}
	md = &model{mesh: m, cells: c, lower: r.addLower(m), nodes: r.nodes}
	md.elements = sync.OnceValue(md.index)
	return md, warnings, nil
}

func (r *reader) noElements() error {
	if len(r.views) > 0 && len(r.coordinates) == 0 {
		return fmt.Errorf("%s: %w", r.file.Name, input.ErrSolution)
	}
	if len(r.coordinates) > 0 {
		return r.file.Errorf("%v", input.ErrPointsAlone)
	}
	return r.file.Errorf("the mesh has no elements")
}

func (r *reader) addElements(m *mesh.Mesh, c *cells) {
	var attributes []int32
	attributes, m.Sets = r.attributes(m.Dim)
	m.Grow(c.len(), c.typeOf(0).shape)
	for e := range c.len() {
		t := c.typeOf(e)
		m.Add(t.shape, attributes[c.origin[e]], c.corners(e))
		m.Order = max(m.Order, t.order)
	}
	coordinates, spaceDim := mesh.TrimCoordinates(r.coordinates, m.Dim)
	m.SpaceDim, m.IDs = spaceDim, c.tags
	m.Geometry = c.geometry(coordinates, spaceDim)
	m.Nodes = func(e int) mesh.Net {
		points := make([]basis.Point, c.typeOf(e).nodeCount)
		for i, node := range c.nodesOf(e) {
			copy(points[i][:spaceDim], coordinates[int(node)*spaceDim:])
		}
		return mesh.Net{Points: points}
	}
	if slices.ContainsFunc(c.origins, func(o *origin) bool { return o.partition != 0 }) {
		m.Fields = []*mesh.Field{{Name: "partition", Components: 1, Auxiliary: true, Values: func(e int, dst *basis.Bezier) {
			fill.Constant(dst, c.typeOf(e).shape, 1, float64(c.originOf(e).partition))
		}}}
	}
}

func (c *cells) geometry(coordinates []float64, spaceDim int) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		c.typeOf(e).element().convert(c.nodesOf(e), coordinates, spaceDim, dst)
	}
}

// addBoundary returns the number of points that are no element's side.
func (r *reader) addBoundary(m *mesh.Mesh) (left int) {
	c, tagger := &r.cells[m.Dim-1], fill.NewTagger(m)
	var attributes []int32
	attributes, m.BoundarySets = r.attributes(m.Dim - 1)
	for i := range c.len() {
		if !tagger.Tag(c.typeOf(i).shape, attributes[c.origin[i]], c.corners(i)) && m.Dim == 1 && !c.isConstruction(i) {
			left++
		}
	}
	return left
}

// addMarks adds the edges and vertices that are in physical groups, and returns
// the number of points that are not on the mesh.
func (r *reader) addMarks(m *mesh.Mesh) (left int) {
	if !slices.ContainsFunc(r.cells[:m.Dim-1], func(c cells) bool { return c.len() > 0 }) {
		return 0
	}
	used := make([]bool, len(r.coordinates)/3)
	for _, node := range r.cells[m.Dim].nodes {
		used[node] = true
	}
	vertexCount := m.VertexCount()
	isOff := func(node int32) bool { return !used[node] || int(node) >= vertexCount }
	for dim := range m.Dim - 1 {
		c := &r.cells[dim]
		attributes, _ := r.attributes(dim)
		for i := range c.len() {
			switch off := slices.ContainsFunc(c.corners(i), isOff); {
			case c.isConstruction(i):
			case off && dim == 0:
				left++
			case !off && len(c.originOf(i).groups) > 0:
				m.Marks.Add(c.typeOf(i).shape, attributes[c.origin[i]], c.corners(i))
			}
		}
	}
	return left
}

// isConstruction reports whether a cell is a point in no group. Gmsh lists
// every point of the geometry, such as the centre of an arc, on the mesh or not.
func (c *cells) isConstruction(i int) bool {
	return c.types[i] == pointType && len(c.originOf(i).groups) == 0
}
