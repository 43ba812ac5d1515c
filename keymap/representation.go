package keymap

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"fevis/internal/parts/represent"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A representation says how complex or quadrature data is shown.
type representation struct {
	way          string
	phase, speed float64 // in periods, and in periods a second
}

// speedStep is GLVis's 0.001 periods a frame, at its 100 frames a second.
const speedStep = 0.1

var representationCommands = []command{
	{
		name: "representation", arguments: "[magnitude|phase|real|imaginary|cells|interpolated|projected]", run: chooseWay,
		help:    "Choose how complex data, or with the last three quadrature data, is shown",
		current: func(s *Session) string { return s.Source.way },
	},
	numeric("phase", "PERIODS", "Turn complex values by a share of a period", func(s *Session, x []float64) error {
		return s.setPhase(x[0])
	}).withCurrent(func(s *Session) string { return exactly(s.representation.phase) }),
	{
		name: "phase_speed", arguments: "[PERIODS|more|less]", help: "Turn them by so many periods a second; alone, start or stop that", run: setPhaseSpeed,
		state: func(s *Session) string { return withDigits(3, s.representation.speed) },
	},
}

// data returns the source as it was read.
func (source *Source) data() *Source { return cmp.Or(source.original, source) }

// represented returns the source that shows this one's data: in the chosen way if that applies, or else in the first.
func (source *Source) represented(r representation) (*Source, error) {
	data := source.data()
	if represent.Ways(data.Field) == nil {
		return data, nil
	}
	shown := *data
	shown.original, shown.way = data, represent.Way(data.Mesh, data.Field, r.way)
	var err error
	shown.Mesh, shown.Field, err = represent.Show(data.Mesh, data.Field, shown.way, r.phase)
	return &shown, err
}

// drawable is represented, which falls back on the first way: that never fails.
func (s *Session) drawable(source *Source) *Source {
	shown, err := source.represented(s.representation)
	if err != nil {
		s.Message = err.Error()
		shown, _ = source.represented(representation{})
	} else if shown.Field != nil && shown.Field.Warning != "" {
		s.Message = shown.Field.Warning
	}
	return shown
}

func (s *Session) setRepresentation(r representation) error {
	shown, err := s.Source.represented(r)
	if err == nil {
		s.representation, s.Source = r, shown
		s.Scene.Show(shown.Mesh, shown.Field)
	}
	return err
}

func chooseWay(s *Session, args []string) error {
	r, ways := s.representation, represent.Ways(s.Source.data().Field)
	if ways == nil {
		return errors.New("there is no complex or quadrature data")
	}
	if r.way = strings.Join(args, " "); r.way != "" {
		if !slices.Contains(ways, r.way) {
			return errors.New("this data can be shown as " + strings.Join(ways, ", "))
		}
		return s.setRepresentation(r)
	}
	r.way = ways[(slices.Index(ways, s.Source.way)+1)%len(ways)]
	err := s.setRepresentation(r)
	if err != nil { // the key must not get stuck
		return errors.Join(err, s.setRepresentation(representation{}))
	}
	return nil
}

func (s *Session) isComplex() bool {
	field := s.Source.data().Field
	return field != nil && field.Kind == mesh.Complex
}

var errNotComplex = errors.New("there is no complex data")

func (s *Session) setPhase(periods float64) error {
	if !s.isComplex() {
		return errNotComplex
	}
	r := s.representation
	r.phase = periods - math.Floor(periods)
	return s.setRepresentation(r)
}

func setPhaseSpeed(s *Session, args []string) error {
	if !s.isComplex() {
		return errNotComplex
	}
	speed := &s.representation.speed
	switch word := strings.Join(args, " "); word {
	case "":
		*speed = speedStep * float64(index(*speed == 0))
	case "more", "less":
		*speed = math.Round(*speed/speedStep+float64(2*index(word == "more")-1)) * speedStep
	default:
		x, err := parseNumbers(args, 1)
		if err != nil {
			return err
		}
		*speed = nearby(x[0])
	}
	return nil
}

// phaseTurns reports whether the picture changes with time by the phase.
func (s *Session) phaseTurns() bool {
	return s.representation.speed != 0 && s.isComplex() && s.Source.way != "magnitude"
}

// turnPhase holds the range of a vector's length, unless one is chosen, at one that fits the whole period.
func (s *Session) turnPhase(elapsed time.Duration) error {
	if _, chosen := s.Scene.ChosenRange(); !chosen && s.Scene.HasVectors() && s.Scene.Component == basis.Magnitude && s.Source.way != "phase" {
		s.Scene.SetValueRange(basis.Interval{Max: s.Source.Field.Span.Max})
	}
	return s.setPhase(s.representation.phase + s.representation.speed*elapsed.Seconds())
}
