package keymap

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// The steps that GLVis's o key can take in 2D, in the order in which O chooses them.
const (
	finer = iota
	coarser
	moreLines
	fewerLines
)

var subdivisionSteps = []string{finer: "finer", coarser: "coarser", moreLines: "more_lines", fewerLines: "fewer_lines"}

var subdivisionCommands = []command{
	{
		name: "subdivisions", arguments: "N [M]|auto", run: setSubdivisions, state: subdivisionState,
		current: func(s *Session) string {
			if level, lines := s.Scene.Subdivision(); level > 0 {
				return fmt.Sprint(level, lines)
			}
			return "auto"
		},
		help: "Cut every edge into N pieces, and in 2D draw an M by M grid in each element",
	},
	{
		name: "subdivide", arguments: "[finer|coarser|more_lines|fewer_lines]", run: subdivide, state: subdivisionState,
		help: "Change the subdivision by one step, by default the chosen one",
	},
	choice("subdivide_step", "Choose that step", subdivisionSteps,
		func(s *Session) int { return s.subdivisionStep },
		func(s *Session, i int) { s.subdivisionStep = i }).apartFromPicture(),
}

func subdivisionState(s *Session) string {
	switch level, lines := s.Scene.Subdivision(); {
	case level == 0:
		return "automatic"
	case lines > 1:
		return fmt.Sprintf("%d, grid %d", level, lines)
	default:
		return fmt.Sprint(level)
	}
}

func setSubdivisions(s *Session, args []string) error {
	if slices.Equal(args, auto) {
		return s.Scene.SetSubdivision(0, 0)
	}
	if len(args) == 1 {
		args = append(args, "1")
	}
	x, err := parseNumbers(args, 2)
	if err != nil {
		return err
	}
	level, errLevel := whole(x[0], 1, math.MaxInt32)
	lines, errLines := whole(x[1], 0, math.MaxInt32)
	if err := cmp.Or(errLevel, errLines); err != nil {
		return err
	}
	return s.Scene.SetSubdivision(level, lines)
}

func subdivide(s *Session, args []string) error {
	step := s.subdivisionStep
	if len(args) > 0 {
		step = slices.Index(subdivisionSteps, args[0])
	}
	if step < 0 || len(args) > 1 {
		return errArguments
	}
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
