package export

import (
	"bufio"
	"encoding/binary"
	"iter"
	"math"

	"fevis/internal/parts/vtkcell"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// material names the cell array that holds the attributes.
const material = "material"

// An array is numbers of a grid that are made while they are written.
type array struct {
	name               string
	number             numberType
	tuples, components int
	write              func(*encoder)
	padded             bool // the last component is a zero that the field does not have
}

// A numberType has a name in each kind of file.
type numberType struct {
	xml, legacy string
	bytes       int
}

var (
	float64Type = numberType{"Float64", "double", 8}
	int32Type   = numberType{"Int32", "int", 4}
	uint8Type   = numberType{"UInt8", "unsigned_char", 1}
)

// An encoder writes text and binary numbers. Flush reports the first error.
type encoder struct {
	*bufio.Writer
	order binary.AppendByteOrder
}

func (e *encoder) int32(n int32) { e.Write(e.order.AppendUint32(e.AvailableBuffer(), uint32(n))) }

func (e *encoder) uint64(n uint64) { e.Write(e.order.AppendUint64(e.AvailableBuffer(), n)) }

func (e *encoder) floats(values []float64) {
	for _, x := range values {
		e.uint64(math.Float64bits(x))
	}
}

// fieldArrays returns the positions, the point data and the cell data, which
// starts with the attributes. No name is longer than so many bytes.
func (g *grid) fieldArrays(longestName int) (positions array, pointData, cellData []array) {
	names := namer{longest: longestName, taken: map[string]bool{material: true}}
	for _, c := range g.nodal.columns[1:] {
		pointData = append(pointData, g.pointArray(names.unique(c.Name), c))
	}
	cellData = append(cellData, indexArray(material, int32Type, g.cells, g.writeAttributes))
	for _, c := range g.constant.columns {
		cellData = append(cellData, g.cellArray(names.unique(c.Name), c))
	}
	return g.pointArray("Points", g.nodal.columns[0]), pointData, cellData
}

// paddedNames are the names of a padded array's components.
var paddedNames = []string{"X", "Y", vtkcell.Padding}

// fieldArray returns the array whose tuples a function passes to put. A 2D vector
// gets a third component, without which ParaView does not take it for a vector.
func (g *grid) fieldArray(name string, c column, tuples int, each func(put func(tuple []float64))) array {
	a := array{name: name, number: float64Type, tuples: tuples, components: c.end - c.start}
	a.padded = a.components == 2 && g.mesh.SpaceDim == 2 && c.Kind != mesh.Complex
	if a.padded {
		a.components++
	}
	a.write = func(e *encoder) {
		each(func(tuple []float64) {
			e.floats(tuple)
			if a.padded {
				e.uint64(0)
			}
		})
	}
	return a
}

func indexArray(name string, number numberType, count int, write func(*encoder)) array {
	return array{name: name, number: number, tuples: count, components: 1, write: write}
}

func (g *grid) pointArray(name string, c column) array {
	return g.fieldArray(name, c, g.pointCount(), func(put func([]float64)) {
		for point := range g.pointCount() {
			put(g.row(point)[c.start:c.end])
		}
	})
}

func (g *grid) cellArray(name string, c column) array {
	return g.fieldArray(name, c, g.cells, func(put func([]float64)) {
		var b basis.Bezier
		for _, pt := range g.parts {
			c.Values(int(pt.element), &b)
			value := b.Coef[:b.Components]
			for i := range value {
				value[i] /= b.Weight(0)
			}
			for range pt.cells {
				put(value)
			}
		}
	})
}

func (g *grid) writeAttributes(e *encoder) {
	for _, pt := range g.parts {
		for range pt.cells {
			e.int32(pt.attribute)
		}
	}
}

// allCells yields each cell, with the points that its nodes are positions in.
func (g *grid) allCells() iter.Seq2[cell, []int32] {
	return func(yield func(cell, []int32) bool) {
		points := g.points
		for _, pt := range g.parts {
			for _, c := range pt.cells {
				if !yield(c, points) {
					return
				}
			}
			points = points[len(pt.lattice):]
		}
	}
}

func (c cell) writePoints(e *encoder, points []int32) {
	for _, n := range c.nodes {
		e.int32(points[n])
	}
}

func (g *grid) connectivity() array {
	return indexArray("connectivity", int32Type, g.references, func(e *encoder) {
		for c, points := range g.allCells() {
			c.writePoints(e, points)
		}
	})
}

// offsets gives where each cell ends in the connectivity.
func (g *grid) offsets() array {
	return indexArray("offsets", int32Type, g.cells, func(e *encoder) {
		end := 0
		for c := range g.allCells() {
			end += len(c.nodes)
			e.int32(int32(end))
		}
	})
}

func (g *grid) types() array {
	return indexArray("types", uint8Type, g.cells, func(e *encoder) {
		for c := range g.allCells() {
			e.WriteByte(c.vtkType)
		}
	})
}
