package gmsh

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// timeline returns the steps of those views that have several, in order, and
// their times; or their positions, if the file gives them all the same time.
func timeline(views []*view) (steps []moment, times []float64) {
	timeOf := map[moment]float64{}
	for _, v := range views {
		for step, snap := range v.steps {
			if len(v.steps) > 1 {
				timeOf[step] = cmp.Or(timeOf[step], snap.time)
			}
		}
	}
	steps = slices.SortedFunc(maps.Keys(timeOf), func(a, b moment) int {
		return cmp.Or(cmp.Compare(a.index, b.index), cmp.Compare(a.repeat, b.repeat))
	})
	timed := slices.ContainsFunc(steps, func(step moment) bool { return timeOf[step] != timeOf[steps[0]] })
	for i, step := range steps {
		if times = append(times, float64(i)); timed {
			times[i] = timeOf[step]
		}
	}
	return steps, times
}

// document returns the mesh with the views of a file at their first step, followed by its own fields.
// If the views were asked for, a fault in one is an error.
func (md *model) document(name string, views []*view, own []*mesh.Field, warnings []string, askedFor bool) (*input.Document, error) {
	read := func(step moment) (*input.Document, error) {
		fields, lacks, faults, err := md.fieldsAt(step, views)
		if err != nil {
			return nil, err
		}
		if askedFor && len(faults) > 0 {
			return nil, faults[0].Err
		}
		doc := &input.Document{Mesh: md.mesh.WithFields(append(fields, own...)), Warnings: slices.Clone(warnings), ReadFields: md.readFields}
		doc.Faults = faults
		for _, lack := range lacks {
			doc.Warnings = append(doc.Warnings, name+": "+lack)
		}
		return doc, nil
	}
	steps, times := timeline(views)
	if len(steps) == 0 {
		return read(moment{})
	}
	doc, err := read(steps[0])
	if err != nil {
		return nil, err
	}
	for i, step := range steps {
		doc.Steps = append(doc.Steps, input.Step{Time: times[i], Read: func() (*input.Document, error) { return read(step) }})
	}
	return doc, nil
}

// fieldsAt reads the views that have values at a step, and says which of them do not cover the mesh.
// Those that are only on cells of a lower dimension come last, since the first is shown by default.
func (md *model) fieldsAt(step moment, views []*view) (fields []*mesh.Field, lacks []string, faults []input.Fault, err error) {
	uses := map[string]int{}
	var onLowerOnly []*mesh.Field
	for _, v := range views {
		name := v.name
		uses[name]++
		if uses[name] > 1 {
			name = fmt.Sprintf("%s (%d)", name, uses[name])
		}
		snap := v.at(step)
		if snap == nil {
			continue
		}
		field, missing, err := md.readField(v.signature, snap)
		switch {
		case errors.As(err, new(viewFault)) && len(faults) < input.MaxFaults:
			faults = append(faults, input.Fault{Field: name, Err: err})
			continue
		case err != nil:
			return nil, nil, nil, err
		case missing == md.mesh.Len() && field.OnLower != nil: // a view of a fracture, say
			field.Name = name
			onLowerOnly = append(onLowerOnly, field)
			continue
		case missing == md.mesh.Len():
			lacks = append(lacks, fmt.Sprintf("the view %s has values on no element, and is left out", input.Quote(name)))
			continue
		case missing > 0:
			lacks = append(lacks, fmt.Sprintf("the view %s has no values on %d of the %d elements", input.Quote(name), missing, md.mesh.Len()))
		}
		field.Name = name
		fields = append(fields, field)
	}
	return append(fields, onLowerOnly...), lacks, faults, nil
}

// readFields reads the views of another file, which refer to this mesh's tags.
func (md *model) readFields(from *input.Origin) (*input.Document, error) {
	chunks, err := chunksAt(from)
	if err != nil {
		return nil, err
	}
	r, err := readChunks(chunks)
	if err != nil {
		return nil, err
	}
	if len(r.views) == 0 {
		return nil, r.file.Errorf("the values for a Gmsh mesh must be an MSH file with $NodeData, $ElementData or $ElementNodeData")
	}
	doc, err := md.document(r.file.Name, r.views, nil, nil, true)
	if err == nil && len(doc.Mesh.Fields) == 0 {
		return nil, r.file.Errorf("the values are on none of the mesh's elements")
	}
	return doc, err
}
