package loaders

import (
	"fmt"
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// SetAttributesToRanks makes each element's attribute one more than the rank
// that wrote it, in d and in every other step of its series.
func (d *Document) SetAttributesToRanks() error {
	return d.addToSteps(nil, func(step *Document, _ int) error {
		m := step.Mesh
		i := slices.IndexFunc(m.Fields, func(f *mesh.Field) bool { return f.Name == "rank" && f.Values != nil })
		if i < 0 {
			return fmt.Errorf("%s: the mesh has no ranks: it was not joined from per-rank files", step.Name)
		}
		attributes := make([]int32, m.Len())
		var rank basis.Bezier
		for e := range attributes {
			m.Fields[i].Values(e, &rank)
			attributes[e] = int32(rank.Corner(0)[0]) + 1
		}
		m.Attributes, m.Sets = step.shared().rankAttributes(attributes), nil
		return nil
	})
}
