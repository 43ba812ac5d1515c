package gmsh

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// A place says what a view's values belong to. It is the name of their section.
type place string

const (
	onNodes        place = "NodeData"
	onElements     place = "ElementData"
	onElementNodes place = "ElementNodeData"
)

// maxComponents is far above the 1, 3 or 9 that Gmsh shows.
const maxComponents = 1000

// A view is a field, at one or more steps.
type view struct {
	signature
	steps   map[moment]*snapshot
	repeats map[int]int // the latest for each step index
}

// A signature is what all sections of a view have in common.
type signature struct {
	name       string
	place      place
	components int
}

// A moment identifies a step: by its index in the file and, as some writers
// never raise that, by how often the index has been used before.
type moment struct{ index, repeat int }

// A snapshot is a view at one step. A partitioned file has a section for each partition.
type snapshot struct {
	time     float64
	sections map[int]section
}

// A section says where values are, so that they need not be read until they are wanted.
type section struct {
	layout
	scheme         scheme
	start, records int
}

// readViewHeader reads the tags that come before a section's values.
func (r *reader) readViewHeader(p place) {
	var texts [2]string // the name and the scheme
	for i := range r.text.Count("string tags") {
		if text := r.quoted("a string tag"); i < len(texts) {
			texts[i] = text
		}
	}
	time := append(r.text.Finites("a real tag", r.text.Count("real tags")), 0)[0]
	var numbers [4]int // the step, components, records and partition
	count := r.text.Count("integer tags")
	if count < 3 {
		r.fail("a view needs 3 integer tags (step, components, number of values), not %d", count)
	}
	for i := range count {
		if number := r.text.Int64("an integer tag"); i < len(numbers) {
			numbers[i] = int(max(min(number, math.MaxInt32), math.MinInt32))
		}
	}
	if numbers[1] < 1 || numbers[1] > maxComponents {
		r.fail("a view must have from 1 to %d components, not %d", maxComponents, numbers[1])
		return
	}
	if records := r.checked(int64(numbers[2]), "values", 1+numbers[1]); records > 0 {
		v := r.view(signature{cmp.Or(texts[0], "view"), p, numbers[1]})
		v.add(numbers[0], time, numbers[3], section{r.layout, r.schemes[texts[1]], r.nextLine(), records})
	}
}

func (r *reader) view(s signature) *view {
	if r.viewOf[s] == nil {
		r.viewOf[s] = &view{signature: s, steps: map[moment]*snapshot{}, repeats: map[int]int{}}
		r.views = append(r.views, r.viewOf[s])
	}
	return r.viewOf[s]
}

func (v *view) add(index int, time float64, partition int, s section) {
	if latest := v.steps[moment{index, v.repeats[index]}]; latest != nil {
		if _, has := latest.sections[partition]; has || latest.time != time {
			v.repeats[index]++
		}
	}
	at := moment{index, v.repeats[index]}
	if v.steps[at] == nil {
		v.steps[at] = &snapshot{time, map[int]section{}}
	}
	v.steps[at].sections[partition] = s
}

// at returns the view at a step, or nil. A view with one step holds at all of them.
func (v *view) at(step moment) *snapshot {
	if len(v.steps) == 1 {
		for _, only := range v.steps {
			return only
		}
	}
	return v.steps[step]
}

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
func (md *model) document(file *input.File, views []*view, own []*mesh.Field, warnings []string) (*input.Document, error) {
	read := func(step moment) (*input.Document, error) {
		doc := &input.Document{Warnings: slices.Clone(warnings), ReadFields: md.readFields}
		var fields []*mesh.Field
		uses := map[string]int{}
		for _, v := range views {
			name := v.name
			if uses[name]++; uses[name] > 1 {
				name = fmt.Sprintf("%s (%d)", name, uses[name])
			}
			snap := v.at(step)
			if snap == nil {
				continue
			}
			field, missing, err := md.readField(file, v.signature, snap)
			if err != nil {
				return nil, err
			}
			if field.Name = name; missing < md.mesh.Len() {
				fields = append(fields, field)
			}
			if missing > 0 {
				doc.Warnings = append(doc.Warnings, md.lacking(file, name, missing))
			}
		}
		doc.Mesh = md.mesh.WithFields(append(fields, own...))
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

func (md *model) lacking(file *input.File, name string, missing int) string {
	if missing == md.mesh.Len() {
		return file.Errorf("the view %s has values on no element of dimension %d, and is left out", input.Quote(name), md.mesh.Dim).Error()
	}
	return file.Errorf("the view %s has no values on %d of the %d elements", input.Quote(name), missing, md.mesh.Len()).Error()
}

// readFields reads the views of another file, which refer to this mesh's tags.
func (md *model) readFields(file *input.File) (*input.Document, error) {
	if !Sniff(file) {
		return nil, file.Errorf("the values for a Gmsh mesh must be in an MSH file")
	}
	r, err := readSections(file)
	if err != nil {
		return nil, err
	}
	if len(r.views) == 0 {
		return nil, file.Errorf("the file holds no values: it has no $NodeData, $ElementData or $ElementNodeData")
	}
	doc, err := md.document(file, r.views, nil, nil)
	if err == nil && len(doc.Mesh.Fields) == 0 {
		return nil, file.Errorf("the values are on none of the mesh's elements")
	}
	return doc, err
}
