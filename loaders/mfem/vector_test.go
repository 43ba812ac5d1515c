package mfem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/loaders/internal/hanging"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// vectorNames returns the collections of a degree that exist in a dimension.
func vectorNames(dim, degree int) []string {
	return []string{fmt.Sprintf("ND_%dD_P%d", dim, degree), fmt.Sprintf("RT_%dD_P%d", dim, degree-1)}[:min(dim, 2)]
}

func mustParse(t testing.TB, name string) collection {
	c, err := parseCollection(name)
	require.NoError(t, err)
	return c
}

// normal returns that of the plane in which a 2D specimen lies: z, if it is not in space.
func (sp specimen) normal(p patch) r3.Vec {
	if sp.spaceDim == 2 {
		return unit[2]
	}
	return r3.Unit(r3.Cross(p.axes[0], p.axes[1]))
}

// measure returns the degrees of freedom of a field, measured in space on each edge, face and element.
func (sp specimen) measure(c collection, f func(r3.Vec) r3.Vec) (values []float64) {
	for _, p := range sp.parts() {
		v, a := c.vectorElement(p.shape), p.axes
		if p.shape.Dim() < 3 && sp.dim() == 2 {
			a[2] = sp.normal(p)
		}
		switch {
		case c.family == nedelec || p.shape.Dim() == sp.dim():
			if c.family == raviartThomas { // the pull-back of a flux
				p.axes = [3]r3.Vec{r3.Cross(a[1], a[2]), r3.Cross(a[2], a[0]), r3.Cross(a[0], a[1])}
			}
			for _, probe := range v.inside(p.shape) {
				for _, direction := range probe.directions {
					values = append(values, r3.Dot(f(patch{p.shape, p.origin, a}.point(probe.at)), p.vector(direction)))
				}
			}
		case p.shape.Dim() == sp.dim()-1:
			for _, at := range spread(p.shape, v.open) {
				values = append(values, r3.Dot(f(p.point(at)), r3.Cross(a[0], a[4-sp.dim()])))
			}
		}
	}
	return values
}

func TestVectorSpacesReproducePolynomials(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	for _, sp := range specimens() {
		for degree := 1; degree <= 5 && sp.dim() == sp.spaceDim; degree++ {
			names := vectorNames(sp.dim(), degree)
			if sp.name == "quad" || sp.name == "hex" {
				names = append(names, "ND@Uo"+names[0][2:], "RT@cu"+names[1][2:], "ND@GG"+names[0][2:])
			}
			for _, name := range names {
				t.Run(sp.name+"/"+name, func(t *testing.T) {
					sp, f := sp.shuffled(random), polynomial(degree-1)
					doc := mustRead(t, sp.text(""))
					field := mustSolve(t, doc, gridText(name, 1, 0, sp.measure(mustParse(t, name), f)))
					require.Equal(t, sp.spaceDim, field.Components)
					requireEverywhere(t, doc.Mesh, field, f, random)
				})
			}
		}
	}
}

func TestVectorSpacesOfHighOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 1))
	for kind, degree := range map[string]int{"segment": 20, "tri": 14, "quad": 16, "hex": 10, "wedge": 9, "tet": 8, "pyramid": 6} {
		sp := inlineSpecimen(kind).shuffled(random)
		doc, f := mustRead(t, sp.text("")), polynomial(degree-1)
		for _, name := range vectorNames(sp.dim(), degree) {
			t.Run(kind+"/"+name, func(t *testing.T) {
				requireEverywhere(t, doc.Mesh, mustSolve(t, doc, gridText(name, 1, 0, sp.measure(mustParse(t, name), f))), f, random)
			})
		}
	}
}

func randomValues(n int, random *rand.Rand) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

func tangentsAt(m *mesh.Mesh, e int, at basis.Point) patch {
	var geometry basis.Bezier
	m.Geometry(e, &geometry)
	jets := new(basis.Evaluator).At(&geometry, at)
	p := patch{axes: [3]r3.Vec{mesh.Tangent(jets, 0), mesh.Tangent(jets, 1), mesh.Tangent(jets, 2)}}
	if m.Shapes[e] == basis.Pyramid {
		u, v := r3.Scale(1/(1-at[2]), p.axes[0]), r3.Scale(1/(1-at[2]), p.axes[1])
		p.axes = [3]r3.Vec{u, v, r3.Add(p.axes[2], r3.Add(r3.Scale(at[0], u), r3.Scale(at[1], v)))}
	}
	return p
}

// pullBack undoes the Piola map.
func pullBack(f family, m *mesh.Mesh, field *mesh.Field, e int, at basis.Point) []float64 {
	a, v := tangentsAt(m, e, at).axes, valueAt(field.Values, e, at)
	if f == raviartThomas {
		if m.Dim == 2 {
			a[2] = specimen{spaceDim: m.SpaceDim}.normal(patch{axes: a})
		}
		a = [3]r3.Vec{r3.Cross(a[1], a[2]), r3.Cross(a[2], a[0]), r3.Cross(a[0], a[1])}
	}
	return dots(a[:m.Dim], v)
}

// The same degrees of freedom give the same reference field, however the elements are curved.
func TestVectorFieldsFollowCurvedElements(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 1))
	curve := inlineSpecimen("segment")
	curve.spaceDim = 3
	for _, sp := range append(specimens(), curve) {
		for order := 1; order <= 3; order++ {
			sp := sp.shuffled(random)
			straight, curved := mustRead(t, sp.text("")), mustRead(t, sp.curved(order))
			for _, name := range vectorNames(sp.dim(), 1+random.IntN(3)) {
				c := mustParse(t, name)
				text := gridText(name, 1, 0, randomValues(newVectorSpace(straight.Mesh, c).size(), random))
				before, after := mustSolve(t, straight, text), mustSolve(t, curved, text)
				for e, shape := range curved.Mesh.Shapes {
					at := randomPoint(shape, random)
					want, got := pullBack(c.family, straight.Mesh, before, e, at), pullBack(c.family, curved.Mesh, after, e, at)
					require.InDeltaSlice(t, want, got, 1e-8, "%s on %s of order %d", name, sp.name, order)
				}
			}
		}
	}
}

// Whatever the degrees of freedom, H1 is continuous, ND along a shared side and RT across it.
func TestFieldsConformAcrossSides(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 1))
	for _, sp := range specimens()[1:] {
		for degree := 1; degree <= 4; degree++ {
			sp := sp.shuffled(random)
			doc := mustRead(t, sp.text(""))
			m, elements := doc.Mesh, sp.elements()
			for _, name := range append(vectorNames(m.Dim, degree), fmt.Sprintf("H1_%dD_P%d", m.Dim, degree)) {
				c, size := mustParse(t, name), len(sp.continuousNodes(basis.Uniform(degree+1)))
				if c.family == raviartThomas && m.Dim < m.SpaceDim {
					continue // its elements would have to face the same way
				} else if c.family.isVector() {
					size = newVectorSpace(m, c).size()
				}
				field := mustSolve(t, doc, gridText(name, 1, 0, randomValues(size, random)))
				first, shared := map[hanging.Key][]float64{}, 0
				for e, shape := range m.Shapes {
					for i, corners := range shape.Sides() {
						key := hanging.SideKey(&m.Cells, mesh.Side{Element: int32(e), Index: uint8(i)})
						var at r3.Vec // nearer to the side's lower vertices
						for rank, v := range key[:len(corners)] {
							weight := float64(len(corners)-rank) / float64(len(corners)*(len(corners)+1)/2)
							at = r3.Add(at, r3.Scale(weight, cornerOf(shape, slices.Index(m.Corners(e), v))))
						}
						at = inDomain(shape, at)
						value := valueAt(field.Values, e, basis.Point{at.X, at.Y, at.Z})
						tangents := []r3.Vec{r3.Sub(sp.vertices[key[1]], sp.vertices[key[0]]), sp.normal(elements[e])}
						if m.Dim == 3 {
							tangents[1] = r3.Sub(sp.vertices[key[2]], sp.vertices[key[0]])
						}
						trace := dots(map[family][]r3.Vec{
							continuous: unit, nedelec: tangents[:m.Dim-1], raviartThomas: {r3.Cross(tangents[0], tangents[1])},
						}[c.family], value)
						if first[key] != nil {
							shared++
							require.InDeltaSlice(t, first[key], trace, 1e-9, "%s on %s", name, sp.name)
						}
						first[key] = trace
					}
				}
				require.Positive(t, shared)
			}
		}
	}
}

const unitSquare = "MFEM mesh v1.0\ndimension 2 elements 1 1 3 0 1 2 3 boundary 0 vertices 4 2 0 0 1 0 1 1 0 1\n"

func TestVectorValuesByHand(t *testing.T) {
	doc := mustRead(t, unitSquare)
	low, high := 0.5-math.Sqrt(1./12), 0.5+math.Sqrt(1./12)
	inner := gridText("RT_2D_P1", 1, 0, []float64{0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4})
	for _, c := range []struct {
		text      string
		at        basis.Point
		component int
		want      float64
	}{
		// The edges run 0→1, 1→2, 2→3 and 0→3.
		{gridText("ND_2D_P1", 1, 0, []float64{1, 2, 3, 4}), basis.Point{0.25, 0.25}, 0, 0.75*1 - 0.25*3},
		{gridText("ND_2D_P1", 1, 0, []float64{1, 2, 3, 4}), basis.Point{0.25, 0.25}, 1, 0.25*2 + 0.75*4},
		{gridText("RT_2D_P0", 1, 0, []float64{1, 2, 3, 4}), basis.Point{0.25, 0.25}, 0, 0.25*2 + 0.75*4},
		{gridText("RT_2D_P0", 1, 0, []float64{1, 2, 3, 4}), basis.Point{0.25, 0.25}, 1, -0.75*1 + 0.25*3},
		// The inner values go round the centre.
		{inner, basis.Point{0.5, low}, 0, 1}, {inner, basis.Point{0.5, high}, 0, -2},
		{inner, basis.Point{low, 0.5}, 1, -3}, {inner, basis.Point{high, 0.5}, 1, 4},
		// On the first edge, 8x has the integrals 1 and 3.
		{gridText("ND@Gi_2D_P2", 1, 0, []float64{1, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}), basis.Point{0.3}, 0, 2.4},
		// The second of two vectors.
		{gridText("ND_2D_P1", 2, 0, []float64{9, 9, 9, 9, 1, 2, 3, 4}), basis.Point{0.5}, 2, 1},
	} {
		value := valueAt(mustSolve(t, doc, c.text).Values, 0, c.at)
		assert.InDelta(t, c.want, coordinates(value, 3)[c.component], 1e-13, "%s at %v", c.text, c.at)
	}
}

func TestLowestPyramidsByHand(t *testing.T) {
	doc := mustRead(t, "MFEM mesh v1.0\ndimension 3 elements 1 1 7 0 1 2 3 4 boundary 0 vertices 5 3 0 0 0 1 0 0 1 1 0 0 1 0 0 0 1")
	at := basis.Point{0.2, 0.4, 0.5} // x, y, z = 0.1, 0.2, 0.5
	// The first edge's function is (1−y−z)·(1, 0, x/(1−z)) (Gradinaru and Hiptmair, 1999).
	edge := mustSolve(t, doc, gridText("ND_3D_P1", 1, 0, []float64{1, 0, 0, 0, 0, 0, 0, 0}))
	assert.InDeltaSlice(t, []float64{0.3, 0, 0.06}, coordinates(valueAt(edge.Values, 0, at), 3), 1e-13)
	base := mustSolve(t, doc, gridText("RT_3D_P0", 1, 0, []float64{1, 0, 0, 0, 0}))
	assert.InDeltaSlice(t, []float64{0.1, 0.2, -0.5}, coordinates(valueAt(base.Values, 0, at), 3), 1e-13)
	// The first triangle's is (−xz, 2y + 2z − yz − 2, z − z²) / (2 − 2z).
	side := mustSolve(t, doc, gridText("RT_3D_P0", 1, 0, []float64{0, 1, 0, 0, 0}))
	assert.InDeltaSlice(t, []float64{-0.05, -0.7, 0.25}, coordinates(valueAt(side.Values, 0, at), 3), 1e-13)
}

func BenchmarkCurvedVectorField(b *testing.B) {
	for _, kind := range []string{"tet", "hex"} {
		for order := 1; order <= 2; order++ {
			b.Run(fmt.Sprint(kind, order), func(b *testing.B) {
				doc := mustRead(b, inlineSpecimen(kind).curved(order))
				values := randomValues(newVectorSpace(doc.Mesh, mustParse(b, "ND_3D_P2")).size(), rand.New(rand.NewPCG(1, 1)))
				field := mustSolve(b, doc, gridText("ND_3D_P2", 1, 0, values))
				var dst basis.Bezier
				for b.Loop() {
					field.Values(0, &dst)
				}
			})
		}
	}
}
