package pmh

import (
	"bytes"
	"regexp"
	"sync"

	"fevis/loaders/internal/input"
)

// A tag is an XML element, or an attribute, which counts as a child of its
// element: the older layout has children where the newer one has attributes.
//
// The tags are not read by encoding/xml, because FEconv writes field names
// unescaped, and at times uninitialised.
type tag struct {
	name       string
	start, end int // of the attribute's value, or of the text before the first child
	children   []*tag
}

var (
	remark   = regexp.MustCompile(`(?s)^(?:<\?.*?\?>|<!--.*?-->)`)
	openTag  = regexp.MustCompile(`^<([\w.:-]+)`)
	closeTag = regexp.MustCompile(`^</([\w.:-]+)\s*>`)
	// A field's name may hold any byte, so it ends only where ncomp follows.
	// It takes milliseconds to compile, which other formats need not wait for.
	fieldName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?is)^(name)="(.{0,300}?)"\s+ncomp=`) })
	attribute = regexp.MustCompile(`^([\w.:-]+)\s*=\s*(?:"([^"<]*)"|'([^'<]*)')`)
)

// maxDepth is that of <pmh><piece><element_group><mm>, with room to spare.
const maxDepth = 16

func nameOf(written []byte) string { return string(bytes.ToLower(written)) }

type tagReader struct {
	file *input.File
	pos  int
}

// readTags returns the root of a file's tags.
func readTags(file *input.File) (*tag, error) {
	r := tagReader{file: file}
	r.skipRemarks()
	root, err := r.readElement(0)
	if err != nil {
		return nil, err
	}
	if r.skipRemarks(); len(r.rest()) > 0 {
		return nil, r.unexpected("the end of the file")
	}
	return root, nil
}

func (r *tagReader) rest() []byte { return r.file.Data[r.pos:] }

func (r *tagReader) skipBlanks() {
	for r.pos < len(r.file.Data) && r.file.Data[r.pos] <= ' ' {
		r.pos++
	}
}

// skipRemarks passes over blanks, comments and processing instructions.
func (r *tagReader) skipRemarks() {
	for r.skipBlanks(); r.take(remark) != nil; {
		r.skipBlanks()
	}
}

// take moves past a pattern if it comes next, and returns its submatches.
func (r *tagReader) take(pattern *regexp.Regexp) [][]byte {
	match := pattern.FindSubmatch(r.rest())
	if match != nil {
		r.pos += len(match[0])
	}
	return match
}

func (r *tagReader) accept(text string) bool {
	found := bytes.HasPrefix(r.rest(), []byte(text))
	if found {
		r.pos += len(text)
	}
	return found
}

func (r *tagReader) unexpected(what string) error {
	s := r.file.ScanPart(r.pos, len(r.file.Data))
	s.Unexpected(what, s.Word())
	return s.Err()
}

func (r *tagReader) readElement(depth int) (*tag, error) {
	name := r.take(openTag)
	if name == nil {
		return nil, r.unexpected("a tag")
	}
	if depth == maxDepth {
		return nil, r.file.ErrorAt(r.pos, "the tags are nested too deeply")
	}
	t := &tag{name: nameOf(name[1])}
	for r.skipBlanks(); r.readAttribute(t); {
		r.skipBlanks()
	}
	if t.start, t.end = r.pos, r.pos; r.accept("/>") {
		return t, nil
	}
	if !r.accept(">") {
		return nil, r.unexpected("an attribute or the end of the tag")
	}
	text, _, _ := bytes.Cut(r.rest(), []byte("<"))
	t.start, t.end = r.pos, r.pos+len(text)
	r.pos = t.end
	for r.skipRemarks(); openTag.Match(r.rest()); r.skipRemarks() {
		child, err := r.readElement(depth + 1)
		if err != nil {
			return nil, err
		}
		t.children = append(t.children, child)
	}
	if end := closeTag.FindSubmatch(r.rest()); end == nil || nameOf(end[1]) != t.name {
		return nil, r.unexpected("</" + t.name + ">")
	}
	r.take(closeTag)
	return t, nil
}

// readAttribute adds the attribute that comes next, if one does.
func (r *tagReader) readAttribute(t *tag) bool {
	var match []int
	if t.name == "field" {
		match = fieldName().FindSubmatchIndex(r.rest())
	}
	if match == nil {
		match = attribute.FindSubmatchIndex(r.rest())
	}
	if match == nil {
		return false
	}
	value := match[4:]
	if value[0] < 0 { // in single quotes
		value = match[6:]
	}
	t.children = append(t.children, &tag{name: nameOf(r.rest()[:match[3]]), start: r.pos + value[0], end: r.pos + value[1]})
	r.pos += value[1] + 1
	return true
}

// all returns the children of a name.
func (t *tag) all(name string) (children []*tag) {
	for _, child := range t.children {
		if child.name == name {
			children = append(children, child)
		}
	}
	return children
}
