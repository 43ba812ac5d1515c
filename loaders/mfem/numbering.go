package mfem

import (
	"fevis/internal/base/bulk"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A numbering places degrees of freedom as MFEM does: those of all vertices
// first, then those inside edges, faces and elements.
type numbering struct {
	cells *mesh.Cells
	count int

	vertexDofs []int32 // each vertex's place among those in use, since MFEM drops the others
	// shared holds, element by element, the parts that sharedParts lists; those
	// of element e start at sharedStarts[e].
	shared       []sharedPart
	sharedStarts []int
	innerDofs    []int // each element's first, if any shape has some
}

type sharedPart struct {
	firstDof uint32
	turn     orientation
}

// dofCounts says how many degrees of freedom lie inside a vertex, edge, face or element of each shape.
type dofCounts [basis.Pyramid + 1]int

// sharedParts lists the corners of the edges, and then of the faces, that have
// degrees of freedom and that elements of a shape may share.
func (counts *dofCounts) sharedParts(shape basis.Shape) (parts [][]int) {
	if shape.Dim() > 1 && counts[basis.Segment] > 0 {
		for _, edge := range shape.Edges() {
			parts = append(parts, edge[:])
		}
	}
	for _, side := range shape.Sides() {
		if shape.Dim() == 3 && counts[partShape(side)] > 0 {
			parts = append(parts, side)
		}
	}
	return parts
}

func partShape(corners []int) basis.Shape {
	return [...]basis.Shape{2: basis.Segment, 3: basis.Triangle, 4: basis.Quadrilateral}[len(corners)]
}

// shapesOf lists the shapes that occur.
func shapesOf(cells *mesh.Cells) (shapes []basis.Shape) {
	var seen [basis.Pyramid + 1]bool
	for _, shape := range cells.Shapes {
		if !seen[shape] {
			seen[shape], shapes = true, append(shapes, shape)
		}
	}
	return shapes
}

func newNumbering(cells *mesh.Cells, counts dofCounts) numbering {
	n := numbering{cells: cells}
	var parts [basis.Pyramid + 1][][]int
	hasShared, hasInner := false, false
	for _, shape := range shapesOf(cells) {
		parts[shape] = counts.sharedParts(shape)
		hasShared, hasInner = hasShared || parts[shape] != nil, hasInner || counts[shape] > 0
	}
	if counts[basis.Vertex] > 0 {
		n.vertexDofs, n.count = usedVertices(cells)
		n.count *= counts[basis.Vertex]
	}
	if hasShared {
		n.sharedStarts = make([]int, cells.Len()+1)
		for e, shape := range cells.Shapes {
			n.sharedStarts[e+1] = n.sharedStarts[e] + len(parts[shape])
		}
		n.shared = bulk.Make[sharedPart](n.sharedStarts[cells.Len()])
		table := newPartTable(cells.VertexCount())
		n.numberParts(1, parts[:], counts, table)
		n.numberParts(2, parts[:], counts, table)
	}
	if hasInner {
		n.innerDofs = make([]int, cells.Len())
		for e, shape := range cells.Shapes {
			n.innerDofs[e] = n.count
			n.count += counts[shape]
		}
	}
	return n
}

// compact replaces each mark, which is 0 or 1, by the sum of those before it, and returns the total.
func compact(marks []int32) (count int) {
	for i, used := range marks {
		marks[i] = int32(count)
		count += int(used)
	}
	return count
}

// usedVertices numbers the vertices that some cells use, in order.
func usedVertices(cells *mesh.Cells) (numbers []int32, count int) {
	numbers = make([]int32, cells.VertexCount())
	for e := range cells.Len() {
		for _, v := range cells.Corners(e) {
			numbers[v] = 1
		}
	}
	count = compact(numbers)
	return numbers, count
}

// numberParts numbers the shared parts of one dimension: edges or faces.
func (n *numbering) numberParts(dim int, parts [][][]int, counts dofCounts, table *partTable) {
	clear(table.newest)
	table.parts = table.parts[:0]
	firstDofs := bulk.Make[uint32](len(n.shared) / 2)[:0]
	for e, shape := range n.cells.Shapes {
		vertices := n.cells.Corners(e)
		for i, corners := range parts[shape] {
			if min(len(corners)-1, 2) != dim {
				continue
			}
			part := table.number(vertices, corners)
			if part == len(firstDofs) {
				firstDofs = append(firstDofs, uint32(n.count))
				n.count += counts[partShape(corners)]
			}
			n.shared[n.sharedStarts[e]+i] = sharedPart{firstDofs[part], table.orientation(part, vertices, corners)}
		}
	}
}

func (n *numbering) size() int { return n.count }

func (n *numbering) sharedBy(e int) []sharedPart {
	if n.shared == nil {
		return nil
	}
	return n.shared[n.sharedStarts[e]:n.sharedStarts[e+1]]
}
