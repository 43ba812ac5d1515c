package scene

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A category is a line of the legend. The first is what has no attribute.
type category struct {
	attribute int32
	name      string
}

// Beyond categoryColours attributes, colours repeat.
const categoryColours = 255

// categoryPalette is grey, and then hues a golden angle apart in three shades.
var categoryPalette = func() []color.RGBA {
	colours := []color.RGBA{{205, 205, 205, 255}}
	for i := range categoryColours {
		hue := 0.6 + float64(i)/(math.Phi*math.Phi)
		shade := [3][2]float64{{145, 90}, {170, 80}, {115, 75}}[i/5%3]
		channel := func(k float64) uint8 { return uint8(shade[0] + shade[1]*math.Cos(2*math.Pi*(hue-k/3))) }
		colours = append(colours, color.RGBA{channel(0), channel(1), channel(2), 255})
	}
	return colours
}()

func categoryColour(i int) int { return min(i, (i-1)%categoryColours+1) }

func (p *painting) paintCategories(d *data) {
	m, attributes, sets := d.mesh, d.attributes(), d.mesh.Sets
	if p.title = "attribute"; p.colouring == ByBoundaryAttribute {
		p.title, attributes, sets = "boundary attribute", d.boundaryAttributes(), m.BoundarySets
	}
	p.legend = []category{{untagged, "none"}}
	for i, description := range describeAttributes(attributes, sets) {
		p.legend = append(p.legend, category{attributes[i], description})
	}
	colour := func(attribute int32) float64 {
		i, _ := slices.BinarySearch(attributes, attribute)
		return float64(categoryColour(i + 1))
	}
	p.values = basis.Interval{Min: -0.5, Max: categoryColours + 0.5}
	if p.colouring == ByAttribute {
		p.onElements = constantOnElements(m, func(e int) float64 { return colour(m.Attributes[e]) })
		p.paintLower(d.loose(), blank)
		return
	}
	p.paintLower(d.loose(), byAttribute(colour))
	p.onElements = constantOnElements(m, func(int) float64 { return 0 })
	p.onParts = constantOnParts(m, func(part tess.Part) float64 {
		if part.Index == tess.Whole || part.Attribute == untagged {
			return 0
		}
		return colour(part.Attribute)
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

// addLegend lists the attributes that are shown, as many as fit, at the right edge.
func (s *Scene) addLegend(f *Frame, p *painting) {
	filter := s.Attributes
	if p.colouring == ByBoundaryAttribute {
		filter = s.BoundaryAttributes
	}
	var rows []int
	for i, c := range p.legend {
		if i > 0 && filter.shows(c.attribute) {
			rows = append(rows, i)
		}
	}
	pitch, indent, footer := f.em(1.35), f.em(1.4), ""
	if most := max(f.Height/pitch-7, 1); len(rows) > most {
		rows, footer = rows[:most], fmt.Sprintf("and %d more", len(rows)-most)
	} else if len(rows) == 0 {
		footer = "none"
	}
	name := func(i int) string { return f.shortened(p.legend[i].name, f.Width/4) }
	width := max(f.textWidth(p.title), f.textWidth(footer))
	for _, i := range rows {
		width = max(width, indent+f.textWidth(name(i)))
	}
	at := image.Pt(f.Width-width-f.em(0.8), (f.Height-(len(rows)+1)*pitch)/2+f.em(1))
	f.clearWidth = at.X
	f.backdrop(image.Rect(at.X, at.Y-f.em(1), at.X+width, at.Y+(len(rows)+min(len(footer), 1))*pitch+f.em(0.3)).Inset(-f.em(0.4)))
	f.write(p.title, at, f.textSize, f.Ink)
	for _, i := range rows {
		at.Y += pitch
		swatch := image.Rect(at.X, at.Y-f.em(0.85), at.X+f.em(1), at.Y+f.em(0.15))
		f.fill(swatch, f.Ink)
		f.fill(swatch.Inset(f.em(1.0/14)), categoryPalette[categoryColour(i)])
		f.write(name(i), at.Add(image.Pt(indent, 0)), f.textSize, f.Ink)
	}
	f.write(footer, at.Add(image.Pt(0, pitch)), f.textSize, f.Ink)
}
