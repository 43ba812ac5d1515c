package mfem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

var versions = map[string]*ruleSet{"newer": &newerRules, "older": &olderRules}

func solved(version *ruleSet, simplex basis.Shape, order int) *rule {
	return version.rule(simplex, order).solve(simplex)
}

func TestRulesAreExact(t *testing.T) {
	for name, version := range versions {
		for simplex, highest := range map[basis.Shape]int{basis.Triangle: 10, basis.Tetrahedron: 8} {
			for order := 2; order <= highest; order++ {
				r := solved(version, simplex, order)
				assert.Len(t, r.points, version.points(simplex, order))
				mean := 0.0 // of x y^(order−1), which is (order−1)! dim! / (order+dim)!
				for i, x := range r.points {
					mean += r.weights[i] * x.X * math.Pow(x.Y, float64(order-1))
				}
				dim := simplex.Dim()
				want := math.Gamma(float64(order)) * math.Gamma(float64(dim+1)) / math.Gamma(float64(order+dim+1))
				assert.InEpsilon(t, want, mean, 1e-9, "%s %s %d", name, simplex, order)
			}
		}
	}
}

func TestRulesWithClosedForms(t *testing.T) {
	radon := solved(&newerRules, basis.Triangle, 5)
	assert.InDelta(t, (6-math.Sqrt(15))/21, radon.points[1].X, 1e-13)
	assert.InDelta(t, (9-2*math.Sqrt(15))/21, radon.points[5].Y, 1e-13)
	assert.InDelta(t, (5+3*math.Sqrt(5))/20, solved(&olderRules, basis.Tetrahedron, 2).points[1].Z, 1e-13)
	assert.InDelta(t, -27.0/48, solved(&olderRules, basis.Triangle, 3).weights[0], 1e-13)
}

func quadratureText(order, components int, values []float64) string {
	return fmt.Sprintf("QuadratureSpace\nType: default_quadrature\nOrder: %d\nVDim: %d\n\n%s\n", order, components, words(values))
}

// atQuadraturePoints returns a quadrature function with a field's three components.
func atQuadraturePoints(m *mesh.Mesh, version *ruleSet, order int, f func(r3.Vec) r3.Vec) string {
	var points [basis.Pyramid + 1][]probe
	for _, shape := range shapesOf(&m.Cells) {
		line := gaussPoints(order/2 + 1)
		points[shape] = probesAt(spread(shape, line))
		if simplex := factorShapes(shape)[0]; simplex == basis.Triangle || simplex == basis.Tetrahedron {
			points[shape] = probesAt(solved(version, simplex, order).points)
		}
		if shape == basis.Wedge {
			points[shape] = stack(points[shape], 2, line)
		}
	}
	var values []float64
	for e, shape := range m.Shapes {
		for _, p := range points[shape] {
			values = append(values, coordinates(f(valueAt(m.Geometry, e, basis.Point{p.at.X, p.at.Y, p.at.Z})), 3)...)
		}
	}
	return quadratureText(order, 3, values)
}

// Orders 4 and 6 have as many points in both versions, but in another sequence.
func TestQuadratureReproducesPolynomials(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 1))
	for name, version := range versions {
		for _, sp := range specimens() {
			for _, order := range []int{2, 3, 4, 5, 6} {
				t.Run(fmt.Sprint(name, "/", sp.name, "/", order), func(t *testing.T) {
					doc, f := mustRead(t, sp.shuffled(random).text("")), polynomial(min(order/2, 2))
					field := mustSolve(t, doc, atQuadraturePoints(doc.Mesh, version, order, f))
					assert.Empty(t, field.Warning)
					requireEverywhere(t, doc.Mesh, field, f, random)
				})
			}
		}
	}
}

// The coordinates are those of Witherden and Vincent, and of Keast (Comput. Methods Appl. Mech. Engrg. 55, 1986).
func TestOneCoordinateChoosesAmongAFamilyOfRules(t *testing.T) {
	assert.InDelta(t, 0.2415773825954036, solved(&newerRules, basis.Triangle, 7).points[3].X, 1e-12)
	assert.InDelta(t, 0.1080472498984286, solved(&newerRules, basis.Tetrahedron, 3).points[4].X, 1e-12)
	assert.InDelta(t, 0.1851094877825866, solved(&newerRules, basis.Tetrahedron, 8).points[4].X, 1e-12)
	assert.InDelta(t, 0.1, solved(&olderRules, basis.Tetrahedron, 7).points[19].X, 1e-12)
}

func TestUnknownPointsGiveMeans(t *testing.T) {
	for _, c := range []struct {
		kind          string
		order, points int
		want          string
	}{
		{"tri", 12, 33, "the file does not give the quadrature points of order 12 in a triangle, so each triangle shows the mean of its 33 values"},
		{"tet", 9, 70, "shows the mean of its 70 values"},
		{"wedge", 4, 18, "changed after MFEM 4.9, and the values do not tell which are meant"},
	} {
		doc := mustRead(t, inlineSpecimen(c.kind).text(""))
		values := irregularValues(c.points * doc.Mesh.Len())
		field := mustSolve(t, doc, quadratureText(c.order, 1, values))
		assert.Contains(t, field.Warning, c.want)
		mean := mat.Sum(mat.NewVecDense(c.points, values[c.points:2*c.points])) / float64(c.points)
		assert.InDelta(t, mean, valueAt(field.Values, 1, basis.Point{0.1, 0.2}).X, 1e-14)
	}
}

func TestQuadratureOfConstantAndNonFiniteValues(t *testing.T) {
	doc := mustRead(t, inlineSpecimen("tet").text(""))
	for order, points := range map[int]int{3: 8, 5: 14} {
		values := slices.Repeat([]float64{0.1}, points*doc.Mesh.Len())
		values[0], values[1] = math.NaN(), math.Inf(1)
		field := mustSolve(t, doc, quadratureText(order, 1, values))
		assert.Equal(t, 2, field.NonFinite)
		assert.InDelta(t, 0.1, valueAt(field.Values, 1, basis.Point{0.1, 0.2}).X, 1e-13)
		assert.NotContains(t, field.Warning, "mean")
	}
}
