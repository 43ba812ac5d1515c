package gmsh

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
)

const (
	format   = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
	twoNodes = "$Nodes\n2\n1 0 0 0\n2 1 0 0\n$EndNodes\n"
	// rod ends with line 12.
	rod      = format + twoNodes + "$Elements\n1\n1 1 2 5 1 1 2\n$EndElements\n"
	goodView = "$NodeData\n1\n\"u\"\n1\n0\n3\n0\n1\n2\n1 3\n2 4\n$EndNodeData\n"
)

func TestAFaultyViewSparesTheOthers(t *testing.T) {
	bad := func(old, new string) string { return strings.NewReplacer(`"u"`, `"v"`, old, new).Replace(goodView) }
	const scheme = "$InterpolationScheme\n\"s\"\n1\n2\n9\n$EndInterpolationScheme\n"
	for view, want := range map[string]string{
		bad("2 4", "2 np.float64(4)"): `a.msh:23: expected a value, found "np.float64(4)"`,
		bad("1\n2\n1 3", "0\n2\n1 3"): "a.msh:21: a view must have from 1 to 1000 components, not 0",
		bad("2\n1 3", "999\n1 3"):     "a.msh:21: the file ends early: it is too short for 999 values",
		bad("1\n0\n3", "1\nnow\n3"):   `a.msh:17: expected a real tag, found "now"`,
		scheme + "$ElementNodeData\n2\n\"v\"\n\"s\"\n0\n3\n0\n1\n1\n1 2 3 4\n$EndElementNodeData\n": "a.msh:17: the number of matrices must be from 2 to 4, not 9",
	} {
		doc := mustRead(t, []byte(rod+view+goodView))
		assert.Equal(t, []string{"u"}, names(doc.Mesh.Fields))
		require.Len(t, doc.Faults, 1)
		assert.Equal(t, want+`; the field "v" is left out`, doc.Faults[0].Warning())

		_, err := doc.ReadFields(&input.Origin{Path: saved(t, []byte(rod+view+goodView))})
		assert.EqualError(t, err, want, "as with -g")
		_, err = read([]byte(rod + view[:strings.LastIndex(view, "$End")]))
		assert.Error(t, err, "cut short")
	}
}

func TestUntidyNames(t *testing.T) {
	for _, section := range []string{"1\n-1 5 \"rod\"", "2\n1 5 \"rod\" lower_block\n2 1 \"plate\"", "1\n2 1\n1 5 \"rod\"", "3\n1 5 \"rod\""} {
		m := mustRead(t, []byte(rod+"$PhysicalNames\n"+section+"\n$EndPhysicalNames\n")).Mesh
		require.Len(t, m.Sets, 1, section)
		assert.Equal(t, "rod", m.Sets[0].Name)
	}
}

func TestPointsAloneAreRefusedAsSuch(t *testing.T) {
	_, err := read([]byte(format + twoNodes))
	assert.ErrorContains(t, err, "points alone")
}

func TestAViewOfTheBoundaryAloneComesLast(t *testing.T) {
	const plate = format + "$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n2\n1 1 2 1 1 1 2\n2 2 2 1 1 1 2 3\n$EndElements\n"
	view := func(name, record string) string {
		return "$ElementData\n1\n\"" + name + "\"\n1\n0\n3\n0\n1\n1\n" + record + "\n$EndElementData\n"
	}
	doc := mustRead(t, []byte(plate+view("flux", "1 7")+view("u", "2 8")))
	assert.Equal(t, []string{"u", "flux"}, names(doc.Mesh.Fields))
}
