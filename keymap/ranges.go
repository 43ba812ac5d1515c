package keymap

import (
	"fmt"
	"slices"

	"fevis/internal/parts/command"
	"fevis/scene"
	"fevis/scene/basis"
)

const mostIntervals = 10_000 // between level lines

var interval = command.Convert(command.Several(command.Number, "MIN", "MAX"), func(x []float64) basis.Interval {
	return basis.Interval{Min: x[0], Max: x[1]}
})

var rangeCommands = table{
	{
		Name: "valuerange", Help: "Fix the values at the ends of the palette",
		Forms: forms{
			command.With(interval, setValueRange),
			command.Keyword("auto", infallible(func(s *Session) { s.Scene.SetValueRange(basis.Empty()) })),
		},
		Current: func(s *Session) []string { return chosenRange(s, -1) },
		State:   func(s *Session) string { return command.Join(chosenRange(s, 4)) },
		Filling: func(s *Session) string { return withDigits(6, s.Scene.ValueRange().Min, s.Scene.ValueRange().Max) },
	},
	{
		Name:    "valuerange_of",
		Help:    "Fix the range of what is not shown now: field NAME [COMPONENT], colour QUALITY, elements STYLE [FIELD], boundary or mesh",
		Forms:   forms{command.With2(interval, command.Repeated(command.Name("WHAT")), setRangeOf)},
		Entries: chosenRanges,
	},
	toggle("log_scale", "Space colours, heights, level lines and isosurfaces by the logarithm, while the range is positive", offOn,
		func(s *scene.Scene) *bool { return &s.Logarithmic }).WithState(logScaleState),
	{
		Name: "levellines", Help: "Space the level lines evenly from MIN to MAX, or draw one if they are equal",
		Forms: forms{
			command.With2(interval, command.Integer("INTERVALS", 1, mostIntervals), setLevelLines),
			command.Keyword("auto", infallible(func(s *Session) { s.Scene.SetLevelLines(basis.Interval{}, scene.StandardIntervals) })),
		},
		Current: func(s *Session) []string {
			values, intervals := s.Scene.LevelLines()
			if !hasOwnLevels(s) {
				return []string{"auto"}
			}
			return command.Exactly(values.Min, values.Max, float64(intervals))
		},
		Filling: func(s *Session) string {
			values, intervals := s.Scene.LevelLines()
			if !hasOwnLevels(s) {
				values = s.Scene.ValueRange()
			}
			return fmt.Sprint(withDigits(6, values.Min, values.Max), " ", intervals)
		},
	},
}

func logScaleState(s *Session) string {
	if s.Scene.Logarithmic && !s.Scene.Scale().Logarithmic {
		return "on, once the range is positive (F7)"
	}
	return offOn[command.Index(s.Scene.Logarithmic)]
}

func chosenRange(s *Session, digits int) []string {
	if values, chosen := s.Scene.ChosenRange(); chosen {
		return command.Rounded(digits, values.Min, values.Max)
	}
	return []string{"auto"}
}

func setValueRange(s *Session, values basis.Interval) error {
	if values.Min >= values.Max {
		return command.ErrArguments
	}
	s.Scene.SetValueRange(values)
	return nil
}

func setRangeOf(s *Session, values basis.Interval, what []string) error {
	subject, known := subjectNamed(what)
	if !known || values.Min >= values.Max {
		return command.ErrArguments
	}
	s.Scene.SetRangeOf(subject, values)
	return nil
}

func chosenRanges(s *Session) (entries [][]string) {
	for subject, values := range s.Scene.ChosenRanges() {
		entries = append(entries, append(command.Exactly(values.Min, values.Max), subjectWords(subject)...))
	}
	slices.SortFunc(entries, func(a, b []string) int { return slices.Compare(a[2:], b[2:]) })
	return entries
}

func hasOwnLevels(s *Session) bool {
	values, _ := s.Scene.LevelLines()
	return values.Length() > 0 || s.Scene.HasSingleLevelLine()
}

func setLevelLines(s *Session, values basis.Interval, intervals int) error {
	if values.Min > values.Max {
		return command.ErrArguments
	}
	s.Scene.SetLevelLines(values, intervals)
	if values.Min == values.Max {
		s.Scene.SetSingleLevelLine(values.Min)
	}
	return nil
}
