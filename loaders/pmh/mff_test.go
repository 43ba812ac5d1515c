package pmh

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

func valueAt(t *testing.T, doc *input.Document, values *input.File, x basis.Point) []float64 {
	field, err := doc.ReadSolution(values)
	require.NoError(t, err)
	at, found := doc.Mesh.Locate(x)
	require.True(t, found)
	return field.At(at)
}

func TestNumberOfValuesSaysWhereTheyAre(t *testing.T) {
	doc, err := Read(sample(t, "plate.pmh"))
	require.NoError(t, err)
	for _, c := range []struct {
		name                    string
		values                  *input.File
		inRectangle, inTriangle []float64
	}{
		{"x²+y on nodes, with FEconv's count", sample(t, "plate.mff"), []float64{0.5}, []float64{5.5625}},
		{"with the true count", sample(t, "plate.mff", "5 1.0 4.5", "11 1.0 4.5"), []float64{0.5}, []float64{5.5625}},
		{"elements", fileOf("a.mff", "4\n1D0, 2*2.5d0,\n-1.0E+001"), []float64{1, 2.5}, []float64{2.5, -10}},
		{"x on vertices", fileOf("a.mff", "5 0 2 2 0 3"), []float64{0.5}, []float64{2.25}},
	} {
		assert.InDeltaSlice(t, c.inRectangle, valueAt(t, doc, c.values, basis.Point{0.5, 0.25}), 1e-12, c.name)
		assert.InDeltaSlice(t, c.inTriangle, valueAt(t, doc, c.values, basis.Point{2.25, 0.5}), 1e-12, c.name)
	}
}

func TestNodesAreTriedBeforeElements(t *testing.T) {
	doc := readPieces(t,
		olderPiece(1, 1, "9", olderGroup("Vertex", "", "1", "1")),
		olderPiece(3, 2, unitTriangle, olderGroup("Triangle, Lagrange P1", "3 2 1", "1 2 3", "1")))
	assert.InDeltaSlice(t, []float64{4.5}, valueAt(t, doc, fileOf("a.mff", "3 0 2 8"), basis.Point{0.25, 0.5}), 1e-12)
}

func parabola(x basis.Point) float64 {
	return x[0]*x[0] - 2*x[1]*x[2] + 3*x[0]*x[1] + 5*x[2]*x[2] + x[1]
}

func TestHexahedronListsUprightEdgesBeforeTopOnes(t *testing.T) {
	halves := [][3]float64{
		{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, 0, 2}, {2, 0, 2}, {2, 2, 2}, {0, 2, 2},
		{1, 0, 0}, {2, 1, 0}, {1, 2, 0}, {0, 1, 0}, {0, 0, 1}, {2, 0, 1}, {2, 2, 1}, {0, 2, 1}, {1, 0, 2}, {2, 1, 2}, {1, 2, 2}, {0, 1, 2},
	}
	var coordinates, values []float64
	var nodes []int
	for i, x := range halves {
		coordinates, values, nodes = append(coordinates, x[:]...), append(values, parabola(x)), append(nodes, i+1)
	}
	doc := readPieces(t, olderPiece(20, 3, words(coordinates[:24]...), olderGroup("Hexahedron, Lagrange P2", words(nodes...), words(nodes[:8]...), "1")))
	x := basis.Point{0.3, 1.1, 1.6}
	assert.InDelta(t, parabola(x), valueAt(t, doc, fileOf("a.mff", "20 "+words(values...)), x)[0], 1e-12)
}

// The six tetrahedra round a cube's diagonal get shuffled corners and node
// numbers, and some have their nodes mirrored. A quadratic must come out exact.
func TestMirroredNodesArePutBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	position := func(v int) basis.Point { return basis.Point{float64(v & 1), float64(v >> 1 & 1), float64(v >> 2)} }
	var coordinates []float64
	for v := range 8 {
		x := position(v)
		coordinates = append(coordinates, x[:]...)
	}
	for range 50 {
		nodeNumbers, values := random.Perm(64), make([]float64, 64)
		var nn, mm []int
		for _, corners := range [][]int{{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}} {
			random.Shuffle(4, func(i, j int) { corners[i], corners[j] = corners[j], corners[i] })
			for _, v := range corners {
				mm = append(mm, v+1)
			}
			if random.IntN(2) == 0 {
				slices.Reverse(corners[1:3])
			}
			for _, pair := range slices.Concat([][]int{{0, 0}, {1, 1}, {2, 2}, {3, 3}}, edges[basis.Tetrahedron]) {
				v, w := corners[pair[0]], corners[pair[1]]
				node, a, b := nodeNumbers[8*min(v, w)+max(v, w)], position(v), position(w)
				nn, values[node] = append(nn, node+1), parabola(basis.Point{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2})
			}
		}
		doc := readPieces(t, olderPiece(64, 3, words(coordinates...), olderGroup("Tetrahedron, Lagrange P2", words(nn...), words(mm...), "1 1 1 1 1 1")))
		for range 20 {
			x := basis.Point{random.Float64(), random.Float64(), random.Float64()}
			require.InDelta(t, parabola(x), valueAt(t, doc, fileOf("a.mff", "64 "+words(values...)), x)[0], 1e-9)
		}
	}
}

func TestMFFErrorsSayWhatIsWrong(t *testing.T) {
	plate, err := Read(sample(t, "plate.pmh"))
	require.NoError(t, err)
	triangle := func(nodes int, description string) string {
		return olderPiece(nodes, 2, unitTriangle, olderGroup("Triangle, "+description, "", "1 2 3", "1"))
	}
	for _, c := range []struct {
		doc        *input.Document
		text, want string
	}{
		{plate, "0.5 0.5", `:1: expected the number of values in an MFF file, found "0.5"`},
		{plate, "11\n1 2", ":2: the file declares 11 values, but holds 2"},
		{plate, "2\n0,5 1,5", ":2: expected a number, found \"0,5\": that looks like a decimal comma; write numbers with a point, as the C locale does"},
		{plate, "2\n1,,2", ":2: expected a number before the comma"},
		{plate, "2\n1 x", `:2: expected a value, found "x"`},
		{plate, "2\n2000000000*0", `:2: "2000000000*0" repeats a number more often than the mesh can use`},
		{plate, "7 7*1", ": 7 values are not 1 to 3 for each of the mesh's 11 nodes or 2 elements"},
		{readPieces(t, triangle(6, "Lagrange P2")), "6 6*1", ": the values are on nodes, but the mesh lists no P2 nodes for a group of triangle elements"},
		{readPieces(t, triangle(3, "Raviart-Thomas (edge)")), "3 3*1", ": values on nodes can be shown only for Lagrange P1 and P2 elements; give them on vertices or elements"},
		{readPieces(t, triangle(3, "Lagrange P1"), triangle(3, "Lagrange P1")), "3 3*1", ": an MFF file holds the values on one piece, but the mesh has 2"},
	} {
		_, err := c.doc.ReadSolution(fileOf("a.mff", c.text))
		assert.EqualError(t, err, "a.mff"+c.want)
	}
}
