// Package report answers "fevis info", "fevis probe" and "fevis check", as text or JSON.
package report

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf16"

	"fevis/internal/base/plain"
	"fevis/loaders"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

type info struct {
	Format                string         `json:"format"`
	Dimension             int            `json:"dimension"`
	SpaceDimension        int            `json:"space_dimension"`
	Elements              int            `json:"elements"`
	Shapes                map[string]int `json:"shapes"`
	SplitCells            int            `json:"split_cells"` // the polygons or polyhedra that some elements were cut from
	Order                 int            `json:"order"`
	Attributes            []int32        `json:"attributes"`
	AttributeSets         []namedSet     `json:"attribute_sets"`
	BoundaryElements      int            `json:"boundary_elements"`
	BoundaryAttributes    []int32        `json:"boundary_attributes"`
	BoundaryAttributeSets []namedSet     `json:"boundary_attribute_sets"`
	EdgeAttributes        []int32        `json:"edge_attributes"`
	VertexAttributes      []int32        `json:"vertex_attributes"`
	LooseCells            int            `json:"loose_cells"`
	Bounds                [2][3]number   `json:"bounds"`
	Measure               number         `json:"measure"`
	Centroid              []number       `json:"centroid"`
	BoundaryMeasure       number         `json:"boundary_measure"`
	Fields                []fieldInfo    `json:"fields"`
	Step                  int            `json:"step"`
	Times                 []number       `json:"times"` // empty unless this is a series
}

type namedSet struct {
	Name       string  `json:"name"`
	Attributes []int32 `json:"attributes"`
}

// A fieldInfo's range is that of the magnitude if there are several components.
type fieldInfo struct {
	Name       string  `json:"name"`
	Components int     `json:"components"`
	Order      int     `json:"order"`
	Min        *number `json:"min"` // nil if the field has no values
	Max        *number `json:"max"`
	NonFinite  int     `json:"non_finite"`
}

// Info describes a mesh, its fields and the series that it is a step of.
func Info(w io.Writer, doc *loaders.Document, asJSON bool) error {
	in := describe(doc.Mesh)
	in.Format, in.Step, in.Times = doc.Format, doc.Index, numbers(doc.Times)
	if asJSON {
		return writeJSON(w, in)
	}
	return in.print(w)
}

// writeJSON writes a line of JSON, with escapes also for those characters that
// JSON allows but a terminal would act on.
func writeJSON(w io.Writer, in info) error {
	data, err := json.Marshal(in)
	if err != nil {
		return err
	}
	var line strings.Builder
	for _, r := range string(data) {
		if unicode.IsGraphic(r) {
			line.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&line, `\u%04x`, unit)
		}
	}
	_, err = fmt.Fprintln(w, line.String())
	return err
}

func describe(m *mesh.Mesh) info {
	in := info{
		Dimension: m.Dim, SpaceDimension: m.SpaceDim, Elements: m.Len(), Order: m.Order,
		Shapes: map[string]int{}, Fields: []fieldInfo{},
		Attributes: distinct(m.Attributes), AttributeSets: namedSets(m.Sets),
		BoundaryElements: len(m.Boundary), BoundaryAttributeSets: namedSets(m.BoundarySets),
		BoundaryMeasure: number(m.BoundaryMeasure()),
	}
	for _, shape := range m.Shapes {
		in.Shapes[shape.String()]++
	}
	for e := 1; e < len(m.Fragments); e++ {
		if m.Fragments[e].Continues && !m.Fragments[e-1].Continues {
			in.SplitCells++
		}
	}
	for _, side := range m.Boundary {
		in.BoundaryAttributes = append(in.BoundaryAttributes, side.Attribute)
	}
	in.BoundaryAttributes = distinct(in.BoundaryAttributes)
	in.EdgeAttributes, in.VertexAttributes = marked(m, basis.Segment), marked(m, basis.Vertex)
	if loose := m.LowerCells(); loose != nil {
		in.LooseCells = loose.Len()
	}
	for k, along := range m.Bounds() {
		in.Bounds[0][k], in.Bounds[1][k] = number(along.Min), number(along.Max)
	}
	measure, centroid := m.Measure()
	in.Measure, in.Centroid = number(measure), numbers(centroid[:])
	for _, f := range m.Fields {
		field := fieldInfo{Name: f.Name, Components: f.Components, Order: f.Order, NonFinite: f.NonFinite}
		if f.Values != nil {
			values := m.FieldRange(f)
			field.Min, field.Max = new(number(values.Min)), new(number(values.Max))
		}
		in.Fields = append(in.Fields, field)
	}
	return in
}

func marked(m *mesh.Mesh, shape basis.Shape) (attributes []int32) {
	for i, attribute := range m.Marks.Attributes {
		if m.Marks.Shapes[i] == shape {
			attributes = append(attributes, attribute)
		}
	}
	return distinct(attributes)
}

func distinct(values []int32) []int32 {
	sorted := append([]int32{}, values...)
	slices.Sort(sorted)
	return slices.Compact(sorted)
}

func namedSets(sets []mesh.AttributeSet) []namedSet {
	named := []namedSet{}
	for _, set := range sets {
		named = append(named, namedSet{set.Name, distinct(set.Attributes)})
	}
	return named
}

func (in info) print(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row := func(name, value string) { fmt.Fprintf(table, "%s\t%s\n", name, plain.Text(value)) }
	attributes := func(name string, all []int32, sets []namedSet) {
		row(name, runs(all))
		for _, set := range sets {
			row("", fmt.Sprintf("%q: %s", set.Name, runs(set.Attributes)))
		}
	}
	var shapes []string
	for _, shape := range slices.Sorted(maps.Keys(in.Shapes)) {
		shapes = append(shapes, fmt.Sprintf("%s %d", shape, in.Shapes[shape]))
	}
	measures := []string{"count", "length", "area", "volume"}

	row("format", in.Format)
	row("dimension", fmt.Sprintf("%d, in %dD space", in.Dimension, in.SpaceDimension))
	row("elements", fmt.Sprintf("%d (%s)", in.Elements, strings.Join(shapes, ", ")))
	if in.SplitCells > 0 {
		row("split cells", fmt.Sprintf("%d, whose parts count as elements", in.SplitCells))
	}
	row("order", strconv.Itoa(in.Order))
	attributes("attributes", in.Attributes, in.AttributeSets)
	row("bounds", tuple(in.Bounds[0][:in.SpaceDimension])+" to "+tuple(in.Bounds[1][:in.SpaceDimension]))
	row(measures[in.Dimension], in.Measure.String())
	row("centroid", tuple(in.Centroid[:in.SpaceDimension]))
	row("boundary elements", strconv.Itoa(in.BoundaryElements))
	if in.BoundaryElements > 0 {
		attributes("boundary attributes", in.BoundaryAttributes, in.BoundaryAttributeSets)
		if in.Dimension > 1 {
			row("boundary "+measures[in.Dimension-1], in.BoundaryMeasure.String())
		}
	}
	if len(in.EdgeAttributes) > 0 {
		row("edge attributes", runs(in.EdgeAttributes))
	}
	if len(in.VertexAttributes) > 0 {
		row("vertex attributes", runs(in.VertexAttributes))
	}
	if in.LooseCells > 0 {
		row("loose cells", strconv.Itoa(in.LooseCells))
	}
	for _, f := range in.Fields {
		row("field", f.String())
	}
	if len(in.Times) > 0 {
		row("steps", fmt.Sprintf("%d, at times %s", len(in.Times), abridged(in.Times)))
		row("this step", fmt.Sprintf("%d, at time %v", in.Step, in.Times[in.Step]))
	}
	return table.Flush()
}

// abridged lists numbers, and leaves out the middle of a long list.
func abridged(values []number) string {
	const head, tail = 8, 2
	if len(values) > head+tail+1 {
		return list(values[:head]) + ", ..., " + list(values[len(values)-tail:])
	}
	return list(values)
}

func (f fieldInfo) String() string {
	text, quantity := fmt.Sprintf("%q: order %d", f.Name, f.Order), ""
	if f.Components > 1 {
		text, quantity = fmt.Sprintf("%s, %d components", text, f.Components), "magnitude "
	}
	switch {
	case f.Min == nil:
		text += ", no values"
	case *f.Min > *f.Max:
		text += ", no finite values"
	default:
		text += fmt.Sprintf(", %sfrom %v to %v", quantity, *f.Min, *f.Max)
	}
	if f.NonFinite > 0 {
		text += fmt.Sprintf(", %d NaN or infinite", f.NonFinite)
	}
	return text
}

// runs writes ascending numbers with their runs shortened, as in "1-4, 7".
func runs(sorted []int32) string {
	var parts []string
	for i := 0; i < len(sorted); i++ {
		first := sorted[i]
		for i+1 < len(sorted) && sorted[i+1] == sorted[i]+1 {
			i++
		}
		if sorted[i] == first {
			parts = append(parts, fmt.Sprint(first))
		} else {
			parts = append(parts, fmt.Sprintf("%d-%d", first, sorted[i]))
		}
	}
	return strings.Join(parts, ", ")
}
