package nektar

import (
	"fmt"
	"slices"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// noun returns what the file's entities of a dimension are called, in the singular and plural.
func (r *reader) noun(dim int) (one, many string) {
	if dim == r.dim {
		return "element", "elements"
	}
	return []string{"vertex", "edge", "face"}[dim], []string{"vertices", "edges", "faces"}[dim]
}

// A listing is what the file says of the entities in a section, for the sake of error messages.
type listing struct {
	ids []int32
	// Each node has an offset, and the position of the first of its entities.
	offsets []int
	firsts  []int32
}

func (l *listing) startNode(n node) {
	l.offsets, l.firsts = append(l.offsets, n.Offset), append(l.firsts, int32(len(l.ids)))
}

// offset returns that of the node that holds an entity.
func (l *listing) offset(position int32) int {
	later, _ := slices.BinarySearch(l.firsts, position+1)
	return l.offsets[later-1]
}

func (r *reader) readVertices(section node) {
	var listed listing
	if p := r.packing(section); p != plain {
		t := r.records(section, p, pointWords)
		r.checkIDs(section, t.integers)
		r.place(section, t.points)
		listed.startNode(section)
		listed.ids, r.vertices = t.integers, t.points
	} else {
		var numbers []float64
		for v := range r.children(section) {
			if v.Name != "V" {
				r.unexpected(v, section)
			}
			id := r.integer(v, "ID")
			numbers = r.coordinates(v, numbers[:0])
			if len(numbers) != 3 {
				r.fail(v.Offset, "vertex %d has %d coordinates, not 3", id, len(numbers))
				break
			}
			listed.startNode(v)
			listed.ids, r.vertices = append(listed.ids, id), append(r.vertices, basis.Point(numbers))
			r.place(v, r.vertices[len(r.vertices)-1:])
		}
	}
	r.indexVertices(&listed)
}

func (r *reader) indexVertices(listed *listing) {
	if r.err != nil {
		return
	}
	r.ids[0][basis.Vertex].add(listed.ids, 0)
	r.ids[0][basis.Vertex].sort(func(first, again entry) {
		if r.vertices[first.position] != r.vertices[again.position] {
			r.fail(listed.offset(again.position), "vertex %d is defined twice, at different points", again.id)
		}
	})
}

// coordinates appends the numbers in a node.
func (r *reader) coordinates(n node, numbers []float64) []float64 {
	r.eachWord(n, func(s *input.Scanner) { numbers = append(numbers, s.Finite("a coordinate")) })
	return numbers
}

func (r *reader) checkIDs(n node, ids []int32) {
	if slices.Contains(ids, -1) {
		r.fail(n.Offset, "the compressed data holds an ID outside 0 to 2147483647; is its byte order as COMPRESSED says?")
	}
}

// readEntities reads EDGE, FACE or ELEMENT, whose entries list their sides.
func (r *reader) readEntities(section node, dim int) {
	var listed listing
	if p := r.packing(section); section.Name == "EDGE" && p != plain {
		r.unpackEntities(section, p, basis.Segment, &listed)
	}
	var row []int32
	for n := range r.children(section) {
		shape, known := shapeOf(n.Name)
		if !known || shape.Dim() != dim {
			r.fail(n.Offset, "the tag %s does not belong in %s when DIM is %d", input.Quote(n.Name), section.Name, r.dim)
		} else if p := r.packing(n); p != plain {
			r.unpackEntities(n, p, shape, &listed)
		} else {
			row = r.readRow(n, shape, row[:0])
			if r.err == nil {
				r.addEntities(n, shape, row, &listed)
			}
		}
	}
	r.indexEntities(dim, &listed)
}

// indexEntities ends the adding of those of a dimension.
func (r *reader) indexEntities(dim int, listed *listing) {
	if r.err != nil {
		return
	}
	r.link(dim, listed)
	for shape := range r.ids[dim] {
		r.ids[dim][shape].sort(func(first, again entry) {
			if dim == r.dim || !slices.Equal(r.sides(entity{dim, first.position}), r.sides(entity{dim, again.position})) {
				name, _ := r.noun(dim)
				r.fail(listed.offset(again.position), "%s %d is defined twice", name, again.id)
			}
		})
	}
	if dim == r.dim {
		r.elementIDs = make([]int64, len(listed.ids))
		for e, id := range listed.ids {
			r.elementIDs[e] = int64(id)
		}
	}
}

func (r *reader) unpackEntities(n node, p packing, shape basis.Shape, listed *listing) {
	rows := r.records(n, p, 1+len(shape.Sides())).integers
	r.checkIDs(n, rows)
	if r.err == nil {
		r.addEntities(n, shape, rows, listed)
	}
}

// readRow appends the ID of a plain entry, and those of its sides.
func (r *reader) readRow(n node, shape basis.Shape, row []int32) []int32 {
	row = append(row, r.integer(n, "ID"))
	r.eachWord(n, func(s *input.Scanner) { row = append(row, int32(s.Int("an ID"))) })
	if count := len(row) - 1; count != len(shape.Sides()) {
		name, _ := r.noun(shape.Dim())
		_, sidesName := r.noun(shape.Dim() - 1)
		r.fail(n.Offset, "%s %d lists %d %s, but a %s has %d", name, row[0], count, sidesName, shape, len(shape.Sides()))
	}
	return row
}

// addEntities adds rows of an ID and those of the sides, which stay IDs until link.
func (r *reader) addEntities(n node, shape basis.Shape, rows []int32, listed *listing) {
	dim, width, first := shape.Dim(), 1+len(shape.Sides()), len(listed.ids)
	l, count := &r.levels[dim], len(rows)/width
	listed.startNode(n)
	ids, shapes, sides := extend(&listed.ids, count, 0), extend(&l.shapes, count, 0), extend(&l.sides, 2*dim*count, 0)
	for i := range ids {
		row := rows[i*width:][:width]
		ids[i], shapes[i] = row[0], shape
		for k, side := range row[1:] {
			sides[2*dim*i+k] = side
		}
	}
	r.ids[dim][shape].add(ids, first)
}

// link turns the IDs of a level's sides into positions, and finds its corners.
func (r *reader) link(dim int, listed *listing) {
	type fault struct {
		position int32
		text     string
	}
	name, _ := r.noun(dim)
	sideName, sidesName := r.noun(dim - 1)
	l, below := &r.levels[dim], r.ids[dim-1].inUse()
	l.corners = l.sides
	if dim > 1 {
		l.corners = bulk.Make[int32](len(l.shapes) << dim)
	}
	for _, f := range parallel.Map(len(l.shapes), func(start, end int) *fault {
		for position := int32(start); position < int32(end); position++ {
			e := entity{dim, position}
			sides, found := r.sides(e), false
			for i, id := range sides {
				if sides[i], found = below.find(id); !found {
					return &fault{position, fmt.Sprintf("%s %d uses %s %d, which is not defined", name, listed.ids[position], sideName, id)}
				}
			}
			if !r.findCorners(e, sides) {
				return &fault{position, fmt.Sprintf("the %s of %s %d, in the order given, do not form a %s", sidesName, name, listed.ids[position], r.shape(e))}
			}
		}
		return nil
	}) {
		if f != nil {
			r.fail(listed.offset(f.position), "%s", f.text)
		}
	}
}
