package keymap

import (
	"cmp"

	"fevis/scene"
	"fevis/scene/mesh"
)

// Copy returns another view of the same input with the same settings. The two share their data and their drawing, but not a feed.
func (s *Session) Copy() *Session {
	c := *s
	c.Scene = s.Scene.Copy()
	c.Feed, c.Paused, c.Playing, c.recording, c.lostPictures = nil, false, false, false, 0
	return &c
}

// A State is all the settings of a view. It holds none of the data.
type State struct {
	scene                      scene.Settings
	field                      fieldState
	way                        string
	phase                      float64
	step                       int
	subdivisionStep, arrowStep int
}

// A fieldState says which field is coloured: the input's own, or else one by name, or else none.
type fieldState struct {
	isOwn, isNamed bool
	name           string
}

func (s *Session) fieldState() fieldState {
	field := s.chosenField()
	switch {
	case field == s.Source.asRead().Field:
		return fieldState{isOwn: true}
	case field != nil:
		return fieldState{isNamed: true, name: field.Name}
	}
	return fieldState{}
}

// State returns the present settings.
func (s *Session) State() State {
	return State{
		scene: s.Scene.Settings(), field: s.fieldState(), way: s.representation.way, phase: s.representation.phase,
		step: s.Source.Step, subdivisionStep: s.subdivisionStep, arrowStep: s.arrowStep,
	}
}

// Equal reports whether two states are the same.
func (state State) Equal(other State) bool {
	sameScene := state.scene.Equal(other.scene)
	state.scene = other.scene
	return sameScene && state == other
}

// Restore returns to an earlier state. If that had another step, it reads it.
func (s *Session) Restore(state State) error {
	s.subdivisionStep, s.arrowStep = state.subdivisionStep, state.arrowStep
	if state.field != s.fieldState() || state.way != s.representation.way || state.phase != s.representation.phase {
		s.representation.way, s.representation.phase = state.way, state.phase
		s.showField(state.field.among(s.Source.asRead()))
	}
	s.Scene.Restore(state.scene)
	if state.step == s.Source.Step || state.step > s.Source.lastStep() {
		return nil
	}
	s.Playing = false
	return s.readStep(state.step, func() {})
}

func (f fieldState) among(source *Source) *mesh.Field {
	switch {
	case f.isOwn:
		return source.Field
	case f.isNamed:
		return cmp.Or(source.fieldNamed(f.name), source.Field)
	}
	return nil
}
