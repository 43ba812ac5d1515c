// Package markup reads XML as simulation codes write it, which is often not well-formed.
// Names match in any letter case, values may lack quotes or hold < and &, and text
// stays where it is in the file, however long it is.
//
// [Parse] returns a whole file as a tree. [Find], [ElementAt] and [Children] read only the
// elements that are asked for and allocate no tree: they suit files that have
// millions of elements, or parts that are damaged.
package markup

import (
	"bytes"
	"html"
	"regexp"
	"strings"

	"fevis/loaders/internal/input"
)

const (
	commentStart, commentEnd = "<!--", "-->"
	cdataStart, cdataEnd     = "<![CDATA[", "]]>"
)

func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

func isBlank(c byte) bool { return c <= ' ' }

func skipBlanks(data []byte, at int) int {
	for at < len(data) && isBlank(data[at]) {
		at++
	}
	return at
}

func isNameByte(c byte) bool {
	return 'A' <= c && c <= 'Z' || 'a' <= c && c <= 'z' || '0' <= c && c <= '9' || c == '_' || c == '-' || c == ':' || c == '.' || c >= 0x80
}

func skipName(data []byte, at int) int {
	for at < len(data) && isNameByte(data[at]) {
		at++
	}
	return at
}

// skipPast returns the offset after the next delimiter, or -1.
func skipPast(data []byte, at int, delimiter string) int {
	length := bytes.Index(data[at:], []byte(delimiter))
	if length < 0 {
		return -1
	}
	return at + length + len(delimiter)
}

// skipIgnored returns the end of the comment, processing instruction or declaration
// at an offset, or -1 if it has no end. If there is none, it returns the offset.
func skipIgnored(data []byte, at int) int {
	switch rest := data[at:]; {
	case hasPrefix(rest, commentStart):
		return skipPast(data, at, commentEnd)
	case hasPrefix(rest, "<?"):
		return skipPast(data, at, "?>")
	case hasPrefix(rest, "<!") && !hasPrefix(rest, cdataStart):
		return skipPast(data, at, ">")
	}
	return at
}

// A span is a range of offsets.
type span struct{ start, end int }

// A tagScanner reads the attributes of an opening tag.
type tagScanner struct {
	data        []byte
	pos         int
	name, value span // of the last attribute
}

func (s *tagScanner) atTagEnd() bool {
	return s.pos == len(s.data) || s.data[s.pos] == '>' || s.data[s.pos] == '<' || hasPrefix(s.data[s.pos:], "/>")
}

// next reads an attribute, if there is one. Its name or its value may be missing.
func (s *tagScanner) next() bool {
	s.pos = skipBlanks(s.data, s.pos)
	if s.atTagEnd() {
		return false
	}
	s.name = span{s.pos, skipName(s.data, s.pos)}
	s.pos = skipBlanks(s.data, s.name.end)
	if hasPrefix(s.data[s.pos:], "=") {
		s.pos = skipBlanks(s.data, s.pos+1)
	} else if s.name.end > s.name.start {
		s.value = span{s.pos, s.pos}
		return true
	}
	s.readValue()
	return true
}

func (s *tagScanner) readValue() {
	start := s.pos
	if start < len(s.data) && (s.data[start] == '"' || s.data[start] == '\'') {
		length := bytes.IndexByte(s.data[start+1:], s.data[start])
		if length < 0 {
			s.pos = len(s.data)
			s.value = span{start + 1, s.pos}
			return
		}
		s.value = span{start + 1, start + 1 + length}
		s.pos = s.value.end + 1
		return
	}
	for !s.atTagEnd() && !isBlank(s.data[s.pos]) {
		s.pos++
	}
	s.value = span{start, s.pos}
}

// finish moves past the end of the tag, and reports whether that is /> and whether there is an end at all.
func (s *tagScanner) finish() (selfClosing, ok bool) {
	for s.next() {
	}
	selfClosing = hasPrefix(s.data[s.pos:], "/>")
	if selfClosing {
		s.pos++
	}
	ok = hasPrefix(s.data[s.pos:], ">")
	if ok {
		s.pos++
	}
	return selfClosing, ok
}

func badTag(file *input.File, offset int) error {
	line, _, _ := bytes.Cut(file.Data[offset:], []byte("\n"))
	return file.ErrorAt(offset, "expected a tag, found %s", input.Quote(string(bytes.TrimSpace(line))))
}

func endsEarly(file *input.File, open string) error {
	return file.ErrorAt(max(len(file.Data)-1, 0), "the file ends early: %s is not closed", input.Quote(open))
}

var entity = regexp.MustCompile(`&#?\w+;`)

// Unescape returns text in UTF-8, with characters for its entities. Any other & stays.
func Unescape(text []byte) string {
	decoded := input.Text(string(text))
	if !strings.Contains(decoded, "&") {
		return decoded
	}
	return entity.ReplaceAllStringFunc(decoded, func(written string) string {
		character := html.UnescapeString(written)
		if len(character) > 1 && strings.HasSuffix(character, ";") { // HTML would read &notes; as ¬es;
			return written
		}
		return character
	})
}
