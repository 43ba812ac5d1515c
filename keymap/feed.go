package keymap

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"fevis/internal/base/confine"
	"fevis/internal/parts/command"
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

var feedCommands = table{
	command.Switch("pause", "Hold a script or a stream, or let it go on", offOn, func(s *Session) *bool { return &s.Paused }).Command().
		KeptAs(command.NotKept).
		WithState(func(s *Session) string { return []string{"off", "on; the space bar goes on"}[command.Index(s.Paused)] }),
	{
		Name: "autopause", Help: "Hold a stream after each solution",
		Forms: forms{
			// As in GLVis, any word but "off" and "0" turns it on.
			command.With(command.Name("off|on"), func(s *Session, word string) error { return setAutopause(s, word != "off" && word != "0") }),
			command.Bare(func(s *Session) error { return setAutopause(s, !s.autopause) }),
		},
		State: func(s *Session) string { return offOn[command.Index(s.autopause)] },
		Names: func(*Session) []string { return offOn },
	},
}

func setAutopause(s *Session, on bool) error {
	s.autopause, s.Paused = on, on
	return nil
}

// Perform applies a cue of the session's feed. An error ends the feed.
func (s *Session) Perform(cue Cue) error {
	feed, layout, background, warn, prompt, share := cmp.Or(s.Feed, &Feed{}), s.Layout, s.Background, s.Warn, s.Prompt, s.Share
	defer func() { s.Layout, s.Background, s.Warn, s.Prompt, s.Share = layout, background, warn, prompt, share }()
	s.Layout, s.Background = feed.Layout, nil
	if warn != nil {
		s.Warn = func(message string) { warn(cue.Place + ": " + message) }
	}
	if !feed.Script {
		s.Share = nil // the clipboard is the user's
	}
	if cue.Source != nil {
		s.update(cue.Source.asRead())
		s.Paused = s.Paused || s.autopause
	}
	var err error
	switch {
	case cue.Line != "":
		err = s.Do(cue.Line)
	case cue.Command != nil && feed.Script:
		err = s.dispatchCommand(cue.Command)
	case cue.Command != nil:
		s.runForSender(cue.Command)
	}
	s.Paused = s.Paused || cue.Hold
	if s.Paused {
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
		s.Message = err.Error()
		s.lostPictures += command.Index(words[0] == "screenshot")
		s.warn(s.Message)
	}
}

// update shows a feed's next data. The view stays, unless the data is of another kind.
func (s *Session) update(next *Source) {
	old := s.Source.asRead()
	if next.Mesh.SpaceDim != old.Mesh.SpaceDim || (next.Field == nil) != (old.Field == nil) {
		s.start(next)
		return
	}
	s.Scene.Update(s.replaceSource(next))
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
	return s.LostPictures()
}

// LostPictures returns an error if any screenshot that a stream asked for could not be written.
func (s *Session) LostPictures() error {
	if s.lostPictures > 0 {
		return fmt.Errorf("%s: %d of its screenshots could not be written", s.Source.Name, s.lostPictures)
	}
	return nil
}
