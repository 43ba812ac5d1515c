package mfem

import (
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A patchwork is the coarse mesh whose cells are a NURBS mesh's patches.
type patchwork struct {
	*mesh.Mesh
	boundaryCells *mesh.Cells // as the file lists them
	edges, faces  *partTable
	listed        []listedEdge // by their numbers in edges
	// knots and directions are indexed by patch and axis.
	knots      [][]knotVector
	directions [][]direction
	knotCount  int
	weights    []float64
	own        []int // the elements that a rank's file has, ascending; nil if it has all
	seams      []seam
	// hanging lists the vertices that lie within a side of another patch. Patches share
	// their points along such sides in the layout joined, but not in the layout apart.
	hanging       []hangingVertices
	joined, apart patchLayout
}

func newPatchwork(s *input.Scanner, patches mesh.Cells, boundary *cellList) *patchwork {
	w := &patchwork{Mesh: &mesh.Mesh{Cells: patches, Dim: patches.Shapes[0].Dim()}, boundaryCells: &boundary.Cells}
	w.edges, w.faces = newPartTable(w.VertexCount()), newPartTable(w.VertexCount())
	w.Boundary = boundary.asSidesOf(s, w.Mesh)
	return w
}

// A grid numbers the points of one patch: its control points, or the corners of its elements.
type grid struct {
	size    [3]int   // 1 along unused axes
	breaks  [3][]int // along each axis, the point at which each span starts, and then the last point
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
		sign = shape.Corners()[to][axis] - shape.Corners()[from][axis]
		if sign != 0 {
			break
		}
	}
	return axis, sign
}

// inside lists the points inside a corner, edge or face, in the lattice order of that part.
func (g *grid) inside(corners []place) (points [][3]int) {
	var origin, low, high [3]int
	for axis, span := range corners[0].at {
		origin[axis] = g.breaks[axis][span]
	}
	f := spanFrameOf(corners)
	for k, axis := range f.axes[:partDim(corners)] {
		end := g.breaks[axis][f.origin[axis]+f.signs[k]*f.spans[k]]
		low[k], high[k] = 1, f.signs[k]*(end-origin[axis])-1
	}
	f.origin = origin
	each(low, high, func(steps [3]int) { points = append(points, f.point(steps)) })
	return points
}

// number gives each patch a grid with the breaks that a function gives its knot
// vectors, and numbers the points as MFEM does: the patches' corners, then the
// insides of edges, of faces and of patches. It returns the grids and the total.
func (w *patchwork) number(knots [][]knotVector, breaks func(knotVector) []int, l patchLayout) (grids []grid, total int) {
	grids = make([]grid, w.Len())
	for p := range grids {
		g := &grids[p]
		g.size, g.breaks = [3]int{1, 1, 1}, [3][]int{{0}, {0}, {0}}
		for axis, kv := range knots[p] {
			g.breaks[axis] = breaks(kv)
			g.size[axis] = slices.Max(g.breaks[axis]) + 1
		}
		g.numbers = make([]int32, g.size[0]*g.size[1]*g.size[2])
	}
	for _, uses := range slices.Concat(l[:]...) {
		size := 0
		for _, u := range uses {
			points := grids[u.patch].inside(u.corners)
			for i, point := range points {
				*grids[u.patch].at(point) = int32(total + i)
			}
			size = max(size, len(points))
		}
		total += size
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

// elements returns the mesh whose elements are the knot spans, patch by patch.
func (w *patchwork) elements() *mesh.Mesh {
	m := &mesh.Mesh{Dim: w.Dim}
	grids, _ := w.number(w.knots, knotVector.vertexBreaks, w.joined)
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
