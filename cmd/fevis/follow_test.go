//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// shellIn returns a script that runs in a folder, with the sample files in $SAMPLES.
func shellIn(t *testing.T, folder, script string) *exec.Cmd {
	shell := exec.CommandContext(t.Context(), "sh", "-ec", script)
	shell.Dir = folder
	shell.Env = append(os.Environ(), "SAMPLES="+sample(""))
	shell.Stderr = t.Output()
	return shell
}

func TestWindowFollowsAReplacedFolder(t *testing.T) {
	folder := t.TempDir()
	shell := func(script string) { require.NoError(t, shellIn(t, folder, script).Run()) }
	shell(`mkdir run; cp "$SAMPLES/disc.mesh" run/mesh; cp "$SAMPLES/disc.gf" run/u`)
	w := openWindow(t, folder, "run/mesh", "-g", "run/u")

	shell("rm -r run")
	w.comesToBeGolden("missing")
	shell(`mkdir run; cp "$SAMPLES/disc.mesh" run/mesh`)
	w.press(":reload\n")
	w.comesToShow("disc.mesh", "-g", "disc.gf")
	shell(`cp "$SAMPLES/disc-velocity.gf" run/u`)
	w.comesToShow("disc.mesh", "-g", "disc-velocity.gf")
}

func TestWindowFollowsItsWorkingDirectory(t *testing.T) {
	folder := t.TempDir()
	shell := func(script string) { require.NoError(t, shellIn(t, folder, script).Run()) }
	shell(`mkdir run; cp "$SAMPLES/disc.gf" run/u`)
	w := openWindow(t, filepath.Join(folder, "run"), sample("disc.mesh"), "-g", "u")

	// The new solution is a pipe, which takes its data only when the window reads it.
	shell(`rm -r run; mkdir run; mkfifo run/u; timeout 60 cp "$SAMPLES/disc-velocity.gf" run/u`)
	w.comesToShow("disc.mesh", "-g", "disc-velocity.gf")
}

func TestWindowFollowsAFileReplacedDuringTheFirstLoad(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, shellIn(t, folder, `cp "$SAMPLES/disc.mesh" mesh; mkfifo u`).Run())
	// The pipe opens when the mesh has been read, and holds up the load until the mesh has been replaced.
	writer := shellIn(t, folder, `{ cp mesh new; mv new mesh; cat "$SAMPLES/disc.gf"; } >u`)
	require.NoError(t, writer.Start())
	w := openWindow(t, folder, "mesh", "-g", "u")
	assert.NoError(t, writer.Wait())

	require.NoError(t, shellIn(t, folder, `timeout 60 cp "$SAMPLES/disc-velocity.gf" u`).Run())
	w.comesToShow("disc.mesh", "-g", "disc-velocity.gf")
}
