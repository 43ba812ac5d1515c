package pieces

import (
	"slices"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A renumbering holds the new number of each vertex of a part, or -1 if no element has it.
type renumbering []int32

// apply appends the new numbers of some vertices, and reports whether all have one.
func (r renumbering) apply(dst, vertices []int32) ([]int32, bool) {
	for _, v := range vertices {
		if int(v) >= len(r) || r[v] < 0 {
			return dst, false
		}
		dst = append(dst, r[v])
	}
	return dst, true
}

func (r renumbering) appendCells(dst, cells *mesh.Cells) {
	if cells.Len() > 0 {
		dst.Grow(cells.Len(), cells.Shapes[0])
	}
	var room [8]int32
	for e, shape := range cells.Shapes {
		if corners, ok := r.apply(room[:0], cells.Corners(e)); ok {
			dst.Add(shape, cells.Attributes[e], corners)
		}
	}
}

func (r renumbering) hanging(vertices []mesh.HangingVertex) (renumbered []mesh.HangingVertex) {
	for _, h := range vertices {
		if v, ok := r.apply(nil, []int32{h.Vertex, h.Ends[0], h.Ends[1]}); ok {
			renumbered = append(renumbered, mesh.HangingVertex{Vertex: v[0], Ends: [2]int32(v[1:])})
		}
	}
	return renumbered
}

// A use is an element's corner that stands for a vertex.
type use struct {
	part, element int32
	vertex        int32 // counted through all the parts
	corner        uint8
}

// numberVertices gives vertices that coincide the same number, from 0 up in
// the order of the parts. Unless withinParts, only a place at which several
// parts meet is welded.
func numberVertices(parts []*mesh.Mesh, withinParts bool) []renumbering {
	uses, starts := listUses(parts)
	places := cluster(sitesOf(parts, uses))
	shared := make([]bool, len(uses))
	for i, place := range places {
		shared[place] = shared[place] || withinParts || uses[i].part != uses[place].part
	}
	total := starts[len(parts)]
	same := newForest(total)
	for i, place := range places {
		if shared[place] {
			same.unite(uses[i].vertex, uses[place].vertex)
		}
	}
	numbers, count := slices.Repeat([]int32{-1}, total), int32(0)
	for _, u := range uses {
		root := same.root(u.vertex)
		if numbers[root] < 0 {
			numbers[root] = count
			count++
		}
		numbers[u.vertex] = numbers[root]
	}
	byPart := make([]renumbering, len(parts))
	for p := range parts {
		byPart[p] = numbers[starts[p]:starts[p+1]]
	}
	return byPart
}

// listUses returns the first use of each vertex, or every use in a periodic
// part, where a vertex has several positions; and where each part's vertices start.
func listUses(parts []*mesh.Mesh) (uses []use, starts []int) {
	starts = make([]int, len(parts)+1)
	for p, part := range parts {
		seen := make([]bool, part.VertexCount())
		starts[p+1], uses = starts[p]+len(seen), slices.Grow(uses, len(seen))
		for e := range part.Len() {
			for corner, v := range part.Corners(e) {
				if !seen[v] || part.Periodic {
					seen[v] = true
					uses = append(uses, use{int32(p), int32(e), int32(starts[p]) + v, uint8(corner)})
				}
			}
		}
	}
	return uses, starts
}

func sitesOf(parts []*mesh.Mesh, uses []use) []site {
	sites := make([]site, len(uses))
	parallel.For(len(uses), func(start, end int) {
		var geometry basis.Bezier
		var edge float64
		for i := start; i < end; i++ {
			u := uses[i]
			if i == start || u.part != uses[i-1].part || u.element != uses[i-1].element {
				parts[u.part].Geometry(int(u.element), &geometry)
				edge = shortestEdge(&geometry)
			}
			sites[i] = newSite(geometry.Corner(int(u.corner)), edge)
		}
	})
	return sites
}

// shortestEdge returns the shortest chord of the edges that are not collapsed, or 0.
func shortestEdge(geometry *basis.Bezier) float64 {
	const collapsed = 1e-9 // of the longest
	var room [12]float64
	lengths, longest := room[:0], 0.0
	for _, edge := range geometry.Shape.Edges() {
		length := separation(geometry.Corner(edge[0]), geometry.Corner(edge[1]))
		lengths, longest = append(lengths, length), max(longest, length)
	}
	shortest := longest
	for _, length := range lengths {
		if length > collapsed*longest {
			shortest = min(shortest, length)
		}
	}
	return shortest
}

// A forest is disjoint sets, each entry pointing toward its set's root.
type forest []int32

func newForest(n int) forest {
	f := make(forest, n)
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

func (f forest) unite(a, b int32) {
	a, b = f.root(a), f.root(b)
	f[max(a, b)] = min(a, b)
}
