package pieces

import (
	"math"
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// joinLower returns the curves and faces that are below a dimension, as one mesh and as parts with fields:
// the parts of a lower dimension themselves, and the Lower of any part. The mesh is nil if there are none.
func joinLower(parts []*mesh.Mesh, numbers []renumbering, dim int) (*mesh.Mesh, []*mesh.Mesh) {
	m := new(mesh.Mesh)
	var lower []*mesh.Mesh
	add := func(part *mesh.Mesh, numbers renumbering) {
		appendCells(m, part, numbers)
		lower = append(lower, part)
		m.Dim, m.Order = max(m.Dim, part.Dim), max(m.Order, part.Order)
	}
	for p, part := range parts {
		if part.Dim > 0 && part.Dim < dim {
			add(withFields(part, part.Fields, func(f *mesh.Field) mesh.Source { return f.Values }), numbers[p])
		}
		if part.Lower != nil {
			add(withFields(part.Lower, part.Fields, func(f *mesh.Field) mesh.Source { return f.OnLower }), numbers[p])
		}
	}
	if lower == nil {
		return nil, nil
	}
	return m, lower
}

// axesNeeded returns the dimension of a space that holds some parts, and has at least so many axes.
// A coordinate that is zero but for rounding needs none: PorePy leaves 10⁻¹⁷ on the fractures of a flat mesh.
func axesNeeded(parts []*mesh.Mesh, axes int) int {
	var geometry basis.Bezier
	for _, part := range parts {
		var reach basis.Point
		for e := 0; e < part.Len() && part.SpaceDim > axes; e++ {
			part.Geometry(e, &geometry)
			for i := range geometry.Size() {
				for axis, x := range geometry.Control(i)[:geometry.Components] {
					reach[axis] = max(reach[axis], math.Abs(x))
				}
			}
		}
		for axis, x := range reach {
			if x > 1e-14*slices.Max(reach[:]) {
				axes = max(axes, axis+1)
			}
		}
	}
	return axes
}

// withFields returns m with some values of each field. What is not finite in them is not counted: writers pad with NaN.
func withFields(m *mesh.Mesh, fields []*mesh.Field, values func(*mesh.Field) mesh.Source) *mesh.Mesh {
	m = m.WithFields(nil)
	for _, f := range fields {
		m.Fields = append(m.Fields, &mesh.Field{Name: f.Name, Components: f.Components, Order: f.Order, Auxiliary: f.Auxiliary, Values: values(f)})
	}
	return m
}

// fieldsWithLower joins the fields of the parts that are elements, and of those of a lower dimension.
// An auxiliary field that only the latter have is left out.
func fieldsWithLower(parts, lower []*mesh.Mesh, elements int) ([]*mesh.Field, error) {
	onElements := map[string]bool{}
	for _, part := range parts {
		for _, f := range part.Fields {
			onElements[f.Name] = true
		}
	}
	for _, part := range lower {
		part.Fields = slices.DeleteFunc(part.Fields, func(f *mesh.Field) bool { return f.Auxiliary && !onElements[f.Name] })
	}
	run := sequenceOf(slices.Concat(parts, lower))
	fields, err := run.fields()
	for _, f := range fields {
		f.OnLower = nil
		if values := f.Values; lower != nil && values != nil {
			f.OnLower = func(c int, dst *basis.Bezier) { values(elements+c, dst) }
		}
	}
	return fields, err
}
