//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// setUpWine makes a fresh Wine with a display, and moves to a folder that holds the samples and the Windows build.
func setUpWine(t *testing.T, exe string) {
	withScreen(t)
	prefix := t.TempDir()
	t.Setenv("WINEPREFIX", prefix)
	t.Setenv("WINEDEBUG", "-all")
	t.Setenv("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=") // no downloads, and no menu entries
	t.Cleanup(func() { exec.Command("wineserver", "-k").Run() })        // which ends only the server of this prefix
	require.NoError(t, exec.Command("wineboot", "--init").Run())
	runTool(t, "x86_64-w64-mingw32-gcc", "-shared", "testdata/platform/bcryptprimitives.c",
		"-o", filepath.Join(prefix, "drive_c/windows/system32/bcryptprimitives.dll"))

	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS(sample(""))))
	require.NoError(t, os.Symlink(exe, filepath.Join(folder, "fevis.exe")))
	t.Chdir(folder)
}

// wine runs a Windows program with some input, and returns its standard output.
func wine(t *testing.T, input string, args ...string) string {
	t.Helper()
	run := exec.CommandContext(t.Context(), "wine", args...)
	run.Stdin, run.Stderr = strings.NewReader(input), t.Output()
	output, err := run.Output()
	require.NoError(t, err, "%s", output)
	return string(output)
}

func TestUnderWine(t *testing.T) {
	exe := os.Getenv("FEVIS_EXE")
	if exe == "" {
		t.Skip("make test-windows runs this")
	}
	setUpWine(t, exe)

	t.Run("info", func(t *testing.T) {
		for _, args := range []string{"info disc.mesh -g disc.gf", "info disc.msh"} {
			words := strings.Fields(args)
			assert.Equal(t, runTool(t, "fevis", words...), wine(t, "", append([]string{"fevis.exe"}, words...)...))
		}
	})
	t.Run("gl", func(t *testing.T) {
		assert.Contains(t, wine(t, "", "fevis.exe", "-gl"), "context   window, WGL\n")
		assert.Contains(t, wine(t, "", "fevis.exe", "-gl", "-hl"), "context   hidden window, WGL\n")
	})
	t.Run("picture", func(t *testing.T) {
		args := small("disc.mesh", "-g", "disc.gf", "-k", "Amca")
		wine(t, "", append([]string{"fevis.exe", "-o", "windows.png"}, args...)...)
		runTool(t, "fevis", append(args, "-o", "linux.png")...)
		want, got := readPicture(t, "linux.png"), readPicture(t, "windows.png")
		require.Equal(t, want.Bounds(), got.Bounds())
		assert.Zero(t, unlike(want, got))
	})
	t.Run("share", func(t *testing.T) {
		require.NoError(t, os.Rename("disc.mesh", "R&D (%OS%).mesh"))
		args := small("fevis.exe", "R&D (%OS%).mesh", "-g", "disc.gf", "-k", "mc", "-do", `plot_caption 'a "b" > 5 %PATH% ^ & \" c\'`)
		line := strings.TrimSpace(wine(t, "", append(args, "-do", "share", "-o", "first.png")...))
		typed := wine(t, line+" -do share -o second.png > line.txt\r\nexit\r\n", "cmd")
		again, err := os.ReadFile("line.txt")
		require.NoError(t, err, typed)
		assert.Equal(t, line+"\n", string(again))
		assert.Zero(t, unlike(readPicture(t, "first.png"), readPicture(t, "second.png")))
	})
}
