package mfem

import (
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// readNURBS reads what follows the header "MFEM NURBS mesh".
func readNURBS(s *input.Scanner) (*mesh.Mesh, *patchwork) {
	w, edges := readPatchwork(s)
	if s.Err() != nil {
		return nil, nil
	}
	if s.Accept("patches") {
		return w.readPatches(s, edges), w
	}
	s.Expect("knotvectors")
	w.readKnotVectors(s, edges)
	skipSpacing(s)
	if s.Err() != nil {
		return nil, nil
	}
	if w.readOwnElements(s); s.Accept("periodic") {
		s.Fail("periodic NURBS meshes are not supported")
	}
	if s.Err() != nil || w.own != nil && len(w.own) == 0 {
		return new(mesh.Mesh), nil
	}
	if !s.Accept("unitweights") && !s.Accept("autoweights") {
		s.Expect("weights")
		w.weights = readWeights(s, newSplineSpace(w, w.knots).size())
	}
	if s.Err() != nil {
		return nil, nil
	}
	m := w.elements()
	readNodes(s, m, w)
	expectEnd(s)
	return m, w
}

// A listedEdge is a line of the "edges" section: the knot vector that runs from a vertex to another.
type listedEdge struct {
	knotVector int
	from, to   int32
}

func readPatchwork(s *input.Scanner) (*patchwork, []listedEdge) {
	w := &patchwork{Mesh: &mesh.Mesh{}}
	s.Expect("dimension")
	w.Dim = s.Between("the dimension", 1, 3)
	patches := readCells(s, "elements", w.Dim)
	tensor := []basis.Shape{1: basis.Segment, 2: basis.Quadrilateral, 3: basis.Hexahedron}[w.Dim]
	if patches.Len() == 0 || slices.ContainsFunc(patches.Shapes, func(shape basis.Shape) bool { return shape != tensor }) {
		s.Fail("a NURBS mesh of dimension %d needs patches that are each a %s", w.Dim, tensor)
	}
	boundary := readCells(s, "boundary", w.Dim-1)
	s.Expect("edges")
	edges := make([]listedEdge, s.Count("edges"))
	for i := range edges {
		edges[i].knotVector = s.Between("a knot vector's number", 0, len(edges)-1)
		edges[i].from = int32(s.Between("a vertex index", 0, patches.highest))
		edges[i].to = int32(s.Between("a vertex index", 0, patches.highest))
		w.knotCount = max(w.knotCount, edges[i].knotVector+1)
	}
	s.Expect("vertices")
	w.vertices = s.Count("vertices")
	patches.checkVertices(s, w.vertices)
	boundary.checkVertices(s, w.vertices)
	if s.Err() != nil {
		return nil, nil
	}
	w.edges = newPartTable(w.vertices)
	for i, edge := range edges {
		if w.edges.number([]int32{edge.from, edge.to}, []int{0, 1}) != i {
			s.Fail("the edge from vertex %d to %d is listed twice", edge.from, edge.to)
		}
	}
	w.Cells = patches.Cells
	w.Boundary = boundary.asSidesOf(s, w.Mesh)
	return w, edges
}

// eachEdge visits the edges of patch p, each with its number, its axis and the
// vertex at which it starts along that axis.
func (w *patchwork) eachEdge(p int, visit func(edge, axis int, from int32)) {
	shape, vertices := w.Shapes[p], w.Corners(p)
	for _, edge := range shape.Edges() {
		axis, sign := axisOf(shape, edge[0], edge[1])
		visit(w.edges.number(vertices, edge[:]), axis, vertices[edge[(1-sign)/2]])
	}
}

// readKnotVectors reads the shared knot vectors, and hands them to the patches by their edges.
func (w *patchwork) readKnotVectors(s *input.Scanner, edges []listedEdge) {
	listed := make([]knotVector, s.Count("knot vectors"))
	start := s.Offset()
	reversed := make([]knotVector, len(listed))
	for i := range listed {
		if listed[i] = readKnotVector(s); s.Err() != nil {
			return
		}
		reversed[i] = listed[i].reversed()
	}
	if w.knotCount > len(listed) {
		s.FailAt(start, "an edge uses knot vector %d, but there are only %d", w.knotCount-1, len(listed))
	}
	w.knotCount = len(listed)
	w.findKnotNumbers(s, edges)
	if w.knotNumbers == nil {
		s.FailAt(start, "shared knot vectors need an \"edges\" section that is not empty")
	}
	for p := 0; p < w.Len() && s.Err() == nil; p++ {
		knots := make([]knotVector, w.Dim)
		w.eachEdge(p, func(edge, axis int, from int32) {
			kv := listed[edges[edge].knotVector]
			if edges[edge].from != from {
				kv = reversed[edges[edge].knotVector]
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

func (w *patchwork) findKnotNumbers(s *input.Scanner, edges []listedEdge) {
	if len(edges) == 0 {
		return
	}
	for p := range w.Len() {
		numbers := make([]int, w.Dim)
		w.eachEdge(p, func(edge, axis int, _ int32) {
			if edge >= len(edges) {
				s.Fail("an edge of patch %d is missing from the \"edges\" section", p)
				return
			}
			numbers[axis] = edges[edge].knotVector
		})
		w.knotNumbers = append(w.knotNumbers, numbers)
	}
}

// skipSpacing passes over the sections of v1.1, which say how to refine and do not change the shape.
func skipSpacing(s *input.Scanner) {
	for s.Accept("refinements") || s.Accept("knotvector_refinements") || s.Accept("spacing") {
		s.Floats("a number", s.CountNumbers())
	}
}

func readWeights(s *input.Scanner, n int) []float64 {
	weights := s.Finites("a weight", n)
	if slices.ContainsFunc(weights, func(w float64) bool { return w <= 0 }) {
		s.Fail("the weights must be positive")
	}
	return weights
}

// readPatches reads the form in which each patch brings its own knots and control points.
func (w *patchwork) readPatches(s *input.Scanner, edges []listedEdge) *mesh.Mesh {
	w.findKnotNumbers(s, edges)
	points := make([][]float64, w.Len())
	spaceDim := 0
	type directed struct {
		knotVector
		from int32
	}
	edgeKnots := map[int]directed{}
	for p := range points {
		var dim int
		if points[p], dim = w.readPatch(s); s.Err() != nil {
			return nil
		}
		if p > 0 && dim != spaceDim {
			s.Fail("patch %d has dimension %d, but the one before has %d", p, dim, spaceDim)
		}
		spaceDim = dim
		w.eachEdge(p, func(edge, axis int, from int32) {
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
	if s.Err() != nil {
		return nil
	}
	sp := newSplineSpace(w, w.knots)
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
