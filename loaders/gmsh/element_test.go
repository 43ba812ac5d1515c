package gmsh

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func TestNodeOrder(t *testing.T) {
	// Each word is a node's three steps. The lists start after the corners, or after the edges too.
	for _, c := range []struct {
		number typeNumber
		from   int
		nodes  string
	}{
		{27, 2, "100 200 300"},
		{23, 3, "100 200 300 310 220 130 030 020 010 110 210 120"},
		{36, 4, "100 200 310 320 230 130 020 010 110 210 220 120"},
		{11, 4, "100 110 010 001 011 101"},
		{30, 22, "110 120 210 101 201 102 011 012 021 112 211 121 111"},
		{12, 8, "100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111"},
		{13, 6, "100 010 001 110 201 021 102 012 112 101 011 111"},
		{91, 66, "111 113 112 211 213 212 121 123 122"},
		{14, 5, "100 010 001 210 101 120 111 011 110"},
		{118, 21, "101 011 211 121 110 120 220 210 111"},
	} {
		var words []string
		for _, node := range nodesInOrder(elementTypes[c.number].shape, elementTypes[c.number].order)[c.from:] {
			words = append(words, fmt.Sprintf("%d%d%d", node[0], node[1], node[2]))
		}
		assert.Equal(t, c.nodes, strings.Join(words, " "), "type %d", c.number)
	}
}

// single returns a mesh of one element, placed by a function of its unit reference coordinates.
func single(t *testing.T, et *elementType, place func(basis.Point) basis.Point) (*mesh.Mesh, []basis.Point) {
	var s specimen
	var cell []int
	for i, node := range nodesInOrder(et.shape, et.order)[:et.nodeCount] {
		p := float64(et.order)
		s.nodes, cell = append(s.nodes, place(basis.Point{float64(node[0]) / p, float64(node[1]) / p, float64(node[2]) / p})), append(cell, i)
	}
	s.blocks = []block{{et.number, nil, [][]int{cell}}}
	return mustRead(t, s.write(layout{4.1, true, false, 8}).data).Mesh, s.nodes
}

func TestEveryTypeReproducesItsPolynomials(t *testing.T) {
	random, count := rand.New(rand.NewPCG(3, 4)), 0
	for _, et := range elementTypes {
		if et == nil || et.number == pointType {
			continue
		}
		count++
		power := float64(et.order)
		place := func(x basis.Point) basis.Point {
			if et.incomplete && et.shape == basis.Pyramid {
				return basis.Point{x[0] * math.Pow(x[2], power-1), x[1], 1000 + math.Pow(x[2], power)}
			} else if et.incomplete {
				return basis.Point{math.Pow(x[0], power) + x[1], math.Pow(x[1]-0.3, power), 1000 + math.Pow(x[2], power)}
			}
			return basis.Point{math.Pow((1+x[0]-2*x[1]+x[2])/2, power), x[1], 1000 + math.Pow(x[2]-x[0], power)}
		}
		m, nodes := single(t, et, place)
		for range 3 {
			x := et.shape.Clamp(basis.Point{random.Float64(), random.Float64(), random.Float64()})
			clear(x[et.shape.Dim():])
			reference := x
			if et.shape == basis.Pyramid {
				reference = basis.Point{x[0] * (1 - x[2]), x[1] * (1 - x[2]), x[2]}
			}
			want := place(reference)
			require.InDeltaSlice(t, want[:], valueAt(m.Geometry, 0, x), 1e-8, "type %d", et.number)
		}
		require.Equal(t, nodes, m.Nodes(0).Points)
	}
	assert.Equal(t, 116, count)
}

func TestIncompleteElementsAndPyramidsPassThroughAnyNodes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, et := range elementTypes {
		if et == nil || et.order > 5 || !et.incomplete && et.shape != basis.Pyramid {
			continue
		}
		m, nodes := single(t, et, func(basis.Point) basis.Point {
			return basis.Point{random.Float64(), random.Float64(), random.Float64()}
		})
		for i, node := range nodesInOrder(et.shape, et.order)[:et.nodeCount] {
			require.InDeltaSlice(t, nodes[i][:], valueAt(m.Geometry, 0, inDomain(et.shape, node, et.order)), 1e-10, "type %d", et.number)
		}
	}
}

func TestSerendipityCentres(t *testing.T) {
	// The weights of a corner and of an edge's middle at the centre, from the classical shape functions.
	for number, want := range map[typeNumber][2]float64{16: {-0.25, 0.5}, 17: {-0.25, 0.25}, 18: {-2.0 / 9, 2.0 / 9}} {
		et := elementTypes[number]
		for i, node := range []int{0, len(et.shape.Corners())} {
			values := make([]float64, et.nodeCount)
			values[node] = 1
			source := func(_ int, dst *basis.Bezier) { et.element().convert(et.element().sequence, values, 1, dst) }
			assert.InDelta(t, want[i], valueAt(source, 0, et.shape.Centre())[0], 1e-14, "type %d", number)
		}
	}
}
