package vtk

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"fevis/loaders/internal/input"
)

// An arrayReader reads the attributes and arrays of an XML file. Its first
// error sticks: from then on its methods return nothing.
type arrayReader struct {
	file *input.File
	binaryFormat
	appended *stream // nil if there is no appended data
	consumed int     // bytes of binary data, which bounds what arrays that share them can allocate
	unpacked int     // bytes that the numbers of compressed arrays take
	boxCells int     // of the structured pieces so far
	fatal    bool    // the error is not just that of one array
	faults   []arrayFault
	warnings []string
	warned   int
	err      error
}

func newArrayReader(file *input.File, root *tag) *arrayReader {
	r := &arrayReader{file: file}
	r.order = choose(r, root, "byte_order", map[string]binary.ByteOrder{
		"": binary.LittleEndian, "LittleEndian": binary.LittleEndian, "BigEndian": binary.BigEndian,
	})
	r.header = choose(r, root, "header_type", map[string]numberType{"": {unsigned, 32}, "UInt32": {unsigned, 32}, "UInt64": {unsigned, 64}})
	if root.attribute("compressor") != "" {
		r.compressor = choose(r, root, "compressor", compressors)
	}
	if t := root.child("AppendedData"); t != nil {
		_, data, _ := bytes.Cut(file.Data[t.start:t.end], []byte("_"))
		r.appended = &stream{data: data, base64: choose(r, t, "encoding", map[string]bool{"raw": false, "base64": true})}
	}
	return r
}

func (r *arrayReader) fail(t *tag, format string, args ...any) {
	if r.err == nil {
		r.err = r.file.ErrorAt(t.offset, format, args...)
	}
}

func (r *arrayReader) warn(t *tag, format string, args ...any) {
	const most = 10
	if r.warned++; r.warned <= most {
		r.warnings = append(r.warnings, r.file.ErrorAt(t.offset, format, args...).Error())
	}
}

func (r *arrayReader) failArray(t *tag, err error) {
	if err != nil {
		r.fail(t, "%s: %v", describe(t), err)
	}
}

func describe(array *tag) string {
	if name := array.attribute("Name"); name != "" {
		return "the array " + input.Quote(name)
	}
	return "the array"
}

// choose returns the option that an attribute names.
func choose[Option any](r *arrayReader, t *tag, attribute string, options map[string]Option) Option {
	value := strings.TrimSpace(t.attribute(attribute))
	option, known := input.Lookup(options, value)
	if !known {
		r.fail(t, "the %s %s is not supported", attribute, input.Quote(value))
	}
	return option
}

// integer returns an attribute that must be a whole number from least to most. If it is absent, it is least.
func (r *arrayReader) integer(t *tag, attribute string, least, most int) int {
	word := strings.TrimSpace(t.attribute(attribute))
	n, err := strconv.Atoi(word)
	if word != "" && (err != nil || n < least || n > most) {
		r.fail(t, "%s must be a whole number from %d to %d, not %s", attribute, least, most, input.Quote(word))
	}
	return min(max(n, least), most)
}

func (r *arrayReader) count(t *tag, attribute string) int {
	return r.integer(t, attribute, 0, math.MaxInt32)
}

// vector sets dst to the numbers in an attribute, if that is there.
func (r *arrayReader) vector(t *tag, attribute string, dst []float64) {
	words := strings.Fields(t.attribute(attribute))
	for i, word := range words {
		x, ok := input.ParseFloat([]byte(word))
		if !ok || len(words) != len(dst) || x-x != 0 {
			want := "a number"
			if len(dst) > 1 {
				want = fmt.Sprint(len(dst), " numbers")
			}
			r.fail(t, "%s must be %s, not %s", attribute, want, input.QuoteNumbers(t.attribute(attribute)))
			return
		}
		dst[i] = x
	}
}

// array returns an array of so many tuples.
func (r *arrayReader) array(t *tag, tuples int) array {
	a := array{name: t.attribute("Name"), components: max(r.integer(t, "NumberOfComponents", 0, maxComponents), 1)}
	r.read(t, tuples*a.components, func(s sequence) { a.values = s.floats() })
	return a
}

// appendIndices appends so many numbers from a parent's array of a name.
func (r *arrayReader) appendIndices(dst []int32, parent *tag, name string, count int) []int32 {
	for _, t := range parent.all("DataArray") {
		if strings.EqualFold(t.attribute("Name"), name) {
			r.read(t, count, func(s sequence) {
				var err error
				dst, err = s.appendIndices(dst)
				r.failArray(t, err)
			})
			return dst
		}
	}
	r.fail(parent, "%s has no array %q", parent.name, name)
	return nil
}

// read has consume take the first numbers of an array.
func (r *arrayReader) read(t *tag, count int, consume func(sequence)) {
	kind, known := numberTypes[strings.ToLower(t.attribute("type"))]
	if !known {
		r.failArray(t, fmt.Errorf("the type %s is not supported", input.Quote(t.attribute("type"))))
	}
	read := choose(r, t, "format", map[string]func(*tag, numberType, int, func(sequence)) bool{
		"": r.readText, "ascii": r.readText, "binary": r.readBinary, "appended": r.readBinary,
	})
	if r.err == nil && count > 0 && read(t, kind, count, consume) {
		r.warn(t, "%s has more than the %d numbers that are used", describe(t), count)
	}
}

func (r *arrayReader) readText(t *tag, _ numberType, count int, consume func(sequence)) (surplus bool) {
	s := r.file.ScanPart(t.start, t.end)
	if consume(textSequence(s, count)); s.Err() == nil {
		return !s.AtEnd()
	}
	all := r.file.ScanPart(t.start, t.end)
	found := all.CountNumbers()
	for range found {
		all.Word()
	}
	if all.AtEnd() {
		r.failArray(t, fmt.Errorf("it has %d numbers, but needs %d", found, count))
	} else if r.err == nil {
		r.err = s.Err()
	}
	return false
}

func hasFormat(t *tag, format string) bool {
	return strings.EqualFold(strings.TrimSpace(t.attribute("format")), format)
}

// streamOf returns the bytes from the start of a binary array.
func (r *arrayReader) streamOf(t *tag) stream {
	if !hasFormat(t, "appended") {
		return stream{data: withoutBlanks(r.file.Data[t.start:t.end]), base64: true}
	}
	if r.appended == nil {
		r.fail(t, "%s is appended, but there is no AppendedData", describe(t))
		return stream{}
	}
	s := *r.appended
	s.data = s.data[min(r.integer(t, "offset", 0, maxBytes), len(s.data)):]
	return s
}

// isEmpty reports whether an array has no numbers.
func (r *arrayReader) isEmpty(t *tag) bool {
	if t.start == t.end && !hasFormat(t, "appended") {
		return true
	}
	if !hasFormat(t, "appended") && !hasFormat(t, "binary") {
		return false
	}
	s := r.streamOf(t)
	_, size, err := r.binaryFormat.read(&s, 0)
	return err == nil && size == 0
}

// isCutShort reports whether the file ends within its appended data.
func (r *arrayReader) isCutShort() bool {
	const margin = 200
	return r.appended != nil && input.IndexFold(r.file.Data[max(len(r.file.Data)-margin, 0):], "</AppendedData") < 0
}

func (r *arrayReader) readBinary(t *tag, kind numberType, count int, consume func(sequence)) (surplus bool) {
	s := r.streamOf(t)
	if limit := input.UnpackLimit(len(r.file.Data)); r.compressor != nil {
		if r.unpacked += 8 * count; r.unpacked > limit {
			r.fail(t, "the arrays unpack to more than %d MiB, the limit for a file of this size: save it without compression", limit>>20)
			r.fatal = true
			return false
		}
	}
	available := len(s.data)
	data, size, err := r.binaryFormat.read(&s, kind.bytes(count))
	if r.consumed += available - len(s.data); r.consumed > 2*len(r.file.Data) {
		err, r.fatal = errors.New("its data is that of other arrays"), true
	}
	if r.failArray(t, err); r.err == nil {
		consume(binarySequence(data, kind, r.order, count))
	}
	return size > kind.bytes(count)
}
