package vtk

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
	"fevis/loaders/internal/input"
)

// A numberType says how numbers are stored in binary data.
type numberType struct {
	kind numberKind
	bits int
}

type numberKind uint8

const (
	unsigned numberKind = iota
	signed
	floating
)

// numberTypes has the names of the XML formats and of the legacy one, in lower case.
var numberTypes = map[string]numberType{
	"bit":  {unsigned, 1},
	"int8": {signed, 8}, "uint8": {unsigned, 8}, "char": {signed, 8}, "signed_char": {signed, 8}, "unsigned_char": {unsigned, 8},
	"int16": {signed, 16}, "uint16": {unsigned, 16}, "short": {signed, 16}, "unsigned_short": {unsigned, 16},
	"int32": {signed, 32}, "uint32": {unsigned, 32}, "int": {signed, 32}, "unsigned_int": {unsigned, 32}, "vtkidtype": {signed, 32},
	"int64": {signed, 64}, "uint64": {unsigned, 64}, "long": {signed, 64}, "unsigned_long": {unsigned, 64},
	"float32": {floating, 32}, "float64": {floating, 64}, "float": {floating, 32}, "double": {floating, 64},
}

// bytes returns the size of n numbers.
func (t numberType) bytes(n int) int { return (n*t.bits + 7) / 8 }

// A sequence is numbers that are known to be there, or at least to have room in the file.
type sequence struct {
	count int
	// fill sets dst to the next numbers.
	fill func(dst []float64)
}

// textSequence leaves its errors in the scanner.
func textSequence(s *input.Scanner, count int) sequence {
	if !s.Holds(count) {
		s.EndsEarly("it is too short for %d numbers", count)
		count = 0
	}
	return sequence{count, func(dst []float64) {
		for i := 0; i < len(dst) && s.Err() == nil; i++ {
			dst[i] = s.Float("a number")
		}
	}}
}

func binarySequence(data []byte, t numberType, order binary.ByteOrder, count int) sequence {
	return sequence{count, func(dst []float64) {
		if len(dst) < 1<<16 || t.bits < 8 {
			t.decode(dst, data, order)
		} else {
			parallel.For(len(dst), func(start, end int) { t.decode(dst[start:end], data[t.bytes(start):], order) })
		}
		data = data[t.bytes(len(dst)):]
	}}
}

func (t numberType) decode(dst []float64, data []byte, order binary.ByteOrder) {
	swapped := order != binary.LittleEndian
	if t.bits == 64 && !swapped && t.kind != unsigned { // most of a large file
		for i := range dst {
			word := binary.LittleEndian.Uint64(data[8*i : 8*i+8])
			dst[i] = math.Float64frombits(word)
			if t.kind == signed {
				dst[i] = float64(int64(word))
			}
		}
		return
	}
	for i := range dst {
		var word uint64
		switch t.bits {
		case 64:
			word = binary.LittleEndian.Uint64(data[8*i:])
			if swapped {
				word = bits.ReverseBytes64(word)
			}
		case 32:
			word = uint64(order.Uint32(data[4*i:]))
		case 16:
			word = uint64(order.Uint16(data[2*i:]))
		case 8:
			word = uint64(data[i])
		default:
			word = uint64(data[i/8] >> (7 - i%8) & 1)
		}
		switch unused := 64 - t.bits; {
		case t.kind == signed:
			dst[i] = float64(int64(word<<unused) >> unused)
		case t.kind == unsigned:
			dst[i] = float64(word)
		case t.bits == 32:
			dst[i] = float64(math.Float32frombits(uint32(word)))
		default:
			dst[i] = math.Float64frombits(word)
		}
	}
}

func (s sequence) floats() []float64 {
	values := bulk.Make[float64](s.count)
	s.fill(values)
	return values
}

// appendIndices appends the numbers, or stops and says why if one is no whole number of 32 bits.
func (s sequence) appendIndices(dst []int32) ([]int32, error) {
	dst = bulk.Grow(dst, s.count)
	room := make([]float64, min(s.count, 1024))
	for left := s.count; left > 0; left -= len(room) {
		room = room[:min(left, len(room))]
		s.fill(room)
		added := dst[len(dst):][:len(room)]
		for i, x := range room {
			added[i] = int32(x)
			if float64(added[i]) != x {
				return nil, fmt.Errorf("expected a whole number of at most 32 bits, found %v", x)
			}
		}
		dst = dst[:len(dst)+len(room)]
	}
	return dst, nil
}
