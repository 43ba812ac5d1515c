package input

import (
	"bytes"
	"regexp"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

const byteOrderMark = "\ufeff"

// binaryHeader matches the header of Nek5000, which looks like a comment but runs into binary data with no line end.
var binaryHeader = regexp.MustCompile(`^#std( +\d+){6} `)

// Decode undoes what editors and tools do to a file: compression, UTF-16, a byte-order mark,
// line ends that are a bare CR, and comments before the header. It does not change data.
func Decode(name string, data []byte) (*File, error) {
	f := &File{Name: name}
	data, err := unpack(data, UnpackLimit(len(data)))
	if err != nil {
		return nil, f.Errorf("%v", err)
	}
	if binaryHeader.Match(data[:min(len(data), 80)]) {
		f.Data = data
		return f, nil
	}
	if wide := utf16Of(data); wide != nil {
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, f.Errorf("damaged UTF-16 text: %v", err)
		}
	}
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, f.Errorf("the file is empty")
	}
	f.Data = blankPreamble(withLineFeeds(data))
	return f, nil
}

// utf16Of returns the encoding of text that starts with a UTF-16 byte-order
// mark, or with a character of which just one byte is zero; otherwise nil.
func utf16Of(head []byte) encoding.Encoding {
	switch {
	case len(head) < 2:
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// withLineFeeds replaces line ends that are a bare CR. The first line decides, since binary data may follow.
func withLineFeeds(data []byte) []byte {
	first, _, _ := bytes.Cut(data, []byte("\n"))
	if bytes.IndexByte(bytes.TrimRight(first, "\r \t"), '\r') < 0 {
		return data
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
}

var (
	commentStart = regexp.MustCompile(`^(#|%|!|//)`)
	// commentHeader matches the headers of VTK and pFemView, which look like comments.
	commentHeader = regexp.MustCompile(`(?i)^#\s+(vtk|pFemView|vtk\s+p-hierarchical)\s+DataFile\b`)
)

// blankPreamble blanks the comment lines at the start of a file.
func blankPreamble(data []byte) []byte {
	rest := bytes.TrimLeft(data, blanks)
	start := len(data) - len(rest)
	for commentStart.Match(rest) && !commentHeader.Match(rest) {
		_, rest, _ = bytes.Cut(rest, []byte("\n"))
		rest = bytes.TrimLeft(rest, blanks)
	}
	if end := len(data) - len(rest); end > start {
		data = bytes.Clone(data)
		Blank(data[start:end])
	}
	return data
}

const blanks = " \t\r\n"

// Blank turns text into spaces but keeps its line ends, so that offsets and line numbers stay.
func Blank(text []byte) {
	for i, c := range text {
		if c != '\n' {
			text[i] = ' '
		}
	}
}
