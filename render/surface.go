package render

import (
	"image/color"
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
	programs         map[variant]program
	stored           map[*tess.Buffers]*stored
	withCoefficients bool // of all that is stored
	palette          uint32
	colours          []color.RGBA // that it holds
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
	p.palette = newTexture(gl.TEXTURE_2D)
	gl.ActiveTexture(gl.TEXTURE0 + maskUnit)
}

// usePalette puts a palette on the graphics card, unless it is there.
func (p *surfacePass) usePalette(colours []color.RGBA, most limits) {
	if slices.Equal(colours, p.colours) {
		return
	}
	p.colours = slices.Clone(colours)
	palette := thinned(colours, most.side)
	gl.ActiveTexture(gl.TEXTURE0 + paletteUnit)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, int32(len(palette)), 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&palette[0]))
	gl.ActiveTexture(gl.TEXTURE0 + maskUnit)
}

// prepare puts the drawings of some layers on the graphics card, and takes off all others.
func (p *surfacePass) prepare(layers []scene.Layer, withCoefficients bool, most limits) {
	if p.withCoefficients != withCoefficients {
		p.withCoefficients = withCoefficients
		p.keepOnly(nil)
	}
	p.keepOnly(layers)
	for i := range layers {
		buffers := layers[i].Drawing.Buffers
		if p.stored[buffers] == nil {
			p.stored[buffers] = store(buffers, withCoefficients, most)
		}
	}
}

// thinned returns no more than some evenly spaced colours of a palette.
func thinned(palette []color.RGBA, most int) []color.RGBA {
	colours := make([]color.RGBA, min(len(palette), most))
	for i := range colours {
		colours[i] = palette[(2*i+1)*len(palette)/(2*len(colours))]
	}
	return colours
}

// keepOnly takes all drawings off the graphics card but those of some layers.
func (p *surfacePass) keepOnly(layers []scene.Layer) {
	for buffers, s := range p.stored {
		if !slices.ContainsFunc(layers, func(l scene.Layer) bool { return l.Drawing.Buffers == buffers }) {
			s.release()
			delete(p.stored, buffers)
		}
	}
}

// use makes ready to draw a layer in its colours, and compiles the variant if that is still to be done.
func (p *surfacePass) use(v variant, t *tile, l *scene.Layer) (program, error) {
	if p.programs[v] == 0 {
		s, err := newProgram(v.sources())
		if err != nil {
			return 0, err
		}
		p.programs[v] = s
	}
	s, buffers := p.programs[v], p.stored[l.Drawing.Buffers]
	setUniforms(s, t, l)
	buffers.bindCoefficients()
	gl.BindVertexArray(buffers.coloured)
	return s, nil
}

// drawColoured draws a layer's faces with their level lines, and its curves.
func (p *surfacePass) drawColoured(t *tile, l *scene.Layer) error {
	buffers := p.stored[l.Drawing.Buffers]
	if (l.Faces || isInked(l)) && !isTranslucent(t.Frame, l) && len(l.Drawing.Triangles) > 0 {
		// Without faces, only the level lines are opaque.
		if err := p.drawTriangles(t, l, !l.Faces, func() { buffers.triangles.draw(gl.TRIANGLES) }); err != nil {
			return err
		}
	}
	if l.Faces && l.Seams && !t.Translucent {
		if err := p.drawSeams(t, l, buffers); err != nil {
			return err
		}
	}
	if l.Faces && !l.InkCurves && len(l.Drawing.Curves) > 0 {
		return p.drawCurves(t, l, buffers)
	}
	return nil
}

// drawTriangles calls draw, which is to draw some or all of a layer's triangles.
func (p *surfacePass) drawTriangles(t *tile, l *scene.Layer, blended bool, draw func()) error {
	if _, err := p.use(variantOf(t, l, p.stored[l.Drawing.Buffers]), t, l); err != nil {
		return err
	}
	if l.Clip != (tess.Plane{}) {
		gl.Enable(gl.CLIP_DISTANCE0)
		defer gl.Disable(gl.CLIP_DISTANCE0)
	}
	if !l.Faces && l.OnTop {
		gl.DepthFunc(gl.ALWAYS)
		defer gl.DepthFunc(gl.LEQUAL)
	}
	drawFaces(t, blended, draw)
	return nil
}

func (p *surfacePass) drawSeams(t *tile, l *scene.Layer, buffers *stored) error {
	s, err := p.use(variantOf(t, l, buffers).forSeams(), t, l)
	if err != nil {
		return err
	}
	s.setBool("faceEye", true)
	s.setMatrix("transform", matrix.Translation(r3.Vec{Z: t.SeamDepth}).Times(t.transform(l)))
	t.setLineWidth(s, 1)
	buffers.edges.draw(gl.LINES)
	return nil
}

func (p *surfacePass) drawCurves(t *tile, l *scene.Layer, buffers *stored) error {
	s, err := p.use(variantOf(t, l, buffers).forCurves(), t, l)
	if err != nil {
		return err
	}
	t.setLineWidth(s, curveWidth*t.LineWidth)
	s.setFloat("capLength", t.drawn(0.5)) // a longer one would move the colours further
	if t.Translucent {
		gl.Enable(gl.BLEND)
		defer gl.Disable(gl.BLEND)
	}
	if l.Forward && l.OnTop {
		gl.DepthFunc(gl.ALWAYS)
		defer gl.DepthFunc(gl.LEQUAL)
	}
	buffers.curves.draw(gl.LINES)
	return nil
}

func drawFaces(t *tile, blended bool, draw func()) {
	if blended {
		gl.Enable(gl.BLEND)
		gl.DepthMask(false)
	}
	// Faces step back by the depth that they gain across a line's width, so that their lines show whole.
	widest := 1.0
	for i := range t.Layers {
		l := &t.Layers[i]
		if !l.OnTop {
			widest = max(widest, l.EdgeWidth)
		}
	}
	gl.Enable(gl.POLYGON_OFFSET_FILL)
	gl.PolygonOffset(float32(t.drawn(0.25+widest*t.LineWidth)), 4)
	draw()
	gl.Disable(gl.POLYGON_OFFSET_FILL)
	gl.Disable(gl.BLEND)
	gl.DepthMask(true)
}

// drawInked draws a layer's edges with the flat program for lines, which must be in use.
func (p *surfacePass) drawInked(t *tile, l *scene.Layer, lines program) {
	buffers, ink := p.stored[l.Drawing.Buffers], unit(l.Ink)
	gl.BindVertexArray(buffers.inked)
	gl.VertexAttrib4f(1, ink[0], ink[1], ink[2], 1)
	if l.OnTop {
		gl.DepthFunc(gl.ALWAYS)
	}
	t.setLineWidth(lines, l.EdgeWidth*t.LineWidth)
	buffers.edges.draw(gl.LINES)
	if !l.Faces || l.InkCurves {
		buffers.curves.draw(gl.LINES)
	}
	if l.Ends {
		t.setLineWidth(lines, endWidth*t.LineWidth)
		gl.DepthFunc(gl.ALWAYS) // a curve hides nothing, and its ends must show on it
		buffers.ends.draw(gl.LINES)
	}
	gl.DepthFunc(gl.LEQUAL)
}
