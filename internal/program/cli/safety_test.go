package cli

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func runAmongSamples(t *testing.T) func(args string) (status int, output string) {
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS("../../../testdata")))
	t.Chdir(folder)
	return func(args string) (int, string) {
		var out strings.Builder
		return Run(strings.Fields(args), strings.NewReader(""), &out, &out), out.String()
	}
}

func TestConvertReplacesNoInput(t *testing.T) {
	run := runAmongSamples(t)
	require.NoError(t, os.Link("disc.gf", "link.vtu"))
	for _, args := range []string{
		"disc.vtu ./disc.vtu", "disc.mesh -g disc.gf link.vtu", "blocks.vtm disc.vtu", "disc.pvtu disc.pvtu",
		"disc.pvd disc-zlib.vtu", "disc-*.vtu disc-raw.vtu", "disc-*.vtu -step last disc-lz4.vtu",
	} {
		status, output := run("convert " + args)
		assert.Equal(t, 1, status, args)
		assert.Contains(t, output, "this is an input file", args)
	}
}

func TestMisplacedInputsAreNamed(t *testing.T) {
	run := runAmongSamples(t)
	for args, want := range map[string]string{
		"info disc.gf -g disc.mesh": "the mesh and the solution are swapped",
		"info - -g -":               "standard input cannot be both",
		"probe -":                   "probe reads its points from standard input",
		"probe disc.mesh -g -":      "probe reads its points from standard input",
	} {
		status, output := run(args)
		assert.NotZero(t, status, args)
		assert.Contains(t, output, want)
	}
}

func TestInfoCountsNaNAndKeepsNamesPlain(t *testing.T) {
	run := runAmongSamples(t)
	data, err := os.ReadFile("box.vtk")
	require.NoError(t, err)
	changed := strings.NewReplacer("velocity", "v%1B[2J%C2%9B%E2%80%AE", "1 0 0.5", "nan inf 0.5").Replace(string(data))
	require.NoError(t, os.WriteFile("box.vtk", []byte(changed), 0o666))
	for args, want := range map[string]string{"info box.vtk": ", 2 NaN or infinite\n", "info -json box.vtk": `"non_finite":2`} {
		_, output := run(args)
		assert.Contains(t, output, want)
		assert.False(t, strings.ContainsAny(output, "\x1b\u009b\u202e"), output)
	}
}
