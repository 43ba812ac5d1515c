// Package mesh is the form that every file takes once it is loaded: elements
// with shared corners, whose geometry and fields are Bézier functions made on demand.
package mesh

import (
	"slices"
	"sync/atomic"

	"fevis/internal/base/bulk"
	"fevis/scene/basis"
)

// A Source sets dst to a function on element e. It is called from several
// goroutines at once, each with its own dst.
type Source func(e int, dst *basis.Bezier)

// A Mesh is elements of one dimension. A loader fills it in; after the first
// call of one of its own methods, the cells must not change.
type Mesh struct {
	Cells
	Dim      int
	SpaceDim int
	Order    int    // the geometry's highest order
	Geometry Source // with SpaceDim components
	// Rounding is how far the file's coordinates may be from those that were meant, as a share of their size.
	// Check does not call an element invalid for a fold that this explains. With 0 they are taken as exact.
	Rounding float64
	// Periodic says that elements may place a shared vertex at different points.
	Periodic bool
	// Nonconforming says that the file is of a kind that allows hanging vertices, whether or not it has any.
	Nonconforming bool
	// Covered lists the sides of a non-conforming mesh that other elements touch
	// although they do not share its vertices, and Hanging the vertices that cause that.
	Covered []Side
	Hanging []HangingVertex
	// Inner is nil unless the cells subdivide larger elements. It marks the vertices that are on no edge of those.
	Inner []bool
	// Fragments is nil, or has one for each element if some were cut from polygons or polyhedra.
	Fragments []Fragment
	// Twisted lists the solids that the file's own solver maps with a twist, since a triangular face collapses at
	// another vertex than they do. Geometry has no such twist.
	Twisted []int

	// IDs holds the file's own number for each element, or is nil if it has none.
	IDs []int64
	// Nodes returns the points by which the file places an element. If it is
	// nil, they are equally spaced on the reference shape.
	Nodes func(e int) Net
	// InRank, unless it is nil, returns the cells of the rank that an element came from, and its number among them.
	InRank func(e int) (*Cells, int)

	Boundary []BoundarySide // the sides that the file lists, inner ones too
	Marks    Cells          // tagged edges and vertices of a lower dimension than sides
	// Lower is nil, or the faces and curves of a lower dimension in a file that may have data on them: those
	// that tag the elements, and those that lie on none. It numbers the vertices as this mesh does. See LowerCells.
	Lower              *Mesh
	Sets, BoundarySets []AttributeSet
	Fields             []*Field

	shared atomic.Pointer[derived]
}

// Cells lists elements by shape, attribute and corner vertices.
type Cells struct {
	Shapes     []basis.Shape
	Attributes []int32

	corners []int32
	ends    []int32 // where each cell's corners end
}

// A Side is one of an element's basis.Shape.Sides.
type Side struct {
	Element int32
	Index   uint8
}

// A BoundarySide is a side that the file tags with an attribute.
type BoundarySide struct {
	Side
	Attribute int32
}

// A HangingVertex lies on the edge between two other vertices, halfway in reference coordinates.
type HangingVertex struct {
	Vertex int32
	Ends   [2]int32
}

// A Net is an element's nodes, or its control points and the pairs of them that are neighbours.
type Net struct {
	Points []basis.Point
	Links  [][2]int
}

// An AttributeSet is a name that the file gives to some attributes.
type AttributeSet struct {
	Name       string
	Attributes []int32
}

// A Field is a function on the mesh, in physical components.
type Field struct {
	Name       string
	Components int
	Order      int    // the highest, as the file declares it
	Values     Source // nil if the file declares the field without values
	OnLower    Source // on the cells of the mesh's Lower, or nil
	// NonFinite counts the NaN and infinite numbers that the file gives, in all components.
	NonFinite int
	// Warning, unless it is empty, says how Values falls short of what the file holds.
	Warning string
	// Auxiliary marks a field about the mesh itself, which is shown only when asked for by name.
	Auxiliary bool
	Dofs      *Dofs // nil unless the file numbers them
	Kind      Kind
	// Span, if it has a length, is the range in which one component is coloured, whatever values it takes.
	Span basis.Interval
}

// A Kind says what a field's values stand for.
type Kind uint8

const (
	Real       Kind = iota
	Complex         // the components are the real parts, and then the imaginary parts
	Quadrature      // only the values at some points are data: in a tensor-product shape, the Order+1 Gauss points along each axis
)

// WithFields returns a mesh that shares all with m but its fields, the topology and the search tree too.
// The caller may give the copy other cells or another Geometry, and it then computes its own.
func (m *Mesh) WithFields(fields []*Field) *Mesh {
	c := &Mesh{
		Cells: m.Cells, Dim: m.Dim, SpaceDim: m.SpaceDim, Order: m.Order, Geometry: m.Geometry, Nonconforming: m.Nonconforming,
		Periodic: m.Periodic, Covered: m.Covered, Hanging: m.Hanging, Inner: m.Inner, IDs: m.IDs, Nodes: m.Nodes, InRank: m.InRank,
		Boundary: m.Boundary, Marks: m.Marks, Sets: m.Sets, BoundarySets: m.BoundarySets, Fields: fields,
		Fragments: m.Fragments, Lower: m.Lower, Rounding: m.Rounding, Twisted: m.Twisted,
	}
	c.shared.Store(m.derived())
	return c
}

// ShowsEdge reports whether the edge between two vertices is one of an element, and not merely of a cell within.
func (m *Mesh) ShowsEdge(a, b int32) bool { return m.Inner == nil || !m.Inner[a] && !m.Inner[b] }

// Scalar returns what stands for the field where one number is needed: its
// only component, or its magnitude.
func (f *Field) Scalar() basis.Scalar {
	if f.Components == 1 {
		return 0
	}
	return basis.Magnitude
}

// Len returns the number of cells.
func (c *Cells) Len() int { return len(c.Shapes) }

// Grow makes room for n more cells of a shape.
func (c *Cells) Grow(n int, shape basis.Shape) {
	c.Shapes = slices.Grow(c.Shapes, n)
	c.Attributes = bulk.Grow(c.Attributes, n)
	c.ends = bulk.Grow(c.ends, n)
	c.corners = bulk.Grow(c.corners, n*len(shape.Corners()))
}

// Add appends a cell. Vertices are numbered from 0, without large gaps.
func (c *Cells) Add(shape basis.Shape, attribute int32, corners []int32) {
	c.Shapes = append(c.Shapes, shape)
	c.Attributes = append(c.Attributes, attribute)
	c.corners = append(c.corners, corners...)
	c.ends = append(c.ends, int32(len(c.corners)))
}

// Corners returns the vertices of cell e, in the order of its shape's corners.
func (c *Cells) Corners(e int) []int32 {
	if e == 0 {
		return c.corners[:c.ends[0]]
	}
	return c.corners[c.ends[e-1]:c.ends[e]]
}

// VertexCount returns one more than the highest vertex number in use.
func (c *Cells) VertexCount() int {
	if len(c.corners) == 0 {
		return 0
	}
	return int(slices.Max(c.corners)) + 1
}
