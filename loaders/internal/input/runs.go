package input

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"fevis/internal/base/parallel"
)

// A long run of numbers is cut into blocks of about blockSize bytes, which are parsed on all cores.
const blockSize = 1 << 16

// A block is a stretch of whole words, and the place of the first in its run.
type block struct{ start, end, first, words int }

// takeBlocks fills the start of values from as many whole blocks as they have room for, and
// returns their count. If those hold anything but numbers, such as a comment, it takes nothing.
// It leaves at least one value, so that the scanner ends on a word that it has read itself.
func (s *Scanner) takeBlocks(values []float64, finite bool) (taken int) {
	var blocks []block
	for start := s.pos; start+blockSize < len(s.data) && len(values) > blockSize/32; {
		end := wordEnd(s.data, start+blockSize)
		words := countWords(s.data[start:end])
		if taken+words >= len(values) {
			break
		}
		blocks = append(blocks, block{start, end, taken, words})
		start, taken = end, taken+words
	}
	if len(blocks) == 0 || slices.Contains(parallel.Map(len(blocks), func(start, end int) bool {
		return !slices.ContainsFunc(blocks[start:end], func(b block) bool {
			return !parseWords(s.data[b.start:b.end], values[b.first:][:b.words], finite)
		})
	}), false) {
		return 0
	}
	s.pos = blocks[len(blocks)-1].end
	return taken
}

// parseWords reports whether the text's words, of which there are as many as values, are numbers.
func parseWords(text []byte, values []float64, finite bool) bool {
	pos := 0
	for i := range values {
		for text[pos] <= ' ' {
			pos++
		}
		x, length := parseLeading(text[pos:])
		if end := pos + length; length == 0 || end < len(text) && text[end] > ' ' {
			var ok bool
			length = wordEnd(text, pos) - pos
			if x, ok = parseSlowly(text[pos:][:length]); !ok || finite && x-x != 0 {
				return false
			}
		}
		values[i], pos = x, pos+length
	}
	return true
}

func wordEnd(text []byte, pos int) int {
	for pos < len(text) && text[pos] > ' ' {
		pos++
	}
	return pos
}

// Eight bytes are handled at once as the lanes of an integer (Warren, Hacker's Delight, chapter 6).
const (
	lanes    = 0x0101010101010101
	laneTops = 0x80 * lanes
)

// above returns the top bits of the lanes that are greater than a limit below 128.
func above(eight, limit uint64) uint64 {
	return (eight&^laneTops + (127-limit)*lanes | eight) & laneTops
}

func countWords(text []byte) (words int) {
	var before uint64 // the top bit of the first lane, if a word goes on from the bytes before
	for ; len(text) >= 8; text = text[8:] {
		inWord := above(binary.LittleEndian.Uint64(text), ' ')
		words += bits.OnesCount64(inWord &^ (inWord<<8 | before))
		before = inWord >> 56
	}
	for _, c := range text {
		inWord := above(uint64(c), ' ')
		words += bits.OnesCount64(inWord &^ before)
		before = inWord
	}
	return words
}

var wholePowersOfTen = [9]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// leadingDigits returns the number that the digits at the start of eight bytes spell, and
// their count. The products join neighbouring lanes (Lemire, Software: Practice and Experience 51, 2021).
func leadingDigits(eight []byte) (number uint64, count int) {
	digits := binary.LittleEndian.Uint64(eight) ^ '0'*lanes
	count = bits.TrailingZeros64(above(digits, 9)) / 8
	digits <<= 64 - 8*count
	digits = digits * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	digits = digits * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return digits * (10000<<32 + 1) >> 32, count
}
