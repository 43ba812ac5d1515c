//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"fevis/scene/basis"
)

// The size of every picture.
const width, height = 1024, 768

var (
	quad = grid{basis.Quadrilateral, 500, 3}
	hex  = grid{basis.Hexahedron, 50, 2}
	tet1 = grid{basis.Tetrahedron, 56, 1}
	tet3 = grid{basis.Tetrahedron, 22, 3}
)

// A scene is a solution and the keys that are pressed on it, with the targets against GLVis.
type scene struct {
	name string
	grid
	keys                   string
	leastSpeed, mostMemory float64
}

var scenes = []scene{
	{"small", grid{basis.Tetrahedron, 2, 2}, "m", 1.5, 1},
	{"quad", quad, "Rjl", 4, 0.6},
	{"hex", hex, "m", 4, 0.6},
	{"tet1", tet1, "m", 4, 0.6},
	{"tet3", tet3, "m", 4, 0.6},
	{"cut", tet3, "iyyyyyyyyyy", 15, 0.6},
	{"iso", hex, "euuuuuuuuuu", 15, 0.6},
}

// writeStream saves the grid's solution, some lines of commands, and a screenshot.
func (b *bench) writeStream(name string, g grid, commands string) (path string) {
	return b.write(name+".saved", text("solution\n"), g.writeMesh, g.writeSolution, text(commands+"screenshot shot.png\n"))
}

// play returns the measurement of a program on a stream, which is zero without a program.
// The picture stays beside the stream.
func (b *bench) play(program, stream string) func() cost {
	return func() (c cost) {
		if program != "" {
			must(os.RemoveAll(filepath.Join(b.dir, "shot.png")))
			c = b.run(program, "-hl", "-ww", strconv.Itoa(width), "-wh", strconv.Itoa(height), "-saved", stream)
			must(os.Rename(filepath.Join(b.dir, "shot.png"), stream+"."+filepath.Base(program)+".png"))
		}
		return c
	}
}

func (b *bench) timeScenes() {
	b.table(append([]string{"scene", "file", "floor", "to PNG", "peak memory"}, b.withPeer(func() []string {
		return []string{"GLVis to PNG", "GLVis's peak", "times as fast", "share of the memory"}
	})...)...)
	for _, s := range scenes {
		if !b.only.MatchString("scenes/" + s.name) {
			continue
		}
		stream := b.writeStream(s.name, s.grid, "keys "+s.keys+"\n")
		costs := b.medians(func() cost { return floor(stream) }, b.play(b.fevis, stream), b.play(b.glvis, stream))
		least, own, peer := costs[0], costs[1], costs[2]
		b.row(append([]string{"`" + s.name + "`", fileSize(stream), least.time(), own.time(), own.memory()}, b.withPeer(func() []string {
			return []string{peer.time(), peer.memory(), b.atLeast(peer.seconds/own.seconds, s.leastSpeed), b.atMost(own.megabytes/peer.megabytes, s.mostMemory)}
		})...)...)
	}
}

func (b *bench) timeGrowth() {
	const mostTime, mostMemory = 12, 11
	b.table("ten times the elements", "elements", "to PNG", "peak memory", "times the time", "times the memory")
	for _, s := range []struct {
		name  string
		small grid
		cells int
	}{{"hex", hex, 108}, {"tet1", tet1, 121}} {
		if !b.only.MatchString("growth/" + s.name) {
			continue
		}
		large := grid{s.small.shape, s.cells, s.small.order}
		small, stream := b.writeStream(s.name, s.small, "keys m\n"), b.writeStream(s.name+"-large", large, "keys m\n")
		costs := b.medians(b.play(b.fevis, small), b.play(b.fevis, stream))
		must(os.Remove(stream)) // half a gigabyte
		b.row("`"+s.name+"`", fmt.Sprint(large.elementCount()), costs[1].time(), costs[1].memory(),
			b.atMost(costs[1].seconds/costs[0].seconds, mostTime), b.atMost(costs[1].megabytes/costs[0].megabytes, mostMemory))
	}
}

// draw returns the measurement of fevis on a mesh file.
func (b *bench) draw(path string, options ...string) func() cost {
	args := append([]string{path, "-ww", strconv.Itoa(width), "-wh", strconv.Itoa(height), "-o", path + ".png"}, options...)
	return func() cost { return b.run(b.fevis, args...) }
}

func (b *bench) timeFormats() {
	if !b.only.MatchString("formats") {
		return
	}
	names := []string{"MFEM text", "binary VTU", "binary Gmsh 4.1", "compressed Nektar++"}
	mostShares := []float64{1, 1, 1, 1.6} // Nektar++ unpacks to more than three times the text
	paths := []string{b.write("hex.mesh", hex.writeMesh), b.write("hex.vtu", hex.writeVTU), b.write("hex.msh", hex.writeGmsh), b.write("hex.xml", hex.writeNektar)}
	var measurements []func() cost
	for _, path := range paths {
		measurements = append(measurements, b.draw(path))
	}
	b.table("the mesh of `hex` as", "file", "to PNG", "peak memory", "share of the time")
	costs := b.medians(measurements...)
	for i, c := range costs {
		share := ""
		if i > 0 {
			share = b.atMost(c.seconds/costs[0].seconds, mostShares[i])
		}
		b.row(names[i], fileSize(paths[i]), c.time(), c.memory(), share)
	}
}
