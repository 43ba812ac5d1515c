// Package represent turns complex and quadrature data into real fields that can be drawn.
package represent

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"fevis/internal/parts/scratch"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// Ways returns the names of the ways to show a field, in GLVis's order; none if it is real or nil.
func Ways(f *mesh.Field) []string {
	switch {
	case f == nil || f.Kind == mesh.Real:
		return nil
	case f.Kind == mesh.Complex:
		return []string{"magnitude", "phase", "real", "imaginary"}
	}
	return []string{"cells", "interpolated", "projected"}
}

// Way returns the way in which a field is shown when one is wanted: that one if it applies, or else the first.
// As in GLVis, quadrature data is always projected if some element is no tensor product.
func Way(m *mesh.Mesh, f *mesh.Field, wanted string) string {
	ways := Ways(f)
	if f.Kind == mesh.Quadrature && !isTensorProduct(m) {
		return "projected"
	}
	return ways[max(slices.Index(ways, wanted), 0)]
}

func isTensorProduct(m *mesh.Mesh) bool {
	return !slices.ContainsFunc(m.Shapes, func(shape basis.Shape) bool { return len(shape.Corners()) != 1<<shape.Dim() })
}

// Show returns the mesh and the field that show f in one of its Ways. Complex values are first turned by some periods.
func Show(m *mesh.Mesh, f *mesh.Field, way string, periods float64) (*mesh.Mesh, *mesh.Field, error) {
	if f.Kind == mesh.Complex {
		return m, complexPart(m, f, way, periods), nil
	}
	shown := *f
	shown.Kind = mesh.Real
	var err error
	switch {
	case f.Order == 0: // all ways are the same
	case !isTensorProduct(m): // its loader has projected it
	case way == "cells":
		m, shown.Values = cells(m, f)
		m.Fields, shown.Order = []*mesh.Field{&shown}, 0
	case way == "projected":
		shown.Values, err = project(m, f)
	}
	return m, &shown, err
}

// Components returns the number of a field's components, of which a complex one counts once.
func Components(f *mesh.Field) int {
	if f.Kind == mesh.Complex {
		return f.Components / 2
	}
	return f.Components
}

// Component returns one of those as a field of the same kind.
func Component(f *mesh.Field, c int) *mesh.Field {
	n, one := Components(f), *f.Component(c)
	one.Kind, one.Warning = f.Kind, f.Warning
	if f.Kind == mesh.Complex {
		one.Components, one.Values = 2, combine(f, 2, func(from, to []float64) { to[0], to[1] = from[c], from[n+c] })
	}
	return &one
}

// combine returns a linear function of a field's components.
func combine(f *mesh.Field, components int, linear func(from, to []float64)) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		whole := scratch.Bezier()
		defer scratch.Release(whole)
		f.Values(e, whole)
		dst.Reset(whole.Space, components, whole.Rational)
		for i := range whole.Size() {
			linear(whole.Control(i), dst.Control(i))
			if whole.Rational {
				dst.Control(i)[components] = whole.Weight(i)
			}
		}
	}
}

// highestFit bounds the order of the polynomial that stands for a scalar's magnitude, which is twice the field's.
const highestFit = 8

// complexPart works on each component. The real and imaginary parts are exact. The others are no
// polynomials, and are interpolated as in GLVis: those of vectors at Gauss points, since their
// components may jump between elements. The phase is GLVis's too, the angle from the imaginary axis.
func complexPart(m *mesh.Mesh, f *mesh.Field, way string, periods float64) *mesh.Field {
	n := Components(f)
	sin, cos := math.Sincos(2 * math.Pi * periods)
	part := map[string]func(re, im float64) float64{
		"magnitude": math.Hypot, "phase": math.Atan2,
		"real": func(re, _ float64) float64 { return re }, "imaginary": func(_, im float64) float64 { return im },
	}[way]
	each := func(from, to []float64) {
		for c := range n {
			to[c] = part(from[c]*cos-from[n+c]*sin, from[c]*sin+from[n+c]*cos)
		}
	}
	shown := &mesh.Field{Name: fmt.Sprintf("%s (%s)", f.Name, way), Components: n, Order: f.Order, NonFinite: f.NonFinite}
	if way == "phase" {
		shown.Span = basis.Interval{Min: -math.Pi, Max: math.Pi}
	} else if way != "magnitude" {
		reach := m.Range(f.Values, basis.Magnitude).Max
		shown.Span = basis.Interval{Min: -reach, Max: reach}
		shown.Values = combine(f, n, each)
		return shown
	}
	if way == "magnitude" && n == 1 {
		shown.Order = max(f.Order, min(2*f.Order, highestFit))
	}
	var fits [basis.Pyramid + 1]func() *basis.Interpolation
	for shape := range fits {
		fits[shape] = sync.OnceValue(func() *basis.Interpolation {
			if n == 1 || shown.Order == 0 {
				return basis.SpaceOf(basis.Shape(shape), shown.Order).Lobatto()
			}
			gauss, _ := basis.GaussLegendre(shown.Order + 1)
			return basis.NewInterpolation(basis.Shape(shape), gauss)
		})
	}
	shown.Values = func(e int, dst *basis.Bezier) {
		whole, parts := scratch.Bezier(), make([]float64, 2*n)
		defer scratch.Release(whole)
		f.Values(e, whole)
		fit := fits[whole.Shape]()
		dst.Reset(fit.Space, n, false)
		for i, x := range fit.Nodes {
			whole.Value(x, parts)
			each(parts, dst.Control(i))
		}
		fit.Apply(dst)
	}
	return shown
}
