package command

import (
	"regexp"
	"strings"
)

// ShellLine joins words into a line for the shell of a system, as in runtime.GOOS: cmd on Windows, and else a POSIX shell.
func ShellLine(system string, words []string) string {
	quote := quotePOSIX
	if system == "windows" {
		quote = quoteCmd
	}
	line := make([]string, len(words))
	for i, word := range words {
		line[i] = quote(word)
	}
	return strings.Join(line, " ")
}

var plainPOSIXWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

func quotePOSIX(word string) string {
	if plainPOSIXWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

var (
	plainCmdWord     = regexp.MustCompile(`^[\w+:./\\-]+$`)
	slashesThenQuote = regexp.MustCompile(`(\\*)"`)
	slashesAtEnd     = regexp.MustCompile(`(\\*)$`)
	specialToCmd     = regexp.MustCompile(`["^&|<>()]`)
)

// quoteCmd quotes a word for two readers: first cmd, and then the program, which splits its own line.
func quoteCmd(word string) string {
	if plainCmdWord.MatchString(word) {
		return word
	}
	// Cmd expands %NAME% even between quotes, but %"NAME"% names no variable.
	parts := strings.Split(word, "%")
	for i, part := range parts {
		// For the program, a backslash escapes a quote, and is itself doubled before one.
		part = slashesThenQuote.ReplaceAllString(part, `$1$1\"`)
		parts[i] = `"` + slashesAtEnd.ReplaceAllString(part, `$1$1`) + `"`
	}
	escaped := strings.Join(parts, "%")
	if strings.Contains(word, `"`) { // cmd would take it for the closing quote, so carets hide all that is special
		return specialToCmd.ReplaceAllString(escaped, `^$0`)
	}
	return escaped
}
