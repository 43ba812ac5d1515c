package mfem

import (
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// One rank's part of a NURBS mesh has all the patches and knots, but only some
// of the elements, and the control points on which those depend.

// maxShare is how many times more control points a whole mesh may have than its part has numbers.
const maxShare = 1024

// readOwnElements reads the "mesh_elements" section, if it comes next.
func (w *patchwork) readOwnElements(s *input.Scanner) {
	points, elements := 0.0, 0.0
	for _, knots := range w.knots {
		spans := 1.0
		for _, kv := range knots {
			spans *= float64(len(kv.spans()))
		}
		points, elements = points+innerPoints(knots), elements+spans
	}
	if !s.Accept("mesh_elements") {
		checkRoom(s, points)
		return
	}
	w.own = make([]int, s.Count("elements"))
	if len(w.own) > 0 {
		checkRoom(s, points/maxShare)
	}
	for i := range w.own {
		w.own[i] = s.Between("an element's number", 0, int(min(elements, 1<<31))-1)
	}
	slices.Sort(w.own)
	w.own = slices.Compact(w.own)
}

// whole returns an element's number in the whole mesh.
func (w *patchwork) whole(e int) int {
	if w.own == nil {
		return e
	}
	return w.own[e]
}

// ownPart returns the elements and the boundary of the whole mesh that are in this file.
func (w *patchwork) ownPart(whole *mesh.Mesh) *mesh.Mesh {
	m := &mesh.Mesh{Dim: w.Dim}
	for _, e := range w.own {
		m.Add(whole.Shapes[e], whole.Attributes[e], whole.Corners(e))
	}
	numbers, _ := usedVertices(&m.Cells)
	for e := range m.Len() {
		for i, v := range m.Corners(e) {
			m.Corners(e)[i] = numbers[v]
		}
	}
	for _, side := range whole.Boundary {
		if e, own := slices.BinarySearch(w.own, int(side.Element)); own {
			side.Element = int32(e)
			m.Boundary = append(m.Boundary, side)
		}
	}
	return m
}

// dropForeignPoints renumbers the control points so that only those of the file's own elements count.
func (sp *splineSpace) dropForeignPoints() {
	numbers, patches := make([]int32, sp.count), sp.bezierPatches()
	for _, e := range sp.patches.own {
		p, spans := locate(patches, e)
		sp.eachPoint(p, spans, func(_ [3]int, dof int) { numbers[dof] = 1 })
	}
	sp.count = compact(numbers)
	sp.renumber(numbers)
}
