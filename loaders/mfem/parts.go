package mfem

import "slices"

// A partTable numbers edges or faces in the order in which they are first met,
// as MFEM does, and remembers how each was first listed.
type partTable struct {
	newest []int32 // for each vertex, one more than the newest part whose lowest vertex it is
	parts  []part
}

type part struct {
	sorted        [4]int32
	first, second int32 // the vertices that the first listing starts with
	older         int32 // the next entry in the chain of newest
}

func newPartTable(vertices int) *partTable { return &partTable{newest: make([]int32, vertices)} }

// number returns the number of the part with some of an element's corners,
// which is the next free one if the part is new.
func (t *partTable) number(vertices []int32, corners []int) int {
	p := part{sorted: [4]int32{-1, -1, -1, -1}, first: vertices[corners[0]], second: vertices[corners[1]]}
	for i, corner := range corners {
		p.sorted[i] = vertices[corner]
	}
	slices.Sort(p.sorted[:len(corners)])
	p.older = t.newest[p.sorted[0]]
	for n := p.older; n != 0; n = t.parts[n-1].older {
		if t.parts[n-1].sorted == p.sorted {
			return int(n - 1)
		}
	}
	t.parts = append(t.parts, p)
	t.newest[p.sorted[0]] = int32(len(t.parts))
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
	if vertices[corners[(start+1)%len(corners)]] == p.second {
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
