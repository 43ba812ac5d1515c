package vtk

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func open(path string) (*input.Document, error) {
	file, err := input.Read(path)
	if err != nil {
		return nil, err
	}
	return Read(file)
}

// parse reads a file called "in".
func parse(text string) (*input.Document, error) {
	return Read(&input.File{Name: "in", Data: []byte(text)})
}

func mustParse(t testing.TB, text string) *input.Document {
	t.Helper()
	require.True(t, Sniff(&input.File{Data: []byte(text)}))
	doc, err := parse(text)
	require.NoError(t, err)
	return doc
}

// inFolderWith moves to a new folder that holds some files.
func inFolderWith(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for path, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	}
}

// valuesAt returns every field by name, and the position, with three coordinates, as "".
func valuesAt(m *mesh.Mesh, e int, x basis.Point) map[string][]float64 {
	values := map[string][]float64{}
	for _, f := range append([]*mesh.Field{{Values: m.Geometry}}, m.Fields...) {
		var b basis.Bezier
		f.Values(e, &b)
		for _, jet := range new(basis.Evaluator).At(&b, x) {
			values[f.Name] = append(values[f.Name], jet[0])
		}
	}
	values[""] = append(values[""], 0, 0)[:3]
	return values
}

func measure(m *mesh.Mesh) float64 {
	total, _ := m.Measure()
	return total
}
