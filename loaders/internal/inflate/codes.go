package inflate

import (
	"math/bits"
	"slices"
	"sync"
)

// An entry is a symbol's meaning and the size of its code. From the lowest bit it holds the size with
// the extra bits that follow the code (8 bits), the size without them (4), a kind (4) and a base value (16).
type entry uint32

// The kinds of entry. A span is a match's length or distance.
const (
	literal entry = 1 << (12 + iota)
	span
	endOfBlock
	invalid
)

func (e entry) size() uint { return uint(e & 63) }
func (e entry) base() uint { return uint(e >> 16) }

// value adds the extra bits to the base. The bits start with the entry's code.
func (e entry) value(bits uint64) uint { return e.base() + uint(bits&(1<<e.size()-1)>>(e>>8&15)) }

// appendSpans appends the meanings of lengths or distances, which cover the numbers from first without gaps.
// After two groups of plain numbers, each group has one more extra bit (RFC 1951, section 3.2.5).
func appendSpans(meanings []entry, count, group int, first entry) []entry {
	for i := range count {
		extra := entry(max(i/group-1, 0))
		meanings, first = append(meanings, first<<16|span|extra), first+1<<extra
	}
	return meanings
}

func literals(count int) (meanings []entry) {
	for i := range entry(count) {
		meanings = append(meanings, i<<16|literal)
	}
	return meanings
}

// The meanings of the symbols in each of the three alphabets.
var (
	symbolMeanings   = append(appendSpans(append(literals(256), endOfBlock), 28, 4, 3), longestMatch<<16|span, invalid, invalid)
	distanceMeanings = append(appendSpans(nil, 30, 2, 1), invalid, invalid)
	sizeMeanings     = literals(len(sizeOrder))
)

const (
	longestCode = 15
	shortSize   = 11
	shortCodes  = 1 << shortSize
)

// A code is a canonical Huffman code (RFC 1951, section 3.2.2).
type code struct {
	short [shortCodes]entry // by the next bits; 0 if they start no code of up to shortSize

	sorted [288]entry // by code
	// For each size: its lowest code, the number of its codes, and where they start in sorted.
	lowest, count, start [longestCode + 1]uint16
}

// build sets up the code that has the given size for each symbol, or 0 for those that it lacks.
// It reports whether the codes use up all strings of bits, as they must unless there is at most one.
func (c *code) build(sizes []uint8, meanings []entry) bool {
	clear(c.count[:])
	for _, size := range sizes {
		c.count[size]++
	}
	used, total := 0, uint16(0)
	for size := 1; size <= longestCode; size++ {
		c.lowest[size], c.start[size] = uint16(2*used), total
		used, total = 2*used+int(c.count[size]), total+c.count[size]
	}
	if used != 1<<longestCode && total > 0 && !(total == 1 && c.count[1] == 1) {
		return false
	}
	next := c.start
	for symbol, size := range sizes {
		if size > 0 {
			c.sorted[next[size]] = meanings[symbol] + entry(size) + entry(size)<<8
			next[size]++
		}
	}
	// Codes come highest bit first. Doubling the table repeats the shorter ones for each bit that may follow them.
	c.short[0] = 0
	for size := 1; size <= shortSize; size++ {
		copy(c.short[1<<(size-1):], c.short[:1<<(size-1)])
		for i := range c.count[size] {
			c.short[bits.Reverse16(c.lowest[size]+i)>>(16-size)] = c.sorted[c.start[size]+i]
		}
	}
	return true
}

// long returns the entry for bits that start no short code.
func (c *code) long(next uint64) entry {
	reversed := bits.Reverse16(uint16(next))
	for size := shortSize + 1; size <= longestCode; size++ {
		if i := reversed>>(16-size) - c.lowest[size]; i < c.count[size] {
			return c.sorted[c.start[size]+i]
		}
	}
	return invalid
}

// fixedCodes are those of RFC 1951, section 3.2.6.
var fixedCodes = sync.OnceValues(func() (symbols, distances code) {
	run := func(size uint8, count int) []uint8 { return slices.Repeat([]uint8{size}, count) }
	symbols.build(slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8)), symbolMeanings)
	distances.build(run(5, 32), distanceMeanings)
	return symbols, distances
})

// sizeOrder is that in which a block gives the sizes of the code for its other codes' sizes.
var sizeOrder = [...]int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

// readCodes reads the header of a dynamic block (RFC 1951, section 3.2.7).
func (d *decoder) readCodes() error {
	const mostSymbols, mostDistances = 286, 30
	symbols, distances := 257+d.read(5), 1+d.read(5)
	var sizeSizes [len(sizeOrder)]uint8
	for _, symbol := range sizeOrder[:4+d.read(4)] {
		sizeSizes[symbol] = uint8(d.read(3))
	}
	sizeCode := &d.distances // which is free until the end
	if symbols > mostSymbols || distances > mostDistances || !sizeCode.build(sizeSizes[:], sizeMeanings) {
		return errCorrupt
	}
	sizes := make([]uint8, 0, mostSymbols+mostDistances)
	for len(sizes) < symbols+distances {
		symbol := sizeCode.short[peek(d.in, d.bit)%shortCodes]
		d.bit += symbol.size()
		size, repeats := uint8(symbol.base()), 1
		switch {
		case symbol == 0, size == 16 && len(sizes) == 0:
			return errCorrupt
		case size == 16:
			size, repeats = sizes[len(sizes)-1], 3+d.read(2)
		case size == 17:
			size, repeats = 0, 3+d.read(3)
		case size == 18:
			size, repeats = 0, 11+d.read(7)
		}
		for range repeats {
			sizes = append(sizes, size)
		}
	}
	if len(sizes) > symbols+distances || !d.symbols.build(sizes[:symbols], symbolMeanings) || !d.distances.build(sizes[symbols:], distanceMeanings) {
		return errCorrupt
	}
	return nil
}
