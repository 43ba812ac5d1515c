package vtk

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"fevis/internal/base/bulk"
)

// This file makes unstructured grids of the other kinds of dataset.

// polySections are the kinds of cell in polygonal data, in the order in which its cell data has them.
var polySections = [...]struct {
	tag    string
	number int32
}{{"Verts", polyVertexType}, {"Lines", polyLineType}, {"Polys", polygonType}, {"Strips", stripType}}

func (g *grid) setPolyCells(lists [len(polySections)]cellList) error {
	g.starts = []int32{0}
	for i, list := range lists {
		if len(list.starts) < 2 {
			continue
		}
		if list.starts[0] != 0 || int(list.starts[len(list.starts)-1]) != len(list.nodes) {
			return errors.New("the offsets do not match the connectivity")
		}
		for _, end := range list.starts[1:] {
			g.types, g.starts = append(g.types, polySections[i].number), append(g.starts, int32(len(g.nodes))+end)
		}
		g.nodes = append(g.nodes, list.nodes...)
	}
	return nil
}

// A box is the points of a structured dataset, the first axis fastest. Along an
// axis they lie at its lines, if it has any, and otherwise evenly from the origin.
type box struct {
	size, first     [3]int // the number of points along each axis, and the index of the first
	lines           [3][]float64
	origin, spacing [3]float64
	direction       [9]float64 // a matrix, by rows, that turns the axes
}

// setExtent takes the first and last index along each axis.
func (b *box) setExtent(extent []float64) {
	for k := range b.size {
		b.first[k], b.size[k] = int(extent[2*k]), int(min(max(extent[2*k+1]-extent[2*k]+1, 0), math.MaxInt32))
	}
}

func unitBox() box {
	return box{spacing: [3]float64{1, 1, 1}, direction: [9]float64{0: 1, 4: 1, 8: 1}}
}

const (
	// freeCells is how many cells a file may have without data to show for them.
	freeCells = 1 << 20
	// bytesPerCell is what a cell with data counts for against input.UnpackLimit.
	bytesPerCell = 32
	// maxBoxPoints keeps the connectivity within 32-bit offsets.
	maxBoxPoints = 1 << 28
)

// counts returns the numbers of points and cells, or an error if they are absurd.
func (b *box) counts() (points, cells int, err error) {
	points, cells = 1, 1
	for _, n := range b.size {
		points *= n
		if points > maxBoxPoints {
			return 0, 0, fmt.Errorf("a grid of %d × %d × %d points is too large", b.size[0], b.size[1], b.size[2])
		}
		cells *= max(n-1, min(n, 1))
	}
	return points, cells, nil
}

// setBox gives the grid the cells of a box and, unless the file lists them, the
// points. The data in the file justifies up to so many cells.
func (g *grid) setBox(b *box, listed bool, justified int) error {
	points, cells, err := b.counts()
	switch {
	case err != nil:
		return err
	case listed && points != g.pointCount():
		return fmt.Errorf("the dimensions make %d points, but there are %d", points, g.pointCount())
	case cells > justified:
		return fmt.Errorf("the dimensions make %d cells, but the file has no data for so many", cells)
	}
	for k, lines := range b.lines {
		if lines != nil && len(lines) == 0 && b.size[k] == 1 { // a flat grid may leave out its last coordinate
			b.lines[k] = nil
		} else if lines != nil && len(lines) != b.size[k] {
			return fmt.Errorf("the dimensions make %d points along %c, but there are %d coordinates", b.size[k], 'x'+k, len(lines))
		}
	}
	if !listed {
		g.points = array{components: 3, values: bulk.Make[float64](3 * points)[:0]}
	}
	number, corners := b.cell()
	g.types, g.starts, g.nodes = slices.Repeat([]int32{number}, cells), bulk.Make[int32](cells + 1)[:1], bulk.Make[int32](cells * len(corners))[:0]
	for point := range points {
		at := [3]int{point % b.size[0], point / b.size[0] % b.size[1], point / b.size[0] / b.size[1]}
		if !listed {
			g.points.values = b.appendPoint(g.points.values, at)
		}
		if at[0] < max(b.size[0]-1, 1) && at[1] < max(b.size[1]-1, 1) && at[2] < max(b.size[2]-1, 1) {
			for _, corner := range corners {
				g.nodes = append(g.nodes, int32(point+corner))
			}
			g.starts = append(g.starts, int32(len(g.nodes)))
		}
	}
	return nil
}

// cell returns the type of the cells, and how far each corner's index is from the first's.
func (b *box) cell() (number int32, corners []int) {
	var s [3]int // the strides of the axes that have more than one point
	dim, stride := 0, 1
	for _, n := range b.size {
		if n > 1 {
			s[dim] = stride
			dim++
		}
		stride *= n
	}
	corners = []int{0, s[0], s[0] + s[1], s[1], s[2], s[0] + s[2], s[0] + s[1] + s[2], s[1] + s[2]}
	return []int32{vertexType, lineType, quadType, hexahedronType}[dim], corners[:1<<dim]
}

func (b *box) appendPoint(dst []float64, at [3]int) []float64 {
	x := b.origin
	for axis, i := range at {
		distance := float64(b.first[axis]+i) * b.spacing[axis]
		if b.lines[axis] != nil {
			distance = b.lines[axis][i]
		}
		for k := range x {
			x[k] += b.direction[3*k+axis] * distance
		}
	}
	return append(dst, x[:]...)
}
