package render

import (
	"fmt"
	"math"
	"slices"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene"
	"fevis/scene/matrix"
	"fevis/scene/tess"
)

// A surfacePass draws the layers of a frame.
type surfacePass struct {
	programs map[variant]program
	stored   map[*tess.Buffers]*stored
	palette  uint32
}

// The texture units.
const (
	maskUnit = iota
	paletteUnit
	coefficientsUnit
)

// Widths, as multiples of the frame's line width.
const (
	curveWidth = 3
	endWidth   = 6
)

func (p *surfacePass) init() {
	p.programs, p.stored = map[variant]program{}, map[*tess.Buffers]*stored{}
	gl.ActiveTexture(gl.TEXTURE0 + paletteUnit)
	p.palette = newTexture()
	gl.ActiveTexture(gl.TEXTURE0 + maskUnit)
}

func (p *surfacePass) compile(v variant) error {
	if p.programs[v] != 0 {
		return nil
	}
	s, err := v.compile()
	if err == nil {
		gl.UseProgram(uint32(s))
		s.setInt("palette", paletteUnit)
		s.setInt("coefficients", coefficientsUnit)
		p.programs[v] = s
	}
	return err
}

// prepare puts on the graphics card what a frame needs, and takes off what it does not.
func (p *surfacePass) prepare(f *scene.Frame) (err error) {
	gl.ActiveTexture(gl.TEXTURE0 + paletteUnit)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, int32(len(f.Palette)), 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&f.Palette[0]))
	gl.ActiveTexture(gl.TEXTURE0 + maskUnit)

	for buffers, s := range p.stored {
		if !slices.ContainsFunc(f.Layers, func(l scene.Layer) bool { return l.Drawing.Buffers == buffers }) {
			s.release()
			delete(p.stored, buffers)
		}
	}
	for i := range f.Layers {
		l := &f.Layers[i]
		buffers := l.Drawing.Buffers
		if p.stored[buffers] == nil {
			s, err := store(buffers)
			if err != nil {
				return err
			}
			p.stored[buffers] = s
		}
		v := variantOf(f, l, p.stored[buffers])
		if isColoured(l) {
			err = p.compile(v)
		}
		if err == nil && l.Faces && len(buffers.Curves) > 0 {
			err = p.compile(v.unlit())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isColoured(l *scene.Layer) bool { return l.Faces || isInked(l) }

// drawColoured draws a layer's faces with their level lines, and its curves.
func (p *surfacePass) drawColoured(f *scene.Frame, l *scene.Layer, transform matrix.M) {
	if !isColoured(l) {
		return
	}
	buffers := p.stored[l.Drawing.Buffers]
	v := variantOf(f, l, buffers)
	s := p.use(v, f, l, transform)
	if !l.Faces && l.OnTop {
		gl.DepthFunc(gl.ALWAYS)
		defer gl.DepthFunc(gl.LEQUAL)
	}
	if !isTranslucent(f, l) {
		// Without faces, only the level lines are opaque.
		drawFaces(f, !l.Faces, func() { buffers.triangles.draw(gl.TRIANGLES) })
	}
	if !l.Faces {
		return
	}

	if l.Seams && !f.Translucent {
		s.setFloat("lineWidth", -1)
		s.setBool("faceEye", true)
		s.setMatrix("transform", matrix.Translation(r3.Vec{Z: f.SeamDepth}).Times(transform))
		setLineWidth(1)
		buffers.edges.draw(gl.LINES)
	}
	if len(l.Drawing.Curves) == 0 {
		return
	}
	p.use(v.unlit(), f, l, transform).setFloat("lineWidth", -1)
	setLineWidth(curveWidth * f.LineWidth)
	if f.Translucent {
		gl.Enable(gl.BLEND)
		defer gl.Disable(gl.BLEND)
	}
	buffers.curves.draw(gl.LINES)
}

// use makes ready to draw a layer in its colours.
func (p *surfacePass) use(v variant, f *scene.Frame, l *scene.Layer, transform matrix.M) program {
	s, buffers := p.programs[v], p.stored[l.Drawing.Buffers]
	setUniforms(s, f, l, transform)
	gl.ActiveTexture(gl.TEXTURE0 + coefficientsUnit)
	gl.BindTexture(gl.TEXTURE_BUFFER, buffers.coefficientTexture)
	gl.ActiveTexture(gl.TEXTURE0 + maskUnit)
	gl.BindVertexArray(buffers.coloured)
	return s
}

func drawFaces(f *scene.Frame, blended bool, draw func()) {
	if blended {
		gl.Enable(gl.BLEND)
		gl.DepthMask(false)
	}
	// Faces step back by the depth that they gain across a line's width, so that their lines show whole.
	gl.Enable(gl.POLYGON_OFFSET_FILL)
	gl.PolygonOffset(float32(0.5+0.75*f.LineWidth), 4)
	draw()
	gl.Disable(gl.POLYGON_OFFSET_FILL)
	gl.Disable(gl.BLEND)
	gl.DepthMask(true)
}

func setUniforms(s program, f *scene.Frame, l *scene.Layer, transform matrix.M) {
	units := l.Drawing.Units
	gl.UseProgram(uint32(s))
	s.setMatrix("transform", transform)
	s.setMatrix("modelView", f.ModelView.Times(l.Drawing.ToUnits))
	s.setMatrix("normalMatrix", f.Normal)
	s.setQuad("clipPlane", clipPlane(l))
	s.setFloat("magnitudeOffset", units.Value(0))
	s.setFloat("perRadian", 1/units.ValueUnit)
	s.setFloat("hatchPitch", float64(f.HatchPitch()))
	if values := f.Values; units.IsLogarithmic() {
		if !values.Logarithmic { // the drawing is yet to follow the scene
			values.Interval = units.Logarithmic
		}
		s.setPair("paletteMap", math.Log(units.Value(values.Min)), 1/math.Log(values.Max/values.Min))
	} else {
		s.setPair("paletteMap", units.Value(values.Min), units.ValueUnit/values.Length())
	}
	s.setBool("filled", l.Faces)
	s.setBool("faceEye", false)

	// Levels are counted from the one nearest to the values' origin, where a float32 is finest.
	first, step := units.Value(l.Levels.First), l.Levels.Step/units.ValueUnit
	if s.setBool("logarithmicLevels", l.Levels.Logarithmic); l.Levels.Logarithmic {
		first, step = l.Levels.First-math.Log(units.ValueUnit), l.Levels.Step
	}
	nearest := 0.0
	if l.Levels.Count > 0 {
		nearest = min(max(math.Round(-first/step), 0), float64(l.Levels.Count-1))
	}
	s.setPair("levels", first+nearest*step, step)
	s.setPair("levelSteps", -nearest, float64(l.Levels.Count-1)-nearest)
	s.setInt("contourCount", len(l.Contours))
	for i, value := range l.Contours {
		s.setFloat(fmt.Sprintf("contours[%d]", i), units.Value(value))
	}
	s.setFloat("leastSlope", f.LeastSlope)
	s.setBool("inkRim", l.InkRim)
	s.setFloat("lineWidth", f.LineWidth)
	s.setTriple("ink", unit(l.Ink))

	s.setFloat("ambient", float64(f.Lighting.Ambient))
	s.setFloat("shininess", float64(f.Lighting.Shininess))
	s.setBool("firstLightIsNear", f.Lighting.FirstIsNear)
	for i, light := range f.Lighting.Lights {
		s.setTriple(fmt.Sprintf("lightDirections[%d]", i), light.Direction)
		s.setTriple(fmt.Sprintf("lightDiffuse[%d]", i), light.Diffuse)
		s.setTriple(fmt.Sprintf("lightSpecular[%d]", i), light.Specular)
	}
}

// clipPlane returns the coefficients of a function of the vertices' positions that is positive where the layer is kept.
func clipPlane(l *scene.Layer) [4]float64 {
	normal := l.Clip.Normal
	return matrix.M{{-normal.X, -normal.Y, -normal.Z, l.Clip.Offset}}.Times(l.Drawing.ToUnits)[0]
}

// drawInked draws a layer's edges. The flat program must be in use.
func (p *surfacePass) drawInked(f *scene.Frame, l *scene.Layer) {
	buffers, ink := p.stored[l.Drawing.Buffers], unit(l.Ink)
	gl.BindVertexArray(buffers.inked)
	gl.VertexAttrib4f(1, ink[0], ink[1], ink[2], 1)
	if l.OnTop {
		gl.DepthFunc(gl.ALWAYS)
	}
	setLineWidth(l.EdgeWidth * f.LineWidth)
	buffers.edges.draw(gl.LINES)
	if f.Antialias { // Mesa's multisampling loses segments that are about a pixel long
		gl.PointSize(float32(l.EdgeWidth * f.LineWidth))
		buffers.edges.draw(gl.POINTS)
	}
	if !l.Faces {
		buffers.curves.draw(gl.LINES)
	}
	if l.Ends {
		gl.PointSize(float32(endWidth * f.LineWidth))
		gl.DepthFunc(gl.ALWAYS) // a curve hides nothing, and its ends must show on it
		buffers.ends.draw(gl.POINTS)
	}
	gl.DepthFunc(gl.LEQUAL)
}
