package scene

import (
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

var nodeColour = color.RGBA{255, 140, 0, 255}

// nodes is the nodes or control points that can be seen, of the elements that are large enough to hold them.
type nodes struct{}

func (nodes) name() string { return "nodes" }

func (nodes) draw(b *builder) {
	found := b.markPlacer().findNodes()
	if len(found.nodes) > 0 || len(found.links) > 0 {
		b.build.marks = append(b.build.marks, found)
	}
}

type nodeMarks struct {
	nodes []mark
	links [][2]r3.Vec
}

func (v *markPlacer) findNodes() nodeMarks {
	var nodes []mark
	var links [][2]r3.Vec
	m, done := v.data.mesh, map[int32]bool{}
	var pairs [][2]int
	var geometry basis.Bezier
	v.eachPart(func(spot tess.Spot, _ bool) {
		e := int(spot.Part.Element)
		if done[spot.Part.Element] {
			return
		}
		done[spot.Part.Element] = true
		m.Geometry(e, &geometry)
		pixels := mesh.HullBox(&geometry).Diagonal() / v.build.units.Length * max(v.scale.X, v.scale.Y) / v.pixelSize()
		if pixels < 0.6*v.canvas.TextSize*float64(geometry.Order) {
			v.warn("zoom in to see the nodes of small elements")
			return
		}
		net := netOf(m, e, &geometry)
		for _, link := range net.Links {
			pairs = append(pairs, [2]int{len(nodes) + link[0], len(nodes) + link[1]})
		}
		scale, offset := v.form.shrinking(e, &geometry)
		for _, point := range net.Points {
			at := r3.Add(r3.Scale(scale, mesh.Vec(point)), offset)
			nodes = append(nodes, v.markOn(basis.Point{at.X, at.Y, at.Z}, v.valueNear(point, e)))
		}
	})

	// A single element shows its inner nodes too.
	hidden, clip := make([]bool, len(nodes)), v.clip(v.sheets[0])
	if !v.Planar() && !v.raised && v.Isolation != Alone {
		hidden = v.hidden(nodes)
	}
	var shown []mark
	for i, node := range nodes {
		hidden[i] = hidden[i] || clip.Distance(node.at) > v.pixelSize()
		if !hidden[i] {
			shown = append(shown, node)
		}
	}
	for _, pair := range slices.DeleteFunc(pairs, func(pair [2]int) bool { return hidden[pair[0]] || hidden[pair[1]] }) {
		links = append(links, [2]r3.Vec{nodes[pair[0]].at, nodes[pair[1]].at})
	}
	return nodeMarks{nearestInCells(v, shown, 1, tess.Plane{}, func(m mark) r3.Vec { return m.at }), links}
}

func netOf(m *mesh.Mesh, e int, geometry *basis.Bezier) (net mesh.Net) {
	if m.Nodes != nil {
		return m.Nodes(e)
	}
	for _, x := range lattice(geometry.Shape, max(geometry.Order, 1)) {
		var point basis.Point
		geometry.Value(geometry.Shape.ToDomain(x), point[:geometry.Components])
		net.Points = append(net.Points, point)
	}
	return net
}

// valueNear returns the value to which a node of element e is lifted: that at
// its place, or for a control point off the mesh, that in the element's middle.
func (v *markPlacer) valueNear(point basis.Point, e int) float64 {
	m, p := v.data.mesh, v.build.painting
	if !p.lift || p.onElements == nil || v.Camera.FromAbove() {
		return p.values.Middle()
	}
	at := m.Shapes[e].Centre()
	if location, found := m.Locate(point); found {
		e, at = location.Element, location.Reference
	}
	p.onElements(e, &v.values)
	return p.scalarAt(&v.values, at)
}

func (m nodeMarks) addTo(f *Frame, p *placement) {
	c := f.Canvas()
	for _, link := range m.links {
		from, fromInFront := p.pixel(link[0])
		to, inFront := p.pixel(link[1])
		if inFront && fromInFront {
			c.Line(from, to, f.LineWidth, nodeColour)
		}
	}
	for _, node := range m.nodes {
		if pixel, inFront := p.pixel(node.at); inFront {
			c.Dot(pixel, 0.21, f.Ink)
			c.Dot(pixel, 0.14, nodeColour)
		}
	}
}
