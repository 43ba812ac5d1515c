package pmh

import (
	"math"
	"slices"
	"sort"

	"fevis/loaders/internal/input"
	"fevis/loaders/internal/quadratic"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// maxComponents is the most that FEconv allows a field in an MFF file.
const maxComponents = 3

// SniffMFF reports whether the file is a count and as many values, as an MFF file is.
func SniffMFF(file *input.File) bool {
	s := file.Scan()
	count := s.Int("a count")
	return s.Err() == nil && count > 0 && hasMFFLength(file, count)
}

// solutionReader returns the reader of MFF files for a mesh, given the pieces that hold its elements.
func solutionReader(m *mesh.Mesh, pieces []*piece) func(*input.File) (*mesh.Field, error) {
	return func(file *input.File) (*mesh.Field, error) {
		if len(pieces) > 1 {
			return nil, file.Errorf("an MFF file holds the values on one piece, but the mesh has %d", len(pieces))
		}
		field, err := readMFF(file, m, pieces[0])
		return field, explainDecimalCommas(file, err)
	}
}

// readMFF reads a count and then values. Only their number says where they
// are: on nodes, else on elements, else on the vertices among the nodes.
func readMFF(file *input.File, m *mesh.Mesh, p *piece) (*mesh.Field, error) {
	const mostNodesPerElement = 27 // nnod may count the unused centres of a hexahedron and its faces
	file, err := plainList(file, maxComponents*(p.vertexCount()+mostNodesPerElement*m.Len()))
	if err != nil {
		return nil, err
	}
	s := file.Scan()
	declared := s.Between("the number of values in an MFF file", 1, math.MaxInt32)
	var values []float64
	for !s.AtEnd() {
		values = append(values, s.Float("a value"))
	}
	componentsOn := func(places int) int {
		if places == 0 || len(values)%places != 0 || len(values)/places > maxComponents {
			return 0
		}
		return len(values) / places
	}
	onNodes, onElements, onVertices := componentsOn(p.nodeCount), componentsOn(m.Len()), componentsOn(p.vertexCount())
	// FEconv counts the vertices even where it writes a value for each node.
	if declared != len(values) && declared != onNodes*p.vertexCount() {
		s.Fail("the file declares %d values, but holds %d", declared, len(values))
	}
	var field *mesh.Field
	switch {
	case s.Err() != nil:
		err = s.Err()
	case onNodes > 0:
		field, err = p.nodeField(file, m, values, onNodes)
	case onElements > 0:
		field = &mesh.Field{Components: onElements, Values: m.PerElement(values, onElements)}
	case onVertices > 0:
		field = p.vertexField(m, values, onVertices)
	default:
		err = file.Errorf("%d values are not 1 to %d for each of the mesh's %d nodes or %d elements", len(values), maxComponents, p.nodeCount, m.Len())
	}
	if err != nil {
		return nil, err
	}
	field.NonFinite = input.CountNonFinite(values)
	return field, nil
}

func (p *piece) vertexField(m *mesh.Mesh, values []float64, components int) *mesh.Field {
	values = slices.Insert(values, 0, make([]float64, p.firstVertex*components)...)
	return &mesh.Field{Components: components, Order: 1, Values: m.AtVertices(values, components)}
}

func (p *piece) nodeField(file *input.File, m *mesh.Mesh, values []float64, components int) (*mesh.Field, error) {
	if p.has(notLagrange) {
		return nil, file.Errorf("values on nodes can be shown only for Lagrange P1 and P2 elements; give them on vertices or elements")
	}
	if p.nodeCount == p.vertexCount() && !p.has(p2) {
		return p.vertexField(m, values, components), nil
	}
	// A run is the elements that come from one group.
	type run struct {
		*group
		first   int
		element *quadratic.Element
	}
	var runs []run
	first, elements := 0, map[basis.Shape]*quadratic.Element{}
	for _, g := range p.groups {
		if g.shape.Dim() < m.Dim {
			continue
		}
		if g.nodes == nil {
			return nil, file.Errorf("the values are on nodes, but the mesh lists no P2 nodes for a group of %v elements", g.shape)
		}
		if elements[g.shape] == nil {
			elements[g.shape] = g.p2Element()
		}
		runs = append(runs, run{g, first, elements[g.shape]})
		first += g.len()
	}
	source := func(e int, dst *basis.Bezier) {
		r := runs[sort.Search(len(runs), func(i int) bool { return runs[i].first > e })-1]
		r.element.Convert(r.cellNodes(e-r.first), values, components, dst)
	}
	return &mesh.Field{Components: components, Order: 2, Values: source}, nil
}
