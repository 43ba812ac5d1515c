//go:build linux

package main

import (
	"bufio"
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
)

// A window is fevis on a display of its own, with standard input closed.
type window struct {
	*testing.T
	process *exec.Cmd
	folder  string
	output  *bufio.Scanner
	shots   int
}

const longestWait = time.Minute

func openWindow(t *testing.T, folder string, args ...string) *window {
	withScreen(t)
	return startWindow(t, folder, " - fevis", args...)
}

// startWindow waits for a window whose title has a pattern, on the screen that the test has.
func startWindow(t *testing.T, folder, title string, args ...string) *window {
	running, stop := context.WithTimeout(t.Context(), 3*longestWait)
	w := &window{T: t, folder: folder, process: exec.CommandContext(running, "fevis", small(args...)...)}
	w.process.Dir, w.process.Stderr = folder, t.Output()
	output, err := w.process.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, w.process.Start())
	t.Cleanup(func() {
		stop()
		_ = w.process.Wait() // it may have ended
	})
	w.output = bufio.NewScanner(output)
	id := w.xdotool("search", "--sync", "--onlyvisible", "--name", title)
	w.xdotool("windowmove", id, "0", "0", "windowfocus", "--sync", id, "mousemove", "200", "150")
	return w
}

func (w *window) xdotool(args ...string) string {
	running, stop := context.WithTimeout(w.Context(), longestWait)
	defer stop()
	output, err := exec.CommandContext(running, "xdotool", args...).CombinedOutput()
	require.NoError(w, err, "%s", output)
	return strings.TrimSpace(string(output))
}

// press types text. A line end is the Enter key.
func (w *window) press(text string) { w.xdotool("type", "--", strings.ReplaceAll(text, "\n", "\r")) }

// shared returns the command line that the window's picture has.
func (w *window) shared() string {
	w.press("$")
	require.True(w, w.output.Scan())
	return w.output.Text()
}

func (w *window) screenshot() image.Image {
	w.shots++
	path := filepath.Join(w.folder, fmt.Sprintf("fevis_s%02d.png", w.shots))
	w.press("S")
	w.shared() // which is answered after the picture is written
	return readPicture(w.T, path)
}

// eventually waits for something that the window does in its own time.
func (w *window) eventually(what string, done func() bool) {
	for start := time.Now(); !done(); time.Sleep(50 * time.Millisecond) {
		require.Less(w, time.Since(start), longestWait, what)
	}
}

func TestWindowKeysAndMouse(t *testing.T) {
	args := []string{sample("disc.mesh"), "-g", sample("disc.gf")}
	w := openWindow(t, t.TempDir(), args...)
	w.press("mc")
	w.comesToShow(append(args, "-k", "mc")...)
	w.press("?")
	assert.Zero(t, unlike(w.screenshot(), draw(t, small(append(args, "-k", "mc")...)...)), "no panel is in a screenshot")

	w.xdotool("key", "Escape", "mousedown", "1", "mousemove", "240", "130", "mouseup", "1")
	assert.Contains(t, w.shared(), "'view 70 20'")
	w.xdotool("mousedown", "3", "mousemove", "240", "100", "mouseup", "3")
	assert.Contains(t, w.shared(), "'magnification 1.349")
	w.xdotool("mousedown", "2", "mousemove", "200", "100", "mouseup", "2", "click", "4")
	line := w.shared()
	assert.Contains(t, line, "'viewcenter 0.2")
	assert.Contains(t, line, "'magnification 1.568")

	again := exec.Command("sh", "-c", line+" -o again.png")
	again.Dir = w.folder
	require.NoError(t, again.Run())
	shared := readPicture(t, filepath.Join(w.folder, "again.png"))
	w.press(":light on\n") // whose message is shorter than that of share
	w.eventually("share gives the picture on the screen", func() bool { return unlike(w.onScreen(aboveStatus), shared) == 0 })

	w.press("q")
	assert.NoError(t, w.process.Wait())
}

func TestWindowProbeAndCommandLine(t *testing.T) {
	w := openWindow(t, t.TempDir(), sample("disc.mesh"))
	w.eventually("a click selects the middle element", func() bool {
		w.xdotool("click", "1")
		return strings.Contains(w.shared(), "'select 0'")
	})
	w.xdotool("mousemove", "395", "5", "click", "1")
	assert.NotContains(t, w.shared(), "select")

	w.press(":colo\tu\tcurv\t\n")
	assert.Contains(t, w.shared(), "'colour curvature'")
	w.xdotool("key", "F7", "ctrl+w", "type", "7\r")
	assert.Contains(t, w.shared(), "'valuerange 0 7'")
	w.xdotool("key", "Tab", "Tab")
	assert.Regexp(t, `'select [1-4]'.*'pivot `, w.shared())
}

func TestWindowFollowsAFileOnDisk(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "changing.mesh")
	write := func(name string, share float64) {
		text, err := os.ReadFile(sample(name))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(path, text[:int(share*float64(len(text)))], 0o666))
	}
	write("disc.mesh", 1)
	w := openWindow(t, folder, path, "-k", "m")
	w.press("///")
	w.comesToShow("disc.mesh", "-k", "m///")
	before := w.onScreen(image.Rect(0, 0, 400, 200)) // above a long message

	write("disc.mesh", 0.5)
	w.press(":reload\n")
	w.shared() // which is answered after the reload
	w.eventually("a half-written file leaves the last good picture", func() bool { return unlike(before, w.onScreen(wholeWindow)) == 0 })

	write("arch.mesh", 1)
	w.eventually("the picture changes", func() bool { return unlike(before, w.onScreen(wholeWindow)) > 1000 })
	assert.Contains(t, w.shared(), "-do 'lines mesh' -do 'magnification 1.549")

	w.press(":open " + sample("disc.gf") + " " + sample("disc.mesh") + "\n")
	w.press(":light on\n")
	w.comesToShow("disc.mesh", "-g", "disc.gf")
}

func TestWindowPlaysASeries(t *testing.T) {
	w := openWindow(t, t.TempDir(), sample("disc.msh"))
	w.press(" ")
	w.eventually("the last step is reached", func() bool { return strings.Contains(w.shared(), "-step 1") })
	w.xdotool("key", "Home")
	assert.NotContains(t, w.shared(), "-step")
}
