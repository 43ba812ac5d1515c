package nek5000

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// A field file starts with a line of text, and a number that shows the byte order.
const (
	magic         = "#std"
	textSize      = 132
	headerSize    = textSize + 4
	byteOrderMark = 6.54321
)

// A header says what a field file holds. After it come the elements' numbers, and then each variable for all elements.
type header struct {
	layout
	elements  int // in this file
	index     int // of this file among those of its step
	bigEndian bool
}

// A layout is what all files of a step have in common.
type layout struct {
	wordSize      int // 4 or 8 bytes
	dim           int
	side          int // the nodes along an edge of an element
	totalElements int
	files         int
	time          float64
	// The variables that the file has, in the order in which they are written.
	coordinates, velocity, pressure, temperature bool
	scalars                                      int
	// gaussPressure says that an element's first pressures are those at side−2 Gauss points along each axis, and the rest padding.
	gaussPressure bool
}

// A variable is the coordinates or a field. An element has all values of one component, and then those of the next.
type variable struct {
	name       string
	components int
	before     int // how many components the earlier variables have
}

var (
	headerStart = regexp.MustCompile(`^` + magic + ` +\d+ +\d`)
	// headerEnd matches the words after the numbers: the variables' letters, the mean pressure, and whether the pressure is at Gauss points.
	headerEnd = regexp.MustCompile(`^(X)? ?(U)? ?(P)? ?(T)? ?(?:S(\d\d))? ?(?:$|(?:[-+]?\d*\.\S*|NaN|[-+]?Inf\w*)(?: (T)\b)?)`)
)

func isFieldFile(data []byte) bool { return headerStart.Match(data[:min(len(data), textSize)]) }

// parseHeader reads the start of a file. Its errors do not name the file.
func parseHeader(data []byte) (h header, err error) {
	if len(data) < headerSize {
		return h, fmt.Errorf("the file ends early: it has %d bytes, and the header alone takes %d", len(data), headerSize)
	}
	text, _, _ := strings.Cut(string(data[:textSize]), "\x00")
	words := headerWords{rest: strings.Fields(text)[1:]}
	h.wordSize = words.between("the size of a number", 4, 8)
	h.side = words.between("the number of nodes along an edge", 2, basis.MaxOrder+1)
	ny := words.between("the number of nodes along an edge", 2, basis.MaxOrder+1)
	nz := words.between("the number of nodes along an edge", 1, basis.MaxOrder+1)
	h.elements = words.between("the number of elements", 0, mostElements)
	h.totalElements = words.between("the number of elements", 0, mostElements)
	h.time = words.finite("the time")
	words.next("the solver's step")
	h.index = words.between("the number of the file", 0, mostFiles)
	h.files = words.between("the number of files", 1, mostFiles)
	switch {
	case words.err != nil:
		return h, words.err
	case h.wordSize != 4 && h.wordSize != 8:
		return h, fmt.Errorf("header: the size of a number must be 4 or 8, not %d", h.wordSize)
	case ny != h.side || nz != h.side && nz != 1:
		return h, fmt.Errorf("header: an element must have equally many nodes along each edge, not %d × %d × %d", h.side, ny, nz)
	case h.files == 1:
		h.index = 0 // Neko counts its only file from 1
		h.totalElements = h.elements
	case h.index >= h.files:
		return h, fmt.Errorf("header: this is file %d of a step whose files are numbered 0 to %d", h.index, h.files-1)
	}
	h.dim = 3
	if nz == 1 {
		h.dim = 2
	}
	if err := h.parseVariables(strings.Join(words.rest, " ")); err != nil {
		return h, err
	}
	h.bigEndian = isByteOrderMark(binary.BigEndian.Uint32(data[textSize:]))
	if !h.bigEndian && !isByteOrderMark(binary.LittleEndian.Uint32(data[textSize:])) {
		return h, fmt.Errorf("byte %d: expected the number %g in either byte order", textSize, byteOrderMark)
	}
	return h, nil
}

const (
	mostElements = math.MaxInt32 / 8 // so that all corners can be numbered
	mostFiles    = 999_999           // the header has six digits for it
)

func isByteOrderMark(bits uint32) bool {
	return math.Abs(float64(math.Float32frombits(bits))-byteOrderMark) < 1e-5
}

func (l *layout) parseVariables(text string) error {
	match := headerEnd.FindStringSubmatch(text)
	if match == nil {
		return fmt.Errorf("header: expected the variables, such as XUPTS02, found %s", input.Quote(text))
	}
	l.coordinates = match[1] != ""
	l.velocity = match[2] != ""
	l.pressure = match[3] != ""
	l.temperature = match[4] != ""
	l.scalars, _ = strconv.Atoi(match[5]) // 0 if there are none
	l.gaussPressure = l.pressure && match[6] != ""
	if l.gaussPressure && l.side < 3 {
		return errors.New("header: elements of order 1 have no pressure at Gauss points")
	}
	return nil
}

func (l *layout) shape() basis.Shape {
	if l.dim == 2 {
		return basis.Quadrilateral
	}
	return basis.Hexahedron
}

// variables lists what the file holds, in order.
func (l *layout) variables() (all []variable) {
	before := 0
	add := func(present bool, name string, components int) {
		if present {
			all = append(all, variable{name, components, before})
			before += components
		}
	}
	add(l.coordinates, "coordinates", l.dim)
	add(l.velocity, "velocity", l.dim)
	add(l.pressure, "pressure", 1)
	add(l.temperature, "temperature", 1)
	for i := range l.scalars {
		add(true, fmt.Sprintf("s%02d", i+1), 1)
	}
	return all
}

// componentSize returns the bytes that one component takes in one element.
func (l *layout) componentSize() int {
	size := l.wordSize
	for range l.dim {
		size *= l.side
	}
	return size
}

// offset returns where the values start that come after some components.
func (h *header) offset(components int) int64 {
	return headerSize + int64(h.elements)*(4+int64(components)*int64(h.componentSize()))
}

// checkSize returns an error if a file of some size is cut short.
func (h *header) checkSize(size int64) error {
	components := 0
	for _, v := range h.variables() {
		components += v.components
	}
	needed := h.offset(components)
	// In 3D each component's range in each element follows. Some writers leave out those of some components, or all.
	rangesSize := 8 * int64(h.elements)
	if h.dim == 3 && size > needed && rangesSize > 0 && (size-needed)%rangesSize != 0 {
		needed += int64(components) * rangesSize
	}
	if size < needed {
		return fmt.Errorf("the file ends early: it has %d bytes, and its %d elements take %d", size, h.elements, needed)
	}
	return nil
}

// headerWords reads the words of a header in turn. Its first error sticks.
type headerWords struct {
	rest []string
	err  error
}

func (w *headerWords) fail(format string, args ...any) {
	if w.err == nil {
		w.err = fmt.Errorf("header: "+format, args...)
	}
}

func (w *headerWords) next(what string) string {
	if len(w.rest) == 0 {
		w.fail("%s is missing", what)
		return ""
	}
	word := w.rest[0]
	w.rest = w.rest[1:]
	return word
}

func (w *headerWords) between(what string, least, most int) int {
	word := w.next(what)
	n, err := strconv.Atoi(word)
	if err != nil || n < least || n > most {
		w.fail("%s must be from %d to %d, not %s", what, least, most, input.Quote(word))
	}
	return n
}

func (w *headerWords) finite(what string) float64 {
	word := w.next(what)
	x, ok := input.ParseFloat([]byte(word))
	if !ok || math.IsNaN(x) || math.IsInf(x, 0) {
		w.fail("expected %s, found %s", what, input.QuoteNumbers(word))
	}
	return x
}
