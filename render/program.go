package render

import (
	"fmt"
	"image/color"
	"math"
	"strings"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fevis/scene/matrix"
)

// A program is linked shaders.
type program uint32

// sources are the texts of a program's shaders. The geometry shader's may be empty.
type sources struct{ vertex, geometry, fragment string }

// with defines macros, each a name and perhaps a value, after the first line of each shader, which is its version.
func (s sources) with(macros ...string) sources {
	definitions := "\n"
	for _, macro := range macros {
		definitions += "#define " + macro + "\n"
	}
	insert := func(text string) string { return strings.Replace(text, "\n", definitions, 1) }
	return sources{insert(s.vertex), insert(s.geometry), insert(s.fragment)}
}

func newProgram(s sources) (program, error) {
	p := gl.CreateProgram()
	var log [1024]byte
	var ok, length int32
	failed := func(what string) (program, error) {
		gl.DeleteProgram(p)
		reason, _, _ := strings.Cut(string(log[:length]), "\n")
		return 0, fmt.Errorf("the OpenGL driver cannot %s: %s", what, reason)
	}
	for kind, source := range map[uint32]string{gl.VERTEX_SHADER: s.vertex, gl.GEOMETRY_SHADER: s.geometry, gl.FRAGMENT_SHADER: s.fragment} {
		if source == "" {
			continue
		}
		shader := gl.CreateShader(kind)
		gl.AttachShader(p, shader)
		gl.DeleteShader(shader) // it lasts as long as the program
		text, free := gl.Strs(source + "\x00")
		gl.ShaderSource(shader, 1, text, nil)
		free()
		gl.CompileShader(shader)
		gl.GetShaderiv(shader, gl.COMPILE_STATUS, &ok)
		if ok == gl.FALSE {
			gl.GetShaderInfoLog(shader, int32(len(log)), &length, &log[0])
			return failed("compile a shader")
		}
	}
	gl.LinkProgram(p)
	gl.GetProgramiv(p, gl.LINK_STATUS, &ok)
	if ok == gl.FALSE {
		gl.GetProgramInfoLog(p, int32(len(log)), &length, &log[0])
		return failed("link the shaders")
	}
	return program(p), nil
}

func (p program) uniform(name string) int32 {
	return gl.GetUniformLocation(uint32(p), gl.Str(name+"\x00"))
}

func (p program) setInt(name string, value int) { gl.Uniform1i(p.uniform(name), int32(value)) }

func (p program) setBool(name string, on bool) {
	p.setInt(name, 0)
	if on {
		p.setInt(name, 1)
	}
}

// single rounds a number to the nearest that is finite in single precision.
func single(x float64) float32 { return float32(min(max(x, -math.MaxFloat32), math.MaxFloat32)) }

func (p program) setFloat(name string, x float64) { gl.Uniform1f(p.uniform(name), single(x)) }

func (p program) setPair(name string, x, y float64) {
	gl.Uniform2f(p.uniform(name), single(x), single(y))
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

// bufferData is replaced by tests that run out of memory.
var bufferData = gl.BufferData

// fill binds a buffer and replaces its content.
func fill[T any](target, buffer uint32, content []T, usage uint32) {
	gl.BindBuffer(target, buffer)
	size := len(content) * int(unsafe.Sizeof(content[0]))
	expectBuffer(size)
	bufferData(target, size, unsafe.Pointer(unsafe.SliceData(content)), usage)
}

// newTexture binds a new texture of some kind that is sampled at the nearest texel.
func newTexture(target uint32) uint32 {
	texture := generate(gl.GenTextures)
	gl.BindTexture(target, texture)
	gl.TexParameteri(target, gl.TEXTURE_MIN_FILTER, gl.NEAREST)
	gl.TexParameteri(target, gl.TEXTURE_MAG_FILTER, gl.NEAREST)
	gl.TexParameteri(target, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(target, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	return texture
}
