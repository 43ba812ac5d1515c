package input

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Character returns the first character of some text. What is not UTF-8 is
// taken for Windows-1252, which has the letters of Latin-1.
func Character(text []byte) (character rune, size int) {
	if character, size = utf8.DecodeRune(text); character == utf8.RuneError && size == 1 {
		character = charmap.Windows1252.DecodeByte(text[0])
	}
	return character, size
}

// Text returns a name from a file in UTF-8, as Character reads it.
func Text(name string) string {
	var decoded strings.Builder
	for rest := []byte(name); len(rest) > 0; {
		character, size := Character(rest)
		decoded.WriteRune(character)
		rest = rest[size:]
	}
	return decoded.String()
}

// Quote returns a piece of a file for an error message: quoted, and cut short if long.
func Quote(text string) string {
	const longest = 40
	if len(text) > longest {
		end := longest
		for end > longest-utf8.UTFMax+1 && !utf8.RuneStart(text[end]) {
			end--
		}
		return strconv.Quote(Text(text[:end])) + "..."
	}
	return strconv.Quote(Text(text))
}

var decimalComma = regexp.MustCompile(`(^|\s)[-+]?\d+,\d+([eEdD]?[-+]?\d+)?($|\s)`)

// HasDecimalComma reports whether some text has a word such as 0,5.
func HasDecimalComma(text string) bool { return decimalComma.MatchString(text) }

// QuoteNumbers is Quote for what should have been numbers. It names a decimal comma as the cause.
func QuoteNumbers(text string) string {
	if HasDecimalComma(text) {
		return Quote(text) + ": that looks like a decimal comma; write numbers with a point, as the C locale does"
	}
	return Quote(text)
}

// Spelling returns the keyword that a word is in any letter case, or else the word.
func Spelling(word string, keywords ...string) string {
	for _, keyword := range keywords {
		if strings.EqualFold(word, keyword) {
			return keyword
		}
	}
	return word
}

// Lookup finds a word, in any letter case, among the keys of a table.
func Lookup[Value any](table map[string]Value, word string) (value Value, found bool) {
	for keyword, value := range table {
		if strings.EqualFold(word, keyword) {
			return value, true
		}
	}
	return value, false
}

// IndexFold returns the offset of the first keyword in any letter case, or -1.
// The keyword must start with a mark that has no case, such as < or $.
func IndexFold(data []byte, keyword string) int {
	wanted := []byte(keyword)
	for at := 0; ; at++ {
		skipped := bytes.IndexByte(data[at:], wanted[0])
		if at += skipped; skipped < 0 || at+len(wanted) > len(data) {
			return -1
		}
		if bytes.EqualFold(data[at:at+len(wanted)], wanted) {
			return at
		}
	}
}
