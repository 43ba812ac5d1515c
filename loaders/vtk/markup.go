package vtk

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"fevis/loaders/internal/input"
)

// A tag is an XML element.
type tag struct {
	name       string
	attributes []xml.Attr
	offset     int
	children   []*tag
	start, end int // of its text: the first run between two tags that is not blank
}

func (t *tag) is(name string) bool { return strings.EqualFold(t.name, name) }

// attribute returns the value of an attribute, or "". Like child, it takes a nil tag for an empty one.
func (t *tag) attribute(name string) string {
	for i := 0; t != nil && i < len(t.attributes); i++ {
		if strings.EqualFold(t.attributes[i].Name.Local, name) {
			return t.attributes[i].Value
		}
	}
	return ""
}

// all returns the children of a name.
func (t *tag) all(name string) []*tag {
	if t == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.children), func(child *tag) bool { return !child.is(name) })
}

// child returns the first child of a name, or nil.
func (t *tag) child(name string) *tag {
	if all := t.all(name); len(all) > 0 {
		return all[0]
	}
	return nil
}

// A tagReader gives encoding/xml the tags of a file. The text between them,
// which is nearly all of the file, goes round it.
type tagReader struct {
	data    []byte
	pos     int
	pending []byte // the rest of a character
	decoder *xml.Decoder

	inArray, copied bool
	inStartTag      bool
	quote           rune // that is open in a start tag, or 0
}

func newTagReader(data []byte) *tagReader {
	r := &tagReader{data: data}
	r.decoder = xml.NewDecoder(r)
	r.decoder.Strict = false // old writers do not escape names
	r.decoder.CharsetReader = func(string, io.Reader) (io.Reader, error) { return r, nil }
	return r
}

func (r *tagReader) ReadByte() (byte, error) {
	if len(r.pending) == 0 {
		if r.pos == len(r.data) {
			return 0, io.EOF
		}
		character, size := input.Character(r.data[r.pos:])
		r.pending, r.pos = r.appendEscaped(r.pending, character), r.pos+size
	}
	b := r.pending[0]
	r.pending = slices.Delete(r.pending, 0, 1)
	return b, nil
}

// appendEscaped escapes a < within the value of an attribute, which VTK's own writers do not.
func (r *tagReader) appendEscaped(dst []byte, character rune) []byte {
	switch {
	case !r.inStartTag:
	case r.quote == 0 && (character == '"' || character == '\''):
		r.quote = character
	case character == r.quote:
		r.quote = 0
	case character == '<' && r.quote != 0:
		return append(dst, "&lt;"...)
	}
	return utf8.AppendRune(dst, character)
}

// Read is never called, as the decoder prefers ReadByte.
func (r *tagReader) Read([]byte) (int, error) { return 0, errors.ErrUnsupported }

// next passes over text, and returns where the token after it starts. It passes over
// comments too, and blanks those among an array's numbers in a copy of the data.
func (r *tagReader) next() (offset int, token xml.Token, err error) {
	for {
		if skipped := bytes.IndexByte(r.data[r.pos:], '<'); skipped >= 0 {
			r.pos += skipped
		}
		offset = r.pos
		r.inStartTag, r.quote = offset+1 < len(r.data) && r.data[offset+1] != '!' && r.data[offset+1] != '?', 0
		token, err = r.decoder.RawToken()
		if _, isComment := token.(xml.Comment); !isComment {
			return offset, token, err
		}
		if r.inArray {
			r.blank(offset, r.pos)
		}
	}
}

func (r *tagReader) blank(start, end int) {
	if !r.copied {
		r.data, r.copied = bytes.Clone(r.data), true
	}
	input.Blank(r.data[start:end])
}

// rootName returns the name of the first tag, or "" if the data is no XML.
func rootName(data []byte) string {
	if !bytes.HasPrefix(bytes.TrimSpace(data), []byte("<")) {
		return ""
	}
	for r := newTagReader(data); ; {
		_, token, err := r.next()
		if start, isStart := token.(xml.StartElement); isStart || err != nil {
			return start.Name.Local
		}
	}
}

const maxDepth = 100

// parseXML returns the root. It ends at the appended data, which is no XML:
// the text of that tag is all the rest of the file.
func parseXML(file *input.File) (*tag, error) {
	r, document := newTagReader(file.Data), new(tag)
	for open := []*tag{document}; len(open) > 1 || document.children == nil; {
		parent, text := open[len(open)-1], r.pos
		r.inArray = parent.is("DataArray")
		offset, token, err := r.next()
		if file.Data = r.data; err != nil {
			return nil, r.explain(err, file, parent)
		}
		if parent.end == parent.start && len(bytes.TrimSpace(r.data[text:offset])) > 0 {
			parent.start, parent.end = text, offset
		}
		switch token := token.(type) {
		case xml.StartElement:
			t := &tag{name: token.Name.Local, attributes: token.Attr, offset: offset, start: r.pos, end: r.pos}
			parent.children = append(parent.children, t)
			switch {
			case len(open) > maxDepth:
				return nil, file.ErrorAt(offset, "the tags are nested more than %d deep", maxDepth)
			case r.data[r.pos-2] == '/':
				_, _ = r.decoder.RawToken() // the end tag that the decoder makes up
			case t.is("AppendedData"):
				t.end = len(r.data)
				return document.children[0], nil
			default:
				open = append(open, t)
			}
		case xml.EndElement:
			if !parent.is(token.Name.Local) || len(open) == 1 {
				return nil, file.ErrorAt(offset, "damaged XML: %s is closed by %s", input.Quote(parent.name), input.Quote(token.Name.Local))
			}
			open = open[:len(open)-1]
		}
	}
	return document.children[0], nil
}

func (r *tagReader) explain(err error, file *input.File, open *tag) error {
	if r.pos == len(r.data) {
		return file.ErrorAt(r.pos-1, "the file ends early: %s is not closed", input.Quote(cmp.Or(open.name, "VTKFile")))
	}
	if syntax := new(xml.SyntaxError); errors.As(err, &syntax) {
		err = errors.New(syntax.Msg) // without its line, which counts only those of the tags
	}
	return file.ErrorAt(r.pos, "damaged XML: %v", err)
}
