package scene

import (
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
	"fevis/internal/parts/derive"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A painting is the values of a subject.
type painting struct {
	Subject
	title   string
	values  basis.Interval // never of length 0
	varies  bool           // false if values had to be widened for that
	order   int
	lift    bool
	angular bool     // the values are the directions of two components
	ranking *ranking // of a quality
	// Of a categorical subject, the values are the colours of these.
	attributes     []int32
	attributeNames []string

	onElements mesh.Source
	onParts    tess.Source
	lower      *lowerPainting          // nil if no cells of a lower dimension have these values
	hulls      func() []basis.Interval // of each element's values
}

var (
	colouringQualities = map[Colouring]mesh.Quality{
		ByJacobian: mesh.SignedJacobian, ByScaledJacobian: mesh.ScaledJacobian, ByCondition: mesh.Condition,
		ByDeviation: mesh.Deviation, ByCurvature: mesh.Curvature,
	}
	elementQualities = map[Elements]mesh.Quality{
		Determinant: mesh.Determinant, InverseDeterminant: mesh.InverseDeterminant,
		Condition: mesh.Condition, ConditionPlusInverse: mesh.ConditionPlusInverse,
	}
)

type paintingKey struct {
	data    *fieldData
	subject Subject
	flat    bool
}

func (s *Scene) paintingKey() paintingKey { return paintingKey{s.data, s.subject(), s.Flat} }

// painting returns the values that the settings ask for.
func (s *Scene) painting() *painting {
	key := s.paintingKey()
	return s.paintings.get(key, s.pool.paintings, func() *painting { return key.paint(s.stop) })
}

func (key paintingKey) paint(stop *parallel.Stop) *painting {
	d, what, m := key.data, key.subject, key.data.mesh
	p := &painting{Subject: what, lift: m.SpaceDim < 3 && what.Colouring == NoColouring && !key.flat}
	rounding := coordinateRounding
	switch {
	case what.Colouring.IsQuality():
		p.paintQuality(d, colouringQualities[what.Colouring], stop)
		p.values = qualityRange(p.values, p.ranking.quality, d.bounds().Diagonal())
	case what.Colouring != NoColouring:
		p.paintAttributes(d)
	case what.Boundary:
		attributes := d.boundaryAttributes()
		p.title, p.values = "boundary attribute", basis.Interval{Min: float64(attributes[0]), Max: float64(attributes[len(attributes)-1])}
		p.onParts = constantOnParts(m, func(part tess.Part) float64 { return float64(part.Attribute) })
	case what.Elements == Attribute:
		p.title, p.onElements = "attribute", derive.Constant(m, func(e int) float64 { return float64(m.Attributes[e]) })
		p.values = m.Range(p.onElements, 0)
	case what.derivation() != nil:
		p.paintDerived(d, what.derivation(), stop)
	case what.Elements != Solution:
		p.paintQuality(d, elementQualities[what.Elements], stop)
	case what.Component == Direction:
		p.paintDirection(d, stop)
	case d.field != nil:
		p.paintField(d, stop)
		rounding = fieldRounding(m.Dim, p.order)
	case m.Dim < 3: // neighbours in different shades, from the upper half of the palette
		colours := m.Colouring()
		count := slices.Max(colours) + 1
		p.values, p.onElements, p.lift = basis.Interval{Min: -count, Max: count}, m.PerElement(colours, 1), false
		p.paintLower(d.loose(), blank)
	default:
		p.values, p.onElements = basis.Interval{Min: -1, Max: 1}, derive.Constant(m, func(int) float64 { return 0 })
		p.paintLower(d.loose(), blank)
	}
	if p.onParts == nil {
		p.onParts = tess.OnParts(p.onElements)
	}
	exact := p.values
	p.values = widened(exact, rounding)
	p.varies, p.hulls = p.values == exact, sync.OnceValue(func() []basis.Interval { return hulls(m, p.onElements) })
	return p
}

func (p *painting) paintField(d *fieldData, stop *parallel.Stop) {
	field := p.componentOf(d.field)
	p.title = field.Name
	if field.Components > 1 {
		p.title = fmt.Sprintf("|%s|", field.Name)
	}
	p.onElements, p.order, p.values = field.Values, field.Order, d.field.Span
	if field.Components > 1 || !(p.values.Length() > 0) {
		p.values = d.mesh.Range(stoppable(field.Values, stop), field.Scalar())
	}
	p.paintLower(d.lower(), func(lower *lowerData) mesh.Source {
		values := p.componentOf(lower.field).Values
		p.values.Join(lower.mesh.Range(stoppable(values, stop), field.Scalar()))
		return values
	})
}

func (p *painting) componentOf(field *mesh.Field) *mesh.Field {
	if p.Component == basis.Magnitude {
		return field
	}
	return field.Component(int(p.Component))
}

func (p *painting) paintDirection(d *fieldData, stop *parallel.Stop) {
	p.title, p.onElements, p.order, p.angular = "direction of "+d.field.Name, d.field.Values, d.field.Order, true
	p.values = derive.Directions(d.mesh, stoppable(p.onElements, stop))
	p.paintLower(d.lower(), func(lower *lowerData) mesh.Source {
		p.values.Join(derive.Directions(lower.mesh, lower.field.Values))
		return lower.field.Values
	})
}

func (p *painting) paintDerived(d *fieldData, how *derive.Derivation, stop *parallel.Stop) {
	field := how.Of(d.mesh, d.field)
	p.title, p.onElements, p.order = field.Name, field.Values, field.Order
	p.values = d.mesh.Range(stoppable(field.Values, stop), field.Scalar())
	// What is left of a derivative that vanishes is rounding, in proportion to the field.
	noise := 1e-9 * d.longest() / d.spacing()
	if !how.OfDisplacement && max(-p.values.Min, p.values.Max) < noise {
		p.values = basis.Interval{Min: -1e3 * noise, Max: 1e3 * noise}
	}
}

func (p *painting) paintQuality(d *fieldData, q mesh.Quality, stop *parallel.Stop) {
	m := d.mesh
	p.title, p.ranking, p.onElements, p.order = q.String(), d.ranking(q, stop), m.Quality(q), m.Dim*m.Order
	p.values = p.ranking.values
	p.onParts = func(part tess.Part, dst *basis.Bezier) {
		if part.Index == tess.Whole {
			p.onElements(int(part.Element), dst)
		} else {
			m.QualityOnSide(q, part.Side, dst)
		}
	}
}

func constantOnParts(m *mesh.Mesh, value func(tess.Part) float64) tess.Source {
	return func(part tess.Part, dst *basis.Bezier) {
		dst.Reset(basis.SpaceOf(shapeOf(m, part), 0), 1, false)
		dst.Coef[0] = value(part)
	}
}

func shapeOf(m *mesh.Mesh, part tess.Part) basis.Shape {
	if part.Index == tess.Whole {
		return m.Shapes[part.Element]
	}
	return m.Shapes[part.Element].SideShape(int(part.Index))
}

// scalarOf says which number a painted function stands for.
func scalarOf(values *basis.Bezier) basis.Scalar {
	if values.Components > 1 {
		return basis.Magnitude
	}
	return 0
}

// scalarAt returns the number that is coloured at a point of a part, given the painting's values on it.
func (p *painting) scalarAt(values *basis.Bezier, x basis.Point) float64 {
	if p.angular {
		return derive.DirectionAt(values, x)
	}
	components := make([]float64, values.Components)
	values.Value(x, components)
	if len(components) == 1 {
		return components[0]
	}
	return floats.Norm(components, 2)
}

func hulls(m *mesh.Mesh, values mesh.Source) []basis.Interval {
	hulls := bulk.Make[basis.Interval](m.Len())
	parallel.For(m.Len(), func(start, end int) {
		var b basis.Bezier
		for e := start; e < end; e++ {
			values(e, &b)
			hulls[e] = b.Hull(scalarOf(&b))
		}
	})
	return hulls
}
