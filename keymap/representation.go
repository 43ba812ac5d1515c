package keymap

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"fevis/internal/parts/command"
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

var ways = []string{"magnitude", "phase", "real", "imaginary", "cells", "interpolated", "projected"}

var representationCommands = table{
	{
		Name: "representation", Help: "Choose how complex data, or with the last three quadrature data, is shown",
		Forms:   forms{command.With(command.Choice(ways...), chooseWay), command.Bare(nextWay)},
		Prepare: needsRepresentedData,
		Current: func(s *Session) []string {
			if s.Source.represented == nil {
				return nil
			}
			return []string{s.Source.way}
		},
	},
	{
		Name: "phase", Help: "Turn complex values by a share of a period",
		Forms:   forms{command.With(command.Number("PERIODS"), (*Session).setPhase)},
		Prepare: needsComplexData, Applies: (*Session).isComplex,
		Current: func(s *Session) []string { return command.Exactly(s.representation.phase) },
	},
	{
		Name: "phase_speed", Help: "Turn complex values by so many periods a second; alone, start or stop that",
		Forms: forms{
			command.With(clampedNumber("PERIODS"), assign(func(s *Session) *float64 { return &s.representation.speed })),
			command.With(moreOrLess, func(s *Session, steps int) error {
				s.representation.speed = math.Round(s.representation.speed/speedStep+float64(steps)) * speedStep
				return nil
			}),
			command.Bare(infallible(func(s *Session) {
				s.representation.speed = speedStep * float64(command.Index(s.representation.speed == 0))
			})),
		},
		Prepare: needsComplexData,
		State:   func(s *Session) string { return withDigits(3, s.representation.speed) },
	},
}

// asRead returns the source as it was read.
func (source *Source) asRead() *Source { return cmp.Or(source.original, source) }

// showing returns the source, the mesh and the field that show one of the input's fields, or none.
// Complex or quadrature data gets a source of its own: in the chosen way if that applies, or else in the first.
func (source *Source) showing(field *mesh.Field, r representation) (*Source, *mesh.Field, error) {
	read := source.asRead()
	if represent.Ways(field) == nil {
		return read, field, nil
	}
	shown := *read
	shown.original, shown.represented, shown.way = read, field, represent.Way(read.Mesh, field, r.way)
	var err error
	shown.Mesh, shown.Field, err = represent.Show(read.Mesh, field, shown.way, r.phase)
	return &shown, shown.Field, err
}

// useSource makes a source the session's, and returns what the scene is to show of one of its fields.
// If the chosen way fails, it takes the first, which never does.
func (s *Session) useSource(source *Source, field *mesh.Field) (*mesh.Mesh, *mesh.Field) {
	shown, shownField, err := source.showing(field, s.representation)
	if err != nil {
		s.Message = err.Error()
		shown, shownField, _ = source.showing(field, representation{})
	} else if shownField != nil && shownField.Warning != "" {
		s.Message = shownField.Warning
	}
	s.Source = shown
	return shown.Mesh, shownField
}

func (s *Session) setRepresentation(r representation) error {
	shown, field, err := s.Source.showing(s.chosenField(), r)
	if err == nil {
		s.representation, s.Source = r, shown
		s.Scene.Show(shown.Mesh, field)
	}
	return err
}

func chooseWay(s *Session, way int) error {
	r, possible := s.representation, represent.Ways(s.Source.represented)
	r.way = ways[way]
	if !slices.Contains(possible, r.way) {
		return errors.New("this data can be shown as " + cmp.Or(strings.Join(possible, ", "), "it is"))
	}
	return s.setRepresentation(r)
}

func nextWay(s *Session) error {
	r, possible := s.representation, represent.Ways(s.Source.represented)
	if possible == nil {
		return command.ErrArguments
	}
	r.way = possible[cyclicStep(slices.Index(possible, s.Source.way), 1, len(possible))]
	if err := s.setRepresentation(r); err != nil { // the key must not get stuck
		return errors.Join(err, s.setRepresentation(representation{}))
	}
	return nil
}

func (s *Session) isComplex() bool {
	return s.Source.represented != nil && s.Source.represented.Kind == mesh.Complex
}

// canRepresent reports whether complex or quadrature data is coloured, or is the input's own field while none is.
func (s *Session) canRepresent() bool {
	return s.Source.represented != nil || s.Scene.Field() == nil && represent.Ways(s.Source.Field) != nil
}

func needsRepresentedData(s *Session) error {
	if !s.canRepresent() {
		return errors.New("there is no complex or quadrature data")
	}
	if s.Source.represented == nil {
		s.showField(s.Source.Field)
	}
	return nil
}

func needsComplexData(s *Session) error {
	if needsRepresentedData(s) != nil || !s.isComplex() {
		return errors.New("there is no complex data")
	}
	return nil
}

func (s *Session) setPhase(periods float64) error {
	r := s.representation
	r.phase = periods - math.Floor(periods)
	return s.setRepresentation(r)
}

// phaseTurns reports whether the picture changes with time by the phase.
func (s *Session) phaseTurns() bool {
	return s.representation.speed != 0 && s.isComplex() && s.Source.way != "magnitude"
}

// turnPhase holds the range of a vector's length, unless one is chosen, at one that fits the whole period.
func (s *Session) turnPhase(elapsed time.Duration) error {
	_, chosen := s.Scene.ChosenRange()
	if !chosen && s.Scene.HasVectors() && s.Scene.Component == basis.Magnitude && s.Source.way != "phase" {
		s.Scene.SetValueRange(basis.Interval{Max: s.Source.Field.Span.Max})
	}
	return s.setPhase(s.representation.phase + s.representation.speed*elapsed.Seconds())
}
