package stream

import (
	"bytes"
	"regexp"
	"strings"

	"fevis/loaders/internal/input"
)

// The arguments of a command have a letter each:
//
//	n  a number
//	w  a word, or a text in quotes
//	p  a palette: as w, but a keyword ends a number
//	k  keys: a word, which may be in quotes
//	l  the rest of the line, or a text in quotes
//	q  a text between two of the same character
//	;  words up to a semicolon
var (
	sharedCommands = map[string]string{
		"screenshot": "w", "keys": "k", "viewcenter": "nn", "view": "nn", "zoom": "n", "camera": "nnnnnnnnn",
		"shading": "w", "subdivisions": "nn", "valuerange": "nn", "autoscale": "w", "levellines": "nnn",
		"palette": "p", "palette_file": "l", "palette_name": "w", "palette_repeat": "n",
		"axis_numberformat": "q", "colorbar_numberformat": "q", "plot_caption": "q",
		"window_size": "nn", "window_geometry": "nnnn", "window_title": "q", "axis_labels": "qqq",
	}
	streamCommands = with(sharedCommands, map[string]string{"pause": "", "autopause": "w"})
)

// A text is a scanner that can also take the arguments of commands, which need not be words.
type text struct {
	*input.Scanner
	file *input.File
	// open says that more may arrive.
	open bool
	// lacksOnlyBlank says that a command has all its arguments, but that more of the last one may arrive.
	lacksOnlyBlank bool
}

// newText returns a text that, up to a command's arguments, hides a last word of which more may arrive.
func newText(file *input.File, open bool) *text {
	words := *file
	for open && len(words.Data) > 0 && words.Data[len(words.Data)-1] > ' ' {
		words.Data = words.Data[:len(words.Data)-1]
	}
	t := &text{Scanner: words.Scan(), file: file, open: open}
	t.Comment = '#'
	return t
}

// moveTo goes on from an offset, where # starts no comment, since it is a key. An error stays.
func (t *text) moveTo(offset int) {
	if t.Err() == nil {
		t.Scanner = t.file.ScanPart(offset, len(t.file.Data))
	}
}

// longestArgument keeps a quote that is never closed from taking in a whole stream.
const longestArgument = 1 << 16

// command reads a command's arguments, which may be on later lines.
func (t *text) command(name, pattern string) []string {
	words := []string{name}
	t.moveTo(t.Position())
	for i, kind := range pattern {
		if t.AtEnd() {
			t.Unexpected("an argument of "+name, "")
			break
		}
		start := t.Position()
		argument, mayGoOn := t.argument(name, kind)
		if kind == ';' {
			words = append(words, strings.Fields(argument)...)
		} else {
			words = append(words, argument)
		}
		if t.Position()-start > longestArgument {
			t.FailAt(start, "an argument of %s is longer than %d bytes", name, longestArgument)
		}
		if mayGoOn && t.open && t.Err() == nil {
			t.lacksOnlyBlank = i == len(pattern)-1
			t.FailAt(start, "an argument of %s has no end", name)
		}
	}
	return words
}

// argument reads an argument of a kind, and reports whether text that has yet to arrive could be part of it.
func (t *text) argument(name string, kind rune) (argument string, mayGoOn bool) {
	start := t.Position()
	rest := t.file.Data[start:]
	quoted := rest[0] == '"' || rest[0] == '\''
	switch {
	case kind == 'n' || kind == 'p' && isNumberAndKeyword(t.Peek()):
		return t.number(name)
	case kind == 'q' || kind == 'k' && quotedKeys.Match(rest):
		return t.upTo(start+1, rest[0], name), false
	case kind == ';':
		return t.upTo(start, ';', name), false
	case quoted && kind != 'k':
		argument = t.upTo(start+1, rest[0], name)
		if strings.Contains(argument, "\n") {
			t.FailAt(start, "the argument of %s has no closing %q on its line", name, rest[0])
		}
		return argument, false
	case kind == 'l':
		return t.Line(), !bytes.Contains(rest, []byte("\n"))
	}
	argument = t.Word()
	return argument, len(argument) == len(rest)
}

var (
	// leadingNumber matches what a C++ stream takes as a number, so that "350pause" is a number and a command.
	// With nan, inf and Fortran's exponent, which C++ does not take, a command fails but its stream goes on.
	leadingNumber = regexp.MustCompile(`^(?i)[-+]?((\d+\.?\d*|\.\d+)([ed][-+]?\d+)?|nan|inf(inity)?)`)
	// numberMayGoOn matches the end of the text so far, after a number, if it leaves open where that ends.
	numberMayGoOn = regexp.MustCompile(`^(?i)([ed][-+]?|i|in|ini|init)?$`)
	quotedKeys    = regexp.MustCompile(`^('[^'\s]*'|"[^"\s]*")`)
)

func (t *text) number(name string) (number string, mayGoOn bool) {
	start := t.Position()
	word := t.Word()
	number = leadingNumber.FindString(word)
	if number == "" || input.HasDecimalComma(word) {
		t.Unexpected("a number for "+name, word)
		return "", false
	}
	end := start + len(number)
	t.moveTo(end)
	return number, numberMayGoOn.Match(t.file.Data[end:])
}

func isNumberAndKeyword(word string) bool {
	number := leadingNumber.FindString(word)
	return number != "" && isKeyword(word[len(number):])
}

func (t *text) upTo(start int, end byte, name string) string {
	taken, _, found := bytes.Cut(t.file.Data[start:], []byte{end})
	if !found {
		t.FailAt(start, "the argument of %s has no closing %q", name, end)
		return ""
	}
	t.moveTo(start + len(taken) + 1)
	return string(taken)
}
