package input

import (
	"errors"
	"fmt"
	"regexp"
)

// A Fault is why a field of a file is left out. It is a warning, unless that field is asked for.
type Fault struct {
	Field string
	Err   error // with the file and the place
}

// MaxFaults is how many faults a reader passes over before it refuses the file. Each costs a pass through that.
const MaxFaults = 1000

// Warning returns the line that tells of the fault.
func (f Fault) Warning() string {
	return fmt.Sprintf("%v; the field %s is left out", f.Err, Quote(f.Field))
}

// A cutShort is an error that the end of the file causes.
type cutShort struct{ error }

// MarkCutShort says that the end of the file may have caused the scanner's error.
func (s *Scanner) MarkCutShort() { s.err = cutShort{s.err} }

// IsCutShort reports whether a scanner's error is for want of text, or in a word with which the file ends.
func IsCutShort(err error) bool { return errors.As(err, new(cutShort)) }

// FindLine returns where the first line after an offset starts that a pattern matches, or -1.
// A reader can resume there after a fault. The pattern sees only the start of a long line.
func (f *File) FindLine(after int, pattern *regexp.Regexp) int {
	const longest = 400
	for s := f.ScanPart(after, len(f.Data)); ; {
		s.skipLine()
		if s.AtEnd() {
			return -1
		}
		if pattern.Match(f.Data[s.pos:min(s.pos+longest, len(f.Data))]) {
			return s.pos
		}
	}
}
