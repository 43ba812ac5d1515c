package nektar

import (
	"bytes"
	"html"
	"iter"
	"strconv"
	"strings"

	"fevis/loaders/internal/input"
)

// A markup reads parts of an XML file and ignores the rest, which in real files
// is often not well-formed. Its first error sticks, and ends every iteration.
type markup struct {
	file    *input.File   // with its comments blanked out
	scanner input.Scanner // which would otherwise be allocated for every node
	err     error
}

// A node is an XML element. The zero value stands for an absent one, and is empty.
type node struct {
	name       string // in upper case
	attributes []byte
	offset     int // of its opening tag
	start, end int // of its content
	after      int // the end of its closing tag
}

func newMarkup(file *input.File) markup {
	return markup{file: &input.File{Name: file.Name, Data: blankComments(file.Data)}}
}

// blankComments returns the text with spaces for its comments, so that offsets and lines stay.
func blankComments(data []byte) []byte {
	if !bytes.Contains(data, []byte("<!--")) {
		return data
	}
	data = bytes.Clone(data)
	for rest := data; ; {
		start := bytes.Index(rest, []byte("<!--"))
		if start < 0 {
			return data
		}
		length := bytes.Index(rest[start:], []byte("-->"))
		if length < 0 {
			return data
		}
		end := start + length + len("-->")
		input.Blank(rest[start:end])
		rest = rest[end:]
	}
}

func (m *markup) fail(offset int, format string, args ...any) {
	if m.err == nil {
		m.err = m.file.ErrorAt(offset, format, args...)
	}
}

func isNameByte(c byte) bool {
	return 'A' <= c && c <= 'Z' || 'a' <= c && c <= 'z' || '0' <= c && c <= '9' || c == '_' || c == '-' || c == ':'
}

// cutName splits text after the name that it starts with.
func cutName(text []byte) (name, rest []byte) {
	n := 0
	for n < len(text) && isNameByte(text[n]) {
		n++
	}
	return text[:n], text[n:]
}

// findTag returns the offset of the next opening tag of a name, or -1.
func findTag(data []byte, from int, name string) int { return findName(data, from, "<", name) }

// findName returns the offset of the next prefix that a whole name follows, or -1.
func findName(data []byte, from int, prefix, name string) int {
	wanted := prefix + name
	for {
		i := input.IndexFold(data[from:], wanted)
		if i < 0 {
			return -1
		}
		if from += i + len(wanted); from == len(data) || !isNameByte(data[from]) {
			return from - len(wanted)
		}
	}
}

// nodeAt reads the node that opens at an offset and must close before a limit.
// No node of a mesh holds another of its own name.
func (m *markup) nodeAt(offset, limit int) node {
	data := m.file.Data[:limit]
	name, rest := cutName(data[offset+1:])
	length := tagLength(rest)
	if len(name) == 0 || length < 0 {
		line, _, _ := bytes.Cut(data[offset:], []byte("\n"))
		m.fail(offset, "expected an opening tag, found %s", input.Quote(string(bytes.TrimSpace(line))))
		return node{}
	}
	start := limit - len(rest) + length + 1
	n := node{name: strings.ToUpper(string(name)), attributes: rest[:length], offset: offset, start: start, end: start, after: start}
	if attributes, empty := bytes.CutSuffix(n.attributes, []byte("/")); empty {
		n.attributes = attributes
		return n
	}
	if n.end = findName(data, start, "</", n.name); n.end >= 0 {
		if length := bytes.IndexByte(data[n.end:], '>'); length >= 0 {
			n.after = n.end + length + 1
			return n
		}
	}
	if limit == len(m.file.Data) {
		m.fail(limit-1, "the file ends early: %s is not closed", n.name)
	} else {
		m.fail(offset, "the tag %s is not closed", input.Quote(n.name))
	}
	return node{}
}

// tagLength returns the offset of the first > outside quotes, or -1 if the tag is broken off.
func tagLength(text []byte) int {
	var quote byte
	for i, c := range text {
		switch {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '<':
			return -1
		case c == '>':
			return i
		}
	}
	return -1
}

// children yields the nodes in a parent, and passes over any text between them.
func (m *markup) children(parent node) iter.Seq[node] {
	return func(yield func(node) bool) {
		for at := parent.start; m.err == nil; {
			skipped := bytes.IndexByte(m.file.Data[at:parent.end], '<')
			if skipped < 0 {
				return
			}
			child := m.nodeAt(at+skipped, parent.end)
			if m.err != nil || !yield(child) {
				return
			}
			at = child.after
		}
	}
}

func (m *markup) unexpected(child, parent node) {
	m.fail(child.offset, "the tag %s does not belong in %s", input.Quote(child.name), parent.name)
}

func (m *markup) text(n node) []byte { return m.file.Data[n.start:n.end] }

// attribute returns the value of an attribute as written, or nil.
func (n node) attribute(name string) []byte {
	for rest := n.attributes; ; {
		key, value, _ := bytes.Cut(rest, []byte("="))
		if value = bytes.TrimSpace(value); len(value) == 0 {
			return nil
		}
		if quote := value[0]; quote == '"' || quote == '\'' {
			value, rest, _ = bytes.Cut(value[1:], value[:1])
		} else {
			value, rest, _ = bytes.Cut(value, []byte(" "))
		}
		if bytes.EqualFold(bytes.TrimSpace(key), []byte(name)) {
			return bytes.TrimSpace(value)
		}
	}
}

// label returns the value of an attribute as text, or "".
func (n node) label(name string) string {
	return html.UnescapeString(input.Text(string(n.attribute(name))))
}

// integer returns an attribute that must be there, and be a whole number from 0.
func (m *markup) integer(n node, name string) int32 {
	value := n.attribute(name)
	number, err := strconv.ParseUint(string(value), 10, 31)
	if value == nil {
		m.fail(n.offset, "the %s tag has no %s", n.name, name)
	} else if err != nil {
		m.fail(n.offset, "%s must be a whole number from 0 to 2147483647, not %s", name, input.Quote(string(value)))
	}
	return int32(number)
}

// eachWord calls read until it has taken all the words in a node.
func (m *markup) eachWord(n node, read func(*input.Scanner)) {
	m.scanner = *m.file.ScanPart(n.start, n.end)
	s := &m.scanner
	for !s.AtEnd() {
		read(s)
	}
	if m.err == nil {
		m.err = s.Err()
	}
}
