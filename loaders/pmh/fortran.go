package pmh

import (
	"bytes"
	"strconv"

	"fevis/loaders/internal/input"
)

// longestNumber is more than any Fortran real takes.
const longestNumber = 48

// plainList rewrites Fortran's list-directed input as blank-separated words on
// the same lines: commas become blanks, and "3*0.5" becomes three words. The
// repeats may add no more than spare words in all.
func plainList(file *input.File, spare int) (*input.File, error) {
	if bytes.IndexByte(file.Data, ',') < 0 && bytes.IndexByte(file.Data, '*') < 0 {
		return file, nil
	}
	isSeparator := func(c byte) bool { return c <= ' ' || c == ',' }
	data, list := file.Data, make([]byte, 0, len(file.Data))
	for pos, afterValue := 0, false; pos < len(data); {
		start := pos
		for pos < len(data) && !isSeparator(data[pos]) {
			pos++
		}
		switch {
		case pos > start:
			value, times := splitRepeat(data[start:pos])
			spare -= times - 1
			if spare < 0 {
				return nil, file.ErrorAt(start, "%s repeats a number more often than the mesh can use", input.Quote(string(data[start:pos])))
			}
			for range times {
				list = append(append(list, value...), ' ')
			}
			afterValue = true
			continue
		case data[pos] == '\n':
			list = append(list, '\n')
		case data[pos] == ',' && !afterValue:
			return nil, file.ErrorAt(pos, "expected a number before the comma")
		case data[pos] == ',':
			afterValue = false
		}
		pos++
	}
	return &input.File{Name: file.Name, Data: list}, nil
}

// explainDecimalCommas replaces an error if decimal commas, which plainList takes for separators, are its likely cause.
func explainDecimalCommas(file *input.File, err error) error {
	if err == nil || bytes.IndexByte(file.Data, '.') >= 0 {
		return err
	}
	for s := file.Scan(); !s.AtEnd(); {
		if word := s.Word(); input.HasDecimalComma(word) {
			s.Unexpected("a number", word)
			return s.Err()
		}
	}
	return err
}

// splitRepeat takes "3*0.5" apart. Any other word stands once, as it is.
func splitRepeat(word []byte) (value []byte, times int) {
	if count, value, found := bytes.Cut(word, []byte("*")); found && len(value) > 0 && len(value) <= longestNumber {
		if times, err := strconv.Atoi(string(count)); err == nil && times > 0 {
			return value, times
		}
	}
	return word, 1
}
