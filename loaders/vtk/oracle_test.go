package vtk

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/dev/testrig"
	"fevis/scene/basis"
)

// A sample is what VTK's shape functions give at a point of a cell: every array, and the position as "".
type sample struct {
	At     basis.Point
	Values map[string][]float64
}

// TestAgainstVTK reads what VTK writes: every type of cell, encoding and dataset.
func TestAgainstVTK(t *testing.T) {
	const python = "/usr/bin/python3" // the one that Debian's python3-vtk9 is installed for
	if exec.Command(python, "-c", "import vtkmodules").Run() != nil {
		testrig.Lacks(t, "python3-vtk9")
	}
	folder := t.TempDir()
	var complaints strings.Builder
	command := exec.Command(python, "testdata/write_with_vtk.py", folder)
	command.Stderr = &complaints
	output, err := command.Output()
	require.Empty(t, complaints.String())
	require.NoError(t, err)
	var files map[string][][]sample
	require.NoError(t, json.Unmarshal(output, &files))
	require.Greater(t, len(files), 200)

	for name, cells := range files {
		t.Run(name, func(t *testing.T) {
			doc, err := open(filepath.Join(folder, name))
			require.NoError(t, err)
			assert.Empty(t, doc.Warnings)
			require.Equal(t, len(cells), doc.Mesh.Len())
			for e, samples := range cells {
				for _, s := range samples {
					values := valuesAt(doc.Mesh, e, s.At)
					require.Len(t, values, len(s.Values))
					for field, want := range s.Values {
						require.InDeltaSlice(t, want, values[field], 1e-8, "%q in cell %d", field, e)
					}
				}
			}
		})
	}
}
