package keymap

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fevis/internal/parts/command"
	"fevis/scene"
	"fevis/scene/mesh"
)

var fieldCommands = table{
	{
		Name: "field", Help: "Colour by another of the fields",
		Forms:   forms{command.With(command.Name("NAME|none|next|previous"), chooseField)},
		Current: func(s *Session) []string { return []string{nameOrNone(s.chosenField())} },
		Names: func(s *Session) []string {
			return append(namesOf(fieldsThat(s, hasValues)), "none", "next", "previous")
		},
	},
}

func hasValues(f *mesh.Field) bool { return f.Values != nil }

func isReal(f *mesh.Field) bool { return hasValues(f) && f.Kind == mesh.Real }

func fieldsOf(m *mesh.Mesh, wanted func(*mesh.Field) bool) []*mesh.Field {
	return slices.DeleteFunc(slices.Clone(m.Fields), func(f *mesh.Field) bool { return !wanted(f) })
}

// fieldsThat returns some of the input's fields, as they were read.
func fieldsThat(s *Session, wanted func(*mesh.Field) bool) []*mesh.Field {
	if !s.showsSource() {
		return fieldsOf(s.Scene.Mesh(), wanted)
	}
	return fieldsOf(s.Source.asRead().Mesh, wanted)
}

// showsSource reports whether the scene has the source's mesh. A program may have given it another itself.
func (s *Session) showsSource() bool {
	m := s.Scene.Mesh()
	return s.Source != nil && m.SameElements(s.Source.Mesh) && slices.Equal(m.Fields, s.Source.Mesh.Fields)
}

func namesOf(fields []*mesh.Field) (names []string) {
	for _, field := range fields {
		names = append(names, field.Name)
	}
	return names
}

func nameOrNone(field *mesh.Field) string {
	if field == nil {
		return "none"
	}
	return field.Name
}

// chosenField returns the field that is coloured, as it was read, or nil.
func (s *Session) chosenField() *mesh.Field {
	if s.Source != nil && s.Source.represented != nil && s.Scene.Field() == s.Source.Field {
		return s.Source.represented
	}
	return s.Scene.Field()
}

// showField colours by one of the input's fields, or by none.
func (s *Session) showField(field *mesh.Field) {
	if !s.showsSource() {
		s.Scene.Show(s.Scene.Mesh(), field)
		return
	}
	s.Scene.Show(s.useSource(s.Source.asRead(), field))
}

// chooseField takes a word as a keyword only if no field has that name.
func chooseField(s *Session, word string) error {
	fields := fieldsThat(s, hasValues)
	i, from := slices.Index(namesOf(fields), word), slices.Index(fields, s.chosenField())
	switch {
	case i >= 0:
	case word == "none":
		s.showField(nil)
		return nil
	case len(fields) == 0:
		return errors.New("the mesh has no fields")
	case word == "next":
		i = cyclicStep(from, 1, len(fields))
	case word == "previous":
		i = max(cyclicStep(from, -1, len(fields)), 0)
	default:
		return unknownField(word, "", fields)
	}
	arrows := s.Scene.ShownVectors()
	s.showField(fields[i])
	s.Scene.Colouring = scene.NoColouring
	s.Scene.Look().ColourBar = true // it has the name
	if arrows != nil && s.Scene.ShownVectors() == nil && s.Scene.Vectors.Arrows != scene.NoArrows {
		s.Message = fmt.Sprintf("field: %s; vector_field %s brings the arrows back", fields[i].Name, command.Quote(arrows.Name))
	}
	return nil
}

func unknownField(name, kind string, known []*mesh.Field) error {
	what := strings.TrimSpace(kind + " field")
	return fmt.Errorf("there is no %s %q; the mesh has %.200s", what, name, command.Join(orWord(namesOf(known), "none")))
}

// fieldChoice makes the command that names the field of a quantity, among those of some kind.
func fieldChoice(name, help string, setting func(*scene.Scene) *string, kind string, wanted func(*mesh.Field) bool) entry {
	choose := func(s *Session, word string) error {
		fields := fieldsThat(s, wanted)
		switch {
		case slices.Contains(namesOf(fields), word):
			*setting(s.Scene) = word
		case word == "shown":
			*setting(s.Scene) = ""
		default:
			return unknownField(word, kind, fields)
		}
		return nil
	}
	return entry{
		Name: name, Help: help,
		Forms:   forms{command.With(command.Name("NAME|shown"), choose)},
		Current: func(s *Session) []string { return []string{cmp.Or(*setting(s.Scene), "shown")} },
		Names:   func(s *Session) []string { return append(namesOf(fieldsThat(s, wanted)), "shown") },
	}
}
