//go:build linux

package main

import (
	"fmt"
	"path/filepath"

	"fevis/keymap"
	"fevis/loaders"
	"fevis/render"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// timeSteps measures a step of a series on an unchanged mesh: reading, refining and drawing. It is judged
// against the same step on a mesh that shares nothing with the last, so that all is derived from it again.
func (b *bench) timeSteps() {
	const steps, mostShare = 4, 0.6
	if !b.only.MatchString("steps/tet1") {
		return
	}
	r, err := render.Offscreen()
	must(err)
	defer r.Close()
	for i := range steps + 1 {
		b.write(fmt.Sprintf("sol.%d.gf", i), tet1.writeSolution)
	}
	request := loaders.NewRequest(b.write("tet1.mesh", tet1.writeMesh), loaders.Solution{Path: filepath.Join(b.dir, "sol.*.gf")})
	first, err := request.Open()
	must(err)

	play := func(meshOf func(*mesh.Mesh) *mesh.Mesh) func() cost {
		return func() cost {
			source, err := stepSource(first.Document, 0, meshOf)
			must(err)
			s := keymap.NewSession(source, width, height)
			drawFrame(r, s)
			all := timed(func() {
				for range steps {
					must(s.Do("step next"))
					drawFrame(r, s)
				}
			})
			return cost{seconds: all.seconds / steps}
		}
	}
	costs := b.medians(play(func(m *mesh.Mesh) *mesh.Mesh { return m }), play(unshared))
	b.table("series", "a step", "with nothing shared", "share of the time")
	b.row("`tet1` with `-g 'sol.*.gf'`", costs[0].time(), costs[1].time(), b.atMost(costs[0].seconds/costs[1].seconds, mostShare))
}

// stepSource returns a step of a series, with the mesh that meshOf makes of the step's own.
func stepSource(series *loaders.Document, i int, meshOf func(*mesh.Mesh) *mesh.Mesh) (*keymap.Source, error) {
	d, err := series.Step(i)
	if err != nil {
		return nil, err
	}
	return &keymap.Source{
		Mesh: meshOf(d.Mesh), Field: d.Mesh.Fields[0], Times: d.Times, Step: i,
		ReadStep: func(i int) (*keymap.Source, error) { return stepSource(series, i, meshOf) },
	}, nil
}

// unshared returns a conforming mesh as if it had just been read, with nothing derived from it yet.
func unshared(m *mesh.Mesh) *mesh.Mesh {
	return &mesh.Mesh{
		Cells: m.Cells, Dim: m.Dim, SpaceDim: m.SpaceDim, Order: m.Order, Boundary: m.Boundary, Fields: m.Fields,
		Geometry: func(e int, dst *basis.Bezier) { m.Geometry(e, dst) },
	}
}
