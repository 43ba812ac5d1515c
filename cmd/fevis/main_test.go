package main

import (
	"flag"
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"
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

// draw runs fevis with -o, among the samples, and returns the picture. Nothing may be said meanwhile.
func draw(t *testing.T, args ...string) image.Image {
	t.Helper()
	path := filepath.Join(t.TempDir(), "picture.png")
	run := exec.Command("fevis", append(args, "-o", path)...)
	run.Dir = sample("")
	output, err := run.CombinedOutput()
	require.NoError(t, err, "%s", output)
	require.Empty(t, string(output))
	return readPicture(t, path)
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

// unlike counts the pixels in which two pictures of one size differ.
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
