package nektar

import (
	"bytes"
	"errors"
	"io"
	"os"

	"fevis/internal/base/stamp"
	"fevis/loaders/internal/input"
)

// An outline is a solution's XML without the bulk of its coefficients. Their text stays
// on disk until it is unpacked, so that it is never in memory beside the numbers.
type outline struct {
	*input.File
	disk *os.File // nil if there are no gaps
	gaps []gap    // in order
}

// A gap is a part of the file that is left out before some byte of the outline.
type gap struct {
	at             int
	offset, length int64
}

// outlinePiece is how many bytes are kept or left out at a time.
const outlinePiece = 256 << 10

// openOutline returns nil unless a path is that of plain XML with something to leave out. Its disk must be closed.
func openOutline(path string) *outline {
	stamp.File(path)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() < 2*outlinePiece {
		return nil
	}
	disk, err := os.Open(path)
	if err != nil {
		return nil
	}
	o := &outline{disk: disk}
	kept := o.scan()
	if o.gaps != nil {
		o.File, err = input.Decode(path, kept)
	}
	if o.gaps == nil || err != nil || len(o.Data) != len(kept) { // the gaps would be misplaced
		disk.Close()
		return nil
	}
	return o
}

// scan finds the gaps, and returns the rest. It finds none if the file is no XML or cannot be read.
func (o *outline) scan() (kept []byte) {
	piece, lastTag := make([]byte, outlinePiece), 0
	for offset := int64(0); ; offset += outlinePiece {
		size, err := fillFrom(o.disk, piece)
		if err != nil && !errors.Is(err, io.EOF) || offset == 0 && piece[0] != '<' {
			o.gaps = nil
			return nil
		}
		switch last := len(o.gaps) - 1; {
		case size < outlinePiece:
			return append(kept, piece[:size]...)
		case !isAmidCoefficients(kept[lastTag:], piece):
			if tag := bytes.LastIndexByte(piece, '<'); tag >= 0 {
				lastTag = len(kept) + tag
			}
			kept = append(kept, piece...)
		case last >= 0 && o.gaps[last].at == len(kept):
			o.gaps[last].length += outlinePiece
		default:
			o.gaps = append(o.gaps, gap{len(kept), offset, outlinePiece})
		}
	}
}

// isAmidCoefficients reports whether a piece is only text of an ELEMENTS tag, given all that precedes
// it from the last tag on. Line ends are kept, so that errors have their lines, and so is padding.
func isAmidCoefficients(before, piece []byte) bool {
	for _, kept := range []byte("<=\r\n") {
		if bytes.IndexByte(piece, kept) >= 0 {
			return false
		}
	}
	return bytes.HasPrefix(before, []byte("<ELEMENTS ")) && bytes.IndexByte(before, '>') >= 0
}

// size returns that of the whole file.
func (o *outline) size() int {
	size := len(o.Data)
	for _, g := range o.gaps {
		size += int(g.length)
	}
	return size
}

// base64Of returns the whole of a text that starts at some byte of the outline, without its padding, and its length.
func (o *outline) base64Of(text []byte, start int) (whole io.Reader, length int) {
	var parts []io.Reader
	for _, g := range o.gaps {
		if g.at >= start && g.at <= start+len(text) {
			parts = append(parts, bytes.NewReader(text[:g.at-start]), io.NewSectionReader(o.disk, g.offset, g.length))
			length += g.at - start + int(g.length)
			text, start = text[g.at-start:], g.at
		}
	}
	text = bytes.TrimRight(text, "= \t\r\n")
	if parts == nil {
		return bytes.NewReader(text), len(text)
	}
	return io.MultiReader(append(parts, bytes.NewReader(text))...), length + len(text)
}
