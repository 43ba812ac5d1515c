package nektar

import (
	"cmp"
	"math/bits"
	"slices"

	"fevis/scene/basis"
)

// An index finds things by their IDs, which come in any order and with any gaps.
type index struct {
	entries []entry // ascending by ID once sorted
	// buckets says where the entries with each value of id>>shift start. There are
	// about as many as entries, so a search takes constant time unless the IDs cluster.
	buckets []int32
	shift   int
	// skip leads from each claimed entry towards the next that is not, so that
	// ranges may overlap without costing more than their text.
	skip []int32
}

type entry struct {
	id       int32
	position int32 // among its like, in file order
}

// A span is the IDs from first to last, inclusive.
type span struct{ first, last int32 }

func (s span) length() int64 { return int64(s.last) - int64(s.first) + 1 }

// withoutOverlaps returns spans that hold the same IDs, each once.
func withoutOverlaps(spans []span) (merged []span) {
	for _, s := range slices.SortedFunc(slices.Values(spans), func(a, b span) int { return cmp.Compare(a.first, b.first) }) {
		if n := len(merged); n > 0 && s.first <= merged[n-1].last {
			merged[n-1].last = max(merged[n-1].last, s.last)
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

// add notes the IDs of the positions from first on. They must not be negative.
func (x *index) add(ids []int32, first int) {
	added := extend(&x.entries, len(ids), 0)
	for i, id := range ids {
		added[i] = entry{id, int32(first + i)}
	}
}

// countsFromZero reports whether every entry's ID is its place, as in most files.
func (x *index) countsFromZero() bool {
	for i, e := range x.entries {
		if int(e.id) != i {
			return false
		}
	}
	return true
}

// sort ends the adding. Of entries with one ID it keeps the first, and reports the others.
func (x *index) sort(repeated func(first, again entry)) {
	if x.countsFromZero() { // which needs no buckets
		return
	}
	slices.SortFunc(x.entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.id, b.id), cmp.Compare(a.position, b.position))
	})
	kept := x.entries[:0]
	for _, e := range x.entries {
		if n := len(kept); n > 0 && kept[n-1].id == e.id {
			repeated(kept[n-1], e)
		} else {
			kept = append(kept, e)
		}
	}
	x.entries = kept
	x.shift = bits.Len(uint(kept[len(kept)-1].id) / uint(len(kept)))
	for i, e := range kept {
		for len(x.buckets) <= int(e.id>>x.shift) {
			x.buckets = append(x.buckets, int32(i))
		}
	}
	x.buckets = append(x.buckets, int32(len(kept)))
}

// search returns where an ID is, or would be, among the entries.
func (x *index) search(id int32) (i int, found bool) {
	if uint(id) < uint(len(x.entries)) && x.entries[id].id == id {
		return int(id), true
	}
	bucket := int(uint32(id) >> x.shift)
	if bucket >= len(x.buckets)-1 {
		return len(x.entries), false
	}
	start, end := int(x.buckets[bucket]), int(x.buckets[bucket+1])
	i, found = slices.BinarySearchFunc(x.entries[start:end], id, func(e entry, id int32) int { return int(e.id) - int(id) })
	return start + i, found
}

// claim visits the positions of the IDs in a span that no earlier call has
// claimed. It returns how many of the IDs exist, claimed or not.
func (x *index) claim(ids span, visit func(position int32)) (existing int) {
	if x.skip == nil {
		x.skip = make([]int32, len(x.entries)+1)
	}
	start, _ := x.search(ids.first)
	end, found := x.search(ids.last)
	if found {
		end++
	}
	for i := x.unclaimed(start); i < end; i = x.unclaimed(i) {
		visit(x.entries[i].position)
		x.skip[i] = int32(i + 1)
	}
	return end - start
}

// unclaimed returns the first free entry from i on, and shortens the way there (Tarjan's path compression).
func (x *index) unclaimed(i int) int {
	free := i
	for x.skip[free] != 0 {
		free = int(x.skip[free])
	}
	for i < free {
		i, x.skip[i] = int(x.skip[i]), int32(free)
	}
	return free
}

// A catalogue indexes the entities of one dimension. Each shape has IDs of its own.
type catalogue [basis.Pyramid + 1]index

// A finder is the indexes of a catalogue that are not empty.
type finder []*index

func (c *catalogue) inUse() (f finder) {
	for shape := range c {
		if len(c[shape].entries) > 0 {
			f = append(f, &c[shape])
		}
	}
	return f
}

// find returns the position of the entity that has an ID, whatever its shape.
func (f finder) find(id int32) (position int32, found bool) {
	for _, x := range f {
		if i, found := x.search(id); found {
			return x.entries[i].position, true
		}
	}
	return 0, false
}
