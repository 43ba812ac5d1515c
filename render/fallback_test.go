package render

import (
	"image"
	"slices"
	"testing"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/dev/specimen"
	"fevis/scene"
	"fevis/scene/basis"
)

var bowlOnSquares = sample{shape: basis.Quadrilateral, order: 2, field: scalar, scale: linear(1, 5)}

func TestDrawInTilesAsInOnePiece(t *testing.T) {
	r := offscreen(t)
	f := bowlOnSquares.frame()
	f.Layers[0].EdgeWidth, f.Palette = 5, thinned(f.Palette, 32)
	whole := picture(t, r, f)
	r.limits.side = 32
	assert.Equal(t, whole, picture(t, r, f))
	assert.Equal(t, image.Pt(32, 32), r.target.size)
}

func TestDrawMoreCoefficientsThanAPageHolds(t *testing.T) {
	r := offscreen(t)
	r.limits.bufferTexels = 65536
	m := specimen.Grid{Shape: basis.Quadrilateral, Cells: 115}.Mesh(8, scalar)
	view := bowlOnSquares.scene()
	view.Show(m, m.Fields[0])
	view.SetValueRange(bowlOnSquares.scale.Interval)
	require.NoError(t, view.SetSubdivision(1, 1)) // or such small elements would need no coefficients
	f := view.Frame()
	require.Greater(t, len(f.Layers[0].Drawing.Coefficients), pageSide*pageSide)
	f.Palette = bowlOnSquares.frame().Palette
	bowlOnSquares.checkColours(t, "", picture(t, r, f), f, everywhere)
}

func TestDrawUnsmoothedIfSmoothingFails(t *testing.T) {
	r := offscreen(t)
	f := bowlOnSquares.frame()
	want := picture(t, r, f)
	f.Antialias = true
	failUploads(t, func(uint32) bool { return r.target.drawn != r.target.plain })
	f.Layers = bowlOnSquares.frame().Layers
	got, err := r.Picture(f)
	require.NoError(t, err)
	assert.Equal(t, want, got)
	assert.Equal(t, "drawing failed with OpenGL error 0x501: the picture is not smoothed", r.Warning())
}

// failUploads has the driver refuse some buffers until the test ends. It returns their count.
func failUploads(t *testing.T, refused func(target uint32) bool) *int {
	count := new(int)
	bufferData = func(target uint32, size int, data unsafe.Pointer, usage uint32) {
		if usage == gl.STATIC_DRAW && refused(target) {
			size = -1
			*count++
		}
		gl.BufferData(target, size, data, usage)
	}
	t.Cleanup(func() { bufferData = gl.BufferData })
	return count
}

func TestDrawFromTheVerticesIfCoefficientsDoNotFit(t *testing.T) {
	r := offscreen(t)
	refusals := failUploads(t, func(target uint32) bool { return target == gl.TEXTURE_BUFFER })
	view := bowlOnSquares.scene()
	require.NoError(t, view.SetSubdivision(16, 1))
	f := view.Frame()
	f.Palette = bowlOnSquares.frame().Palette
	for range 2 {
		drawn, err := r.Picture(f)
		require.NoError(t, err)
		bowlOnSquares.checkColours(t, "", drawn, f, everywhere)
		assert.Contains(t, r.Warning(), "only interpolated")
	}
	assert.Equal(t, 1, *refusals, "what has failed is not tried for each frame")

	bufferData = gl.BufferData
	f = bowlOnSquares.frame()
	bowlOnSquares.checkColours(t, "the next drawing is whole again", picture(t, r, f), f, everywhere)
}

func TestDrawTheOverlayAloneIfTheModelDoesNotFit(t *testing.T) {
	r := offscreen(t)
	failUploads(t, func(uint32) bool { return true })
	f := bowlOnSquares.frame()
	f.Overlay = scene.Overlay{{Corners: scene.Corners(image.Rect(0, 0, 10, 10)), Colour: black}}
	drawn, err := r.Picture(f)
	assert.ErrorContains(t, err, "the model is not drawn")
	assert.Equal(t, 100.0, darkness(drawn, drawn.Rect))
	assert.NoError(t, r.drawTiles(f, func(_, _ image.Rectangle) {}), "a window goes on")
}

func TestThinned(t *testing.T) {
	palette := bowlOnSquares.frame().Palette
	assert.Equal(t, palette, thinned(palette, 256))
	assert.Equal(t, slices.Concat(palette[64:65], palette[192:193]), thinned(palette, 2))
}
