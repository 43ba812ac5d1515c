package cli

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const triangleWithTwoFields = `# vtk DataFile Version 3.0
triangle
ASCII
DATASET UNSTRUCTURED_GRID
POINTS 3 double 0 0 0 1 0 0 0 1 0
CELLS 1 4 3 0 1 2
CELL_TYPES 1 5
POINT_DATA 3
FIELD data 2
heat 1 3 double 1 2 3
flow 2 3 double 1 2 3 4 5 6
`

// convertTriangle runs convert in a new folder that holds in.vtk, and link.vtk which points to it.
func convertTriangle(t *testing.T, args string) (status int, stderr string) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("in.vtk", []byte(triangleWithTwoFields), 0o666))
	require.NoError(t, os.Symlink("in.vtk", "link.vtk"))
	var out, errs strings.Builder
	status = Run(strings.Fields("convert "+args), nil, &out, &errs)
	assert.Empty(t, out.String())
	return status, errs.String()
}

var arrayContent = regexp.MustCompile(`\n[A-Za-z0-9+/=]+\s+</DataArray>`)

func TestConvertWritesWhatIsAskedFor(t *testing.T) {
	for args, want := range map[string]string{
		"in.vtk out.vtu":                       `Cells="1">\s+<PointData.*\s+.*"heat".*\s+.*"flow".*\s+</PointData>`,
		"-field flow -m in.vtk out.vtu":        `<PointData Vectors="flow">\s+.*"flow".*\s+</PointData>`,
		"in.vtk out.vtu -gc 0":                 `<PointData.*\s+.*"heat".*\s+</PointData>`,
		"in.vtk -field flow -gc 1 out.vtu":     `<PointData.*\s+.*"flow\[1\]".*\s+</PointData>`,
		"in.vtk out.vtu -linear 3 -field heat": `NumberOfPoints="10" NumberOfCells="9"`,
	} {
		t.Run(args, func(t *testing.T) {
			status, stderr := convertTriangle(t, args)
			require.Zero(t, status, stderr)
			output, err := os.ReadFile("out.vtu")
			require.NoError(t, err)
			assert.Regexp(t, want, arrayContent.ReplaceAllString(string(output), ""))
		})
	}
}

func TestConvertRefuses(t *testing.T) {
	for _, c := range []struct {
		args, want string
		status     int
	}{
		{"in.vtk", "one output file", 2},
		{"in.vtk a.vtu b.vtu", "one output file", 2},
		{"missing.vtk out.stl", "must end in", 2},
		{"in.vtk out.vtu -linear 0", "from 1 to 64", 2},
		{"in.vtk out.vtu -linear 65", "from 1 to 64", 2},
		{"in.vtk out.vtu -linear many", "from 1 to 64", 2},
		{"in.vtk ./in.vtk", "is an input file", 1},
		{"in.vtk link.vtk", "is an input file", 1},
		{"in.vtk missing/out.vtu", "missing/out.vtu: cannot write", 1},
		{"in.vtk missing/out.vtm", "missing/out_blocks: cannot write", 1},
	} {
		t.Run(c.args, func(t *testing.T) {
			status, stderr := convertTriangle(t, c.args)
			assert.Equal(t, c.status, status)
			assert.Contains(t, stderr, c.want)
		})
	}
}

func TestConvertWritesAPieceForEachRank(t *testing.T) {
	t.Chdir(t.TempDir())
	for rank, vertices := range []string{"0 0 1 0 0 1", "1 1 0 1 1 0", "1 0 2 0 1 1"} {
		mesh := "MFEM mesh v1.0\ndimension 2 elements 1 1 2 0 1 2 boundary 0 vertices 3 2 " + vertices
		solution := fmt.Sprint("FiniteElementSpace FiniteElementCollection: H1_2D_P1 VDim: 1 Ordering: 0 1 2 ", 6*rank)
		require.NoError(t, os.WriteFile(fmt.Sprintf("mesh.%02d", rank), []byte(mesh), 0o666))
		require.NoError(t, os.WriteFile(fmt.Sprintf("sol.%02d", rank), []byte(solution), 0o666))
	}
	run := func(args string, wantStatus int) string {
		var out strings.Builder
		assert.Equal(t, wantStatus, Run(strings.Fields(args), strings.NewReader("1 1"), &out, &out), out.String())
		return out.String()
	}
	assert.Equal(t, "fevis: warning: out.pvtu: only 2 ranks are written, but mesh.02 exists too\n", run("convert -np 2 -d 2 mesh out.pvtu", 0))
	assert.Contains(t, run("convert -np 4 -d 2 mesh out.pvtu", 1), "mesh.03: no such file")
	assert.NoFileExists(t, "out_pieces/piece_2.vtu")

	assert.Empty(t, run("convert -np 3 -d 2 mesh -g sol out.pvtu", 0))
	assert.Contains(t, run("probe -json out_pieces/piece_2.vtu", 0), `"value":[12]`)
	assert.Contains(t, run("probe -json out.pvtu -field rank", 0), `"value":[1]`)
}
