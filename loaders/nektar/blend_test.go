package nektar

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// polynomial returns a gentle map with every term up to a total degree.
func polynomial(degree int) func(basis.Point) basis.Point {
	return func(x basis.Point) basis.Point {
		power := func(a, b, c float64) float64 { return 0.1 * math.Pow(0.2+a*x[0]+b*x[1]+c*x[2], float64(degree)) }
		return basis.Point{x[0] + power(0.3, -0.6, 0.4), x[1] + power(-0.5, 0.7, 0.3), x[2] + power(0.4, 0.5, -0.6)}
	}
}

func wavy(x basis.Point) basis.Point {
	return basis.Point{x[0] + 0.05*math.Sin(4*x[1]+x[2]), x[1] + 0.05*math.Sin(3*x[2]+2*x[0]), x[2] + 0.05*math.Sin(5*x[0]-3*x[1])}
}

func position(m *mesh.Mesh, e int, x basis.Point) basis.Point {
	var geometry basis.Bezier
	m.Geometry(e, &geometry)
	at := mesh.Position(new(basis.Evaluator).At(&geometry, x))
	return basis.Point{at.X, at.Y, at.Z}
}

func assertNear(t *testing.T, want, got basis.Point) {
	t.Helper()
	assert.InDeltaSlice(t, want[:], got[:], 1e-10)
}

func TestStraightSolids(t *testing.T) {
	m := read(t, (&writer{bend: unbent}).solids().file()).Mesh
	assert.Equal(t, []basis.Shape{basis.Tetrahedron, basis.Hexahedron, basis.Wedge, basis.Pyramid}, m.Shapes)
	assert.Equal(t, 1, m.Order)
	volume, _ := m.Measure()
	assert.InDelta(t, 1.0/6+1+1.0/2+1.0/3, volume, 1e-14)
	assert.Len(t, m.Skin(), 4+6+5+5-2*3)
	for e, shape := range m.Shapes {
		var geometry basis.Bezier
		m.Geometry(e, &geometry)
		assert.Positive(t, mesh.Jacobian(new(basis.Evaluator).At(&geometry, shape.Centre()), 3), "%s is right-handed", shape)
	}
}

// Faces hold any polynomial of their order, and solids any cubic, however their parts are turned.
func TestSolidsReproducePolynomials(t *testing.T) {
	straight := read(t, (&writer{bend: unbent}).solids().file()).Mesh
	random := rand.New(rand.NewPCG(1, 2))
	for _, triangle := range []distribution{evenTriangle, electrostatic, fekete, evenLine, lobatto} {
		for order := 2; order <= 6; order++ {
			t.Run(fmt.Sprint(distributionNames[triangle], order), func(t *testing.T) {
				w := writer{
					order: order, triangle: triangle, shuffle: random, line: []distribution{lobatto, evenLine}[order%2],
					byteOrder: []binary.AppendByteOrder{nil, binary.LittleEndian, binary.BigEndian}[random.IntN(3)],
					bend:      polynomial(order),
				}
				m := read(t, w.solids().file()).Mesh
				assert.Equal(t, 2*order-2, m.Order, "the pyramid's")
				for e, shape := range m.Shapes {
					var points []basis.Point
					for side := range shape.Sides() {
						points = append(points, shape.FromSide(side, basis.Point{0.17, 0.44}))
					}
					if order <= 3 {
						points = append(points, basis.Point{0.13, 0.29, 0.41})
					}
					for _, x := range points {
						assertNear(t, w.bend(position(straight, e, x)), position(m, e, x))
					}
				}
			})
		}
	}
}

func TestNeighboursMeet(t *testing.T) {
	for seed := range uint64(12) {
		w := writer{order: 5, line: lobatto, triangle: []distribution{0, fekete}[seed%2], bend: wavy, shuffle: rand.New(rand.NewPCG(seed, 0))}
		m := read(t, w.solids().file()).Mesh
		const tetrahedron, hexahedron, wedge, pyramid = 0, 1, 2, 3
		a, b := 0.3, 0.6
		assertNear(t, position(m, hexahedron, basis.Point{a, b, 1}), position(m, pyramid, basis.Point{a, b, 0}))
		assertNear(t, position(m, hexahedron, basis.Point{1, a, b}), position(m, wedge, basis.Point{b, 0, a}))
		assertNear(t, position(m, pyramid, basis.Point{a, 0, b}), position(m, tetrahedron, basis.Point{(1 - a) * (1 - b), 0, b}))
	}
}

// Each side of a triangle bulges by t(1−t)(2t−1) in turn, where t runs towards its higher vertex.
func TestTriangleBlend(t *testing.T) {
	const l0, l1, l2 = 0.5, 0.2, 0.3
	bulge := func(on bool, t float64) float64 { return indicator(on) * t * (1 - t) * (2*t - 1) }
	for _, c := range []struct {
		height func(x, y float64) float64
		want   float64
	}{
		{func(x, y float64) float64 { return bulge(y == 0, x) }, l0 * l1 * (l1 - l0)},
		{func(x, y float64) float64 { return bulge(x > 0, y) }, l1 * l2 * (2*l2 - 1)},
		{func(x, y float64) float64 { return bulge(x == 0, y) }, l0 * l2 * (2*l2 - 1)},
	} {
		w := writer{dim: 2, order: 3, line: evenLine, vertices: []basis.Point{{0, 0}, {1, 0}, {0, 1}}}
		w.bend = func(x basis.Point) basis.Point { return basis.Point{x[0], x[1], c.height(x[0], x[1])} }
		w.cell(basis.Triangle, 0, 1, 2)
		assertNear(t, basis.Point{l1, l2, c.want}, position(read(t, w.file()).Mesh, 0, basis.Point{l1, l2}))
	}
}

func TestQuadrilateralIsCoonsPatch(t *testing.T) {
	w := writer{dim: 2, order: 4, line: lobatto, vertices: []basis.Point{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}
	w.bend = func(x basis.Point) basis.Point { return basis.Point{x[0], x[1], math.Pow(x[0]*x[1], 4)} }
	w.cell(basis.Quadrilateral, 0, 1, 2, 3)
	a, b := 0.3, 0.8
	assertNear(t, basis.Point{a, b, a*math.Pow(b, 4) + b*math.Pow(a, 4) - a*b}, position(read(t, w.file()).Mesh, 0, basis.Point{a, b}))
}

func TestSegmentOfHighestOrder(t *testing.T) {
	w := writer{dim: 1, order: basis.MaxOrder, line: lobatto, vertices: []basis.Point{{0}, {math.Pi}}}
	w.bend = func(x basis.Point) basis.Point { return basis.Point{math.Cos(x[0]), math.Sin(x[0]), x[0]} }
	w.cell(basis.Segment, 0, 1)
	length, _ := read(t, w.file()).Mesh.Measure()
	assert.InDelta(t, math.Sqrt2*math.Pi, length, 1e-9)
}

func TestTrianglePointOrder(t *testing.T) {
	assert.Equal(t, []basis.Point{
		{0, 0}, {1, 0}, {0, 1}, {0.25, 0}, {0.5, 0}, {0.75, 0}, {0.75, 0.25}, {0.5, 0.5}, {0.25, 0.75},
		{0, 0.75}, {0, 0.5}, {0, 0.25}, {0.25, 0.25}, {0.5, 0.25}, {0.25, 0.5},
	}, evenTriangle.triangleNodes(4))
	for d, highest := range map[distribution]int{fekete: 6, electrostatic: 16} {
		for order := range highest {
			even, nodes := evenTriangle.triangleNodes(order+1), d.triangleNodes(order+1)
			reach := 0.13
			if order >= 6 { // the points crowd into the corners
				reach = 0.16
			}
			require.Len(t, nodes, len(even))
			for i := range nodes {
				assert.InDeltaSlice(t, even[i][:], nodes[i][:], reach, "%s stays near the lattice", distributionNames[d])
			}
		}
	}
}

// The points are those of Hesthaven's paper, as Nektar++ lists them to ten digits.
func TestElectrostaticPoints(t *testing.T) {
	for _, c := range []struct {
		order, index int
		want         basis.Point
		tolerance    float64
	}{
		{4, 0, basis.Point{0.2371200168, 0.2371200168}, 1e-9},
		{6, 1, basis.Point{0.3097982151, 0.1332918645}, 1e-9},
		{7, 14, basis.Point{0.0660520784, 0.8678958432}, 1e-8},
		{11, 4, basis.Point{0.4746683133, 0.0506633734}, 1e-7},
		{12, 4, basis.Point{0.4145270405, 0.0424612551}, 2e-5},
		{16, 0, basis.Point{0.0072437614, 0.0072437614}, 8e-3},
	} {
		assert.InDeltaSlice(t, c.want[:], electrostaticPoints(c.order)[c.index][:], c.tolerance, "order %d", c.order)
	}
}

func TestApproximatePointsAreWarnedOf(t *testing.T) {
	for order, warnings := range map[int]int{12: 0, 13: 1} {
		w := writer{dim: 2, order: order, line: lobatto, triangle: electrostatic, bend: unbent, vertices: []basis.Point{{0, 0}, {1, 0}, {0, 1}, {1, 1}}}
		w.cell(basis.Triangle, 0, 1, 2)
		w.cell(basis.Triangle, 1, 3, 2)
		doc := read(t, w.file())
		assert.Len(t, doc.Warnings, warnings)
		assertNear(t, basis.Point{0.2, 0.3}, position(doc.Mesh, 0, basis.Point{0.2, 0.3}))
	}
}

func TestNodesAreTheFilesPoints(t *testing.T) {
	m := read(t, plate(t, `<T ID="5">`, `<T ID="12">`, "T[5]", "T[12]")).Mesh
	assert.Equal(t, []int64{5, 12}, m.IDs)
	assert.Equal(t, []basis.Point{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0.5, -0.25}}, m.Nodes(0).Points)
	assert.Equal(t, []basis.Point{{1, 0}, {2, 0}, {1, 1}}, m.Nodes(1).Points)

	for triangle, inner := range map[distribution]int{fekete: 3, lobatto: 9} {
		m = read(t, (&writer{order: 4, line: lobatto, triangle: triangle, bend: wavy}).solids().file()).Mesh
		for e, faceNodes := range []int{4 * inner, 6 * 9, 2*inner + 3*9, 4*inner + 9} {
			distinct := map[basis.Point]bool{}
			for _, x := range m.Nodes(e).Points {
				distinct[x] = true
			}
			want := len(m.Shapes[e].Corners()) + 3*len(m.Shapes[e].Edges()) + faceNodes
			assert.Equal(t, []int{want, want}, []int{len(m.Nodes(e).Points), len(distinct)}, "%v", m.Shapes[e])
		}
	}
}

// The two ways to blend agree, also where curves differ in order and miss their vertices and edges.
func TestCubesAreTheSumOfTheirModes(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		w := writer{order: 2 + random.IntN(4), line: []distribution{lobatto, evenLine}[seed%2], bend: wavy, shuffle: random}
		if seed%4 < 2 {
			w.triangle = evenTriangle
		}
		if w.box(2, 2, 1); seed%5 == 0 {
			w.dim, w.rows[basis.Hexahedron] = 2, nil
		}
		if w.triangle == 0 { // edges of any order, or straight
			w.curves = nil
			for _, edge := range w.rows[basis.Segment] {
				if w.order = 1 + random.IntN(5); w.order > 1 {
					w.curve(basis.Segment, edge[0], []int{edge[1] / 3, edge[2] / 3})
				}
			}
		}
		for _, c := range w.curves {
			c.points[random.IntN(len(c.points))][random.IntN(3)] += 0.1
		}
		data := w.file()
		if seed%10 == 0 {
			data = edited(t, data, `SPACE="3"`, `SPACE="2"`)
		}
		r := newReader(fileOf(data))
		doc, err := r.read()
		require.NoError(t, err)
		for e := range doc.Mesh.Len() {
			var got, want basis.Bezier
			doc.Mesh.Geometry(e, &got)
			r.sumModes(entity{r.dim, int32(e)}, got.Space, &want)
			require.Equal(t, want.Components, got.Components)
			require.Len(t, got.Coef, len(want.Coef))
			require.InDeltaSlice(t, want.Coef, got.Coef, 1e-11, "seed %d", seed)
		}
	}
}
