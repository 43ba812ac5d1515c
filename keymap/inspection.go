package keymap

import (
	"cmp"
	"fmt"
	"strings"

	"fevis/internal/parts/command"
	"fevis/scene"
)

var colourings = []string{
	scene.NoColouring: "solution", scene.ByJacobian: "det", scene.ByScaledJacobian: "scaled_jacobian", scene.ByCondition: "condition",
	scene.ByDeviation: "distance", scene.ByCurvature: "curvature", scene.ByAttribute: "attributes", scene.ByBoundaryAttribute: "boundary_attributes",
}

var namedQuality = command.Convert(command.Choice(colourings[scene.ByJacobian:scene.ByCurvature+1]...),
	func(i int) scene.Colouring { return scene.ByJacobian + scene.Colouring(i) })

var inspectionCommands = table{
	choice("colour", "Colour by the solution, a measure of quality or the attributes", colourings,
		func(s *scene.Scene) *scene.Colouring { return &s.Colouring }).Command(),
	stepColouring("quality", "Colour by the next measure of quality", scene.ByJacobian, scene.ByCurvature),
	stepColouring("attributes", "Colour by the elements' attributes, then by the boundary's", scene.ByAttribute, scene.ByBoundaryAttribute),
	{
		Name: "threshold", Help: "Hide the elements that are better than a value of the coloured quality; alone, all but the worst tenth, or none",
		Forms: forms{
			command.With2(command.Number("VALUE"), command.Optional(namedQuality, scene.NoColouring), setThreshold),
			command.Keyword("off", endThreshold),
			command.Bare(toggleThreshold),
		},
		Current: func(s *Session) []string { return threshold(s, -1) },
		State:   func(s *Session) string { return command.Join(threshold(s, 4)) },
	},
	{
		Name: "tour", Help: "Go to the next element, worst first by the coloured quality or else the scaled Jacobian",
		Forms: forms{command.With(nextOrPrevious, tour)},
	},
}

// stepColouring makes a command that steps through some colourings, and then returns to the solution.
func stepColouring(name, help string, first, last scene.Colouring) entry {
	among := func(s *Session) bool { return s.Scene.Colouring >= first && s.Scene.Colouring <= last }
	return action(name, help, infallible(func(s *Session) {
		switch {
		case !among(s):
			s.Scene.Colouring = first
		case s.Scene.Colouring == last:
			s.Scene.Colouring = scene.NoColouring
		default:
			s.Scene.Colouring++
		}
	})).WithState(func(s *Session) string {
		if !among(s) {
			return "off"
		}
		return strings.ReplaceAll(colourings[s.Scene.Colouring], "_", " ")
	})
}

// quality returns the measure of quality that is coloured, or else the scaled Jacobian.
func (s *Session) quality() scene.Colouring {
	if s.Scene.Colouring.IsQuality() {
		return s.Scene.Colouring
	}
	return scene.ByScaledJacobian
}

// afterRanking ranks the elements by a quality, which is slow the first time, and then goes on.
func (s *Session) afterRanking(quality scene.Colouring, finish func() error) error {
	return s.slowly("Ranking the elements", s.Scene.Ranking(quality), finish)
}

func threshold(s *Session, digits int) []string {
	t := s.Scene.Threshold
	if t.Quality != scene.NoColouring {
		return append(command.Rounded(digits, t.Value), colourings[t.Quality])
	}
	return []string{"off"}
}

func endThreshold(s *Session) error {
	s.Scene.Threshold = scene.Threshold{}
	return nil
}

// setThreshold colours by the quality too, unless one is named.
func setThreshold(s *Session, value float64, named scene.Colouring) error {
	quality := cmp.Or(named, s.quality())
	return s.afterRanking(quality, func() error {
		if named == scene.NoColouring {
			s.Scene.Colouring = quality
		}
		return useThreshold(s, scene.Threshold{Quality: quality, Value: value})
	})
}

func toggleThreshold(s *Session) error {
	if s.Scene.Threshold.Quality != scene.NoColouring {
		return endThreshold(s)
	}
	quality := s.quality()
	return s.afterRanking(quality, func() error {
		s.Scene.Colouring = quality
		return useThreshold(s, s.Scene.WorstTenth(quality))
	})
}

func useThreshold(s *Session, t scene.Threshold) error {
	s.Scene.Threshold = t
	s.Message = fmt.Sprintf("threshold %s: %d of %d elements are as bad or worse", command.Join(threshold(s, 4)), s.Scene.Beyond(t), s.Scene.Mesh().Len())
	return nil
}

func tour(s *Session, places int) error {
	return s.afterRanking(s.quality(), func() error {
		s.Scene.Colouring = s.quality()
		place, err := s.Scene.Tour(s.quality(), places)
		e, _ := s.Scene.Selected()
		s.Message = fmt.Sprintf("element %d is number %d of %d, worst first", e, place+1, s.Scene.Mesh().Len())
		return err
	})
}
