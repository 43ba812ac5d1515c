//go:build linux

package main

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/dev/specimen"
	"fevis/internal/dev/testrig"
	"fevis/scene/basis"
)

// The window fills the top left of the screen. A status line of up to two rows leaves aboveStatus free.
var (
	wholeWindow = image.Rect(0, 0, 400, 300)
	aboveStatus = image.Rect(0, 0, 400, 300-42)
)

// onScreen returns a part of what the X server shows. Xvfb keeps that in a file of xwd's format.
func (w *window) onScreen(part image.Rectangle) *image.RGBA {
	dump, err := os.ReadFile(filepath.Join(os.Getenv("FEVIS_SCREEN"), "Xvfb_screen0"))
	require.NoError(w, err)
	var header [25]uint32
	require.NoError(w, binary.Read(bytes.NewReader(dump), binary.BigEndian, &header))
	headerSize, bitsPerPixel, rowSize, colours := int(header[0]), int(header[11]), int(header[12]), int(header[19])
	require.Equal(w, 32, bitsPerPixel)
	pixels, picture := dump[headerSize+12*colours:], image.NewRGBA(part)
	for y := range part.Max.Y {
		for x := range part.Max.X {
			pixel := binary.NativeEndian.Uint32(pixels[y*rowSize+4*x:])
			picture.SetRGBA(x, y, color.RGBA{uint8(pixel >> 16), uint8(pixel >> 8), uint8(pixel), 255})
		}
	}
	return picture
}

// comesToShow waits until the screen has the picture that some arguments give.
func (w *window) comesToShow(args ...string) {
	want := draw(w.T, small(args...)...)
	w.eventually("the screen shows "+strings.Join(args, " "), func() bool { return unlike(w.onScreen(aboveStatus), want) == 0 })
}

// comesToBeGolden waits until the window, with its panels, is as a golden picture.
func (w *window) comesToBeGolden(name string) {
	path := sample("golden/window-" + name + ".png")
	if *update {
		time.Sleep(2 * time.Second)
		writePicture(w.T, path, w.onScreen(wholeWindow))
	}
	want := readPicture(w.T, path)
	w.eventually("the screen is as "+path, func() bool { return unlike(w.onScreen(wholeWindow), want) <= goldenSlack })
}

func TestGoldenPanels(t *testing.T) {
	w := openWindow(t, sample(""), "disc.mesh", "-g", "disc.gf", "-k", "Rjlm")
	w.comesToBeGolden("status")
	w.press("?")
	w.comesToBeGolden("help")
	w.xdotool("key", "Escape")
	w.press(":pal")
	w.comesToBeGolden("prompt")
	w.xdotool("key", "Escape", "mousemove", "250", "170", "click", "1")
	w.comesToBeGolden("probe")
	w.xdotool("key", "Escape")
	w.press("mme")
	w.comesToBeGolden("warning")
}

func TestGoldenViews(t *testing.T) {
	w := openWindow(t, sample(""), "disc.mesh", "-g", "disc.gf", "-k", "Rjl*********")
	w.xdotool("key", "ctrl+t", "mousemove", "110", "170")
	w.press(":link probe\nm")
	w.xdotool("mousemove", "310", "170")
	w.press(":field none\n")
	w.shared()
	w.eventually("a click probes both views", func() bool {
		w.xdotool("click", "1")
		return strings.Count(w.shared(), "'select 0'") == 2
	})
	w.press(":focus 2\n")
	w.comesToBeGolden("views")
}

func TestWindowOnOtherDrivers(t *testing.T) {
	for _, driver := range testrig.Drivers {
		t.Run(driver.Name, func(t *testing.T) {
			driver.Use(t)
			w := openWindow(t, sample(""), "disc.mesh", "-g", "disc.gf")
			said, err := run(t, "-gl")
			require.NoError(t, err)
			require.Contains(t, said, driver.Renderer)
			w.press("Am")
			w.comesToShow("disc.mesh", "-g", "disc.gf", "-k", "Am")
		})
	}
}

// showsProgress reports whether the moving bar of slow work is above the status line.
func (w *window) showsProgress() bool {
	screen, length := w.onScreen(wholeWindow), 0
	for x := range wholeWindow.Dx() {
		if screen.RGBAAt(x, wholeWindow.Dy()-23) == (color.RGBA{130, 190, 255, 255}) {
			length++
		}
	}
	return length == wholeWindow.Dx()/6
}

func TestWindowShowsProgressWhileItReads(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, syscall.Mkfifo(filepath.Join(folder, "u"), 0o600))
	withScreen(t)
	w := startWindow(t, folder, "^fevis$", sample("disc.mesh"), "-g", "u")
	w.eventually("progress shows", w.showsProgress)
	require.NoError(t, shellIn(t, folder, `timeout 60 cp "$SAMPLES/disc.gf" u`).Run())
	w.comesToShow("disc.mesh", "-g", "disc.gf")
}

// slowIsosurfaces take far longer than a test waits for anything but progress.
const slowIsosurfaces = ":iso -.8 -.7 -.6 -.5 -.4 -.3 -.2 -.1 0 .1 .2 .3 .4 .5 .6 .7 .8\n"

func TestWindowStopsSlowDrawing(t *testing.T) {
	path := writeMesh(t, specimen.Grid{Shape: basis.Hexahedron, Cells: 5}.Mesh(12, ripples))
	w := openWindow(t, t.TempDir(), path)
	w.comesToShow(path)

	w.press(slowIsosurfaces)
	w.eventually("progress shows", w.showsProgress)
	w.xdotool("key", "Escape")
	w.press(":light off\n")
	w.comesToBeGolden("cancelled")

	w.xdotool("key", "Escape")
	w.eventually("the work is taken up again", w.showsProgress)
	w.press(":iso off\ni")
	w.comesToShow(path, "-k", "li")
}

func TestWindowShowsAFileThatChangesFasterThanItIsDrawn(t *testing.T) {
	grid := specimen.Grid{Shape: basis.Hexahedron, Cells: 2}
	path, next := writeMesh(t, grid.Mesh(1, saddle)), writeMesh(t, grid.Mesh(5, ripples))
	args := []string{"-k", "e", "-do", "iso 0.3 0.5"}
	w := openWindow(t, t.TempDir(), append(args, path)...)
	w.comesToShow(append(args, path)...)
	want := draw(t, small(append(args, next)...)...)
	writer := shellIn(t, filepath.Dir(path), "while sleep 0.5; do cp "+next+" new; mv new specimen.vtu; done")
	require.NoError(t, writer.Start())
	t.Cleanup(func() { _ = writer.Wait() }) // it is killed with the test
	w.eventually("the new solution shows", func() bool { return unlike(w.onScreen(aboveStatus), want) == 0 })
}

// A driver that cannot compile a shader stands for any that fails. Mesa takes shaders from a folder in place of those that it is given.
func TestWindowOutlivesAFailingDriver(t *testing.T) {
	shaders := t.TempDir()
	t.Setenv("MESA_SHADER_CACHE_DISABLE", "true")
	t.Setenv("MESA_SHADER_DUMP_PATH", shaders)
	draw(t, small("disc.mesh", "-k", "m")...)
	forLines, _ := filepath.Glob(filepath.Join(shaders, "GS_*"))
	require.Len(t, forLines, 1)
	require.NoError(t, os.WriteFile(forLines[0], []byte("#version 330 core\n#error broken\n"), 0o600))
	t.Setenv("MESA_SHADER_DUMP_PATH", t.TempDir())
	t.Setenv("MESA_SHADER_READ_PATH", shaders)

	said, err := run(t, "disc.mesh", "-k", "m", "-o", filepath.Join(t.TempDir(), "picture.png"))
	assert.Error(t, err)
	assert.Regexp(t, `^fevis: the OpenGL driver cannot compile a shader: .*: the model is not drawn.*\n$`, said)

	w := openWindow(t, sample(""), "disc.mesh")
	w.press("m")
	w.eventually("a status line of several rows is all that shows", func() bool {
		screen := w.onScreen(wholeWindow)
		return screen.RGBAAt(200, 150) == color.RGBA{255, 255, 255, 255} && screen.RGBAAt(1, 250).G < 50
	})
	w.press("mm")
	w.comesToShow("disc.mesh")
}
