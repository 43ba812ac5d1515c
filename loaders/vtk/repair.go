package vtk

import "slices"

// unreadTypes are types that VTK has and fevis has not: the empty cell,
// the convex point set, and the Lagrange and Bézier pyramids.
var unreadTypes = []int32{0, 41, 74, 81}

// repairCells forgives what VTK does. It removes the points that a cell lists beyond
// those of its type, and the cells of unread types unless there are no others.
func (g *grid) repairCells() error {
	var overlong, unread, firstUnread int
	var el *element
	var isUnread bool
	for c, number := range g.types {
		if c == 0 || number != g.types[c-1] {
			el, isUnread = fixedTypes()[number], slices.Contains(unreadTypes, number)
		}
		if isUnread && unread == 0 {
			firstUnread = c
		}
		if isUnread {
			unread++
		} else if el != nil && int(g.starts[c+1]-g.starts[c]) > el.nodes {
			overlong++
		}
	}
	if overlong+unread == 0 || unread == len(g.types) {
		return nil
	}
	if err := g.check(); err != nil {
		return err
	}
	if overlong > 0 {
		g.warn(g.cellsAt, "%d cells list more points than their type has: the last are left out", overlong)
	}
	if unread > 0 {
		g.warn(g.cellsAt, "%d cells are left out, of which the first %v", unread, unsupportedType(g.types[firstUnread]))
	}
	g.rewrite(func(c int, add func(int32, ...int32)) {
		number, nodes := g.types[c], g.cell(c)
		if el := fixedTypes()[number]; el != nil {
			nodes = nodes[:min(len(nodes), el.nodes)]
		}
		if !slices.Contains(unreadTypes, number) {
			add(number, nodes...)
		}
	})
	return nil
}

// repairVertexOffsets mends the offsets of MFEM's quadrature points, which give where each cell starts instead of where it ends.
func repairVertexOffsets(types, starts []int32) {
	for c, number := range types {
		if number != vertexType || int(starts[c+1]) != c {
			return
		}
	}
	for c := range types {
		starts[c+1]++
	}
}
