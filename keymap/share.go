package keymap

import (
	"fmt"
	"math"
	"runtime"
	"slices"
)

// CommandLine returns the arguments with which fevis shows the present picture.
func (s *Session) CommandLine() []string {
	points := func(pixels int) string { return fmt.Sprint(max(math.Round(float64(pixels)/s.Scene.Density), 1)) }
	args := append(slices.Clone(s.Source.Arguments), "-ww", points(s.Scene.Width), "-wh", points(s.Scene.Height))
	if s.Scene.Density != 1 {
		args = append(args, "-density", exactly(s.Scene.Density))
	}
	if s.Source.Step > 0 {
		args = append(args, "-step", fmt.Sprint(s.Source.Step))
	}
	// Each command is tried on a scene as those arguments open it, since one setting's default may follow another.
	source, _ := s.Source.represented(representation{}) // the first way never fails
	replay := &Session{Scene: source.dress(s.Scene.Fresh(source.Field)), Source: source, OpenFile: s.OpenFile}
	for _, c := range commands {
		if c.current == nil || c.current(s) == c.current(replay) {
			continue
		}
		if line := c.name + " " + c.current(s); replay.Do(line) == nil {
			args = append(args, "-do", line)
		}
	}
	return args
}

func share(s *Session) {
	line := shellLine(runtime.GOOS, append([]string{"fevis"}, s.CommandLine()...))
	s.Share(line)
	s.Message = "copied: " + line
}
