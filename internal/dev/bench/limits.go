//go:build linux

package main

import (
	"fmt"
	"os"
	"strconv"

	"fevis/scene/basis"
)

// timeLimits measures what needs no peer to be judged.
func (b *bench) timeLimits() {
	b.table("limit", "measured", "against", "figure")
	if b.only.MatchString("limits/tet1") {
		const mostFloors, mostMegabytes = 6, 750
		stream := b.writeStream("tet1", tet1, "keys m\n")
		costs := b.medians(b.play(b.fevis, stream), func() cost { return floor(stream) })
		b.row("`tet1` to PNG, in floors", costs[0].time(), costs[1].time(), b.atMost(costs[0].seconds/costs[1].seconds, mostFloors))
		b.row("`tet1`, peak megabytes", costs[0].memory(), "", b.atMost(costs[0].megabytes, mostMegabytes))
	}
	if b.only.MatchString("limits/check") {
		const mostPictures = 5
		path := b.write("hex.mesh", hex.writeMesh)
		costs := b.medians(func() cost { return b.run(b.fevis, "check", path) }, b.draw(path))
		b.row("`check` against `-o`, on the mesh of `hex`", costs[0].time(), costs[1].time(), b.atMost(costs[0].seconds/costs[1].seconds, mostPictures))
	}
	if b.only.MatchString("limits/ranks") {
		const few, many, mostGrowth = 8, 80, 1.5
		costs := b.medians(b.convertRanks(many), b.convertRanks(few))
		b.row("`convert` of 80 ranks against 8, each of 48,000 tetrahedra", costs[0].memory(), costs[1].memory(), b.atMost(costs[0].megabytes/costs[1].megabytes, mostGrowth))
	}
}

// convertRanks returns the measurement of converting a partitioned solution.
func (b *bench) convertRanks(ranks int) func() cost {
	piece := grid{basis.Tetrahedron, 20, 1}
	mesh, solution := b.write("rank.mesh", piece.writeMesh), b.write("rank.gf", piece.writeSolution)
	for rank := range ranks {
		for _, path := range []string{mesh, solution} {
			if err := os.Link(path, fmt.Sprintf("%s.%06d", path, rank)); !os.IsExist(err) {
				must(err)
			}
		}
	}
	return func() cost {
		return b.run(b.fevis, "convert", "-np", strconv.Itoa(ranks), mesh, "-g", solution, "ranks.pvtu")
	}
}
