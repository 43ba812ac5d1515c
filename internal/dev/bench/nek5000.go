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

// timeNek5000 measures hexahedra of order 7 from a field file to a picture.
func (b *bench) timeNek5000() {
	const elements, mostFloors, mostSizes, mostGrowth = 30_000, 3, 3, 12
	wantsLimits, wantsGrowth := b.only.MatchString("nek5000/limits"), b.only.MatchString("nek5000/growth")
	if !wantsLimits && !wantsGrowth {
		return
	}
	b.table("Nek5000", "measured", "against", "figure")
	path := b.write("spectral0.f00001", grid{basis.Hexahedron, 31, 7}.writeNek5000(elements))
	if wantsLimits {
		info, err := os.Stat(path)
		must(err)
		demo := func() cost { return b.run(b.fevis, "-demo", "-o", "demo.png") }
		costs := b.medians(b.draw(path), func() cost { return unpackingFloor(path) }, demo)
		own, unpacking, start := costs[0], costs[1], costs[2]
		b.row("to PNG less the demo's "+start.time()+", against reading and unpacking", own.time(), unpacking.time(),
			b.atMost((own.seconds-start.seconds)/unpacking.seconds, mostFloors))
		b.row("peak memory, against the file", own.memory(), fileSize(path), b.atMost(1e6*own.megabytes/float64(info.Size()), mostSizes))
	}
	if wantsGrowth {
		large := b.write("spectral-large0.f00001", grid{basis.Hexahedron, 67, 7}.writeNek5000(10*elements))
		costs := b.medians(b.draw(large), b.draw(path))
		must(os.Remove(large)) // four gigabytes
		b.row("ten times the elements to PNG", costs[0].time(), costs[1].time(), b.atMost(costs[0].seconds/costs[1].seconds, mostGrowth))
	}
}
