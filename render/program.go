package render

import (
	"fmt"
	"image/color"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fevis/scene/matrix"
)

// A program is a linked pair of shaders.
type program uint32

func newProgram(vertex, fragment string) (program, error) {
	p := gl.CreateProgram()
	var log [1024]byte
	var ok, length int32
	for kind, source := range map[uint32]string{gl.VERTEX_SHADER: vertex, gl.FRAGMENT_SHADER: fragment} {
		shader := gl.CreateShader(kind)
		text, free := gl.Strs(source + "\x00")
		gl.ShaderSource(shader, 1, text, nil)
		free()
		gl.CompileShader(shader)
		if gl.GetShaderiv(shader, gl.COMPILE_STATUS, &ok); ok == gl.FALSE {
			gl.GetShaderInfoLog(shader, int32(len(log)), &length, &log[0])
			return 0, fmt.Errorf("the OpenGL driver cannot compile a shader: %s", log[:length])
		}
		gl.AttachShader(p, shader)
	}
	gl.LinkProgram(p)
	if gl.GetProgramiv(p, gl.LINK_STATUS, &ok); ok == gl.FALSE {
		gl.GetProgramInfoLog(p, int32(len(log)), &length, &log[0])
		return 0, fmt.Errorf("the OpenGL driver cannot link the shaders: %s", log[:length])
	}
	return program(p), nil
}

func (p program) uniform(name string) int32 {
	return gl.GetUniformLocation(uint32(p), gl.Str(name+"\x00"))
}

func (p program) setInt(name string, value int) { gl.Uniform1i(p.uniform(name), int32(value)) }

func (p program) setBool(name string, on bool) {
	if p.setInt(name, 0); on {
		p.setInt(name, 1)
	}
}

func (p program) setFloat(name string, x float64) { gl.Uniform1f(p.uniform(name), float32(x)) }

func (p program) setPair(name string, x, y float64) {
	gl.Uniform2f(p.uniform(name), float32(x), float32(y))
}

func (p program) setTriple(name string, v [3]float32) { gl.Uniform3fv(p.uniform(name), 1, &v[0]) }

func (p program) setQuad(name string, v [4]float64) {
	gl.Uniform4f(p.uniform(name), float32(v[0]), float32(v[1]), float32(v[2]), float32(v[3]))
}

func (p program) setMatrix(name string, m matrix.M) {
	var rows [16]float32
	for i := range rows {
		rows[i] = float32(m[i/4][i%4])
	}
	gl.UniformMatrix4fv(p.uniform(name), 1, true, &rows[0])
}

func unit(c color.RGBA) [3]float32 {
	return [3]float32{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255}
}

// generate calls one of OpenGL's Gen functions for a single name.
func generate(gen func(n int32, names *uint32)) (name uint32) {
	gen(1, &name)
	return name
}

// fill binds a buffer and replaces its content.
func fill[T any](target, buffer uint32, content []T, usage uint32) {
	gl.BindBuffer(target, buffer)
	size := len(content) * int(unsafe.Sizeof(content[0]))
	expectBuffer(size)
	gl.BufferData(target, size, unsafe.Pointer(unsafe.SliceData(content)), usage)
}

// newTexture binds a new 2D texture that is sampled at the nearest texel.
func newTexture() uint32 {
	texture := generate(gl.GenTextures)
	gl.BindTexture(gl.TEXTURE_2D, texture)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	return texture
}

// setLineWidth asks for wide lines, and makes do with thin ones where the driver has none.
func setLineWidth(pixels float64) {
	var flags int32
	if gl.GetIntegerv(gl.CONTEXT_FLAGS, &flags); flags&gl.CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT == 0 {
		gl.LineWidth(float32(pixels))
	}
}
