package export

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func readBack(t *testing.T, name string, m *mesh.Mesh, linear int) *mesh.Mesh {
	t.Helper()
	path, _ := written(t, name, m, linear)
	doc, err := loaders.Open(path)
	require.NoError(t, err)
	assert.Empty(t, doc.Warnings)
	return doc.Mesh
}

// valuesAt returns every field by name, and the geometry as "".
func valuesAt(m *mesh.Mesh, e int, x basis.Point) map[string][]float64 {
	values := map[string][]float64{}
	for _, f := range append([]*mesh.Field{{Values: m.Geometry}}, m.Fields...) {
		var b basis.Bezier
		f.Values(e, &b)
		for _, jet := range new(basis.Evaluator).At(&b, x) {
			values[f.Name] = append(values[f.Name], jet[0])
		}
	}
	return values
}

func TestWeReadBackTheSame(t *testing.T) {
	forEachShape(t, func(t *testing.T, shape basis.Shape) {
		for _, extension := range extensions {
			for _, c := range []struct{ order, linear int }{{1, 0}, {2, 0}, {3, 0}, {6, 0}, {3, 1}, {2, 3}} {
				tr := trial{newSpecimen(shape, c.order), extension, c.linear}
				t.Run(fmt.Sprintf("order %d linear %d %s", tr.order, tr.linear, extension), tr.checkReadBack)
			}
		}
	})
}

func (tr trial) checkReadBack(t *testing.T) {
	tr.Sets = []mesh.AttributeSet{{Name: markup, Attributes: []int32{10}}}
	tr.BoundarySets = []mesh.AttributeSet{{Name: "wall", Attributes: []int32{7}}}
	m := readBack(t, "out"+tr.extension, tr.Mesh, tr.linear)
	assert.Len(t, m.Skin(), len(tr.Skin())*tr.perSide())
	if tr.linear <= 1 {
		assert.Equal(t, tr.Shapes, m.Shapes)
		assert.Equal(t, tr.Attributes, m.Attributes)
	}
	if tr.extension == ".vtm" {
		assert.Equal(t, tr.Sets, m.Sets)
		assert.Equal(t, tr.BoundarySets, m.BoundarySets)
		assert.Len(t, m.Boundary, len(m.Skin()))
		assert.False(t, slices.ContainsFunc(m.Boundary, func(side mesh.BoundarySide) bool { return side.Attribute != 7 }))
	}
	for e, shape := range m.Shapes {
		var points []basis.Point
		for _, at := range shape.Corners() {
			points = append(points, basis.Point{float64(at[0]), float64(at[1]), float64(at[2])})
		}
		if tr.linear == 0 {
			points = append(points, basis.Point{0.11, 0.23, 0.37}, basis.Point{0.61, 0.07, 0.19})
		}
		for _, x := range points {
			values := valuesAt(m, e, x)
			rest := basis.Point(values["rest"])
			require.InDeltaSlice(t, tr.bend(rest)[:tr.Dim], values[""], 1e-11)
			require.InDeltaSlice(t, tr.u(rest), values["u"], 1e-11)
			require.Equal(t, float64(m.Attributes[e]), 10*values["element"][0])
		}
	}
}

func TestJumpsReadBackWithoutWalls(t *testing.T) {
	forEachShape(t, func(t *testing.T, shape basis.Shape) {
		s := newSpecimen(shape, 2)
		s.Fields = []*mesh.Field{{Name: "jump", Components: 1, Values: s.interpolate(1, 1, func(e int, _ basis.Point) []float64 {
			return []float64{float64(e)}
		})}}
		m := readBack(t, "out.vtu", s.Mesh, 0)
		assert.Len(t, m.Skin(), len(s.Skin()))
		for e := range m.Len() {
			assert.InDelta(t, e, valuesAt(m, e, basis.Point{})["jump"][0], 1e-12)
		}
	})
}

func TestOnlyPaddingIsDropped(t *testing.T) {
	s := newSpecimen(basis.Triangle, 1)
	s.Fields = append(s.Fields, &mesh.Field{Name: "flux", Components: 2, Values: s.PerElement([]float64{1, 2, 3, 4}, 2)})
	for _, extension := range extensions {
		values := valuesAt(readBack(t, "out"+extension, s.Mesh, 0), 1, basis.Point{})
		assert.Equal(t, []float64{3, 4}, values["flux"], extension)
		assert.Len(t, values["u"], 2, extension)
		assert.Len(t, values["rest"], 3, "whose last component is zero too")
	}
}

func TestDataIsInline(t *testing.T) {
	path, _ := written(t, "out.vtu", newSpecimen(basis.Triangle, 1).Mesh, 0)
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.NotContains(t, string(text), "ppended")
	assert.Contains(t, string(text), `Name="u" NumberOfComponents="3"`)
}
