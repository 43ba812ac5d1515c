package render

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/tess"
	"fevis/shaders"
)

func TestSurfaceShadersNeedNoMacros(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs EGL")
	}
	runtime.LockOSThread()
	r, err := Offscreen()
	require.NoError(t, err)
	defer r.Close()
	p, err := newProgram(sources{vertex: shaders.SurfaceVertex, fragment: shaders.SurfaceFragment})
	require.NoError(t, err)
	for _, name := range []string{"lightCount", "clipPlane", "coefficients"} {
		assert.NotEqual(t, int32(-1), p.uniform(name), name)
	}
}

func TestCommonForm(t *testing.T) {
	// buffers has three vertices and some coefficients for a part of each form.
	buffers := func(coefficients int, forms ...int32) *tess.Buffers {
		b := new(tess.Buffers)
		for _, form := range forms {
			v := tess.Vertex{Form: form}
			if form != 0 {
				v.First, b.Coefficients = int32(len(b.Coefficients)), append(b.Coefficients, make([]float32, coefficients)...)
			}
			b.Vertices = append(b.Vertices, v, v, v)
		}
		return b
	}
	assert.EqualValues(t, interpolated, commonForm(buffers(9, 0, 0)))
	assert.EqualValues(t, 7, commonForm(buffers(9, 0, 7, 0, 7)), "tiny parts have no form")
	assert.EqualValues(t, anyForm, commonForm(buffers(9, 7, 0, 8)))
	assert.EqualValues(t, 7, commonForm(buffers(mostUnrolledCoefficients, 7, 7)))
	assert.EqualValues(t, anyForm, commonForm(buffers(mostUnrolledCoefficients+1, 7, 7)))
}
