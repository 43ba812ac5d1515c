package gmsh

import (
	"slices"
	"strings"

	"fevis/loaders/internal/input"
)

// An origin is what a file says about where some elements belong.
type origin struct {
	entity    int32   // in the model before it was partitioned
	groups    []int32 // the physical groups, ascending
	partition int32   // 0 if there is none
	// artificial marks what partitioning added: the interfaces between parts, and ghost elements.
	artificial bool
}

// joined returns the origin of an element that is in some more groups, which are left for sortGroups.
// It takes over o's spare room, so that a long chain of joins takes linear time.
func (o *origin) joined(groups []int32) *origin {
	if slices.Equal(o.groups, groups) {
		return o
	}
	both := *o
	both.groups = append(o.groups, groups...)
	o.groups = slices.Clip(o.groups)
	return &both
}

// sortGroups makes the groups ascending and distinct, in storage of their own.
func (o *origin) sortGroups() { o.groups = slices.Compact(slices.Sorted(slices.Values(o.groups))) }

// groupOf returns the group that a physical tag names: none for 0, and a sign gives only an orientation.
func groupOf(tag int32) []int32 {
	if tag == 0 {
		return nil
	}
	return []int32{max(tag, -tag)}
}

// readNames takes a name from each line, however many the section declares, and ignores what follows it there.
func (r *reader) readNames() {
	r.text.Count("physical names")
	for r.text.CountNumbers() > 0 {
		group := key{dim: anyDimension}
		if r.version >= 2.1 || r.text.CountNumbers() > 1 {
			group.dim = r.text.Int("a group's dimension")
		}
		if group.dim < 0 || group.dim > 3 {
			group.dim = anyDimension
		}
		group.tag = int32(r.text.Int("a physical tag"))
		if ahead := *r.text; ahead.Line() != "" {
			r.names[group] = r.quoted("a physical name")
		}
		r.text.Line()
	}
}

// anyDimension is that of a group's name in version 2.0, which gives none, or of one whose dimension is not from 0 to 3.
const anyDimension = -1

// quoted reads a name in quotes, in which Gmsh escapes nothing, or else a bare word.
func (r *reader) quoted(what string) string {
	word := r.text.Word()
	if word == "" || word[0] == '$' {
		r.text.Unexpected(what, word)
		return ""
	}
	if word[0] != '"' {
		return input.Text(word)
	}
	start := r.offset() + 1
	line := string(r.file.Data[start:r.nextLine()])
	end := strings.LastIndexByte(line, '"')
	if end < 0 {
		r.fail("%s has no closing quote", what)
		return ""
	}
	r.seek(start + end + 1)
	return input.Text(line[:end])
}

func (r *reader) readEntities() {
	if r.version < 4 {
		r.skipTo("$EndEntities")
		return
	}
	r.beginData()
	r.readEntityLists(false)
}

func (r *reader) readPartitionedEntities() {
	r.beginData()
	r.size("the number of partitions")
	for range r.count("ghost entities", 2) {
		r.ghosts[int32(r.int("a ghost entity's tag"))] = true
		r.int("a partition")
	}
	r.readEntityLists(true)
}

func (r *reader) readEntityLists(partitioned bool) {
	var counts [4]int
	for dim := range counts {
		counts[dim] = r.count("entities", 5)
	}
	for dim, count := range counts {
		for i := 0; i < count && r.err() == nil; i++ {
			r.readEntity(dim, partitioned)
		}
	}
}

func (r *reader) readEntity(dim int, partitioned bool) {
	tag := int32(r.int("an entity's tag"))
	o := origin{entity: tag}
	if partitioned {
		o.artificial = r.int("the parent's dimension") > dim
		o.entity = int32(r.int("the parent's tag"))
		if partitions := r.tagList("partitions"); len(partitions) > 0 {
			o.partition = partitions[0]
		}
	}
	if dim == 0 && r.version >= 4.1 {
		r.skipFloats("a point's coordinate", 3)
	} else {
		r.skipFloats("a bounding box's coordinate", 6)
	}
	var groups []int32
	for _, tag := range r.tagList("physical tags") {
		groups = append(groups, groupOf(tag)...)
	}
	if dim > 0 {
		r.tagList("bounding entities")
	}
	entity := r.entity(key{dim, tag})
	*entity = *o.joined(groups)
	entity.sortGroups()
}

func (r *reader) tagList(things string) []int32 {
	tags := make([]int32, r.count(things, 1))
	for i := range tags {
		tags[i] = int32(r.int("a tag"))
	}
	return tags
}

// entity returns the origin of an entity's elements. A file need not declare its entities.
func (r *reader) entity(k key) *origin {
	if r.entities[k] == nil {
		r.entities[k] = &origin{entity: k.tag, artificial: r.ghosts[k.tag]}
	}
	return r.entities[k]
}

// blockHeader reads the start of a block of nodes or elements, whose first two numbers changed places in version 4.1.
func (r *reader) blockHeader() (entity key) {
	if r.version < 4.1 {
		entity.tag = int32(r.int("an entity's tag"))
		entity.dim = r.dimension()
	} else {
		entity.dim = r.dimension()
		entity.tag = int32(r.int("an entity's tag"))
	}
	return entity
}

// readBlocks reads a section of nodes or elements in version 4.
func (r *reader) readBlocks(things string, reserve func(total int), readBlock func(entity key)) {
	r.beginData()
	blocks := r.count("blocks", 4)
	reserve(r.count(things, 2)) // only a hint: Gmsh itself miscounts in the files of single partitions
	if r.version >= 4.1 {
		r.size("the lowest tag")
		r.size("the highest tag")
	}
	for i := 0; i < blocks && r.err() == nil; i++ {
		readBlock(r.blockHeader())
	}
}
