package scene

import (
	"fmt"
	"slices"
	"strings"

	"fevis/internal/parts/colour"
	"fevis/internal/parts/derive"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// paintAttributes gives each attribute of the elements, or of the boundary, a colour of its own.
func (p *painting) paintAttributes(d *fieldData) {
	m, sets := d.mesh, d.mesh.Sets
	p.title, p.attributes = "attribute", d.attributes()
	if p.Colouring == ByBoundaryAttribute {
		p.title, p.attributes, sets = "boundary attribute", d.boundaryAttributes(), m.BoundarySets
	}
	p.attributeNames = describeAttributes(p.attributes, sets)
	p.values = basis.Interval{Min: -0.5, Max: colour.CategoryCount + 0.5}
	index := func(attribute int32) float64 {
		i, _ := slices.BinarySearch(p.attributes, attribute)
		return float64(colour.CategoryIndex(i))
	}
	if p.Colouring == ByAttribute {
		p.onElements = derive.Constant(m, func(e int) float64 { return index(m.Attributes[e]) })
		p.paintLower(d.loose(), blank)
		return
	}
	p.paintLower(d.loose(), byAttribute(index))
	p.onElements = derive.Constant(m, func(int) float64 { return 0 })
	p.onParts = constantOnParts(m, func(part tess.Part) float64 {
		if part.Index == tess.Whole || part.Attribute == untagged {
			return 0
		}
		return index(part.Attribute)
	})
}

// describeAttributes returns, for each of some ascending attributes, its number and the names of the sets that have it, the smallest first.
func describeAttributes(attributes []int32, sets []mesh.AttributeSet) []string {
	setsOf := make([][]*mesh.AttributeSet, len(attributes))
	for k := range sets {
		for _, attribute := range sets[k].Attributes {
			if i, found := slices.BinarySearch(attributes, attribute); found {
				setsOf[i] = append(setsOf[i], &sets[k])
			}
		}
	}
	descriptions := make([]string, len(attributes))
	for i, attribute := range attributes {
		its := slices.Compact(setsOf[i]) // a set may list an attribute twice
		slices.SortStableFunc(its, func(a, b *mesh.AttributeSet) int { return len(a.Attributes) - len(b.Attributes) })
		var names []string
		for _, set := range its {
			names = append(names, set.Name)
		}
		descriptions[i] = strings.TrimSpace(fmt.Sprintf("%d  %s", attribute, strings.Join(names, ", ")))
	}
	return descriptions
}

func describeAttribute(attribute int32, sets []mesh.AttributeSet) string {
	return describeAttributes([]int32{attribute}, sets)[0]
}

// legend lists the attributes that are shown.
func (s *Scene) legend(p *painting) *colour.Legend {
	filter := s.Attributes
	if p.Colouring == ByBoundaryAttribute {
		filter = s.BoundaryAttributes
	}
	legend := &colour.Legend{Title: p.title}
	for i, attribute := range p.attributes {
		if filter.shows(attribute) {
			legend.Entries = append(legend.Entries, colour.Entry{Name: p.attributeNames[i], Colour: colour.Categories[colour.CategoryIndex(i)]})
		}
	}
	return legend
}
