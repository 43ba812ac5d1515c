package nek5000

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"fevis/internal/base/parallel"
	"fevis/loaders/internal/input"
)

// A step is the files that were written at one time.
//
// An element's position counts through the files in turn. It depends on how the run was partitioned,
// so the mesh has the elements in the order of their numbers, which is the same in every step.
type step struct {
	layout
	parts     []*fieldFile
	ids       []int64 // the elements' numbers, ascending
	positions []int32 // of the elements with those numbers
}

// openStep finds the other files of the step that a file is part of, and reads the elements' numbers.
func openStep(file *fieldFile) (*step, error) {
	s := &step{layout: file.layout}
	elements := 0
	for index := range file.files {
		part, err := file.openPart(index)
		if err != nil {
			return nil, err
		}
		if err := part.checkSize(part.size); err != nil {
			return nil, part.errorf("%w", err)
		}
		s.parts = append(s.parts, part)
		elements += part.elements
	}
	if elements != s.totalElements {
		return nil, file.errorf("the %d files of this step have %d elements, but the header says %d", s.files, elements, s.totalElements)
	}
	if elements == 0 {
		return nil, file.errorf("the mesh has no elements")
	}
	return s, s.readNumbers()
}

// openPart opens one file of f's step.
func (f *fieldFile) openPart(index int) (*fieldFile, error) {
	if index == f.index {
		return f, nil
	}
	paths := f.pathsOfPart(index)
	if paths == nil {
		return nil, f.errorf("this is one of the %d files of a step, and the others are found only from a name such as case%d.f00001", f.files, f.index)
	}
	path := paths[firstPresent(paths)]
	part, err := openFile(input.Listed{Path: path, Place: fmt.Sprintf("%s: the step has %d files", f.name, f.files)})
	if err != nil {
		return nil, err
	}
	if part.layout != f.layout || part.index != index {
		return nil, part.errorf("the header is not that of file %d of the step in %s", index, f.name)
	}
	return part, nil
}

func (s *step) readNumbers() error {
	numbers := make([]int32, 0, s.totalElements)
	for _, part := range s.parts {
		raw := make([]byte, 4*part.elements)
		if err := part.readWords(raw, headerSize, 4); err != nil {
			return err
		}
		for word := range slices.Chunk(raw, 4) {
			numbers = append(numbers, int32(binary.LittleEndian.Uint32(word)))
		}
	}
	s.positions = make([]int32, len(numbers))
	for i := range s.positions {
		s.positions[i] = int32(i)
	}
	slices.SortFunc(s.positions, func(a, b int32) int { return cmp.Or(cmp.Compare(numbers[a], numbers[b]), cmp.Compare(a, b)) })
	s.ids = make([]int64, len(numbers))
	for e, position := range s.positions {
		s.ids[e] = int64(numbers[position])
	}
	return nil
}

// name returns the name of the step's first file.
func (s *step) name() string { return s.parts[0].name }

// otherPaths lists the step's files, but for one.
func (s *step) otherPaths(known string) (paths []string) {
	for _, part := range s.parts {
		if part.name != known {
			paths = append(paths, part.name)
		}
	}
	return paths
}

// locate returns the file that has a position, and the element's place in it.
func (s *step) locate(position int) (part *fieldFile, local int) {
	for _, part = range s.parts {
		if position < part.elements {
			break
		}
		position -= part.elements
	}
	return part, position
}

// batchSize is about how many bytes are read at once, so that they are used while they are in the processor's cache.
const batchSize = 1 << 18

// readBatches reads a variable for the positions from start to end, and passes each batch to use with its first position.
// If keep is not nil, it has room for all positions and gets the values. Otherwise they last only during the call.
func (s *step) readBatches(v variable, start, end int, keep []byte, use func(position int, raw []byte) error) error {
	size := v.components * s.componentSize()
	var buffer []byte
	for position := start; position < end; {
		part, local := s.locate(position)
		count := min(end-position, part.elements-local, batchSize/size+1)
		if keep != nil {
			buffer = keep[position*size:]
		} else if len(buffer) < count*size {
			buffer = make([]byte, count*size)
		}
		raw := buffer[:count*size]
		if err := part.readWords(raw, part.offset(v.before)+int64(local)*int64(size), s.wordSize); err != nil {
			return err
		}
		if err := use(position, raw); err != nil {
			return err
		}
		position += count
	}
	return nil
}

// inParallel spreads work on ranges of positions over the cores, and returns the error of the earliest.
func (s *step) inParallel(work func(start, end int) error) error {
	return cmp.Or(parallel.Map(s.totalElements, work)...)
}
