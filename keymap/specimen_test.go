package keymap_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fevis/keymap"
	"fevis/loaders"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A function gives some numbers at a point of space.
type function func(x, y, z float64) []float64

func unitMesh(t testing.TB, shape string, cells int) *mesh.Mesh {
	d, err := loaders.Parse("unit.mesh", fmt.Appendf(nil, "MFEM INLINE mesh v1.0\ntype = %s\nnx = %d\nny = %[2]d\nnz = %[2]d\nsx = 1\nsy = 1\nsz = 1\n", shape, cells))
	require.NoError(t, err)
	return d.Mesh
}

func fitted(m *mesh.Mesh, order int, f function) *mesh.Field {
	geometry, components := m.Geometry, len(f(0, 0, 0))
	return &mesh.Field{Name: "u", Components: components, Order: order, Values: func(e int, dst *basis.Bezier) {
		var b basis.Bezier
		geometry(e, &b)
		dst.Fit(basis.SpaceOf(b.Shape, order), components, false, func(at basis.Point, value []float64) {
			var x basis.Point
			b.Value(at, x[:b.Components])
			copy(value, f(x[0], x[1], x[2]))
		})
	}}
}

// mapped returns the mesh that a quadratic function makes of another.
func mapped(m *mesh.Mesh, f function) *mesh.Mesh {
	positions, image := fitted(m, 2, f), m.WithFields(nil)
	image.Geometry, image.SpaceDim, image.Order, image.Nodes = positions.Values, positions.Components, 2, nil
	return image
}

// files are all that a session of these tests can read.
var files = map[string]string{
	"flag.txt":  "# two palettes\npalette flag RGBf\n1 0 0\n0 0 1\n\npalette mist RGBAf\n1 1 1 0.2\n",
	"short.txt": "palette short RGBf\n1 0 0\n0 1\n",
	"wild.txt":  "palette wild RGBf\n1 0 0\n0 255 0\n",
}

// A bench is a session whose outputs are only noted.
type bench struct {
	*keymap.Session
	t       testing.TB
	written []string
}

func newBench(t testing.TB, m *mesh.Mesh, field *mesh.Field) *bench {
	source := &keymap.Source{Name: "unit", Mesh: m, Field: field}
	source.Open = func(...string) (*keymap.Source, error) { return nil, errors.New("no such mesh") }
	source.ReadStep = func(int) (*keymap.Source, error) { return nil, errors.New("no such step") }
	b := &bench{Session: keymap.NewSession(source, 120, 100), t: t}
	note := func(what string) (string, error) {
		b.written = append(b.written, what)
		return what, nil
	}
	b.Screenshot = func(string) (string, error) { return note("screenshot") }
	b.Export = func(output keymap.Output, _ string) (string, error) {
		return note([]string{keymap.MovieFrame: "frame", keymap.Model: "model", keymap.Page: "page"}[output])
	}
	b.OpenFile = func(path string) (io.ReadCloser, error) {
		if text, found := files[path]; found {
			return io.NopCloser(strings.NewReader(text)), nil
		}
		return nil, fs.ErrNotExist
	}
	b.Warn, b.Share = func(message string) { t.Error(message) }, func(string) {}
	return b
}

func benchOf(t testing.TB, shape string, cells int, f function) *bench {
	m := unitMesh(t, shape, cells)
	return newBench(t, m, fitted(m, 2, f))
}

func (b *bench) do(lines ...string) {
	b.t.Helper()
	for _, line := range lines {
		require.NoError(b.t, b.Do(line), line)
	}
}
