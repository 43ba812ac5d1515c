package mfem

import (
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A patchwork is the coarse mesh whose cells are a NURBS mesh's patches.
type patchwork struct {
	*mesh.Mesh
	vertices int
	edges    *partTable // numbered as in the file's "edges" section
	// knots holds each patch's knot vector along each of its axes, and
	// knotNumbers their numbers in the file, if it gives edges.
	knots       [][]knotVector
	knotNumbers [][]int
	knotCount   int
	weights     []float64
	own         []int // the elements that a rank's file has, ascending; nil if it has all
}

// A grid numbers the points of one patch: its control points, or the corners of its elements.
type grid struct {
	size    [3]int // 1 along unused axes
	numbers []int32
}

func (g *grid) at(point [3]int) *int32 {
	return &g.numbers[point[0]+g.size[0]*(point[1]+g.size[1]*point[2])]
}

// each visits the points from low to high in lattice order.
func each(low, high [3]int, visit func(point [3]int)) {
	for k := low[2]; k <= high[2]; k++ {
		for j := low[1]; j <= high[1]; j++ {
			for i := low[0]; i <= high[0]; i++ {
				visit([3]int{i, j, k})
			}
		}
	}
}

// axisOf returns the axis along which an edge of a tensor shape runs, and +1 or −1 for its direction.
func axisOf(shape basis.Shape, from, to int) (axis, sign int) {
	for axis = range 3 {
		if sign = shape.Corners()[to][axis] - shape.Corners()[from][axis]; sign != 0 {
			break
		}
	}
	return axis, sign
}

// inside lists the points inside a corner, edge or face of a patch, in the
// lattice order of that part when its corners are taken as given.
func (g *grid) inside(shape basis.Shape, corners []int) (points [][3]int) {
	var origin, low, high, axes, signs [3]int
	for k, bit := range shape.Corners()[corners[0]] {
		origin[k] = bit * (g.size[k] - 1)
	}
	for k := range min(len(corners)-1, 2) {
		axes[k], signs[k] = axisOf(shape, corners[0], corners[[]int{1, len(corners) - 1}[k]])
		low[k], high[k] = 1, g.size[axes[k]]-2
	}
	each(low, high, func(steps [3]int) {
		point := origin
		point[axes[0]] += signs[0] * steps[0]
		point[axes[1]] += signs[1] * steps[1]
		points = append(points, point)
	})
	return points
}

// number gives each patch a grid with as many points along an axis as count
// says, and numbers them as MFEM does: the patches' corners, then the insides
// of edges, of faces and of patches. It returns the grids and the total.
func (w *patchwork) number(knots [][]knotVector, count func(knotVector) int) ([]grid, int) {
	grids := make([]grid, w.Len())
	for p, shape := range w.Shapes {
		g := &grids[p]
		g.size = [3]int{1, 1, 1}
		for axis, kv := range knots[p] {
			g.size[axis] = count(kv)
		}
		g.numbers = make([]int32, g.size[0]*g.size[1]*g.size[2])
		for corner, v := range w.Corners(p) {
			*g.at(g.inside(shape, []int{corner})[0]) = v
		}
	}
	total := w.vertices
	if w.Dim > 1 {
		total = w.numberParts(grids, total, w.edges, func(shape basis.Shape) (edges [][]int) {
			for _, edge := range shape.Edges() {
				edges = append(edges, edge[:])
			}
			return edges
		})
	}
	if w.Dim > 2 {
		total = w.numberParts(grids, total, newPartTable(w.vertices), basis.Shape.Sides)
	}
	for _, g := range grids {
		var low, high [3]int
		for axis := range w.Dim {
			low[axis], high[axis] = 1, g.size[axis]-2
		}
		each(low, high, func(point [3]int) {
			*g.at(point) = int32(total)
			total++
		})
		if w.Dim == 1 { // MFEM numbers the inside of a 1D patch from its far end
			slices.Reverse(g.numbers[1 : g.size[0]-1])
		}
	}
	return grids, total
}

// numberParts numbers the insides of all edges or all faces from first on, and returns the next number.
func (w *patchwork) numberParts(grids []grid, first int, table *partTable, parts func(basis.Shape) [][]int) int {
	type use struct {
		grid   *grid
		points [][3]int
	}
	uses := map[int][]use{}
	for p, shape := range w.Shapes {
		vertices := w.Corners(p)
		for _, corners := range parts(shape) {
			part := table.number(vertices, corners)
			turn := table.orientation(part, vertices, corners)
			uses[part] = append(uses[part], use{&grids[p], grids[p].inside(shape, turn.apply(corners))})
		}
	}
	for part := range table.parts {
		size := 0
		for _, u := range uses[part] {
			for i, point := range u.points {
				*u.grid.at(point) = int32(first + i)
			}
			size = max(size, len(u.points))
		}
		first += size
	}
	return first
}

// elements returns the mesh whose elements are the knot spans, patch by patch.
func (w *patchwork) elements() *mesh.Mesh {
	m := &mesh.Mesh{Dim: w.Dim}
	grids, _ := w.number(w.knots, func(kv knotVector) int { return len(kv.spans()) + 1 })
	lastSpan := func(p int) (last [3]int) {
		for axis := range w.Dim {
			last[axis] = grids[p].size[axis] - 2
		}
		return last
	}
	firstElements := make([]int, w.Len())
	var corners []int32
	for p, shape := range w.Shapes {
		firstElements[p] = m.Len()
		each([3]int{}, lastSpan(p), func(span [3]int) {
			corners = corners[:0]
			for _, c := range shape.Corners() {
				corners = append(corners, *grids[p].at([3]int{span[0] + c[0], span[1] + c[1], span[2] + c[2]}))
			}
			m.Add(shape, w.Attributes[p], corners)
		})
	}
	for _, side := range w.Boundary {
		shape, last := w.Shapes[side.Element], lastSpan(int(side.Element))
		low, high := last, [3]int{}
		for _, corner := range shape.Sides()[side.Index] {
			for k, bit := range shape.Corners()[corner] {
				low[k], high[k] = min(low[k], bit*last[k]), max(high[k], bit*last[k])
			}
		}
		each(low, high, func(span [3]int) {
			piece := side
			piece.Element = int32(firstElements[side.Element] + span[0] + (last[0]+1)*(span[1]+(last[1]+1)*span[2]))
			m.Boundary = append(m.Boundary, piece)
		})
	}
	if w.own != nil {
		return w.ownPart(m)
	}
	return m
}
