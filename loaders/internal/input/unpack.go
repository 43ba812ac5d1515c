package input

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"fevis/internal/base/bulk"
)

// A packing is a way to compress a whole file.
type packing struct {
	name, tool, magic string
	// open returns a reader of the unpacked data, whose own memory is within a limit.
	open func(packed []byte, limit int) (io.ReadCloser, error)
}

var packings = []packing{
	{"gzip", "gunzip", "\x1f\x8b", openGzip},
	{"xz", "unxz", "\xfd7zXZ\x00", openXZ},
	{"zstd", "unzstd", "\x28\xb5\x2f\xfd", openZstd},
	{"zstd", "unzstd", "\x50\x2a\x4d\x18", openZstd}, // pzstd starts with a skippable frame
}

// UnpackLimit returns how many bytes a file of some size may unpack to. Meshes
// shrink about fivefold, but a constant field a thousandfold.
func UnpackLimit(size int) int { return max(512<<20, 100*size) }

// mayBePacked reports whether a file's first two bytes are those of a packing.
func mayBePacked(head []byte) bool {
	return slices.ContainsFunc(packings, func(p packing) bool { return p.magic[:2] == string(head) })
}

// unpack returns the content of a compressed file, and any other file as it is.
func unpack(data []byte, limit int) ([]byte, error) {
	for _, p := range packings {
		if bytes.HasPrefix(data, []byte(p.magic)) {
			return p.unpack(data, limit)
		}
	}
	return data, nil
}

var errTooLarge = errors.New("too large")

func (p packing) unpack(packed []byte, limit int) (data []byte, err error) {
	reader, err := p.open(packed, limit)
	if err == nil {
		defer reader.Close()
		room := bulk.Make[byte](min(p.expectedSize(packed), limit) + 1)
		data, err = bulk.AppendAll(room[:0], io.LimitReader(reader, int64(limit)+1))
	}
	switch {
	case len(data) > limit, errors.Is(err, errTooLarge), errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return nil, fmt.Errorf("the %s data unpacks to more than %d MiB, the limit for a file of its size: unpack it with %s first", p.name, limit>>20, p.tool)
	case err != nil:
		return nil, fmt.Errorf("damaged %s data: %w", p.name, err)
	}
	return data, nil
}

// expectedSize guesses the unpacked size. A gzip stream ends with it (RFC 1952), which is believed only within reason.
func (p packing) expectedSize(packed []byte) int {
	if p.name != "gzip" {
		return 5 * len(packed)
	}
	return min(int(binary.LittleEndian.Uint32(packed[len(packed)-4:])), 20*len(packed))
}

func openGzip(packed []byte, _ int) (io.ReadCloser, error) {
	return gzip.NewReader(bytes.NewReader(packed))
}

func openZstd(packed []byte, limit int) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(bytes.NewReader(packed), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(limit)))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

func openXZ(packed []byte, limit int) (io.ReadCloser, error) {
	if dictionaryBytes(packed) > int64(limit) {
		return nil, errTooLarge
	}
	reader, err := xz.ReaderConfig{DictCap: lzma.MinDictCap}.NewReader(bytes.NewReader(packed))
	if err == nil && !bytes.HasSuffix(bytes.TrimRight(packed, "\x00"), []byte("YZ")) {
		err = io.ErrUnexpectedEOF // the reader takes a cut between blocks for the end
	}
	return io.NopCloser(reader), err
}

// dictionaryBytes adds up the dictionaries that the blocks of an xz file ask for, since the reader
// allocates each unchecked. A block's header starts at a multiple of four bytes, with its
// length, and ends with its checksum ("The .xz File Format", sections 3.1 and 5.3.1).
func dictionaryBytes(packed []byte) (total int64) {
	const lzma2Filter = "\x21\x01"
	const longestStart = 23 // a length, flags, two sizes and the filter
	for ; len(packed) > 4; packed = packed[4:] {
		length := 4 * int(packed[0])
		if packed[1]&0x3f != 0 || length+4 > len(packed) {
			continue
		}
		header := packed[:length]
		if !bytes.Contains(header[:min(length, longestStart)], []byte(lzma2Filter)) {
			continue
		}
		at := bytes.LastIndex(header, []byte(lzma2Filter)) + len(lzma2Filter)
		if at < length && crc32.ChecksumIEEE(header) == binary.LittleEndian.Uint32(packed[length:]) {
			size, _ := lzma.DecodeDictCap(header[at]) // the reader refuses an invalid one
			total += size
		}
	}
	return total
}
