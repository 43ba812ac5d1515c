package mfem

import (
	"math/bits"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A tree is the refinement history of a non-conforming mesh. Its roots are the
// elements of the coarse mesh, and its leaves those of the mesh itself.
type tree struct {
	elements []treeElement
	links    []int32 // each element's children, or a leaf's nodes
	nodes    *nodeTable
	offset   int // of the section, for errors
}

type treeElement struct {
	shape           basis.Shape // Vertex if the entry is not in use
	axes            uint8       // a bit for each axis along which it is cut; 0 for a leaf
	hasParent       bool
	rank, attribute int32
	start, end      int32 // in links
}

// maxGenerations limits the depth of refinement, far beyond what coordinates can resolve.
const maxGenerations = 1000

// readTree reads the "elements" section of an "MFEM NC mesh".
func readTree(s *input.Scanner, dim int) *tree {
	s.Expect("elements")
	t := &tree{nodes: newNodeTable(), offset: s.Offset()}
	count := s.Count("elements")
	for len(t.elements) < count && s.Err() == nil {
		e := treeElement{rank: int32(s.Int("a rank")), attribute: int32(s.Int("an attribute")), start: int32(len(t.links))}
		if geometry := s.Between("a geometry type", -1, len(geometries)-1); geometry >= 0 {
			e.shape = geometries[geometry]
			if e.shape.Dim() != dim {
				s.Fail("a %s cannot be in a mesh of dimension %d", e.shape, dim)
			}
			e.axes = uint8(s.Between("a refinement type", 0, 7))
			t.readLinks(s, e, count)
		}
		e.end = int32(len(t.links))
		t.elements = append(t.elements, e)
	}
	return t
}

func (t *tree) readLinks(s *input.Scanner, e treeElement, count int) {
	if e.axes == 0 {
		for range e.shape.Corners() {
			t.links = append(t.links, t.nodes.add(s))
		}
		return
	}
	for range 1 << bits.OnesCount8(e.axes) {
		t.links = append(t.links, int32(s.Between("a child's index", 0, count-1)))
	}
	if e.shape == basis.Pyramid { // MFEM lists only eight of its ten children, which it stores in a row
		last := t.links[len(t.links)-1]
		t.links = append(t.links, last+1, last+2)
		if int(last)+2 >= count {
			s.Fail("the last two children of a pyramid are missing")
		}
	}
}

func (t *tree) linksOf(e int32) []int32 { return t.links[t.elements[e].start:t.elements[e].end] }

// roots checks that no element has two parents, and returns those that have none.
func (t *tree) roots(s *input.Scanner) (roots []int32) {
	for e, parent := range t.elements {
		if parent.axes == 0 {
			continue
		}
		for _, child := range t.linksOf(int32(e)) {
			if c := &t.elements[child]; c.shape == basis.Vertex {
				s.FailAt(t.offset, "element %d has the child %d, which is not in use", e, child)
			} else if c.hasParent {
				s.FailAt(t.offset, "element %d has two parents", child)
			} else {
				c.hasParent = true
			}
		}
	}
	for e, element := range t.elements {
		if element.shape != basis.Vertex && !element.hasParent {
			roots = append(roots, int32(e))
		}
	}
	return roots
}

// leaves returns the leaves in MFEM's order: root by root, and along a Hilbert
// curve within quadrilaterals and hexahedra that are cut along every axis.
func (t *tree) leaves(s *input.Scanner, states []int) (leaves []int32) {
	visited := 0
	var descend func(e int32, state, depth int)
	descend = func(e int32, state, depth int) {
		visited++
		element, dim := t.elements[e], t.elements[e].shape.Dim()
		switch {
		case depth > maxGenerations:
			s.FailAt(t.offset, "element %d is refined more than %d times over", e, maxGenerations)
		case element.axes == 0:
			leaves = append(leaves, e)
		case !isTensor(element.shape) || dim == 1 || element.axes != 1<<dim-1:
			for _, child := range t.linksOf(e) {
				descend(child, state, depth+1)
			}
		case state >= len(curveSteps[dim]):
			s.FailAt(t.offset, "a %s cannot have the root state %d", element.shape, state)
		default:
			for _, step := range curveSteps[dim][state] {
				descend(t.linksOf(e)[step.child], step.state, depth+1)
			}
		}
	}
	roots := t.roots(s)
	if len(states) > len(roots) {
		s.FailAt(t.offset, "there are %d root states for %d root elements", len(states), len(roots))
	}
	if s.Err() != nil {
		return nil
	}
	states = append(states, make([]int, len(roots)-len(states))...)
	for i, root := range roots {
		descend(root, states[i], 0)
	}
	for _, element := range t.elements {
		if element.shape != basis.Vertex {
			visited--
		}
	}
	if visited != 0 {
		s.FailAt(t.offset, "an element is its own ancestor")
	}
	return leaves
}

// cells returns the leaves that a rank owns, and sets each node's vertex number
// as MFEM does: the coarse mesh's vertices first, in the file's order, and then
// the others as they are met in the leaves, those of neighbouring ranks included.
func (t *tree) cells(leaves []int32, rank int32) (cells mesh.Cells) {
	nodes := t.nodes.nodes
	owned := make([]bool, len(nodes))
	var coarse []int32
	for _, e := range leaves {
		for _, n := range t.linksOf(e) {
			if t.elements[e].rank == rank && !owned[n] {
				owned[n] = true
				if !nodes[n].hasParents {
					coarse = append(coarse, n)
				}
			}
		}
	}
	slices.SortFunc(coarse, func(a, b int32) int { return int(nodes[a].id) - int(nodes[b].id) })
	for v, n := range coarse {
		nodes[n].vertex = int32(v)
	}
	next := int32(len(coarse))
	var corners []int32
	for _, e := range leaves {
		element := t.elements[e]
		corners = corners[:0]
		for _, n := range t.linksOf(e) {
			if owned[n] && nodes[n].vertex < 0 && element.rank >= 0 {
				nodes[n].vertex = next
				next++
			}
			corners = append(corners, nodes[n].vertex)
		}
		if element.rank == rank {
			cells.Add(element.shape, element.attribute, corners)
		}
	}
	return cells
}

// A curveStep is the child that the Hilbert curve goes through next, and its state there.
type curveStep struct{ child, state int }

// curveSteps is indexed by dimension and state.
var curveSteps = [][][]curveStep{2: hilbertSteps(basis.Quadrilateral), 3: hilbertSteps(basis.Hexahedron)}

// hilbertSteps derives the curve from the Gray code (Hamilton, Compact Hilbert
// Indices, 2006). A state is the corner at which the curve enters and the one to
// which it goes next. MFEM numbers states by the first corner and then by the
// second, except that in a quadrilateral the anticlockwise state comes first.
func hilbertSteps(shape basis.Shape) [][]curveStep {
	dim := shape.Dim()
	gray := func(i int) int { return i ^ i>>1 }
	var masks []int // each corner's coordinates as bits
	for _, at := range shape.Corners() {
		masks = append(masks, at[0]|at[1]<<1|at[2]<<2)
	}
	type state struct{ entry, axis int }
	var states []state
	for corner, entry := range masks {
		for i := range masks {
			if dim == 2 {
				i = (corner + i) % 4
			}
			if step := uint(entry ^ masks[i]); bits.OnesCount(step) == 1 {
				states = append(states, state{entry, bits.TrailingZeros(step)})
			}
		}
	}
	steps := make([][]curveStep, len(states))
	for n, s := range states {
		place := func(code int) int { return s.entry ^ (code<<s.axis|code>>(dim-s.axis))&(1<<dim-1) }
		for i := range masks {
			inner := state{s.entry, (s.axis + 1) % dim}
			if i > 0 {
				inner = state{place(gray((i - 1) &^ 1)), (s.axis + 1 + bits.TrailingZeros(^uint((i-1)|1))) % dim}
			}
			steps[n] = append(steps[n], curveStep{slices.Index(masks, place(gray(i))), slices.Index(states, inner)})
		}
	}
	return steps
}
