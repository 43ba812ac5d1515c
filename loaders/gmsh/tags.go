package gmsh

import "fevis/internal/base/bulk"

// A tagIndex finds positions by tag. Tags that lie close together are in an
// array, which room bounds so that a large tag costs no more than a small one.
type tagIndex struct {
	room   int64
	first  int64   // the tag of near[0]
	near   []int32 // each position plus one
	others map[int64]int32
}

// indexFor returns an index for about n tags.
func indexFor(n int) tagIndex { return tagIndex{room: 4*int64(n) + 64} }

func (t *tagIndex) set(tag int64, position int32) {
	if len(t.near) == 0 && t.others == nil && tag >= t.room {
		t.first = tag - t.room/2
	}
	i := tag - t.first
	if i < 0 || i >= t.room {
		if t.others == nil {
			t.others = map[int64]int32{}
		}
		t.others[tag] = position
		return
	}
	if missing := int(i) + 1 - len(t.near); missing > 0 {
		t.near = bulk.Grow(t.near, missing)[:i+1]
	}
	t.near[i] = position + 1
}

func (t *tagIndex) find(tag int64) (position int32, found bool) {
	if i := uint64(tag - t.first); i < uint64(len(t.near)) {
		return t.near[i] - 1, t.near[i] != 0
	}
	position, found = t.others[tag]
	return position, found
}
