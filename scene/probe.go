package scene

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/ui"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A probedCell is the element or the lower cell that is selected.
type probedCell struct {
	data          *fieldData // of the mesh that it is in
	index, number int        // in that mesh, and as the user knows it
	sets          []mesh.AttributeSet
}

func (s *Scene) probedCell() (cell probedCell, selected bool) {
	m := s.data.mesh
	if s.built == nil || s.selectedLower(s.built.painting) < 0 {
		return probedCell{s.data, s.selection.Element, s.selection.Element, m.Sets}, s.selection.Element >= 0
	}
	lower := s.built.painting.lower
	cell = probedCell{data: lower.fieldData, index: s.selectedLower(s.built.painting), number: s.selection.Lower}
	if lower.mesh.Shapes[cell.index].Dim() == m.Dim-1 {
		cell.sets = m.BoundarySets
	}
	return cell, true
}

// ProbedPoint returns the place in space of the selected point, if there is one.
func (s *Scene) ProbedPoint() (x basis.Point, selected bool) {
	cell, selected := s.probedCell()
	if selected {
		var geometry basis.Bezier
		cell.data.mesh.Geometry(cell.index, &geometry)
		geometry.Value(s.selection.At, x[:geometry.Components])
	}
	return x, selected
}

// Probe describes the selected point, if there is one.
func (s *Scene) Probe() (facts []Fact) {
	cell, selected := s.probedCell()
	if !selected {
		return nil
	}
	add := func(name, value string) { facts = append(facts, Fact{Name: name, Value: value}) }
	m, e := cell.data.mesh, cell.index
	location := m.LocationAt(e, s.selection.At)
	position, _ := s.ProbedPoint()
	var geometry, values basis.Bezier
	m.Geometry(e, &geometry)

	add("element", fmt.Sprint(cell.number))
	if m.IDs != nil {
		add("file's ID", fmt.Sprint(m.IDs[e]))
	}
	add("shape", m.Shapes[e].String())
	orders := fmt.Sprint(geometry.Order)
	if field := cell.data.field; field != nil {
		field.Values(e, &values)
		orders += fmt.Sprintf(", field %d", min(values.Order, field.Order))
	}
	add("order", orders)
	add("attribute", describeAttribute(m.Attributes[e], cell.sets))
	if s.selection.Boundary != untagged {
		add("boundary", describeAttribute(s.selection.Boundary, m.BoundarySets))
	}
	// The point has as many digits as it takes to tell the element's parts apart.
	add("point", numbers(position[:m.SpaceDim], digitsFor(r3.Norm(centreOf(&geometry)), mesh.HullBox(&geometry).Diagonal())))
	add("reference", numbers(location.Reference[:m.Shapes[e].Dim()], 4))
	for _, field := range s.probedFields(cell) {
		add(field.Name, numbers(field.At(location), 6))
	}
	add("det J", fmt.Sprintf("%.6g", location.Determinant))
	b := s.built
	if b != nil && b.data == s.data && b.painting.ranking != nil {
		r := b.painting.ranking
		if r.quality != mesh.SignedJacobian {
			add(r.quality.String(), fmt.Sprintf("%.6g", m.QualityAt(r.quality, location)))
		}
		add("at its worst", fmt.Sprintf("%.6g, place %d of %d", r.worst[e], slices.Index(r.order, int32(e))+1, m.Len()))
	}
	return facts
}

// probedFields returns the fields that are drawn on a cell: in colours, as vectors and as isosurfaces.
func (s *Scene) probedFields(cell probedCell) (fields []*mesh.Field) {
	drawn := []*fieldData{cell.data}
	if cell.data == s.data {
		drawn = append(drawn, s.vectorData(), s.isoData())
	}
	for _, d := range drawn {
		if d != nil && d.field != nil && !slices.Contains(fields, d.field) {
			fields = append(fields, d.field)
		}
	}
	return fields
}

// AddProbe marks the selected point, if there is one, and lists what is known of it.
func (s *Scene) AddProbe(f *Frame) {
	facts := s.Probe()
	if s.built != nil && facts != nil {
		s.MarkProbe(f)
		ui.Facts(f.Canvas(), facts, 0)
	}
}

// MarkProbe marks the selected point, if there is one.
func (s *Scene) MarkProbe(f *Frame) {
	if s.built == nil || s.built.probed == nil {
		return
	}
	pixel, inFront := s.place(&s.built.stage).pixel(s.built.probed.at)
	if inFront {
		f.Canvas().Dot(pixel, 0.29, white)
		f.Canvas().Dot(pixel, 0.17, black)
	}
}

func digitsFor(magnitude, detail float64) int {
	digits := 6
	for ; magnitude > 100*detail && digits < 15; digits++ {
		magnitude /= 10
	}
	return digits
}

func numbers(values []float64, digits int) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = fmt.Sprintf("%.*g", digits, value)
	}
	return strings.Join(texts, ", ")
}
