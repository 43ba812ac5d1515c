package scene

import (
	"fmt"
	"slices"
	"sync"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A subject says which values are shown.
type subject struct {
	colouring Colouring
	elements  Elements
	boundary  bool // the attributes of a 2D mesh's boundary, and no elements
	field     string
	component basis.Scalar
}

func (s *Scene) subject() subject {
	m := s.data.mesh
	switch {
	case s.Colouring != NoColouring:
		return subject{colouring: s.Colouring}
	case s.Boundary == BoundaryAttributes && m.Dim == 2 && s.Planar() && len(m.Boundary) > 0:
		return subject{boundary: true}
	case s.Elements >= Compression && s.HasPlaneVectors():
		return subject{elements: s.Elements, field: s.data.field.Name}
	case s.Elements > Hidden && s.Elements < Compression && s.Planar():
		return subject{elements: s.Elements}
	case s.data.field != nil:
		return subject{field: s.data.field.Name, component: s.Component}
	}
	return subject{}
}

// A painting is the values of a subject.
type painting struct {
	subject
	title   string
	values  basis.Interval // never of length 0
	varies  bool           // false if values had to be widened for that
	order   int
	lift    bool
	angular bool       // the values are the directions of two components
	ranking *ranking   // of a quality
	legend  []category // if the values are indices of this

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
	*data
	subject
}

// painting returns the values that the settings ask for.
func (s *Scene) painting() *painting {
	return s.paintings.get(paintingKey{s.data, s.subject()}, func() *painting { return s.data.paint(s.subject(), s.stop) })
}

func (d *data) paint(what subject, stop *parallel.Stop) *painting {
	m, p := d.mesh, &painting{subject: what, lift: d.mesh.SpaceDim < 3 && what.colouring == NoColouring}
	rounding := coordinateRounding
	switch {
	case what.colouring.IsQuality():
		p.paintQuality(d, colouringQualities[what.colouring], stop)
		p.values = calmed(p.values, p.ranking.quality, d.bounds().Diagonal())
	case what.colouring != NoColouring:
		p.paintCategories(d)
	case what.boundary:
		attributes := d.boundaryAttributes()
		p.title, p.values = "boundary attribute", basis.Interval{Min: float64(attributes[0]), Max: float64(attributes[len(attributes)-1])}
		p.onParts = constantOnParts(m, func(part tess.Part) float64 { return float64(part.Attribute) })
	case what.elements == Attribute:
		p.title, p.onElements = "attribute", constantOnElements(m, func(e int) float64 { return float64(m.Attributes[e]) })
		p.values = m.Range(p.onElements, 0)
	case what.elements >= Compression:
		p.paintDerived(d, elementDerivations[what.elements], stop)
	case what.elements != Solution:
		p.paintQuality(d, elementQualities[what.elements], stop)
	case what.component == Direction:
		p.title, p.onElements, p.order, p.angular = "direction of "+d.field.Name, d.field.Values, d.field.Order, true
		p.values = directions(m, stoppable(p.onElements, stop))
		p.paintLower(d.lower(), func(lower *lowerData) mesh.Source {
			p.values.Join(directions(lower.mesh, lower.field.Values))
			return lower.field.Values
		})
	case what.component < Direction:
		p.paintDerived(d, componentDerivations[what.component], stop)
	case d.field != nil:
		p.paintField(d, stop)
		rounding = fieldRounding(m.Dim, p.order)
	case m.Dim < 3: // neighbours in different shades, from the upper half of the palette
		colours := m.Colouring()
		count := slices.Max(colours) + 1
		p.values, p.onElements, p.lift = basis.Interval{Min: -count, Max: count}, m.PerElement(colours, 1), false
		p.paintLower(d.loose(), blank)
	default:
		p.values, p.onElements = basis.Interval{Min: -1, Max: 1}, constantOnElements(m, func(int) float64 { return 0 })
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

func (p *painting) paintField(d *data, stop *parallel.Stop) {
	field := p.componentOf(d.field)
	if p.title = field.Name; field.Components > 1 {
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
	if p.component == basis.Magnitude {
		return field
	}
	return field.Component(int(p.component))
}

func (p *painting) paintDerived(d *data, how derivation, stop *parallel.Stop) {
	field := mesh.Field{Components: how.components, Values: how.source(d.mesh, d.field)}
	p.title, p.onElements, p.order = fmt.Sprintf(how.title, d.field.Name), field.Values, d.field.Order
	p.values = d.mesh.Range(stoppable(field.Values, stop), field.Scalar())
	// What is left of a derivative that vanishes is rounding, in proportion to the field.
	if noise := 1e-9 * d.longest() / d.spacing(); !how.ofDisplacement && max(-p.values.Min, p.values.Max) < noise {
		p.values = basis.Interval{Min: -1e3 * noise, Max: 1e3 * noise}
	}
}

func (p *painting) paintQuality(d *data, q mesh.Quality, stop *parallel.Stop) {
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

func constantOnElements(m *mesh.Mesh, value func(e int) float64) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		dst.Reset(basis.SpaceOf(m.Shapes[e], 0), 1, false)
		dst.Coef[0] = value(e)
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
