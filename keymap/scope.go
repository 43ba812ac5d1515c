package keymap

import (
	"strings"

	"fevis/scene"
)

// A scope is the set of conditions under which a binding holds.
type scope uint

const (
	planar scope = 1 << iota
	spatial
	solid
	classic
	glvis4
	scalars
	vectors
	series
	fed
	unfed
	represented
	complexData
	levelArrows
	helping
	hosted
	severalViews
	anywhere scope = 0
)

var conditions = []struct {
	note string
	met  func(*Session) bool
}{
	{"1D, 2D", func(s *Session) bool { return s.Scene.Planar() }},
	{"3D", func(s *Session) bool { return !s.Scene.Planar() }},
	{"solids", func(s *Session) bool { return s.Scene.Solid() }},
	{"`-keymap classic`", func(s *Session) bool { return s.Layout == Classic }},
	{"`-keymap glvis4`", func(s *Session) bool { return s.Layout == GLVis4 }},
	{"no vector field", func(s *Session) bool { return !s.Scene.HasVectors() }},
	{"vector field", func(s *Session) bool { return s.Scene.HasVectors() }},
	{"series", func(s *Session) bool { return s.Source.Times != nil }},
	{"script, stream", func(s *Session) bool { return s.Feed != nil }},
	{"no script or stream", func(s *Session) bool { return s.Feed == nil }},
	{"complex or quadrature data", (*Session).canRepresent},
	{"complex data", (*Session).isComplex},
	{"`arrows levels`", func(s *Session) bool { return s.Scene.Vectors.Arrows == scene.LevelArrows }},
	{"in the help", func(s *Session) bool { return s.ShowHelp }},
	{"", func(s *Session) bool { return s.Host != nil }}, // as every window's is
	{"several views", func(s *Session) bool { return s.Host != nil && s.Host.HasSeveralViews() }},
}

func (sc scope) holds(s *Session) bool {
	for i, c := range conditions {
		if sc>>i&1 == 1 && !c.met(s) {
			return false
		}
	}
	return true
}

func (sc scope) String() string {
	var notes []string
	for i, c := range conditions {
		if sc>>i&1 == 1 && c.note != "" {
			notes = append(notes, c.note)
		}
	}
	return strings.Join(notes, "; ")
}
