package mfem

import (
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// A seam makes splines periodic: one side of a patch, the master, takes the control
// points of another. Both are indices in the patchwork's boundary.
type seam struct{ master, slave int }

// readSeams reads two lists of boundary attributes, the masters' and the slaves'.
func (w *patchwork) readSeams(s *input.Scanner) []seam {
	lastSides := map[int32]int{} // MFEM joins only the last side that has an attribute
	for i, side := range w.Boundary {
		lastSides[side.Attribute] = i
	}
	readSide := func() int {
		attribute := s.Int("a boundary attribute")
		side, found := lastSides[int32(attribute)]
		if !found {
			s.Fail("the periodic boundary %d is not in the mesh", attribute)
		}
		return side
	}
	seams := make([]seam, s.Count("periodic boundaries"))
	masters := map[mesh.Side]bool{}
	for i := range seams {
		seams[i].master = readSide()
		if s.Err() != nil {
			return nil
		}
		master := w.Boundary[seams[i].master]
		if masters[master.Side] {
			s.Fail("the periodic boundary %d is joined to two others", master.Attribute)
		}
		masters[master.Side] = true
	}
	if count := s.Count("periodic boundaries"); count != len(seams) {
		s.Fail("%d periodic boundaries cannot be joined to %d", len(seams), count)
	}
	for i := range seams {
		seams[i].slave = readSide()
	}
	return seams
}

// boundaryAxes returns the patch of a boundary side, and the axes along the side as MFEM
// orders them: it turns the side outwards, and starts at the vertex that the file lists first.
func (w *patchwork) boundaryAxes(i int) (patch int, axes []int) {
	side := w.Boundary[i]
	patch = int(side.Element)
	shape := w.Shapes[patch]
	corners := shape.Sides()[side.Index]
	first := slices.IndexFunc(corners, func(c int) bool { return w.Corners(patch)[c] == w.boundaryCells.Corners(i)[0] })
	for k := range w.Dim - 1 {
		axis, _ := axisOf(shape, corners[(first+k)%len(corners)], corners[(first+k+1)%len(corners)])
		axes = append(axes, axis)
	}
	return patch, axes
}

// checkSeams fails unless both sides of each seam have as many control points each way.
func (w *patchwork) checkSeams(s *input.Scanner, knots [][]knotVector, seams []seam) {
	if s.Err() != nil {
		return
	}
	size := func(side int) (points [2]int) {
		patch, axes := w.boundaryAxes(side)
		for k, axis := range axes {
			points[k] = knots[patch][axis].points()
		}
		return points
	}
	for _, seam := range seams {
		if size(seam.master) != size(seam.slave) {
			s.Fail("the periodic boundaries %d and %d have different knots", w.Boundary[seam.master].Attribute, w.Boundary[seam.slave].Attribute)
		}
	}
}

// boundaryPoint returns the number of a control point on a boundary side, some steps along the side's knot vectors.
func (sp *splineSpace) boundaryPoint(i int, steps [3]int) int32 {
	w := sp.patches
	patch, axes := w.boundaryAxes(i)
	g, shape := &sp.grids[patch], w.Shapes[patch]
	var point [3]int
	for axis, bit := range shape.Corners()[shape.Sides()[w.Boundary[i].Index][0]] {
		point[axis] = bit * (g.size[axis] - 1)
	}
	for k, axis := range axes {
		point[axis] = steps[k]
		if w.directions[patch][axis].reversed {
			point[axis] = g.size[axis] - 1 - steps[k]
		}
	}
	return *g.at(point)
}

// eachBoundaryPoint visits the control points of each element of a boundary side in turn, as steps along its knot vectors.
func (sp *splineSpace) eachBoundaryPoint(i int, visit func(steps [3]int)) {
	patch, axes := sp.patches.boundaryAxes(i)
	firsts := [2][]int{{0}, {0}}
	var orders [2]int
	for k, axis := range axes {
		kv := sp.knots[patch][axis]
		if sp.patches.directions[patch][axis].reversed {
			kv = kv.reversed()
		}
		firsts[k], orders[k] = kv.spans(), kv.order
	}
	for _, j := range firsts[1] {
		for _, i := range firsts[0] {
			each([3]int{i, j}, [3]int{i + orders[0], j + orders[1]}, visit)
		}
	}
}

// closeSeams gives each master the numbers that its slave has by then, and closes the gaps in the numbering.
func (sp *splineSpace) closeSeams() {
	numbers := make([]int32, sp.count)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	for _, seam := range sp.seams {
		// Where the two sides touch, the result depends on this order, which is MFEM's.
		sp.eachBoundaryPoint(seam.master, func(steps [3]int) {
			numbers[sp.boundaryPoint(seam.master, steps)] = numbers[sp.boundaryPoint(seam.slave, steps)]
		})
	}
	sp.renumber(numbers)
	kept := make([]int32, sp.count)
	for _, number := range numbers {
		kept[number] = 1
	}
	sp.count = compact(kept)
	sp.renumber(kept)
}
