package render

import (
	"image"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fevis/scene"
)

// A layout says how a target holds a tile.
type layout struct {
	size image.Point // in the picture's pixels
	// A smoothed picture is multisampled, or where the driver cannot do that, drawn at a magnification of 2.
	multisampled  bool
	magnification int
}

const samples = 4

func layoutFor(f *scene.Frame, most limits) layout {
	l := layout{multisampled: f.Antialias && most.samples >= samples, magnification: 1}
	if f.Antialias && !l.multisampled {
		l.magnification = 2
	}
	side := min(tileSide, most.side) / l.magnification
	l.size = image.Pt(min(f.Width, side), min(f.Height, side))
	return l
}

// A target is the framebuffer that everything is drawn into, for the window and
// for screenshots alike.
type target struct {
	layout
	// If the picture is smoothed, drawn is resolved into plain. Otherwise they are the same.
	drawn, plain  uint32
	renderbuffers []uint32
}

func (t *target) resize(l layout) {
	if t.layout == l {
		return
	}
	t.release()
	t.layout = l
	t.plain = newFramebuffer()
	t.drawn = t.plain
	t.attach(gl.COLOR_ATTACHMENT0, gl.RGBA8, l.size, 0)
	size, count := l.size.Mul(l.magnification), int32(0)
	if l.multisampled {
		count = samples
	}
	if l.multisampled || l.magnification > 1 {
		t.drawn = newFramebuffer()
		t.attach(gl.COLOR_ATTACHMENT0, gl.RGBA8, size, count)
	}
	t.attach(gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24, size, count)
}

func (t *target) release() {
	gl.DeleteFramebuffers(1, &t.drawn)
	gl.DeleteFramebuffers(1, &t.plain)
	for _, buffer := range t.renderbuffers {
		gl.DeleteRenderbuffers(1, &buffer)
	}
	*t = target{}
}

func newFramebuffer() uint32 {
	framebuffer := generate(gl.GenFramebuffers)
	gl.BindFramebuffer(gl.FRAMEBUFFER, framebuffer)
	return framebuffer
}

func (t *target) attach(attachment, format uint32, size image.Point, samples int32) {
	buffer := generate(gl.GenRenderbuffers)
	gl.BindRenderbuffer(gl.RENDERBUFFER, buffer)
	expectBuffer(4 * size.X * size.Y * int(max(samples, 1)))
	gl.RenderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, int32(size.X), int32(size.Y))
	gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer)
	t.renderbuffers = append(t.renderbuffers, buffer)
}

func (t *target) begin() {
	gl.BindFramebuffer(gl.FRAMEBUFFER, t.drawn)
	gl.Viewport(0, 0, int32(t.size.X*t.magnification), int32(t.size.Y*t.magnification))
}

// resolve leaves the finished picture in the read framebuffer.
func (t *target) resolve() {
	if t.drawn != t.plain {
		blit(image.Rectangle{Max: t.size.Mul(t.magnification)}, t.plain, image.Rectangle{Max: t.size})
	}
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, t.plain)
}

// blit copies a part of the read framebuffer into another. If that halves it, each pixel is the mean of four.
func blit(from image.Rectangle, framebuffer uint32, to image.Rectangle) {
	filter := uint32(gl.NEAREST)
	if from.Size() != to.Size() {
		filter = gl.LINEAR
	}
	gl.BindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer)
	gl.BlitFramebuffer(int32(from.Min.X), int32(from.Min.Y), int32(from.Max.X), int32(from.Max.Y),
		int32(to.Min.X), int32(to.Min.Y), int32(to.Max.X), int32(to.Max.Y), gl.COLOR_BUFFER_BIT, filter)
}
