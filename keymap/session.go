// Package keymap is the one path from any input to the scene. A table holds
// every command; keys and the mouse bind to commands; and the help on screen
// and the manual's page of keys are made from the same tables.
package keymap

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"fevis/scene"
)

// A Session applies keys and commands to a scene.
type Session struct {
	Scene  *scene.Scene
	Layout Layout
	// Screenshot writes the present picture to a path, or if that is empty to the
	// next free name, and returns the name.
	Screenshot func(path string) (string, error)
	// Warn reports a key in a key string that could not be applied.
	Warn func(message string)

	// Message says what the last key or command did.
	Message  string
	ShowHelp bool
	Quit     bool

	subdivisionStep int
}

// A Layout settles what i and I do in a planar scene.
type Layout int

const (
	Classic Layout = iota // they subdivide, as they did before GLVis 4
	GLVis4
)

// ErrUsage marks a command that is unknown or has the wrong arguments.
var ErrUsage = errors.New("usage")

type unknownCommand string

func (name unknownCommand) Error() string {
	return fmt.Sprintf("there is no command %q; fevis -keys lists them", string(name))
}

func (unknownCommand) Unwrap() error { return ErrUsage }

// Do runs one command line, such as "valuerange 0 1".
func (s *Session) Do(line string) error {
	args, err := split(line)
	if err != nil || len(args) == 0 {
		return err
	}
	c := lookUp(args[0])
	if c == nil {
		return unknownCommand(args[0])
	}
	s.Message = ""
	if err := c.run(s, args[1:]); errors.Is(err, errArguments) {
		return fmt.Errorf("%w: %s", ErrUsage, c.usage())
	} else if err != nil {
		return err
	}
	if s.Message == "" && c.state != nil {
		s.Message = strings.ReplaceAll(c.name, "_", " ") + ": " + c.state(s)
	}
	return nil
}

func lookUp(name string) *command {
	if i := slices.IndexFunc(commands, func(c command) bool { return c.name == name }); i >= 0 {
		return &commands[i]
	}
	return nil
}

// split cuts a line at blanks, but for those between single or double quotes.
func split(line string) (words []string, err error) {
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimSpace(line) {
		word, closed := strings.Fields(line)[0], true
		if quote := line[:1]; quote == "'" || quote == `"` {
			word, line, closed = strings.Cut(line[1:], quote)
		} else {
			line = line[len(word):]
		}
		if !closed {
			return nil, fmt.Errorf("%w: a quote is not closed", ErrUsage)
		}
		words = append(words, word)
	}
	return words, nil
}

// Press applies one key: a character, or a name such as "Left" or "Ctrl+Up".
func (s *Session) Press(key string) error {
	for _, group := range bindings {
		for _, b := range group.rows {
			if line, bound := b.commandFor(key); bound && b.applies(s) {
				return s.Do(line)
			}
		}
	}
	return fmt.Errorf("the key %q does nothing here", key)
}

// escapes are the keys that follow a tilde in a key string, as in GLVis.
var escapes = [][2]string{
	{"l", "Left"}, {"r", "Right"}, {"u", "Up"}, {"d", "Down"},
	{"3", "F3"}, {"5", "F5"}, {"6", "F6"}, {"7", "F7"}, {"11", "F11"}, {"12", "F12"},
	{".", "."}, {"E", "Enter"},
}

// Keys applies a key string. A key that fails is reported to Warn and skipped.
func (s *Session) Keys(keys string) {
	for keys != "" {
		var key string
		key, keys = nextKey(keys)
		if err := s.Press(key); err != nil {
			s.Warn(err.Error())
		}
	}
}

func nextKey(keys string) (key, rest string) {
	_, size := utf8.DecodeRuneInString(keys)
	if keys[0] != '~' {
		return keys[:size], keys[size:]
	}
	for _, escape := range escapes {
		if rest, found := strings.CutPrefix(keys[1:], escape[0]); found {
			return escape[1], rest
		}
	}
	_, size = utf8.DecodeRuneInString(keys[1:])
	return keys[:1+size], keys[1+size:]
}
