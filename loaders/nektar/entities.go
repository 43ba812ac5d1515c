package nektar

import (
	"slices"

	"fevis/internal/bulk"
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

func (r *reader) readVertices(section node) {
	var offsets []int
	add := func(offset int, id int32, x basis.Point) {
		r.ids[0][basis.Vertex].add(r.checkID(offset, id), len(r.vertices))
		r.vertices = append(r.vertices, r.place(offset, x))
		offsets = append(offsets, offset)
	}
	if order := r.byteOrder(section); order != nil {
		records, count := r.records(section, order, pointWords)
		r.vertices, offsets = make([]basis.Point, 0, count), make([]int, 0, count)
		for c := range records {
			add(section.offset, c.integer(0), c.point())
		}
	} else {
		var numbers []float64
		for v := range r.children(section) {
			if v.name != "V" {
				r.unexpected(v, section)
			}
			id := r.integer(v, "ID")
			if numbers = r.coordinates(v, numbers[:0]); len(numbers) != 3 {
				r.fail(v.offset, "vertex %d has %d coordinates, not 3", id, len(numbers))
				break
			}
			add(v.offset, id, basis.Point(numbers))
		}
	}
	r.ids[0][basis.Vertex].sort(func(first, again entry) {
		if r.vertices[first.position] != r.vertices[again.position] {
			r.fail(offsets[again.position], "vertex %d is defined twice, at different points", again.id)
		}
	})
}

// coordinates appends the numbers in a node.
func (r *reader) coordinates(n node, numbers []float64) []float64 {
	r.eachWord(n, func(s *input.Scanner) { numbers = append(numbers, s.Finite("a coordinate")) })
	return numbers
}

func (r *reader) checkID(offset int, id int32) int32 {
	if id < 0 {
		r.fail(offset, "the compressed data holds an ID outside 0 to 2147483647; is its byte order as COMPRESSED says?")
		return 0
	}
	return id
}

// readEntities reads EDGE, FACE or ELEMENT, whose entries list their sides.
func (r *reader) readEntities(section node, dim int) {
	var offsets []int
	var sideIDs []int32
	add := func(offset int, shape basis.Shape, id int32) {
		r.addEntity(offset, shape, r.checkID(offset, id), sideIDs)
		offsets = append(offsets, offset)
	}
	unpack := func(n node, shape basis.Shape) {
		records, count := r.records(n, r.byteOrder(n), 1+len(shape.Sides()))
		r.levels[dim].grow(count, dim)
		offsets = bulk.Grow(offsets, count)
		for c := range records {
			sideIDs = sideIDs[:0]
			for i := range shape.Sides() {
				sideIDs = append(sideIDs, r.checkID(n.offset, c.integer(1+i)))
			}
			add(n.offset, shape, c.integer(0))
		}
	}
	if section.name == "EDGE" && r.byteOrder(section) != nil {
		unpack(section, basis.Segment)
	}
	for n := range r.children(section) {
		switch shape, known := shapeOf(n.name); {
		case !known || shape.Dim() != dim:
			r.fail(n.offset, "the tag %s does not belong in %s when DIM is %d", input.Quote(n.name), section.name, r.dim)
		case r.byteOrder(n) != nil:
			unpack(n, shape)
		default:
			sideIDs = sideIDs[:0]
			r.eachWord(n, func(s *input.Scanner) { sideIDs = append(sideIDs, int32(s.Int("an ID"))) })
			add(n.offset, shape, r.integer(n, "ID"))
		}
	}
	for shape := range r.ids[dim] {
		r.ids[dim][shape].sort(func(first, again entry) {
			if dim == r.dim || !slices.Equal(r.sides(entity{dim, first.position}), r.sides(entity{dim, again.position})) {
				name, _ := r.noun(dim)
				r.fail(offsets[again.position], "%s %d is defined twice", name, again.id)
			}
		})
	}
}

func (r *reader) addEntity(offset int, shape basis.Shape, id int32, sideIDs []int32) {
	dim := shape.Dim()
	name, _ := r.noun(dim)
	sideName, sidesName := r.noun(dim - 1)
	if len(sideIDs) != len(shape.Sides()) {
		r.fail(offset, "%s %d lists %d %s, but a %s has %d", name, id, len(sideIDs), sidesName, shape, len(shape.Sides()))
		return
	}
	var sides [6]int32
	for i, sideID := range sideIDs {
		var found bool
		if sides[i], found = r.ids[dim-1].find(sideID); !found {
			r.fail(offset, "%s %d uses %s %d, which is not defined", name, id, sideName, sideID)
			return
		}
	}
	r.ids[dim][shape].add(id, len(r.levels[dim].shapes))
	if dim == r.dim {
		r.elementIDs = append(r.elementIDs, int64(id))
	}
	if !r.add(shape, sides) {
		r.fail(offset, "the %s of %s %d, in the order given, do not form a %s", sidesName, name, id, shape)
	}
}
