package vtk

import (
	"fmt"
	"slices"

	"fevis/loaders/internal/hanging"
	"fevis/loaders/internal/input"
	"fevis/loaders/internal/pieces"
	"fevis/loaders/mfem"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// document joins all the parts.
func (c *content) document(file *input.File) (*input.Document, error) {
	faults, err := c.tidy(file)
	if err != nil {
		return nil, err
	}
	var meshes []*mesh.Mesh
	var unwelded *mesh.Mesh
	points := 0
	for _, b := range c.blocks {
		for _, p := range b.parts {
			meshes, unwelded = append(meshes, p.Mesh), p.unwelded
			points += countPoints(p.Mesh)
		}
	}
	c.nameBlocks()
	m, err := pieces.Join(meshes)
	if err != nil {
		return nil, file.Errorf("%v", err)
	}
	if left := points - countPoints(m); left > 0 {
		c.warnings = append(c.warnings, file.Errorf("%d cells that are points do not lie on the elements, and are left out", left).Error())
	}
	if m.Len() < 3*m.VertexCount() { // not for tetrahedra, whose meshes are large and nearly always conforming
		hanging.ByPosition(m)
	}
	if len(meshes) > 1 {
		unwelded = m
	}
	return &input.Document{
		Mesh: m, Warnings: c.warnings, Files: c.files, Steps: c.steps, StepFiles: c.stepFiles, ReadFields: input.OneField(mfem.SolutionReader(unwelded)),
		Faults: faults,
	}, nil
}

// tidy leaves the parts that make the mesh, each once and with fields that can be joined by name.
func (c *content) tidy(file *input.File) ([]input.Fault, error) {
	if err := c.cutPolygons(); err != nil {
		return nil, err
	}
	dim := 0
	for _, p := range c.allParts() {
		dim = max(dim, p.Dim)
	}
	if dim == 0 && c.hasPoints {
		return nil, file.Errorf("%v", input.ErrPointsAlone)
	} else if dim == 0 {
		return nil, file.Errorf("the mesh has no elements")
	}
	c.mergeRepeats(dim)
	faults := c.nameFields()
	return slices.Concat(faults, c.dropPointClouds(file), c.dropMismatches(file)), nil
}

// countPoints counts the cells that are single points, which are kept only as tags.
func countPoints(m *mesh.Mesh) (count int) {
	switch m.Dim {
	case 0:
		return m.Len()
	case 1:
		return len(m.Boundary)
	}
	for _, shape := range m.Marks.Shapes {
		if shape == basis.Vertex {
			count++
		}
	}
	return count
}

// nameBlocks makes a set of each named block's attributes. Among several blocks, one
// whose cells have none gets the next free number of its dimension.
func (c *content) nameBlocks() {
	var highest [4]int32
	for _, b := range c.blocks {
		for _, p := range b.parts {
			if p.tagged {
				highest[p.Dim] = max(highest[p.Dim], slices.Max(p.Attributes))
			}
		}
	}
	for _, b := range c.blocks {
		before := highest
		for _, p := range b.parts {
			if !p.tagged && len(c.blocks) > 1 {
				highest[p.Dim] = before[p.Dim] + 1
				for e := range p.Attributes {
					p.Attributes[e] = highest[p.Dim]
				}
			}
			if b.name != "" && !isAutomatic(b.name, p.Attributes[0]) {
				p.Sets = []mesh.AttributeSet{{Name: b.name, Attributes: slices.Compact(slices.Sorted(slices.Values(p.Attributes)))}}
			}
		}
	}
}

// isAutomatic reports whether a name only repeats an attribute, as those that fevis convert makes up do.
func isAutomatic(name string, attribute int32) bool {
	return name == fmt.Sprint("attribute ", attribute) || name == fmt.Sprint("boundary ", attribute)
}
