package render

import "github.com/go-gl/gl/v3.3-core/gl"

// limits are what the driver can do.
type limits struct {
	side         int // of a texture or a framebuffer, in pixels
	samples      int
	bufferTexels int
}

func askLimits() limits {
	ask := func(name uint32) int {
		var values [2]int32
		gl.GetIntegerv(name, &values[0])
		return int(values[0])
	}
	return limits{
		side:         min(ask(gl.MAX_TEXTURE_SIZE), ask(gl.MAX_RENDERBUFFER_SIZE), ask(gl.MAX_VIEWPORT_DIMS)),
		samples:      ask(gl.MAX_SAMPLES),
		bufferTexels: ask(gl.MAX_TEXTURE_BUFFER_SIZE),
	}
}
