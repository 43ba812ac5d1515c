package cli

import (
	"errors"
	"flag"
	"slices"

	"fevis/internal/base/stamp"
	"fevis/keymap"
	"fevis/loaders"
)

// source opens the input that some flags name, for the viewer.
func (s *session) source(f flags, arguments []string) (*keymap.Source, error) {
	given := f // load changes them
	var in input
	var err error
	opening := stamp.Record(func() { in, err = s.load(&f) })
	if err != nil {
		return nil, err
	}
	if in.Rest != nil {
		return s.streamSource(given, in), nil
	}
	var describe func(in input, stamps *stamp.Set) *keymap.Source
	describe = func(in input, stamps *stamp.Set) *keymap.Source {
		return &keymap.Source{
			Name: in.Name, Files: in.Files, Arguments: arguments, Mesh: in.Mesh, Field: in.field, Times: in.Times, Step: in.Index,
			ByAttribute: (f.byAttribute || f.byRank) && f.solution == "" && f.field == "",
			Stamps:      stamps,
			ReadStep: func(step int) (*keymap.Source, error) {
				var next input
				var err error
				ofStep := stamp.Record(func() { next.Document, err = in.Step(step) })
				if err != nil {
					return nil, err
				}
				err = next.choose(f.field, f.component)
				return describe(next, stamp.Join(ofStep, opening)), err
			},
			Open: func(paths ...string) (*keymap.Source, error) { return s.reopen(given, arguments, paths) },
		}
	}
	return describe(in, opening), nil
}

func (s *session) sourceOf(arguments []string) (*keymap.Source, error) {
	f := newFlags()
	if err := f.parseAll(arguments); err != nil {
		return nil, err
	}
	return s.source(*f, arguments)
}

// reopen opens the input of some flags again, or else one or two files in whichever way they fit.
func (s *session) reopen(f flags, arguments, paths []string) (*keymap.Source, error) {
	var tries [][]string
	switch len(paths) {
	case 0:
		if f.mesh == standardInput {
			return nil, errNoFile
		}
		f.step = 0
		return s.source(f, arguments)
	case 1:
		if tries = [][]string{{"-m", paths[0]}}; f.mesh != "" && f.ranks == 0 {
			tries = append(tries, []string{"-m", f.mesh, "-g", paths[0]})
		}
	default:
		tries = [][]string{{"-m", paths[0], "-g", paths[1]}, {"-m", paths[1], "-g", paths[0]}}
	}
	var failures []error
	for _, arguments := range tries {
		source, err := s.sourceOf(arguments)
		if err == nil {
			return source, nil
		}
		failures = append(failures, err)
	}
	if errors.Is(failures[0], loaders.ErrSolution) {
		return nil, failures[len(failures)-1]
	}
	return nil, failures[0]
}

// arguments returns the words that name the input, at its first step.
func (f *flags) arguments() (words []string) {
	if f.mesh != "" {
		words = []string{"-m", f.mesh}
	}
	ofInput := newFlags()
	f.Visit(func(given *flag.Flag) {
		if ofInput.Lookup(given.Name) == nil || slices.Contains([]string{"m", "mesh", "saved", "saved-stream", "step"}, given.Name) {
			return
		}
		if _, isSwitch := given.Value.(interface{ IsBoolFlag() bool }); !isSwitch {
			words = append(words, "-"+given.Name, given.Value.String())
		} else if given.Value.String() == "true" {
			words = append(words, "-"+given.Name)
		}
	})
	return words
}

var errNoFile = errors.New("a stream cannot be read again")

// streamSource returns the source of a stream's first solution, which feeds the rest.
func (s *session) streamSource(f flags, first input) *keymap.Source {
	name, rest, arguments := first.Name, first.Rest, f.arguments() // not first, whose mesh must not be kept
	describe := func(in input) *keymap.Source {
		return &keymap.Source{Name: name, Arguments: arguments, Mesh: in.Mesh, Field: in.field, Open: func(paths ...string) (*keymap.Source, error) {
			if len(paths) == 0 {
				return nil, errNoFile
			}
			return s.reopen(f, arguments, paths)
		}}
	}
	source := describe(first)
	source.Feed = &keymap.Feed{Next: func() (keymap.Cue, error) {
		message, err := rest()
		cue := keymap.Cue{Place: message.Place, Command: message.Command}
		if err != nil || message.Mesh == nil {
			return cue, err
		}
		in, err := f.fromSender(&loaders.Document{Name: message.Place, Mesh: message.Mesh})
		cue.Source = describe(in)
		return cue, err
	}}
	return source
}

// fromSender applies the flags to a solution of a stream.
func (f *flags) fromSender(d *loaders.Document) (input, error) {
	in := input{Document: d}
	if f.byRank {
		_ = in.SetAttributesToRanks() // a serial sender has none
	}
	err := in.choose(f.field, f.component)
	return in, err
}
