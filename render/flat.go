package render

import (
	"image"
	"image/color"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/typeface"
	"fevis/scene"
	"fevis/scene/matrix"
	"fevis/shaders"
)

// A flatPass draws what has no lighting: lines, rectangles and text.
type flatPass struct {
	program       program
	lines         program // 0 until a line is drawn
	array, buffer uint32
	solid         uint32 // the mask that covers everything
	texts         map[textKey]*text
	widestTexture int
}

type flatVertex struct {
	position  [4]float32
	colour    color.RGBA
	maskPoint [2]float32
}

type textKey struct {
	text string
	size float64
}

// A text is a rasterised line, kept from one frame to the next while it is in use.
type text struct {
	texture uint32
	bounds  image.Rectangle
	used    bool
}

var (
	flatSources     = sources{vertex: shaders.FlatVertex, fragment: shaders.FlatFragment}
	flatLineSources = sources{shaders.FlatVertex, shaders.LineGeometry, shaders.FlatFragment}.with("WIDENED")
)

func (p *flatPass) init(most limits) (err error) {
	p.program, err = newProgram(flatSources)
	if err != nil {
		return err
	}
	p.texts = map[textKey]*text{}
	p.solid = newMask(&image.Alpha{Pix: []byte{255}, Rect: image.Rect(0, 0, 1, 1)})
	p.widestTexture = most.side

	var v flatVertex
	const stride = int32(unsafe.Sizeof(v))
	p.array, p.buffer = newVertexArray(3), generate(gl.GenBuffers)
	gl.BindBuffer(gl.ARRAY_BUFFER, p.buffer)
	gl.VertexAttribPointerWithOffset(0, 4, gl.FLOAT, false, stride, unsafe.Offsetof(v.position))
	gl.VertexAttribPointerWithOffset(1, 4, gl.UNSIGNED_BYTE, true, stride, unsafe.Offsetof(v.colour))
	gl.VertexAttribPointerWithOffset(2, 2, gl.FLOAT, false, stride, unsafe.Offsetof(v.maskPoint))
	return nil
}

func newMask(mask *image.Alpha) uint32 {
	texture := newTexture(gl.TEXTURE_2D)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.R8, int32(mask.Rect.Dx()), int32(mask.Rect.Dy()), 0, gl.RED, gl.UNSIGNED_BYTE,
		unsafe.Pointer(unsafe.SliceData(mask.Pix)))
	return texture
}

func (p *flatPass) use(transform matrix.M) {
	gl.UseProgram(uint32(p.program))
	p.program.setMatrix("transform", transform)
	gl.BindTexture(gl.TEXTURE_2D, p.solid)
}

// useLines makes ready to draw lines, where a function of their vertices' positions is not negative.
func (p *flatPass) useLines(transform matrix.M, kept [4]float64) (err error) {
	if p.lines == 0 {
		p.lines, err = newProgram(flatLineSources)
	}
	if err != nil {
		return err
	}
	gl.UseProgram(uint32(p.lines))
	p.lines.setMatrix("transform", transform)
	p.lines.setQuad("clipPlane", kept)
	gl.BindTexture(gl.TEXTURE_2D, p.solid)
	return nil
}

func (p *flatPass) draw(mode uint32, vertices []flatVertex) {
	if len(vertices) > 0 {
		gl.BindVertexArray(p.array)
		fill(gl.ARRAY_BUFFER, p.buffer, vertices, gl.STREAM_DRAW)
		gl.DrawArrays(mode, 0, int32(len(vertices)))
	}
}

func (p *flatPass) drawStrokes(t *tile) error {
	var panes, strokes []flatVertex
	vertex := func(at [4]float64, colour color.RGBA) flatVertex {
		return flatVertex{position: [4]float32{float32(at[0]), float32(at[1]), float32(at[2]), float32(at[3])}, colour: colour}
	}
	for _, pane := range t.Panes {
		for _, k := range quadTriangles {
			panes = append(panes, vertex(pane.Corners[k], pane.Colour))
		}
	}
	for _, stroke := range t.Strokes {
		strokes = append(strokes, vertex(stroke.Ends[0], stroke.Colours[0]), vertex(stroke.Ends[1], stroke.Colours[1]))
	}
	p.use(t.crop)
	drawFaces(t, false, func() { p.draw(gl.TRIANGLES, panes) })
	if len(strokes) == 0 {
		return nil
	}
	if err := p.useLines(t.crop, [4]float64{}); err != nil {
		return err
	}
	t.setLineWidth(p.lines, t.LineWidth)
	p.draw(gl.LINES, strokes)
	return nil
}

var quadTriangles = [6]int{0, 1, 3, 1, 2, 3}

func (p *flatPass) drawOverlay(t *tile, overlay scene.Overlay) {
	gl.DepthMask(false)
	defer gl.DepthMask(true)
	gl.Enable(gl.BLEND)
	defer gl.Disable(gl.BLEND)
	fromPixels := matrix.M{{0: 2 / float64(t.Width), 3: -1}, {1: -2 / float64(t.Height), 3: 1}, {2: 2, 3: -1}, {3: 1}}
	// As in line.geom, a trifle keeps the sides of lines off the centres of pixels.
	p.use(t.crop.Times(fromPixels, matrix.Translation(r3.Vec{X: 1.0 / 64, Y: -1.0 / 128})))
	var shapes []flatVertex // those in a row are drawn together
	for _, item := range overlay {
		if item.Text == "" {
			shapes = appendQuad(shapes, item.Corners, &item)
			continue
		}
		p.draw(gl.TRIANGLES, shapes)
		shapes = shapes[:0]
		line := p.text(textKey{item.Text, item.TextSize})
		gl.BindTexture(gl.TEXTURE_2D, line.texture)
		p.draw(gl.TRIANGLES, appendQuad(nil, scene.Corners(line.bounds.Add(item.At)), &item))
		gl.BindTexture(gl.TEXTURE_2D, p.solid)
	}
	p.draw(gl.TRIANGLES, shapes)
}

func appendQuad(vertices []flatVertex, corners [4]r2.Vec, item *scene.Item) []flatVertex {
	maskPoints := [4][2]float32{{0, 0}, {1, 0}, {1, 1}, {0, 1}}
	for _, k := range quadTriangles {
		position := [4]float32{float32(corners[k].X), float32(corners[k].Y), float32(item.Depth), 1}
		vertices = append(vertices, flatVertex{position, item.Colour, maskPoints[k]})
	}
	return vertices
}

func (p *flatPass) text(key textKey) *text {
	if p.texts[key] == nil {
		mask := typeface.Mask(key.text, key.size, p.widestTexture)
		p.texts[key] = &text{texture: newMask(mask), bounds: mask.Rect}
	}
	p.texts[key].used = true
	return p.texts[key]
}

func (p *flatPass) forgetUnusedText() {
	for key, t := range p.texts {
		if !t.used {
			gl.DeleteTextures(1, &t.texture)
			delete(p.texts, key)
		}
		t.used = false
	}
}
