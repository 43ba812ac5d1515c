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

// An orientation says how to list a face's corners so that they run as they did
// when the face was first met: twice the corner to start from, plus 1 to go backwards.
type orientation uint8

func (t *partTable) orientation(face int, vertices []int32, corners []int) orientation {
	p := &t.parts[face]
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

// edgeOrientation applies MFEM's rule that an edge runs from its lower vertex to its higher.
func edgeOrientation(vertices []int32, edge [2]int) orientation {
	if vertices[edge[0]] < vertices[edge[1]] {
		return 0
	}
	return 2
}
