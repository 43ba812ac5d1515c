package main

import (
	"flag"
	"image"
	"image/color"
	"image/png"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"fevis/internal/base/atomicfile"
	"fevis/internal/writers/export"
	"fevis/scene/mesh"
)

var update = flag.Bool("update", false, "redraw the golden pictures")

// TestMain puts the program on the PATH as "fevis", so that tests run it as users do.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) != "fevis" {
		os.Unsetenv("DISPLAY")
		os.Unsetenv("WAYLAND_DISPLAY")
	}
	testscript.Main(m, map[string]func(){"fevis": main})
}

// TestScripts runs the command lines in testdata, with the sample files in $SAMPLES.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: func(env *testscript.Env) error {
		env.Setenv("SAMPLES", sample(""))
		return nil
	}})
}

// sample returns the full path of one of the project's sample files.
func sample(name string) string {
	path, _ := filepath.Abs(filepath.Join("../../testdata", name))
	return path
}

// run runs fevis among the samples, and returns what it said.
func run(t *testing.T, args ...string) (string, error) {
	process := exec.CommandContext(t.Context(), "fevis", args...)
	process.Dir = sample("")
	output, err := process.CombinedOutput()
	return string(output), err
}

// draw runs fevis with -o, and returns the picture. Nothing may be said meanwhile.
func draw(t *testing.T, args ...string) image.Image {
	t.Helper()
	path := filepath.Join(t.TempDir(), "picture.png")
	said, err := run(t, slices.Concat(args, []string{"-o", path})...)
	require.NoError(t, err, said)
	require.Empty(t, said)
	return readPicture(t, path)
}

// arguments splits a command line, in which _ is a blank within an argument of -do, and __ is one _.
func arguments(line string) []string {
	args := strings.Fields(line)
	for i := range args[1:] {
		if args[i] == "-do" {
			args[i+1] = strings.NewReplacer("__", "_", "_", " ").Replace(args[i+1])
		}
	}
	return args
}

func small(args ...string) []string { return slices.Concat(args, []string{"-ww", "400", "-wh", "300"}) }

// writeMesh writes a mesh with its fields to a temporary file, and returns the path.
func writeMesh(t *testing.T, m *mesh.Mesh) string {
	path := filepath.Join(t.TempDir(), "specimen.vtu")
	_, err := export.Write(path, m, export.Options{Fields: m.Fields})
	require.NoError(t, err)
	return path
}

func writePicture(t *testing.T, path string, picture image.Image) {
	encoder := png.Encoder{CompressionLevel: png.BestCompression}
	require.NoError(t, atomicfile.Write(path, func(w io.Writer) error { return encoder.Encode(w, picture) }))
}

func readPicture(t *testing.T, path string) image.Image {
	t.Helper()
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	picture, err := png.Decode(file)
	require.NoError(t, err)
	return picture
}

// alike reports whether two colours differ by no more than a driver's rounding or a shade.
func alike(a, b color.Color) bool {
	const reach = 24 << 8
	ar, ag, ab, _ := a.RGBA()
	br, bg, bb, _ := b.RGBA()
	return max(max(ar, br)-min(ar, br), max(ag, bg)-min(ag, bg), max(ab, bb)-min(ab, bb)) <= reach
}

// unlike counts the pixels of a picture in which another, at least as large, differs.
func unlike(a, b image.Image) (count int) {
	for y := range a.Bounds().Dy() {
		for x := range a.Bounds().Dx() {
			if !alike(a.At(x, y), b.At(x, y)) {
				count++
			}
		}
	}
	return count
}
