//go:build linux

package main

import (
	"context"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/dev/testrig"
)

// runTool runs a program that must succeed, and returns all that it prints.
func runTool(t *testing.T, name string, args ...string) string {
	t.Helper()
	running, stop := context.WithTimeout(t.Context(), longestWait)
	defer stop()
	output, err := exec.CommandContext(running, name, args...).CombinedOutput()
	require.NoError(t, err, "%s", output)
	return string(output)
}

// runWith runs fevis with more environment variables, and returns all that it prints and its exit status.
func runWith(t *testing.T, environment []string, args ...string) (output string, status int) {
	running, stop := context.WithTimeout(t.Context(), longestWait)
	defer stop()
	run := exec.CommandContext(running, "fevis", args...)
	run.Env = append(os.Environ(), environment...)
	printed, _ := run.CombinedOutput()
	return string(printed), run.ProcessState.ExitCode()
}

// screenWithoutGLX starts an X server for the test, and returns its name.
func screenWithoutGLX(t *testing.T) string {
	return startScreen(t, "-extension", "GLX")
}

// hidingLibraries returns the setting under which some libraries cannot be loaded.
func hidingLibraries(t *testing.T, names ...string) string {
	folder := t.TempDir()
	for _, name := range names {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), nil, 0o666))
	}
	return "LD_LIBRARY_PATH=" + folder
}

// besideScript moves to a new folder with a script that writes played.png.
func besideScript(t *testing.T) {
	script := "mesh " + sample("disc.mesh") + "\n{ screenshot played.png }\n"
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("script", []byte(script), 0o666))
}

func TestNoWindowButEGL(t *testing.T) {
	withScreen(t)
	noGLX := screenWithoutGLX(t)
	for name, c := range map[string]struct{ setting, want string }{
		"unreachable display": {
			"DISPLAY=nonsense",
			`cannot connect to the display "nonsense": check DISPLAY and XAUTHORITY (over ssh, log in again with ssh -X)`,
		},
		"no GLX": {
			"DISPLAY=" + noGLX,
			`cannot open a window: the X server at "` + noGLX + `" has no GLX extension: start it with GLX and 24-bit colour`,
		},
		"no framebuffer configuration": {
			hidingLibraries(t, "libGLX_mesa.so.0", "libGLX_indirect.so.0"),
			"cannot open a window: GLX offers no framebuffer configuration: install a graphics driver (on Debian, libglx-mesa0 and libgl1-mesa-dri)",
		},
		"indirect rendering": {
			"LIBGL_ALWAYS_INDIRECT=1",
			"cannot open a window: GLX finds no working OpenGL driver: unset LIBGL_ALWAYS_INDIRECT",
		},
	} {
		t.Run(name, func(t *testing.T) {
			besideScript(t)
			for _, use := range []struct {
				args, ending string
				status       int
			}{
				{"-demo", ", or add -o picture.png to write a picture instead", 1},
				{"-p 0", ", or add -hl to serve without windows", 1},
				{"-gl", ", or add -hl to draw without a window", 1},
				{"-run script", "; the script plays straight through without a window", 0},
			} {
				output, status := runWith(t, []string{c.setting}, small(strings.Fields(use.args)...)...)
				assert.Equal(t, "fevis: "+c.want+use.ending+"\n", output)
				assert.Equal(t, use.status, status, use.args)
			}
			assert.FileExists(t, "played.png")
		})
	}
}

func TestNoContextAtAll(t *testing.T) {
	withScreen(t)
	besideScript(t)
	for setting, want := range map[string]string{
		"MESA_GL_VERSION_OVERRIDE=2.1": `OpenGL 3\.3 core is needed, but .+ offers only 2\.1 .+: unset MESA_GL_VERSION_OVERRIDE`,
		"MESA_GL_VERSION_OVERRIDE=3.2": `OpenGL 3\.3 core is needed, but .+ offers only 3\.2 .+: unset MESA_GL_VERSION_OVERRIDE`,
		"LIBGL_DRIVERS_PATH=.":         `(GLX|EGL) finds no working OpenGL driver: unset LIBGL_DRIVERS_PATH`,
	} {
		for args, failure := range map[string]string{
			"-demo": "cannot open a window", "-p 0": "cannot open a window", "-run script": "cannot open a window",
			"-demo -o never.png": "cannot draw", "-p 0 -hl": "cannot draw", "-run script -hl": "cannot draw",
		} {
			output, status := runWith(t, []string{setting}, strings.Fields(args)...)
			output = strings.TrimPrefix(output, "libGL error: failed to load driver: swrast\n") // which Mesa always prints
			assert.Regexp(t, `\Afevis: `+failure+": "+want+`\n\z`, output, args)
			assert.Equal(t, 1, status, args)
		}
	}
}

func TestGLFlagFollowsTheChoiceOfDrawing(t *testing.T) {
	withScreen(t)
	for args, want := range map[string]string{
		"-gl": "window, GLX", "-gl -hl": "no window, EGL surfaceless", "-gl -o never.png": "no window, EGL surfaceless",
	} {
		output, status := runWith(t, []string{"LIBGL_ALWAYS_SOFTWARE=1", "GALLIUM_DRIVER=softpipe"}, strings.Fields(args)...)
		assert.Regexp(t, `\Arenderer  softpipe\nversion   3\.3 \(Core Profile\) Mesa .+\ncontext   `+want+`\n\z`, output)
		assert.Zero(t, status)
	}
}

func TestChoiceOfEGLDevice(t *testing.T) {
	folder := t.TempDir()
	runTool(t, "gcc", "-shared", "-fPIC", "-o", filepath.Join(folder, "libEGL.so.1"), "testdata/platform/egl.c")
	chosen := func(renderer, platform string) string {
		return "renderer  " + renderer + "\nversion   3.3\ncontext   no window, EGL " + platform + "\n"
	}
	for _, c := range []struct {
		renderers string // of the surfaceless platform, and then of each device
		setting   string
		want      string
	}{
		{"llvmpipe,llvmpipe", "", chosen("llvmpipe", "surfaceless")},
		{"Intel,NVIDIA,Intel", "", chosen("Intel", "surfaceless")},
		{"llvmpipe,llvmpipe,NVIDIA", "", chosen("NVIDIA", "device 1")},
		{"llvmpipe,,old,softpipe,NVIDIA,AMD", "", chosen("NVIDIA", "device 3")},
		{"llvmpipe,,old,softpipe", "", chosen("llvmpipe", "surfaceless")},
		{",llvmpipe,NVIDIA", "", chosen("NVIDIA", "device 1")},
		{"old,old,llvmpipe", "", chosen("llvmpipe", "device 1")},
		{"llvmpipe,NVIDIA", "LIBGL_ALWAYS_SOFTWARE=0", chosen("NVIDIA", "device 0")},
		{"llvmpipe,NVIDIA", "LIBGL_ALWAYS_SOFTWARE=true", chosen("llvmpipe", "surfaceless")},
		{",NVIDIA,llvmpipe", "LIBGL_ALWAYS_SOFTWARE=1", chosen("llvmpipe", "device 1")},
		{"NVIDIA,NVIDIA,llvmpipe", "LIBGL_ALWAYS_SOFTWARE=1", chosen("llvmpipe", "device 1")},
		{"softpipe,NVIDIA", "GALLIUM_DRIVER=softpipe", chosen("softpipe", "surfaceless")},
		{"zink (llvmpipe),NVIDIA", "GALLIUM_DRIVER=zink", chosen("zink (llvmpipe)", "surfaceless")},
		{"zink (llvmpipe),NVIDIA", "MESA_LOADER_DRIVER_OVERRIDE=zink", chosen("zink (llvmpipe)", "surfaceless")},
		{",old", "", "fevis: cannot draw: OpenGL 3.3 core is needed, but old offers only 2.1: update the graphics driver or set LIBGL_ALWAYS_SOFTWARE=1\n"},
		{",", "", "fevis: cannot draw: EGL finds no working OpenGL driver: install a graphics driver (on Debian, libegl1, libegl-mesa0 and libgl1-mesa-dri)\n"},
	} {
		environment := []string{"LD_LIBRARY_PATH=" + folder, "LIBGL_ALWAYS_SOFTWARE=", "GALLIUM_DRIVER=", "MESA_LOADER_DRIVER_OVERRIDE=", c.setting}
		for i, renderer := range strings.Split(c.renderers, ",") {
			environment = append(environment, fmt.Sprintf("RENDERER_%d=%s", i, renderer))
		}
		output, _ := runWith(t, environment, "-gl")
		assert.Equal(t, c.want, output, "%s %s", c.renderers, c.setting)
	}
}

// Keys are pressed by their X11 codes, which stand for places on the keyboard.
func TestShortcutsFollowTheLayout(t *testing.T) {
	testrig.Need(t, "setxkbmap")
	for _, c := range []struct{ layout, o, p, v, w string }{
		{"fr", "32", "33", "55", "52"},
		{"us(dvorak)", "39", "27", "60", "59"},
		{"ru", "32", "33", "55", "25"},
		{"il", "32", "33", "55", "25"}, // which has punctuation in the place of W
	} {
		t.Run(c.layout, func(t *testing.T) {
			w := openWindow(t, t.TempDir(), "-demo")
			copied := w.shared()
			w.press(":plot_caption gone")
			runTool(t, "setxkbmap", c.layout)
			w.xdotool("key", "ctrl+"+c.w, "ctrl+"+c.v, "Return", "ctrl+"+c.o, "ctrl+"+c.p)
			w.eventually("Ctrl+P writes a PDF", func() bool {
				_, err := os.Stat(filepath.Join(w.folder, "fevis_s01.pdf"))
				return err == nil
			})
			runTool(t, "setxkbmap", "us")
			line := w.shared()
			assert.Contains(t, line, `'plot_caption "`+copied+`"'`)
			assert.Contains(t, line, "'ordering ")
		})
	}
}

func TestKeypad(t *testing.T) {
	const numLock, four, six, eight, seven, point = "77", "83", "85", "80", "79", "91"
	w := openWindow(t, t.TempDir(), sample("disc.mesh"))
	w.press("r448")
	turned := w.shared()
	require.Contains(t, turned, "-do")

	w.press("r")
	w.xdotool("key", four, four, eight)
	assert.Equal(t, turned, w.shared(), "without NumLock")
	w.press("r")
	w.xdotool("key", numLock, four, four, eight, numLock)
	assert.Equal(t, turned, w.shared(), "with NumLock")

	w.press(":xplot_caption ab")
	w.xdotool("key", four, four, six, numLock, four, point, six, numLock, seven, point, "Return")
	assert.Contains(t, w.shared(), "'plot_caption a4.6b'")
}

// withDPI starts an X server for the test, as a desktop would set it up for a screen of some resolution.
func withDPI(t *testing.T, dpi int) {
	testrig.Need(t, "xrdb")
	withScreen(t)
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("resources", fmt.Appendf(nil, "Xft.dpi: %d\n", dpi), 0o666))
	runTool(t, "xrdb", "-nocpp", "resources")
}

func TestShareOnAnyScreen(t *testing.T) {
	for _, c := range []struct {
		dpi    int
		size   string
		pixels image.Point
	}{
		{72, "-ww 203 -wh 151 -do", image.Pt(203, 151)},
		{108, "-ww 203 -wh 151 -density 1.125 -do", image.Pt(228, 170)},
		{192, "-ww 203 -wh 151 -density 2 -do", image.Pt(406, 302)},
	} {
		t.Run(fmt.Sprint(c.dpi), func(t *testing.T) {
			withDPI(t, c.dpi)
			inWindow := func(line, picture string) (shared string) {
				return strings.TrimSpace(runTool(t, "sh", "-c", "exec "+line+" -do 'screenshot "+picture+"' -do share -do quit"))
			}
			line := inWindow("fevis -demo -k ac -ww 203 -wh 151", "first.png")
			assert.Contains(t, line, c.size)
			assert.Equal(t, line, inWindow(line, "second.png"))
			runTool(t, "sh", "-c", "exec "+line+" -o offscreen.png")

			first := readPicture(t, "first.png")
			assert.Equal(t, c.pixels, first.Bounds().Size())
			for _, path := range []string{"second.png", "offscreen.png"} {
				again := readPicture(t, path)
				require.Equal(t, first.Bounds(), again.Bounds(), path)
				assert.Zero(t, unlike(first, again), path)
			}
		})
	}
}

func TestWindowGeometryIsInPoints(t *testing.T) {
	withDPI(t, 192)
	run := exec.CommandContext(t.Context(), "fevis", "-demo", "-do", "window_geometry 30 20 150 100")
	require.NoError(t, run.Start())
	t.Cleanup(func() { run.Wait() })
	assert.EventuallyWithT(t, func(c *assert.CollectT) {
		geometry, _ := exec.Command("xdotool", "search", "--onlyvisible", "--name", " - fevis", "getwindowgeometry", "--shell").Output()
		assert.Contains(c, string(geometry), "X=60\nY=40\nWIDTH=300\nHEIGHT=200\n")
	}, longestWait, 50*time.Millisecond)
}
