package loaders

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAFieldThatIsFaultyInSomePiecesIsLeftOutOnce(t *testing.T) {
	piece := func(extent, value string) string {
		return `<Piece Extent="` + extent + ` 0 0 0 0"><CellData><DataArray type="Int8" Name="v">` + value + `</DataArray></CellData></Piece>`
	}
	d, err := Parse("a.vti", []byte(`<VTKFile type="ImageData"><ImageData>`+piece("0 1", "1")+piece("1 2", "x")+piece("2 3", "y")+`</ImageData></VTKFile>`))
	require.NoError(t, err)
	assert.Empty(t, d.Mesh.Fields)
	assert.Equal(t, []string{`a.vti:1: expected a number, found "x"; the field "v" is left out`}, d.Warnings)
	assert.EqualError(t, d.Fault("v"), `a.vti:1: expected a number, found "x"`)
	assert.NoError(t, d.Fault("u"))
}

func TestAFaultyFieldOfAVisItCollectionSparesTheOthers(t *testing.T) {
	const header = "FiniteElementSpace\nFiniteElementCollection: L2_1D_P0\nVDim: 1\nOrdering: 0\n"
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"root": `{"dsets": {"main": {"domains": 1, "mesh": {"path": "m"}, "fields": {"u": {"path": "u"}, "v": {"path": "v"}}}}}`,
		"m":    "MFEM INLINE mesh v1.0\ntype = segment\nnx = 2\nsx = 1\n",
		"u":    header + "1\n2\n",
		"v":    header + "1\n****\n",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
	d, err := Open("root")
	require.NoError(t, err)
	assert.Len(t, d.Mesh.Fields, 1)
	assert.ErrorContains(t, d.Fault("v"), "v:6:")

	require.NoError(t, os.WriteFile("v", []byte(header+"1\n"), 0o666))
	_, err = Open("root")
	assert.ErrorContains(t, err, "it is cut short")
}
