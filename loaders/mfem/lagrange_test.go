package mfem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// sample returns a grid function with a field's three components at some nodes.
func sample(name string, ordering int, nodes []r3.Vec, f func(r3.Vec) r3.Vec) string {
	values := make([]float64, 3*len(nodes))
	for i, x := range nodes {
		for c, value := range coordinates(f(x), 3) {
			values[[]int{c*len(nodes) + i, 3*i + c}[ordering]] = value
		}
	}
	return gridText(name, 3, ordering, values)
}

func TestNodeSets(t *testing.T) {
	gauss := math.Sqrt(0.15)
	for letter, want := range map[basisType][]float64{
		'g': {0.5 - gauss, 0.5, 0.5 + gauss},
		'G': {0, 0.5 - math.Sqrt(0.05), 0.5 + math.Sqrt(0.05), 1},
		'u': {0.25, 0.5, 0.75},
		'U': {0, 1. / 3, 2. / 3, 1},
		'o': {1. / 6, 0.5, 5. / 6},
		'c': {0, 0.5 - gauss/2, 0.5 + gauss/2, 1},
	} {
		assert.InDeltaSlice(t, want, nodeSets[letter](len(want)), 1e-15, "%c", letter)
	}
}

func TestContinuousSpacesReproducePolynomials(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, sp := range specimens() {
		for prefix, letter := range map[string]basisType{"H1": 'G', "H1@U": 'U', "H1@c": 'c'} {
			for order := 1; order <= 5; order++ {
				name := fmt.Sprintf("%s_%dD_P%d", prefix, sp.dim(), order)
				t.Run(sp.name+"/"+name, func(t *testing.T) {
					sp, f := sp.shuffled(random), polynomial(order)
					doc := mustRead(t, sp.text(""))
					field := mustSolve(t, doc, sample(name, order%2, sp.continuousNodes(nodeSets[letter](order+1)), f))
					assert.Equal(t, order, field.Order)
					requireEverywhere(t, doc.Mesh, field, f, random)
				})
			}
		}
	}
}

func TestOldNames(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for _, kind := range []string{"segment", "tri", "quad", "tet", "hex", "wedge"} {
		for i, name := range []string{"Linear", "Quadratic", "Cubic"} {
			sp, f := inlineSpecimen(kind).shuffled(random), polynomial(i+1)
			nodes := sp.continuousNodes(basis.Uniform(i + 2))
			for n := len(nodes) - 16; kind == "hex" && name == "Cubic" && n < len(nodes); n += 4 {
				nodes[n+2], nodes[n+3] = nodes[n+3], nodes[n+2] // inner nodes go round, like the corners
			}
			doc := mustRead(t, sp.text(""))
			requireEverywhere(t, doc.Mesh, mustSolve(t, doc, sample(name, 0, nodes, f)), f, random)
		}
	}
}

// A linear function's Bernstein coefficients are its values at equally spaced points.
func TestBernsteinBasis(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	for _, sp := range specimens() {
		order := 4
		if sp.has(basis.Pyramid) { // which has other inner nodes
			continue
		} else if sp.has(basis.Wedge) { // whose bottom MFEM mirrors from order 4 on
			order = 3
		}
		sp, f := sp.shuffled(random), polynomial(1)
		doc := mustRead(t, sp.text(""))
		field := mustSolve(t, doc, sample(fmt.Sprintf("H1Pos_%dD_P%d", sp.dim(), order), 1, sp.continuousNodes(basis.Uniform(order+1)), f))
		requireEverywhere(t, doc.Mesh, field, f, random)
	}
	doc := mustRead(t, "MFEM INLINE mesh v1.0\ntype = segment\nnx = 1\nsx = 1")
	for name, values := range map[string][]float64{"H1Pos_1D_P2": {0, 0, 1}, "QuadraticPos": {0, 0, 1}, "L2_T2_1D_P2": {0, 1, 0}} {
		assert.Equal(t, 0.375, valueAt(mustSolve(t, doc, gridText(name, 1, 0, values)).Values, 0, basis.Point{0.25}).X, name)
	}
}

func TestDiscontinuousSpacesReproducePolynomials(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for _, sp := range specimens() {
		for prefix, letter := range map[string]basisType{"L2": 'g', "L2_T1": 'G', "L2_T3": 'u', "L2_T4": 'U', "L2_T5": 'o', "L2_T7": 'c'} {
			for order := range 4 {
				name := fmt.Sprintf("%s_%dD_P%d", prefix, sp.dim(), order)
				t.Run(sp.name+"/"+name, func(t *testing.T) {
					sp, f, line := sp.shuffled(random), polynomial(order), nodeSets[letter](order+1)
					var nodes []r3.Vec
					for _, p := range sp.elements() {
						for _, at := range basis.Spread(p.shape, line) {
							if p.shape == basis.Pyramid && line[0] == 0 {
								at[2] *= gaussPoints(order + 1)[order]
							}
							nodes = append(nodes, p.point(onShape(p.shape, at)))
						}
					}
					doc := mustRead(t, sp.text(""))
					requireEverywhere(t, doc.Mesh, mustSolve(t, doc, sample(name, order%2, nodes, f)), f, random)
				})
			}
		}
	}
}

func TestIntegralValuesAreOverTheJacobian(t *testing.T) {
	// The element is x = ξ + ξ², whose Jacobian is 1 + 2ξ.
	doc := mustRead(t, "MFEM mesh v1.0\ndimension 1 elements 1 1 1 0 1 boundary 0 vertices 2 nodes\n"+gridText("H1_1D_P2", 1, 0, []float64{0, 2, 0.75}))
	field := mustSolve(t, doc, gridText("L2Int_1D_P0", 1, 0, []float64{6}))
	assert.InDelta(t, 4, valueAt(field.Values, 0, basis.Point{0.25}).X, 1e-14)
}

func TestCurvedElementsPassThroughTheirNodes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	for _, sp := range specimens() {
		sp, f := sp.shuffled(random), polynomial(3)
		nodes := sp.continuousNodes(basis.GaussLobatto(4))
		m := mustRead(t, sp.text(sample(fmt.Sprintf("H1_%dD_P3", sp.dim()), 0, nodes, f))).Mesh
		require.Equal(t, []int{3, 3}, []int{m.Order, m.SpaceDim})
		listed, shown := map[r3.Vec]bool{}, map[r3.Vec]bool{}
		for _, x := range nodes {
			listed[f(x)] = true
		}
		for e, p := range sp.elements() {
			at := randomPoint(p.shape, random)
			assert.InDelta(t, 0, r3.Norm(r3.Sub(f(p.point(onShape(p.shape, at))), valueAt(m.Geometry, e, at))), 1e-11, sp.name)
			assert.Empty(t, m.Nodes(e).Links)
			for _, x := range m.Nodes(e).Points {
				shown[mesh.Vec(x)] = true
			}
		}
		assert.Equal(t, listed, shown, sp.name)
	}
}

func TestBernsteinNodesAreAControlNet(t *testing.T) {
	points := []float64{0, 0, 1, 0, 0, 1, 0.5, -0.25, 0.5, 0.5, 0, 0.5}
	m := mustRead(t, "MFEM mesh v1.0\ndimension 2 elements 1 1 2 0 1 2 boundary 0 vertices 3 nodes\n"+gridText("H1Pos_2D_P2", 2, 1, points)).Mesh
	assert.Equal(t, mesh.Net{
		Points: []basis.Point{{0, 0}, {0.5, -0.25}, {1, 0}, {0, 0.5}, {0.5, 0.5}, {0, 1}},
		Links:  [][2]int{{0, 1}, {0, 3}, {1, 2}, {1, 3}, {1, 4}, {2, 4}, {3, 4}, {3, 5}, {4, 5}},
	}, m.Nodes(0))
}
