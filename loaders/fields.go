package loaders

import (
	"fmt"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// addFieldFiles is AddSolution for a format whose solution files name their fields.
func (d *Document) addFieldFiles(found matches) error {
	if found.times != nil {
		return d.addToSteps(found.times, func(step *Document, i int) error {
			fields, err := step.readFieldFile(found.paths[i])
			if err != nil {
				return err
			}
			step.addFields(found.paths[i], fields)
			step.warnOfInnerSteps(found.paths[i], len(fields.Steps))
			return nil
		})
	}
	path := found.paths[0]
	first, err := d.readFieldFile(path)
	if err != nil {
		return err
	}
	steps, elements := first.Steps, &d.Mesh.Shapes[0]
	if steps != nil && d.Times != nil && len(d.Times) != len(steps) {
		return fmt.Errorf("%s: the file has %d steps, but the mesh has %d", path, len(steps), len(d.Times))
	}
	return d.addToSteps(timesOf(steps), func(step *Document, i int) (err error) {
		fields := first
		if &step.Mesh.Shapes[0] != elements {
			fields, err = step.readFieldFile(path)
		}
		if err == nil && i > 0 && i < len(fields.Steps) {
			fields, err = fields.Steps[i].Read()
		}
		if err == nil {
			step.addFields(path, fields)
		}
		return err
	})
}

func (d *Document) readFieldFile(path string) (*input.Document, error) {
	if d.readFields == nil {
		return nil, fmt.Errorf("%s: this is a %s mesh, unlike the first of its series", d.Name, d.Format)
	}
	return d.readFields(path)
}

// addFields puts a file's fields first, in place of any that have the same names.
func (d *Document) addFields(path string, from *input.Document) {
	added := from.Mesh.Fields
	own := slices.DeleteFunc(d.Mesh.Fields, func(f *mesh.Field) bool {
		return slices.ContainsFunc(added, func(other *mesh.Field) bool { return other.Name == f.Name })
	})
	d.Mesh.Fields = slices.Concat(added, own)
	d.Files, d.Warnings = append(d.Files, path), append(d.Warnings, from.Warnings...)
}
