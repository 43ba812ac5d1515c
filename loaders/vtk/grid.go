package vtk

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A grid is a dataset, or a piece of one, as the file has it.
type grid struct {
	file                *input.File
	pointsAt, cellsAt   int // offsets in the file, for errors; or noOffset
	points              array
	types               []int32
	starts, nodes       []int32 // cell c has the points nodes[starts[c]:starts[c+1]]
	pointData, cellData []array
	warnings            []string

	// weightsName and degreesName name the arrays that describe cells of any order.
	weightsName, degreesName string
	// idNames name the arrays that the file marks as numbering its points or cells.
	idNames []string
	// versionVote is 1 if the file's version has the old order of a hexahedron's nodes.
	versionVote int

	weights  []float64
	degrees  *array
	elements []*element // of each cell
	numbers  []int32    // the file's own number for each cell; nil while that is its index

	polygonsAreFaces bool            // of polyhedra, and so are cut as those are
	fragments        []mesh.Fragment // of each cell, if any was split
	addedPoints      int             // by splitting, after the file's own
}

type array struct {
	name       string
	components int
	values     []float64
}

func (a *array) tuple(i int) []float64 { return a.values[i*a.components:][:a.components] }

func (g *grid) pointCount() int { return len(g.points.values) / max(g.points.components, 1) }

func (g *grid) position(point int32) r3.Vec { return mesh.Vec(basis.Point(g.points.tuple(int(point)))) }

func (g *grid) cell(c int) []int32 { return g.nodes[g.starts[c]:g.starts[c+1]] }

// noOffset stands for a place in a file that has no lines.
const noOffset = -1

func (g *grid) errorAt(offset int, format string, args ...any) error {
	if offset == noOffset {
		return g.file.Errorf(format, args...)
	}
	return g.file.ErrorAt(offset, format, args...)
}

func (g *grid) cellError(c int, err error) error {
	if g.numbers != nil {
		c = int(g.numbers[c])
	}
	return g.errorAt(g.cellsAt, "cell %d %v", c, err)
}

func (g *grid) warn(offset int, format string, args ...any) {
	g.warnings = append(g.warnings, g.errorAt(offset, format, args...).Error())
}

// prepare checks the grid, and leaves it with simple cells whose elements are known.
func (g *grid) prepare() error {
	if err := g.check(); err != nil {
		return err
	}
	g.dropGhosts()
	if err := g.splitCompounds(); err != nil {
		return err
	}
	if weights := take(&g.pointData, g.weightsName, 1); weights != nil {
		g.weights = weights.values
	}
	g.degrees = take(&g.cellData, g.degreesName, 3)
	return g.classify()
}

func (g *grid) check() error {
	for i, x := range g.points.values {
		if !(math.Abs(x) <= math.MaxFloat64) {
			return g.errorAt(g.pointsAt, "point %d has the coordinate %v", i/3, x)
		}
	}
	for c, number := range g.types {
		if start, end := g.starts[c], g.starts[c+1]; start < 0 || start > end || int(end) > len(g.nodes) {
			return g.cellError(c, fmt.Errorf("has the offsets %d to %d, but the connectivity has %d entries", start, end, len(g.nodes)))
		}
		if number == polyhedronType { // whose points are checked with its faces
			continue
		}
		if err := g.checkPoints(g.cell(c)); err != nil {
			return g.cellError(c, err)
		}
	}
	return nil
}

func (g *grid) checkPoints(points []int32) error {
	listed := len(g.points.values)/3 - g.addedPoints
	for _, point := range points {
		if point < 0 || int(point) >= listed {
			return fmt.Errorf("uses the point %d, but there are %d points", point, listed)
		}
	}
	return nil
}

// take removes and returns the array of a name and a number of components, if there is one.
func take(arrays *[]array, name string, components int) *array {
	i := slices.IndexFunc(*arrays, func(a array) bool { return a.name == name && a.components == components })
	if i < 0 || name == "" {
		return nil
	}
	a := (*arrays)[i]
	*arrays = slices.Delete(*arrays, i, i+1)
	return &a
}

// selectTuples returns an array that has the given tuples of a.
func (a *array) selectTuples(indices []int32) array {
	values := make([]float64, 0, len(indices)*a.components)
	for _, i := range indices {
		values = append(values, a.tuple(int(i))...)
	}
	return array{a.name, a.components, values}
}
