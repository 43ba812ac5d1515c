// Package extrusion sweeps a mesh of curves or polygons along a new axis, in equal layers.
package extrusion

import (
	"slices"

	"fevis/loaders/internal/fill"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// An Extrusion runs from 0 to Length along the axis that follows those of its base.
// Layer l over element e of the base is element e*Layers + l.
type Extrusion struct {
	Length float64
	Layers int
}

// Swept returns the shape that a vertex, segment or polygon sweeps.
func Swept(shape basis.Shape) basis.Shape {
	return [...]basis.Shape{
		basis.Vertex: basis.Segment, basis.Segment: basis.Quadrilateral, basis.Triangle: basis.Wedge, basis.Quadrilateral: basis.Hexahedron,
	}[shape]
}

// Mesh returns the extrusion of a mesh in one or two dimensions of space, without fields.
// The elements keep the attributes and IDs of the base, and so does the boundary.
func (x Extrusion) Mesh(base *mesh.Mesh) *mesh.Mesh {
	m := &mesh.Mesh{
		Dim: base.Dim + 1, SpaceDim: base.SpaceDim + 1, Order: base.Order, Geometry: x.geometry(base.Geometry),
		Sets: base.Sets, BoundarySets: base.BoundarySets,
	}
	m.Grow(base.Len()*x.Layers, Swept(base.Shapes[0]))
	var corners []int32
	for e, shape := range base.Shapes {
		for layer := range x.Layers {
			corners = x.sweptCorners(corners[:0], base.Corners(e), layer)
			m.Add(Swept(shape), base.Attributes[e], corners)
			m.IDs = append(m.IDs, base.IDs[e])
		}
	}
	tagger := fill.NewTagger(m)
	tag := func(shape basis.Shape, attribute int32, vertices []int32) {
		for layer := range x.Layers {
			corners = x.sweptCorners(corners[:0], vertices, layer)
			tagger.Tag(Swept(shape), attribute, corners)
		}
	}
	for _, side := range base.Boundary {
		shape := base.Shapes[side.Element]
		var vertices []int32
		for _, corner := range shape.Sides()[side.Index] {
			vertices = append(vertices, base.Corners(int(side.Element))[corner])
		}
		tag(shape.SideShape(int(side.Index)), side.Attribute, vertices)
	}
	for i, shape := range base.Marks.Shapes {
		tag(shape, base.Marks.Attributes[i], base.Marks.Corners(i))
	}
	return m
}

// sweptCorners appends the corners of the cell that some vertices sweep in a layer.
func (x Extrusion) sweptCorners(corners, vertices []int32, layer int) []int32 {
	for level := layer; level <= layer+1; level++ {
		for _, vertex := range vertices {
			corners = append(corners, vertex*int32(x.Layers+1)+int32(level))
		}
	}
	if len(vertices) == 2 { // a quadrilateral's corners go round it
		slices.Reverse(corners[len(corners)-2:])
	}
	return corners
}

// The lattice of a swept shape is that of its base, repeated for each level along the new axis.

func (x Extrusion) geometry(base mesh.Source) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		base(e/x.Layers, dst)
		var room [256]float64
		flat, dim := append(room[:0], dst.Coef...), dst.Components
		dst.Reset(basis.SpaceOf(Swept(dst.Shape), dst.Order), dim+1, false)
		coordinates := dst.Coef[:0]
		for level := range dst.Order + 1 {
			height := x.Length * ((float64(e%x.Layers) + float64(level)/float64(dst.Order)) / float64(x.Layers))
			for point := range slices.Chunk(flat, dim) {
				coordinates = append(append(coordinates, point...), height)
			}
		}
	}
}

// Field returns a field of the base as one of the extrusion, which is the same at every height.
func (x Extrusion) Field(base *mesh.Field) *mesh.Field {
	swept := *base
	swept.Dofs = nil
	swept.Values = func(e int, dst *basis.Bezier) {
		base.Values(e/x.Layers, dst)
		flat := dst.Coef
		dst.Reset(basis.SpaceOf(Swept(dst.Shape), dst.Order), dst.Components, dst.Rational)
		for level := range slices.Chunk(dst.Coef, len(flat)) {
			copy(level, flat)
		}
	}
	return &swept
}
