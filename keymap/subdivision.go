package keymap

import (
	"fmt"
	"math"

	"fevis/internal/parts/command"
)

// The steps that GLVis's o key can take in 2D, in the order in which O chooses them.
const (
	finer = iota
	coarser
	moreLines
	fewerLines
)

var subdivisionSteps = []string{finer: "finer", coarser: "coarser", moreLines: "more_lines", fewerLines: "fewer_lines"}

var subdivisionCommands = table{
	{
		Name: "subdivisions", Help: "Cut every edge into N pieces, and in 2D draw an M by M grid in each element",
		Forms: forms{
			command.With2(command.Integer("N", 1, math.MaxInt32), command.Optional(command.Integer("M", 0, math.MaxInt32), 1),
				func(s *Session, level, lines int) error { return s.Scene.SetSubdivision(level, lines) }),
			command.Keyword("auto", func(s *Session) error { return s.Scene.SetSubdivision(0, 0) }),
		},
		Current: func(s *Session) []string {
			if level, lines := s.Scene.Subdivision(); level > 0 {
				return integers(level, lines)
			}
			return []string{"auto"}
		},
		State: subdivisionState,
	},
	{
		Name: "subdivide", Help: "Change the subdivision by one step, by default that of subdivide_step",
		Forms: forms{
			command.With(command.Choice(subdivisionSteps...), subdivide),
			command.Bare(func(s *Session) error { return subdivide(s, s.subdivisionStep) }),
		},
		State: subdivisionState,
	},
	command.Field("subdivide_step", "Choose the step that subdivide takes by default", subdivisionSteps,
		func(s *Session) *int { return &s.subdivisionStep }).Command().KeptAs(command.SavedOnly),
}

func subdivisionState(s *Session) string {
	level, lines := s.Scene.Subdivision()
	switch {
	case level == 0:
		return "automatic"
	case lines > 1:
		return fmt.Sprintf("%d, grid %d", level, lines)
	default:
		return fmt.Sprint(level)
	}
}

func subdivide(s *Session, step int) error {
	level, lines := s.Scene.Subdivision()
	if level == 0 {
		level, lines = s.Scene.StartingLevel(), 1
	}
	perCell := level / lines
	switch step {
	case finer:
		perCell++
	case coarser:
		perCell = max(perCell-1, 1)
	case moreLines:
		lines++
		perCell = max(min(perCell, s.Scene.HighestLevel()/lines), 1)
	case fewerLines:
		lines = max(lines-1, 1)
	}
	return s.Scene.SetSubdivision(perCell*lines, lines)
}
