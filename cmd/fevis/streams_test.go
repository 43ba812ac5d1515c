package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/dev/testrig"
)

func TestScriptsAndSavedStreams(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/streams", RequireExplicitExec: true})
}

// ramp is a stream's message of a solution that rises from 0 to a value across the square from x = left.
func ramp(left, value int) string {
	return fmt.Sprintf("solution\nMFEM mesh v1.0\ndimension 2\nelements 1\n1 3 0 1 2 3\nboundary 0\nvertices 4 2\n%d 0 %d 0 %[2]d 1 %[1]d 1\n"+
		"FiniteElementSpace\nFiniteElementCollection: H1_2D_P1\nVDim: 1\nOrdering: 0\n0 %[3]d %[3]d 0\n", left, left+1, value)
}

// A listeningFevis is the program as a server, on a port of its own choice.
type listeningFevis struct {
	*exec.Cmd
	address string
	stderr  *bufio.Reader
}

func startListening(t *testing.T, args ...string) listeningFevis {
	cmd := exec.CommandContext(t.Context(), "fevis", append(args, "-p", "0", "-no-pr", "-ww", "120", "-wh", "90")...)
	pipe, err := cmd.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	stderr := bufio.NewReader(pipe)
	line, _ := stderr.ReadString('\n')
	address := regexp.MustCompile(`127\.0\.0\.1:\d+`).FindString(line)
	require.NotEmpty(t, address, line)
	return listeningFevis{cmd, address, stderr}
}

func (f listeningFevis) send(t *testing.T, text string) net.Conn {
	conn, err := net.Dial("tcp", f.address)
	require.NoError(t, err)
	t.Cleanup(func() { conn.Close() })
	_, err = io.WriteString(conn, text)
	require.NoError(t, err)
	return conn
}

// finish waits for the server to end, and returns what it said.
func (f listeningFevis) finish(t *testing.T) string {
	said, _ := io.ReadAll(f.stderr)
	require.NoError(t, f.Wait(), string(said))
	return string(said)
}

// pictureSent waits for a screenshot.
func pictureSent(t *testing.T, path string) (picture []byte) {
	require.Eventually(t, func() bool {
		picture, _ = os.ReadFile(path)
		return picture != nil
	}, 2*time.Minute, 10*time.Millisecond, path)
	return picture
}

func TestAHeadlessServer(t *testing.T) {
	t.Chdir(t.TempDir())
	f := startListening(t, "-hl", "-save")
	idle := f.send(t, "")
	var steps strings.Builder
	for step := range 1000 {
		steps.WriteString(ramp(0, step+2))
	}
	f.send(t, ramp(0, 1)+"keys Rjc\nautopause on\npause\n"+steps.String()+ramp(0, 7)+"screenshot last.png\nscreenshot ../out.png\n"+ramp(0, 8)[:90]).Close()
	pictureSent(t, "last.png")
	f.send(t, ramp(0, 7)+"keys Rjc\nscreenshot alone.png\n").Close()
	assert.Equal(t, pictureSent(t, "alone.png"), pictureSent(t, "last.png"))
	for _, rank := range []int{1, 0} {
		f.send(t, fmt.Sprintf("parallel 2 %d\n%sscreenshot ranks.png\n", rank, ramp(rank, 1))).Close()
	}
	live := pictureSent(t, "ranks.png")
	idle.Close()
	said := f.finish(t)
	assert.Contains(t, said, "../out.png: a stream may name only regular files under the working directory")
	assert.Contains(t, said, "the file ends early")
	assert.NoFileExists(t, "../out.png")

	require.NoError(t, exec.Command("fevis", "-saved", "glvis-saved.0003", "-ww", "120", "-wh", "90", "-o", "replay.png").Run())
	assert.Equal(t, live, pictureSent(t, "replay.png"))
}

// startScreen starts an X server with some options for the test, and returns its name.
func startScreen(t *testing.T, options ...string) string {
	screen := exec.CommandContext(t.Context(), "Xvfb", append(options, "-displayfd", "1", "-noreset", "-nolisten", "tcp")...)
	screen.Cancel = func() error { return screen.Process.Signal(os.Interrupt) }
	pipe, err := screen.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, screen.Start())
	t.Cleanup(func() { screen.Wait() })
	number, err := bufio.NewReader(pipe).ReadString('\n')
	require.NoError(t, err)
	return ":" + strings.TrimSpace(number)
}

// withScreen starts an X server for the test, and returns a function that presses keys in the window of a title.
func withScreen(t *testing.T) (press func(title string, keys ...string)) {
	testrig.Need(t, "Xvfb", "xdotool")
	t.Setenv("FEVIS_SCREEN", t.TempDir())
	t.Setenv("DISPLAY", startScreen(t, "-screen", "0", "800x600x24", "-nocursor", "-fbdir", os.Getenv("FEVIS_SCREEN")))
	windows := map[string]string{} // each is searched for only once, since a search fails if another window closes meanwhile
	return func(title string, keys ...string) {
		if windows[title] == "" {
			id, err := exec.CommandContext(t.Context(), "xdotool", "search", "--sync", "--onlyvisible", "--name", title).Output()
			require.NoError(t, err)
			windows[title] = strings.TrimSpace(string(id))
		}
		require.NoError(t, exec.CommandContext(t.Context(), "xdotool", "windowfocus", "--sync", windows[title]).Run())
		require.NoError(t, exec.Command("xdotool", append([]string{"key"}, keys...)...).Run())
	}
}

func TestAWindowForEachSender(t *testing.T) {
	press := withScreen(t)
	t.Chdir(t.TempDir())
	f := startListening(t)
	f.send(t, ramp(0, 1)+"window_title 'first'\nkeys c\nscreenshot 1.png\nautopause on\n"+ramp(0, 2)+"screenshot 2.png\n")
	f.send(t, ramp(0, 2)+"window_title 'second'\nkeys c\nscreenshot other.png\n")
	before, other := pictureSent(t, "1.png"), pictureSent(t, "other.png")
	press("first", "shift") // a window that opened later would take the focus
	press("second", "q")
	assert.NoFileExists(t, "2.png")
	press("first", "ctrl+space")
	assert.Equal(t, other, pictureSent(t, "2.png"))
	assert.NotEqual(t, before, other)
	press("first", "q")
	f.finish(t)
}

func TestTheSpaceBarStepsAScript(t *testing.T) {
	press := withScreen(t)
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("m", []byte(ramp(0, 1)), 0o600))
	require.NoError(t, os.WriteFile("s", []byte("window 0 0 120 90\nmesh m\n{ keys m screenshot 1.png }\n{ zoom 2 screenshot 2.png }\nkeys q\n"), 0o600))
	cmd := exec.CommandContext(t.Context(), "fevis", "-run", "s", "-wt", "script")
	require.NoError(t, cmd.Start())
	for _, path := range []string{"1.png", "2.png"} {
		press("script", "S") // after which a script that did not wait would have gone on
		pictureSent(t, "fevis_s0"+path)
		assert.NoFileExists(t, path)
		press("script", "space")
		pictureSent(t, path)
	}
	assert.NotEqual(t, pictureSent(t, "1.png"), pictureSent(t, "2.png"))
	press("script", "space")
	assert.NoError(t, cmd.Wait())
}
