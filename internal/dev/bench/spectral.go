//go:build linux

package main

import "os"

// A spectralFormat is a way to store hexahedra of order 7 with four variables.
type spectralFormat struct {
	name, key string // in the table, and for -only
	// write stores the first elements of a grid with some cells a side. It returns the mesh's file, and then any solution's.
	write func(name string, cells, elements int) (paths []string)
	// floor is the time that it takes to read and unpack the last of those files.
	floor func(path string) cost
	// dataSize returns the bytes that its numbers take once they are unpacked.
	dataSize func(path string) int64
}

const spectralElements, spectralOrder = 30_000, 7

// timeSpectral measures spectral elements from their files to a picture.
func (b *bench) timeSpectral(f spectralFormat) {
	const mostFloors, mostSizes, mostGrowth = 3, 3, 12
	wantsLimits, wantsGrowth := b.only.MatchString(f.key+"/limits"), b.only.MatchString(f.key+"/growth")
	if !wantsLimits && !wantsGrowth {
		return
	}
	draw := func(paths []string) func() cost {
		options := []string{"-field", "velocity"}
		for _, solution := range paths[1:] {
			options = append(options, "-g", solution)
		}
		return b.draw(paths[0], options...)
	}
	b.table(f.name, "measured", "against", "figure")
	paths := f.write("spectral", 32, spectralElements)
	if wantsLimits {
		data := paths[len(paths)-1]
		demo := func() cost { return b.run(b.fevis, "-demo", "-o", "demo.png") }
		costs := b.medians(draw(paths), func() cost { return f.floor(data) }, demo)
		own, unpacking, start := costs[0], costs[1], costs[2]
		b.row("to PNG less the demo's "+start.time()+", against reading and unpacking", own.time(), unpacking.time(),
			b.atMost((own.seconds-start.seconds)/unpacking.seconds, mostFloors))
		size := cost{megabytes: float64(f.dataSize(data)) / 1e6}
		b.row("peak memory, against the data", own.memory(), size.memory(), b.atMost(own.megabytes/size.megabytes, mostSizes))
	}
	if wantsGrowth {
		large := f.write("spectral-large", 67, 10*spectralElements)
		costs := b.medians(draw(large), draw(paths))
		for _, path := range large {
			must(os.Remove(path)) // they take gigabytes
		}
		b.row("ten times the elements to PNG", costs[0].time(), costs[1].time(), b.atMost(costs[0].seconds/costs[1].seconds, mostGrowth))
	}
}
