package vtk

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
)

var errShort = errors.New("the data ends early")

// A stream gives out bytes that are stored as they are, or in base64.
type stream struct {
	data    []byte
	base64  bool
	decoded []byte // and not yet taken
}

func (s *stream) take(n int) (taken []byte, err error) {
	if n > len(s.data)+len(s.decoded) {
		return nil, errShort
	}
	if !s.base64 {
		taken, s.data = s.data[:n], s.data[n:]
		return taken, nil
	}
	for s.decoded = bulk.Grow(s.decoded, n+2); len(s.decoded) < n; {
		length := (n - len(s.decoded) + 2) / 3 * 4
		if length > len(s.data) {
			return nil, errShort
		}
		// A header may be encoded apart from its data, and so be padded.
		if padding := bytes.IndexByte(s.data[:length], '='); padding >= 0 {
			length = padding/4*4 + 4
		}
		if s.decoded, err = base64.StdEncoding.AppendDecode(s.decoded, s.data[:length]); err != nil {
			return nil, errors.New("the data is not base64, or ends early")
		}
		s.data = s.data[length:]
	}
	taken, s.decoded = s.decoded[:n:n], s.decoded[n:]
	return taken, nil
}

// withoutBlanks returns base64 text in one piece.
func withoutBlanks(text []byte) []byte {
	text = bytes.TrimSpace(text)
	for _, blank := range []byte(" \n\r\t") {
		if bytes.IndexByte(text, blank) >= 0 {
			return bytes.Join(bytes.Fields(text), nil)
		}
	}
	return text
}

// A binaryFormat is how an XML file stores the bytes of its arrays.
type binaryFormat struct {
	order      binary.ByteOrder
	header     numberType
	compressor *compressor // or nil
}

// maxBytes is more than any array has, and keeps sums of sizes from overflowing.
const maxBytes = 1 << 40

func (f *binaryFormat) sizes(s *stream, count int) ([]int, error) {
	data, err := s.take(f.header.bytes(count))
	if err != nil {
		return nil, err
	}
	sizes := make([]int, count)
	for i, size := range binarySequence(data, f.header, f.order, count).floats() {
		sizes[i] = int(min(size, maxBytes))
	}
	return sizes, nil
}

// read returns the first n bytes of an array, and how many it claims to have.
func (f *binaryFormat) read(s *stream, n int) (data []byte, size int, err error) {
	if f.compressor != nil {
		return f.readBlocks(s, n)
	}
	header, err := f.sizes(s, 1)
	if err != nil {
		return nil, 0, err
	} else if header[0] < n {
		return nil, 0, wrongSize(header[0], n)
	}
	data, err = s.take(n)
	return data, header[0], err
}

// maxSurplus is the most bytes that are unpacked beyond those that are needed.
const maxSurplus = 1 << 20

func wrongSize(has, needs int) error { return fmt.Errorf("it has %d bytes, but needs %d", has, needs) }

// readBlocks reads compressed data. Its header has the number of blocks, their
// size, the size of the last one or 0 if that is whole, and each one's packed size.
func (f *binaryFormat) readBlocks(s *stream, n int) (data []byte, size int, err error) {
	header, err := f.sizes(s, 3)
	if err != nil {
		return nil, 0, err
	}
	count, whole := header[0], header[1]
	packedSizes, err := f.sizes(s, count)
	if err != nil {
		return nil, 0, err
	}
	packed, ends := make([][]byte, count), make([]int, count+1)
	for i, packedSize := range packedSizes {
		if packed[i], err = s.take(packedSize); err != nil {
			return nil, 0, err
		}
		unpacked := whole
		if i == count-1 {
			unpacked = cmp.Or(header[2], whole)
		}
		if unpacked > packedSize*f.compressor.bestRatio {
			return nil, 0, fmt.Errorf("a block of %d bytes cannot unpack to %d", packedSize, unpacked)
		}
		ends[i+1] = ends[i] + unpacked
	}
	size = ends[count]
	if size < n {
		return nil, 0, wrongSize(size, n)
	}
	count, _ = slices.BinarySearch(ends, n) // the blocks that are needed
	if ends[count]-n > maxSurplus {
		return nil, 0, wrongSize(size, n)
	}
	data = bulk.Make[byte](ends[count])
	err = cmp.Or(parallel.Map(count, func(start, end int) error {
		for i := start; i < end; i++ {
			if err := f.compressor.unpack(data[ends[i]:ends[i+1]], packed[i]); err != nil {
				return fmt.Errorf("damaged %s data: %w", f.compressor.name, err)
			}
		}
		return nil
	})...)
	return data[:n], size, err
}
