package mfem

import (
	"math"
	"slices"

	"fevis/internal/base/bulk"
)

// A partTable numbers edges or faces in the order in which they are first met,
// as MFEM does, and remembers how each was first listed.
type partTable struct {
	newest []int32 // for each vertex, one more than the newest part whose lowest vertex it is
	parts  []part
}

type part struct {
	others        [3]int32 // the vertices but the lowest, ascending
	first, second int32    // the vertices that the first listing starts with
	older         int32    // the next entry in the chain of newest
}

func newPartTable(vertices int) *partTable { return &partTable{newest: make([]int32, vertices)} }

// number returns the number of the part with some of an element's corners,
// which is the next free one if the part is new.
func (t *partTable) number(vertices []int32, corners []int) int {
	first, second := vertices[corners[0]], vertices[corners[1]]
	a, b, c, d := min(first, second), max(first, second), int32(math.MaxInt32), int32(math.MaxInt32)
	if len(corners) > 2 {
		c = vertices[corners[2]]
		if len(corners) > 3 {
			c, d = min(c, vertices[corners[3]]), max(c, vertices[corners[3]])
		}
		a, b, c, d = min(a, c), min(b, d), max(a, c), max(b, d)
		b, c = min(b, c), max(b, c)
	}
	for n := t.newest[a]; n != 0; n = t.parts[n-1].older {
		if p := &t.parts[n-1]; p.others[0] == b && p.others[1] == c && p.others[2] == d {
			return int(n - 1)
		}
	}
	if len(t.parts) == cap(t.parts) {
		t.parts = bulk.Grow(t.parts, 3*len(t.newest)+1) // a grid has that many
	}
	t.parts = append(t.parts, part{[3]int32{b, c, d}, first, second, t.newest[a]})
	t.newest[a] = int32(len(t.parts))
	return len(t.parts) - 1
}

// An orientation says how to list a part's corners as MFEM does: an edge from its
// lower vertex to its higher, and a face as when it was first met. It is twice
// the corner to start from, plus 1 to go backwards.
type orientation uint8

func (t *partTable) orientation(part int, vertices []int32, corners []int) orientation {
	if len(corners) == 2 {
		if vertices[corners[0]] < vertices[corners[1]] {
			return 0
		}
		return 2
	}
	p := &t.parts[part]
	start := slices.IndexFunc(corners, func(corner int) bool { return vertices[corner] == p.first })
	next := start + 1
	if next == len(corners) {
		next = 0
	}
	if vertices[corners[next]] == p.second {
		return orientation(2 * start)
	}
	return orientation(2*start + 1)
}

func (o orientation) apply(corners []int) []int {
	n, turned := len(corners), make([]int, len(corners))
	step := 1 - 2*int(o%2)
	for i := range turned {
		turned[i] = corners[(int(o/2)+n+i*step)%n]
	}
	return turned
}
