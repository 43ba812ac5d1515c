package vtk

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"fevis/loaders/internal/inflate"
)

type compressor struct {
	name      string
	bestRatio int // that the method can reach: a header that claims more is damaged
	unpack    func(dst, packed []byte) error
}

var compressors = map[string]*compressor{
	"vtkZLibDataCompressor": {"zlib", 1032, unpackZlib},
	"vtkLZ4DataCompressor":  {"LZ4", 255, unpackLZ4},
	"vtkLZMADataCompressor": {"LZMA", 8192, unpackXZ},
}

var errBlockSize = errors.New("a block has not the size that the header gives")

// readExactly fills dst and expects the end, at which a reader checks its checksum.
func readExactly(dst []byte, r io.Reader) error {
	if _, err := io.ReadFull(r, dst); err != nil {
		return err
	}
	_, err := io.ReadFull(r, make([]byte, 1))
	if err == nil {
		return errBlockSize
	} else if err == io.EOF {
		return nil
	}
	return err
}

func unpackZlib(dst, packed []byte) error {
	err := inflate.Zlib(packed, func(piece []byte, _ float64) error {
		if len(piece) > len(dst) {
			return errBlockSize
		}
		dst = dst[copy(dst, piece):]
		return nil
	})
	if err == nil && len(dst) > 0 {
		return errBlockSize
	}
	return err
}

func unpackLZ4(dst, packed []byte) error {
	n, err := lz4.UncompressBlock(packed, dst)
	if err == nil && n != len(dst) {
		return errBlockSize
	}
	return err
}

func unpackXZ(dst, packed []byte) error {
	config := xz.ReaderConfig{DictCap: max(len(dst), lzma.MinDictCap), SingleStream: true}
	r, err := config.NewReader(bytes.NewReader(withLeastDictionary(packed)))
	if err != nil {
		return err
	}
	return readExactly(dst, r)
}

// withLeastDictionary returns an xz stream whose first block asks for the
// smallest dictionary. Writers ask for up to 64 MiB, which the reader would
// allocate for every block, although none needs more than its own size.
// See section 3.1 of "The .xz File Format".
func withLeastDictionary(packed []byte) []byte {
	const streamHeader, lzma2Filter = 12, "\x21\x01"
	if len(packed) <= streamHeader || len(packed) < streamHeader+4*int(packed[streamHeader])+4 {
		return packed
	}
	packed = bytes.Clone(packed)
	size := 4 * int(packed[streamHeader])
	header, checksum := packed[streamHeader:][:size], packed[streamHeader+size:]
	if i := bytes.LastIndex(header, []byte(lzma2Filter)) + 2; i >= 2 && i < size {
		header[i] = 0
		binary.LittleEndian.PutUint32(checksum, crc32.ChecksumIEEE(header))
	}
	return packed
}
