package cli

import (
	"errors"

	"fevis/internal/base/stamp"
	"fevis/internal/program/commandline"
	"fevis/internal/program/tuning"
	"fevis/internal/program/workspace"
	"fevis/keymap"
	"fevis/loaders"
)

// open opens a request, and remembers its files so that no output replaces them.
func (s *session) open(r loaders.Request) (loaders.Opened, error) {
	if workspace.IsSaved(r.Mesh) {
		return loaders.Opened{}, workspace.IsSavedError{Path: r.Mesh}
	}
	in, err := s.library.Open(r)
	if err == nil {
		s.opened.add(in.Inputs()...)
	}
	return in, err
}

// source opens a request for the viewer.
func (s *session) source(r loaders.Request) (*keymap.Source, error) {
	var in loaders.Opened
	var err error
	opening := stamp.Record(func() { in, err = s.open(r) })
	if err != nil {
		return nil, err
	}
	tuning.CollectAfterReading()
	if in.Rest != nil {
		return s.streamSource(r, in), nil
	}
	return s.stepSource(r, in, opening, nil), nil
}

// newSource returns what every source of a request has.
func (s *session) newSource(r loaders.Request, name string, in loaders.Opened) *keymap.Source {
	r.Step = 0 // a source has its own
	source := &keymap.Source{
		Name: name, Arguments: commandline.Words(r), Mesh: in.Mesh, Field: in.Field,
		Open: func(paths ...string) (*keymap.Source, error) { return s.reopen(r, paths) },
	}
	if !r.IsEmpty() && r.StdinCount() == 0 {
		source.Request = new(withFolderNames(r, in.Mesh))
	}
	return source
}

// stepSource returns the source of one step. The stamps are those of opening the request and of reading this step.
func (s *session) stepSource(r loaders.Request, in loaders.Opened, opening, ofStep *stamp.Set) *keymap.Source {
	source := s.newSource(r, in.Name, in)
	source.Files, source.Times, source.Step = in.Files, in.Times, in.Index
	source.ByAttribute, source.Stamps = r.ShowsAttributes(), stamp.Join(ofStep, opening)
	// This holds the document, and so keeps it in the library for other views.
	source.ReadStep = func(step int) (*keymap.Source, error) {
		var d *loaders.Document
		var err error
		stamps := stamp.Record(func() { d, err = in.Step(step) })
		if err != nil {
			return nil, err
		}
		next, err := r.Choose(d)
		if err != nil {
			return nil, err
		}
		return s.stepSource(r, next, opening, stamps), nil
	}
	return source
}

// reopen opens a request again, or else one or two files in whichever way they fit.
func (s *session) reopen(r loaders.Request, paths []string) (*keymap.Source, error) {
	pair := func(mesh, solution string) loaders.Request {
		return loaders.NewRequest(mesh, loaders.Solution{Path: solution})
	}
	var tries []loaders.Request
	switch len(paths) {
	case 0:
		if r.Mesh == loaders.Stdin {
			return nil, errNoFile
		}
		return s.source(r)
	case 1:
		tries = append(tries, loaders.NewRequest(paths[0]))
		if r.Mesh != "" && r.Ranks == 0 {
			tries = append(tries, pair(r.Mesh, paths[0]))
		}
	default:
		tries = append(tries, pair(paths[0], paths[1]), pair(paths[1], paths[0]))
	}
	var failures []error
	for _, try := range tries {
		source, err := s.source(try)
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

var errNoFile = errors.New("a stream cannot be read again")

// streamSource returns the source of a stream's first solution, which feeds the rest.
func (s *session) streamSource(r loaders.Request, first loaders.Opened) *keymap.Source {
	name, rest := first.Name, first.Rest // not first, whose mesh must not be kept
	describe := func(in loaders.Opened) *keymap.Source {
		source := s.newSource(r, name, in)
		source.Open = func(paths ...string) (*keymap.Source, error) {
			if len(paths) == 0 {
				return nil, errNoFile
			}
			return s.reopen(r, paths)
		}
		return source
	}
	source, solutions := describe(first), 1
	source.Feed = &keymap.Feed{Next: func() (keymap.Cue, error) {
		message, err := rest()
		cue := keymap.Cue{Place: message.Place, Command: message.Command}
		if err != nil || message.Mesh == nil {
			return cue, err
		}
		in, err := fromSender(r, &loaders.Document{Name: message.Place, Mesh: message.Mesh})
		if err == nil {
			cue.Source = describe(in)
			cue.Source.Solution = solutions
			solutions++
		}
		return cue, err
	}}
	return source
}

// fromSender applies a request's choices to a solution of a stream.
func fromSender(r loaders.Request, d *loaders.Document) (loaders.Opened, error) {
	if r.ByRank {
		_ = d.SetAttributesToRanks() // a serial sender has none
	}
	return r.Choose(d)
}
