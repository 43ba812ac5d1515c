package loaders

import (
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// Fault returns why the file's field of a name was left out, or nil if it was not.
func (d *Document) Fault(field string) error {
	i := slices.IndexFunc(d.faults, func(f input.Fault) bool { return f.Field == field })
	if i < 0 || field == "" || slices.ContainsFunc(d.Mesh.Fields, func(f *mesh.Field) bool { return f.Name == field }) {
		return nil
	}
	return d.faults[i].Err
}

// addFaults warns once of each faulty field, and removes what other pieces have of it.
func (d *Document) addFaults(faults []input.Fault) {
	faulty := map[string]bool{}
	for _, fault := range faults {
		if !faulty[fault.Field] {
			faulty[fault.Field] = true
			d.faults = append(d.faults, fault)
			d.Warnings = append(d.Warnings, fault.Warning())
		}
	}
	if len(faults) > 0 {
		d.Mesh.Fields = slices.DeleteFunc(d.Mesh.Fields, func(f *mesh.Field) bool { return faulty[f.Name] })
	}
}
