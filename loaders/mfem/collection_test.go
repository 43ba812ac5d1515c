package mfem

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// referenceMesh returns a specimen, shuffled and curved in a way that does not change.
func referenceMesh(name string) string {
	all := specimens()
	sp := all[slices.IndexFunc(all, func(sp specimen) bool { return sp.name == name })]
	return sp.shuffled(rand.New(rand.NewPCG(13, 1))).curved(2)
}

func irregularValues(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = math.Sin(float64(1 + i*i))
	}
	return values
}

// checksum adds up a function's components at one point of each element, each with a weight of its own.
func checksum(m *mesh.Mesh, f mesh.Source) (sum float64) {
	for e, shape := range m.Shapes {
		var at basis.Point
		copy(at[:m.Dim], []float64{0.13, 0.29, 0.37})
		value := valueAt(f, e, shape.ToDomain(at))
		sum += float64(e+1) * (value.X + 2*value.Y + 3*value.Z)
	}
	return sum
}

// The counts and checksums are what MFEM 4.9.1 gives for the same meshes and values.
func TestCollectionsAgreeWithMFEM(t *testing.T) {
	for _, c := range []struct {
		name, specimen string
		count          int
		checksum       float64
	}{
		{"ND_R1D_1D_P3", "segment", 20, -1.4917896269},
		{"RT_R1D_1D_P2", "segment", 19, -9.4714315433},
		{"ND_R2D_1D_P2", "segment", 9, -3.7237389354},
		{"ND_R2D_2D_P1", "mixed plane", 11, -8.8505276537},
		{"ND_R2D@Uo_2D_P4", "mixed plane", 95, 3.1071326303},
		{"RT_R2D_2D_P0", "mixed plane", 8, 5.0079997964},
		{"RT_R2D@Gi_2D_P3", "mixed plane", 86, -65.880373137},
		{"RT@UP_2D_P2", "quad", 45, 3.221047924},
		{"H1Ser_2D_P1", "mixed plane", 6, -1.8861645579},
		{"H1Ser_2D_P3", "mixed plane", 18, 1.5106874322},
		{"H1Ser_2D_P5", "mixed plane", 38, 0.62769223243},
		{"H1Pos_3D_P4", "mixed solid", 225, -0.52413427006},
		{"L2_T2_3D_P3", "mixed solid", 154, 1.8199727564},
		{"H1_3D_P4_Pyr0", "mixed solid", 225, -2.2147273353},
		{"L2_3D_P2_Pyr0", "mixed solid", 69, -3.8982965575},
		{"L2_T1_3D_P3_Pyr0", "pyramid", 360, -3.1748737186},
		{"L2_T6_2D_P3", "mixed plane", 26, 0.74567209053},
		{"L2_T8_3D_P2", "mixed solid", 82, 1.7584290235},
		{"L2Int_T8_2D_P3", "mixed plane", 26, 38.012021569},
		{"L2Int_T8_3D_P2", "wedge", 72, 1.2795618506},
		{"CrouzeixRaviart", "mixed plane", 6, 0.33946291221},
		{"LinearNonConf3D", "tet", 34, 13.371741331},
		{"LinearNonConf3D", "hex", 11, -0.19075222867},
		{"LinearDiscont2D", "mixed plane", 7, -0.7886162953},
		{"LinearDiscont3D", "mixed solid", 23, 2.0075708528},
		{"QuadraticDiscont2D", "mixed plane", 15, 1.0016437015},
		{"QuadraticDiscont3D", "hex", 54, 0.27995619651},
		{"QuadraticPosDiscont2D", "quad", 18, 0.35858340432},
		{"CubicDiscont2D", "mixed plane", 26, 2.6880811403},
		{"GaussLinearDiscont2D", "mixed plane", 7, -0.67518479582},
		{"GaussQuadraticDiscont2D", "mixed plane", 15, -0.37711962002},
		{"P1OnQuad", "quad", 6, -0.11057013822},
		{"ND1_3D", "mixed solid", 24, -5.222290867},
		{"RT0_2D", "mixed plane", 6, 2.2456756794},
		{"RT1_2D", "mixed plane", 18, 0.53743525546},
		{"RT2_2D", "mixed plane", 36, -4.7254712916},
		{"RT0_3D", "mixed solid", 17, 27.742555837},
		{"RT1_3D", "hex", 68, -13.136486893},
		{"Local_Quad_Q3", "quad", 32, 0.43226695422},
		{"Local_H1Pos_2D_P3", "quad", 32, 0.20936828872},
		{"Local_Hex_ND1", "hex", 24, -1.7836431565},
		{"H1_3D_P3", "mixed surface", 22, -0.71890969468},
		{"ND_3D_P2", "mixed surface", 18, -3.5881640821},
		{"RT@Uo_3D_P2", "mixed plane", 15, 0.094370175031},
		{"H1_Trace_3D_P2", "mixed plane", 12, 0.56396733339},
		{"DG_Iface_2D_P2", "segment", 6, -0.33088947115},
		{"RT1_3D", "quad", 8, -0.79756248956},
	} {
		t.Run(c.name+"/"+c.specimen, func(t *testing.T) {
			doc := mustRead(t, referenceMesh(c.specimen))
			field := mustSolve(t, doc, gridText(c.name, 1, 0, irregularValues(c.count)))
			assert.InEpsilon(t, c.checksum, checksum(doc.Mesh, field.Values), 1e-8)
		})
	}
}

func TestNodesInOtherCollections(t *testing.T) {
	const square = "MFEM mesh v1.0\ndimension 2 elements 1 1 3 0 1 2 3 boundary 0 vertices 4 nodes\n"
	for name, c := range map[string]struct {
		nodes         []float64
		discontinuous bool
	}{
		"H1_3D_P1":        {[]float64{0, 0, 2, 0, 2, 1, 0, 1}, false},
		"H1Ser_2D_P2":     {[]float64{0, 0, 2, 0, 2, 1, 0, 1, 1, 0, 2, 0.5, 1, 1, 0, 0.5}, false},
		"CrouzeixRaviart": {[]float64{1, 0, 2, 0.5, 1, 1, 0, 0.5}, true},
		"LinearDiscont2D": {[]float64{0, 0, 2, 0, 2, 1, 0, 1}, true},
		"P1OnQuad":        {[]float64{0, 0, 2, 0, 0, 1}, true},
		"L2_T8_2D_P1":     {[]float64{0.5, 0.25, 1.5, 0.25, 0.5, 0.75, 1.5, 0.75}, true},
	} {
		m := mustRead(t, square+gridText(name, 2, 1, c.nodes)).Mesh
		assert.InDeltaSlice(t, []float64{0.6, 0.9}, coordinates(valueAt(m.Geometry, 0, basis.Point{0.3, 0.9}), 2), 1e-13, name)
		assert.Equal(t, c.discontinuous, m.Periodic, name)
		assert.Len(t, m.Nodes(0).Points, len(c.nodes)/2, name)
	}
}

func TestInvariantAxesNeedAFlatMesh(t *testing.T) {
	_, err := mustRead(t, referenceMesh("mixed surface")).ReadSolution(textFile(gridText("ND_R2D_2D_P1", 1, 0, irregularValues(11))))
	assert.ErrorContains(t, err, "not defined on a mesh of dimension 2 in a space of dimension 3")
}

func TestVariableOrderIsNamed(t *testing.T) {
	doc := mustRead(t, testdata(t, "corner.mesh"))
	withOrders := "MFEM " + strings.Replace(gridText("H1_2D_P2", 1, 0, nil), "Space", "Space v1.0", 1) + "\nelement_orders\n"
	for _, text := range []string{gridText("H1_2D_P2", 1, 0, irregularValues(3)), gridText("H1_2D_P2", 1, 0, irregularValues(999)), withOrders} {
		_, err := doc.ReadSolution(textFile(text))
		require.ErrorContains(t, err, "not even MFEM can read")
		assert.NotContains(t, err.Error(), "another mesh")
	}
}

func TestVariableOrderIsNamedInAStream(t *testing.T) {
	embed := func(values int, after string) error {
		s := scan(textFile(testdata(t, "corner.mesh") + gridText("L2_2D_P0", 1, 0, irregularValues(values)) + after))
		ReadEmbedded(s, true)
		return s.Err()
	}
	elements := mustRead(t, testdata(t, "corner.mesh")).Mesh.Len()
	assert.ErrorContains(t, embed(elements-1, "\nwindow_title 'a'"), "not even MFEM can read")
	assert.ErrorContains(t, embed(elements+2, "\nkeys m"), "not even MFEM can read")
	assert.ErrorContains(t, embed(elements-1, " 1.5x\n"), `found "1.5x"`)
	assert.NoError(t, embed(elements, "\n444\n"), "a string of keys may look like a number")
}

func TestEveryRowIsReadOrRefusedOnEveryShape(t *testing.T) {
	needs := regexp.MustCompile(`on this mesh needs (\d+)`)
	var names []string
	for key := range collections {
		if !strings.HasSuffix(key, "_") {
			names = append(names, key)
			continue
		}
		for _, rest := range []string{"_1D_P1", "_2D_P0", "_2D_P2", "_3D_P0", "_3D_P2", "@S_3D_P2", "@Pi_2D_P2"} {
			names = append(names, strings.TrimSuffix(key, "_")+rest)
		}
	}
	for _, sp := range specimens() {
		doc := mustRead(t, sp.text(""))
		for _, name := range names {
			_, err := doc.ReadSolution(textFile(gridText(name, 2, 0, nil)))
			require.Error(t, err)
			match := needs.FindStringSubmatch(err.Error())
			if match == nil {
				assert.Contains(t, err.Error(), name)
				continue
			}
			count, _ := strconv.Atoi(match[1])
			field := mustSolve(t, doc, gridText(name, 2, 0, irregularValues(count)))
			var values basis.Bezier
			for e := range doc.Mesh.Len() {
				field.Values(e, &values)
				require.Equal(t, field.Components, values.Components, "%s on %s", name, sp.name)
				require.Zero(t, input.CountNonFinite(values.Coef), "%s on %s", name, sp.name)
			}
		}
	}
}
