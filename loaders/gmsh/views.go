package gmsh

import (
	"cmp"
	"math"
)

// A place says what a view's values belong to. It is the name of their section.
type place string

const (
	onNodes        place = "NodeData"
	onElements     place = "ElementData"
	onElementNodes place = "ElementNodeData"
)

var places = []place{onNodes, onElements, onElementNodes}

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
	chunk          chunk
	start, records int
	fault          error // in its header or scheme
}

// readView notes where the values are of the section whose content starts at an offset.
func (r *reader) readView(p place, start int) {
	h := r.readViewHeader()
	s := section{layout: r.layout, scheme: r.schemes[h.scheme], chunk: r.chunk, start: r.nextLine()}
	s.records = r.checked(int64(h.records), "values", 1+h.components)
	s.fault = r.finishSection(string(p), start)
	if p == onElementNodes {
		s.fault = cmp.Or(s.fault, s.scheme.fault)
	}
	if s.records == 0 && s.fault == nil {
		return
	}
	v := r.view(signature{cmp.Or(h.name, "view"), p, h.components})
	if h.components > 0 || len(v.steps) == 0 { // an unreadable header adds no step
		v.add(h.step, h.time, h.partition, s)
	}
}

// A viewHeader is the tags that come before a section's values.
type viewHeader struct {
	name, scheme                         string
	time                                 float64
	step, components, records, partition int
}

// readViewHeader returns only the name after an error.
func (r *reader) readViewHeader() viewHeader {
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
	}
	if r.err() != nil {
		return viewHeader{name: texts[0]}
	}
	return viewHeader{texts[0], texts[1], time, numbers[0], numbers[1], numbers[2], numbers[3]}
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
