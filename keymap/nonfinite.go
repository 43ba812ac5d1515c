package keymap

import (
	"fmt"

	"fevis/scene/mesh"
)

// WarnOfNonFinite is called before a picture is drawn. It warns if the field of the colours, the vectors or
// the isosurfaces has NaN or infinite values, but only once for each name, however many steps have them.
func (s *Session) WarnOfNonFinite() {
	s.warnIfNonFinite(s.Scene.Field())
	s.warnIfNonFinite(s.Scene.ShownVectors())
	if s.Scene.IsoField != "" {
		s.warnIfNonFinite(s.Source.fieldNamed(s.Scene.IsoField))
	}
}

func (s *Session) warnIfNonFinite(field *mesh.Field) {
	if field == nil || field.NonFinite == 0 || s.warnedOf[field.Name] {
		return
	}
	if s.warnedOf == nil {
		s.warnedOf = map[string]bool{}
	}
	s.warnedOf[field.Name] = true
	s.Message = fmt.Sprintf("the field %q has NaN or infinite values: %d", field.Name, field.NonFinite)
	place := s.Source.Name
	if s.Source.Times != nil {
		place += fmt.Sprint(": step ", s.Source.Step)
	}
	if s.Warn != nil {
		s.Warn(place + ": " + s.Message)
	}
}
