package mesh

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
)

var allQualities = []Quality{Determinant, InverseDeterminant, Condition, ConditionPlusInverse, SignedJacobian, ScaledJacobian, Deviation, Curvature}

func exactly(m *Mesh, q Quality, x point) float64 { return m.QualityAt(q, m.LocationAt(0, x)) }

// shown reads a fit as the viewer does.
func shown(q Quality, fit *basis.Bezier, x point) float64 {
	jets := new(basis.Evaluator).At(fit, x)
	if q.Scalar() == basis.Magnitude {
		return length(Position(jets))
	}
	return jets[0][0]
}

func onWhole(m *Mesh, q Quality) *basis.Bezier {
	var fit basis.Bezier
	m.Quality(q)(0, &fit)
	return &fit
}

func onSide(m *Mesh, q Quality, side int) *basis.Bezier {
	var fit basis.Bezier
	m.QualityOnSide(q, Side{0, uint8(side)}, &fit)
	return &fit
}

func TestIdealElements(t *testing.T) {
	eachShape(t, func(t *testing.T, shape basis.Shape, random *rand.Rand) {
		volume := math.Pow(2, float64(shape.Dim()))
		for _, order := range []int{1, 3} {
			for _, m := range []*Mesh{
				meshOf(mapped(shape, order, shape.Dim(), ideal(shape), scaled(point{2, 2, 2}))),
				meshOf(mapped(shape, order, 3, ideal(shape), scaled(point{2, 2, 2}), tilted, moved(1e3))),
			} {
				for q, want := range map[Quality]float64{
					Determinant: volume, InverseDeterminant: 1 / volume, Condition: 1, ConditionPlusInverse: 2, ScaledJacobian: 1, Deviation: 0, Curvature: 0,
				} {
					x := randomPoint(shape, random)
					assert.InDelta(t, want, exactly(m, q, x), 1e-6, "%v at order %d", q, order)
					for _, fit := range []*basis.Bezier{onWhole(m, q), onSide(m, q, 1)} {
						assert.Zero(t, fit.Order, "%v at order %d", q, order)
						assert.InDelta(t, want, shown(q, fit, point{}), 1e-6, "%v at order %d", q, order)
					}
					worst, all := m.Extremes(q)
					assert.InDeltaSlice(t, []float64{want, want, want}, []float64{worst[0], all.Min, all.Max}, 1e-5, "%v at order %d", q, order)
				}
			}
		}
	})
}

func TestStretchedAndMirroredElements(t *testing.T) {
	eachShape(t, func(t *testing.T, shape basis.Shape, random *rand.Rand) {
		dim, x := shape.Dim(), randomPoint(shape, random)
		stretched := meshOf(mapped(shape, 1, 3, ideal(shape), scaled(point{2, 3, 7}), tilted))
		assert.InDelta(t, []float64{1: 1, 2: 1.5, 3: 3.5}[dim], exactly(stretched, Condition, x), 1e-9)
		assert.InDelta(t, -1, exactly(meshOf(mapped(shape, 1, dim, ideal(shape), mirror)), ScaledJacobian, x), 1e-9)
		worst, all := meshOf(mapped(shape, 3, dim, dip(shape, 0.25))).Extremes(SignedJacobian)
		assert.InDeltaSlice(t, []float64{0.25, 0.25}, []float64{worst[0], all.Min}, 2e-4, "between nodes")
	})
}

func TestScaledJacobianIgnoresCornerOrder(t *testing.T) {
	corners := []float64{0, 0, 0, 3, 0, 1, 1, 2, 0, 0.5, 0.3, 4}
	worst, _ := straight(basis.Tetrahedron, 3, corners, []int32{0, 1, 2, 3}, []int32{3, 2, 1, 0}, []int32{1, 2, 0, 3}).Extremes(ScaledJacobian)
	assert.InDeltaSlice(t, []float64{worst[0], worst[0]}, worst[1:], 1e-14)
	worst, _ = straight(basis.Triangle, 3, corners, []int32{0, 1, 2}, []int32{1, 2, 0}).Extremes(ScaledJacobian)
	assert.InDelta(t, worst[0], worst[1], 1e-14)
}

func TestCurvatureOfCirclesAndSpheres(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	circle, sphere := meshOf(revolved(basis.Segment, false, 2, 2)), meshOf(revolved(basis.Quadrilateral, true, 2, 2))
	ring, shell := meshOf(revolved(basis.Quadrilateral, false, 1, 2)), meshOf(revolved(basis.Hexahedron, true, 1, 2))
	for range 50 {
		x := randomPoint(basis.Quadrilateral, random)
		assert.InDelta(t, 0.5, exactly(circle, Curvature, point{x[0]}), 1e-12)
		assert.InDelta(t, 0.5, exactly(sphere, Curvature, x), 1e-6)
		assert.InDelta(t, 0.5, shown(Curvature, onWhole(sphere, Curvature), x), 1e-6)
		assert.InDelta(t, 1/(2-x[1]), exactly(ring, Curvature, x), 1e-12)
		assert.InEpsilon(t, 1/(2-x[1]), shown(Curvature, onWhole(ring, Curvature), x), 0.004)
		for side, want := range map[int]float64{0: 0.5, 1: 0, 2: 0, 5: 1} {
			assert.InDelta(t, want, shown(Curvature, onSide(shell, Curvature, side), x), 1e-6)
		}
	}
	assert.InDelta(t, 0.5, exactly(shell, Curvature, point{0.3, 0.6, 0}), 1e-12)
	assert.InDelta(t, 0, exactly(shell, Curvature, point{0, 0.6, 0.5}), 1e-12, "a flat face")
	assert.InDelta(t, 1/1.5, exactly(shell, Curvature, point{0.3, 0.1, 0.5}), 1e-12)
	worst, all := shell.Extremes(Curvature)
	assert.InDeltaSlice(t, []float64{1, 0, 1}, []float64{worst[0], all.Min, all.Max}, 1e-5)
}

func TestCurvatureOfOtherShapes(t *testing.T) {
	saddle := func(x point) point { return point{x[0] + x[1], x[1], 0.5*math.Pow(x[0]+x[1], 2) - 1.5*x[1]*x[1]} }
	assert.InDelta(t, 3, exactly(meshOf(mapped(basis.Triangle, 2, 3, saddle, tilted)), Curvature, point{}), 1e-12)
	helix := func(x point) point { return point{3 * math.Cos(x[0]), 3 * math.Sin(x[0]), 4 * x[0]} }
	assert.InDelta(t, 3.0/25, exactly(meshOf(mapped(basis.Segment, 12, 3, helix)), Curvature, point{0.4}), 1e-9)

	// Side 0 of a pyramid or wedge, and side 3 of a tetrahedron, lie on a sphere of radius 2.
	dome := func(x point) point { return point{x[0] / 2, x[1] / 2, x[2] - math.Sqrt(4-x[0]*x[0]/4-x[1]*x[1]/4)} }
	for shape, side := range map[basis.Shape]int{basis.Tetrahedron: 3, basis.Wedge: 0, basis.Pyramid: 0} {
		m := meshOf(mapped(shape, 7, 3, dome, moved(1e3)))
		assert.InDelta(t, 0.5, shown(Curvature, onSide(m, Curvature, side), point{0.2, 0.3}), 1e-3, shape)
		assert.InDelta(t, 0.5, exactly(m, Curvature, point{0.2, 0.3}), 1e-3, shape)
	}
}

func TestDeviation(t *testing.T) {
	arc := meshOf(revolved(basis.Segment, false, 2, 2))
	worst, all := arc.Extremes(Deviation)
	assert.InDeltaSlice(t, []float64{2 - math.Sqrt2, 0}, []float64{worst[0], all.Min}, 1e-4)
	assert.InDelta(t, 2-math.Sqrt2, exactly(arc, Deviation, point{0.5}), 1e-14)

	bulge := meshOf(mapped(basis.Hexahedron, 2, 3, func(x point) point { return point{x[0], x[1], x[2] + x[2]*x[0]*(1-x[0])} }, moved(1e6)))
	assert.InDelta(t, 0.25, shown(Deviation, onSide(bulge, Deviation, 5), point{0.5, 0.2}), 1e-9)
	assert.InDelta(t, 0.125, shown(Deviation, onWhole(bulge, Deviation), point{0.5, 0.2, 0.5}), 1e-9)
}

func TestFitsAndExtremesAreClose(t *testing.T) {
	eachShape(t, func(t *testing.T, shape basis.Shape, random *rand.Rand) {
		for trial := range 8 {
			b := mapped(shape, 2+trial%2, []int{shape.Dim(), 3}[trial/2%2], scaled(point{1, 0.7, 0.4}), wavy(0.06, random))
			if shape == basis.Pyramid { // whose faces would otherwise be cones, with poles of curvature
				smooth := mapped(basis.Tetrahedron, 2, 3, scaled(point{1, 0.7, 0.4}), wavy(0.03, random))
				b = mapped(shape, 2, 3, func(x point) point { return pointOf(Position(new(basis.Evaluator).At(smooth, x))) })
			}
			if trial > 5 {
				b = reweighted(b)
			}
			m := meshOf(b)
			for _, q := range allQualities {
				side := random.IntN(len(shape.Sides()))
				whole, part := onWhole(m, q), onSide(m, q, side)
				worst, all := m.Extremes(q)
				assert.Equal(t, map[bool]float64{true: all.Min, false: all.Max}[q.LowIsBad()], worst[0])
				tolerance := 0.005*all.Max + 1e-9
				if q == Curvature { // which has kinks
					tolerance *= 20
				}
				for range 20 {
					x, y := randomPoint(shape, random), randomPoint(part.Shape, random)
					if q == Curvature && shape.Dim() > 1 {
						y = point{0.05 + 0.9*y[0], 0.01 + 0.9*y[1]} // off the edges, where faces disagree
						if shape.Dim() == 3 {
							assert.InDelta(t, exactly(m, q, shape.FromSide(side, y)), shown(q, part, y), tolerance, "%v on a side", q)
						}
						continue
					}
					want := exactly(m, q, x)
					assert.InDelta(t, want, shown(q, whole, x), tolerance, q.String())
					assert.InDelta(t, exactly(m, q, shape.FromSide(side, y)), shown(q, part, y), tolerance, "%v on a side", q)
					assert.LessOrEqual(t, basis.Interval{Min: want, Max: want}.Beyond(all), tolerance, q.String())
				}
			}
		}
	})
}

func TestFitsOfBrokenElementsStayTame(t *testing.T) {
	eachShape(t, func(t *testing.T, shape basis.Shape, random *rand.Rand) {
		dim := shape.Dim()
		elements := []*basis.Bezier{
			mapped(shape, 3, dim, dip(shape, -0.05)), mapped(shape, 3, 3, dip(shape, -0.05), tilted), mapped(shape, 2, dim, scaled(point{})),
			mapped(shape, 1, dim, scaled(point{0, 1, 1})), mapped(shape, 2, dim, func(x point) point { return point{x[0] * x[0], x[1] * x[0], x[2]} }),
		}
		for range 6 {
			elements = append(elements, mapped(shape, 2, dim, wavy(1, random)))
		}
		for i, b := range elements {
			m := meshOf(b)
			for _, q := range allQualities {
				worst, all := m.Extremes(q)
				require.False(t, math.IsNaN(worst[0]) || math.IsInf(all.Max, 1) || math.IsInf(all.Min, -1), "%v of %d", q, i)
				if verdict := verdictOn(b); q == Condition {
					assert.Equal(t, verdict <= Undecided, math.IsInf(worst[0], 1), i)
				}
				for _, fit := range []*basis.Bezier{onWhole(m, q), onSide(m, q, random.IntN(len(shape.Sides())))} {
					values := basis.Empty()
					for range 100 {
						value := shown(q, fit, randomPoint(fit.Shape, random))
						require.False(t, math.IsNaN(value), "%v of %d", q, i)
						values.Add(value)
					}
					switch q {
					case ScaledJacobian:
						assert.Less(t, values.Beyond(basis.Interval{Min: -1, Max: 1}), 0.15, i)
					case Condition:
						assert.Greater(t, values.Min, 0.9, i)
						assert.Less(t, values.Max, 2*largestCondition, i)
					case Curvature:
						assert.GreaterOrEqual(t, values.Min, -0.15*values.Max, i)
					}
				}
			}
		}
	})
}

func TestFitsSuitSinglePrecision(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, order := range []int{6, 10, basis.MaxOrder} {
		m := meshOf(mapped(basis.Quadrilateral, order, 2, wavy(0.3, random)))
		for _, q := range []Quality{ScaledJacobian, Condition, Curvature} {
			fit := onWhole(m, q)
			rounded := fit.Clone()
			for i, c := range fit.Coef {
				rounded.Coef[i] = float64(float32(c))
			}
			x := point{0.45, 0.55}
			assert.InEpsilon(t, shown(q, fit, x), shown(q, &rounded, x), 1e-3, "%v at order %d", q, order)
		}
	}
}

func TestFoldedSurfaceIsNegative(t *testing.T) {
	m := meshOf(mapped(basis.Quadrilateral, 3, 3, dip(basis.Quadrilateral, -0.01), tilted))
	assert.InDelta(t, -0.01, exactly(m, SignedJacobian, point{0.21, 0.33}), 1e-12)
	assert.InDelta(t, -1, exactly(m, ScaledJacobian, point{0.21, 0.33}), 1e-12)
}

// BenchmarkQuality times each measure on a gently curved quadratic hexahedron, and on a straight tetrahedron.
func BenchmarkQuality(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	var hexahedra, tetrahedra []*basis.Bezier
	for range 2000 {
		bend := wavy(0.1, random)
		hexahedra = append(hexahedra, mapped(basis.Hexahedron, 2, 3, scaled(point{0.05, 0.05, 0.05}), bend))
		tetrahedra = append(tetrahedra, mapped(basis.Tetrahedron, 1, 3, bend))
	}
	perElement := func(name string, m *Mesh, work func(m *Mesh)) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				work(m)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*m.Len()), "ns/op")
		})
	}
	for _, m := range []*Mesh{meshOf(hexahedra...), meshOf(tetrahedra...)} {
		perElement(m.Shapes[0].String()+"/check", m, func(m *Mesh) { m.Check(1, nil) })
		for _, q := range []Quality{SignedJacobian, ScaledJacobian, Condition, Deviation, Curvature} {
			name := m.Shapes[0].String() + "/" + q.String()
			perElement(name+"/extremes", m, func(m *Mesh) { m.Extremes(q) })
			perElement(name+"/side", m, func(m *Mesh) {
				var fit basis.Bezier
				for e := range m.Len() {
					m.QualityOnSide(q, Side{Element: int32(e)}, &fit)
				}
			})
		}
	}
}
