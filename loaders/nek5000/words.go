package nek5000

import (
	"encoding/binary"
	"math"
)

// unpack puts little-endian numbers of 4 or 8 bytes into dst, a stride apart.
func unpack(dst []float64, stride int, raw []byte, wordSize int) {
	if wordSize == 4 {
		for i := 0; len(raw) >= 4; i += stride {
			dst[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(raw)))
			raw = raw[4:]
		}
		return
	}
	for i := 0; len(raw) >= 8; i += stride {
		dst[i] = math.Float64frombits(binary.LittleEndian.Uint64(raw))
		raw = raw[8:]
	}
}

// countNonFinite returns how many such numbers are NaN or infinite, which is to say that their exponent has all its bits set.
func countNonFinite(raw []byte, wordSize int) (count int) {
	var exponent uint32 = 0x7f800000 // in a number's last four bytes
	if wordSize == 8 {
		exponent = 0x7ff00000
	}
	for end := wordSize; end <= len(raw); end += wordSize {
		if binary.LittleEndian.Uint32(raw[end-4:end])&exponent == exponent {
			count++
		}
	}
	return count
}
