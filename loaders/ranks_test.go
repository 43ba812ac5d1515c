package loaders

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// Rank 0 has the square from x = 0 to 1, rank 1 nothing, and rank 2 the next square, whole or halved.
// As MFEM does, they list the sides between them with the attribute 5 + 1 + rank.
const (
	leftSquare   = "MFEM mesh v1.0\ndimension 2 elements 1 7 3 0 1 2 3 boundary 2 5 1 3 0 6 1 1 2 vertices 4 2 0 0 1 0 1 1 0 1"
	emptyRank    = "MFEM mesh v1.0\ndimension 2 elements 0 boundary 0 vertices 0 2"
	rightSquare  = "MFEM mesh v1.0\ndimension 2 elements 1 9 3 0 1 2 3 boundary 3 5 1 1 2 3 1 3 0 8 1 3 0 vertices 4 2 1 0 2 0 2 1 1 1"
	halvedSquare = "MFEM mesh v1.0\ndimension 2 elements 2 9 3 0 1 2 3 9 3 3 2 4 5 boundary 2 8 1 3 0 8 1 5 3 vertices 6 2 1 0 2 0 2 .5 1 .5 2 1 1 1"
)

func constantText(values string) string {
	return "FiniteElementSpace\nFiniteElementCollection: L2_2D_P0\nVDim: 1\nOrdering: 0\n" + values
}

// elementValues returns the values of fields that are constant in each element.
func elementValues(m *mesh.Mesh) map[string][]float64 {
	values := map[string][]float64{}
	var b basis.Bezier
	for _, f := range m.Fields {
		for e := range m.Len() {
			f.Values(e, &b)
			values[f.Name] = append(values[f.Name], b.Coef[0])
		}
	}
	return values
}

func boundaryAttributes(m *mesh.Mesh) (attributes []int32) {
	for _, side := range m.Boundary {
		attributes = append(attributes, side.Attribute)
	}
	return attributes
}

func TestRanksJoinWithoutWalls(t *testing.T) {
	inFolder(t, map[string]string{
		"m.00": leftSquare, "m.01": emptyRank, "m.02": rightSquare,
		"u.00": constantText("10"), "u.01": constantText(""), "u.02": constantText("20"),
	})
	ranks := Ranks{Mesh: "m", Solution: "u", Count: 3, Digits: 2}
	d, err := ranks.Open()
	require.NoError(t, err)
	assert.Equal(t, map[string][]float64{"u": {10, 20}, "rank": {0, 2}}, elementValues(d.Mesh))
	assert.Equal(t, 6, d.Mesh.VertexCount())
	assert.Len(t, d.Mesh.Skin(), 6)
	assert.Equal(t, []int32{5, 5, 3}, boundaryAttributes(d.Mesh), "a true inner boundary stays")
	assert.Empty(t, d.Warnings)

	last, err := ranks.OpenRank(2)
	require.NoError(t, err)
	assert.Equal(t, map[string][]float64{"u": {20}}, elementValues(last.Mesh))

	require.NoError(t, d.SetAttributesToRanks())
	assert.Equal(t, []int32{1, 3}, d.Mesh.Attributes)
}

func TestRanksMeetAtHangingVertices(t *testing.T) {
	inFolder(t, map[string]string{"m.0": leftSquare, "m.1": emptyRank, "m.2": halvedSquare})
	d, err := Ranks{Mesh: "m", Count: 3}.Open()
	require.NoError(t, err)
	assert.Len(t, d.Mesh.Skin(), 7)
	assert.Equal(t, []mesh.HangingVertex{{Vertex: 6, Ends: [2]int32{1, 2}}}, d.Mesh.Hanging)
	assert.Equal(t, []int32{5}, boundaryAttributes(d.Mesh))
}

func TestRanksMakeASeries(t *testing.T) {
	inFolder(t, map[string]string{
		"m.0": leftSquare, "m.1": rightSquare,
		"u5.0": constantText("1"), "u5.1": constantText("2"), "u10.0": constantText("3"), "u10.1": constantText("4"),
	})
	d, err := Ranks{Mesh: "m", Solution: "u*", Count: 2}.Open()
	require.NoError(t, err)
	assert.Equal(t, []float64{5, 10}, d.Times)
	step, err := d.Step(1)
	require.NoError(t, err)
	assert.Equal(t, map[string][]float64{"u": {3, 4}, "rank": {0, 1}}, elementValues(step.Mesh))
	assert.Len(t, step.Mesh.Skin(), 6)
}

func TestWrongRanks(t *testing.T) {
	inFolder(t, map[string]string{
		"m.0": leftSquare, "m.1": rightSquare, "m.2": "MFEM INLINE mesh v1.0\ntype = segment; nx = 1; sx = 1",
		"u.0": constantText("1"), "u.1": constantText("1 2"), "none.0": emptyRank,
	})
	for want, ranks := range map[string]Ranks{
		"m.3: no such file or directory":               {Mesh: "m", Count: 2_000_000_000},
		"m: rank 2 has dimension 1, but another has 2": {Mesh: "m", Count: 3},
		"u.1:5: the file has 2 values":                 {Mesh: "m", Solution: "u", Count: 2},
		"none: no piece has any elements":              {Mesh: "none", Count: 1},
	} {
		_, err := ranks.Open()
		assert.ErrorContains(t, err, want)
	}
	d, err := Ranks{Mesh: "m", Count: 1}.Open()
	require.NoError(t, err)
	assert.Equal(t, []string{"m.1: this file exists too, but the count of ranks is 1"}, d.Warnings)
}

// visitCycle returns the files of one cycle of the collection out/run.
func visitCycle(files map[string]string, cycle int, time float64, domains int) map[string]string {
	name := fmt.Sprintf("run_%06d", cycle)
	files["out/"+name+".mfem_root"] = fmt.Sprintf(`{"dsets": {"main": {"cycle": %d, "domains": %d, "time": %g,
		"mesh": {"format": "0", "path": "%[4]s\/mesh.%%06d"},
		"fields": {
			"speed": {"path": "%[4]s\/speed.%%06d", "tags": {"assoc": "nodes", "comps": "1"}},
			"heat": {"path": "out\/%[4]s\/heat.%%06d", "tags": {"assoc": "nodes"}},
			"stress": {"path": "%[4]s\/stress.%%06d", "tags": {"assoc": "quadrature"}}}}}}`, cycle, domains, time, name)
	for rank, text := range []string{leftSquare, rightSquare}[:domains] {
		for file, text := range map[string]string{"mesh": text, "heat": constantText(fmt.Sprint(cycle + rank)), "speed": constantText("-1"), "stress": "QuadratureSpace\nType: other\n"} {
			files[fmt.Sprintf("out/%s/%s.%06d", name, file, rank)] = text
		}
	}
	return files
}

func TestVisItCollections(t *testing.T) {
	files := visitCycle(visitCycle(visitCycle(map[string]string{}, 10, 0.5, 2), 20, 0.75, 2), 30, 1, 1)
	files["out/run_000040.mfem_root"], files["out/run_2_000025.mfem_root"] = `{"dsets": `, "another collection"
	inFolder(t, files)
	d, err := OpenVisIt("out/run", -1)
	require.NoError(t, err)
	assert.Equal(t, "VisIt", d.Format)
	assert.Equal(t, []float64{0.5, 0.75, 1}, d.Times)
	assert.Equal(t, map[string][]float64{"heat": {10, 11}, "speed": {-1, -1}, "rank": {0, 1}}, elementValues(d.Mesh))
	assert.Len(t, d.Mesh.Skin(), 6)
	assert.Len(t, d.Files, 9)
	assert.Equal(t, []string{
		"out/run_000040.mfem_root:1: unexpected end of JSON input; this cycle is left out",
		`out/run_000010/stress.000000:2: expected "Type: default_quadrature Order:", found "Type:"; the field "stress" is left out`,
	}, d.Warnings)
	serial, err := d.Step(2)
	require.NoError(t, err)
	assert.Equal(t, map[string][]float64{"heat": {30}, "speed": {-1}}, elementValues(serial.Mesh))

	d, err = OpenVisIt("out/run", 20)
	require.NoError(t, err)
	assert.Equal(t, []float64{0.75, 1}, d.Times)
}

func TestCyclesStandForTimesThatAreNotSet(t *testing.T) {
	inFolder(t, visitCycle(visitCycle(map[string]string{}, 0, 0, 1), 5, 0, 1))
	d, err := Open("out/run_000000.mfem_root")
	require.NoError(t, err)
	assert.Equal(t, []float64{0, 5}, d.Times)
}

func TestWrongCollections(t *testing.T) {
	files := visitCycle(map[string]string{}, 0, 0, 2)
	delete(files, "out/run_000000/speed.000001")
	files["typed_0.mfem_root"] = "{\"dsets\": {\"main\":\n{\"domains\": \"2\"}}}"
	files["fixed_0.mfem_root"] = `{"dsets": {"main": {"domains": 2, "mesh": {"path": "m"}}}}`
	files["bare_0.mfem_root"] = `{"dsets": {}}`
	inFolder(t, files)
	for collection, want := range map[string]string{
		"out/run": "out/run_000000.mfem_root: cannot read out/run_000000/speed.000001: no such file or directory",
		"typed":   "typed_0.mfem_root:2: ",
		"fixed":   "there are 2 domains, but the mesh path has no place for their numbers",
		"bare":    "needs a mesh path and 1 or more domains",
		"out/ran": "out/ran: there is no VisIt collection of this name",
	} {
		_, err := OpenVisIt(collection, -1)
		assert.ErrorContains(t, err, want)
	}
	_, err := OpenVisIt("out/run", 3)
	assert.EqualError(t, err, "out/run: there is no cycle 3: the first is 0 and the last 0")
}
