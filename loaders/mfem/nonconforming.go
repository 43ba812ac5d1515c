package mfem

import (
	"math"
	"math/bits"
	"slices"

	"fevis/loaders/internal/hanging"
	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// A hierarchy is the sections with which a non-conforming mesh starts.
type hierarchy struct {
	*tree
	dim      int
	rank     int32
	boundary *cellList
	lineage  []int32 // the nodes, with parents before their children
}

// readHierarchy reads up to the end of "vertex_parents". With fractions, a vertex
// need not be halfway between its parents.
func readHierarchy(s *input.Scanner, hasFractions bool) *hierarchy {
	h := &hierarchy{boundary: new(cellList)}
	s.Expect("dimension")
	h.dim = s.Between("the dimension", 1, 3)
	if s.Accept("rank") {
		h.rank = int32(s.Between("the rank", 0, math.MaxInt32))
	}
	if s.Accept("sfc_version") && s.Int("a version") != 0 {
		s.Fail("only sfc_version 0 is supported")
	}
	h.tree = readTree(s, h.dim)
	if ahead := *s; ahead.Accept("boundary") {
		h.boundary = readCells(s, "boundary", h.dim-1)
	}
	if s.Accept("vertex_parents") {
		h.lineage = h.nodes.readParents(s, hasFractions)
	}
	return h
}

// readLeaves reads the "root_state" section, if it comes next, and returns the leaves in the order that it gives them.
func (h *hierarchy) readLeaves(s *input.Scanner) []int32 {
	var states []int
	if s.Accept("root_state") {
		for range s.Count("root states") {
			states = append(states, s.Between("a root state", 0, len(curveSteps[3])-1))
		}
	}
	if s.Err() != nil {
		return nil
	}
	return h.leaves(s, states)
}

// readNonconforming reads what follows the header "MFEM NC mesh". Version 1.1 has fractions.
func readNonconforming(s *input.Scanner, hasFractions bool) *mesh.Mesh {
	h := readHierarchy(s, hasFractions)
	leaves := h.readLeaves(s)
	if s.Err() != nil {
		return nil
	}
	m := &mesh.Mesh{Cells: h.cells(leaves, h.rank), Dim: h.dim, Order: 1}
	if m.Len() == 0 {
		return m
	}
	if s.Accept("nodes") {
		readNodes(s, m, nil)
	} else {
		s.Expect("coordinates")
		count := s.Count("vertices")
		m.SpaceDim = s.Between("the space dimension", m.Dim, 3)
		listed := s.Finites("a coordinate", count*m.SpaceDim)
		m.Geometry = m.AtVertices(h.nodes.coordinates(s, listed, m.SpaceDim, h.lineage, m.VertexCount()), m.SpaceDim)
	}
	s.Expect("mfem_mesh_end")
	m.Boundary = h.ownBoundary(h.boundary, leaves, h.rank).asSidesOf(s, m)
	if s.Err() == nil {
		findHanging(m, h.nodes)
	}
	return m
}

// ownBoundary turns a boundary that is listed by nodes into one of vertices.
// The file lists an inner side once for each of its elements, and the sides of
// other ranks' elements too. A side belongs to the lowest rank that has it.
func (t *tree) ownBoundary(listed *cellList, leaves []int32, rank int32) *cellList {
	foreign := map[hanging.Key]bool{} // for each side that is listed and not taken yet
	for i := range listed.Len() {
		foreign[hanging.KeyOf(listed.Corners(i)...)] = false
	}
	// Later marks win.
	if slices.ContainsFunc(leaves, func(e int32) bool { return t.elements[e].rank != rank }) {
		t.mark(foreign, leaves, true, func(r int32) bool { return r != rank })
		t.mark(foreign, leaves, false, func(r int32) bool { return r == rank })
		t.mark(foreign, leaves, true, func(r int32) bool { return r >= 0 && r < rank })
	}
	own := new(cellList)
	for i, shape := range listed.Shapes {
		key := hanging.KeyOf(listed.Corners(i)...)
		if isForeign, free := foreign[key]; isForeign || !free {
			continue
		}
		delete(foreign, key)
		var vertices []int32
		for _, id := range listed.Corners(i) {
			vertex := int32(-1)
			if n, known := t.nodes.index[id]; known {
				vertex = t.nodes.nodes[n].vertex
			}
			vertices = append(vertices, vertex)
		}
		own.Add(shape, listed.Attributes[i], vertices)
		own.offsets = append(own.offsets, listed.offsets[i])
	}
	return own
}

// mark sets the entries that exist for the sides of some ranks' leaves.
func (t *tree) mark(sides map[hanging.Key]bool, leaves []int32, value bool, ranks func(int32) bool) {
	var ids []int32
	for _, e := range leaves {
		if !ranks(t.elements[e].rank) {
			continue
		}
		for _, side := range t.elements[e].shape.Sides() {
			ids = ids[:0]
			for _, corner := range side {
				ids = append(ids, t.nodes.nodes[t.linksOf(e)[corner]].id)
			}
			key := hanging.KeyOf(ids...)
			if _, listed := sides[key]; listed {
				sides[key] = value
			}
		}
	}
}

// findHanging fills in where elements of different sizes meet. Where an inner
// boundary lies there, only its smaller sides count, as in MFEM.
func findHanging(m *mesh.Mesh, nodes *nodeTable) {
	m.Nonconforming = true
	tiled := map[mesh.Side]bool{}
	for _, tiling := range hanging.ByParents(m, nodes.children()) {
		tiled[tiling.Whole] = true
	}
	m.Boundary = slices.DeleteFunc(m.Boundary, func(side mesh.BoundarySide) bool { return tiled[side.Side] })
}

// readOldHierarchy reads the sections by which "MFEM mesh v1.1" describes a
// non-conforming mesh. Its elements and vertices keep the file's order, so the
// coarse elements are not needed. The table is nil if the mesh is conforming.
func readOldHierarchy(s *input.Scanner, cells *mesh.Cells) (nodes *nodeTable, lineage []int32) {
	if s.Accept("vertex_parents") {
		nodes = newNodeTable()
		for e := range cells.Len() {
			for _, v := range cells.Corners(e) {
				n := nodes.place(v)
				nodes.nodes[n].vertex = v
			}
		}
		lineage = nodes.readParents(s, false)
	}
	if s.Accept("coarse_elements") {
		for e := range s.Count("coarse elements") {
			for range 1 << bits.OnesCount(uint(s.Between("a refinement type", 1, 7))) {
				s.Between("a child's index", 0, cells.Len()+e-1)
			}
		}
	}
	return nodes, lineage
}
