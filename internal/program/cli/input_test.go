package cli

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFlagsForParallelRuns(t *testing.T) {
	t.Chdir(t.TempDir())
	files := map[string]string{"run_7.mfem_root": `{"dsets": {"main": {"domains": 2, "mesh": {"path": "m.%02d"},
		"fields": {"a": {"path": "u.00"}, "u": {"path": "u.%02d"}}}}}`}
	for rank := range 2 {
		files[fmt.Sprint("m.0", rank)] = fmt.Sprint("MFEM mesh v1.0\ndimension 1 elements 1 8 1 0 1 boundary 0 vertices 2 1 ", rank, rank+1)
		files[fmt.Sprint("u.0", rank)] = fmt.Sprint("FiniteElementSpace FiniteElementCollection: L2_1D_P0 VDim: 1 Ordering: 0 ", 40+rank)
	}
	for name, text := range files {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"-np 2 -d 2 -m m -g u", 0, `"attribute":8.*"value":\[41\]`},
		{"-np 2 -d 2 m -a", 0, `"attribute":8`},
		{"-np 2 -d 2 m -ap", 0, `"attribute":2`},
		{"-np 2 -d 2 m -g u -a", 0, `"attribute":8.*"value":\[41\]`},
		{"-np 2 -d 2 m -g u -ap", 0, `"attribute":2.*"value":\[41\]`},
		{"-visit run", 0, `"value":\[40\]`},
		{"-visit run -dc-cycle 7 -g u", 0, `"value":\[41\]`},
		{"run_7.mfem_root -field u", 0, `"value":\[41\]`},
		{"-np 2 m", 1, "m.000000: no such file"},
		{"m.00 -ap", 1, "m.00: the mesh has no ranks"},
		{"-np -1 m", 2, "-np of 1 or more"},
		{"-visit run -np 2", 2, "-visit takes no mesh and no -np"},
		{"m.00 -dc-cycle 1", 2, "-dc-cycle needs -visit"},
		{"m.00 -a -ap", 2, "not both"},
	} {
		var out strings.Builder
		assert.Equal(t, c.status, Run(strings.Fields("probe -json "+c.args), strings.NewReader("1.5"), &out, &out), c.args)
		assert.Regexp(t, c.want, out.String(), c.args)
	}
}
