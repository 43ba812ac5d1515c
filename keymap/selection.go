package keymap

import (
	"errors"
	"fmt"
	"math"

	"fevis/internal/parts/command"
	"fevis/scene"
	"fevis/scene/basis"
)

var (
	elementNumber = command.Integer("N", math.MinInt32, math.MaxInt32)
	isRaised      = command.Optional(command.Convert(command.Choice("raised"), func(int) bool { return true }), false)
	domainPoint   = command.Several(func(label string) command.Argument[float64] { return command.Between(label, -1, 2) }, "U", "V", "W")
)

var selectionCommands = table{
	{
		Name: "select", Help: "Outline and probe element N, raised in front of the rest or not",
		Forms: forms{
			command.With2(elementNumber, isRaised, func(s *Session, e int, raised bool) error { return s.Scene.Select(e, raised) }),
			command.Keyword("none", infallible(func(s *Session) { s.Scene.Deselect() })),
		},
		Current: func(s *Session) []string {
			e, raised := s.Scene.Selected()
			switch {
			case e < 0:
				return []string{"none"}
			case raised:
				return []string{fmt.Sprint(e), "raised"}
			default:
				return integers(e)
			}
		},
	},
	{
		Name: "select_lower", Help: "Outline and probe the fracture, shell or beam that the probe numbers N",
		Forms: forms{command.With(command.Integer("N", 1, math.MaxInt32), func(s *Session, number int) error {
			return s.Scene.SetSelection(scene.Selection{Lower: number, Boundary: noBoundary})
		})},
		Current: func(s *Session) []string {
			if number := s.Scene.Selection().Lower; number != 0 {
				return integers(number)
			}
			return nil
		},
	},
	{
		Name: "select_point", Help: "Probe this reference point of what is selected, as a point of a face with some boundary attribute",
		Forms:   forms{command.With2(domainPoint, command.Optional(command.Integer("BOUNDARY", math.MinInt32, math.MaxInt32), noBoundary), selectPoint)},
		Current: selectedPoint, Kept: command.SavedOnly,
	},
	{
		Name: "probe", Help: "Outline and probe the element that holds a point of space",
		Forms: forms{command.With3(command.Number("X"), command.Optional(command.Number("Y"), 0), command.Optional(command.Number("Z"), 0), probe)},
	},
	{
		Name: "goto", Help: "Select element N, counted from 0, and frame it",
		Forms: forms{command.With(elementNumber, func(s *Session, e int) error {
			s.Message = fmt.Sprintf("element %d; r shows the whole mesh again", e)
			return s.Scene.GoTo(e)
		})},
	},
	{
		Name: isolation.Name, Help: isolation.Help,
		Forms: forms{
			command.With(command.Choice(isolation.Values...), isolate),
			command.Bare(func(s *Session) error { return isolate(s, isolation.Next(s)) }),
		},
		Current: isolation.Command().Current,
	},
}

// noBoundary is the attribute of a point that was picked on no listed face.
const noBoundary = math.MinInt32

var isolation = choice("isolate", "Show only the selected element, or it and its neighbours", []string{"off", "alone", "neighbours"},
	func(s *scene.Scene) *scene.Isolation { return &s.Isolation })

var errNoSelection = errors.New("no element is selected: click one, or use goto N")

func isolate(s *Session, how int) error {
	e, _ := s.Scene.Selected()
	if e < 0 && scene.Isolation(how) != scene.NoIsolation {
		return errNoSelection
	}
	isolation.Set(s, how)
	return nil
}

func hasSelection(s *Session) bool {
	return s.Scene.Selection().Element >= 0 || s.Scene.Selection().Lower != 0
}

func selectPoint(s *Session, at []float64, boundary int) error {
	if !hasSelection(s) {
		return errNoSelection
	}
	selection := s.Scene.Selection()
	selection.At, selection.Boundary = basis.Point(at), int32(boundary)
	return s.Scene.SetSelection(selection)
}

func selectedPoint(s *Session) []string {
	if !hasSelection(s) {
		return nil
	}
	selection := s.Scene.Selection()
	words := command.Exactly(selection.At[:]...)
	if selection.Boundary != noBoundary {
		words = append(words, fmt.Sprint(selection.Boundary))
	}
	return words
}

func probe(s *Session, x, y, z float64) error {
	if !s.Scene.SelectAt(basis.Point{x, y, z}) {
		return errors.New("the point is outside the mesh")
	}
	return nil
}
