package cli

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestStepChoosesFromASeries(t *testing.T) {
	const constant = "FiniteElementSpace\nFiniteElementCollection: L2_1D_P0\nVDim: 1\nOrdering: 0\n\n"
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"m": "MFEM INLINE mesh v1.0\ntype = segment\nnx = 1\nsx = 1\n", "u.2.gf": constant + "4", "u.10.gf": constant + "7",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
	for _, c := range []struct {
		command string
		status  int
		output  string
	}{
		{"info", 0, "2, at times 2, 10\n"},
		{"info -json -step 1", 0, `"step":1,"times":[2,10]`},
		{"probe -json", 0, `"value":[4]`},
		{"probe -json -step last", 0, `"value":[7]`},
		{"check -step 2", 1, "there is no step 2: the steps are numbered 0 to 1"},
		{"info -step -1", 2, "give a step's number"},
	} {
		var output strings.Builder
		assert.Equal(t, c.status, Run(strings.Fields(c.command+" m -g u.*.gf"), strings.NewReader("0.5"), &output, &output), c.command)
		assert.Contains(t, output.String(), c.output)
	}
}
