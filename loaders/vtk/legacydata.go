package vtk

import (
	"bytes"
	"encoding/binary"
	"math"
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

// readAllData reads all that follows the mesh.
func (r *legacyReader) readAllData() {
	for !r.AtEnd() {
		r.arrayName = ""
		word, start := r.Word(), r.Offset()
		r.readData(word)
		if r.Err() != nil {
			r.passOver(start)
		}
	}
	if r.arraysLeft > 0 {
		r.Unexpected("another array of the FIELD", "")
	}
}

// readData reads a section of the point or cell data, or an array of a FIELD.
func (r *legacyReader) readData(word string) {
	switch {
	case isDataSection(word):
		r.inData, r.arraysLeft = true, 0
	case !r.inData:
		r.Unexpected("POINT_DATA or CELL_DATA", word)
		return
	case r.arraysLeft > 0:
		r.readFieldArray(word)
		return
	}
	switch strings.ToUpper(word) {
	case "POINT_DATA":
		r.startData(&r.pointData, "points", r.pointCount())
	case "CELL_DATA":
		r.startData(&r.cellData, "cells", len(r.types))
	case "SCALARS":
		r.readScalars()
	case "VECTORS", "NORMALS":
		r.setArrayName(r.Word())
		r.readArray(3, r.items, r.Word())
	case "TENSORS":
		r.setArrayName(r.Word())
		r.readArray(9, r.items, r.Word())
	case "TENSORS6":
		r.setArrayName(r.Word())
		r.readArray(6, r.items, r.Word())
	case "GLOBAL_IDS", "PEDIGREE_IDS":
		r.setArrayName(r.Word())
		r.idNames = append(r.idNames, r.arrayName)
		r.readArray(1, r.items, r.Word())
	case "EDGE_FLAGS":
		r.setArrayName(r.Word())
		r.readArray(1, r.items, r.Word())
	case "TEXTURE_COORDINATES":
		r.setArrayName(r.Word())
		r.readArray(r.components(), r.items, r.Word())
	case "COLOR_SCALARS":
		r.setArrayName(r.Word())
		components := r.components()
		r.keep(array{r.arrayName, components, r.colours(components, r.items)})
	case "LOOKUP_TABLE":
		r.Word() // its name
		r.colours(4, r.size("colours"))
	case "FIELD":
		r.startField()
	default:
		r.Unexpected("the name of a section", word)
	}
}

func (r *legacyReader) startData(data *[]array, things string, want int) {
	r.data, r.items = data, r.size(things)
	if r.Err() != nil {
		r.inData = false
	} else if r.items != want {
		r.data = nil
		r.warn(r.Offset(), "this data is for %d %s, but the mesh has %d: it is left out", r.items, things, want)
	} else if r.AtEnd() {
		r.warn(r.Offset(), "the file ends before any data for the %s: it may be cut short", things)
	}
}

func (r *legacyReader) setArrayName(word string) {
	if unescaped, err := url.PathUnescape(word); err == nil {
		word = unescaped
	}
	r.arrayName = input.Text(word)
}

func (r *legacyReader) readScalars() {
	r.setArrayName(r.Word())
	typeName, components := r.Word(), 1
	if _, glued, _ := legacyType(typeName); len(glued) == 1 && glued >= "1" && glued <= "9" {
		components = int(glued[0] - '0')
	}
	if ahead := *r.Scanner; ahead.Line() != "" && !strings.EqualFold(r.Peek(), "LOOKUP_TABLE") {
		components = r.components()
	}
	if r.Accept("LOOKUP_TABLE") {
		r.Word()
	}
	r.readArray(components, r.items, typeName)
}

func (r *legacyReader) startField() {
	r.Word() // its name
	r.arraysLeft = r.size("arrays")
}

func (r *legacyReader) readFieldArray(name string) {
	r.arraysLeft--
	if name != "NULL_ARRAY" {
		r.setArrayName(name)
		r.readArray(r.components(), r.size("tuples"), r.Word())
	}
}

func (r *legacyReader) readArray(components, tuples int, typeName string) {
	switch typeName = strings.ToLower(typeName); typeName {
	case "string", "utf8_string", "variant":
		r.skipStrings(components*tuples, r.binary && typeName != "variant")
		r.readMetadata(components)
	default:
		at := r.Offset()
		a := array{r.arrayName, components, r.sequence(components*tuples, typeName).floats()}
		if r.binary && r.data != nil && !r.atEndOfValues() {
			r.FailAt(at, "the data does not end after %d numbers", components*tuples)
		}
		lastComponent := r.readMetadata(components)
		if tuples == r.items {
			r.keep(a.withoutPadding(lastComponent))
		} else if r.data != nil {
			r.FailAt(at, "the array has %d tuples instead of %d", tuples, r.items)
		}
	}
}

// atEndOfValues reports whether binary numbers are followed by what may follow them.
func (r *legacyReader) atEndOfValues() bool {
	rest := r.file.Data[r.Position():]
	return len(rest) == 0 || rest[0] == '\n' || rest[0] == '\r' || rest[0] == ' ' || nextArray.Match(rest[:min(len(rest), 400)])
}

func (r *legacyReader) keep(a array) {
	if r.data != nil && r.Err() == nil {
		*r.data = append(*r.data, a)
	}
}

// colours reads bytes, which a text file holds as fractions of 255. VTK writes any scalars of bytes so, such as the labels of an image.
func (r *legacyReader) colours(components, tuples int) []float64 {
	values := r.floats(components, tuples, "unsigned_char")
	for i := 0; !r.binary && i < len(values); i++ {
		values[i] = math.Round(255 * values[i])
	}
	return values
}

func (r *legacyReader) floats(components, tuples int, typeName string) []float64 {
	values := r.sequence(components*tuples, typeName).floats()
	r.readMetadata(components)
	return values
}

func (r *legacyReader) indices(count int, typeName string) []int32 {
	at := r.Offset()
	values, err := r.sequence(count, typeName).appendIndices(nil)
	if err != nil {
		r.FailAt(at, "%v", err)
	}
	r.readMetadata(1)
	return values
}

// legacyType returns the type that a word starts with, since VTK looks no further, and what
// is glued to it. A size in bits must be a known one.
func legacyType(word string) (t numberType, glued string, known bool) {
	const longest = len("unsigned_short")
	word = strings.TrimPrefix(strings.ToLower(word), "vtktype")
	for end := min(len(word), longest); end > 0; end-- {
		if t, known := numberTypes[word[:end]]; known {
			return t, word[end:], !sizeInBits.MatchString(word[end:])
		}
	}
	return t, "", false
}

var sizeInBits = regexp.MustCompile(`\d\d`)

func (r *legacyReader) sequence(count int, typeName string) sequence {
	t, _, known := legacyType(typeName)
	if !known {
		r.Unexpected("a type of number", typeName)
	}
	if !r.binary || r.Err() != nil {
		return textSequence(r.Scanner, count)
	}
	data := r.afterLine()
	if t.bytes(count) > len(data) {
		r.EndsEarly("it is too short for %d numbers", count)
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
			r.EndsEarly("it is too short for %d strings", count)
			return
		}
		rest = rest[size:]
	}
	r.resumeAt(rest)
}

// readMetadata passes over what may follow an array, up to a blank line that is
// no component's name. It returns the name of the last component.
func (r *legacyReader) readMetadata(components int) (lastComponent string) {
	if !r.Accept("METADATA") {
		return ""
	}
	r.Line()
	line := r.Line()
	if strings.EqualFold(line, "COMPONENT_NAMES") {
		for range components {
			lastComponent = r.Line()
		}
	}
	last := line
	for ; line != ""; line = r.Line() {
		last = line
	}
	if r.AtEnd() && !endOfMetadata.MatchString(last) {
		r.warn(r.Offset(), "the file ends within METADATA: it may be cut short")
	}
	return lastComponent
}

var endOfMetadata = regexp.MustCompile(`(?i)^(COMPONENT_NAMES|INFORMATION\s+0|DATA\s.+)$`)
