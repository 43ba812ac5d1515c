package inflate

import "encoding/binary"

// An adler is the checksum of RFC 1950, section 8.2: one plus the sum of the bytes, and the sum of
// those sums. It adds eight bytes at a time, in a quarter of the time of hash/adler32.
type adler struct{ bytes, sums uint64 }

func newAdler() adler { return adler{bytes: 1} }

func (a *adler) sum() uint32 { return uint32(a.sums<<16 | a.bytes) }

// add takes up to PieceSize bytes, for which the sums cannot overflow.
func (a *adler) add(data []byte) {
	const (
		modulus = 65521
		run     = 128 // so many bytes fit the sums in lanes of 16 bits
		lanes   = 0x00ff00ff00ff00ff
	)
	bytes, sums := a.bytes, a.sums
	for ; len(data) >= run; data = data[run:] {
		var even, odd, evenSums, oddSums uint64
		for at := 0; at < run; at += 16 {
			first, second := binary.LittleEndian.Uint64(data[at:at+8]), binary.LittleEndian.Uint64(data[at+8:at+16])
			evenSums, oddSums = evenSums+even, oddSums+odd
			even, odd = even+first&lanes, odd+first>>8&lanes
			evenSums, oddSums = evenSums+even, oddSums+odd
			even, odd = even+second&lanes, odd+second>>8&lanes
		}
		// Byte i of a word counts 8−i times in that word, and 8 times in each later one.
		sums += run*bytes + 8*weigh(evenSums+oddSums, 1, 1, 1, 1) + weigh(even, 8, 6, 4, 2) + weigh(odd, 7, 5, 3, 1)
		bytes += weigh(even+odd, 1, 1, 1, 1)
	}
	for _, b := range data {
		bytes += uint64(b)
		sums += bytes
	}
	a.bytes, a.sums = bytes%modulus, sums%modulus
}

// weigh returns a weighted sum of four lanes.
func weigh(lanes, a, b, c, d uint64) uint64 {
	return a*(lanes&0xffff) + b*(lanes>>16&0xffff) + c*(lanes>>32&0xffff) + d*(lanes>>48)
}
