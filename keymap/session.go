// Package keymap is the one path from any input to the scene. A table holds
// every command; keys and the mouse bind to commands; and the help on screen
// and the manual's page of keys are made from the same tables.
package keymap

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"fevis/scene"
)

// A Session applies keys and commands to a scene.
type Session struct {
	Scene  *scene.Scene // which opening another file replaces
	Source *Source      // of what the scene shows
	Layout Layout
	// Screenshot writes the present picture to a path, or if that is empty to the
	// next free name, and returns the name.
	Screenshot func(path string) (string, error)
	// Export does the same for another output. If it is nil, none may be written.
	Export func(output Output, path string) (string, error)
	// OpenFile opens a file that a command names, other than a mesh or a solution. If it is nil, none may be.
	OpenFile func(path string) (io.ReadCloser, error)
	// Warn reports a key in a key string that could not be applied.
	Warn func(message string)
	// Share hands the user a command line.
	Share func(line string)
	// Background, if not nil, starts slow work on another goroutine. It then calls
	// finish on the session's, and lets no key or command come between.
	Background func(what string, work func(), finish func() error)

	// Message says what the last key or command did.
	Message  string
	ShowHelp bool
	Prompt   Prompt
	Playing  bool // asks for one step of the series after another
	Quit     bool

	Feed   *Feed // nil unless a script or a stream has more to give
	Paused bool  // holds the feed

	Title  string       // of the window, if not the source's name
	MoveTo *image.Point // asks for the window to be moved
	// FixedSize has the width or the height, where not 0, that stands for any that a command asks for.
	FixedSize image.Point

	autopause                  bool
	warnedOf                   map[string]bool // the fields that are not finite
	lostPictures               int
	failedReload               failedReload
	representation             representation
	subdivisionStep, arrowStep int
	spin                       spin
	recording                  bool
	helpPage                   int
}

// NewSession returns the session of a new scene, whose picture has a size in pixels.
func NewSession(source *Source, width, height int) *Session {
	s := &Session{Scene: &scene.Scene{Width: width, Height: height, Density: 1}, Feed: source.Feed}
	s.start(source)
	return s
}

// slowly runs work and then finish, in the background if there is one.
func (s *Session) slowly(what string, work func(), finish func() error) error {
	if s.Background == nil {
		work()
		return finish()
	}
	s.Background(what, work, finish)
	return nil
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
	return s.run(args)
}

// run runs a command's name and arguments.
func (s *Session) run(args []string) error {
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
	if s.Message == "" {
		s.report(c)
	}
	return nil
}

// report makes the message a command's present setting, if it has one.
func (s *Session) report(c *command) {
	if state := c.describe(s); state != "" {
		s.Message = strings.ReplaceAll(c.name, "_", " ") + ": " + state
	}
}

func lookUp(name string) *command {
	if i := slices.IndexFunc(commands, func(c command) bool { return c.name == name }); i >= 0 {
		return &commands[i]
	}
	return nil
}

// split cuts a line at blanks, but for those between single or double quotes, where a doubled quote stands for one.
func split(line string) (words []string, err error) {
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimSpace(line) {
		word, closed := line, true
		if quote := line[:1]; quote == "'" || quote == `"` {
			word, line, closed = strings.Cut(line[1:], quote)
			for closed && strings.HasPrefix(line, quote) {
				var more string
				more, line, closed = strings.Cut(line[1:], quote)
				word += quote + more
			}
		} else {
			if end := strings.IndexFunc(line, unicode.IsSpace); end >= 0 {
				word = line[:end]
			}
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
// While the command line is open, it takes the keys.
func (s *Session) Press(key string) error {
	key = s.resolveKeypad(key)
	if s.Prompt.Open {
		return s.edit(key)
	}
	return s.runBinding(key)
}

func (s *Session) runBinding(key string) error {
	line, bound := s.boundTo(key, anywhere)
	if !bound {
		return fmt.Errorf("the key %q does nothing here", key)
	}
	err := s.Do(line)
	s.Message = cmp.Or(s.Message, line)
	return err
}

// boundTo returns a key's command, from the first binding that holds and needs none of some conditions.
func (s *Session) boundTo(key string, without scope) (line string, bound bool) {
	for _, group := range bindings {
		for _, b := range group.rows {
			if line, bound := b.commandFor(key); bound && b.scope&without == 0 && b.scope.holds(s) {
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
		if err := s.runBinding(key); err != nil {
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
