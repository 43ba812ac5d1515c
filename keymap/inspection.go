package keymap

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fevis/scene"
)

var colourings = []string{
	scene.NoColouring: "solution", scene.ByJacobian: "det", scene.ByScaledJacobian: "scaled_jacobian", scene.ByCondition: "condition",
	scene.ByDeviation: "distance", scene.ByCurvature: "curvature", scene.ByAttribute: "attributes", scene.ByBoundaryAttribute: "boundary_attributes",
}

var inspectionCommands = []command{
	setting("colour", "Colour by the solution, a measure of quality or the attributes", colourings, func(s *scene.Scene) *scene.Colouring { return &s.Colouring }),
	stepColouring("quality", "Colour by the next measure of quality", scene.ByJacobian, scene.ByCurvature),
	stepColouring("attributes", "Colour by the elements' attributes, then by the boundary's", scene.ByAttribute, scene.ByBoundaryAttribute),
	{
		name: "threshold", arguments: "[VALUE [" + strings.Join(colourings[scene.ByJacobian:scene.ByCurvature+1], "|") + "]|off]", run: setThreshold,
		help:    "Hide the elements that are better than a value of the coloured quality; alone, all but the worst tenth, or none",
		current: func(s *Session) string { return threshold(s, -1) }, state: func(s *Session) string { return threshold(s, 4) },
	},
	{name: "select", arguments: "N [raised]|none", help: "Outline and probe element N, raised in front of the rest or not", run: selectElement, current: func(s *Session) string {
		switch e, raised := s.Scene.Selected(); {
		case e < 0:
			return "none"
		case raised:
			return fmt.Sprint(e, " raised")
		default:
			return fmt.Sprint(e)
		}
	}},
	numeric("goto", "N", "Select element N, counted from 0, and frame it", func(s *Session, x []float64) error {
		e, err := whole(x[0], math.MinInt32, math.MaxInt32)
		if err != nil {
			return err
		}
		s.Message = fmt.Sprintf("element %d; r shows the whole mesh again", e)
		return s.Scene.GoTo(e)
	}),
	isolation(),
	{name: "tour", arguments: "next|previous", help: "Go to the next element, worst first by the coloured quality or else the scaled Jacobian", run: tour},
}

// stepColouring makes a command that steps through some colourings, and then returns to the solution.
func stepColouring(name, help string, first, last scene.Colouring) command {
	among := func(s *Session) bool { return s.Scene.Colouring >= first && s.Scene.Colouring <= last }
	return action(name, help, func(s *Session) {
		switch {
		case !among(s):
			s.Scene.Colouring = first
		case s.Scene.Colouring == last:
			s.Scene.Colouring = scene.NoColouring
		default:
			s.Scene.Colouring++
		}
	}).withState(func(s *Session) string {
		if !among(s) {
			return "off"
		}
		return strings.ReplaceAll(colourings[s.Scene.Colouring], "_", " ")
	})
}

// quality returns the one that is coloured, or else the scaled Jacobian.
func (s *Session) quality() scene.Colouring {
	if s.Scene.Colouring.IsQuality() {
		return s.Scene.Colouring
	}
	return scene.ByScaledJacobian
}

func threshold(s *Session, digits int) string {
	if t := s.Scene.Threshold; t.Quality != scene.NoColouring {
		return withDigits(digits, t.Value) + " " + colourings[t.Quality]
	}
	return "off"
}

func setThreshold(s *Session, args []string) error {
	if slices.Equal(args, []string{"off"}) || len(args) == 0 && s.Scene.Threshold.Quality != scene.NoColouring {
		s.Scene.Threshold = scene.Threshold{}
		return nil
	}
	t, named := scene.Threshold{Quality: s.quality()}, len(args) == 2
	if named {
		t.Quality, args = scene.Colouring(slices.Index(colourings, args[1])), args[:1]
	}
	x, err := parseNumbers(args, min(len(args), 1))
	if err != nil || !t.Quality.IsQuality() {
		return errArguments
	}
	return s.slowly("Ranking the elements", s.Scene.Ranking(t.Quality), func() error {
		if len(x) == 0 {
			t = s.Scene.WorstTenth(t.Quality)
		} else {
			t.Value = x[0]
		}
		if s.Scene.Threshold = t; !named {
			s.Scene.Colouring = t.Quality
		}
		s.Message = fmt.Sprintf("threshold %s: %d of %d elements are as bad or worse", threshold(s, 4), s.Scene.Beyond(t), s.Scene.Mesh().Len())
		return nil
	})
}

func selectElement(s *Session, args []string) error {
	if slices.Equal(args, []string{"none"}) {
		s.Scene.Deselect()
		return nil
	}
	raised := len(args) == 2 && args[1] == "raised"
	x, err := parseNumbers(args[:len(args)-index(raised)], 1)
	if err != nil {
		return err
	}
	e, err := whole(x[0], math.MinInt32, math.MaxInt32)
	if err != nil {
		return err
	}
	return s.Scene.Select(e, raised)
}

func isolation() command {
	c := setting("isolate", "Show only the selected element, or it and its neighbours", []string{"off", "alone", "neighbours"},
		func(s *scene.Scene) *scene.Isolation { return &s.Isolation })
	run := c.run
	c.run = func(s *Session, args []string) error {
		err := run(s, args)
		if e, _ := s.Scene.Selected(); err == nil && e < 0 && s.Scene.Isolation != scene.NoIsolation {
			s.Scene.Isolation = scene.NoIsolation
			return errors.New("no element is selected: click one, or use goto N")
		}
		return err
	}
	return c
}

func tour(s *Session, args []string) error {
	places, known := map[string]int{"next": 1, "previous": -1}[strings.Join(args, " ")]
	if !known {
		return errArguments
	}
	return s.slowly("Ranking the elements", s.Scene.Ranking(s.quality()), func() error {
		s.Scene.Colouring = s.quality()
		place, err := s.Scene.Tour(s.quality(), places)
		e, _ := s.Scene.Selected()
		s.Message = fmt.Sprintf("element %d is number %d of %d, worst first", e, place+1, s.Scene.Mesh().Len())
		return err
	})
}
