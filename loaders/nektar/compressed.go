package nektar

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"io"
	"iter"
	"math"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"

	"fevis/internal/bulk"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// inflationLimit returns how many bytes all of a file's compressed sections may
// yield. Even the records of a regular grid shrink by less than a fifth of this ratio.
func inflationLimit(file *input.File) int { return 1<<20 + 100*len(file.Data) }

// byteOrder returns the byte order of a compressed node, or nil for a plain one.
func (r *reader) byteOrder(n node) binary.ByteOrder {
	switch method := n.attribute("COMPRESSED"); input.Spelling(string(method), "B64Z-LittleEndian", "B64Z-BigEndian") {
	case "B64Z-LittleEndian":
		return binary.LittleEndian
	case "B64Z-BigEndian":
		return binary.BigEndian
	case "":
	default:
		r.fail(n.offset, "COMPRESSED must be B64Z-LittleEndian or B64Z-BigEndian, not %s", input.Quote(string(method)))
	}
	return nil
}

// A record is a row of integers and floats, of 64 bits each whatever BITSIZE says.
type record struct {
	data  []byte
	order binary.ByteOrder
}

const wordSize = 8

// integer returns word i, or -1 if it is negative or too large for an ID or count.
func (c record) integer(i int) int32 {
	if n := c.order.Uint64(c.data[wordSize*i:]); n <= math.MaxInt32 {
		return int32(n)
	}
	return -1
}

// A point's record is its ID and three coordinates.
const pointWords = 4

func (c record) point() (x basis.Point) {
	for k := range x {
		x[k] = math.Float64frombits(c.order.Uint64(c.data[wordSize*(1+k):]))
	}
	return x
}

// records unpacks a node's text into records of so many words, and says how many there are.
func (r *reader) records(n node, order binary.ByteOrder, words int) (all iter.Seq[record], count int) {
	size := words * wordSize
	data, err := r.inflater.inflate(r.text(n), r.inflatable+1)
	switch {
	case err != nil:
		r.fail(n.offset, "the compressed data in %s is damaged: %v", n.name, err)
	case len(data) > r.inflatable:
		r.fail(n.offset, "the compressed data in %s unpacks to far more than a mesh of this size can hold", n.name)
	case len(data)%size != 0:
		r.fail(n.offset, "the compressed data in %s has %d bytes, which is no whole number of %d-byte records", n.name, len(data), size)
	}
	if r.err != nil {
		data = nil
	}
	r.inflatable -= len(data)
	return func(yield func(record) bool) {
		for at := 0; at < len(data) && r.err == nil && yield(record{data[at : at+size], order}); at += size {
		}
	}, len(data) / size
}

// An inflater reuses its storage from one section to the next.
type inflater struct{ packed, data []byte }

// inflate decodes base64 and returns the first bytes, up to a limit, of the stream in it.
// Nektar++ writes zlib, padded with zero bytes; its user guide says gzip.
func (in *inflater) inflate(text []byte, limit int) ([]byte, error) {
	if text = bytes.TrimSpace(text); bytes.IndexByte(text, ' ') >= 0 || bytes.IndexByte(text, '\t') >= 0 { // base64 itself skips line ends
		text = bytes.Join(bytes.Fields(text), nil)
	}
	packed, err := base64.RawStdEncoding.AppendDecode(bulk.Grow(in.packed[:0], len(text)), bytes.TrimRight(text, "=\r\n"))
	in.packed = packed
	if err != nil || len(packed) == 0 {
		return nil, err
	}
	var stream io.Reader
	if bytes.HasPrefix(packed, []byte("\x1f\x8b")) {
		var member *gzip.Reader
		if member, err = gzip.NewReader(bytes.NewReader(packed)); err == nil {
			member.Multistream(false) // or the padding is taken for a second member
		}
		stream = member
	} else {
		stream, err = zlib.NewReader(bytes.NewReader(packed))
	}
	if err != nil {
		return nil, err
	}
	const usualRatio = 6
	in.data, err = bulk.AppendAll(bulk.Grow(in.data[:0], min(usualRatio*len(packed), 64<<20)), io.LimitReader(stream, int64(limit)))
	return in.data, err
}
