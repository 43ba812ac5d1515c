package export

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"fevis/internal/dev/testrig"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A vtkBlock is an unstructured grid as VTK sees it.
type vtkBlock struct {
	Name   string
	Points int
	Faces  int // that belong to one solid only
	Cells  []vtkCell
}

type vtkCell struct {
	Type   uint8
	Volume float64 // with its sign
	Values map[string][]float64
	Nodes  []vtkSample
	Inside []vtkSample // by VTK's shape functions
}

type vtkSample struct {
	Position basis.Point
	Values   map[string][]float64
}

// python is the interpreter that Debian's python3-vtk9 is installed for.
const python = "/usr/bin/python3"

var findVTK = sync.OnceValue(func() error { return exec.Command(python, "-c", "import vtkmodules").Run() })

// readWithVTK returns the blocks of each file.
func readWithVTK(t *testing.T, paths ...string) (files [][]vtkBlock) {
	t.Helper()
	if err := findVTK(); err != nil {
		testrig.Lacks(t, "python3-vtk9")
	}
	var complaints strings.Builder
	command := exec.Command(python, append([]string{"testdata/read_with_vtk.py"}, paths...)...)
	command.Stderr = &complaints
	output, err := command.Output()
	require.Empty(t, complaints.String())
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(output, &files))
	return files
}

// written exports all of a mesh's fields to a new file, and returns its path.
func written(t *testing.T, name string, m *mesh.Mesh, linear int) (path string, warnings []string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	warnings, err := Write(path, m, Options{Fields: m.Fields, Linear: linear})
	require.NoError(t, err)
	return path, warnings
}

// throughVTK exports a mesh and reads it back.
func throughVTK(t *testing.T, name string, m *mesh.Mesh) []vtkBlock {
	t.Helper()
	path, _ := written(t, name, m, 0)
	return readWithVTK(t, path)[0]
}
