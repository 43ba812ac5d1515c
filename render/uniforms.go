package render

import (
	"fmt"
	"math"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fevis/scene"
	"fevis/scene/matrix"
	"fevis/scene/tess"
)

// setUniforms puts a surface program in use, for a layer.
func setUniforms(s program, t *tile, l *scene.Layer) {
	gl.UseProgram(uint32(s))
	s.setInt("palette", paletteUnit)
	s.setInt("coefficients", coefficientsUnit)
	s.setMatrix("transform", t.transform(l))
	s.setMatrix("modelView", t.ModelView.Times(l.Drawing.ToUnits))
	s.setMatrix("normalMatrix", t.Normal)
	s.setQuad("clipPlane", clipPlane(l))
	setColours(s, t, l)
	setInk(s, t, l)
	setLighting(s, &t.Lighting)
}

// clipPlane returns the coefficients of a function of the vertices' positions that is positive where the layer is kept.
func clipPlane(l *scene.Layer) [4]float64 {
	normal := l.Clip.Normal
	return matrix.M{{-normal.X, -normal.Y, -normal.Z, l.Clip.Offset}}.Times(l.Drawing.ToUnits)[0]
}

// logarithmOffset returns what surface.frag's logarithm leaves out of a value's natural logarithm.
func logarithmOffset(units tess.Units) float64 {
	if units.ValueOrigin > 0 {
		return math.Log(units.ValueOrigin)
	}
	return math.Log(units.ValueUnit)
}

func setColours(s program, t *tile, l *scene.Layer) {
	units, values := l.Drawing.Units, t.Values
	s.setBool("filled", l.Faces)
	s.setFloat("magnitudeOffset", units.Value(0))
	s.setFloat("perRadian", 1/units.ValueUnit)
	s.setFloat("hatchPitch", t.drawn(float64(t.HatchPitch())))
	if !units.IsLogarithmic() {
		s.setPair("paletteMap", units.Value(values.Min), units.ValueUnit/values.Length())
		return
	}
	if !values.Logarithmic { // the drawing is yet to follow the scene
		values.Interval = units.Logarithmic
	}
	s.setPair("paletteMap", math.Log(values.Min)-logarithmOffset(units), 1/math.Log(values.Max/values.Min))
}

func setInk(s program, t *tile, l *scene.Layer) {
	units := l.Drawing.Units
	s.setBool("inkRim", l.InkRim)
	s.setFloat("lineWidth", t.drawn(t.LineWidth))
	s.setTriple("ink", unit(l.Ink))

	first, step := units.Value(l.Levels.First), l.Levels.Step/units.ValueUnit
	if l.Levels.Logarithmic {
		first, step = l.Levels.First-logarithmOffset(units), l.Levels.Step
	}
	// Levels are counted from the one nearest to the values' origin, where a float32 is finest.
	nearest := 0.0
	if l.Levels.Count > 0 {
		nearest = min(max(math.Round(-first/step), 0), float64(l.Levels.Count-1))
	}
	s.setBool("logarithmicLevels", l.Levels.Logarithmic)
	s.setPair("levels", first+nearest*step, step)
	s.setPair("levelSteps", -nearest, float64(l.Levels.Count-1)-nearest)

	// The frame's least slope is for lines that span a unit of the values. Those on a finer scale have less.
	leastSlope := func(scale float64) float64 { return t.LeastSlope * min(scale, 1) / t.drawn(1) }
	s.setFloat("leastSlope", leastSlope(step*float64(max(l.Levels.Count-1, 1))))
	s.setInt("contourCount", len(l.Contours))
	for i, value := range l.Contours {
		scale := 1.0
		if units.IsLogarithmic() {
			scale = math.Log(units.Logarithmic.Max / units.Logarithmic.Min)
		} else if value != 0 {
			scale = math.Abs(value) / units.ValueUnit
		}
		s.setFloat(fmt.Sprintf("contours[%d]", i), units.Value(value))
		s.setFloat(fmt.Sprintf("leastContourSlopes[%d]", i), leastSlope(scale))
	}
}

func setLighting(s program, lighting *scene.Lighting) {
	s.setBool("faceEye", false)
	s.setFloat("ambient", float64(lighting.Ambient))
	s.setFloat("shininess", float64(lighting.Shininess))
	s.setBool("firstLightIsNear", lighting.FirstIsNear)
	for i, light := range lighting.Lights {
		s.setTriple(fmt.Sprintf("lightDirections[%d]", i), light.Direction)
		s.setTriple(fmt.Sprintf("lightDiffuse[%d]", i), light.Diffuse)
		s.setTriple(fmt.Sprintf("lightSpecular[%d]", i), light.Specular)
	}
}
