package vtk

import (
	"bytes"
	"encoding/binary"
	"net/url"
	"regexp"
	"strings"

	"fevis/loaders/internal/input"
)

// maxComponents is far above what any file needs, and keeps sizes from overflowing.
const maxComponents = 1 << 16

func (r *legacyReader) components() int {
	return r.Between("the number of components", 1, maxComponents)
}

// readData reads a section of the point or cell data.
func (r *legacyReader) readData(word string) {
	switch strings.ToUpper(word) {
	case "POINT_DATA":
		r.startData(&r.pointData, "points", r.pointCount())
	case "CELL_DATA":
		r.startData(&r.cellData, "cells", len(r.types))
	case "SCALARS":
		r.readScalars()
	case "VECTORS", "NORMALS":
		r.readArray(r.Word(), 3, r.items, r.Word())
	case "TENSORS":
		r.readArray(r.Word(), 9, r.items, r.Word())
	case "TENSORS6":
		r.readArray(r.Word(), 6, r.items, r.Word())
	case "GLOBAL_IDS", "PEDIGREE_IDS", "EDGE_FLAGS":
		r.readArray(r.Word(), 1, r.items, r.Word())
	case "TEXTURE_COORDINATES":
		r.readArray(r.Word(), r.components(), r.items, r.Word())
	case "COLOR_SCALARS":
		name, components := r.Word(), r.components()
		r.keep(name, components, r.colours(components, r.items))
	case "LOOKUP_TABLE":
		r.Word() // its name
		r.colours(4, r.size("colours"))
	case "FIELD":
		r.readField()
	default:
		r.Unexpected("the name of a section", word)
	}
}

func (r *legacyReader) startData(data *[]array, things string, want int) {
	if r.data, r.items = data, r.size(things); r.items != want {
		r.data = nil
		r.warn(r.Offset(), "this data is for %d %s, but the mesh has %d: it is left out", r.items, things, want)
	} else if r.AtEnd() {
		r.warn(r.Offset(), "the file ends before any data for the %s: it may be cut short", things)
	}
}

func (r *legacyReader) readScalars() {
	name, typeName, components := r.Word(), r.Word(), 1
	if ahead := *r.Scanner; ahead.Line() != "" && !strings.EqualFold(r.Peek(), "LOOKUP_TABLE") {
		components = r.components()
	}
	if r.Accept("LOOKUP_TABLE") {
		r.Word()
	}
	r.readArray(name, components, r.items, typeName)
}

func (r *legacyReader) readField() {
	r.Word() // its name
	for n := r.size("arrays"); n > 0 && r.Err() == nil; n-- {
		if name := r.Word(); name != "NULL_ARRAY" {
			r.readArray(name, r.components(), r.size("tuples"), r.Word())
		}
	}
}

func (r *legacyReader) readArray(name string, components, tuples int, typeName string) {
	switch typeName = strings.ToLower(typeName); typeName {
	case "string", "utf8_string", "variant":
		r.skipStrings(components*tuples, r.binary && typeName != "variant")
		r.skipMetadata(components)
	default:
		at := r.Offset()
		if values := r.floats(components, tuples, typeName); tuples == r.items {
			r.keep(name, components, values)
		} else if r.data != nil {
			r.warn(at, "the array %s has %d tuples instead of %d: it is left out", input.Quote(name), tuples, r.items)
		}
	}
}

func (r *legacyReader) keep(name string, components int, values []float64) {
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	if r.data != nil {
		*r.data = append(*r.data, array{input.Text(name), components, values})
	}
}

// colours reads numbers from 0 to 1, which a binary file holds as bytes.
func (r *legacyReader) colours(components, tuples int) []float64 {
	values := r.floats(components, tuples, "unsigned_char")
	for i := 0; r.binary && i < len(values); i++ {
		values[i] /= 255
	}
	return values
}

func (r *legacyReader) floats(components, tuples int, typeName string) []float64 {
	values := r.sequence(components*tuples, typeName).floats()
	r.skipMetadata(components)
	return values
}

func (r *legacyReader) indices(count int, typeName string) []int32 {
	at := r.Offset()
	values, err := r.sequence(count, typeName).appendIndices(nil)
	if err != nil {
		r.FailAt(at, "%v", err)
	}
	r.skipMetadata(1)
	return values
}

func (r *legacyReader) sequence(count int, typeName string) sequence {
	t, known := numberTypes[strings.TrimPrefix(strings.ToLower(typeName), "vtktype")]
	if !known {
		r.Unexpected("a type of number", typeName)
	}
	if !r.binary || r.Err() != nil {
		return textSequence(r.Scanner, count)
	}
	data := r.afterLine()
	if t.bytes(count) > len(data) {
		r.Fail("the file ends early: it is too short for %d numbers", count)
		count = 0
	}
	r.resumeAt(data[t.bytes(count):])
	return binarySequence(data, t, binary.BigEndian, count)
}

// afterLine returns the rest of the file after the line of the last word.
func (r *legacyReader) afterLine() []byte {
	_, rest, _ := bytes.Cut(r.file.Data[r.Offset():], []byte("\n"))
	return rest
}

func (r *legacyReader) resumeAt(rest []byte) {
	if size := len(r.file.Data); r.Err() == nil {
		r.Scanner = r.file.ScanPart(size-len(rest), size)
	}
}

// skipStrings passes over strings that have a line each, or else their length
// before them, in as many bytes as its top two bits say.
func (r *legacyReader) skipStrings(count int, prefixed bool) {
	rest := r.afterLine()
	for range count {
		var size uint64
		if !prefixed {
			size = uint64(bytes.IndexByte(rest, '\n') + 1)
		} else if len(rest) > 0 {
			width := 8 >> (rest[0] >> 6)
			size = uint64(rest[0] & 0x3f)
			for _, b := range rest[1:min(width, len(rest))] {
				size = size<<8 | uint64(b)
			}
			size += uint64(width)
		}
		if size == 0 || size > uint64(len(rest)) {
			r.Fail("the file ends early: it is too short for %d strings", count)
			return
		}
		rest = rest[size:]
	}
	r.resumeAt(rest)
}

// skipMetadata passes over what may follow an array, up to a blank line that is no component's name.
func (r *legacyReader) skipMetadata(components int) {
	if !r.Accept("METADATA") {
		return
	}
	r.Line()
	line := r.Line()
	if strings.EqualFold(line, "COMPONENT_NAMES") {
		for range components {
			r.Line()
		}
	}
	last := line
	for ; line != ""; line = r.Line() {
		last = line
	}
	if r.AtEnd() && !endOfMetadata.MatchString(last) {
		r.warn(r.Offset(), "the file ends within METADATA: it may be cut short")
	}
}

var endOfMetadata = regexp.MustCompile(`(?i)^(COMPONENT_NAMES|INFORMATION\s+0|DATA\s.+)$`)
