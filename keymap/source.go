package keymap

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fevis/internal/base/stamp"
	"fevis/scene"
	"fevis/scene/mesh"
)

// A Source is an opened input. It does not change, and its functions may be called on any goroutine.
type Source struct {
	Name      string
	Files     []string // that it was read from
	Arguments []string // that open it on the command line
	Mesh      *mesh.Mesh
	Field     *mesh.Field // the one that those choose, or nil
	// ByAttribute says that they ask for the attributes' colours.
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

	// If the input is complex or quadrature data, this source shows the original in some way.
	original *Source
	way      string
}

// dress gives a new scene the colours that the source asks for.
func (source *Source) dress(s *scene.Scene) *scene.Scene {
	if source.ByAttribute {
		s.Colouring = scene.ByAttribute
	}
	return s
}

var sourceCommands = []command{
	{name: "open", arguments: "FILE [FILE]", help: "Open a mesh, a solution for this mesh, or both", run: func(s *Session, args []string) error { return s.Open(args...) }},
	numeric("reload", "", "Read the files again", func(s *Session, _ []float64) error { return reload(s) }),
	{
		name: "field", arguments: "NAME|none|next|previous", help: "Show another of the file's fields", run: chooseField,
		current: func(s *Session) string {
			if field := s.Scene.Field(); field != nil {
				return quoted(field.Name)
			}
			return "none"
		},
		names: func(s *Session) (names []string) {
			for _, field := range fieldsOf(s.Scene.Mesh()) {
				names = append(names, field.Name)
			}
			return names
		},
	},
	{name: "step", arguments: "N|first|last|next|previous", help: "Show a step of the series, counted from 0; the camera and the range stay", run: step, state: stepState},
	choice("play", "Show one step after another", offOn, func(s *Session) int { return index(s.Playing) }, play).apartFromPicture(),
}

func fieldsOf(m *mesh.Mesh) []*mesh.Field {
	return slices.DeleteFunc(slices.Clone(m.Fields), func(f *mesh.Field) bool { return f.Values == nil })
}

func chooseField(s *Session, args []string) error {
	fields := fieldsOf(s.Scene.Mesh())
	if len(args) != 1 {
		return errArguments
	}
	i := slices.IndexFunc(fields, func(f *mesh.Field) bool { return f.Name == args[0] })
	switch {
	case i < 0 && args[0] == "none":
		s.Scene.Show(s.Scene.Mesh(), nil)
		return nil
	case len(fields) == 0:
		return errors.New("the mesh has no fields")
	case i < 0:
		var relative bool
		if i, relative = position(args, slices.Index(fields, s.Scene.Field()), len(fields)); !relative {
			return fmt.Errorf("there is no field %q", args[0])
		}
	}
	s.Scene.Show(s.Scene.Mesh(), fields[max(i, 0)])
	s.Scene.Colouring = scene.NoColouring
	s.Scene.Look().ColourBar = true // it has the name
	return nil
}

func stepState(s *Session) string {
	if s.Source.Times == nil {
		return "no series"
	}
	return fmt.Sprintf("%d of 0–%d, t = %.6g", s.Source.Step, len(s.Source.Times)-1, s.Source.Times[s.Source.Step])
}

func step(s *Session, args []string) error {
	source, word := s.Source, strings.Join(args, " ")
	last := max(len(source.Times)-1, 0)
	i, named := map[string]int{"first": 0, "last": last, "next": min(source.Step+1, last), "previous": max(source.Step-1, 0)}[word]
	if !named {
		var err error
		if i, err = strconv.Atoi(word); err != nil {
			return errArguments
		}
	}
	if i == source.Step {
		s.Playing = false
		return nil
	}
	s.Scene.HoldRange()
	return s.read(fmt.Sprint("Reading step ", i), func() (*Source, error) { return source.ReadStep(i) }, func(next *Source) {
		s.replace(next)
		s.Playing = s.Playing && i < last
		s.report(lookUp("step"))
	})
}

func play(s *Session, on int) {
	s.Playing = on == 1 && s.Source.Times != nil
}

// Advance shows the step that comes next while playing: after the last, the first.
func (s *Session) Advance() error {
	return s.Do(fmt.Sprint("step ", (s.Source.Step+1)%len(s.Source.Times)))
}

// read gets a source slowly, and then uses it. If that fails, the scene stays as it is.
func (s *Session) read(what string, get func() (*Source, error), use func(*Source)) error {
	var source *Source
	var err error
	return s.slowly(what, func() { source, err = get() }, func() error {
		if s.Playing = s.Playing && err == nil; err == nil {
			use(source)
		}
		return err
	})
}

// replace shows another source with the same settings, and the field of the same name if it has one.
func (s *Session) replace(next *Source) { s.Scene.Show(s.succeed(next)) }

// succeed makes another source the session's, and returns what the scene is to show of it.
func (s *Session) succeed(next *Source) (*mesh.Mesh, *mesh.Field) {
	next = s.drawable(next)
	field := next.Field
	if shown := s.Scene.Field(); shown == nil && s.Source.Field != nil {
		field = nil
	} else if shown != s.Source.Field {
		for _, f := range fieldsOf(next.Mesh) {
			if f.Name == shown.Name {
				field = f
			}
		}
	}
	s.Source = next
	return next.Mesh, field
}

// start shows a source in a new scene, as the command line would.
func (s *Session) start(source *Source) {
	old := s.Scene
	s.Source = s.drawable(source)
	s.Scene = s.Source.dress(scene.New(s.Source.Mesh, s.Source.Field, old.Width, old.Height))
	s.Scene.Density = old.Density
}

// Open shows a mesh, a solution for the present mesh, or both.
func (s *Session) Open(paths ...string) error {
	if len(paths) == 0 || len(paths) > 2 {
		return errors.New("open takes a mesh, a solution, or one of each")
	}
	source, width, height := s.Source, s.Scene.Width, s.Scene.Height
	var fresh *scene.Scene
	return s.read("Reading "+paths[0], func() (*Source, error) {
		next, err := source.Open(paths...)
		if err == nil {
			next, err = next.represented(representation{})
		}
		if err == nil {
			fresh = next.dress(scene.New(next.Mesh, next.Field, width, height))
		}
		return next, err
	}, func(next *Source) {
		s.Message, s.Playing = "opened "+strings.Join(paths, " and "), false
		s.Paused = s.Feed != nil                                                     // or its next solution would replace this one
		if next.Name == source.Name && next.Field != nil && s.Scene.Field() != nil { // another solution, in the same view
			s.Source = next
			s.Scene.Show(next.Mesh, next.Field)
			return
		}
		fresh.Density = s.Scene.Density
		s.Source, s.Scene, s.representation = next, fresh, representation{}
	})
}
