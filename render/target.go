package render

import (
	"image"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// A target is the framebuffer that everything is drawn into, for the window and
// for screenshots alike.
type target struct {
	size        image.Point
	multisample bool
	// With multisampling, drawn is resolved into plain. Without, they are the same.
	drawn, plain  uint32
	renderbuffers []uint32
}

const samples = 4 // which OpenGL 3.3 guarantees

func (t *target) resize(size image.Point, multisample bool) {
	if t.size == size && t.multisample == multisample {
		return
	}
	gl.DeleteFramebuffers(1, &t.drawn)
	gl.DeleteFramebuffers(1, &t.plain)
	for _, buffer := range t.renderbuffers {
		gl.DeleteRenderbuffers(1, &buffer)
	}
	*t = target{size: size, multisample: multisample}

	t.plain = newFramebuffer()
	t.attach(gl.COLOR_ATTACHMENT0, gl.RGBA8, 0)
	if t.drawn = t.plain; !multisample {
		t.attach(gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24, 0)
		return
	}
	t.drawn = newFramebuffer()
	t.attach(gl.COLOR_ATTACHMENT0, gl.RGBA8, samples)
	t.attach(gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24, samples)
}

func newFramebuffer() uint32 {
	framebuffer := generate(gl.GenFramebuffers)
	gl.BindFramebuffer(gl.FRAMEBUFFER, framebuffer)
	return framebuffer
}

func (t *target) attach(attachment, format uint32, samples int32) {
	buffer := generate(gl.GenRenderbuffers)
	gl.BindRenderbuffer(gl.RENDERBUFFER, buffer)
	expectBuffer(4 * t.size.X * t.size.Y * int(max(samples, 1)))
	gl.RenderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, int32(t.size.X), int32(t.size.Y))
	gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer)
	t.renderbuffers = append(t.renderbuffers, buffer)
}

func (t *target) begin() {
	gl.BindFramebuffer(gl.FRAMEBUFFER, t.drawn)
	gl.Viewport(0, 0, int32(t.size.X), int32(t.size.Y))
}

// resolve leaves the finished picture in the read framebuffer.
func (t *target) resolve() {
	if t.multisample {
		whole := image.Rectangle{Max: t.size}
		blit(whole, t.plain, whole)
	}
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, t.plain)
}

// blit copies a part of the read framebuffer into another.
func blit(from image.Rectangle, framebuffer uint32, to image.Rectangle) {
	gl.BindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer)
	gl.BlitFramebuffer(int32(from.Min.X), int32(from.Min.Y), int32(from.Max.X), int32(from.Max.Y),
		int32(to.Min.X), int32(to.Min.Y), int32(to.Max.X), int32(to.Max.Y), gl.COLOR_BUFFER_BIT, gl.NEAREST)
}
