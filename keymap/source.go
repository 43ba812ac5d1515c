package keymap

import (
	"cmp"
	"math"
	"slices"

	"fevis/internal/base/stamp"
	"fevis/internal/parts/command"
	"fevis/loaders"
	"fevis/scene"
	"fevis/scene/mesh"
)

// A Source is an opened input. It does not change, and its functions may be called on any goroutine.
type Source struct {
	Name      string
	Files     []string // that it was read from
	Arguments []string // that open it on the command line
	// Request opens it again, at its first step, or is nil if it cannot be opened again.
	// Solution says which of a stream's solutions it is, counted from 0.
	Request  *loaders.Request
	Solution int
	Mesh     *mesh.Mesh
	Field    *mesh.Field // the one that the arguments choose, or nil
	// ByAttribute says that the arguments ask for the attributes' colours.
	ByAttribute bool
	// Stamps has the state of its files when they were read. A window follows them, unless it is nil.
	Stamps *stamp.Set

	// Times has an entry for each step of a series, or is nil. This is one Step, and ReadStep reads another.
	Times    []float64
	Step     int
	ReadStep func(step int) (*Source, error)
	// Open reads a mesh, a solution for this mesh, or both. Without paths, it reads this input again.
	Open func(paths ...string) (*Source, error)
	// Feed is what follows, if this is the start of a script or a stream.
	Feed *Feed

	// For complex or quadrature data, this source shows the represented field of the original in some way.
	original    *Source
	represented *mesh.Field
	way         string
}

// IsSameAs reports whether two sources show what one reading gave.
func (source *Source) IsSameAs(other *Source) bool { return source.asRead() == other.asRead() }

// withColours gives a new scene the colours that the source asks for.
func (source *Source) withColours(s *scene.Scene) *scene.Scene {
	if source.ByAttribute {
		s.Colouring = scene.ByAttribute
	}
	return s
}

var (
	firstFile  = command.Path("FILE")
	secondFile = command.Optional(command.Path("FILE"), "")
)

var sourceCommands = table{
	{
		Name: "open", Help: "Open a mesh, a solution for this mesh, or both; with -keep, the camera and all settings stay",
		Forms: forms{
			command.With3(command.Choice("-keep"), firstFile, secondFile, func(s *Session, _ int, first, second string) error {
				return s.open(nonEmpty(first, second), true)
			}),
			command.With2(firstFile, secondFile, func(s *Session, first, second string) error { return s.Open(nonEmpty(first, second)...) }),
		},
	},
	action("reload", "Read the files again", reload),
	{
		Name: "step", Help: "Show a step of the series, counted from 0; the camera and the range stay",
		Forms: forms{
			command.With(command.Integer("N", math.MinInt32, math.MaxInt32), step),
			command.Keyword("first", func(s *Session) error { return step(s, 0) }),
			command.Keyword("last", func(s *Session) error { return step(s, s.Source.lastStep()) }),
			command.With(nextOrPrevious, func(s *Session, by int) error { return step(s, min(max(s.Source.Step+by, 0), s.Source.lastStep())) }),
		},
		State: stepState,
	},
	ring{
		Name: "play", Help: "Show one step after another", Values: offOn,
		Get: func(s *Session) int { return command.Index(s.Playing) },
		Set: func(s *Session, on int) { s.Playing = on == 1 && s.Source.Times != nil },
	}.Command().KeptAs(command.NotKept),
}

func nonEmpty(paths ...string) []string {
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

// read gets a source slowly, and then uses it. If that fails, the scene stays as it is.
func (s *Session) read(what string, get func() (*Source, error), use func(*Source)) error {
	var source *Source
	var err error
	return s.slowly(what, func() { source, err = get() }, func() error {
		if err != nil {
			s.Playing = false
			return err
		}
		use(source)
		return nil
	})
}

// replaceSource makes another source the session's, and returns what the scene is to show
// of it: the field of the same name if it has one, and no field if none was wanted.
func (s *Session) replaceSource(next *Source) (*mesh.Mesh, *mesh.Field) {
	chosen, field := s.chosenField(), next.Field
	switch {
	case chosen == s.Source.asRead().Field:
	case chosen == nil:
		field = nil
	default:
		field = cmp.Or(next.fieldNamed(chosen.Name), field)
	}
	return s.useSource(next, field)
}

func (source *Source) fieldNamed(name string) *mesh.Field {
	for _, field := range fieldsOf(source.Mesh, hasValues) {
		if field.Name == name {
			return field
		}
	}
	return nil
}

// start shows a source in a new scene, as the command line would.
func (s *Session) start(source *Source) {
	old := s.Scene
	m, field := s.useSource(source, source.asRead().Field)
	s.Scene = source.withColours(scene.New(m, field, old.Width, old.Height))
	s.Scene.Density = old.Density
}
