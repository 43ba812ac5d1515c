package pfem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/base/jacobi"
	"fevis/scene/basis"
)

func typeOf(shape basis.Shape) *cellType {
	return &cellTypes[slices.IndexFunc(cellTypes[:], func(t cellType) bool { return t.shape == shape })]
}

// ascendingRow returns a row that names the degrees of freedom 0, 1, 2 and so on.
func ascendingRow(el *element) []int32 {
	row := make([]int32, el.rowLength)
	for i := range row {
		row[i] = int32(i)
	}
	return row
}

func randomCoefficients(random *rand.Rand, n int) []float64 {
	coefficients := make([]float64, n)
	for i := range coefficients {
		coefficients[i] = 2*random.Float64() - 1
	}
	return coefficients
}

func valueAt(el *element, row []int32, coefficients []float64, x basis.Point) float64 {
	var b basis.Bezier
	el.convert(row, coefficients, &b)
	return new(basis.Evaluator).At(&b, x)[0][0]
}

// phi returns φ_n at the point t of [0,1], by its definition.
func phi(n int, t float64) float64 {
	return (jacobi.Legendre(n, 2*t-1) - jacobi.Legendre(n-2, 2*t-1)) / math.Sqrt(float64(4*n-2))
}

func TestRowLengthsAreThoseOfTheTrunkSpace(t *testing.T) {
	for shape, lengths := range map[basis.Shape][]int{
		basis.Segment:       {2, 3, 4, 5, 6, 7},
		basis.Triangle:      {3, 6, 10, 15, 21, 28},
		basis.Quadrilateral: {4, 8, 12, 17, 23, 30},
		basis.Tetrahedron:   {4, 10, 20, 35, 56, 84},
		basis.Wedge:         {6, 15, 26, 42, 64, 93},
		basis.Hexahedron:    {8, 20, 32, 50, 74, 105},
	} {
		for i, want := range lengths {
			assert.Equal(t, want, newElement(typeOf(shape), i+1).rowLength, "%v of order %d", shape, i+1)
		}
	}
}

func TestSingleModesHaveTheirClosedForms(t *testing.T) {
	const x, y, z = 0.15, 0.2, 0.35
	const inTriangle, inTetrahedron = 1 - x - y, 1 - x - y - z // λ0
	for _, c := range []struct {
		name            string
		shape           basis.Shape
		order, position int
		want            float64
	}{
		{"interior", basis.Segment, basis.MaxOrder, 19, phi(19, x)},
		{"edge 30, walked from 0", basis.Quadrilateral, 3, 11, (1 - x) * phi(3, y)},
		{"edge 23, walked against x", basis.Quadrilateral, 3, 10, -phi(3, x) * y},
		{"interior", basis.Quadrilateral, 5, 21, phi(2, x) * phi(3, y)},
		{"edge 12", basis.Triangle, 2, 4, -math.Sqrt(6) * x * y},
		{"interior", basis.Triangle, 4, 14, inTriangle * x * y * (2*y - 1)},
		{"face 013", basis.Tetrahedron, 4, 31, inTetrahedron * x * z * (z - inTetrahedron)},
		{"interior", basis.Tetrahedron, 5, 55, inTetrahedron * x * y * z * (2*z - 1)},
		{"face 0143", basis.Wedge, 4, 35, -math.Sqrt(6) * inTriangle * x * phi(2, z)},
		{"face 345, after the quadrilaterals", basis.Wedge, 4, 41, inTriangle * x * y * (y - inTriangle) * z},
		{"interior, highest in z first", basis.Wedge, 6, 90, inTriangle * x * y * phi(3, z)},
		{"face 0154", basis.Hexahedron, 5, 62, phi(2, x) * (1 - y) * phi(3, z)},
		{"interior", basis.Hexahedron, 7, 142, phi(2, x) * phi(3, y) * phi(2, z)},
	} {
		el := newElement(typeOf(c.shape), c.order)
		coefficients := make([]float64, el.rowLength)
		coefficients[c.position] = 1
		assert.InDelta(t, c.want, valueAt(el, ascendingRow(el), coefficients, basis.Point{x, y, z}), 1e-9, "%v: %s", c.shape, c.name)
	}
}

func TestRaisingTheOrderWithZerosKeepsTheField(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range cellTypes {
		low, high := newElement(&cellTypes[i], 7), newElement(&cellTypes[i], 10)
		coefficients := append(randomCoefficients(random, low.rowLength), make([]float64, high.rowLength)...)
		x := basis.Point{0.1, 0.3, 0.45}
		assert.InDelta(t, valueAt(low, ascendingRow(low), coefficients, x), valueAt(high, ascendingRow(high), coefficients, x), 1e-11, low.shape)
	}
}

// sharedRow returns the row of a cell with the given vertices, numbering each
// mode that dofs does not hold yet.
func sharedRow(el *element, vertices []int32, dofs map[string]int32) []int32 {
	row := make([]int32, el.rowLength)
	for _, p := range el.parts {
		var at []int32
		for _, corner := range p.corners {
			at = append(at, vertices[corner])
		}
		slices.Sort(at)
		for i, position := range p.positions {
			name := fmt.Sprint(at, i)
			if _, known := dofs[name]; !known {
				dofs[name] = int32(vertexNumbers + len(dofs))
			}
			row[position] = dofs[name]
		}
	}
	copy(row, vertices)
	return row
}

const vertexNumbers = 16 // enough for two hexahedra

// Two cells of any shapes are joined at any sides, turned and mirrored in any
// way, with any vertex numbers. Their control points there must agree.
func TestFieldIsContinuousUnderRenumbering(t *testing.T) {
	const order = 6
	var elements []*element
	for i := range cellTypes {
		elements = append(elements, newElement(&cellTypes[i], order))
	}
	random := rand.New(rand.NewPCG(2, 2))
	for joined := 0; joined < 300; {
		var cells [2]*element
		var sides [2][]int
		for k := range cells {
			cells[k] = elements[random.IntN(len(elements))]
			sides[k] = cells[k].shape.Sides()[random.IntN(len(cells[k].shape.Sides()))]
		}
		n := len(sides[0])
		if n != len(sides[1]) {
			continue
		}
		joined++
		sides[1] = (&part{corners: sides[1]}).oriented(random.IntN(2 * n))
		var numbers []int32
		for _, v := range random.Perm(vertexNumbers) {
			numbers = append(numbers, int32(v))
		}
		for i := range n {
			numbers[8+sides[1][i]] = numbers[sides[0][i]]
		}

		dofs, coefficients := map[string]int32{}, randomCoefficients(random, 256)
		var traces [2][]float64
		for k, el := range cells {
			var b basis.Bezier
			el.convert(sharedRow(el, numbers[8*k:][:len(el.shape.Corners())], dofs), coefficients, &b)
			for _, i := range b.Trace([]basis.Shape{1: basis.Vertex, basis.Segment, basis.Triangle, basis.Quadrilateral}[n], sides[k]) {
				traces[k] = append(traces[k], b.Coef[i])
			}
		}
		require.InDeltaSlice(t, traces[0], traces[1], 1e-10, "%v and %v at %v, vertices %v", cells[0].shape, cells[1].shape, sides, numbers)
	}
}

func BenchmarkConvert(b *testing.B) {
	for _, shape := range []basis.Shape{basis.Tetrahedron, basis.Wedge, basis.Hexahedron} {
		for _, order := range []int{2, 4, 8} {
			b.Run(fmt.Sprintf("%v/%d", shape, order), func(b *testing.B) {
				el := newElement(typeOf(shape), order)
				row, coefficients := ascendingRow(el), randomCoefficients(rand.New(rand.NewPCG(3, 3)), el.rowLength)
				var dst basis.Bezier
				for b.Loop() {
					el.convert(row, coefficients, &dst)
				}
			})
		}
	}
}
