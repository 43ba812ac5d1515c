package keymap

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"fevis/internal/parts/command"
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

// openPrompt opens the command line, filled in for a command unless its name is empty.
func openPrompt(s *Session, name string) error {
	text := ""
	if name != "" {
		c, known := s.lookUp(name)
		if !known {
			return command.ErrArguments
		}
		text = name + " " + c.Filling()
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
	{"Enter", "Run the line", nil},
	{"Escape", "Close the command line", func(_ *Session, p *Prompt) { p.Open = false }},
	{"Tab", "Complete a command or its argument", func(s *Session, _ *Prompt) { s.complete() }},
	{"Up", "Recall an earlier line", func(_ *Session, p *Prompt) { p.recall(1) }},
	{"Down", "Recall a later line", func(_ *Session, p *Prompt) { p.recall(-1) }},
	{"Left", "Move the cursor left", func(_ *Session, p *Prompt) { p.After = p.takeBefore() + p.After }},
	{"Right", "Move the cursor right", func(_ *Session, p *Prompt) { p.Before += p.takeAfter() }},
	{"Home", "Move the cursor to the start", func(_ *Session, p *Prompt) { p.Before, p.After = "", p.Before+p.After }},
	{"End", "Move the cursor to the end", func(_ *Session, p *Prompt) { p.Before, p.After = p.Before+p.After, "" }},
	{"Backspace", "Delete the character before the cursor", func(_ *Session, p *Prompt) { p.takeBefore() }},
	{"Delete", "Delete the character after the cursor", func(_ *Session, p *Prompt) { p.takeAfter() }},
	{"Ctrl+W", "Delete the word before the cursor", func(_ *Session, p *Prompt) {
		p.Before = p.Before[:strings.LastIndex(strings.TrimRight(p.Before, " "), " ")+1]
	}},
	{"Ctrl+U", "Delete all before the cursor", func(_ *Session, p *Prompt) { p.Before = "" }},
	{"Ctrl+V", "Paste", nil},
}

func (s *Session) edit(key string) error {
	p := &s.Prompt
	i := slices.IndexFunc(edits, func(e edit) bool { return e.key == key })
	switch {
	case key == "Enter":
		line := strings.TrimSpace(p.Before + p.After)
		p.Open, s.Message = false, ""
		if line != "" {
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
	p.Before, p.After = p.draft, ""
	if p.recalled > 0 {
		p.Before = p.history[len(p.history)-p.recalled]
	}
}
