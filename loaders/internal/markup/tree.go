package markup

import (
	"bytes"
	"strings"

	"fevis/loaders/internal/input"
)

// A Node is an XML element with all that it holds. Attribute, All and Child take a nil one for an empty one.
type Node struct {
	Name       string // as written, less any namespace prefix
	Offset     int    // of its opening tag
	Start, End int    // of its text: the first run between two tags that is not blank
	Attributes []Attribute
	Children   []*Node
}

// An Attribute is a name and a value in an opening tag.
type Attribute struct {
	Name       string
	Value      string // unescaped
	Start, End int    // of the value as written
}

// Is reports whether the node has a name.
func (n *Node) Is(name string) bool { return strings.EqualFold(n.Name, name) }

// Attribute returns the value of an attribute, or "".
func (n *Node) Attribute(name string) string {
	if n == nil {
		return ""
	}
	for _, a := range n.Attributes {
		if strings.EqualFold(a.Name, name) {
			return a.Value
		}
	}
	return ""
}

// All returns the children of a name.
func (n *Node) All(name string) (children []*Node) {
	if n == nil {
		return nil
	}
	for _, child := range n.Children {
		if child.Is(name) {
			children = append(children, child)
		}
	}
	return children
}

// Child returns the first child of a name, or nil.
func (n *Node) Child(name string) *Node {
	if all := n.All(name); len(all) > 0 {
		return all[0]
	}
	return nil
}

// A Dialect says how a format departs from XML.
type Dialect struct {
	// RawTag names an element whose text is all the rest of the file, and need not be XML.
	RawTag string
	// RefuseStrayText makes an error of text that follows a child, and of anything but comments after the root.
	RefuseStrayText bool
	// ValueLength, unless nil, is for quoted values that may hold their own quote. It is given
	// the file from the value's start, and returns the value's length, or -1 if the next quote ends it.
	ValueLength func(tag, attribute string, rest []byte) int
}

const maxDepth = 100

// RootName returns the name of the first tag, or "" if the data is no XML.
func RootName(data []byte) string {
	at := skipBlanks(data, 0)
	if !hasPrefix(data[at:], "<") {
		return ""
	}
	at = skipProlog(data, at)
	if at == len(data) {
		return ""
	}
	return localName(data[at+1 : skipName(data, at+1)])
}

// skipProlog returns the offset of the first tag, or the length of the data.
func skipProlog(data []byte, at int) int {
	for at >= 0 {
		skipped := bytes.IndexByte(data[at:], '<')
		if skipped < 0 {
			break
		}
		start := at + skipped
		at = skipIgnored(data, start)
		if at == start {
			return start
		}
	}
	return len(data)
}

func localName(name []byte) string { return string(name[bytes.IndexByte(name, ':')+1:]) }

// Parse returns the root of a file. If comments or CDATA delimiters interrupt
// an element's text, it gives the file a copy of its data with spaces for them.
func Parse(file *input.File, dialect Dialect) (*Node, error) {
	p := parser{Dialect: dialect, file: file, clean: editor{data: file.Data}, pos: skipProlog(file.Data, 0)}
	if p.pos == len(file.Data) {
		return nil, file.Errorf("the file holds no XML element")
	}
	root, err := p.readElement(1)
	if err == nil && p.RefuseStrayText {
		err = p.expectEnd()
	}
	if err != nil {
		return nil, err
	}
	file.Data = p.clean.data
	return root, nil
}

type parser struct {
	Dialect
	file       *input.File
	clean      editor
	pos        int
	reachedRaw bool
}

func (p *parser) readElement(depth int) (*Node, error) {
	if depth > maxDepth {
		return nil, p.file.ErrorAt(p.pos, "the tags are nested more than %d deep", maxDepth)
	}
	n, selfClosing, err := p.readOpeningTag()
	if err != nil || selfClosing {
		return n, err
	}
	if p.RawTag != "" && n.Is(p.RawTag) {
		p.pos = len(p.file.Data)
		p.reachedRaw = true
		n.End = p.pos
	}
	for !p.reachedRaw {
		text := p.readText()
		if text.end > text.start && len(n.Children) > 0 && p.RefuseStrayText {
			return nil, p.unexpected(text.start, "a tag")
		}
		if text.end > text.start && n.End == n.Start {
			n.Start, n.End = text.start, text.end
		}
		if p.pos == len(p.file.Data) {
			return nil, endsEarly(p.file, n.Name)
		}
		if hasPrefix(p.file.Data[p.pos:], "</") {
			return n, p.readClosingTag(n)
		}
		child, err := p.readElement(depth + 1)
		if err != nil {
			return nil, err
		}
		n.Children = append(n.Children, child)
	}
	return n, nil
}

func (p *parser) readOpeningTag() (n *Node, selfClosing bool, err error) {
	data := p.file.Data
	tag := tagScanner{data: data, pos: skipName(data, p.pos+1)}
	n = &Node{Name: localName(data[p.pos+1 : tag.pos]), Offset: p.pos}
	if n.Name == "" && tag.pos < len(data) {
		return nil, false, badTag(p.file, n.Offset)
	}
	for tag.next() {
		name := localName(data[tag.name.start:tag.name.end])
		if p.ValueLength != nil && data[tag.value.start-1] == '"' {
			if length := p.ValueLength(n.Name, name, data[tag.value.start:]); length >= 0 {
				tag.value.end = tag.value.start + length
				tag.pos = tag.value.end + 1
			}
		}
		n.Attributes = append(n.Attributes, Attribute{name, Unescape(data[tag.value.start:tag.value.end]), tag.value.start, tag.value.end})
	}
	selfClosing, ok := tag.finish()
	switch {
	case !ok && tag.pos == len(data):
		return nil, false, endsEarly(p.file, "<"+n.Name)
	case !ok:
		return nil, false, badTag(p.file, n.Offset)
	}
	p.pos = tag.pos
	n.Start, n.End = p.pos, p.pos
	return n, selfClosing, nil
}

func (p *parser) readClosingTag(open *Node) error {
	data := p.file.Data
	nameEnd := skipName(data, p.pos+len("</"))
	name := localName(data[p.pos+len("</") : nameEnd])
	end := skipBlanks(data, nameEnd)
	switch {
	case end == len(data):
		return endsEarly(p.file, open.Name)
	case data[end] != '>':
		return badTag(p.file, p.pos)
	case !open.Is(name):
		return p.file.ErrorAt(p.pos, "damaged XML: %s is closed by %s", input.Quote(open.Name), input.Quote(name))
	}
	p.pos = end + 1
	return nil
}

// readText moves to the next tag or the end of the file, and returns the text on the way, which is empty if blank.
func (p *parser) readText() (text span) {
	data := p.file.Data
	add := func(start, end int) {
		if skipBlanks(data[:end], start) == end {
			return
		}
		if text.end == text.start {
			text.start = start
		} else {
			p.clean.blank(text.end, start)
		}
		text.end = end
	}
	for p.pos >= 0 {
		length := bytes.IndexByte(data[p.pos:], '<')
		if length < 0 {
			break
		}
		start := p.pos + length
		add(p.pos, start)
		p.pos = skipIgnored(data, start)
		if p.pos != start {
			continue
		}
		if !hasPrefix(data[start:], cdataStart) {
			return text
		}
		p.pos = skipPast(data, start, cdataEnd)
		if p.pos >= 0 {
			add(start+len(cdataStart), p.pos-len(cdataEnd))
		}
	}
	p.pos = len(data)
	return text
}

// expectEnd returns an error if more than blanks and comments are left.
func (p *parser) expectEnd() error {
	for {
		start := skipBlanks(p.file.Data, p.pos)
		if start == len(p.file.Data) {
			return nil
		}
		p.pos = skipIgnored(p.file.Data, start)
		if p.pos <= start {
			return p.unexpected(start, "the end of the file")
		}
	}
}

func (p *parser) unexpected(offset int, wanted string) error {
	s := p.file.ScanPart(offset, len(p.file.Data))
	s.Unexpected(wanted, s.Word())
	return s.Err()
}
