package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// checkQuadrilateral runs check on a unit square, and on a quadrilateral with the given nodes.
func checkQuadrilateral(t *testing.T, nodes string, flags ...string) (status int, stdout string) {
	file := filepath.Join(t.TempDir(), "in.msh")
	require.NoError(t, os.WriteFile(file, fmt.Appendf(nil, `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
7
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
5 2 0 0
6 2 1 0
7 1.25 0.25 0
$EndNodes
$Elements
2
41 3 2 7 1 1 2 3 4
42 3 2 8 1 %s
$EndElements
`, nodes), 0o666))
	var out, errs strings.Builder
	status = Run(append([]string{"check", file}, flags...), nil, &out, &errs)
	assert.Empty(t, errs.String(), "no progress, since it is not a terminal")
	return status, out.String()
}

func TestCheckFailsOnlyOnASignChange(t *testing.T) {
	for _, c := range []struct {
		nodes, verdict string
		status         int
	}{{"2 5 6 3", "valid +2", 0}, {"2 3 6 5", "mirrored +1", 0}, {"2 5 3 3", "undecided +1", 0}, {"2 5 7 3", "invalid +1", 3}} {
		status, stdout := checkQuadrilateral(t, c.nodes)
		assert.Equal(t, c.status, status, c.verdict)
		assert.Regexp(t, "\n"+c.verdict+" ", stdout)
	}
}

func TestCheckNamesTheWorstPoint(t *testing.T) {
	_, stdout := checkQuadrilateral(t, "2 5 7 3")
	assert.Regexp(t, `element +file ID .*\n1 +42 +quadrilateral +invalid +-0.8 +\(1.25, 0.25\)\n0 +41 `, stdout)

	status, stdout := checkQuadrilateral(t, "2 5 7 3", "-json")
	assert.Equal(t, 3, status)
	assert.Regexp(t, `^{"elements":2,"invalid_elements":1,"undecided_elements":0,"mirrored_elements":0,"worst":\[`+
		`{"element":1,"id":42,"verdict":"invalid","shape":"quadrilateral","attribute":8,"scaled_jacobian":-0\.(8|79999)\d*,`+
		`"point":\[1.25,0.25,0\],"reference":\[1,1\]},{"element":0,.*"invalid":\[1\],"undecided":\[\]}\n$`, stdout)
}
