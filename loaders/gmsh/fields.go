package gmsh

import (
	"maps"
	"math"
	"slices"

	"fevis/internal/base/bulk"
	"fevis/loaders/internal/fill"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A table is a view's values at one step: a record for each node or element that has one.
type table struct {
	*model
	signature
	records tagIndex // by the position of the node or element
	values  []float64
	spans   []span // for each record on an element
}

// A span is where an element's values start, and how they make a function.
type span struct {
	start int
	*element
}

// readField reads a view at one step, and counts the elements on which it has no values. There it is NaN.
func (md *model) readField(s signature, snap *snapshot) (field *mesh.Field, missing int, err error) {
	records := 0
	for _, section := range snap.sections {
		records += section.records
	}
	t := &table{model: md, signature: s, records: indexFor(records)}
	for _, partition := range slices.Sorted(maps.Keys(snap.sections)) {
		if err := t.read(snap.sections[partition]); err != nil {
			return nil, 0, err
		}
	}
	field = &mesh.Field{Components: s.components, Values: t.source, NonFinite: input.CountNonFinite(t.values)}
	var room []int32
	for e := range md.mesh.Len() {
		var el *element
		if el, room, _ = t.find(e, room); el == nil {
			missing++
		} else {
			field.Order = max(field.Order, el.fit.Order)
		}
	}
	t.addLowerValues(field)
	return field, missing, nil
}

// read adds a section's records. Those on points are passed over.
func (t *table) read(s section) error {
	if s.fault != nil {
		return viewFault{s.fault}
	}
	d := decoder{layout: s.layout}
	d.begin(s.chunk, s.start)
	if d.err() != nil {
		return d.err()
	}
	d.beginDataAt(s.start)
	t.values = bulk.Grow(t.values, s.records*t.components)
	for i := 0; i < s.records && d.err() == nil; i++ {
		tag, count, start := d.whole("a tag", 4), 1, len(t.values)
		if t.place == onElementNodes {
			count = d.checked(int64(d.int("the number of values")), "values", t.components)
		}
		for range count * t.components {
			t.values = append(t.values, d.float("a value"))
		}
		if t.place == onNodes {
			if node, found := t.nodes.find(tag); found {
				t.records.set(int64(node), int32(start/t.components))
			}
		} else if e, found := t.elements().find(tag); found {
			own := t.typeOf(int(e))
			el := elementFor(own, count, s.scheme, t.place)
			if el == nil && int(e) < t.mesh.Len() {
				d.fail("element %d has %d values, which fit neither its type (%d) nor an interpolation scheme", tag, count, own.number)
			}
			t.records.set(int64(e), int32(len(t.spans)))
			t.spans = append(t.spans, span{start, el})
		}
	}
	d.expect(endOf(string(t.place)))
	if d.err() != nil {
		return viewFault{d.err()}
	}
	return nil
}

// A viewFault is an error in what a view holds, rather than in reading the file.
type viewFault struct{ error }

// elementFor returns the element that takes so many values on a cell, or nil.
// Without a scheme that fits they are nodal values, perhaps of another order than the cell's.
func elementFor(own *elementType, count int, s scheme, p place) *element {
	switch {
	case p == onElementNodes && count > 0 && s.shapes[own.shape].count == count:
		return s.shapes[own.shape].element()
	case count == 1:
		return constants()[own.shape]
	case count == own.nodeCount:
		return own.element()
	}
	if other := typeWith(own.shape, count); other != nil {
		return other.element()
	}
	return nil
}

// find returns the arguments that convert needs for element e, or a nil element
// if the view lacks values there. It may use room for the positions.
func (t *table) find(e int, room []int32) (el *element, positions []int32, values []float64) {
	if t.place != onNodes {
		record, found := t.records.find(int64(e))
		if !found || t.spans[record].element == nil {
			return nil, nil, nil
		}
		s := t.spans[record]
		return s.element, s.sequence, t.values[s.start:]
	}
	cells, e := t.cell(e)
	own, positions := cells.typeOf(e), room[:0]
	corners := len(own.shape.Corners())
	for i, node := range cells.nodesOf(e) {
		if record, found := t.records.find(int64(node)); found {
			positions = append(positions, record)
		} else if i < corners {
			return nil, positions, nil
		}
	}
	switch len(positions) {
	case own.nodeCount:
		return own.element(), positions, t.values
	case corners: // a first-order field on a curved mesh
		return typeWith(own.shape, corners).element(), positions, t.values
	}
	return nil, positions, nil
}

func (t *table) source(e int, dst *basis.Bezier) {
	var room [128]int32
	if el, positions, values := t.find(e, room[:]); el != nil {
		el.convert(positions, values, t.components, dst)
		return
	}
	fill.Constant(dst, t.typeOf(e).shape, t.components, math.NaN())
}
