package pfem

import (
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A grid is the cells and their solution as the file has them.
type grid struct {
	points   []float64 // three coordinates each
	elements []*element
	starts   []int   // of each cell's row
	dofs     []int32 // the rows, which start with the vertex numbers
	scalars  []scalars
}

type scalars struct {
	name         string
	coefficients []float64 // one for each degree of freedom
}

func (g *grid) row(c int) []int32 { return g.dofs[g.starts[c]:][:g.elements[c].rowLength] }

// document makes a mesh of the cells of the highest dimension.
func (g *grid) document(file *input.File) *input.Document {
	m := &mesh.Mesh{Order: 1}
	doc := &input.Document{Mesh: m}
	for _, el := range g.elements {
		m.Dim = max(m.Dim, el.shape.Dim())
	}
	if left := g.keepDimension(m.Dim); left > 0 {
		doc.Warnings = append(doc.Warnings, file.Errorf("%d cells of a lower dimension than the mesh are left out", left).Error())
	}
	orders, highestOrder, unsettled := make([]float64, len(g.elements)), 0, 0
	for c, el := range g.elements {
		corners := g.row(c)[:len(el.shape.Corners())]
		m.Add(el.shape, 1, corners)
		orders[c], highestOrder = float64(el.order), max(highestOrder, el.order)
		if hasAmbiguousModes(el, corners) {
			unsettled++
		}
	}
	if unsettled > 0 {
		doc.Warnings = append(doc.Warnings, file.Errorf("%d tetrahedra of order 3 or more do not list their lowest vertex first and their highest last; "+
			"their modes are oriented by vertex number, which keeps the field continuous, but pFemView shows them differently", unsettled).Error())
	}

	var coordinates []float64
	coordinates, m.SpaceDim = mesh.TrimCoordinates(g.points, m.Dim)
	m.Geometry = m.AtVertices(coordinates, m.SpaceDim)
	for _, s := range g.scalars {
		values := func(e int, dst *basis.Bezier) { g.elements[e].convert(g.row(e), s.coefficients, dst) }
		m.Fields = append(m.Fields, &mesh.Field{
			Name: input.Text(s.name), Components: 1, Order: highestOrder, Values: values, NonFinite: input.CountNonFinite(s.coefficients),
		})
	}
	m.Fields = append(m.Fields, &mesh.Field{Name: "order", Components: 1, Values: m.PerElement(orders, 1), Auxiliary: true})
	return doc
}

// keepDimension removes the cells of other dimensions, and counts them.
func (g *grid) keepDimension(dim int) (removed int) {
	elements, starts := g.elements[:0], g.starts[:0]
	for c, el := range g.elements {
		if el.shape.Dim() == dim {
			elements, starts = append(elements, el), append(starts, g.starts[c])
		}
	}
	removed = len(g.elements) - len(elements)
	g.elements, g.starts = elements, starts
	return removed
}

// hasAmbiguousModes reports whether pFemView would rotate the cell without reordering
// its modes above degree 2, which leaves their meaning open.
func hasAmbiguousModes(el *element, corners []int32) bool {
	return el.shape == basis.Tetrahedron && el.order >= 3 && (corners[0] != slices.Min(corners) || corners[3] != slices.Max(corners))
}
