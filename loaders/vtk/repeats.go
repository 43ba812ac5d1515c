package vtk

import (
	"cmp"
	"slices"

	"fevis/loaders/internal/pieces"
	"fevis/scene/mesh"
)

// mergeRepeats makes one part of those that have the same cells, with the fields of all.
// FEniCSx writes the mesh again with each function. Parts of a lower dimension than
// the mesh stay apart if they tag it differently.
func (c *content) mergeRepeats(dim int) {
	var parts []*part
	var owners []*block
	var meshes []*mesh.Mesh
	for b, p := range c.allParts() {
		parts, owners, meshes = append(parts, p), append(owners, b), append(meshes, p.Mesh)
	}
	for i, original := range pieces.Originals(meshes) {
		first, repeat := parts[original], parts[i]
		if original == i || first.Dim < dim && (owners[original].name != owners[i].name || !slices.Equal(first.Attributes, repeat.Attributes)) {
			continue
		}
		first.absorb(*repeat)
		owners[original].name = cmp.Or(owners[original].name, owners[i].name)
		repeat.Mesh = nil
	}
	c.deleteParts(func(p part) bool { return p.Mesh == nil })
}

// absorb adds the fields of a repeat, and takes its geometry if that is of a higher order.
func (p *part) absorb(repeat part) {
	fields := pieces.MergeFields(p.Mesh, repeat.Mesh)
	if repeat.Order > p.Order {
		*p, repeat = repeat, *p
	}
	if repeat.tagged && !p.tagged {
		p.Attributes, p.tagged = repeat.Attributes, true
	}
	p.Fields = fields
}
