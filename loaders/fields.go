package loaders

import (
	"fmt"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// AddSolution reads a field from a file of its own, and puts it first among the
// mesh's fields. If the mesh file declares a field called declared but holds no
// values for it, these are its values; otherwise the field is named after the file.
// A Gmsh file may hold several fields, with names and steps of their own.
//
// A pattern such as "sol.*.gf" makes d the first step of a series or, if it is
// in one already, gives each step its own file.
func (d *Document) AddSolution(path, declared string) error {
	found, err := expand(path)
	if err != nil {
		return err
	}
	if d.Times != nil && found.times != nil && len(d.Times) != len(found.times) {
		return fmt.Errorf("%s: %d files match, but the mesh has %d steps", path, len(found.times), len(d.Times))
	}
	if found.times != nil {
		d.stepFiles = slices.Concat(d.stepFiles, found.paths)
	}
	if d.readFields != nil {
		return d.addFieldFiles(found)
	}
	name := fieldName(path)
	return d.addToSteps(found.times, func(step *Document, i int) error {
		return step.addField(found.paths[min(i, len(found.paths)-1)], name, declared)
	})
}

func (d *Document) addField(path, name, declared string) error {
	file, err := input.Read(path)
	if err != nil {
		return err
	}
	if d.readSolution == nil {
		return file.Errorf("a %s mesh takes no separate solution file", d.Format)
	}
	field, err := d.readSolution(file)
	if err != nil && slices.ContainsFunc(formats, func(f format) bool { return f.sniff(file) }) {
		return file.Errorf("this is a mesh, not a solution")
	} else if err != nil {
		return err
	}
	field.Name, d.Files = name, append(d.Files, onDisk(path)...)
	fields := d.Mesh.Fields
	if i := slices.IndexFunc(fields, func(f *mesh.Field) bool { return f.Name == declared && f.Values == nil }); i >= 0 && declared != "" {
		if fields[i].Components != field.Components {
			return file.Errorf("the values have %d components, but the field %q has %d", field.Components, declared, fields[i].Components)
		}
		field.Name, fields = declared, slices.Delete(fields, i, i+1)
	}
	d.Mesh.Fields = append([]*mesh.Field{field}, fields...)
	return nil
}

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
	d.Files, d.Warnings = append(d.Files, onDisk(path)...), append(d.Warnings, from.Warnings...)
}
