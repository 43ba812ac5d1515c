// Package keymap is the one path from any input to a scene. A table holds
// every command of a view; keys and the mouse bind to commands; and the help on
// screen and the manual's page of keys are made from the same tables.
package keymap

import (
	"fmt"
	"image"
	"io"
	"strings"

	"fevis/internal/parts/command"
	"fevis/scene"
)

// A Session applies keys and commands to a scene.
type Session struct {
	Scene  *scene.Scene // which opening another file replaces
	Source *Source      // of what the scene shows
	Layout Layout
	// Screenshot writes the present picture to a path, or if that is empty to the
	// next free name, and returns the name. If it is nil, none may be written.
	Screenshot func(path string) (string, error)
	// Export is like Screenshot, for another kind of file. If it is nil, none may be written.
	Export func(output Output, path string) (string, error)
	// OpenFile opens a file that a command names, other than a mesh or a solution. If it is nil, none may be.
	OpenFile func(path string) (io.ReadCloser, error)
	// Warn reports a key in a key string that could not be applied. If it is nil, the warning is only the Message.
	Warn func(message string)
	// Share hands the user a command line. If it is nil, the line is only in the Message.
	Share func(line string)
	// Background, if not nil, starts slow work on another goroutine. It then calls
	// finish on the session's, and lets no key or command come between.
	Background func(what string, work func(), finish func() error)
	// Host, if not nil, is the workspace in which this is one view.
	Host command.Host[*Session]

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
var ErrUsage = command.ErrUsage

type unknownCommand string

func (name unknownCommand) Error() string {
	return fmt.Sprintf("there is no command %q; fevis -keys lists them", string(name))
}

func (unknownCommand) Unwrap() error { return ErrUsage }

// Do runs one command line, such as "valuerange 0 1".
func (s *Session) Do(line string) error {
	words, err := command.Split(line)
	if err != nil || len(words) == 0 {
		return err
	}
	return s.dispatchCommand(words)
}

func (s *Session) dispatchCommand(words []string) error {
	return s.dispatch(words[0], func(view *Session) error { return view.run(words) })
}

// dispatch applies an input that stands for some command to this view, and to any others that the host has it go to.
func (s *Session) dispatch(name string, apply func(view *Session) error) error {
	if s.Host == nil {
		return apply(s)
	}
	c, known := s.lookUp(name)
	return s.Host.Dispatch(s, known && c.Once, apply)
}

// run applies a command's name and arguments to this view.
func (s *Session) run(words []string) error {
	c, known := s.lookUp(words[0])
	if !known {
		return unknownCommand(words[0])
	}
	s.Message = ""
	if err := c.Run(words[1:]); err != nil {
		return err
	}
	if s.Message == "" {
		s.report(c.Name)
	}
	return nil
}

// report makes the message a command's present setting, if it has one.
func (s *Session) report(name string) {
	if state := s.describe(name); state != "" {
		s.Message = strings.ReplaceAll(name, "_", " ") + ": " + state
	}
}

func (s *Session) describe(name string) string {
	c, _ := s.lookUp(name)
	return c.Describe()
}

func (s *Session) warn(message string) {
	if s.Warn == nil {
		s.Message = message
		return
	}
	s.Warn(message)
}

func (s *Session) hostCommands() []command.Bound {
	if s.Host == nil {
		return nil
	}
	return s.Host.Commands(s)
}

// lookUp returns a command of the host, or else of the view.
func (s *Session) lookUp(name string) (c command.Bound, known bool) {
	for _, c := range s.hostCommands() {
		if c.Name == name {
			return c, true
		}
	}
	if own := commands.Find(name); own != nil {
		return own.Bind(s), true
	}
	return c, false
}
