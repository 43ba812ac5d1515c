package gmsh

import (
	"slices"

	"fevis/internal/base/bulk"
)

// cells are a file's elements of one dimension, in its order.
type cells struct {
	types   []typeNumber
	tags    []int64
	origin  []int32 // positions in origins
	ends    []int   // where each cell's nodes end
	nodes   []int32
	origins []*origin
	aliases []alias
}

// An alias is a further tag of a cell that the file lists more than once.
type alias struct {
	tag  int64
	cell int32
}

func (c *cells) len() int { return len(c.types) }

func (c *cells) typeOf(i int) *elementType { return elementTypes[c.types[i]] }

func (c *cells) nodesOf(i int) []int32 {
	if i == 0 {
		return c.nodes[:c.ends[0]]
	}
	return c.nodes[c.ends[i-1]:c.ends[i]]
}

func (c *cells) corners(i int) []int32 { return c.nodesOf(i)[:len(c.typeOf(i).shape.Corners())] }

func (c *cells) originOf(i int) *origin { return c.origins[c.origin[i]] }

func (c *cells) addOrigin(o *origin) int32 {
	c.origins = append(c.origins, o)
	return int32(len(c.origins) - 1)
}

func (c *cells) grow(n int, t *elementType) {
	c.types, c.tags, c.origin = bulk.Grow(c.types, n), bulk.Grow(c.tags, n), bulk.Grow(c.origin, n)
	c.ends, c.nodes = bulk.Grow(c.ends, n), bulk.Grow(c.nodes, n*t.nodeCount)
}

// add ends a cell, whose nodes have been appended.
func (c *cells) add(t typeNumber, tag int64, origin int32) {
	c.types, c.tags, c.origin = append(c.types, t), append(c.tags, tag), append(c.origin, origin)
	c.ends = append(c.ends, len(c.nodes))
}

func (c *cells) addFrom(others *cells, i int) {
	c.nodes = append(c.nodes, others.nodesOf(i)...)
	c.add(others.types[i], others.tags[i], others.origin[i])
}

func (r *reader) readElements() {
	if r.version < 4 {
		r.readElementList()
		return
	}
	r.readBlocks("elements", func(int) {}, func(entity key) {
		t := r.readType()
		count := r.count("elements", 1+t.nodeCount)
		if count == 0 {
			return
		}
		c := &r.cells[t.shape.Dim()]
		c.grow(count, t)
		origin := c.addOrigin(r.entity(entity))
		for i := 0; i < count && r.err() == nil; i++ {
			r.readCell(t, r.tag("an element's tag"), origin)
		}
	})
}

// readType reads a type's number. After an error it returns the type of a point.
func (r *reader) readType() *elementType {
	number := r.int("an element type")
	if number >= 0 && number < len(elementTypes) && elementTypes[number] != nil {
		return elementTypes[number]
	}
	r.fail("elements of type %d (%s) are not read", number, unsupportedName(number))
	return elementTypes[pointType]
}

func (r *reader) readCell(t *elementType, tag int64, origin int32) {
	c := &r.cells[t.shape.Dim()]
	r.nodeTags = slices.Grow(r.nodeTags[:0], t.nodeCount)[:t.nodeCount]
	r.tags(r.nodeTags, "a node's tag")
	nodes := c.nodes
	for _, nodeTag := range r.nodeTags {
		node, found := r.nodes.find(nodeTag)
		if !found && r.err() == nil {
			r.fail("element %d uses node %d, which the file does not list", tag, nodeTag)
		}
		nodes = append(nodes, node)
	}
	c.nodes = nodes
	c.add(t.number, tag, origin)
}

// A label is what versions 1 and 2 write beside each element in place of an entity's description.
type label struct {
	dim                         int
	physical, entity, partition int32
}

// readElementList reads the elements of versions 1 and 2.
func (r *reader) readElementList() {
	r.mayRepeat = true
	origins := map[label]int32{}
	previous, position := label{dim: -1}, int32(0)
	readCell := func(t *elementType, tag int64, l label) {
		if l.dim = t.shape.Dim(); l != previous {
			var known bool
			if position, known = origins[l]; !known {
				position = r.cells[l.dim].addOrigin(&origin{entity: l.entity, groups: groupOf(l.physical), partition: l.partition})
				origins[l] = position
			}
			previous = l
		}
		r.readCell(t, tag, position)
	}
	left := r.count("elements", 2)
	for r.beginData(); left > 0 && r.err() == nil; {
		if !r.binary {
			tag, t := r.tag("an element's tag"), r.readType()
			readCell(t, tag, r.readTextLabel(t))
			left--
			continue
		}
		t, count, tagCount := r.readType(), r.int("the number of elements"), r.int("the number of tags")
		if count < 0 || count > left {
			r.fail("a block has %d elements, but the section has %d left", count, left)
		}
		for ; count > 0 && r.err() == nil; count, left = count-1, left-1 {
			tag := r.tag("an element's tag")
			readCell(t, tag, r.readLabel(tagCount))
		}
	}
}

func (r *reader) readTextLabel(t *elementType) label {
	if r.version >= 2 {
		return r.readLabel(r.int("the number of tags"))
	}
	l := r.readLabel(2)
	if count := r.int("the number of nodes"); count != t.nodeCount {
		r.fail("an element of type %d has %d nodes, not %d", t.number, t.nodeCount, count)
	}
	return l
}

// readLabel reads an element's tags: its group, its entity, and then its partition,
// which from version 2.2 is the first of a counted list.
func (r *reader) readLabel(count int) label {
	var tags [4]int32
	for i := range r.checked(int64(count), "tags", 1) {
		if tag := int32(r.int("a tag")); i < len(tags) {
			tags[i] = tag
		}
	}
	l := label{physical: tags[0], entity: tags[1]}
	if r.version < 2.2 {
		l.partition = tags[2]
	} else if tags[2] > 0 {
		l.partition = max(tags[3], -tags[3])
	}
	return l
}
