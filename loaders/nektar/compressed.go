package nektar

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/bits"

	"github.com/klauspost/compress/gzip"

	"fevis/internal/base/bulk"
	"fevis/loaders/internal/inflate"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// mostInflation is the ratio by which compressed text may grow. Even the records of a regular grid reach less than a fifth of it.
const mostInflation = 100

// inflationLimit returns how many bytes all of a file's compressed sections may yield.
func inflationLimit(file *input.File) int { return 1<<20 + mostInflation*len(file.Data) }

var errTooLarge = errors.New("too large")

// A packing is how a node holds its records.
type packing int

const (
	plain packing = iota
	littleEndian
	bigEndian
)

func (r *tagReader) packing(n node) packing {
	switch method := n.RawAttribute("COMPRESSED"); input.Spelling(string(method), "B64Z-LittleEndian", "B64Z-BigEndian") {
	case "B64Z-LittleEndian":
		return littleEndian
	case "B64Z-BigEndian":
		return bigEndian
	case "":
	default:
		r.fail(n.Offset, "COMPRESSED must be B64Z-LittleEndian or B64Z-BigEndian, not %s", input.Quote(string(method)))
	}
	return plain
}

// Records are rows of integers and floats, of 64 bits each whatever BITSIZE says. That of a point is its ID and three coordinates.
const wordSize, pointWords = 8, 4

// A table is the records of a compressed node.
type table struct {
	integers []int32 // -1 for one that is negative or too large for an ID or count
	points   []basis.Point
	size     int // in bytes, as unpacked
	err      error
}

// records returns the table of a node whose records have so many words. It is empty after an error.
func (r *reader) records(n node, p packing, words int) table {
	t := table{err: errTooLarge}
	if early, started := r.unpacking[n.Offset]; started {
		t = <-early
		delete(r.unpacking, n.Offset)
	}
	if errors.Is(t.err, errTooLarge) {
		t = unpack(r.text(n), n.Name, p, r.inflatable)
	}
	switch size := words * wordSize; {
	case errors.Is(t.err, errTooLarge) || t.size > r.inflatable:
		r.fail(n.Offset, "the compressed data in %s unpacks to far more than a mesh of this size can hold", n.Name)
	case t.err != nil:
		r.fail(n.Offset, "the compressed data in %s is damaged: %v", n.Name, t.err)
	case t.size%size != 0:
		r.fail(n.Offset, "the compressed data in %s has %d bytes, which is no whole number of %d-byte records", n.Name, t.size, size)
	}
	if r.err != nil {
		return table{}
	}
	r.inflatable -= t.size
	return t
}

// unpack decodes the text of a node with some name, unless that gives more bytes than a limit.
func unpack(text []byte, name string, p packing, limit int) (t table) {
	packed, err := fromBase64(text)
	if err != nil || len(packed) == 0 {
		return table{err: err}
	}
	take := func(piece []byte, share float64) error {
		t.size += len(piece)
		if t.size > limit {
			return errTooLarge
		}
		// The share that is done tells how much is to come.
		expected := min(int(1.125*float64(t.size)/share), limit, 16*len(packed)+2*t.size) / wordSize
		if name == "VERTEX" || name == "POINTS" {
			t.addPoints(piece, p, expected/pointWords)
		} else {
			t.addIntegers(piece, p, expected)
		}
		return nil
	}
	// Nektar++ writes zlib, padded with zero bytes; its user guide says gzip.
	if bytes.HasPrefix(packed, []byte("\x1f\x8b")) {
		t.err = gunzip(packed, take)
	} else {
		t.err = inflate.Zlib(packed, take)
	}
	return t
}

func fromBase64(text []byte) ([]byte, error) {
	decode := func(text []byte) ([]byte, error) {
		return base64.RawStdEncoding.AppendDecode(bulk.Make[byte](base64.RawStdEncoding.DecodedLen(len(text)))[:0], bytes.TrimRight(text, "=\r\n"))
	}
	if packed, err := decode(bytes.TrimSpace(text)); err == nil {
		return packed, nil
	}
	return decode(bytes.Join(bytes.Fields(text), nil)) // base64 itself skips only line ends
}

// gunzip is inflate.Zlib for gzip.
func gunzip(packed []byte, take func(piece []byte, share float64) error) error {
	rest := bytes.NewReader(packed)
	member, err := gzip.NewReader(rest)
	if err != nil {
		return err
	}
	member.Multistream(false) // or the padding is taken for a second member
	for piece := new(bytes.Buffer); ; piece.Reset() {
		if n, err := piece.ReadFrom(io.LimitReader(member, inflate.PieceSize)); err != nil || n == 0 {
			return err
		}
		if err := take(piece.Bytes(), 1-float64(rest.Len())/float64(len(packed))); err != nil {
			return err
		}
	}
}

func (p packing) word(data []byte) uint64 {
	word := binary.LittleEndian.Uint64(data)
	if p == bigEndian {
		return bits.ReverseBytes64(word)
	}
	return word
}

func (p packing) integer(data []byte) int32 {
	if n := p.word(data); n <= math.MaxInt32 {
		return int32(n)
	}
	return -1
}

// extend adds n items to a list that is expected to reach some length, and returns those.
func extend[T any](list *[]T, n, expected int) []T {
	before := len(*list)
	if before+n > cap(*list) {
		*list = bulk.Grow(*list, max(n, expected-before))
	}
	*list = (*list)[:before+n]
	return (*list)[before:]
}

func (t *table) addIntegers(piece []byte, p packing, expected int) {
	added := extend(&t.integers, len(piece)/wordSize, expected)
	for i := 0; i < len(added) && len(piece) >= wordSize; i, piece = i+1, piece[wordSize:] {
		added[i] = p.integer(piece)
	}
}

func (t *table) addPoints(piece []byte, p packing, expected int) {
	const size = pointWords * wordSize
	ids, points := extend(&t.integers, len(piece)/size, expected), extend(&t.points, len(piece)/size, expected)
	for i := range points {
		record, x := (*[size]byte)(piece[size*i:]), &points[i]
		ids[i] = p.integer(record[:])
		x[0], x[1], x[2] = math.Float64frombits(p.word(record[8:])), math.Float64frombits(p.word(record[16:])), math.Float64frombits(p.word(record[24:]))
	}
}
