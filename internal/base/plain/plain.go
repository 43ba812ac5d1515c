// Package plain makes text from a file safe to show.
package plain

import (
	"strings"
	"unicode"
)

// Text replaces what a terminal would act on, line ends included, and bytes
// that are not UTF-8, by the replacement character.
func Text(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, s)
}
