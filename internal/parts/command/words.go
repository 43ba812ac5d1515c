package command

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Split cuts a line at blanks, but for those between single or double quotes, where a doubled quote stands for one.
func Split(line string) (words []string, err error) {
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimSpace(line) {
		var word string
		if line[0] == '\'' || line[0] == '"' {
			word, line, err = cutQuoted(line)
		} else {
			word, line = cutPlain(line)
		}
		if err != nil {
			return nil, err
		}
		words = append(words, word)
	}
	return words, nil
}

func cutPlain(line string) (word, rest string) {
	if end := strings.IndexFunc(line, unicode.IsSpace); end >= 0 {
		return line[:end], line[end:]
	}
	return line, ""
}

func cutQuoted(line string) (word, rest string, err error) {
	quote := line[:1]
	var pieces []string
	for strings.HasPrefix(line, quote) {
		piece, after, closed := strings.Cut(line[1:], quote)
		if !closed {
			return "", "", fmt.Errorf("%w: a quote is not closed", ErrUsage)
		}
		pieces, line = append(pieces, piece), after
	}
	return strings.Join(pieces, quote), line, nil
}

// Quote writes a text so that Split takes it as one word.
func Quote(text string) string {
	if text != "" && !strings.ContainsFunc(text, unicode.IsSpace) && !strings.ContainsAny(text[:1], `"'`) {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

// Join is the inverse of Split.
func Join(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Quote(word)
	}
	return strings.Join(quoted, " ")
}

// Exactly writes numbers as arguments, with all their digits.
func Exactly(x ...float64) []string { return Rounded(-1, x...) }

// Rounded writes numbers with some digits.
func Rounded(digits int, x ...float64) []string {
	words := make([]string, len(x))
	for i := range x {
		words[i] = strconv.FormatFloat(x[i]+0, 'g', digits, 64) // adding 0 drops the sign of a zero
	}
	return words
}
