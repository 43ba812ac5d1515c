package pmh

import (
	"slices"

	"fevis/loaders/internal/fill"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A model is a mesh as FEconv sees it, but with numbers that count from 0.
type model struct {
	file     *input.File
	pieces   []*piece
	declared []declaration
	warnings []string
}

// A piece is a part of the mesh that numbers its vertices and nodes by itself.
type piece struct {
	dim         int
	nodeCount   int
	coordinates []float64
	groups      []*group
	firstVertex int // its number in the whole mesh, once the pieces are joined
}

// A group is cells of one type.
type group struct {
	elementType
	vertices   []int32
	nodes      []int32 // nil unless the family is P2 and the file lists them
	references []int32
}

// A declaration is a field that the file names without giving its values.
type declaration struct {
	name              string
	components, order int
}

// fromZero makes Fortran's indices count from 0, in place.
func fromZero(indices []int32) []int32 {
	for i := range indices {
		indices[i]--
	}
	return indices
}

func (p *piece) vertexCount() int { return len(p.coordinates) / p.dim }

func (p *piece) has(f family) bool {
	return slices.ContainsFunc(p.groups, func(g *group) bool { return g.family == f })
}

func (g *group) len() int { return len(g.references) }

func (g *group) cell(c int) []int32 { return g.vertices[c*g.cornerCount():][:g.cornerCount()] }

func (g *group) cellNodes(c int) []int32 {
	n := len(g.nodes) / g.len()
	return g.nodes[c*n:][:n]
}

func (md *model) warn(format string, args ...any) {
	md.warnings = append(md.warnings, md.file.Errorf(format, args...).Error())
}

func (md *model) warnAt(offset int, format string, args ...any) {
	md.warnings = append(md.warnings, md.file.ErrorAt(offset, format, args...).Error())
}

// document joins the pieces. The cells of the highest dimension become the
// elements, those one lower the boundary, and the rest marks.
func (md *model) document() (*input.Document, error) {
	m := &mesh.Mesh{Order: 1}
	for _, p := range md.pieces {
		m.SpaceDim = max(m.SpaceDim, p.dim)
		for _, g := range p.groups {
			m.Dim = max(m.Dim, g.shape.Dim())
		}
	}
	if m.Dim == 0 {
		return nil, md.file.Errorf("the mesh has no elements")
	}
	md.repairNodes()
	coordinates := md.joinPieces(m.SpaceDim)
	m.Geometry = m.AtVertices(coordinates, m.SpaceDim)

	var withElements []*piece
	var lower []*group
	for _, p := range md.pieces {
		before := m.Len()
		for _, g := range p.groups {
			if g.shape.Dim() < m.Dim {
				lower = append(lower, g)
				continue
			}
			m.Grow(g.len(), g.shape)
			for c, reference := range g.references {
				m.Add(g.shape, reference, g.cell(c))
			}
		}
		if m.Len() > before {
			withElements = append(withElements, p)
		}
	}
	if left := addReferences(m, lower); left > 0 {
		md.warn("%d cells of a lower dimension lie on no element, and are left out", left)
	}
	m.Fields = md.declaredFields()
	return &input.Document{Mesh: m, Warnings: md.warnings, ReadFields: input.OneField(solutionReader(m, withElements))}, nil
}

// joinPieces numbers the vertices of all pieces in one sequence, and returns their coordinates.
func (md *model) joinPieces(spaceDim int) (coordinates []float64) {
	for _, p := range md.pieces {
		p.firstVertex = len(coordinates) / spaceDim
		for _, g := range p.groups {
			for i := range g.vertices {
				g.vertices[i] += int32(p.firstVertex)
			}
		}
		coordinates = slices.Grow(coordinates, p.vertexCount()*spaceDim)
		for point := range slices.Chunk(p.coordinates, p.dim) {
			var padded basis.Point
			copy(padded[:], point)
			coordinates = append(coordinates, padded[:spaceDim]...)
		}
	}
	return coordinates
}

// addReferences puts groups of a lower dimension on the mesh, and counts the
// cells that find no place on it.
func addReferences(m *mesh.Mesh, groups []*group) (left int) {
	tagger := fill.NewTagger(m)
	for _, g := range groups {
		for c, reference := range g.references {
			if !tagger.Tag(g.shape, reference, g.cell(c)) {
				left++
			}
		}
	}
	return left
}

// declaredFields lists a field once, however many pieces and groups declare it.
func (md *model) declaredFields() (fields []*mesh.Field) {
	seen := map[declaration]bool{}
	for _, d := range md.declared {
		if !seen[d] {
			seen[d] = true
			fields = append(fields, &mesh.Field{Name: d.name, Components: d.components, Order: d.order})
		}
	}
	return fields
}
