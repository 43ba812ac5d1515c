// Package inflate unpacks zlib streams (RFC 1950 and 1951) that are in memory. The libraries
// take their input a byte at a time from a reader, and this package eight at a time from a slice.
// With klauspost/compress in its place, drawing a large compressed mesh takes 15 to 26% more processor time.
package inflate

import (
	"encoding/binary"
	"errors"
	"io"
	"sync"
)

// PieceSize is the size of every piece that Zlib hands over, but for the last.
const PieceSize = 128 << 10

const (
	history      = 32 << 10 // the farthest that a match reaches back
	longestMatch = 258
	pieceEnd     = history + PieceSize
)

var (
	errHeader   = errors.New("it does not start as a zlib stream does")
	errCorrupt  = errors.New("the deflate stream is corrupt")
	errChecksum = errors.New("the checksum is wrong")
)

type decoder struct {
	in  []byte
	bit uint // the next one of in

	// out has the history and then the piece. A match may overrun that, and is copied in whole words.
	out        [pieceEnd + longestMatch + 16]byte
	first, end int // of what has been unpacked into out
	checksum   adler
	take       func(piece []byte, share float64) error

	symbols, distances code
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// Zlib unpacks the stream that packed starts with. It calls take with each piece, which is valid
// only during the call, and with the share of packed that is used up. An error of take ends it.
func Zlib(packed []byte, take func(piece []byte, share float64) error) error {
	const deflate, presetDictionary = 8, 0x20
	if len(packed) < 2 {
		return io.ErrUnexpectedEOF
	}
	if packed[0]&0x8f != deflate || packed[1]&presetDictionary != 0 || binary.BigEndian.Uint16(packed)%31 != 0 {
		return errHeader
	}
	d := decoders.Get().(*decoder)
	d.in, d.bit, d.first, d.end, d.checksum, d.take = packed, 16, history, history, newAdler(), take
	defer func() {
		d.in, d.take = nil, nil
		decoders.Put(d)
	}()
	for last := false; !last; {
		last = d.read(1) == 1
		if err := d.block(); d.overran() {
			return io.ErrUnexpectedEOF
		} else if err != nil {
			return err
		}
	}
	trailer, err := d.wholeBytes(4)
	if err == nil && d.end > history {
		err = d.hand(d.out[history:d.end])
	}
	if err == nil && binary.BigEndian.Uint32(trailer) != d.checksum.sum() {
		err = errChecksum
	}
	return err
}

// peek returns 57 bits or more. Those beyond the end are zero, which overran finds out.
func peek(in []byte, bit uint) uint64 {
	if at := bit >> 3; at+8 <= uint(len(in)) {
		return binary.LittleEndian.Uint64(in[at:at+8]) >> (bit & 7)
	}
	var last uint64
	for at := uint(len(in)); at > bit>>3; at-- {
		last = last<<8 | uint64(in[at-1])
	}
	return last >> (bit & 7)
}

func (d *decoder) overran() bool { return d.bit > 8*uint(len(d.in)) }

func (d *decoder) read(count uint) int {
	bits := peek(d.in, d.bit)
	d.bit += count
	return int(bits & (1<<count - 1))
}

// wholeBytes skips to the next byte, and reads n.
func (d *decoder) wholeBytes(n int) ([]byte, error) {
	start := (d.bit + 7) / 8
	if d.bit = 8 * (start + uint(n)); d.overran() {
		return nil, io.ErrUnexpectedEOF
	}
	return d.in[start:][:n], nil
}

func (d *decoder) hand(piece []byte) error {
	d.checksum.add(piece)
	return d.take(piece, float64(d.bit)/8/float64(len(d.in)))
}

// makeRoom hands over the piece if it is full.
func (d *decoder) makeRoom() error {
	if d.overran() {
		return io.ErrUnexpectedEOF
	} else if d.end < pieceEnd {
		return nil
	}
	err := d.hand(d.out[history:pieceEnd])
	d.first, d.end = 0, copy(d.out[:], d.out[PieceSize:d.end])
	return err
}

func (d *decoder) block() (err error) {
	const stored, fixed, dynamic = 0, 1, 2
	switch d.read(2) {
	case stored:
		return d.storedBlock()
	case fixed:
		d.symbols, d.distances = fixedCodes()
	case dynamic:
		err = d.readCodes()
	default:
		err = errCorrupt
	}
	for ended := false; !ended && err == nil; {
		if ended, err = d.fillPiece(); err == nil {
			err = d.makeRoom()
		}
	}
	return err
}

func (d *decoder) storedBlock() error {
	header, err := d.wholeBytes(4)
	if err != nil {
		return err
	}
	length := binary.LittleEndian.Uint16(header)
	if binary.LittleEndian.Uint16(header[2:]) != ^length {
		return errCorrupt
	}
	data, err := d.wholeBytes(int(length))
	for len(data) > 0 && err == nil {
		n := copy(d.out[d.end:pieceEnd], data)
		data, d.end = data[n:], d.end+n
		err = d.makeRoom()
	}
	return err
}

// fillPiece decodes symbols until the piece is full or the block ends.
func (d *decoder) fillPiece() (ended bool, err error) {
	in, bit, end := d.in, d.bit, uint(d.end)
	for end < pieceEnd {
		bits := peek(in, bit)
		symbol := d.symbols.short[bits%shortCodes]
		if symbol&literal != 0 {
			d.out[end], bits, bit = byte(symbol.base()), bits>>symbol.size(), bit+symbol.size()
			end++
			// The 46 bits that are left hold a match with a short code for its length, or four more literals.
			if symbol = d.symbols.short[bits%shortCodes]; symbol&span == 0 {
				for room := 4; room > 0 && symbol&literal != 0; room-- {
					d.out[end], bits, bit = byte(symbol.base()), bits>>symbol.size(), bit+symbol.size()
					symbol = d.symbols.short[bits%shortCodes]
					end++
				}
				continue
			}
		} else if symbol&span == 0 {
			if symbol == 0 {
				symbol = d.symbols.long(bits)
			}
			if symbol&literal != 0 {
				d.out[end], bit = byte(symbol.base()), bit+symbol.size()
				end++
				continue
			} else if symbol&span == 0 {
				d.bit, d.end = bit+symbol.size(), int(end)
				if symbol&endOfBlock == 0 {
					return false, errCorrupt
				}
				return true, nil
			}
		}
		length := symbol.value(bits)
		bits, bit = bits>>symbol.size(), bit+symbol.size()
		if symbol = d.distances.short[bits%shortCodes]; symbol == 0 {
			symbol = d.distances.long(bits)
		}
		distance := symbol.value(bits)
		if bit += symbol.size(); symbol&span == 0 || distance > end-uint(d.first) {
			d.bit = bit
			return false, errCorrupt
		}
		if from := end - distance; distance >= 8 {
			*(*[8]byte)(d.out[end:]) = *(*[8]byte)(d.out[from : from+8])
			for i := uint(8); i < length; i += 8 {
				*(*[8]byte)(d.out[end+i : end+i+8]) = *(*[8]byte)(d.out[from+i : from+i+8])
			}
		} else {
			for i := range length {
				d.out[end+i] = d.out[from+i]
			}
		}
		end += length
	}
	d.bit, d.end = bit, int(end)
	return false, nil
}
