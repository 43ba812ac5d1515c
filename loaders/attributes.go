package loaders

import (
	"fmt"
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// AddAttributeField gives d, and every other step of its series, the auxiliary
// field "attribute", unless it has a field of that name.
func (d *Document) AddAttributeField() error {
	return d.addToSteps(nil, func(step *Document, _ int) error {
		m := step.Mesh
		if slices.ContainsFunc(m.Fields, func(f *mesh.Field) bool { return f.Name == "attribute" }) {
			return nil
		}
		values := make([]float64, m.Len())
		for e, attribute := range m.Attributes {
			values[e] = float64(attribute)
		}
		m.Fields = append(m.Fields, &mesh.Field{Name: "attribute", Components: 1, Values: m.PerElement(values, 1), Auxiliary: true})
		return nil
	})
}

// SetAttributesToRanks makes each element's attribute one more than the rank
// that wrote it, in d and in every other step of its series.
func (d *Document) SetAttributesToRanks() error {
	return d.addToSteps(nil, func(step *Document, _ int) error {
		m := step.Mesh
		i := slices.IndexFunc(m.Fields, func(f *mesh.Field) bool { return f.Name == "rank" && f.Values != nil })
		if i < 0 {
			return fmt.Errorf("%s: the mesh has no ranks: it was not joined from per-rank files", step.Name)
		}
		m.Attributes, m.Sets = make([]int32, m.Len()), nil
		var rank basis.Bezier
		for e := range m.Attributes {
			m.Fields[i].Values(e, &rank)
			m.Attributes[e] = int32(rank.Corner(0)[0]) + 1
		}
		return nil
	})
}
