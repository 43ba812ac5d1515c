package vtk

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func words(numbers []int) string { return strings.Trim(fmt.Sprint(numbers), "[]") }

// column returns the faces of the prism over a polygon of n corners, whose points are numbered from first, the bottom first.
func column(n, first int) (faces [][]int) {
	var bottom, top []int
	for i := range n {
		next := first + (i+1)%n
		bottom, top = append(bottom, first+i), append(top, first+n+i)
		faces = append(faces, []int{first + i, next, next + n, first + i + n})
	}
	return append(faces, bottom, top)
}

// streamOf lists faces in any direction, and from any corner.
func streamOf(faces [][]int, random *rand.Rand) string {
	cell := fmt.Sprint("42 ", len(faces))
	for _, face := range faces {
		first := random.IntN(len(face))
		face = slices.Concat(face[first:], face[:first])
		if random.IntN(2) == 0 {
			slices.Reverse(face)
		}
		cell += fmt.Sprint(" ", len(face), " ", words(face))
	}
	return cell
}

func slope(x basis.Point) float64 { return 1 + 2*x[0] + 3*x[1] - x[2] }

// skinOf returns the area of a straight mesh's skin, and the length of the edges that are drawn on it.
func skinOf(m *mesh.Mesh) (area, length float64) {
	var geometry basis.Bezier
	for _, side := range m.Skin() {
		e := int(side.Element)
		m.Geometry(e, &geometry)
		corners := m.Shapes[e].Sides()[side.Index]
		at := func(k int) r3.Vec { return mesh.Vec(geometry.Corner(corners[k%len(corners)])) }
		for k, corner := range corners {
			if k >= 2 {
				area += r3.Triangle{at(0), at(k - 1), at(k)}.Area()
			}
			if !m.IsInnerEdge(e, m.Corners(e)[corner], m.Corners(e)[corners[(k+1)%len(corners)]]) {
				length += r3.Norm(r3.Sub(at(k+1), at(k))) / 2
			}
		}
	}
	return area, length
}

func TestStacksOfPolyhedra(t *testing.T) {
	for name, c := range map[string]struct {
		outline         [][2]float64
		area, perimeter float64
		inside, outside [2]float64
	}{
		"box":          {[][2]float64{{0, 0}, {2, 0}, {2, 1}, {0, 1}}, 2, 6, [2]float64{1.7, 0.2}, [2]float64{3, 0}},
		"hanging node": {[][2]float64{{0, 0}, {1, 0}, {2, 0}, {2, 1}, {0, 1}}, 2, 6, [2]float64{1.7, 0.2}, [2]float64{3, 0}},
		"L":            {[][2]float64{{0, 0}, {5, 0}, {5, 1}, {1, 1}, {1, 5}, {0, 5}}, 9, 20, [2]float64{4.5, 0.9}, [2]float64{1.2, 1.2}},
		"U":            {[][2]float64{{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}}, 7, 16, [2]float64{2.1, 2.8}, [2]float64{1.5, 1.1}},
		"spiral": {
			[][2]float64{{0, 0}, {5, 0}, {5, 5}, {2, 5}, {2, 2}, {3, 2}, {3, 4}, {4, 4}, {4, 1}, {1, 1}, {1, 5}, {0, 5}},
			17, 36, [2]float64{2.5, 2.1}, [2]float64{3.5, 3},
		},
	} {
		for seed := range uint64(8) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				random, n := rand.New(rand.NewPCG(seed, 0)), len(c.outline)
				turn := r3.NewRotation(float64(seed/2), r3.Vec{X: 1, Y: 2, Z: 3})
				place := func(xy [2]float64, z float64) basis.Point {
					x := turn.Rotate(r3.Vec{X: xy[0], Y: xy[1], Z: z})
					return basis.Point{x.X + 10, x.Y, x.Z}
				}
				levels, upper := []float64{0, 1, 3}, n
				if seed%2 == 1 { // each cell has points of its own
					levels, upper = []float64{0, 1, 1, 3}, 2*n
				}
				var points []basis.Point
				for _, z := range levels {
					for _, xy := range c.outline {
						points = append(points, place(xy, z))
					}
				}
				doc := mustParse(t, inTwoPiecesOrOne(points, seed%2 == 1, streamOf(column(n, 0), random), streamOf(column(n, upper), random)))
				m := doc.Mesh
				assert.Empty(t, doc.Warnings)
				assert.InEpsilon(t, 3*c.area, measure(m), 1e-7)
				assert.Equal(t, []mesh.Verdict{mesh.Valid}, slices.Compact(verdicts(m)))
				area, length := skinOf(m)
				assert.InEpsilon(t, 2*c.area+3*c.perimeter, area, 1e-9)
				assert.InEpsilon(t, 3*c.perimeter+3*float64(n), length, 1e-9)
				for _, z := range []float64{0, 0.3, 1, 2.9} {
					at, found := m.Locate(place(c.inside, z))
					require.True(t, found)
					assert.InDelta(t, slope(place(c.inside, z)), m.Fields[0].At(at)[0], 1e-6)
					_, found = m.Locate(place(c.outside, z))
					assert.False(t, found)
				}
			})
		}
	}
}

// inTwoPiecesOrOne returns a file of two polyhedra and the field slope.
func inTwoPiecesOrOne(points []basis.Point, apart bool, cells ...string) string {
	if !apart {
		return unstructured(points, cells...) + pointData(points, slope)
	}
	var pieces []string
	for _, cell := range cells {
		stream := strings.TrimPrefix(cell, "42 ")
		pieces = append(pieces, xmlPiece(points, 1, "connectivity=0", "offsets=1", "types=42", "faces="+stream, fmt.Sprint("faceoffsets=", len(strings.Fields(stream)))))
	}
	return xmlGrid(pieces...)
}

// xmlPiece has the field slope. Each array of its cells is given as name=numbers.
func xmlPiece(points []basis.Point, cells int, arrays ...string) string {
	var coordinates, values, cellArrays string
	for _, x := range points {
		coordinates += fmt.Sprint(x[0], x[1], x[2], " ")
		values += fmt.Sprint(slope(x), " ")
	}
	for _, a := range arrays {
		name, numbers, _ := strings.Cut(a, "=")
		cellArrays += fmt.Sprintf(`<DataArray type="Int64" Name=%q>%s</DataArray>`, name, numbers)
	}
	return fmt.Sprintf(`<Piece NumberOfPoints="%d" NumberOfCells="%d"><Points><DataArray type="Float64" NumberOfComponents="3">%s</DataArray></Points>`+
		`<PointData><DataArray type="Float64" Name="u">%s</DataArray></PointData><Cells>%s</Cells></Piece>`, len(points), cells, coordinates, values, cellArrays)
}

func xmlGrid(pieces ...string) string {
	return `<VTKFile type="UnstructuredGrid"><UnstructuredGrid>` + strings.Join(pieces, "") + `</UnstructuredGrid></VTKFile>`
}

// tower is the points of three unit cubes, one on another.
var tower = func() (points []basis.Point) {
	for z := range 4 {
		for _, at := range basis.Quadrilateral.Corners() {
			points = append(points, basis.Point{float64(at[0]), float64(at[1]), float64(z)})
		}
	}
	return points
}()

// The middle cube is a hexahedron. The others are polyhedra, in either layout.
var (
	towerCells   = []string{"connectivity=0 1 2 3 4 5 6 7  4 5 6 7 8 9 10 11  8 9 10 11 12 13 14 15", "offsets=8 16 24", "types=42 12 42"}
	towerStreams = xmlGrid(xmlPiece(tower, 3, append(towerCells, "faceoffsets=31 -1 62",
		"faces=6 4 0 1 2 3 4 4 5 6 7 4 0 1 5 4 4 1 2 6 5 4 2 3 7 6 4 3 0 4 7  6 4 8 9 10 11 4 12 13 14 15 4 8 9 13 12 4 9 10 14 13 4 10 11 15 14 4 11 8 12 15")...))
	towerLists = xmlGrid(xmlPiece(tower, 3, append(towerCells, "polyhedron_offsets=6 6 12", "polyhedron_to_faces=6 7 8 9 10 11 0 1 2 3 4 5",
		"face_offsets=4 8 12 16 20 24 28 32 36 40 44 48",
		"face_connectivity=0 1 2 3 4 5 6 7 0 1 5 4 1 2 6 5 2 3 7 6 3 0 4 7  8 9 10 11 12 13 14 15 8 9 13 12 9 10 14 13 10 11 15 14 11 8 12 15")...))
)

func TestPolyhedraMeetOrdinaryCells(t *testing.T) {
	for _, text := range []string{towerStreams, towerLists} {
		m := mustParse(t, text).Mesh
		area, length := skinOf(m)
		assert.InDeltaSlice(t, []float64{3, 14, 28}, []float64{measure(m), area, length}, 1e-12)
		first, end := m.Siblings(9)
		assert.Equal(t, []int{7, 13}, []int{first, end})
	}
}

func TestDamagedPolyhedra(t *testing.T) {
	for _, c := range [][4]string{
		{towerStreams, "31 -1 62", "31 -1 30", `in:1: the array "faceoffsets" must not decrease`},
		{towerStreams, "31 -1 62", "31 -1 -1", "in:1: cell 2 is a polyhedron whose faces do not fit the numbers that list them"},
		{towerStreams, ">6 4 0", ">5 4 0", "in:1: cell 0 is a polyhedron whose faces do not fit the numbers that list them"},
		{towerStreams, "4 11 8 12 15", "4 11 8 12 16", "in:1: cell 2 uses the point 16, but there are 16 points"},
		{towerStreams, "4 11 8 12 15", "4 11 11 11 11", "in:1: cell 2 is a polyhedron whose faces do not close"},
		{towerStreams, `"faces"`, `"other"`, `in:1: Cells has no array "faces"`},
		{towerLists, ">6 7 8", ">-6 7 8", "in:1: cell 0 has the face -6, which is negative or is that of 4 others"},
		{towerLists, ">6 7 8", ">2000000000 7 8", `in:1: the array "face_offsets": it has 12 numbers, but needs 2000000001`},
	} {
		_, err := parse(strings.Replace(c[0], c[1], c[2], 1))
		assert.ErrorContains(t, err, c[3])
	}
}

func TestPrismsAndAPolygonOnOne(t *testing.T) {
	for n, number := range map[int]int{5: 15, 6: 16} {
		var points []basis.Point
		var nodes []int
		for i := range 2 * n {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
			points, nodes = append(points, basis.Point{cos, sin, float64(2 * (i / n))}), append(nodes, i)
		}
		m := mustParse(t, unstructured(points, fmt.Sprint(number, " ", words(nodes)), "7 "+words(nodes[:n]))).Mesh
		base, side := float64(n)*math.Sin(2*math.Pi/float64(n))/2, 2*math.Sin(math.Pi/float64(n))
		_, length := skinOf(m)
		assert.InDeltaSlice(t, []float64{2 * base, base, float64(n) * (2*side + 2)}, []float64{measure(m), m.BoundaryMeasure(), length}, 1e-12)
	}
}

func TestAPolygonLiesOnAPolyhedronOfAnotherPiece(t *testing.T) {
	var points []basis.Point
	for z := range 2 {
		for _, xy := range [][2]float64{{0, 0}, {2, 0}, {2, 1}, {1, 2}, {0, 1}} {
			points = append(points, basis.Point{xy[0], xy[1], float64(z)})
		}
	}
	patch := xmlPiece(points[5:], 1, "connectivity=2 1 0 4 3", "offsets=5", "types=7")
	m := mustParse(t, xmlGrid(patch, xmlPiece(points, 1, "connectivity=0 1 2 3 4 5 6 7 8 9", "offsets=10", "types=15"))).Mesh
	assert.InDelta(t, 3, m.BoundaryMeasure(), 1e-12)
	assert.Nil(t, m.LowerCells(), "no cell is loose")
}

func TestAPolyhedronThatCrossesItselfIsNamed(t *testing.T) {
	var points []basis.Point
	for z := range 2 {
		for _, xy := range [][2]float64{{0, 0}, {4, 0}, {4, 4}, {-1, -1}, {-1, 0}} {
			points = append(points, basis.Point{xy[0], xy[1], float64(z)})
		}
	}
	doc := mustParse(t, unstructured(points, "15 0 1 2 3 4 5 6 7 8 9"))
	assert.Equal(t, []string{"in:16: 1 polyhedra cross themselves or are too intricate: their measure and cuts are not exact"}, doc.Warnings)
}

func TestAPolyhedronWithWarpedFacesAndNoKernel(t *testing.T) {
	for _, noise := range []float64{1e-7, 1e-5, 1e-3} {
		random := rand.New(rand.NewPCG(1, 0))
		var points []basis.Point
		for z := range 2 {
			for _, xy := range [][2]float64{{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}} {
				points = append(points, basis.Point{xy[0] + noise*random.Float64(), xy[1] + noise*random.Float64(), float64(z)})
			}
		}
		doc := mustParse(t, unstructured(points, streamOf(column(8, 0), random))+pointData(points, slope))
		assert.Empty(t, doc.Warnings)
		assert.InDelta(t, 7, measure(doc.Mesh), 4*noise+1e-5)
		values := doc.Mesh.FieldRange(doc.Mesh.Fields[0])
		assert.InDeltaSlice(t, []float64{0, 16}, []float64{values.Min, values.Max}, 5*noise+1e-5)
	}
}

func TestAThinWarpedHexahedronStaysWhole(t *testing.T) {
	points := []basis.Point{{0, 0, 0}, {1, 0, 0}, {1, 1, 1}, {0, 1, 0}, {0, 0, 0.1}, {1, 0, 0.1}, {1, 1, 1.1}, {0, 1, 0.1}}
	for seed := range uint64(8) {
		random, faces := rand.New(rand.NewPCG(seed, 0)), column(4, 0)
		random.Shuffle(len(faces), func(i, j int) { faces[i], faces[j] = faces[j], faces[i] })
		doc := mustParse(t, unstructured(points, streamOf(faces, random)))
		assert.Empty(t, doc.Warnings)
		assert.InDelta(t, 0.1, measure(doc.Mesh), 1e-12)
		assert.Equal(t, []mesh.Verdict{mesh.Valid}, verdicts(doc.Mesh))
	}
}
