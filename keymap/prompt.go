package keymap

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"fevis/scene"
)

// A Prompt is the command line in the window.
type Prompt struct {
	Open          bool
	Before, After string // the cursor

	history  []string
	recalled int    // how many lines back the text is from
	draft    string // the text before any was recalled
}

const mostHistory = 200

func openPrompt(s *Session, args []string) error {
	text := ""
	if len(args) > 0 {
		c := lookUp(args[0])
		if c == nil || len(args) > 1 {
			return errArguments
		}
		if text = c.name + " "; c.filling != nil {
			text += c.filling(s)
		} else if c.current != nil {
			text += c.current(s)
		}
	}
	s.Prompt, s.ShowHelp = Prompt{Open: true, Before: text, history: s.Prompt.history}, false
	return nil
}

// Type puts text at the cursor.
func (p *Prompt) Type(text string) {
	p.Before += strings.Join(strings.FieldsFunc(text, unicode.IsControl), " ")
}

// An edit is what a key does on the command line.
type edit struct {
	key, help string
	apply     func(s *Session, p *Prompt) // nil if the key is handled elsewhere
}

var edits = []edit{
	{"Enter", "Run it", nil},
	{"Escape", "Close it", func(_ *Session, p *Prompt) { p.Open = false }},
	{"Tab", "Complete a command or its argument", func(s *Session, _ *Prompt) { s.complete() }},
	{"Up", "Recall an earlier line", func(_ *Session, p *Prompt) { p.recall(1) }},
	{"Down", "Recall a later line", func(_ *Session, p *Prompt) { p.recall(-1) }},
	{"Left", "Move the cursor left", func(_ *Session, p *Prompt) { p.After = p.takeBefore() + p.After }},
	{"Right", "Move it right", func(_ *Session, p *Prompt) { p.Before += p.takeAfter() }},
	{"Home", "Move it to the start", func(_ *Session, p *Prompt) { p.Before, p.After = "", p.Before+p.After }},
	{"End", "Move it to the end", func(_ *Session, p *Prompt) { p.Before, p.After = p.Before+p.After, "" }},
	{"Backspace", "Delete the character before it", func(_ *Session, p *Prompt) { p.takeBefore() }},
	{"Delete", "Delete the character after it", func(_ *Session, p *Prompt) { p.takeAfter() }},
	{"Ctrl+W", "Delete the word before it", func(_ *Session, p *Prompt) {
		p.Before = p.Before[:strings.LastIndex(strings.TrimRight(p.Before, " "), " ")+1]
	}},
	{"Ctrl+U", "Delete all before it", func(_ *Session, p *Prompt) { p.Before = "" }},
	{"Ctrl+V", "Paste", nil},
}

func (s *Session) edit(key string) error {
	p := &s.Prompt
	switch i := slices.IndexFunc(edits, func(e edit) bool { return e.key == key }); {
	case key == "Enter":
		line := strings.TrimSpace(p.Before + p.After)
		if p.Open, s.Message = false, ""; line != "" {
			p.history = append(slices.DeleteFunc(p.history, func(old string) bool { return old == line }), line)
			p.history = p.history[max(len(p.history)-mostHistory, 0):]
		}
		return s.Do(line)
	case i >= 0 && edits[i].apply != nil:
		edits[i].apply(s, p)
	case utf8.RuneCountInString(key) == 1:
		p.Type(key)
	}
	return nil
}

func (p *Prompt) takeBefore() (taken string) {
	_, size := utf8.DecodeLastRuneInString(p.Before)
	p.Before, taken = p.Before[:len(p.Before)-size], p.Before[len(p.Before)-size:]
	return taken
}

func (p *Prompt) takeAfter() (taken string) {
	_, size := utf8.DecodeRuneInString(p.After)
	taken, p.After = p.After[:size], p.After[size:]
	return taken
}

func (p *Prompt) recall(back int) {
	if p.recalled == 0 {
		p.draft = p.Before + p.After
	}
	p.recalled = min(max(p.recalled+back, 0), len(p.history))
	if p.Before, p.After = p.draft, ""; p.recalled > 0 {
		p.Before = p.history[len(p.history)-p.recalled]
	}
}

// keywords finds the words of a command's arguments that stand for themselves.
var keywords = regexp.MustCompile(`[a-z0-9][a-z0-9_/+]*`)

// completions returns the command that is being given its arguments, if any, the word before the cursor, and what it may become.
func (s *Session) completions() (c *command, word string, words []string) {
	text := strings.TrimLeft(s.Prompt.Before, " ")
	name, _, hasArguments := strings.Cut(text, " ")
	word = text[strings.LastIndex(text, " ")+1:]
	if !hasArguments {
		for i := range commands {
			words = append(words, commands[i].name)
		}
		slices.Sort(words)
	} else if c = lookUp(name); c != nil {
		if words = keywords.FindAllString(c.arguments, -1); c.names != nil {
			for _, name := range c.names(s) {
				words = append(words, quoted(name))
			}
		}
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
			lines = append(lines, scene.Fact{Name: lookUp(name).usage(), Value: lookUp(name).help})
		}
		return lines
	}
	if c == nil || c.names != nil {
		for line := range slices.Chunk(words[:min(len(words), mostLines*perLine)], perLine) {
			lines = append(lines, scene.Fact{Name: strings.Join(line, "   ")})
		}
	}
	if c != nil {
		lines = append(lines, scene.Fact{Value: c.help}, scene.Fact{Name: c.usage()})
	}
	return lines
}
