package mesh

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
)

// With so few vertices, cells collapse and sides are shared any number of times.
func TestSkinIsTheSidesThatAreListedOnce(t *testing.T) {
	shapes := []basis.Shape{basis.Tetrahedron, basis.Tetrahedron, basis.Hexahedron, basis.Wedge, basis.Pyramid}
	for seed := range uint64(200) {
		random, m := rand.New(rand.NewPCG(seed, 0)), &Mesh{Dim: 3}
		listed := map[sideKey]int{}
		solids := map[string]bool{}
		var sides []Side
		var keys []sideKey
		for e := range int32(1 + seed) {
			shape := shapes[random.IntN(len(shapes))]
			corners := make([]int32, len(shape.Corners()))
			for i := range corners {
				corners[i] = random.Int32N(3 + int32(seed%6))
			}
			m.Add(shape, 1, corners)
			solid := fmt.Sprint(slices.Sorted(slices.Values(corners)))
			if solids[solid] { // listed again
				continue
			}
			solids[solid] = true
			for i, side := range shape.Sides() {
				key := sideVertices(corners, side).sorted()
				sides, keys = append(sides, Side{e, uint8(i)}), append(keys, key)
				listed[key]++
			}
		}
		var want []Side
		for i, side := range sides {
			if listed[keys[i]] == 1 {
				want = append(want, side)
			}
		}
		require.Equal(t, want, append([]Side(nil), m.Skin()...), "seed %d", seed)
	}
}

func BenchmarkSkin(b *testing.B) {
	cells := grid(basis.Hexahedron, 40, false).Cells
	for b.Loop() {
		require.Len(b, (&Mesh{Cells: cells, Dim: 3}).Skin(), 6*40*40)
	}
}
