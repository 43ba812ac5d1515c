package scene

import (
	"sync"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// fieldData is a field, which may be nil, with what has been found out about it. Its functions are safe on any goroutine.
type fieldData struct {
	*structure
	mesh    *mesh.Mesh // the structure's, with the fields of the present step
	field   *mesh.Field
	longest func() float64    // the field's greatest magnitude
	lower   func() *lowerData // or nil
	grids   [PolarGrid + 1]func() [2]*painting
	// others has the mesh's real fields by name.
	others func() map[string]*fieldData
}

func newFieldData(st *structure, m *mesh.Mesh, field *mesh.Field) *fieldData {
	d := &fieldData{structure: st, mesh: m, field: field}
	d.lower = sync.OnceValue(func() *lowerData { return newLowerData(m, field) })
	d.longest = sync.OnceValue(func() float64 {
		longest := max(m.Range(field.Values, basis.Magnitude).Max, 0)
		if lower := d.lower(); lower != nil {
			return max(longest, lower.longest())
		}
		return longest
	})
	for grid := range d.grids {
		d.grids[grid] = sync.OnceValue(func() [2]*painting { return d.coordinates(Grid(grid)) })
	}
	d.others = sync.OnceValue(func() map[string]*fieldData {
		others := map[string]*fieldData{}
		for _, f := range m.Fields {
			if f.Values != nil && f.Kind == mesh.Real && others[f.Name] == nil {
				others[f.Name] = newFieldData(st, m, f)
			}
		}
		return others
	})
	return d
}

// with returns the data of another field, or another mesh too. It keeps the structure if that still holds.
func (d *fieldData) with(m *mesh.Mesh, field *mesh.Field) *fieldData {
	if !m.SameElements(d.mesh) {
		return newFieldData(newStructure(m), m, field)
	}
	return newFieldData(d.structure, m, field)
}

// other returns the data of the mesh's field of some name, or nil.
func (d *fieldData) other(name string) *fieldData { return d.others()[name] }

func (d *fieldData) isVector() bool {
	return d.field != nil && (d.field.Components == 2 || d.field.Components == 3)
}
