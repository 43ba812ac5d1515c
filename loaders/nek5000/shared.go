package nek5000

import (
	"hash/maphash"
	"slices"
	"sync"
	"weak"

	"fevis/internal/base/stamp"
)

// inUse has the geometries that something still holds, so that steps share their mesh however they were opened:
// through an index, through a pattern or one by one.
var inUse struct {
	mutex   sync.Mutex
	entries []entry
}

type entry struct {
	geometry weak.Pointer[geometry]
	digest   uint64
	// The step on disk that last had these coordinates, and the stamps of its files.
	name   string
	stamps *stamp.Set
}

// sharedGeometry returns the mesh of a step that has coordinates. If one with the same coordinates is in use, it returns that.
func sharedGeometry(s *step) (*geometry, error) {
	inUse.mutex.Lock()
	defer inUse.mutex.Unlock()
	inUse.entries = slices.DeleteFunc(inUse.entries, func(e entry) bool { return e.geometry.Value() == nil })

	onDisk := !slices.ContainsFunc(s.parts, func(part *fieldFile) bool { return part.data != nil })
	g, _ := findInUse(func(e entry) bool { return onDisk && e.name == s.name() && !e.stamps.Changed() })
	if g != nil {
		return g, nil
	}
	var read entry
	if onDisk {
		read.name = s.name()
		read.stamps = stamp.Record(func() {
			for _, part := range s.parts {
				stamp.File(part.name)
			}
		})
	}
	var err error
	read.digest, err = s.digest()
	if err != nil {
		return nil, err
	}
	g, i := findInUse(func(e entry) bool { return e.digest == read.digest })
	if g != nil {
		inUse.entries = slices.Delete(inUse.entries, i, i+1)
	} else {
		g, err = readGeometry(s)
		if err != nil {
			return nil, err
		}
	}
	read.geometry = weak.Make(g)
	inUse.entries = append(inUse.entries, read)
	return g, nil
}

func findInUse(matches func(entry) bool) (g *geometry, index int) {
	index = slices.IndexFunc(inUse.entries, matches)
	if index < 0 {
		return nil, index
	}
	return inUse.entries[index].geometry.Value(), index
}

var seed = maphash.MakeSeed()

// digest returns a hash of the elements' numbers and coordinates that does not depend on their positions in the files.
func (s *step) digest() (uint64, error) {
	coordinates := s.variables()[0]
	size := s.dim * s.componentSize()
	hashes := make([]uint64, s.totalElements)
	err := s.inParallel(func(start, end int) error {
		return s.readBatches(coordinates, start, end, nil, func(position int, raw []byte) error {
			for element := range slices.Chunk(raw, size) {
				hashes[position] = maphash.Bytes(seed, element)
				position++
			}
			return nil
		})
	})
	digest := maphash.Comparable(seed, [3]int{s.wordSize, s.dim, s.side})
	for e, position := range s.positions {
		digest = maphash.Comparable(seed, [3]uint64{digest, uint64(s.ids[e]), hashes[position]})
	}
	return digest, err
}
