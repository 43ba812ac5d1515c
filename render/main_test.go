package render

import (
	"image"
	"image/color"
	"os"
	"os/exec"
	"runtime"
	"testing"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/stretchr/testify/require"

	"fevis/internal/dev/testrig"
	"fevis/scene"
)

// offscreen returns a renderer for the test's own goroutine, which subtests do not share.
func offscreen(t *testing.T) *Renderer {
	if runtime.GOOS != "linux" {
		t.Skip("needs EGL")
	}
	runtime.LockOSThread()
	r, err := Offscreen()
	require.NoError(t, err)
	t.Cleanup(r.Close)
	require.Contains(t, gl.GoStr(gl.GetString(gl.RENDERER)), os.Getenv("FEVIS_RENDERER"))
	return r
}

// picture draws a frame, with nothing given up.
func picture(t *testing.T, r *Renderer, f *scene.Frame) *image.RGBA {
	t.Helper()
	drawn, err := r.Picture(f)
	require.NoError(t, err)
	require.Empty(t, r.Warning())
	return drawn
}

var (
	white = color.RGBA{255, 255, 255, 255}
	black = color.RGBA{0, 0, 0, 255}
	red   = color.RGBA{255, 0, 0, 255}
)

// TestOnOtherDrivers runs the tests that draw once more for each driver, which a process can choose only once.
func TestOnOtherDrivers(t *testing.T) {
	for _, driver := range testrig.Drivers {
		t.Run(driver.Name, func(t *testing.T) {
			driver.Use(t)
			t.Setenv("FEVIS_RENDERER", driver.Renderer)
			output, err := exec.Command(os.Args[0], "-test.run", "^TestDraw", "-test.v").CombinedOutput()
			require.NoError(t, err, "%s", output)
			require.Contains(t, string(output), "--- PASS: TestDrawEveryVariant")
		})
	}
}
