package nektar

import (
	"bufio"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"

	"fevis/internal/base/bulk"
)

// unpackCoefficients decodes the base64 text of a zlib stream that should hold count numbers.
// It works a piece at a time, so that only the numbers are ever in memory whole.
func unpackCoefficients(text io.Reader, length int, order packing, count int) ([]float64, error) {
	const (
		pieceWords    = 8 << 10
		greatestRatio = 1032 // of the deflate format
	)
	damaged := func(err error) error { return fmt.Errorf("the compressed data in ELEMENTS is damaged: %w", err) }
	if count > length*greatestRatio/wordSize {
		return nil, fmt.Errorf("the block needs %d coefficients, but its text is too short to hold them", count)
	}
	packed := bufio.NewReaderSize(&base64Reader{text: text}, min(length, pieceWords*wordSize))
	stream, err := zlib.NewReader(packed)
	if err != nil {
		return nil, damaged(err)
	}
	numbers, piece := bulk.Make[float64](count), make([]byte, (min(count, pieceWords)+1)*wordSize)
	for done := 0; ; {
		size, err := fillFrom(stream, piece)
		words := size / wordSize
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			return nil, damaged(err)
		case done+words > count || size%wordSize != 0 && done+words == count:
			return nil, fmt.Errorf("the block has more than the %d coefficients that its attributes call for", count)
		case err != nil && done+words < count:
			return nil, fmt.Errorf("the block has %d coefficients, but its attributes call for %d", done+words, count)
		}
		for i := range words {
			numbers[done+i] = math.Float64frombits(order.word(piece[i*wordSize:]))
		}
		done += words
		if err != nil {
			return numbers, nil
		}
	}
}

// fillFrom is io.ReadFull, but keeps io.EOF apart from the io.ErrUnexpectedEOF of a stream that is cut short.
func fillFrom(stream io.Reader, piece []byte) (size int, err error) {
	for size < len(piece) && err == nil {
		var n int
		n, err = stream.Read(piece[size:])
		size += n
	}
	return size, err
}

// A base64Reader decodes text without padding, which may hold blanks. That of the standard library allows only line ends.
type base64Reader struct {
	text    io.Reader
	letters []byte
}

// Read needs room for three bytes.
func (r *base64Reader) Read(room []byte) (int, error) {
	wanted := len(room) / 3 * 4
	r.letters = slices.Grow(r.letters[:0], wanted)[:wanted]
	length, ended := fillFrom(r.text, r.letters)
	n, err := base64.RawStdEncoding.Decode(room, r.letters[:length])
	if err != nil || n != base64.RawStdEncoding.DecodedLen(length) {
		// There are blanks or faults, so gather as many other characters.
		for {
			length = len(slices.DeleteFunc(r.letters[:length], func(letter byte) bool { return letter <= ' ' }))
			if length == wanted || ended != nil {
				break
			}
			var more int
			more, ended = fillFrom(r.text, r.letters[length:])
			length += more
		}
		n, err = base64.RawStdEncoding.Decode(room, r.letters[:length])
	}
	if err != nil {
		return 0, errors.New("the text is no base64")
	}
	return n, ended
}
