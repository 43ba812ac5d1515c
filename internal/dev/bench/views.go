//go:build linux

package main

import (
	"fmt"
	"slices"
	"strconv"
)

// timeViews compares the memory of two views of one mesh, side by side in a picture, with that of one.
// A second solution has values and triangles of its own, so that case has no target.
func (b *bench) timeViews() {
	const mostMemory = 1.3
	b.table("scene", "one view", "two, with other keys", "times the memory", "two, of two solutions", "times the memory")
	for _, s := range scenes[1:5] {
		if !b.only.MatchString("views/" + s.name) {
			continue
		}
		mesh := b.write("views.mesh", s.writeMesh)
		first, second := b.write("views-a.gf", s.writeSolution), b.write("views-b.gf", s.writeSolution)
		draw := func(more ...string) func() cost {
			size := []string{"-ww", strconv.Itoa(width), "-wh", strconv.Itoa(height), "-o", "views.png"}
			return func() cost {
				return b.run(b.fevis, slices.Concat(size, []string{"-k", s.keys, mesh, "-g", first}, more)...)
			}
		}
		costs := b.medians(draw(), draw("+", mesh, "-g", first, "-k", "pc"), draw("+", mesh, "-g", second))
		one, same, other := costs[0], costs[1], costs[2]
		b.row("`"+s.name+"`", one.memory(), same.memory(), b.atMost(same.megabytes/one.megabytes, mostMemory),
			other.memory(), fmt.Sprintf("%.3g", other.megabytes/one.megabytes))
	}
}
