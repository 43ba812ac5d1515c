package scene

import (
	"math"
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// content says which values are shown: an Elements, or the boundary's attributes.
type content int

const boundaryContent content = -1

func (s *Scene) content() content {
	switch {
	case s.Boundary == BoundaryAttributes && s.mesh.Dim == 2 && s.Planar() && len(s.mesh.Boundary) > 0:
		return boundaryContent
	case s.Elements == Hidden || !s.Planar():
		return content(Solution)
	}
	return content(s.Elements)
}

// A layer is the surface with one content, and its latest drawing.
type layer struct {
	content content
	title   string
	values  basis.Interval // never of length 0
	surface *tess.Surface

	drawing *tess.Drawing
	drawnAs viewKey
}

var qualities = map[Elements]struct {
	title   string
	quality mesh.Quality
}{
	Determinant:          {"det J", mesh.Determinant},
	InverseDeterminant:   {"1 / det J", mesh.InverseDeterminant},
	Condition:            {"κ", mesh.Condition},
	ConditionPlusInverse: {"κ + 1/κ", mesh.ConditionPlusInverse},
}

// shown returns the layer that the settings ask for, making it if need be.
func (s *Scene) shown() *layer {
	if s.layer == nil || s.layer.content != s.content() {
		s.layer = s.newLayer()
	}
	return s.layer
}

func (s *Scene) newLayer() *layer {
	m, l := s.mesh, &layer{content: s.content(), values: basis.Empty()}
	spec := tess.Spec{Mesh: m, Lift: s.Planar()}
	switch elements := Elements(l.content); {
	case l.content == boundaryContent:
		l.title, spec.BoundaryOnly = "boundary attribute", true
		for _, side := range m.Boundary {
			l.values.Add(float64(side.Attribute))
		}
	case elements == Attribute:
		attributes := make([]float64, m.Len())
		for e, attribute := range m.Attributes {
			attributes[e] = float64(attribute)
		}
		l.title, spec.Values = "attribute", m.PerElement(attributes, 1)
		l.values = m.Range(spec.Values, 0)
	case elements != Solution:
		l.title, spec.Values = qualities[elements].title, m.Quality(qualities[elements].quality)
		l.values = m.Range(spec.Values, 0)
	case s.field != nil:
		l.title, spec.Values = s.field.Name, s.field.Values
		l.values = m.Range(spec.Values, s.field.Scalar())
		if s.field.Components > 1 {
			l.title = "|" + l.title + "|"
		}
	case m.Dim < 3: // neighbours in different shades, from the upper half of the palette
		colours := m.Colouring()
		count := slices.Max(colours) + 1
		l.values, spec.Values, spec.Lift = basis.Interval{Min: -count, Max: count}, m.PerElement(colours, 1), false
	default:
		l.values = basis.Interval{Min: -1, Max: 1}
	}
	l.values = widened(l.values)
	spec.Units = tess.Units{Length: 1, ValueOrigin: l.values.Middle(), ValueUnit: l.values.Length()}
	for k, along := range s.bounds {
		spec.Units.Origin[k] = along.Middle()
	}
	if size := s.size(); size > 0 {
		spec.Units.Length = size
	}
	if m.SpaceDim == 1 {
		spec.Ribbon = ribbonShare * spec.Units.Length
	}
	l.surface = tess.NewSurface(spec)
	return l
}

// size returns the longest side of the mesh's box.
func (s *Scene) size() float64 {
	return max(s.bounds[0].Length(), s.bounds[1].Length(), s.bounds[2].Length())
}

// widened gives a constant, or nothing at all, a range to be coloured in, as GLVis does.
func widened(values basis.Interval) basis.Interval {
	if !(values.Min <= values.Max) {
		return basis.Interval{Max: 1}
	}
	size := max(math.Abs(values.Min), math.Abs(values.Max))
	if size < 1e-300 {
		size = 1e-3
	}
	if least := 1e-5 * size; values.Length() < least {
		return basis.Interval{Min: values.Min - least/2, Max: values.Max + least/2}
	}
	return values
}

// ValueRange returns the values at the ends of the palette.
func (s *Scene) ValueRange() basis.Interval {
	if chosen, ok := s.ranges[s.content()]; ok {
		return chosen
	}
	return s.shown().values
}

// SetValueRange fixes the range for what the elements now show. An empty range returns to that of the data.
func (s *Scene) SetValueRange(values basis.Interval) {
	if s.ranges[s.content()] = values; !(values.Length() > 0) {
		delete(s.ranges, s.content())
	}
}

// levelLines are count+1 equally spaced values, over the value range if values is empty.
type levelLines struct {
	values basis.Interval
	count  int
}

var standardLevelLines = levelLines{count: 15}

// SetLevelLines draws lines at both ends of values and in between, leaving count intervals.
func (s *Scene) SetLevelLines(values basis.Interval, count int) {
	s.levelLines = levelLines{values, count}
}

func (s *Scene) levels() (first, step float64, count int) {
	values := s.levelLines.values
	if !(values.Length() > 0) {
		values = s.ValueRange()
	}
	return values.Min, values.Length() / float64(s.levelLines.count), s.levelLines.count
}
