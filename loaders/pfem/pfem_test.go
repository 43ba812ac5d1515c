package pfem

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// house returns testdata/house.pfv, with each old text of the pairs replaced by the new one.
func house(t testing.TB, pairs ...string) *input.File {
	data, err := os.ReadFile("../../testdata/house.pfv")
	require.NoError(t, err)
	return &input.File{Name: "house.pfv", Data: []byte(strings.NewReplacer(pairs...).Replace(string(data)))}
}

func TestReadsMixedShapesAndOrders(t *testing.T) {
	doc, err := Read(house(t))
	require.NoError(t, err)
	m := doc.Mesh
	assert.Empty(t, doc.Warnings)
	assert.Equal(t, []basis.Shape{basis.Quadrilateral, basis.Triangle}, m.Shapes)
	assert.Equal(t, 2, m.SpaceDim)
	area, _ := m.Measure()
	assert.InDelta(t, 5, area, 1e-14)

	require.Len(t, m.Fields, 2)
	u, order := m.Fields[0], m.Fields[1]
	assert.Equal(t, "u", u.Name)
	assert.Equal(t, 2, u.Order)
	assert.Equal(t, "order", order.Name)
	assert.True(t, order.Auxiliary)
	for _, c := range []struct {
		at       basis.Point
		u, order float64
	}{
		{basis.Point{0.5, 1}, 0.5 + 0.5*(-math.Sqrt(6)*0.25*0.75)*0.5, 2},
		{basis.Point{1.25, 2.5}, 1.25, 1},
	} {
		at, found := m.Locate(c.at)
		require.True(t, found)
		assert.InDelta(t, c.u, u.At(at)[0], 1e-12)
		assert.Equal(t, c.order, order.At(at)[0])
	}
}

func TestSniff(t *testing.T) {
	for header, want := range map[string]bool{
		"# pFemView DataFile Version 1.0":           true,
		"# vtk p-hierarchical DataFile Version 3.0": true,
		"# vtk p-Hierarchical DataFile Version 3.0": true,
		"# vtk DataFile Version 3.0":                false,
	} {
		assert.Equal(t, want, Sniff(&input.File{Data: []byte(header)}), header)
	}
}

func TestAcceptsOptionalParts(t *testing.T) {
	for _, edit := range [][]string{
		{"ELEMENTS 2 9", "ELEMENTS 2"},
		{"A square of order 2 under a triangle of order 1", ""},
		{"u double 1", "u double"},
		{"\n", " \r\n"},
	} {
		_, err := Read(house(t, edit...))
		assert.NoError(t, err, edit)
	}
}

func TestReadsFurtherScalarsAndWarnsOfTheRest(t *testing.T) {
	doc, err := Read(house(t, "0.5 0 0 0\n", "0.5 0 0 0\nSCALARS v double 1\nLOOKUP_TABLE default\n3 3 3 3 3 0 0 0 0\nVECTORS w double\n"))
	require.NoError(t, err)
	v := doc.Mesh.Fields[1]
	assert.Equal(t, "v", v.Name)
	assert.InDelta(t, 3, doc.Mesh.Range(v.Values, 0).Min, 1e-14)
	assert.Equal(t, []string{`house.pfv:29: only scalars are read: everything from "VECTORS" on is left out`}, doc.Warnings)
}

func TestWarnsOfLowerDimensions(t *testing.T) {
	doc, err := Read(house(t, "3\n4\n", "3\n5\n", "3 3 2 4", "2 3 2"))
	require.NoError(t, err)
	assert.Equal(t, 1, doc.Mesh.Len())
	assert.Equal(t, []string{"house.pfv: 1 cells of a lower dimension than the mesh are left out"}, doc.Warnings)
}

func TestWarnsOnceOfUnsettledTetrahedra(t *testing.T) {
	warnings := func(order int, rows ...[]int32) []string {
		g := grid{points: make([]float64, 12), dofs: make([]int32, 20*len(rows))}
		for c, corners := range rows {
			g.elements, g.starts = append(g.elements, newElement(&cellTypes[1], order)), append(g.starts, 20*c)
			copy(g.row(c), corners)
		}
		return g.document(&input.File{Name: "a.pfv"}).Warnings
	}
	assert.Empty(t, warnings(3, []int32{0, 1, 2, 3}, []int32{0, 2, 1, 3}))
	assert.Empty(t, warnings(2, []int32{3, 2, 1, 0}))
	got := warnings(3, []int32{1, 0, 2, 3}, []int32{0, 1, 2, 3}, []int32{0, 1, 3, 2})
	require.Len(t, got, 1)
	assert.Contains(t, got[0], "a.pfv: 2 tetrahedra")
}

func TestErrorsSayWhereAndWhat(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"ASCII", "BINARY", "3: pFemView defines no layout for BINARY files; only ASCII can be read"},
		{"VERTICES 5", "VERTICES 2000000000", "5: the file ends early: it is too short for 2000000000 vertices"},
		{"1 3 0", "1 nan 0", "10: expected a coordinate, found NaN"},
		{"ELEMENT_TYPES 2", "ELEMENT_TYPES 3", "12: ELEMENT_TYPES is for 3 elements, but the mesh has 2"},
		{"3\n4\n", "3\n9\n", "14: an element type must be from 0 to 5, not 9"},
		{"2\n1\n0", "2\n20\n0", "16: a polynomial order less one must be from 0 to 19, not 20"},
		{"2\n1\n0", "2\n2\n0", "19: element 0 lists 8 degrees of freedom, but a quadrilateral of order 3 has 12"},
		{"3 3 2 4", "3 3 2 5", "20: a vertex number must be from 0 to 4, not 5"},
		{"6 7 8", "6 9 8", "19: there is no degree of freedom 9: SOLUTION has 9, numbered from 0"},
		{"0.5 0 0 0", "0.5 0 0", "25: the file ends early: expected a coefficient"},
	} {
		_, err := Read(house(t, c.old, c.new))
		assert.EqualError(t, err, "house.pfv:"+c.want)
	}
}

func TestAFaultyFieldSparesTheNext(t *testing.T) {
	const next = "SCALARS v double\nLOOKUP_TABLE default\n3 3 3 3 3 0 0 0 0\n"
	for _, c := range []struct{ old, new, want string }{
		{"u double 1", "u double 3", "22: pFemView defines no layout for a field of 3 components"},
		{"0.5 0 0 0", "0.5 0 0 0 0", "25: there are more than the 9 coefficients that SOLUTION declares"},
		{"0.5 0 0 0", "0.5 0 0", `26: expected a coefficient, found "SCALARS"`},
	} {
		file := house(t, c.old, c.new)
		file.Data = append(file.Data, next...)
		doc, err := Read(file)
		require.NoError(t, err)
		require.Len(t, doc.Faults, 1)
		assert.Equal(t, "house.pfv:"+c.want+`; the field "u" is left out`, doc.Faults[0].Warning())
		assert.Equal(t, "v", doc.Mesh.Fields[0].Name)
	}
}

func FuzzRead(f *testing.F) {
	data := house(f).Data
	for end := range len(data) + 1 {
		f.Add(data[:end])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := Read(&input.File{Name: "a.pfv", Data: data})
		if err != nil {
			require.Regexp(t, `^a\.pfv:\d+: [^\n]+$`, err.Error())
			return
		}
		var b basis.Bezier
		for e := range doc.Mesh.Len() {
			doc.Mesh.Geometry(e, &b)
			doc.Mesh.Fields[0].Values(e, &b)
		}
	})
}
