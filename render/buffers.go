package render

import (
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fevis/scene/tess"
)

// stored is a drawing's buffers on the graphics card, where they stay as long as frames use them.
type stored struct {
	vertices, coefficients uint32
	coefficientTexture     uint32
	paged                  bool // see storeCoefficients
	// coloured feeds the surface program; inked gives the flat program just positions.
	coloured, inked          uint32
	triangles, edges, curves indexList
	ends                     indexList // as segments of no length
	sorted                   uint32    // the triangles, while they are translucent
	form                     int32     // see commonForm
}

// An indexList goes to the graphics card when it is first drawn, which edges may never be.
type indexList struct {
	indices []uint32
	buffer  uint32
}

// store puts a drawing on the graphics card. Without its coefficients, values are interpolated between its vertices.
func store(b *tess.Buffers, withCoefficients bool, most limits) *stored {
	s := &stored{vertices: generate(gl.GenBuffers), sorted: generate(gl.GenBuffers)}
	s.triangles.indices, s.edges.indices, s.curves.indices = b.Triangles, b.Edges, b.Curves
	for _, end := range b.Ends {
		s.ends.indices = append(s.ends.indices, end, end)
	}
	if withCoefficients && len(b.Coefficients) > 0 {
		s.form = commonForm(b)
		s.storeCoefficients(b.Coefficients, most)
	}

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
	return s
}

// pageSide is the size of a texture that OpenGL 3.3 guarantees, and what surface.frag expects of a page.
const pageSide = 1024

// storeCoefficients uses a buffer texture if it can. That is sure to hold only 65,536
// numbers, so more go row by row into an array texture, which is sure to hold 256 pages.
func (s *stored) storeCoefficients(coefficients []float32, most limits) {
	s.paged = len(coefficients) > most.bufferTexels
	if !s.paged {
		s.coefficients, s.coefficientTexture = generate(gl.GenBuffers), generate(gl.GenTextures)
		fill(gl.TEXTURE_BUFFER, s.coefficients, coefficients, gl.STATIC_DRAW)
		gl.BindTexture(gl.TEXTURE_BUFFER, s.coefficientTexture)
		gl.TexBuffer(gl.TEXTURE_BUFFER, gl.R32F, s.coefficients)
		gl.BindTexture(gl.TEXTURE_BUFFER, 0)
		return
	}
	rows := int32((len(coefficients)-1)/pageSide + 1)
	s.coefficientTexture = newTexture(gl.TEXTURE_2D_ARRAY)
	gl.TexImage3D(gl.TEXTURE_2D_ARRAY, 0, gl.R32F, pageSide, min(rows, pageSide), (rows-1)/pageSide+1, 0, gl.RED, gl.FLOAT, nil)
	for row := range rows {
		rest := coefficients[row*pageSide:]
		gl.TexSubImage3D(gl.TEXTURE_2D_ARRAY, 0, 0, row%pageSide, row/pageSide, int32(min(len(rest), pageSide)), 1, 1, gl.RED, gl.FLOAT, gl.Ptr(&rest[0]))
	}
	gl.BindTexture(gl.TEXTURE_2D_ARRAY, 0)
}

func (s *stored) bindCoefficients() {
	target := uint32(gl.TEXTURE_BUFFER)
	if s.paged {
		target = gl.TEXTURE_2D_ARRAY
	}
	gl.ActiveTexture(gl.TEXTURE0 + coefficientsUnit)
	gl.BindTexture(target, s.coefficientTexture)
	gl.ActiveTexture(gl.TEXTURE0 + maskUnit)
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
