package input

import (
	"bufio"
	"bytes"
	"io"
	"strings"
)

// EachLine is Decode for text that arrives bit by bit: it passes on each line
// as soon as that has ended, with its blanks. Compressed text is read whole first. It stops at the first error.
func EachLine(name string, r io.Reader, visit func(line *File) error) error {
	line := &File{Name: name}
	buffered := bufio.NewReader(r)
	if head, _ := buffered.Peek(2); mayBePacked(head) {
		data, err := io.ReadAll(buffered)
		if err == nil {
			data, err = unpack(data, UnpackLimit(len(data)))
		}
		if err != nil {
			return line.Errorf("%v", err)
		}
		buffered = bufio.NewReader(bytes.NewReader(data))
	}
	r = buffered
	if head, _ := buffered.Peek(2); utf16Of(head) != nil {
		r = utf16Of(head).NewDecoder().Reader(r)
	}
	lines := bufio.NewScanner(r)
	lines.Split(splitAfterLineEnd)
	for previous := ""; lines.Scan(); previous = lines.Text() {
		if lines.Text() == "\n" && strings.HasSuffix(previous, "\r") {
			continue
		}
		line.Data = bytes.Trim(lines.Bytes(), byteOrderMark+"\r\n")
		if err := visit(line); err != nil {
			return err
		}
		line.LinesBefore++
	}
	if err := lines.Err(); err == bufio.ErrTooLong {
		return line.ErrorAt(0, "the line is longer than %d KiB", bufio.MaxScanTokenSize>>10)
	} else if err != nil {
		return line.ErrorAt(0, "%v", cause(err))
	}
	return nil
}

// splitAfterLineEnd ends a line at a CR without waiting to see whether a LF follows.
func splitAfterLineEnd(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if end := bytes.IndexAny(data, "\r\n"); end >= 0 {
		return end + 1, data[:end+1], nil
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}
