package render

import (
	"fmt"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fevis/scene"
	"fevis/scene/tess"
	"fevis/shaders"
)

// A surfacePass draws a tessellated mesh, whose buffers stay on the graphics card until it changes.
type surfacePass struct {
	program  program
	uploaded *tess.Buffers

	vertices, coefficients uint32
	// coloured feeds the surface program; inked gives the flat program just positions.
	coloured, inked                          uint32
	triangles, edges, boundary, curves, ends indexList
	palette                                  uint32
}

type indexList struct {
	buffer uint32
	count  int32
}

// The texture units.
const (
	maskUnit = iota
	paletteUnit
	coefficientsUnit
)

// Widths, as multiples of the frame's line width.
const (
	boundaryWidth = 2
	curveWidth    = 3
	endWidth      = 6
)

func (p *surfacePass) init() (err error) {
	if p.program, err = newProgram(shaders.SurfaceVertex, shaders.SurfaceFragment); err != nil {
		return err
	}
	gl.UseProgram(uint32(p.program))
	p.program.setInt("palette", paletteUnit)
	p.program.setInt("coefficients", coefficientsUnit)
	p.vertices, p.coefficients = generate(gl.GenBuffers), generate(gl.GenBuffers)
	gl.ActiveTexture(gl.TEXTURE0 + paletteUnit)
	p.palette = newTexture()
	gl.ActiveTexture(gl.TEXTURE0 + coefficientsUnit)
	gl.BindTexture(gl.TEXTURE_BUFFER, generate(gl.GenTextures))
	gl.ActiveTexture(gl.TEXTURE0 + maskUnit)

	var v tess.Vertex
	const stride = int32(unsafe.Sizeof(v))
	gl.BindBuffer(gl.ARRAY_BUFFER, p.vertices)
	p.inked = newVertexArray(1)
	gl.VertexAttribPointerWithOffset(0, 3, gl.FLOAT, false, stride, unsafe.Offsetof(v.Position))
	p.coloured = newVertexArray(4)
	gl.VertexAttribPointerWithOffset(0, 3, gl.FLOAT, false, stride, unsafe.Offsetof(v.Position))
	gl.VertexAttribPointerWithOffset(1, 3, gl.FLOAT, false, stride, unsafe.Offsetof(v.Normal))
	gl.VertexAttribPointerWithOffset(2, 3, gl.FLOAT, false, stride, unsafe.Offsetof(v.Reference))
	gl.VertexAttribIPointerWithOffset(3, 2, gl.INT, stride, unsafe.Offsetof(v.First))
	return nil
}

// newVertexArray binds a new vertex array whose first attributes come from buffers.
func newVertexArray(attributes uint32) uint32 {
	array := generate(gl.GenVertexArrays)
	gl.BindVertexArray(array)
	for i := range attributes {
		gl.EnableVertexAttribArray(i)
	}
	return array
}

func (p *surfacePass) upload(f *scene.Frame) error {
	defer gl.ActiveTexture(gl.TEXTURE0 + maskUnit)
	gl.ActiveTexture(gl.TEXTURE0 + paletteUnit)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, int32(len(f.Palette)), 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&f.Palette[0]))

	b := f.Drawing.Buffers
	if b == p.uploaded {
		return nil
	}
	var most int32
	if gl.GetIntegerv(gl.MAX_TEXTURE_BUFFER_SIZE, &most); len(b.Coefficients) > int(most) {
		return fmt.Errorf("the field has %d coefficients in view, but the graphics card holds only %d", len(b.Coefficients), most)
	}
	fill(gl.ARRAY_BUFFER, p.vertices, b.Vertices, gl.STATIC_DRAW)
	fill(gl.TEXTURE_BUFFER, p.coefficients, b.Coefficients, gl.STATIC_DRAW)
	gl.ActiveTexture(gl.TEXTURE0 + coefficientsUnit)
	gl.TexBuffer(gl.TEXTURE_BUFFER, gl.R32F, p.coefficients)
	p.triangles.upload(b.Triangles)
	p.edges.upload(b.Edges)
	p.boundary.upload(b.Boundary)
	p.curves.upload(b.Curves)
	p.ends.upload(b.Ends)
	p.uploaded = b
	return nil
}

func (l *indexList) upload(indices []uint32) {
	if l.buffer == 0 {
		l.buffer = generate(gl.GenBuffers)
	}
	l.count = int32(len(indices))
	fill(gl.COPY_WRITE_BUFFER, l.buffer, indices, gl.STATIC_DRAW)
}

func (l *indexList) draw(mode uint32) {
	if l.count > 0 {
		gl.BindBuffer(gl.ELEMENT_ARRAY_BUFFER, l.buffer)
		gl.DrawElementsWithOffset(mode, l.count, gl.UNSIGNED_INT, 0)
	}
}

// drawColoured draws the faces with their level lines, and elements that are curves.
func (p *surfacePass) drawColoured(f *scene.Frame, transform scene.Matrix) {
	if !f.ShowElements && f.LevelCount == 0 {
		return
	}
	p.setUniforms(f, transform)
	gl.BindVertexArray(p.coloured)
	if !f.ShowElements { // only the level lines are opaque
		gl.Enable(gl.BLEND)
		gl.DepthMask(false)
	}
	// Faces step back by the depth that they gain across a line's width, so that their lines show whole.
	gl.Enable(gl.POLYGON_OFFSET_FILL)
	gl.PolygonOffset(float32(0.5+0.75*f.LineWidth), 4)
	p.triangles.draw(gl.TRIANGLES)
	gl.Disable(gl.POLYGON_OFFSET_FILL)
	gl.Disable(gl.BLEND)
	gl.DepthMask(true)

	if f.ShowElements {
		p.program.setInt("lightCount", 0)
		p.program.setInt("levelCount", 0)
		setLineWidth(curveWidth * f.LineWidth)
		p.curves.draw(gl.LINES)
	}
}

func (p *surfacePass) setUniforms(f *scene.Frame, transform scene.Matrix) {
	s := p.program
	gl.UseProgram(uint32(s))
	s.setMatrix("transform", transform)
	s.setMatrix("modelView", f.ModelView)
	s.setMatrix("normalMatrix", f.Normal)
	s.setFloat("magnitudeOffset", f.Drawing.Units.Value(0))
	s.setPair("paletteMap", f.Low, 1/(f.High-f.Low))
	if s.setInt("filled", 0); f.ShowElements {
		s.setInt("filled", 1)
	}
	s.setPair("levels", f.FirstLevel, f.LevelStep)
	s.setInt("levelCount", f.LevelCount)
	s.setFloat("lineWidth", f.LineWidth)
	s.setTriple("ink", unit(f.Ink))
	s.setFloat("ambient", float64(f.Lighting.Ambient))
	s.setFloat("shininess", float64(f.Lighting.Shininess))
	s.setInt("lightCount", len(f.Lighting.Lights))
	for i, light := range f.Lighting.Lights {
		s.setTriple(fmt.Sprintf("lightDirections[%d]", i), light.Direction)
		s.setTriple(fmt.Sprintf("lightDiffuse[%d]", i), light.Diffuse)
		s.setTriple(fmt.Sprintf("lightSpecular[%d]", i), light.Specular)
	}
}

// drawInked draws the edges and the boundary. The flat program must be in use.
func (p *surfacePass) drawInked(f *scene.Frame) {
	gl.BindVertexArray(p.inked)
	ink := unit(f.Ink)
	gl.VertexAttrib4f(1, ink[0], ink[1], ink[2], 1)
	if f.ShowEdges {
		setLineWidth(f.LineWidth)
		p.edges.draw(gl.LINES)
		if !f.ShowElements {
			p.curves.draw(gl.LINES)
		}
		gl.PointSize(float32(endWidth * f.LineWidth))
		gl.DepthFunc(gl.ALWAYS) // a curve hides nothing, and its ends must show on it
		p.ends.draw(gl.POINTS)
		gl.DepthFunc(gl.LEQUAL)
	}
	if f.ShowBoundary {
		setLineWidth(boundaryWidth * f.LineWidth)
		p.boundary.draw(gl.LINES)
	}
}
