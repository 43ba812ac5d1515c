package gmsh

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"math"

	"fevis/loaders/internal/input"
)

// A layout is what $MeshFormat says about the sections that follow.
type layout struct {
	version           float64
	binary, bigEndian bool
	sizeBytes         int // of a binary count, from version 4
}

// A decoder reads the numbers of a section, be they text or binary. As with
// input.Scanner, its first error sticks, and from then on every number is zero.
type decoder struct {
	layout
	chunk chunk
	file  *input.File // the chunk's bytes, in which offsets are counted
	text  *input.Scanner

	inBinary bool   // whether rest, and not text, holds the next number
	rest     []byte // up to the end of the file
	failure  error  // any that is not text's
}

// begin loads a chunk, and starts with text at an offset in it.
func (d *decoder) begin(c chunk, offset int) {
	d.chunk, d.inBinary = c, false
	if d.file, d.failure = c.load(); d.failure != nil {
		d.file, offset = new(input.File), 0
	}
	d.text = d.file.ScanPart(offset, len(d.file.Data))
}

func (d *decoder) err() error { return cmp.Or(d.failure, d.text.Err()) }

func (d *decoder) fail(format string, args ...any) {
	if !d.inBinary {
		d.text.Fail(format, args...)
	} else if d.err() == nil {
		d.failure = d.file.Errorf("before byte %d: %s", d.chunk.start+int64(d.offset()), fmt.Sprintf(format, args...))
		d.rest = nil
	}
}

// offset returns the position of the next binary number, or of the last word.
func (d *decoder) offset() int {
	if d.inBinary {
		return len(d.file.Data) - len(d.rest)
	}
	return d.text.Offset()
}

// seek goes on with text at an offset.
func (d *decoder) seek(offset int) {
	if d.err() == nil {
		d.text, d.inBinary = d.file.ScanPart(offset, len(d.file.Data)), false
	}
}

// nextLine returns the position of the line after the last word.
func (d *decoder) nextLine() int {
	_, rest, _ := bytes.Cut(d.file.Data[d.text.Offset():], []byte("\n"))
	return len(d.file.Data) - len(rest)
}

// beginData switches to binary numbers at the next line, if the file has them.
func (d *decoder) beginData() { d.beginDataAt(d.nextLine()) }

func (d *decoder) beginDataAt(offset int) {
	if d.binary && d.err() == nil {
		d.inBinary, d.rest = true, d.file.Data[offset:]
	}
}

// expect takes the word that ends a section, and returns the position after it.
func (d *decoder) expect(word string) int {
	if d.inBinary {
		if rest := bytes.TrimLeft(d.rest, " \r\n"); !bytes.EqualFold(rest[:min(len(rest), len(word))], []byte(word)) {
			d.fail("expected %s", word)
		}
		d.seek(d.offset())
	}
	if d.text.Expect(word); d.err() != nil {
		return len(d.file.Data)
	}
	return d.offset() + len(word)
}

// skipTo moves to just before the next occurrence of a word.
func (d *decoder) skipTo(word string) {
	if n := input.IndexFold(d.file.Data[d.offset():], word); n >= 0 {
		d.seek(d.offset() + n)
	} else {
		d.fail("the file ends early: there is no %s", input.Quote(word))
	}
}

// take returns the next bytes or, after an error, zeros.
func (d *decoder) take(n int, what string) (taken []byte) {
	if len(d.rest) < n {
		d.fail("the file ends early: expected %s", what)
		return make([]byte, n)
	}
	taken, d.rest = d.rest[:n], d.rest[n:]
	return taken
}

func (d *decoder) take32(what string) uint32 {
	if d.bigEndian {
		return binary.BigEndian.Uint32(d.take(4, what))
	}
	return binary.LittleEndian.Uint32(d.take(4, what))
}

func (d *decoder) take64(what string) uint64 {
	if d.bigEndian {
		return binary.BigEndian.Uint64(d.take(8, what))
	}
	return binary.LittleEndian.Uint64(d.take(8, what))
}

// int reads what the manual calls an int.
func (d *decoder) int(what string) int {
	if d.inBinary {
		return int(int32(d.take32(what)))
	}
	return d.text.Int(what)
}

// dimension reads an entity's dimension. After an error it returns 0.
func (d *decoder) dimension() int {
	dim := d.int("an entity's dimension")
	if dim < 0 || dim > 3 {
		d.fail("an entity's dimension must be from 0 to 3, not %d", dim)
		return 0
	}
	return dim
}

// whole reads a whole number that takes 4 or 8 bytes if it is binary.
func (d *decoder) whole(what string, width int) int64 {
	switch {
	case !d.inBinary:
		return d.text.Int64(what)
	case width == 4:
		return int64(d.take32(what))
	}
	return int64(d.take64(what))
}

// size reads what the manual calls a size_t.
func (d *decoder) size(what string) int64 { return d.whole(what, d.sizeBytes) }

// tag reads the tag of a node or element, which grew from an int to a size_t in version 4.1.
func (d *decoder) tag(what string) int64 {
	if d.version < 4.1 {
		return d.whole(what, 4)
	}
	return d.size(what)
}

// words takes the next n numbers at once if they are in the usual binary form, of 64 bits
// in little-endian order. Otherwise, or if they are not all there, it returns nil.
func (d *decoder) words(n int) (taken []byte) {
	if d.inBinary && d.version >= 4.1 && d.sizeBytes == 8 && !d.bigEndian && len(d.rest) >= 8*n {
		taken, d.rest = d.rest[:8*n], d.rest[8*n:]
	}
	return taken
}

// tags fills a list with the next tags.
func (d *decoder) tags(list []int64, what string) {
	if words := d.words(len(list)); words != nil {
		for i := range list {
			list[i] = int64(binary.LittleEndian.Uint64(words[8*i : 8*i+8]))
		}
		return
	}
	for i := range list {
		list[i] = d.tag(what)
	}
}

// point reads three floats.
func (d *decoder) point(what string) (x, y, z float64) {
	if words := d.words(3); words != nil {
		at := func(i int) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(words[8*i : 8*i+8])) }
		return at(0), at(1), at(2)
	}
	return d.float(what), d.float(what), d.float(what)
}

// count reads a number of things that follow, each of at least so many numbers.
func (d *decoder) count(things string, numbers int) int {
	return d.checked(d.size("the number of "+things), things, numbers)
}

// checked returns a count if the rest of the file can hold that many things, and otherwise 0.
func (d *decoder) checked(count int64, things string, numbers int) int {
	shortest := 2 // a digit and a blank
	if d.inBinary {
		shortest = 4
	}
	if room := (len(d.file.Data) - d.offset()) / shortest / numbers; count < 0 {
		d.fail("the number of %s is negative", things)
	} else if count > int64(room) {
		d.fail("the file ends early: it is too short for %d %s", count, things)
	}
	if d.err() != nil {
		return 0
	}
	return int(count)
}

func (d *decoder) float(what string) float64 {
	if d.inBinary {
		return math.Float64frombits(d.take64(what))
	}
	return d.text.Float(what)
}

func (d *decoder) skipFloats(what string, n int) {
	for range n {
		d.float(what)
	}
}
