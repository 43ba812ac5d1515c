package keymap

import (
	"fmt"
	"slices"

	"fevis/internal/parts/command"
	"fevis/scene"
)

// CommandLine returns the arguments with which fevis shows the present picture.
func (s *Session) CommandLine() []string {
	if s.Host != nil {
		return s.Host.CommandLine()
	}
	args := append(slices.Clone(s.Source.Arguments), command.SizeFlags(s.size(), s.Scene.Density)...)
	if s.Source.Step > 0 {
		args = append(args, "-step", fmt.Sprint(s.Source.Step))
	}
	for _, words := range s.Changes(command.Shared, nil) {
		args = append(args, "-do", command.Join(words))
	}
	return args
}

// Changes returns the commands that lead to the present settings from those of a new session of the same input.
// If start is not nil, it is first applied to that session. For command.Shared, settings that the picture does not need are left out.
func (s *Session) Changes(kept command.Keeping, start func(*Session)) (lines [][]string) {
	// Each command is tried on the new session, since one setting's default may follow another.
	replay := &Session{OpenFile: s.OpenFile}
	m, field := replay.useSource(s.Source, s.Source.asRead().Field)
	if m == s.Scene.Mesh() {
		replay.Scene = s.Scene.Fresh(field)
	} else {
		replay.Scene = scene.New(m, field, s.Scene.Width, s.Scene.Height)
	}
	s.Source.withColours(replay.Scene)
	if start != nil {
		start(replay)
	}
	for i := range commands {
		c := &commands[i]
		if !c.IsSetting() || c.Kept > kept || kept == command.Shared && c.Applies != nil && !c.Applies(s) {
			continue
		}
		for _, line := range c.Changes(s, replay) {
			if c.Apply(replay, line[1:]) == nil {
				lines = append(lines, line)
			}
		}
	}
	return lines
}

// Setting returns the signature of the command of some name, if that is one that Changes can return.
func Setting(name string) (sig command.Signature, known bool) {
	if c := commands.Find(name); c != nil && c.IsSetting() {
		return c.Signature(), true
	}
	return sig, false
}

// Set applies a line that Changes returned. It refuses any command that is no setting, so it never writes a file.
func (s *Session) Set(line []string) error {
	if _, known := Setting(line[0]); !known {
		return fmt.Errorf("%w: %.40q is no setting", ErrUsage, line[0])
	}
	background := s.Background
	defer func() { s.Background = background }()
	s.Background = nil
	return commands.Find(line[0]).Apply(s, line[1:])
}
