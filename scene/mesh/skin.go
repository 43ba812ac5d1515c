package mesh

import (
	"math/bits"
	"slices"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
	"fevis/internal/base/scramble"
)

// Skin returns the sides that no other element touches, in the order of the elements.
// A solid that is listed again counts only once.
func (m *Mesh) Skin() []Side {
	skin := slices.Clone(m.inSpace().lone())
	covered := slices.SortedFunc(slices.Values(m.Covered), Side.Compare)
	return slices.DeleteFunc(skin, func(side Side) bool {
		_, found := slices.BinarySearchFunc(covered, side, Side.Compare)
		return found || m.IsInnerSide(side)
	})
}

// Compare orders sides by element, then by index.
func (s Side) Compare(other Side) int {
	return (int(s.Element)-int(other.Element))*8 + int(s.Index) - int(other.Index)
}

func (t *topology) findLone() []Side {
	parities, suspects := t.parities()
	repeats := t.repeatsAt(suspects)
	for _, e := range repeats {
		t.addParities(parities, int(e))
	}
	lone := slices.Concat(parallel.Map(len(parities), func(start, end int) (lone []Side) {
		sides := sideSet{without: repeats}
		for v := start; v < end; v++ {
			if parities[v] == 0 {
				continue
			}
			t.sidesFrom(int32(v), &sides)
			for _, match := range sides.matches {
				if match.last == match.first {
					lone = append(lone, match.first)
				}
			}
		}
		return lone
	})...)
	slices.SortFunc(lone, Side.Compare)
	return lone
}

// parities returns for each vertex the exclusive or of the hashes of the sides whose lowest vertex it is. Those of a
// shared side cancel, so it is 0 within the mesh. Where a side is not shared, the chance of that is one in 2⁶⁴.
//
// It also returns the vertices that may be the lowest of two solids with the same vertices,
// by a Bloom filter of one word for each (Bloom, CACM 13, 1970).
func (t *topology) parities() (parities []uint64, suspects []int32) {
	parities = bulk.Make[uint64](t.vertexCount())
	filters := bulk.Make[uint64](t.vertexCount())
	for e, shape := range t.Shapes {
		hash, lowest := scramble.Bits(t.addParities(parities, e)), slices.Min(t.Corners(e))
		marks := uint64(1)<<(hash&63) | 1<<(hash>>6&63) | 1<<(hash>>12&63)
		if filters[lowest]&marks == marks && shape.Dim() == 3 {
			suspects = append(suspects, lowest)
		}
		filters[lowest] |= marks
	}
	slices.Sort(suspects)
	return parities, slices.Compact(suspects)
}

// addParities puts the sides of a cell into the parities, or takes them out again. It returns the sum of its vertices' hashes.
func (t *topology) addParities(parities []uint64, e int) (all uint64) {
	var hashes [8]uint64
	corners := t.Corners(e)
	for i, v := range corners {
		hashes[i] = scramble.Bits(uint64(v))
		all += hashes[i]
	}
	for _, side := range t.Shapes[e].Sides() {
		lowest, sum := int32(noVertex), uint64(0)
		for _, corner := range side {
			lowest, sum = min(lowest, corners[corner]), sum+hashes[corner]
		}
		parities[lowest] ^= scramble.Bits(sum)
	}
	return all
}

// repeatsAt returns, ascending, the cells that have the vertices of an earlier one, if their lowest is among some.
func (t *topology) repeatsAt(lowest []int32) (repeats []int32) {
	for _, v := range lowest {
		firsts := map[vertexSet]int32{}
		for _, e := range t.cellsAt(v) {
			vertices := t.vertexSet(int(e))
			if first, seen := firsts[vertices]; !seen {
				firsts[vertices] = e
			} else if first != e && vertices[0] == v {
				repeats = append(repeats, e)
			}
		}
	}
	slices.Sort(repeats)
	return slices.Compact(repeats)
}

// A vertexSet is a cell's vertices in ascending order, padded with zeros.
type vertexSet [8]int32

func (c *Cells) vertexSet(e int) (set vertexSet) {
	slices.Sort(set[:copy(set[:], c.Corners(e))])
	return set
}

// A sideSet gathers the sides that have the same vertices.
type sideSet struct {
	matches []sideMatch
	index   map[sideKey]int // positions in matches, from 1; nil while they are few enough to scan
	without []int32         // the cells to leave out, ascending
	// met, unless nil, is told of each side and the one before it with its vertices.
	met func(side, previous Side)
}

type sideMatch struct {
	key         sideKey
	first, last Side
}

// sidesFrom fills a set with the sides whose lowest vertex is v, in the order of the elements.
func (t *topology) sidesFrom(v int32, set *sideSet) {
	set.matches, set.index = set.matches[:0], nil
	const mostScanned = 100
	if len(t.cellsAt(v)) > mostScanned {
		set.index = map[sideKey]int{}
	}
	previous := int32(-1)
	for _, e := range t.cellsAt(v) {
		if _, leftOut := slices.BinarySearch(set.without, e); leftOut || e == previous {
			continue
		}
		previous = e
		corners := t.Corners(int(e))
	sides:
		for i, side := range t.Shapes[e].Sides() {
			for _, corner := range side {
				if corners[corner] < v {
					continue sides
				}
			}
			if key := sideVertices(corners, side).sorted(); key[0] == v {
				set.add(key, Side{e, uint8(i)})
			}
		}
	}
}

func (s *sideSet) add(key sideKey, side Side) {
	i := len(s.matches) - 1
	if s.index == nil {
		for i >= 0 && s.matches[i].key != key {
			i--
		}
	} else if i = s.index[key] - 1; i < 0 {
		s.index[key] = len(s.matches) + 1
	}
	if i < 0 {
		s.matches = append(s.matches, sideMatch{key, side, side})
		return
	}
	if s.met != nil {
		s.met(side, s.matches[i].last)
	}
	s.matches[i].last = side
}

// Colouring gives each element the lowest number that no earlier element across
// one of its sides has. Of several across one side, only the last counts.
func (m *Mesh) Colouring() []float64 {
	t := m.inSpace()
	pairs := slices.Concat(parallel.Map(t.vertexCount(), func(start, end int) (pairs [][2]int32) {
		sides := sideSet{met: func(side, previous Side) {
			if side.Element != previous.Element {
				pairs = append(pairs, [2]int32{side.Element, previous.Element})
			}
		}}
		for v := start; v < end; v++ {
			t.sidesFrom(int32(v), &sides)
		}
		return pairs
	})...)
	slices.SortFunc(pairs, func(a, b [2]int32) int { return int(a[0] - b[0]) })
	colours := make([]float64, m.Len())
	taken := uint(0) // a bit for each colour
	for i, pair := range pairs {
		if i > 0 && pair[0] != pairs[i-1][0] {
			taken = 0
		}
		taken |= 1 << int(colours[pair[1]])
		colours[pair[0]] = float64(bits.TrailingZeros(^taken))
	}
	return colours
}
