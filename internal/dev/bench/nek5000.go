//go:build linux

package main

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"sync"

	"fevis/internal/base/bulk"
	"fevis/scene/basis"
)

// nekHeaderSize is the bytes before the elements' numbers in a Nek5000 field file.
const nekHeaderSize = 136

// writeNek5000 returns a writer of the grid's first elements as a field file in single precision,
// with the coordinates, a velocity and a pressure.
func (g grid) writeNek5000(elements int) func(*bufio.Writer) {
	variables := []func(x basis.Point) basis.Point{
		func(x basis.Point) basis.Point { return x },
		func(x basis.Point) basis.Point {
			return basis.Point{g.solution(x), math.Cos(9*x[0]) * math.Sin(7*x[1]), math.Sin(5*x[2] + x[0])}
		},
		func(x basis.Point) basis.Point { return basis.Point{g.solution(x)} },
	}
	components := []int{3, 3, 1}
	side := g.order + 1
	line := basis.GaussLobatto(side)
	return func(w *bufio.Writer) {
		fmt.Fprintf(w, "%-132s", fmt.Sprintf("#std 4 %2d %2d %2d %10d %10d 0.0 0 0 1 XUP", side, side, side, elements, elements))
		writeSingle(w, 6.54321)
		for e := range elements {
			w.Write(binary.LittleEndian.AppendUint32(w.AvailableBuffer(), uint32(e+1)))
		}
		values := make([]basis.Point, power(side, 3))
		for v, variable := range variables {
			for e := range elements {
				cell := site{e % g.cells, e / g.cells % g.cells, e / g.cells / g.cells}.over(1)
				eachSite(3, side, func(node site) {
					at := basis.Point{cell[0] + line[node[0]], cell[1] + line[node[1]], cell[2] + line[node[2]]}
					values[node.number(side)] = variable(g.position(at))
				})
				for c := range components[v] {
					for _, value := range values {
						writeSingle(w, value[c])
					}
				}
			}
		}
	}
}

func writeSingle(w *bufio.Writer, x float64) {
	w.Write(binary.LittleEndian.AppendUint32(w.AvailableBuffer(), math.Float32bits(float32(x))))
}

// unpackingFloor is the time that it takes to read a field file, and for two goroutines to make doubles of its numbers.
func unpackingFloor(path string) cost {
	return timed(func() {
		data, err := bulk.ReadFile(path)
		must(err)
		data = data[nekHeaderSize:]
		middle := len(data) / 8 * 4
		var halves sync.WaitGroup
		for _, half := range [][]byte{data[:middle], data[middle:]} {
			halves.Go(func() {
				numbers := bulk.Make[float64](len(half) / 4)
				for i := range numbers {
					numbers[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(half[4*i:])))
				}
			})
		}
		halves.Wait()
	})
}

// nek5000 is a field file whose size is that of its data.
func (b *bench) nek5000() spectralFormat {
	write := func(name string, cells, elements int) []string {
		return []string{b.write(name+"0.f00001", grid{basis.Hexahedron, cells, spectralOrder}.writeNek5000(elements))}
	}
	return spectralFormat{name: "Nek5000", key: "nek5000", write: write, floor: unpackingFloor, dataSize: func(path string) int64 {
		info, err := os.Stat(path)
		must(err)
		return info.Size()
	}}
}
