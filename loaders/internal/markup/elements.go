package markup

import (
	"bytes"
	"iter"
	"strings"

	"fevis/loaders/internal/input"
)

// An Element is an XML element whose content has not been read. The zero value stands for an absent one, and is empty.
type Element struct {
	Name       string // in upper case
	Offset     int    // of its opening tag
	Start, End int    // of its content

	attributes []byte
	after      int // the end of its closing tag
}

// WithoutComments returns the file as Find, ElementAt and Children need it: with spaces for its comments,
// and for the delimiters of CDATA sections that hold no <. Offsets and lines stay as they are.
func WithoutComments(file *input.File) *input.File {
	clean := editor{data: file.Data}
	for at := 0; at >= 0; {
		skipped := bytes.Index(file.Data[at:], []byte("<!"))
		if skipped < 0 {
			break
		}
		start := at + skipped
		switch rest := file.Data[start:]; {
		case hasPrefix(rest, commentStart):
			at = skipPast(file.Data, start, commentEnd)
			clean.blank(start, at)
		case hasPrefix(rest, cdataStart):
			at = skipPast(file.Data, start, cdataEnd)
			if at >= 0 && bytes.IndexByte(file.Data[start+1:at], '<') < 0 {
				clean.blank(start, start+len(cdataStart))
				clean.blank(at-len(cdataEnd), at)
			}
		default:
			at = start + 1
		}
	}
	return &input.File{Name: file.Name, Data: clean.data, LinesBefore: file.LinesBefore}
}

// An editor copies its data before the first change, which leaves the caller's as it is.
type editor struct {
	data   []byte
	copied bool
}

// blank writes spaces over a range, unless that is empty or reversed.
func (e *editor) blank(start, end int) {
	if end <= start {
		return
	}
	if !e.copied {
		e.data = bytes.Clone(e.data)
		e.copied = true
	}
	input.Blank(e.data[start:end])
}

// Find returns the offset of the next opening tag of a name, or -1.
func Find(data []byte, from int, name string) int { return findName(data, from, "<"+name) }

// FindClosing returns the offset of the next closing tag of a name, or -1.
func FindClosing(data []byte, from int, name string) int { return findName(data, from, "</"+name) }

// findName returns where a text next occurs that is not the start of a longer name, or -1.
func findName(data []byte, from int, text string) int {
	for {
		skipped := input.IndexFold(data[from:], text)
		if skipped < 0 {
			return -1
		}
		from += skipped + len(text)
		if from == len(data) || !isNameByte(data[from]) {
			return from - len(text)
		}
	}
}

// ElementAt returns the element that opens at an offset. It must hold no other of its own name.
func ElementAt(file *input.File, offset int) (Element, error) {
	return elementBefore(file, offset, len(file.Data))
}

// elementBefore is ElementAt for an element that must close before a limit.
func elementBefore(file *input.File, offset, limit int) (Element, error) {
	data := file.Data[:limit]
	nameEnd := skipName(data, offset+1)
	tag := tagScanner{data: data, pos: nameEnd}
	selfClosing, ok := tag.finish()
	if !ok || nameEnd == offset+1 {
		return Element{}, badTag(file, offset)
	}
	name := strings.ToUpper(string(data[offset+1 : nameEnd]))
	e := Element{Name: name, Offset: offset, Start: tag.pos, End: tag.pos, attributes: data[nameEnd:tag.pos], after: tag.pos}
	if selfClosing {
		return e, nil
	}
	e.End = FindClosing(data, e.Start, name)
	if e.End >= 0 {
		e.after = skipPast(data, e.End, ">")
	}
	switch {
	case e.End >= 0 && e.after >= 0:
		return e, nil
	case limit == len(file.Data):
		return Element{}, endsEarly(file, name)
	}
	return Element{}, file.ErrorAt(offset, "the tag %s is not closed", input.Quote(name))
}

// Children yields the elements in a parent, and passes over any text between them. An error is the last that it yields.
func Children(file *input.File, parent Element) iter.Seq2[Element, error] {
	return func(yield func(Element, error) bool) {
		for at := parent.Start; ; {
			skipped := bytes.IndexByte(file.Data[at:parent.End], '<')
			if skipped < 0 {
				return
			}
			child, err := elementBefore(file, at+skipped, parent.End)
			if !yield(child, err) || err != nil {
				return
			}
			at = child.after
		}
	}
}

// RawAttribute returns the value of an attribute as written but for blanks round it, or nil if it is absent or blank.
func (e Element) RawAttribute(name string) []byte {
	tag := tagScanner{data: e.attributes}
	for tag.next() {
		if bytes.EqualFold(tag.data[tag.name.start:tag.name.end], []byte(name)) {
			return bytes.TrimSpace(tag.data[tag.value.start:tag.value.end])
		}
	}
	return nil
}

// Attribute returns the value of an attribute as text, or "".
func (e Element) Attribute(name string) string { return Unescape(e.RawAttribute(name)) }
