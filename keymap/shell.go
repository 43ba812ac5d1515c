package keymap

import (
	"regexp"
	"strings"
)

// shellLine joins words into a line for the shell of a system, as in runtime.GOOS: cmd on Windows, and else a POSIX shell.
func shellLine(system string, words []string) string {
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
	specialToCmd     = regexp.MustCompile(`["%^&|<>()]`)
)

// quoteCmd quotes a word for two readers. The program splits its own line, where a backslash escapes a quote
// and is itself doubled before one. Before that, cmd expands %NAME% even between quotes, and takes \" for the
// closing quote. So a word with either character hides all its special ones from cmd, with carets.
func quoteCmd(word string) string {
	if plainCmdWord.MatchString(word) {
		return word
	}
	escaped := slashesThenQuote.ReplaceAllString(word, `$1$1\"`)
	escaped = `"` + slashesAtEnd.ReplaceAllString(escaped, `$1$1`) + `"`
	if strings.ContainsAny(word, `"%`) {
		return specialToCmd.ReplaceAllString(escaped, `^$0`)
	}
	return escaped
}
