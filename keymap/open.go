package keymap

import (
	"cmp"
	"errors"
	"strings"

	"fevis/scene"
	"fevis/scene/mesh"
)

// Open shows a mesh, a solution for the present mesh, or both.
func (s *Session) Open(paths ...string) error { return s.open(paths, false) }

func (s *Session) open(paths []string, keepView bool) error {
	source, width, height := s.Source, s.Scene.Width, s.Scene.Height
	switch {
	case len(paths) == 0 || len(paths) > 2:
		return errors.New("open takes a mesh, a solution, or one of each")
	case source.Open == nil:
		return errCannotRead
	}
	var fresh *scene.Scene
	return s.read("Reading "+paths[0], func() (*Source, error) {
		next, err := source.Open(paths...)
		if err != nil {
			return nil, err
		}
		next, field, err := next.showing(next.Field, representation{})
		if err == nil {
			fresh = next.withColours(scene.New(next.Mesh, field, width, height))
		}
		return next, err
	}, func(next *Source) {
		s.Message, s.Playing = "opened "+strings.Join(paths, " and "), false
		s.Paused = s.Feed != nil // or its next solution would replace this one
		isAnotherSolution := next.Name == source.Name && next.Field != nil && s.Scene.Field() != nil
		switch {
		case isAnotherSolution:
			s.Source = next
			s.Scene.Show(next.Mesh, next.Field)
		case keepView && next.Mesh.SpaceDim == source.Mesh.SpaceDim:
			s.showInSameView(next.asRead(), fresh.Bounds())
		default:
			fresh.Density = s.Scene.Density
			if keepView { // the settings of a flat mesh and of one in space have different meanings
				fresh.Camera = s.Scene.Camera
			}
			s.Source, s.Scene, s.representation = next, fresh, representation{}
		}
	})
}

var errCannotRead = errors.New("meshes cannot be read from here")

// showInSameView keeps the field of the same name, the range, and the box unless the mesh is outside it.
func (s *Session) showInSameView(next *Source, bounds mesh.Box) {
	field := next.Field
	if chosen := s.chosenField(); chosen != nil {
		field = cmp.Or(next.fieldNamed(chosen.Name), field)
	}
	held, isHeld := s.Scene.ChosenRange()
	s.Scene.Show(s.useSource(next, field))
	if isHeld { // the field may have another name
		s.Scene.SetValueRange(held)
	}
	for k, along := range s.Scene.Box() {
		if along.Max < bounds[k].Min || bounds[k].Max < along.Min {
			s.Scene.Refit()
		}
	}
}
