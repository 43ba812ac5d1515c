package input

import (
	"bytes"
	"strconv"
	"strings"
)

// A Scanner reads the blank-separated words of a file. Its first error sticks:
// from then on every method returns zero, so a reader need only check Err
// before it relies on what it has read.
//
// A parameter named what describes the word for the error message, as in
// "expected a vertex index".
type Scanner struct {
	// Comment, if not zero, starts a comment that runs to the end of the line.
	Comment byte
	// Continues says that other text may follow what is being read, as in a stream.
	Continues bool

	file  *File
	data  []byte
	pos   int
	start int // of the last word
	err   error
	// short says that the error is for want of text; if not, it is at failed.
	short  bool
	failed int
}

// Scan returns a scanner at the start of the file.
func (f *File) Scan() *Scanner { return f.ScanPart(0, len(f.Data)) }

// ScanPart returns a scanner for the bytes from start to end.
func (f *File) ScanPart(start, end int) *Scanner {
	return &Scanner{file: f, data: f.Data[:end], pos: start, start: start}
}

// Err returns the first error.
func (s *Scanner) Err() error { return s.err }

// Starved reports whether more text might mend the error: it is for want of text, or within a margin of the end.
func (s *Scanner) Starved(margin int) bool {
	return s.short || len(bytes.TrimSpace(s.data[s.failed:])) <= margin
}

// Offset returns the position of the last word, for FailAt.
func (s *Scanner) Offset() int { return s.start }

// Position returns how far the scanner has read.
func (s *Scanner) Position() int { return s.pos }

// Fail records an error at the last word.
func (s *Scanner) Fail(format string, args ...any) { s.FailAt(s.start, format, args...) }

// FailAt records an error at an offset.
func (s *Scanner) FailAt(offset int, format string, args ...any) {
	if s.err == nil {
		s.err = s.file.ErrorAt(offset, format, args...)
		s.pos, s.failed = len(s.data), offset
	}
}

// Unexpected records that the last word is not what it should be.
func (s *Scanner) Unexpected(what, word string) {
	if word == "" {
		s.EndsEarly("expected %s", what)
		return
	}
	endsFile := s.err == nil && s.pos == len(s.file.Data)
	s.Fail("expected %s, found %s", what, QuoteNumbers(word))
	if endsFile {
		s.MarkCutShort()
	}
}

// EndsEarly records that something is missing at the end of the file, or of the part that is scanned.
func (s *Scanner) EndsEarly(format string, args ...any) {
	if s.err != nil {
		return
	}
	s.short = true
	if len(s.data) < len(s.file.Data) {
		s.Fail("the data ends early: "+format, args...)
	} else {
		s.Fail("the file ends early: "+format, args...)
		s.MarkCutShort()
	}
}

// AtEnd skips blanks and comments, and reports whether nothing else is left.
func (s *Scanner) AtEnd() bool {
	data, pos := s.data, s.pos
	for ; pos < len(data); pos++ {
		if c := data[pos]; c > ' ' {
			if c != s.Comment {
				break
			}
			for pos+1 < len(data) && data[pos+1] != '\n' {
				pos++
			}
		}
	}
	s.pos = pos
	return pos == len(data)
}

func (s *Scanner) next() []byte {
	if s.AtEnd() {
		return nil
	}
	data, end := s.data, s.pos
	for end < len(data) && data[end] > ' ' {
		end++
	}
	s.start, s.pos = s.pos, end
	return data[s.start:end]
}

// Word returns the next word, or "" at the end.
func (s *Scanner) Word() string { return string(s.next()) }

// Peek returns the next word without taking it.
func (s *Scanner) Peek() string {
	ahead := *s
	return ahead.Word()
}

// Accept takes the words of a phrase if they come next, in any letter case.
func (s *Scanner) Accept(phrase string) bool {
	ahead := *s
	for word := range strings.FieldsSeq(phrase) {
		if !bytes.EqualFold(ahead.next(), []byte(word)) {
			return false
		}
	}
	*s = ahead
	return true
}

// Expect takes a phrase, which must come next.
func (s *Scanner) Expect(phrase string) {
	if !s.Accept(phrase) {
		s.Unexpected(strconv.Quote(phrase), s.Word())
	}
}

// Line returns the rest of the present line, trimmed, and moves to the next.
func (s *Scanner) Line() string { return string(bytes.TrimSpace(s.skipLine())) }

func (s *Scanner) skipLine() []byte {
	line, _, _ := bytes.Cut(s.data[s.pos:], []byte("\n"))
	if s.pos < len(s.data) {
		s.start = s.pos
	}
	s.pos = min(s.pos+len(line)+1, len(s.data))
	return line
}

// AtLineStart reports whether the last byte that was read ends a line.
func (s *Scanner) AtLineStart() bool { return s.pos > 0 && s.data[s.pos-1] == '\n' }

// SkipTitle passes over the title of a file in VTK's legacy style, which may be empty or
// among blank lines. It is followed by a line of one word, the encoding, and then by DATASET.
func (s *Scanner) SkipTitle() {
	ahead := *s
	if ahead.Word(); ahead.Line() != "" || !ahead.Accept("DATASET") {
		s.AtEnd()
		s.Line()
	}
}

// Quoted returns the text between the next two double quotes, in which a
// backslash protects the character after it.
func (s *Scanner) Quoted(what string) string {
	if s.AtEnd() || s.data[s.pos] != '"' {
		s.Unexpected(what+" in double quotes", s.Word())
		return ""
	}
	s.start = s.pos
	var text []byte
	for i := s.pos + 1; i < len(s.data) && s.data[i] != '\n'; i++ {
		if s.data[i] == '"' {
			s.pos = i + 1
			return Text(string(text))
		}
		if s.data[i] == '\\' && i+1 < len(s.data) {
			i++
		}
		text = append(text, s.data[i])
	}
	s.Fail("%s has no closing quote", what)
	return ""
}
