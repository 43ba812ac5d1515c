package export

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

var extensions = []string{".vtu", ".vtk", ".vtm", ".pvtu"}

func forEachShape(t *testing.T, test func(*testing.T, basis.Shape)) {
	for shape := basis.Segment; shape <= basis.Pyramid; shape++ {
		t.Run(shape.String(), func(t *testing.T) {
			t.Parallel()
			test(t, shape)
		})
	}
}

// A trial is a specimen, written in one way.
type trial struct {
	*specimen
	extension string
	linear    int
}

func TestVTKSeesOurFunctions(t *testing.T) {
	forEachShape(t, func(t *testing.T, shape basis.Shape) {
		trials := []trial{{newSpecimen(shape, 8), ".vtu", 0}}
		for _, extension := range extensions {
			for order := 1; order <= 5; order++ {
				trials = append(trials, trial{newSpecimen(shape, order), extension, 0})
			}
			trials = append(trials, trial{newSpecimen(shape, 3), extension, 1}, trial{newSpecimen(shape, 2), extension, 3})
		}
		var paths []string
		for _, tr := range trials {
			path, warnings := written(t, "out"+tr.extension, tr.Mesh, tr.linear)
			assert.Empty(t, warnings)
			paths = append(paths, path)
		}
		for i, blocks := range readWithVTK(t, paths...) {
			tr := trials[i]
			t.Run(fmt.Sprintf("order %d linear %d %s", tr.order, tr.linear, tr.extension), func(t *testing.T) {
				if tr.extension == ".vtm" {
					tr.checkBoundary(t, blocks[tr.Len()])
					blocks = blocks[:tr.Len()]
				} else {
					tr.checkSharing(t, blocks[0])
				}
				tr.checkElements(t, blocks)
			})
		}
	})
}

func (tr trial) isLinear() bool { return tr.linear > 0 || tr.order == 1 }

// perSide returns the number of cells that a side of an element becomes.
func (tr trial) perSide() int { return int(math.Pow(float64(max(tr.linear, 1)), float64(tr.Dim-1))) }

func (tr trial) checkValues(t *testing.T, c vtkCell) {
	isWedge := c.Type == 73 // at every order
	assert.Equal(t, tr.isLinear() && !isWedge || len(c.Nodes) == 1, c.Type < 68, "type %d", c.Type)
	assert.NotEqual(t, uint8(13), c.Type)
	samples := c.Nodes
	if tr.linear == 0 {
		samples = slices.Concat(samples, c.Inside)
	}
	for _, sample := range samples {
		require.InDeltaSlice(t, tr.bend(sample.rest()), sample.Position[:], 1e-11)
		u := tr.u(sample.rest())
		if tr.SpaceDim == 2 {
			u = append(u, 0)
		}
		require.InDeltaSlice(t, u, sample.Values["u"], 1e-11)
	}
}

func (tr trial) checkElements(t *testing.T, blocks []vtkBlock) {
	total := 0.0
	for _, b := range blocks {
		for _, c := range b.Cells {
			tr.checkValues(t, c)
			assert.Equal(t, 10*c.Values["element"][0], c.Values[material][0])
			switch origin := c.corner(0); tr.Dim {
			case 1:
				total += r3.Norm(r3.Sub(c.corner(1), origin))
			case 2:
				area := r3.Cross(r3.Sub(c.corner(1), origin), r3.Sub(c.corner(2), origin)).Z
				total += area * float64(len(tr.Shapes[0].Corners())-2) / 2
			case 3:
				assert.Positive(t, c.Volume)
				total += c.Volume
			}
		}
	}
	measure, _ := tr.Measure()
	assert.InEpsilon(t, measure, total, 0.05, "the cells fill the mesh, the right way round")
}

// corner returns where a node lies in the unbent box.
func (c vtkCell) corner(i int) r3.Vec { return mesh.Vec(c.Nodes[i].rest()) }

func (tr trial) checkSharing(t *testing.T, b vtkBlock) {
	places := map[[3]float64]bool{}
	for _, c := range b.Cells {
		for _, n := range c.Nodes {
			at := n.rest()
			places[[3]float64{math.Round(at[0] * 1e6), math.Round(at[1] * 1e6), math.Round(at[2] * 1e6)}] = true
		}
	}
	assert.Equal(t, len(places), b.Points, "one point at each place")
	if tr.Dim == 3 {
		assert.Equal(t, len(tr.Boundary)*tr.perSide(), b.Faces, "no inner walls")
	}
}

func (tr trial) checkBoundary(t *testing.T, b vtkBlock) {
	assert.Equal(t, "boundary/boundary 7", b.Name)
	assert.Len(t, b.Cells, len(tr.Boundary)*tr.perSide())
	for _, c := range b.Cells {
		tr.checkValues(t, c)
		assert.Equal(t, []float64{7}, c.Values[material])
		if tr.Dim == 1 {
			continue
		}
		normal := r3.Cross(r3.Sub(c.corner(1), c.corner(0)), r3.Vec{Z: 1})
		if tr.Dim == 3 { // from the diagonals, since an edge may be collapsed
			last := 3
			if c.Type == linearTypes[basis.Triangle] || c.Type == lagrangeTypes[basis.Triangle] {
				last = 2
			}
			normal = r3.Cross(r3.Sub(c.corner(2), c.corner(0)), r3.Sub(c.corner(last), c.corner(1)))
		}
		assert.Positive(t, r3.Dot(normal, r3.Sub(c.corner(0), r3.Vec{X: 0.5, Y: 0.5, Z: 0.5})), "it faces outwards")
	}
}

func TestJumpsStayAndOnlyThey(t *testing.T) {
	s := newSpecimen(basis.Quadrilateral, 2)
	jump := func(e int, at basis.Point) []float64 { return []float64{1 + 1e-9*float64(e)*at[1]} }
	s.Fields = append(s.Fields, &mesh.Field{Name: "jump", Components: 1, Values: s.interpolate(1, 1, jump)})
	b := throughVTK(t, "out.vtu", s.Mesh)[0]
	assert.Equal(t, 2*9-1, b.Points, "the elements agree at y = 0")
	for e, c := range b.Cells {
		for _, sample := range c.Inside {
			assert.InDeltaSlice(t, jump(e, sample.rest()), sample.Values["jump"], 1e-14)
		}
	}
}

func TestSeamsAndSlitsStayOpen(t *testing.T) {
	// A ring of three segments, laid flat; a fourth starts where the third ends, but is not joined to it.
	m := &mesh.Mesh{Dim: 1, SpaceDim: 1, Periodic: true}
	for _, corners := range [][]int32{{0, 1}, {1, 2}, {2, 0}, {3, 4}} {
		m.Add(basis.Segment, 1, corners)
	}
	m.Geometry = func(e int, dst *basis.Bezier) {
		dst.Reset(basis.SpaceOf(basis.Segment, 1), 1, false)
		dst.Coef[0], dst.Coef[1] = float64(e), float64(e+1)
	}
	b := throughVTK(t, "out.vtu", m)[0]
	assert.Equal(t, 6, b.Points)
	for e, c := range b.Cells {
		assert.Equal(t, basis.Point{float64(e + 1)}, c.Nodes[1].Position)
	}
}

func TestEachElementHasItsOwnOrder(t *testing.T) {
	s := newSpecimen(basis.Tetrahedron, 1)
	power := func(e int, at basis.Point) []float64 { return []float64{math.Pow(at[0]-at[2], float64(e))} }
	s.Fields = append(s.Fields, &mesh.Field{Name: "power", Components: 1, Values: func(e int, dst *basis.Bezier) {
		s.interpolate(e, 1, power)(e, dst)
	}})
	var nodes []int
	for e, c := range throughVTK(t, "out.vtk", s.Mesh)[0].Cells {
		nodes = append(nodes, len(c.Nodes))
		for _, sample := range c.Inside {
			assert.InDeltaSlice(t, power(e, sample.rest()), sample.Values["power"], 1e-12)
		}
	}
	assert.Equal(t, []int{4, 4, 10, 20, 35, 56}, nodes)
}

func TestRationalGeometryIsAsCloseAsStated(t *testing.T) {
	weight := func(at basis.Point) float64 { return 1 + 0.2*at[0] + 0.1*at[1] }
	forEachShape(t, func(t *testing.T, shape basis.Shape) {
		s := newSpecimen(shape, 2)
		s.Geometry = s.overWeight(s.SpaceDim, s.bend, weight)
		path, warnings := written(t, "out.vtu", s.Mesh, 0)
		require.Len(t, warnings, 1)
		figure := regexp.MustCompile(`^the geometry is rational.* to (\S+) of .* within`).FindStringSubmatch(warnings[0])
		require.NotNil(t, figure, warnings[0])
		stated, err := strconv.ParseFloat(figure[1], 64)
		require.NoError(t, err)
		assert.LessOrEqual(t, stated, tolerance)

		worst := 0.0
		for _, c := range readWithVTK(t, path)[0][0].Cells {
			for _, sample := range c.Inside {
				exact := s.bend(sample.rest())
				floats.Scale(1/weight(sample.rest()), exact)
				worst = max(worst, floats.Distance(exact, sample.Position[:], 2)/s.Bounds().Diagonal())
			}
		}
		assert.Less(t, worst, 1.1*stated)
		assert.Greater(t, worst, stated/30)
	})
}

func TestRationalFieldWarnings(t *testing.T) {
	for want, weight := range map[string]func(basis.Point) float64{
		`^\[\]$`:                         func(basis.Point) float64 { return 3 },
		`"u" is rational.* within`:       func(at basis.Point) float64 { return 3 + at[0] },
		`order 20 .* which misses`:       func(at basis.Point) float64 { return 0.01 + at[0] },
		`order 20 .*Inf .* which misses`: func(at basis.Point) float64 { return at[0] },
	} {
		s := newSpecimen(basis.Segment, 1)
		s.Fields[1].Values = s.overWeight(2, s.u, weight)
		_, warnings := written(t, "out.vtu", s.Mesh, 0)
		assert.Regexp(t, want, fmt.Sprint(warnings))
	}
}
