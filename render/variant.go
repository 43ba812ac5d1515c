package render

import (
	"fmt"
	"strings"

	"fevis/scene"
	"fevis/scene/tess"
	"fevis/shaders"
)

// A variant of the surface program has only what a layer needs, and loops that the compiler can
// unroll. A software renderer pays for every branch, taken or not, and for every input of a pixel.
type variant struct {
	solid, inked, angular, logarithmic, unclipped bool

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
		switch v := &b.Vertices[i]; {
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

func variantOf(f *scene.Frame, l *scene.Layer, buffers *stored) variant {
	units := l.Drawing.Units
	return variant{
		solid: l.InSolids, inked: isInked(l), angular: units.Angular, logarithmic: units.IsLogarithmic(),
		unclipped: l.Clip == (tess.Plane{}), lights: len(f.Lighting.Lights), form: buffers.form,
	}
}

func isInked(l *scene.Layer) bool { return l.Levels.Count > 0 || len(l.Contours) > 0 || l.InkRim }

func (v variant) unlit() variant {
	v.lights = 0
	return v
}

// compile puts the variant's macros after the first line of each shader, which is its version.
func (v variant) compile() (program, error) {
	macros := fmt.Sprintf("\n#define LIGHTS %d\n#define FORM %d\n", v.lights, v.form)
	for i, defined := range []bool{v.solid, v.inked, v.angular, v.logarithmic, v.unclipped} {
		if defined {
			macros += "#define " + []string{"SOLID", "INKED", "ANGULAR", "LOGARITHMIC", "UNCLIPPED"}[i] + "\n"
		}
	}
	return newProgram(strings.Replace(shaders.SurfaceVertex, "\n", macros, 1), strings.Replace(shaders.SurfaceFragment, "\n", macros, 1))
}
