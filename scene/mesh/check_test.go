package mesh

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
)

func findingOn(m *Mesh) Finding {
	_, worst := m.Check(1, nil)
	return worst[0]
}

func verdictOn(b *basis.Bezier) Verdict { return findingOn(meshOf(b)).Verdict }

var mirror = scaled(point{-1, 1, 1})

// assertDips checks the verdicts on elements whose det J dips to just above, at and just below zero.
func assertDips(t *testing.T, depth float64, element func(bottom float64) *basis.Bezier) {
	t.Helper()
	assert.Equal(t, Valid, verdictOn(element(depth)))
	assert.Equal(t, Undecided, verdictOn(element(0)))
	assert.Equal(t, Invalid, verdictOn(element(-depth)))
}

func TestCheckBetweenNodes(t *testing.T) {
	eachShape(t, func(t *testing.T, shape basis.Shape, _ *rand.Rand) {
		dim := shape.Dim()
		assertDips(t, 1e-9, func(bottom float64) *basis.Bezier { return mapped(shape, 3, dim, dip(shape, bottom)) })
		assert.Equal(t, Mirrored, verdictOn(mapped(shape, 3, dim, dip(shape, 1e-9), mirror)))
		assert.Equal(t, Undecided, verdictOn(mapped(shape, 3, dim, dip(shape, 0), mirror)))
		assert.Equal(t, Invalid, verdictOn(mapped(shape, 3, dim, dip(shape, -1e-9), mirror)))

		m := meshOf(mapped(shape, 3, dim, dip(shape, -1e-6)))
		worst := findingOn(m)
		assert.Negative(t, worst.ScaledJacobian)
		assert.InDeltaSlice(t, []float64{0.21, 0.33, 0.17}[:dim], worst.Reference[:dim], 1.001e-3)
		want := dip(shape, -1e-6)(worst.Reference)
		assert.InDeltaSlice(t, want[:], worst.Point[:], 1e-12)
	})
}

func TestCheckIgnoresPlaceAndUnits(t *testing.T) {
	eachShape(t, func(t *testing.T, shape basis.Shape, _ *rand.Rand) {
		for _, f := range []mapping{moved(1e6), scaled(point{1e-120, 1e-120, 1e-120}), scaled(point{1e120, 1e120, 1e120}), scaled(point{1, 1e-6, 1})} {
			assertDips(t, 1e-4, func(bottom float64) *basis.Bezier { return mapped(shape, 3, shape.Dim(), dip(shape, bottom), f) })
		}
	})
}

func TestCheckRationalElements(t *testing.T) {
	eachShape(t, func(t *testing.T, shape basis.Shape, _ *rand.Rand) {
		assertDips(t, 1e-6, func(bottom float64) *basis.Bezier {
			return reweighted(mapped(shape, 3, shape.Dim(), dip(shape, bottom)))
		})
	})
	assert.Equal(t, Valid, verdictOn(revolved(basis.Quadrilateral, false, 1, 2)))
	assert.Equal(t, Mirrored, verdictOn(revolved(basis.Quadrilateral, false, 2, 1)))
	assert.Equal(t, Undecided, verdictOn(revolved(basis.Quadrilateral, false, 0, 2)), "collapsed at the centre")
	assert.Equal(t, Invalid, verdictOn(revolved(basis.Quadrilateral, false, -1e-6, 2)))
	assert.Equal(t, Undecided, verdictOn(revolved(basis.Quadrilateral, true, 2, 2)), "collapsed at the pole")
	assert.Equal(t, Undecided, verdictOn(revolved(basis.Hexahedron, true, 1, 2)))
}

func TestCheckHighOrders(t *testing.T) {
	for shape, order := range map[basis.Shape]int{
		basis.Segment: 20, basis.Triangle: 20, basis.Quadrilateral: 20, basis.Tetrahedron: 10, basis.Hexahedron: 9, basis.Wedge: 8, basis.Pyramid: 8,
	} {
		t.Run(shape.String(), func(t *testing.T) {
			assertDips(t, 1e-3, func(bottom float64) *basis.Bezier { return mapped(shape, order, shape.Dim(), dip(shape, bottom)) })
		})
	}
	assertDips(t, 1e-3, func(bottom float64) *basis.Bezier {
		return reweighted(mapped(basis.Quadrilateral, 14, 3, dip(basis.Quadrilateral, bottom), tilted))
	})
}

func TestCheckDegenerateCells(t *testing.T) {
	cube := []float64{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1}
	for name, c := range map[string]struct {
		shape   basis.Shape
		corners []int32
		want    Verdict
	}{
		"hexahedron as wedge":       {basis.Hexahedron, []int32{0, 1, 2, 2, 4, 5, 6, 6}, Undecided},
		"hexahedron as pyramid":     {basis.Hexahedron, []int32{0, 1, 2, 3, 6, 6, 6, 6}, Undecided},
		"hexahedron as point":       {basis.Hexahedron, []int32{6, 6, 6, 6, 6, 6, 6, 6}, Undecided},
		"twisted hexahedron":        {basis.Hexahedron, []int32{0, 1, 3, 2, 4, 5, 6, 7}, Invalid},
		"flat tetrahedron":          {basis.Tetrahedron, []int32{0, 1, 6, 7}, Undecided},
		"mirrored tetrahedron":      {basis.Tetrahedron, []int32{0, 3, 1, 4}, Mirrored},
		"pyramid":                   {basis.Pyramid, []int32{0, 1, 2, 3, 6}, Valid},
		"pyramid on a bow tie":      {basis.Pyramid, []int32{0, 1, 3, 2, 6}, Invalid},
		"quadrilateral as triangle": {basis.Quadrilateral, []int32{0, 1, 6, 6}, Undecided},
		"bow tie in space":          {basis.Quadrilateral, []int32{0, 1, 7, 6}, Invalid},
		"segment as point":          {basis.Segment, []int32{6, 6}, Undecided},
	} {
		worst := findingOn(straight(c.shape, 3, cube, c.corners))
		assert.Equal(t, c.want, worst.Verdict, name)
		if c.want == Undecided {
			assert.Zero(t, worst.ScaledJacobian, name)
		}
	}
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		assert.Equal(t, Undecided, findingOn(straight(basis.Triangle, 2, []float64{0, 0, 1, 0, 0, bad}, []int32{0, 1, 2})).Verdict)
	}
}

func TestCheckCurvesAndSurfaces(t *testing.T) {
	for _, shape := range []basis.Shape{basis.Segment, basis.Triangle, basis.Quadrilateral} {
		assertDips(t, 1e-8, func(bottom float64) *basis.Bezier { return mapped(shape, 3, 3, dip(shape, bottom), tilted) })
		assert.Equal(t, Valid, verdictOn(mapped(shape, 1, 3, mirror)), "no side is the wrong one")
		for _, angle := range []float64{math.Pi, 1.5 * math.Pi, 2 * math.Pi} {
			roll := func(x point) point { return point{math.Cos(angle * x[0]), math.Sin(angle * x[0]), x[1]} }
			assert.Equal(t, Valid, verdictOn(mapped(shape, 6, 3, roll, tilted)), "%v rolled by %g", shape, angle)
		}
	}
	onSphere := func(x point) point { return point{x[0], x[1], (x[0]*x[0] + x[1]*x[1]) / 40} }
	overshoot := func(x point) point { return point{x[0] * (2.6 - 1.6*x[0]), x[1]} }
	assert.Equal(t, Invalid, verdictOn(mapped(basis.Quadrilateral, 4, 3, overshoot, onSphere)))
	hook := func(x point) point { return point{x[0] * (2.6 - 1.6*x[0]), 0.3 * x[0] * x[0]} }
	assert.Equal(t, Valid, verdictOn(mapped(basis.Segment, 2, 2, hook)), "a smooth curve of uneven speed")
}

func TestCheckAgreesWithSampling(t *testing.T) {
	eachShape(t, func(t *testing.T, shape basis.Shape, random *rand.Rand) {
		var ev basis.Evaluator
		seen := map[Verdict]int{}
		for range 60 {
			b := mapped(shape, 2+random.IntN(2), shape.Dim(), wavy(0.7*random.Float64(), random))
			sampled := basis.Empty()
			for _, x := range basis.SpaceOf(shape, 12).LobattoNodes() {
				_, det := onReference(b, x, &ev)
				sampled.Add(det)
			}
			worst := findingOn(meshOf(b))
			seen[worst.Verdict]++
			switch x := worst.Reference; worst.Verdict {
			case Valid:
				assert.Positive(t, sampled.Min)
			case Mirrored:
				assert.Negative(t, sampled.Max)
			case Invalid:
				assert.Positive(t, sampled.Max)
				assert.Less(t, sampled.Min, 0.01)
				if shape != basis.Pyramid {
					assert.Negative(t, Jacobian(ev.At(b, x), shape.Dim()))
				}
			}
		}
		assert.Zero(t, seen[Undecided])
		assert.Positive(t, seen[Valid])
		assert.Positive(t, seen[Invalid])
	})
}

func TestCheckListsTheWorstFirst(t *testing.T) {
	const quad = basis.Quadrilateral
	sheared := func(by float64) *basis.Bezier {
		return mapped(quad, 1, 2, func(x point) point { return point{x[0] + by*x[1], x[1]} })
	}
	elements := []*basis.Bezier{sheared(1), mapped(quad, 1, 2, mirror), sheared(2), mapped(quad, 3, 2, dip(quad, 0)), mapped(quad, 3, 2, dip(quad, -0.01))}
	for range 300 {
		elements = append(elements, sheared(0))
	}
	var progress []int
	verdicts, worst := meshOf(elements...).Check(6, func(done int) { progress = append(progress, done) })
	assert.Equal(t, []Verdict{Valid, Mirrored, Valid, Undecided, Invalid, Valid}, verdicts[:6])
	require.Len(t, worst, 6)
	for i, e := range []int{4, 3, 1, 2, 0, 5} {
		assert.Equal(t, e, worst[i].Element)
	}
	assert.InDelta(t, 1/math.Sqrt(5), worst[3].ScaledJacobian, 1e-14)
	assert.IsIncreasing(t, progress)
	assert.Equal(t, len(elements), progress[len(progress)-1])
}
