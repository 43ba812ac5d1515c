package keymap

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"
)

// Press applies one key: a character, or a name such as "Left" or "Ctrl+Up".
// While the command line is open, it takes the keys.
func (s *Session) Press(key string) error {
	key = s.resolveKeypad(key)
	if s.Prompt.Open {
		return s.edit(key)
	}
	return s.pressKey(key)
}

// pressKey applies a key to each view that it goes to, which may bind it to different commands.
func (s *Session) pressKey(key string) error {
	line, _ := s.boundTo(key, anywhere)
	name, _, _ := strings.Cut(line, " ")
	return s.dispatch(name, func(view *Session) error { return view.runBinding(key) })
}

func (s *Session) runBinding(key string) error {
	line, bound := s.boundTo(key, anywhere)
	if !bound {
		return fmt.Errorf("the key %q does nothing here", key)
	}
	err := s.run(strings.Fields(line))
	s.Message = cmp.Or(s.Message, line)
	return err
}

// boundTo returns a key's command, from the first binding that holds and needs none of some conditions.
func (s *Session) boundTo(key string, without scope) (line string, bound bool) {
	for _, group := range bindings {
		for _, b := range group.rows {
			line, bound := b.commandFor(key)
			if bound && b.scope&without == 0 && b.scope.holds(s) {
				return line, true
			}
		}
	}
	return "", false
}

// escapes are the keys that follow a tilde in a key string, as in GLVis.
var escapes = [][2]string{
	{"l", "Left"}, {"r", "Right"}, {"u", "Up"}, {"d", "Down"},
	{"3", "F3"}, {"5", "F5"}, {"6", "F6"}, {"7", "F7"}, {"11", "F11"}, {"12", "F12"},
	{".", "."}, {"E", "Enter"},
}

// Keys applies a key string. A key that fails is reported to Warn and skipped. None goes to the command line.
func (s *Session) Keys(keys string) {
	for keys != "" {
		var key string
		key, keys = nextKey(keys)
		if err := s.pressKey(key); err != nil {
			s.warn(err.Error())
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
