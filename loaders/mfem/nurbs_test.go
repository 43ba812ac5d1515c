package mfem

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// halvedSide has two patches beside one, which vertex_parents says.
const halvedSide = `MFEM NURBS NC-patch mesh v1.0
dimension 2
elements 3  0 1 3 0 0 1 2 3  0 1 3 0 1 4 5 7  0 1 3 0 7 5 6 2
vertex_parents 1  7 1 2
coordinates 0
edges 11  0 0 1  1 1 2  0 3 2  1 0 3  0 1 4  0 4 5  0 7 5  0 1 7  0 5 6  0 2 6  0 7 2
knotvectors 2  1 2 0 0 1 1  1 3 0 0 0.5 1 1
unitweights
FiniteElementSpace FiniteElementCollection: NURBS1 VDim: 2 Ordering: 1
0 0  1 0  1 2  0 2  2 0  2 1  2 2  1 1  0 1
patch_cp 1  0 0  1 0  0 2  1 2
mfem_mesh_end
`

// The control points are in the order in which MFEM 4.9 numbers them, so any other order distorts some element.
func TestNonconformingPatchesMakeAConformingMesh(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	for _, c := range []struct {
		text           string
		elements, skin int
	}{
		{halvedSide, 4, 8},
		{testdata(t, "bricks.mesh"), 18, 18},
		{testdata(t, "wall.mesh"), 56, 116},
	} {
		m := mustRead(t, c.text).Mesh
		assert.Equal(t, []int{c.elements, c.skin}, []int{m.Len(), len(m.Skin())})
		for e, shape := range m.Shapes {
			from, to := randomPoint(shape, random), randomPoint(shape, random)
			distance := r3.Norm(r3.Sub(valueAt(m.Geometry, e, from), valueAt(m.Geometry, e, to)))
			require.InDelta(t, r3.Norm(r3.Sub(mesh.Vec(from), mesh.Vec(to))), distance, 1e-12, "element %d", e)
		}
	}
}

func TestARaisedSpaceLeavesNonconformingPatchesApart(t *testing.T) {
	// There are 8 vertices, 13 points inside edges, and 4 inside patches.
	values := make([]float64, 25)
	values[7] = 1
	field := mustSolve(t, mustRead(t, halvedSide), gridText("NURBS2", 1, 0, values))
	assert.Equal(t, 0.0, valueAt(field.Values, 0, basis.Point{1, 1}).X)
	assert.Equal(t, 1.0, valueAt(field.Values, 2, basis.Point{0, 1}).X)
}

func TestTheCountTellsWhetherPatchesOfTheMeshsOrderAreJoined(t *testing.T) {
	// Apart, the middle of the long side has a point of its own beside the hanging vertex 7.
	joined := []float64{0, 0, 0, 0, 0, 0, 0, 1, 0}
	apart := []float64{0, 0, 0, 0, 0, 0, 0, 1, 2, 0}
	for want, values := range map[[2]float64][]float64{{1, 1}: joined, {2, 1}: apart} {
		field := mustSolve(t, mustRead(t, halvedSide), gridText("NURBS1", 1, 0, values))
		assert.Equal(t, want, [2]float64{valueAt(field.Values, 0, basis.Point{1, 1}).X, valueAt(field.Values, 2, basis.Point{0, 1}).X})
	}
	_, err := mustRead(t, halvedSide).ReadSolution(textFile(gridText("NURBS1", 1, 0, make([]float64, 11))))
	assert.ErrorContains(t, err, "it belongs to another mesh")
}

// rectangle is [0,4] × [0,3] in two elements.
const rectangle = `MFEM NURBS mesh v1.0
dimension 2 elements 1  1 3 0 1 2 3
boundary 4  1 1 0 1  2 1 2 3  3 1 3 0  4 1 1 2
edges 4  0 0 1  0 3 2  1 0 3  1 1 2
vertices 4
knotvectors 2  1 3 0 0 0.5 1 1  1 2 0 0 1 1
unitweights
FiniteElementSpace FiniteElementCollection: NURBS1 VDim: 2 Ordering: 1
0 0  4 0  4 3  0 3  2 0  2 3
`

func sectionedText(name, sections string, values ...float64) string {
	return "MFEM FiniteElementSpace v1.0 FiniteElementCollection: " + name + " VDim: 1 Ordering: 0\n" +
		sections + "\nEnd: MFEM FiniteElementSpace v1.0\n" + words(values)
}

func cornerValues(f mesh.Source, e int) (values []float64) {
	for _, at := range basis.Quadrilateral.Corners() {
		values = append(values, valueAt(f, e, basis.Point{float64(at[0]), float64(at[1])}).X)
	}
	return values
}

func TestPeriodicSplines(t *testing.T) {
	for sections, c := range map[string]struct{ values, left, right []float64 }{
		"1 3 1 4":     {[]float64{1, 2, 3, 4}, []float64{1, 3, 4, 2}, []float64{3, 1, 2, 4}},
		"1 1 1 2":     {[]float64{1, 2, 3}, []float64{2, 3, 3, 2}, []float64{3, 1, 1, 3}},
		"2 1 3 2 2 4": {[]float64{1, 2}, []float64{1, 2, 2, 1}, []float64{2, 1, 1, 2}},
	} {
		text := sectionedText("NURBS1", "NURBS_order 1 NURBS_periodic "+sections, c.values...)
		field := mustSolve(t, mustRead(t, rectangle), text)
		assert.Equal(t, [][]float64{c.left, c.right}, [][]float64{cornerValues(field.Values, 0), cornerValues(field.Values, 1)}, sections)
	}
}

func TestASeamFollowsTheKnotVectors(t *testing.T) {
	text := sectionedText("NURBS1", "NURBS_order 1 NURBS_periodic 1 3 1 4", 1, 2, 3, 4)
	// The left side of one patch meets the top of another, whose knot vector runs backwards.
	twoPatches := `MFEM NURBS mesh v1.0
dimension 2 elements 2  1 3 0 1 2 3  1 3 2 1 4 5 boundary 2  3 1 3 0  4 1 4 5
edges 7  0 0 1  0 3 2  1 0 3  1 1 2  1 4 5  0 1 4  0 2 5 vertices 6
knotvectors 2  1 2 0 0 1 1  1 2 0 0 1 1 unitweights ` + gridText("NURBS1", 2, 1, []float64{0, 0, 1, 0, 1, 1, 0, 1, 2, 0, 2, 1})
	assert.Equal(t, []float64{3, 1, 2, 4}, cornerValues(mustSolve(t, mustRead(t, twoPatches), text).Values, 0))
}

func TestAPeriodicMeshClosesItsGeometry(t *testing.T) {
	doc := mustRead(t, edited(t, rectangle, "unitweights", "periodic 1 3 1 4 weights 1 1 1 1 1 1", "0 0  4 0  4 3  0 3", "4 0  4 3"))
	assert.Equal(t, []float64{4, 2, 2, 4}, cornerValues(doc.Mesh.Geometry, 0))
	raised := mustSolve(t, doc, gridText("NURBS2", 1, 0, []float64{1, 2, 0, 0, 0, 0, 0, 0, 0}))
	assert.Equal(t, []float64{1, 0, 0, 2}, cornerValues(raised.Values, 0))
}

func TestVectorSplinesHoldLinearFields(t *testing.T) {
	// A linear function's control points are at the Greville abscissae: these are
	// u and v for the rectangle's knots, with each order raised or not.
	uRaised := []float64{0, 1, 1, 0, 0.25, 0.75, 0.75, 0.25}
	vRaised := []float64{0, 0, 1, 1, 0, 1, 0.5, 0.5, 0.5}
	doc := mustRead(t, rectangle)
	for name, c := range map[string]struct {
		values []float64
		want   func(u, v float64) r3.Vec
	}{
		"NURBS_HDiv1": {slices.Concat(uRaised, vRaised), func(u, v float64) r3.Vec { return r3.Vec{X: u / 3, Y: v / 2} }},
		"NURBS_HCurl": {slices.Concat(vRaised, uRaised), func(u, v float64) r3.Vec { return r3.Vec{X: v / 2, Y: u / 3} }},
	} {
		field := mustSolve(t, doc, gridText(name, 1, 0, c.values))
		require.Equal(t, 2, field.Components)
		for e := range 2 {
			want := c.want((float64(e)+0.3)/2, 0.8)
			assert.InDelta(t, 0, r3.Norm(r3.Sub(want, valueAt(field.Values, e, basis.Point{0.3, 0.8}))), 1e-14, name)
		}
	}
}

func TestAnHCurlSplineOnACircleIsAGradient(t *testing.T) {
	// The first reference coordinate is the radius less 1, and so has the unit radial vector as its gradient.
	doc := mustRead(t, edited(t, archPatch, "1 3 0 0 0.5 1 1", "1 2 0 0 1 1", "1.5 0 1", "", "1.5 1.5 0.7071067811865476", "", "0 1.5 1", ""))
	field := mustSolve(t, doc, gridText("NURBS_HCurl", 1, 0, slices.Concat(slices.Repeat([]float64{1}, 8), make([]float64, 9))))
	at := basis.Point{0.3, 0.2}
	assert.InDelta(t, 0, r3.Norm(r3.Sub(r3.Unit(valueAt(doc.Mesh.Geometry, 0, at)), valueAt(field.Values, 0, at))), 1e-7)
}

func TestSharedKnotsNeedNoEdges(t *testing.T) {
	m := mustRead(t, edited(t, rectangle, "4  0 0 1  0 3 2  1 0 3  1 1 2", "0")).Mesh
	assert.Equal(t, []float64{2, 4, 4, 2}, cornerValues(m.Geometry, 1))
}

func TestTheControlPointsTellWhichWayAnEdgesKnotsRun(t *testing.T) {
	// The edge at the first corner is listed from vertex 3 to 0. The points put the inner knot at x.
	const text = `MFEM NURBS mesh v1.0
dimension 2 elements 1  1 3 3 0 1 2 boundary 0 edges 4  0 3 0  0 2 1  1 3 2  1 0 1 vertices 4
knotvectors 2  2 4 0 0 0 0.25 1 1 1  1 2 0 0 1 1 unitweights `
	for version, x := range map[string]float64{"4.8": 0.25, "4.9": 0.75} {
		a, b := x/2, (1+x)/2 // the Greville abscissae
		doc := mustRead(t, text+gridText("NURBS", 2, 1, []float64{1, 0, 1, 1, 0, 1, 0, 0, b, 0, a, 0, b, 1, a, 1}))
		assert.InDeltaSlice(t, []float64{0, x, x, 0}, cornerValues(doc.Mesh.Geometry, 0), 1e-15, version)
		solution := mustSolve(t, doc, gridText("NURBS", 1, 0, []float64{1, 1, 0, 0, b, a, b, a}))
		assert.InDelta(t, x/2, valueAt(solution.Values, 0, basis.Point{0.5}).X, 1e-15, version)
	}
}

func TestACurvesEdgeFromTheHigherVertexReversesItsKnots(t *testing.T) {
	curve := func(edge string) float64 {
		text := "MFEM NURBS mesh v1.0\ndimension 1 elements 1 1 1 1 0 boundary 0 edges 1 0 " + edge +
			" vertices 2 knotvectors 1 2 4 0 0 0 0.25 1 1 1 unitweights " + gridText("NURBS", 1, 0, []float64{1, 0, 1, 0})
		return valueAt(mustRead(t, text).Mesh.Geometry, 0, basis.Point{1}).X
	}
	assert.Equal(t, []float64{0.25, 0.75}, []float64{curve("0 1"), curve("1 0")})
}

func TestDamagedSplines(t *testing.T) {
	bricks := func(edits ...string) string { return testdata(t, "bricks.mesh", edits...) }
	for want, text := range map[string]string{
		"no patch has a side with the vertices [5 8]":             bricks("7 2 5 0", "7 2 5 8"),
		"vertex 7 is not within the side with the vertices [5 0]": bricks("7 2 5 0", "7 4 5 0"),
		"have different knots between vertices":                   bricks("7 2 5 0", "7 1 5 0"),
		"vertices 7 and 2 are at the same knot":                   bricks("2\n7 2 5 0", "3\n7 2 5 0 2 2 5 0"),
		"the faces of other patches do not cover the side":        testdata(t, "wall.mesh", "26 1 1 25 31 3 4", "0 1 1 25 31 3 4"),
		"the periodic boundary 5 is not in the mesh":              edited(t, rectangle, "unitweights", "periodic 1 3 1 5 unitweights"),
		"the periodic boundary 3 is joined to two others":         edited(t, rectangle, "unitweights", "periodic 2 3 3 2 4 4 unitweights"),
		"1 periodic boundaries cannot be joined to 2":             edited(t, rectangle, "unitweights", "periodic 1 3 2 4 1 unitweights"),
		"the periodic boundaries 1 and 3 have different knots":    edited(t, rectangle, "unitweights", "periodic 1 1 1 3 unitweights"),
		"NURBS_HDiv1 cannot describe a mesh's geometry":           edited(t, rectangle, "NURBS1", "NURBS_HDiv1"),
	} {
		_, err := Read(textFile(text))
		assert.ErrorContains(t, err, want)
	}
	for want, text := range map[string]string{
		"need a mesh of one patch":                            halvedSide,
		"need knot vector 0 along axis 0 of the patch, not 1": edited(t, rectangle, "0 0 1  0 3 2  1 0 3  1 1 2", "1 0 1  1 3 2  0 0 3  0 1 2"),
	} {
		_, err := mustRead(t, text).ReadSolution(textFile(gridText("NURBS_HDiv", 1, 0, nil)))
		assert.ErrorContains(t, err, want)
	}
}
