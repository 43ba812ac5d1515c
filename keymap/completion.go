package keymap

import (
	"slices"
	"strings"
	"unicode/utf8"

	"fevis/internal/parts/command"
	"fevis/scene"
)

// commandNames returns the names of the view's and the host's commands, in alphabetical order.
func (s *Session) commandNames() (names []string) {
	for i := range commands {
		names = append(names, commands[i].Name)
	}
	for _, c := range s.hostCommands() {
		names = append(names, c.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// completions returns the command that is being given its arguments, if any, the word before the cursor, and what it may become.
func (s *Session) completions() (c *command.Bound, word string, words []string) {
	text := strings.TrimLeft(s.Prompt.Before, " ")
	word = text[strings.LastIndex(text, " ")+1:]
	before, _ := command.Split(strings.TrimSuffix(text, word)) // an open quote leaves none
	if word == text {
		words = s.commandNames()
	} else if typed, known := s.lookUp(strings.Fields(text)[0]); known {
		c, words = &typed, typed.Completions(max(len(before)-1, 0))
	}
	return c, word, slices.DeleteFunc(words, func(w string) bool { return !strings.HasPrefix(w, word) && !strings.HasPrefix(w, `"`+word) })
}

// complete extends the word before the cursor as far as all its completions agree.
func (s *Session) complete() {
	_, word, words := s.completions()
	if len(words) == 0 {
		return
	}
	common := words[0] + " "
	for _, other := range words[1:] {
		for !strings.HasPrefix(other, common) {
			_, size := utf8.DecodeLastRuneInString(common)
			common = common[:len(common)-size]
		}
	}
	if len(common) > len(word) && (len(words) == 1 || !strings.Contains(common, " ")) {
		s.Prompt.Before = strings.TrimSuffix(s.Prompt.Before, word) + common
	}
}

// Suggestions returns the commands that fit what has been typed, or the usage of the one that has been.
func (s *Session) Suggestions() (lines []scene.Fact) {
	const most, perLine, mostLines = 10, 8, 20
	c, _, words := s.completions()
	if c == nil && len(words) <= most {
		for _, name := range words {
			fitting, _ := s.lookUp(name)
			lines = append(lines, scene.Fact{Name: fitting.Usage(), Value: fitting.Help})
		}
		return lines
	}
	if c == nil || len(c.Names()) > 0 {
		for line := range slices.Chunk(words[:min(len(words), mostLines*perLine)], perLine) {
			lines = append(lines, scene.Fact{Name: strings.Join(line, "   ")})
		}
	}
	if c != nil {
		lines = append(lines, scene.Fact{Value: c.Help}, scene.Fact{Name: c.Usage()})
	}
	return lines
}
