package nektar

import (
	"bytes"
	"fmt"
	"iter"
	"strconv"

	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
)

// A node is an XML element. An element, in this package, is one of the mesh.
type node = markup.Element

// A tagReader takes values from nodes. Its first error sticks, and ends every iteration.
type tagReader struct {
	file    *input.File   // with its comments blanked out
	scanner input.Scanner // which would otherwise be allocated for every node
	err     error
	// objects is nil unless an HDF5 file is being read. An offset then stands for one of these places in it.
	objects []string

	counted, lines int // an offset, and the count of lines before it
}

func (r *tagReader) fail(offset int, format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s: %s", r.placeOf(offset), fmt.Sprintf(format, args...))
	}
}

// placeOf returns the file and line of an offset, as errors start. It is quick if the offsets ascend.
func (r *tagReader) placeOf(offset int) string {
	if r.objects != nil {
		return r.objects[offset]
	}
	if offset < r.counted {
		r.counted, r.lines = 0, 0
	}
	r.lines += bytes.Count(r.file.Data[r.counted:offset], []byte("\n"))
	r.counted = offset
	return fmt.Sprintf("%s:%d", r.file.Name, r.file.LinesBefore+r.lines+1)
}

// children yields the nodes in a parent.
func (r *tagReader) children(parent node) iter.Seq[node] {
	return func(yield func(node) bool) {
		for child, err := range markup.Children(r.file, parent) {
			if r.err == nil {
				r.err = err
			}
			if r.err != nil || !yield(child) {
				return
			}
		}
	}
}

func (r *tagReader) unexpected(child, parent node) {
	r.fail(child.Offset, "the tag %s does not belong in %s", input.Quote(child.Name), parent.Name)
}

func (r *tagReader) text(n node) []byte { return r.file.Data[n.Start:n.End] }

// integer returns an attribute that must be there, and be a whole number from 0.
func (r *tagReader) integer(n node, name string) int32 {
	value := n.RawAttribute(name)
	number, err := strconv.ParseUint(string(value), 10, 31)
	if value == nil {
		r.fail(n.Offset, "the %s tag has no %s", n.Name, name)
	} else if err != nil {
		r.fail(n.Offset, "%s must be a whole number from 0 to 2147483647, not %s", name, input.Quote(string(value)))
	}
	return int32(number)
}

// eachWord calls read until it has taken all the words in a node.
func (r *tagReader) eachWord(n node, read func(*input.Scanner)) {
	r.scanner = *r.file.ScanPart(n.Start, n.End)
	s := &r.scanner
	for !s.AtEnd() {
		read(s)
	}
	if r.err == nil {
		r.err = s.Err()
	}
}
