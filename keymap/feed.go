package keymap

import (
	"errors"
	"fmt"
	"io"

	"fevis/internal/base/confine"
)

// A Feed is a script or a stream: one cue after another.
type Feed struct {
	// Next waits for a cue, and returns io.EOF after the last. It may be called on any goroutine.
	Next   func() (Cue, error)
	Layout Layout // of its keys
	// Script says that the user wrote it, so that it may name any file, and that a mistake ends it.
	// A stream can name files under the working directory only, and goes on after a mistake.
	Script bool
	// Notices, if not nil, has what the user should know while Next waits.
	Notices <-chan string
}

// A Cue is what a feed asks for next. Any of it may be missing.
type Cue struct {
	Place   string // its file and line
	Source  *Source
	Command []string // a name and arguments
	Line    string   // or a command line
	Hold    bool     // until the user presses the space bar
}

var feedCommands = []command{
	toggle("pause", "Hold a script or a stream, or let it go on", offOn, func(s *Session) *bool { return &s.Paused }).
		withCurrent(nil).withState(func(s *Session) string { return []string{"off", "on; the space bar goes on"}[index(s.Paused)] }),
	{
		name: "autopause", arguments: "[off|on]", help: "Hold a stream after each solution",
		state: func(s *Session) string { return offOn[index(s.autopause)] },
		run: func(s *Session, args []string) error {
			if len(args) > 1 {
				return errArguments
			}
			s.autopause = len(args) == 0 && !s.autopause || len(args) == 1 && args[0] != "off" && args[0] != "0"
			s.Paused = s.autopause
			return nil
		},
	},
}

// Perform applies a cue of the session's feed. An error ends the feed.
func (s *Session) Perform(cue Cue) error {
	feed, layout, background, warn, prompt, share := s.Feed, s.Layout, s.Background, s.Warn, s.Prompt, s.Share
	defer func() { s.Layout, s.Background, s.Warn, s.Prompt, s.Share = layout, background, warn, prompt, share }()
	s.Layout, s.Background, s.Warn = feed.Layout, nil, func(message string) { warn(cue.Place + ": " + message) }
	if !feed.Script {
		s.Share = func(string) {} // the clipboard is the user's
	}
	if cue.Source != nil {
		s.update(cue.Source)
		s.Paused = s.Paused || s.autopause
	}
	var err error
	switch {
	case cue.Line != "":
		err = s.Do(cue.Line)
	case cue.Command != nil && feed.Script:
		err = s.run(cue.Command)
	case cue.Command != nil:
		s.runForSender(cue.Command)
	}
	if s.Paused = s.Paused || cue.Hold; s.Paused {
		s.Message = "paused: the space bar goes on"
	}
	if err != nil {
		return fmt.Errorf("%s: %w", cue.Place, err)
	}
	return nil
}

// fileChecks are the stream commands that name a file.
var fileChecks = map[string]func(path string) (string, error){"screenshot": confine.Picture, "palette_file": confine.File}

// runForSender only warns of a command that fails, but remembers a picture that is missing.
func (s *Session) runForSender(words []string) {
	var err error
	if check := fileChecks[words[0]]; check != nil {
		words[1], err = check(words[1])
	}
	if err == nil {
		err = s.run(words)
	}
	if err != nil {
		s.Message, s.lostPictures = err.Error(), s.lostPictures+index(words[0] == "screenshot")
		s.Warn(s.Message)
	}
}

// update shows a feed's next data. The view stays, unless the data is of another kind.
func (s *Session) update(next *Source) {
	if old := s.Source.data(); next.Mesh.SpaceDim != old.Mesh.SpaceDim || (next.Field == nil) != (old.Field == nil) {
		s.start(next)
		return
	}
	s.Scene.Update(s.succeed(next))
}

// PlayFeed performs every cue without pausing. It calls leaving, unless that is nil, before a solution is replaced.
func (s *Session) PlayFeed(leaving func() error) error {
	for s.Feed != nil && !s.Quit {
		cue, err := s.Feed.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil && cue.Source != nil && leaving != nil {
			err = leaving()
		}
		if err == nil {
			err = s.Perform(cue)
		}
		if err != nil {
			return err
		}
	}
	if s.lostPictures > 0 {
		return fmt.Errorf("%s: %d of its screenshots could not be written", s.Source.Name, s.lostPictures)
	}
	return nil
}
