package render

import (
	"fmt"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fevis/scene/tess"
)

// stored is a drawing's buffers on the graphics card, where they stay as long as frames use them.
type stored struct {
	vertices, coefficients uint32
	coefficientTexture     uint32
	// coloured feeds the surface program; inked gives the flat program just positions.
	coloured, inked                uint32
	triangles, edges, curves, ends indexList
	sorted                         uint32 // the triangles, while they are translucent
	form                           int32  // see commonForm
}

// An indexList goes to the graphics card when it is first drawn, which edges may never be.
type indexList struct {
	indices []uint32
	buffer  uint32
}

func store(b *tess.Buffers) (*stored, error) {
	var most int32
	if gl.GetIntegerv(gl.MAX_TEXTURE_BUFFER_SIZE, &most); len(b.Coefficients) > int(most) {
		return nil, fmt.Errorf("the field has %d coefficients in view, but the graphics card holds only %d", len(b.Coefficients), most)
	}
	s := &stored{
		vertices: generate(gl.GenBuffers), coefficients: generate(gl.GenBuffers), coefficientTexture: generate(gl.GenTextures),
		sorted: generate(gl.GenBuffers), form: commonForm(b),
	}
	s.triangles.indices, s.edges.indices, s.curves.indices, s.ends.indices = b.Triangles, b.Edges, b.Curves, b.Ends
	fill(gl.TEXTURE_BUFFER, s.coefficients, b.Coefficients, gl.STATIC_DRAW)
	gl.BindTexture(gl.TEXTURE_BUFFER, s.coefficientTexture)
	gl.TexBuffer(gl.TEXTURE_BUFFER, gl.R32F, s.coefficients)
	gl.BindTexture(gl.TEXTURE_BUFFER, 0)

	var v tess.Vertex
	const stride = int32(unsafe.Sizeof(v))
	fill(gl.ARRAY_BUFFER, s.vertices, b.Vertices, gl.STATIC_DRAW)
	s.inked = newVertexArray(1)
	gl.VertexAttribPointerWithOffset(0, 3, gl.FLOAT, false, stride, unsafe.Offsetof(v.Position))
	s.coloured = newVertexArray(4)
	gl.VertexAttribPointerWithOffset(0, 3, gl.FLOAT, false, stride, unsafe.Offsetof(v.Position))
	gl.VertexAttribPointerWithOffset(1, 3, gl.FLOAT, false, stride, unsafe.Offsetof(v.Normal))
	gl.VertexAttribPointerWithOffset(2, 4, gl.FLOAT, false, stride, unsafe.Offsetof(v.Reference)) // and Value
	gl.VertexAttribIPointerWithOffset(3, 2, gl.INT, stride, unsafe.Offsetof(v.First))
	return s, nil
}

func (s *stored) release() {
	for _, buffer := range []uint32{s.vertices, s.coefficients, s.sorted, s.triangles.buffer, s.edges.buffer, s.curves.buffer, s.ends.buffer} {
		gl.DeleteBuffers(1, &buffer)
	}
	gl.DeleteTextures(1, &s.coefficientTexture)
	gl.DeleteVertexArrays(1, &s.coloured)
	gl.DeleteVertexArrays(1, &s.inked)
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

func (l *indexList) draw(mode uint32) {
	if len(l.indices) == 0 {
		return
	}
	again := l.buffer != 0
	if !again {
		l.buffer = generate(gl.GenBuffers)
		fill(gl.COPY_WRITE_BUFFER, l.buffer, l.indices, gl.STATIC_DRAW)
	}
	drawIndexed(mode, l.buffer, 0, len(l.indices), again)
}
