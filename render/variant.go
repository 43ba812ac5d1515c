package render

import (
	"fmt"
	"slices"

	"fevis/scene"
	"fevis/scene/tess"
	"fevis/shaders"
)

// A variant of the surface program has only what a layer needs, and loops that the compiler can
// unroll. A software renderer pays for every branch, taken or not, and for every input of a pixel.
type variant struct {
	solid, inked, angular, logarithmic, unclipped bool

	multisampled bool // matters only if it is inked
	paged        bool // see storeCoefficients
	widened      bool // it draws lines, which are never inked

	lights int
	form   int32 // see commonForm
}

// Besides a tess.Vertex.Form, a variant's form may be one of these.
const (
	interpolated = 0  // no pixel is evaluated from control points
	anyForm      = -1 // each vertex says how
)

// Unrolling the loops for more control points than this would take longer than it saves.
const mostUnrolledCoefficients = 64

// commonForm returns the form of all parts that have coefficients, if they agree and it is worth a variant.
func commonForm(b *tess.Buffers) int32 {
	if len(b.Coefficients) == 0 {
		return interpolated
	}
	form, lastFirst, parts := int32(interpolated), int32(-1), 0
	for i := range b.Vertices {
		v := &b.Vertices[i]
		switch {
		case v.Form == interpolated || v.First == lastFirst:
		case v.Form != form && form != interpolated:
			return anyForm
		default:
			form, lastFirst, parts = v.Form, v.First, parts+1
		}
	}
	if len(b.Coefficients) > parts*mostUnrolledCoefficients {
		return anyForm
	}
	return form
}

// variantOf returns the variant for a layer's faces.
func variantOf(t *tile, l *scene.Layer, buffers *stored) variant {
	units := l.Drawing.Units
	return variant{
		solid: l.InSolids, inked: isInked(l), angular: units.Angular, logarithmic: units.IsLogarithmic(),
		unclipped: l.Clip == (tess.Plane{}), multisampled: t.multisampled && isInked(l), paged: buffers.paged,
		lights: len(t.Lighting.Lights), form: buffers.form,
	}
}

func isInked(l *scene.Layer) bool { return l.Levels.Count > 0 || len(l.Contours) > 0 || l.InkRim }

// forSeams returns the variant for lines in the colours and the light of the faces.
func (v variant) forSeams() variant {
	v.widened, v.inked, v.multisampled, v.unclipped = true, false, false, false
	return v
}

// forCurves returns the variant for lines that are not lit.
func (v variant) forCurves() variant {
	v.lights = 0
	return v.forSeams()
}

func (v variant) sources() sources {
	s := sources{vertex: shaders.SurfaceVertex, fragment: shaders.SurfaceFragment}
	if v.widened {
		s.geometry = shaders.LineGeometry
	}
	macros := []string{"SURFACE", fmt.Sprint("LIGHTS ", v.lights), fmt.Sprint("FORM ", v.form)}
	for name, defined := range map[string]bool{
		"SOLID": v.solid, "INKED": v.inked, "ANGULAR": v.angular, "LOGARITHMIC": v.logarithmic, "UNCLIPPED": v.unclipped,
		"MULTISAMPLED": v.multisampled, "PAGED": v.paged, "WIDENED": v.widened,
	} {
		if defined {
			macros = append(macros, name)
		}
	}
	slices.Sort(macros) // drivers find the shaders that they have compiled before by their text
	return s.with(macros...)
}
