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
	"fevis/loaders/internal/markup"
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

func newArrayReader(file *input.File, root *markup.Node) *arrayReader {
	r := &arrayReader{file: file}
	r.order = choose(r, root, "byte_order", map[string]binary.ByteOrder{
		"": binary.LittleEndian, "LittleEndian": binary.LittleEndian, "BigEndian": binary.BigEndian,
	})
	r.header = choose(r, root, "header_type", map[string]numberType{"": {unsigned, 32}, "UInt32": {unsigned, 32}, "UInt64": {unsigned, 64}})
	if root.Attribute("compressor") != "" {
		r.compressor = choose(r, root, "compressor", compressors)
	}
	if t := root.Child("AppendedData"); t != nil {
		_, data, _ := bytes.Cut(file.Data[t.Start:t.End], []byte("_"))
		r.appended = &stream{data: data, base64: choose(r, t, "encoding", map[string]bool{"raw": false, "base64": true})}
	}
	return r
}

func (r *arrayReader) fail(t *markup.Node, format string, args ...any) {
	if r.err == nil {
		r.err = r.file.ErrorAt(t.Offset, format, args...)
	}
}

func (r *arrayReader) warn(t *markup.Node, format string, args ...any) {
	const most = 10
	r.warned++
	if r.warned <= most {
		r.warnings = append(r.warnings, r.file.ErrorAt(t.Offset, format, args...).Error())
	}
}

func (r *arrayReader) failArray(t *markup.Node, err error) {
	if err != nil {
		r.fail(t, "%s: %v", describe(t), err)
	}
}

func describe(array *markup.Node) string {
	if name := array.Attribute("Name"); name != "" {
		return "the array " + input.Quote(name)
	}
	return "the array"
}

// choose returns the option that an attribute names.
func choose[Option any](r *arrayReader, t *markup.Node, attribute string, options map[string]Option) Option {
	value := strings.TrimSpace(t.Attribute(attribute))
	option, known := input.Lookup(options, value)
	if !known {
		r.fail(t, "the %s %s is not supported", attribute, input.Quote(value))
	}
	return option
}

// integer returns an attribute that must be a whole number from least to most. If it is absent, it is least.
func (r *arrayReader) integer(t *markup.Node, attribute string, least, most int) int {
	word := strings.TrimSpace(t.Attribute(attribute))
	n, err := strconv.Atoi(word)
	if word != "" && (err != nil || n < least || n > most) {
		r.fail(t, "%s must be a whole number from %d to %d, not %s", attribute, least, most, input.Quote(word))
	}
	return min(max(n, least), most)
}

func (r *arrayReader) count(t *markup.Node, attribute string) int {
	return r.integer(t, attribute, 0, math.MaxInt32)
}

// vector sets dst to the numbers in an attribute, if that is there.
func (r *arrayReader) vector(t *markup.Node, attribute string, dst []float64) {
	words := strings.Fields(t.Attribute(attribute))
	for i, word := range words {
		x, ok := input.ParseFloat([]byte(word))
		if !ok || len(words) != len(dst) || x-x != 0 {
			want := "a number"
			if len(dst) > 1 {
				want = fmt.Sprint(len(dst), " numbers")
			}
			r.fail(t, "%s must be %s, not %s", attribute, want, input.QuoteNumbers(t.Attribute(attribute)))
			return
		}
		dst[i] = x
	}
}

// array returns an array of so many tuples.
func (r *arrayReader) array(t *markup.Node, tuples int) array {
	a := array{name: t.Attribute("Name"), components: max(r.integer(t, "NumberOfComponents", 0, maxComponents), 1)}
	r.read(t, tuples*a.components, func(s sequence) { a.values = s.floats() })
	return a
}

// appendIndices appends so many numbers from a parent's array of a name.
func (r *arrayReader) appendIndices(dst []int32, parent *markup.Node, name string, count int) []int32 {
	for _, t := range parent.All("DataArray") {
		if strings.EqualFold(t.Attribute("Name"), name) {
			r.read(t, count, func(s sequence) {
				var err error
				dst, err = s.appendIndices(dst)
				r.failArray(t, err)
			})
			return dst
		}
	}
	r.fail(parent, "%s has no array %q", parent.Name, name)
	return nil
}

// read has consume take the first numbers of an array.
func (r *arrayReader) read(t *markup.Node, count int, consume func(sequence)) {
	kind, known := numberTypes[strings.ToLower(t.Attribute("type"))]
	if !known {
		r.failArray(t, fmt.Errorf("the type %s is not supported", input.Quote(t.Attribute("type"))))
	}
	read := choose(r, t, "format", map[string]func(*markup.Node, numberType, int, func(sequence)) bool{
		"": r.readText, "ascii": r.readText, "binary": r.readBinary, "appended": r.readBinary,
	})
	if r.err == nil && count > 0 && read(t, kind, count, consume) {
		r.warn(t, "%s has more than the %d numbers that are used", describe(t), count)
	}
}

func (r *arrayReader) readText(t *markup.Node, _ numberType, count int, consume func(sequence)) (surplus bool) {
	s := r.file.ScanPart(t.Start, t.End)
	consume(textSequence(s, count))
	if s.Err() == nil {
		return !s.AtEnd()
	}
	all := r.file.ScanPart(t.Start, t.End)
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

func hasFormat(t *markup.Node, format string) bool {
	return strings.EqualFold(strings.TrimSpace(t.Attribute("format")), format)
}

// streamOf returns the bytes from the start of a binary array.
func (r *arrayReader) streamOf(t *markup.Node) stream {
	if !hasFormat(t, "appended") {
		return stream{data: withoutBlanks(r.file.Data[t.Start:t.End]), base64: true}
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
func (r *arrayReader) isEmpty(t *markup.Node) bool {
	if t.Start == t.End && !hasFormat(t, "appended") {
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

func (r *arrayReader) readBinary(t *markup.Node, kind numberType, count int, consume func(sequence)) (surplus bool) {
	s := r.streamOf(t)
	if limit := input.UnpackLimit(len(r.file.Data)); r.compressor != nil {
		r.unpacked += 8 * count
		if r.unpacked > limit {
			r.fail(t, "the arrays unpack to more than %d MiB, the limit for a file of this size: save it without compression", limit>>20)
			r.fatal = true
			return false
		}
	}
	available := len(s.data)
	data, size, err := r.binaryFormat.read(&s, kind.bytes(count))
	r.consumed += available - len(s.data)
	if r.consumed > 2*len(r.file.Data) {
		err, r.fatal = errors.New("its data is that of other arrays"), true
	}
	r.failArray(t, err)
	if r.err == nil {
		consume(binarySequence(data, kind, r.order, count))
	}
	return size > kind.bytes(count)
}
