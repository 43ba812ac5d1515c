package input

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"

	"fevis/internal/base/bulk"
)

// Int returns the next word as a whole number that fits 32 bits.
func (s *Scanner) Int(what string) int {
	if start := s.pos + 1; start+8 < len(s.data) && s.data[s.pos] <= ' ' { // most often, one blank and a few digits
		if n, count := leadingDigits(s.data[start:]); count > 0 && s.data[start+count] <= ' ' {
			s.start, s.pos = start, start+count
			return int(n)
		}
	}
	word := s.next()
	n := 0
	for _, c := range word {
		if c-'0' > 9 || len(word) > 9 {
			return s.slowInt(what, string(word))
		}
		n = n*10 + int(c-'0')
	}
	if len(word) == 0 {
		s.Unexpected(what, "")
	}
	return n
}

func (s *Scanner) slowInt(what, word string) int {
	n, err := strconv.ParseInt(word, 10, 32)
	if err != nil {
		s.Unexpected(what, word)
		return 0
	}
	return int(n)
}

// Between returns the next whole number, which must be from least to most. After an error it returns least.
func (s *Scanner) Between(what string, least, most int) int {
	n := s.Int(what)
	if n < least || n > most {
		s.Fail("%s must be from %d to %d, not %d", what, least, most, n)
		return least
	}
	return n
}

// Count returns the next number as a count of things that follow, each at least a word.
func (s *Scanner) Count(things string) int {
	n := s.Int("the number of " + things)
	if n < 0 {
		s.Fail("the number of %s is negative", things)
	}
	if !s.Holds(n) {
		s.EndsEarly("it is too short for %d %s", n, things)
	}
	if s.err != nil {
		return 0
	}
	return n
}

// Holds reports whether the rest of the file is long enough for n words. Asking
// before allocating keeps memory in proportion to the input.
func (s *Scanner) Holds(n int) bool { return n >= 0 && n <= (len(s.data)-s.pos+1)/2 }

// Float returns the next word as a number, which may be NaN or infinite.
func (s *Scanner) Float(what string) float64 {
	word := s.next()
	x, ok := ParseFloat(word)
	if !ok {
		s.Unexpected(what, string(word))
	}
	return x
}

// Finite returns the next word as a finite number.
func (s *Scanner) Finite(what string) float64 {
	x := s.Float(what)
	if x-x != 0 {
		s.Fail("expected %s, found %v", what, x)
		return 0
	}
	return x
}

// Floats reads n numbers by Float. After an error it returns nil.
func (s *Scanner) Floats(what string, n int) []float64 { return s.repeat(what, n, false) }

// Finites reads n numbers by Finite. After an error it returns nil.
func (s *Scanner) Finites(what string, n int) []float64 { return s.repeat(what, n, true) }

func (s *Scanner) repeat(what string, n int, finite bool) []float64 {
	if !s.Holds(n) {
		s.EndsEarly("it is too short for %d more numbers", n)
		return nil
	}
	values, read := bulk.Make[float64](n), s.Float
	if finite {
		read = s.Finite
	}
	for i := s.takeBlocks(values, finite); i < n; i++ {
		if values[i] = read(what); s.err != nil {
			return nil
		}
	}
	return values
}

// CountNumbers returns how many of the next words are numbers, without taking them.
func (s *Scanner) CountNumbers() (n int) {
	for ahead := *s; ; n++ {
		if _, ok := ParseFloat(ahead.next()); !ok {
			return n
		}
	}
}

var powersOfTen = func() (powers [23]float64) {
	for i := range powers {
		powers[i] = math.Pow10(i)
	}
	return powers
}()

// ParseFloat reads a number as C or Fortran writes it.
func ParseFloat(word []byte) (x float64, ok bool) {
	if x, length := parseLeading(word); length == len(word) && length > 0 {
		return x, true
	}
	return parseSlowly(word)
}

// parseLeading returns the number that a text starts with and its length, which is 0 unless it is an easy one.
//
// Up to 15 digits and a power of ten up to 22 are both exact in a float64, so
// that one division or product rounds correctly (Clinger, PLDI 1990).
func parseLeading(text []byte) (x float64, length int) {
	if len(text) == 0 {
		return 0, 0
	}
	var mantissa, sign uint64
	if text[0] == '-' {
		sign = 1
	}
	i, exponent := int(sign), 0
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		mantissa = mantissa*10 + uint64(text[i]-'0')
	}
	digits := i - int(sign)
	if i < len(text) && text[i] == '.' {
		i++
		point := i
		if i+8 <= len(text) {
			number, count := leadingDigits(text[i:])
			mantissa, i = mantissa*wholePowersOfTen[count]+number, i+count
		}
		for ; i < len(text) && text[i]-'0' <= 9; i++ {
			mantissa = mantissa*10 + uint64(text[i]-'0')
		}
		exponent, digits = point-i, digits+i-point
	}
	if rest := text[i:]; len(rest) >= 4 && rest[0]|0x20 == 'e' && rest[2]-'0' <= 9 && rest[3]-'0' <= 9 {
		switch power := int(rest[2]-'0')*10 + int(rest[3]-'0'); rest[1] {
		case '+':
			exponent, i = exponent+power, i+4
		case '-':
			exponent, i = exponent-power, i+4
		}
	}
	switch {
	case digits == 0 || digits > 15 || exponent < -22 || exponent > 22:
		return 0, 0
	case exponent > 0:
		x = float64(int64(mantissa)) * powersOfTen[exponent]
	default:
		x = float64(int64(mantissa)) / powersOfTen[-exponent]
	}
	return math.Float64frombits(math.Float64bits(x) | sign<<63), i
}

var fortranNumber = regexp.MustCompile(`^([-+]?[\d.]+)(?:[dD]([-+]?\d+)|([-+]\d{3}))$`)

// These are the spellings of C libraries, Microsoft's among them, that strconv does not know.
var (
	otherNaN      = regexp.MustCompile(`(?i)^[-+]?(nan(\(\w*\))?|1\.#(IND|[QS]NAN)0*(e\+0+)?)$`)
	otherInfinity = regexp.MustCompile(`(?i)^[-+]?1\.#INF0*(e\+0+)?$`)
)

func parseSlowly(word []byte) (float64, bool) {
	if x, err := strconv.ParseFloat(string(word), 64); err == nil {
		return x, !slices.ContainsFunc(word, func(c byte) bool { return c == '_' || c|0x20 == 'x' }) // Go's own spellings
	}
	if otherNaN.Match(word) {
		return math.NaN(), true
	}
	if otherInfinity.Match(word) {
		x, _ := strconv.ParseFloat(string(word[:bytes.IndexByte(word, '.')]), 64)
		return math.Inf(int(x)), true
	}
	x, err := strconv.ParseFloat(fortranNumber.ReplaceAllString(string(word), "${1}e$2$3"), 64)
	return x, err == nil
}
