package vtk

import (
	"math"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/loaders/mfem"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A grid is an unstructured grid as the file has it.
type grid struct {
	points              []float64 // three coordinates each
	types               []*cellType
	starts, nodes       []int32
	pointData, cellData []array
}

// material names the cell array that holds the attributes.
const material = "material"

type array struct {
	name       string
	components int
	values     []float64
}

func (g *grid) cell(c int) []int32 { return g.nodes[g.starts[c]:g.starts[c+1]] }

// document makes elements of the cells of the highest dimension, and boundary
// of those that are one of their sides.
func (g *grid) document(file *input.File) (*input.Document, error) {
	m := &mesh.Mesh{Order: 1}
	doc := &input.Document{Mesh: m, ReadSolution: mfem.SolutionReader(m)}
	for _, t := range g.types {
		m.Dim = max(m.Dim, t.shape.Dim())
	}
	if m.Dim == 0 {
		return nil, file.Errorf("the mesh has no elements")
	}
	attributes, ok := g.attributes()
	if !ok {
		return nil, file.Errorf("the cell array \"material\" must hold whole numbers")
	}
	corners := func(c int) []int32 { return g.cell(c)[:len(g.types[c].shape.Corners())] }
	var cellOf []int32
	for c, t := range g.types {
		if t.shape.Dim() == m.Dim {
			m.Add(t.shape, attributes[c], corners(c))
			cellOf = append(cellOf, int32(c))
			if t.quadratic != nil {
				m.Order = 2
			}
		}
	}
	for c, t := range g.types {
		if t.shape.Dim() == m.Dim-1 {
			if side, found := m.FindSide(corners(c)); found {
				m.Boundary = append(m.Boundary, mesh.BoundarySide{Side: side, Attribute: attributes[c]})
			}
		}
	}
	if left := len(g.types) - m.Len() - len(m.Boundary); left > 0 {
		doc.Warnings = append(doc.Warnings, file.Errorf("%d cells of a lower dimension are no side of an element, and are left out", left).Error())
	}

	var coordinates []float64
	coordinates, m.SpaceDim = mesh.TrimCoordinates(g.points, m.Dim)
	m.Geometry = g.atNodes(m, cellOf, coordinates, m.SpaceDim)
	for _, a := range g.pointData {
		m.Fields = append(m.Fields, &mesh.Field{Name: a.name, Components: a.components, Order: m.Order, Values: g.atNodes(m, cellOf, a.values, a.components)})
	}
	for _, a := range g.cellData {
		var values []float64
		for _, c := range cellOf {
			values = append(values, a.values[int(c)*a.components:][:a.components]...)
		}
		m.Fields = append(m.Fields, &mesh.Field{Name: a.name, Components: a.components, Values: m.PerElement(values, a.components), Auxiliary: a.name == material})
	}
	return doc, nil
}

// attributes returns the values of the cell array "material", or 1 for every cell.
func (g *grid) attributes() (attributes []int32, whole bool) {
	attributes = slices.Repeat([]int32{1}, len(g.types))
	i := slices.IndexFunc(g.cellData, func(a array) bool { return a.name == material && a.components == 1 })
	if i < 0 {
		return attributes, true
	}
	for c, value := range g.cellData[i].values {
		if value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 {
			return nil, false
		}
		attributes[c] = int32(value)
	}
	return attributes, true
}

// atNodes returns the function with the given values at the points.
func (g *grid) atNodes(m *mesh.Mesh, cellOf []int32, values []float64, components int) mesh.Source {
	linear := m.AtVertices(values, components)
	return func(e int, dst *basis.Bezier) {
		if c := int(cellOf[e]); g.types[c].quadratic != nil {
			g.types[c].quadratic.Convert(g.cell(c), values, components, dst)
		} else {
			linear(e, dst)
		}
	}
}
