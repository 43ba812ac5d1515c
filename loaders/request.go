package loaders

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Request says what to open. Start from NewRequest, since not every default is zero.
type Request struct {
	Mesh      string // a path, a pattern or Stdin
	Demo      bool   // asks for the built-in mesh in its place
	Solutions []Solution

	Ranks  int // unless it is 0, the paths are the starts of those of as many per-rank files
	Digits int // to which a rank is padded with zeros

	VisIt string // a collection in the place of the mesh; as in GLVis, the solutions then name its fields
	Cycle int    // the collection's first, or -1 for the earliest

	Step      int    // counted from 0, or LastStep
	Field     string // the one to show; by default the last solution, or else the mesh file's first
	Component int    // the only one to show, counted from 0, or -1 for all

	ByAttribute bool // asks for the colours of the attributes
	ByRank      bool // makes the ranks the attributes, and asks for their colours
}

// LastStep is the Step of a request for the end of a series.
const LastStep = -1

// A Solution is a file of fields for a mesh.
type Solution struct {
	// Name, unless it is empty, names the field. Each of a file's several fields is called NAME_FIELD.
	Name string
	Path string // or a pattern, or Stdin
	Kind SolutionKind
}

// A SolutionKind says how a solution's file is laid out.
type SolutionKind string

const (
	InMeshFormat  SolutionKind = ""               // whatever goes with the mesh's format, such as a grid function
	VertexScalars SolutionKind = "vertex-scalars" // a line of title, and a number for each vertex
	VertexVectors SolutionKind = "vertex-vectors" // for each coordinate, a number for each vertex
)

// NewRequest returns a request for a mesh, which may be empty, with all else as by default.
func NewRequest(mesh string, solutions ...Solution) Request {
	return Request{Mesh: mesh, Solutions: solutions, Digits: 6, Cycle: -1, Component: -1}
}

// A RequestError is a mistake in a request, and not in a file. It names the flags of the command line.
type RequestError string

func (e RequestError) Error() string { return string(e) }

func mistakef(format string, args ...any) error { return RequestError(fmt.Sprintf(format, args...)) }

// Open opens the request by itself. See Library.Open.
func (r Request) Open() (Opened, error) { return new(Library).Open(r) }

// IsEmpty reports whether the request names nothing to read.
func (r Request) IsEmpty() bool {
	return r.Mesh == "" && r.VisIt == "" && !r.Demo && r.Ranks == 0 && len(r.Solutions) == 0
}

// StdinCount returns for how many files standard input stands.
func (r Request) StdinCount() (count int) {
	if r.Mesh == Stdin {
		count++
	}
	for _, s := range r.Solutions {
		if s.Path == Stdin {
			count++
		}
	}
	return count
}

// ShowsAttributes reports whether the first picture has the colours of the attributes, and not of a field.
func (r Request) ShowsAttributes() bool {
	hasSolution := slices.ContainsFunc(r.Solutions, func(s Solution) bool { return s.Kind == InMeshFormat })
	return (r.ByAttribute || r.ByRank) && !hasSolution && r.Field == ""
}

// NamesField reports whether the request singles out one field by its name.
func (r Request) NamesField() bool { return r.Field != "" || r.VisIt != "" && len(r.Solutions) == 1 }

// MapPaths returns the request with each path and pattern replaced by what change makes of it. Stdin stays.
func (r Request) MapPaths(change func(path string) string) Request {
	mapped := func(path string) string {
		if path == "" || path == Stdin {
			return path
		}
		return change(path)
	}
	r.Solutions = slices.Clone(r.Solutions)
	if r.VisIt == "" {
		for i, s := range r.Solutions {
			r.Solutions[i].Path = mapped(s.Path)
		}
	}
	r.Mesh, r.VisIt = mapped(r.Mesh), mapped(r.VisIt)
	return r
}

// SplitNames returns the request with each solution whose path is NAME=FILE taken apart,
// unless a file really has that name.
func (r Request) SplitNames() Request {
	r.Solutions = slices.Clone(r.Solutions)
	for i, s := range r.Solutions {
		name, path, _ := strings.Cut(s.Path, "=")
		hasName := name != "" && path != "" && filepath.Base(name) == name
		if hasName && s.Name == "" && r.VisIt == "" && !r.finds(s.Path) {
			r.Solutions[i].Name, r.Solutions[i].Path = name, path
		}
	}
	return r
}

// finds reports whether there is a file for a solution's path or pattern.
func (r Request) finds(path string) bool {
	if r.Ranks != 0 {
		path = r.ranks().path(path, 0)
	}
	_, err := os.Lstat(path)
	matches, _ := filepath.Glob(path) // a faulty pattern matches nothing
	return err == nil || len(matches) > 0
}

// Check returns a RequestError if the request contradicts itself or names no mesh. It reads no file.
func (r Request) Check() error {
	const mostDigits = 20
	atVertices := slices.ContainsFunc(r.Solutions, func(s Solution) bool { return s.Kind != InMeshFormat })
	switch {
	case r.ByAttribute && r.ByRank:
		return mistakef("give -a or -ap, not both")
	case atVertices && (r.Ranks != 0 || r.VisIt != ""):
		return mistakef("-s and -v take one mesh file, and no other solution")
	case r.StdinCount() > 1 && r.Mesh == Stdin:
		return mistakef("standard input cannot be both the mesh and the solution")
	case r.StdinCount() > 1:
		return mistakef("standard input cannot be two solutions")
	case r.VisIt != "" && (r.Mesh != "" || r.Demo || r.Ranks != 0):
		return mistakef("-visit takes no mesh and no -np: the collection lists its files")
	case r.VisIt != "":
		return nil
	case r.Cycle != -1:
		return mistakef("-dc-cycle needs -visit")
	case r.Demo == (r.Mesh != ""):
		return mistakef("name one mesh file to open, or try -demo")
	case r.Ranks != 0 && (r.Ranks < 1 || r.Digits < 0 || r.Digits > mostDigits || r.Mesh == ""):
		return mistakef("per-rank files need a mesh, -np of 1 or more and -d from 0 to %d", mostDigits)
	}
	named := map[string]bool{}
	for _, s := range r.Solutions {
		if s.Kind != InMeshFormat && s.Kind != VertexScalars && s.Kind != VertexVectors {
			return mistakef("%s: there is no kind of solution called %q", s.Path, s.Kind)
		}
		if s.Name != "" && named[s.Name] {
			return mistakef("two solutions are called %q", s.Name)
		}
		named[s.Name] = true
	}
	return nil
}

func (r Request) ranks() Ranks { return Ranks{Mesh: r.Mesh, Count: r.Ranks, Digits: r.Digits} }

// fieldName returns the name of the field to show, or "" for the first.
func (r Request) fieldName() string {
	if r.Field == "" && r.VisIt != "" && len(r.Solutions) > 0 {
		return r.Solutions[len(r.Solutions)-1].Path
	}
	return r.Field
}

// pickStep returns the step of a document that the request asks for.
func (r Request) pickStep(d *Document) (*Document, error) {
	i := r.Step
	if i == LastStep {
		i = max(len(d.Times)-1, 0)
	}
	if i == d.Index {
		return d, nil
	}
	return d.Step(i)
}
