package nek5000

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
)

// A run describes the files of a step on a grid of cells, which shape maps from the unit square or cube.
type run struct {
	dim, side, cells int
	wordSize         int
	order            binary.AppendByteOrder
	variables        string
	time             float64
	files            int
	stride           int // through the elements' numbers, as the files list them
	spacing          func(nodes int) []float64
	shape            func(x basis.Point) basis.Point
	gaussPressure    bool
}

func newRun(dim int) run {
	return run{
		dim: dim, side: 6, cells: 2, wordSize: 8, order: binary.LittleEndian, variables: "XUPTS02",
		files: 1, stride: 1, spacing: basis.GaussLobatto, shape: bent,
	}
}

// bent is quadratic, and keeps areas and volumes.
func bent(x basis.Point) basis.Point { return basis.Point{x[0] + x[1]*x[1]/4, x[1], x[2]} }

// exact is component c of the fields, counted through all of them. It is cubic on a bent element.
func exact(c int, x basis.Point, time float64) float64 {
	return float64(c+1)*x[0]*x[1] - x[2]*x[2] + time
}

func (r run) elements() int { return int(math.Pow(float64(r.cells), float64(r.dim))) }

// nodes returns the points of an element at which it has a line of reference coordinates.
func (r run) nodes(e int, line []float64) (points []basis.Point) {
	cell := [3]int{e % r.cells, e / r.cells % r.cells, e / r.cells / r.cells}
	for _, at := range basis.SpaceOf((&layout{dim: r.dim}).shape(), len(line)-1).Lattice {
		var x basis.Point
		for k := range r.dim {
			x[k] = (float64(cell[k]) + line[at[k]]) / float64(r.cells)
		}
		points = append(points, r.shape(x))
	}
	return points
}

func (r run) appendWord(data []byte, x float64) []byte {
	if r.wordSize == 4 {
		return r.order.AppendUint32(data, math.Float32bits(float32(x)))
	}
	return r.order.AppendUint64(data, math.Float64bits(x))
}

func (r run) header(index, elements int) []byte {
	nz, flag := 1, "F"
	if r.dim == 3 {
		nz = r.side
	}
	if r.gaussPressure {
		flag = "T"
	}
	text := fmt.Sprintf("#std %d %2d %2d %2d %10d %10d %20.13E %9d %6d %6d %-10s%15.7E %s",
		r.wordSize, r.side, r.side, nz, elements, r.elements(), r.time, 100, index, r.files, r.variables, 1.0, flag)
	return r.order.AppendUint32(fmt.Appendf(nil, "%-132s", text), math.Float32bits(6.54321))
}

// file returns one file of the step.
func (r run) file(index int) []byte {
	var elements []int
	for i := index * r.elements() / r.files; i < (index+1)*r.elements()/r.files; i++ {
		elements = append(elements, i*r.stride%r.elements())
	}
	data := r.header(index, len(elements))
	for _, e := range elements {
		data = r.order.AppendUint32(data, uint32(e+1))
	}
	line := r.spacing(r.side)
	written := 0
	add := func(code string, components int, line []float64, value func(c int, x basis.Point) float64) {
		if !strings.Contains(r.variables, code) {
			return
		}
		written += components
		for _, e := range elements {
			points := r.nodes(e, line)
			for c := range components {
				for _, x := range points {
					data = r.appendWord(data, value(c, x))
				}
				data = append(data, make([]byte, r.wordSize*(len(r.nodes(e, r.spacing(r.side)))-len(points)))...)
			}
		}
	}
	from := func(first int) func(int, basis.Point) float64 {
		return func(c int, x basis.Point) float64 { return exact(first+c, x, r.time) }
	}
	pressureLine := line
	if r.gaussPressure {
		pressureLine, _ = basis.GaussLegendre(r.side - 2)
	}
	add("X", r.dim, line, func(c int, x basis.Point) float64 { return x[c] })
	add("U", r.dim, line, from(firstComponent["velocity"]))
	add("P", 1, pressureLine, from(firstComponent["pressure"]))
	add("T", 1, line, from(firstComponent["temperature"]))
	add("S02", 1, line, from(firstComponent["s01"]))
	add("S02", 1, line, from(firstComponent["s02"]))
	if r.dim == 3 {
		data = append(data, make([]byte, 8*written*len(elements))...) // in place of the ranges
	}
	return data
}

var firstComponent = map[string]int{"velocity": 0, "pressure": 3, "temperature": 4, "s01": 5, "s02": 6}

// write saves the step under a name in which each # stands for a file's number, and returns the paths.
func (r run) write(t testing.TB, name string) (paths []string) {
	for index := range r.files {
		number := fmt.Sprintf("%0*d", len(fmt.Sprint(r.files)), index)
		paths = append(paths, save(t, strings.ReplaceAll(name, "#", number), r.file(index)))
	}
	return paths
}

func save(t testing.TB, path string, data []byte) string {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(t, os.WriteFile(path, data, 0o666))
	return path
}
