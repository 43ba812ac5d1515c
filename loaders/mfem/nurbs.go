package mfem

import (
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// readNURBS reads the knots and control points that follow a patchwork.
func readNURBS(s *input.Scanner, w *patchwork) *mesh.Mesh {
	if s.Err() != nil {
		return nil
	}
	if s.Accept("patches") {
		return w.readPatches(s)
	}
	s.Expect("knotvectors")
	w.readKnotVectors(s)
	skipSpacing(s)
	if s.Err() != nil {
		return nil
	}
	w.readOwnElements(s)
	if w.own != nil && len(w.own) == 0 {
		return new(mesh.Mesh)
	}
	w.layOut(s)
	if s.Accept("periodic") {
		w.seams = w.readSeams(s)
		w.checkSeams(s, w.knots, w.seams)
	}
	if s.Err() != nil {
		return nil
	}
	if !s.Accept("unitweights") && !s.Accept("autoweights") {
		s.Expect("weights")
		// MFEM reads a weight for each point that there would be without seams, and uses the first ones.
		w.weights = readWeights(s, newSplineSpace(w, w.knots, w.joined, nil).size())
	}
	if s.Err() != nil {
		return nil
	}
	m := w.readGeometry(s)
	skipCoarsePoints(s, w)
	s.Accept("mfem_mesh_end")
	expectEnd(s)
	return m
}

// readPatchwork reads what follows the header "MFEM NURBS mesh", up to the knots.
func readPatchwork(s *input.Scanner) *patchwork {
	s.Expect("dimension")
	dim := s.Between("the dimension", 1, 3)
	patches := readCells(s, "elements", dim)
	checkPatches(s, &patches.Cells, dim)
	boundary := readCells(s, "boundary", dim-1)
	edges := readEdges(s, func() int32 { return int32(s.Between("a vertex index", 0, patches.highest)) })
	s.Expect("vertices")
	vertices := s.Count("vertices")
	patches.checkVertices(s, vertices)
	boundary.checkVertices(s, vertices)
	if s.Err() != nil {
		return nil
	}
	w := newPatchwork(s, patches.Cells, boundary)
	for _, edge := range edges { // in this form the file numbers the edges
		w.edges.number([]int32{edge.from, edge.to}, []int{0, 1})
	}
	w.setEdges(s, edges)
	return w
}

func checkPatches(s *input.Scanner, patches *mesh.Cells, dim int) {
	tensor := []basis.Shape{1: basis.Segment, 2: basis.Quadrilateral, 3: basis.Hexahedron}[dim]
	if patches.Len() == 0 || slices.ContainsFunc(patches.Shapes, func(shape basis.Shape) bool { return shape != tensor }) {
		s.Fail("a NURBS mesh of dimension %d needs patches that are each a %s", dim, tensor)
	}
}

// readKnotVectors reads the shared knot vectors, and hands them to the patches by their edges.
func (w *patchwork) readKnotVectors(s *input.Scanner) {
	listed := make([]knotVector, s.Count("knot vectors"))
	start := s.Offset()
	reversed := make([]knotVector, len(listed))
	for i := range listed {
		listed[i] = readKnotVector(s)
		if s.Err() != nil {
			return
		}
		reversed[i] = listed[i].reversed()
	}
	if w.knotCount > len(listed) {
		s.FailAt(start, "an edge uses knot vector %d, but there are only %d", w.knotCount-1, len(listed))
	}
	w.knotCount = len(listed)
	for p := 0; p < w.Len() && s.Err() == nil; p++ {
		knots := make([]knotVector, w.Dim)
		w.eachEdge(p, func(edge, axis int, from, _ int32) {
			kv := listed[w.listed[edge].knotVector]
			if w.isReversed(w.listed[edge], from) {
				kv = reversed[w.listed[edge].knotVector]
			}
			if knots[axis].knots == nil {
				knots[axis] = kv
			} else if !knots[axis].matches(kv) {
				s.FailAt(start, "opposite edges of patch %d have different knots", p)
			}
		})
		w.knots = append(w.knots, knots)
	}
}

// innerPoints returns about how many control points a patch with these knots adds to a mesh.
func innerPoints(knots []knotVector) float64 {
	inner := 1.0
	for _, kv := range knots {
		inner *= float64(kv.points() - 1)
	}
	return inner
}

// checkRoom fails unless the file can hold a number of control points.
func checkRoom(s *input.Scanner, points float64) {
	if points > 1<<30 || !s.Holds(int(points)) {
		s.Fail("the file ends early: it is too short for the control points that its knots call for")
	}
}

// skipSpacing passes over the sections of v1.1, which say how to refine and do not change the shape.
func skipSpacing(s *input.Scanner) {
	for s.Accept("refinements") || s.Accept("knotvector_refinements") || s.Accept("spacing") {
		s.Floats("a number", s.CountNumbers())
	}
}

// skipCoarsePoints passes over the section "patch_cp", from which MFEM refines non-conforming patches again.
func skipCoarsePoints(s *input.Scanner, w *patchwork) {
	if !s.Accept("patch_cp") {
		return
	}
	numbers := w.Dim
	for range w.Dim {
		numbers *= highestOrder(slices.Concat(w.knots...)) + 1
	}
	s.Floats("a coordinate", s.Count("patches")*numbers)
}

func readWeights(s *input.Scanner, n int) []float64 {
	weights := s.Finites("a weight", n)
	if slices.ContainsFunc(weights, func(w float64) bool { return w <= 0 }) {
		s.Fail("the weights must be positive")
	}
	return weights
}

// readPatches reads the form in which each patch brings its own knots and control points.
func (w *patchwork) readPatches(s *input.Scanner) *mesh.Mesh {
	points := make([][]float64, w.Len())
	spaceDim := 0
	type directed struct {
		knotVector
		from int32
	}
	edgeKnots, curveKnots := map[int]directed{}, map[int]knotVector{}
	for p := range points {
		var dim int
		points[p], dim = w.readPatch(s)
		if s.Err() != nil {
			return nil
		}
		if p > 0 && dim != spaceDim {
			s.Fail("patch %d has dimension %d, but the one before has %d", p, dim, spaceDim)
		}
		spaceDim = dim
		if w.Dim == 1 {
			w.shareCurveKnots(p, curveKnots)
		}
		w.eachEdge(p, func(edge, axis int, from, _ int32) {
			kv := w.knots[p][axis]
			seen, shared := edgeKnots[edge]
			if shared && seen.from != from {
				seen.knotVector = seen.reversed()
			}
			if shared && !kv.matches(seen.knotVector) {
				s.Fail("patch %d and its neighbour have different knots on their common edge", p)
			}
			edgeKnots[edge] = directed{kv, from}
		})
	}
	expectEnd(s)
	w.layOut(s)
	if s.Err() != nil {
		return nil
	}
	sp := newSplineSpace(w, w.knots, w.joined, nil)
	coordinates := make([]float64, sp.size()*spaceDim)
	w.weights = slices.Repeat([]float64{1}, sp.size())
	for p, g := range sp.grids {
		for i, dof := range g.numbers {
			point := points[p][i*(spaceDim+1):]
			copy(coordinates[int(dof)*spaceDim:], point[:spaceDim])
			w.weights[dof] = point[spaceDim]
		}
	}
	sp.weights = w.weights
	m := w.elements()
	m.SpaceDim, m.Order, m.Geometry = spaceDim, sp.order(), sp.source(coordinates, spaceDim)
	m.Nodes = sp.nets(coordinates, spaceDim)
	return m
}

// shareCurveKnots gives a 1D patch the knots of the first one with the same knot vector, if their sizes agree, as MFEM does.
func (w *patchwork) shareCurveKnots(p int, shared map[int]knotVector) {
	d, own := w.directions[p][0], w.knots[p][0]
	directed := func(kv knotVector) knotVector {
		if d.reversed {
			return kv.reversed()
		}
		return kv
	}
	kv, known := shared[d.knotVector]
	if !known {
		shared[d.knotVector] = directed(own)
	} else if kv.order == own.order && kv.points() == own.points() {
		w.knots[p][0] = directed(kv)
	}
}

// readPatch reads one patch, and returns its control points, each as Cartesian coordinates and a weight.
func (w *patchwork) readPatch(s *input.Scanner) (points []float64, spaceDim int) {
	s.Expect("knotvectors")
	knots := make([]knotVector, s.Between("the number of a patch's knot vectors", w.Dim, w.Dim))
	count := 1
	for axis := range knots {
		knots[axis] = readKnotVector(s)
		count *= knots[axis].points()
	}
	w.knots = append(w.knots, knots)
	checkRoom(s, innerPoints(knots))
	s.Expect("dimension")
	spaceDim = s.Between("a patch's dimension", w.Dim, 3)
	cartesian := s.Accept("controlpoints_cartesian")
	if !cartesian && !s.Accept("controlpoints_homogeneous") {
		s.Expect("controlpoints")
	}
	points = s.Finites("a control point's coordinate", count*(spaceDim+1))
	for point := range slices.Chunk(points, spaceDim+1) {
		if point[spaceDim] <= 0 {
			s.Fail("the weights must be positive")
		}
		for k := 0; k < spaceDim && !cartesian; k++ {
			point[k] /= point[spaceDim]
		}
	}
	return points, spaceDim
}
