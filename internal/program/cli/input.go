package cli

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"fevis/internal/parts/represent"
	"fevis/internal/program/demo"
	"fevis/loaders"
	"fevis/scene/mesh"
)

// flags is a flag set with the flags that say what to open.
type flags struct {
	*flag.FlagSet
	mesh, solution, field string
	scalars, vectors      string // files of values at the vertices
	demo                  bool
	component             int
	ranks, digits         int
	visit                 string
	cycle                 int
	byAttribute, byRank   bool
	step                  stepFlag
}

func newFlags() *flags {
	f := &flags{FlagSet: flag.NewFlagSet("fevis", flag.ContinueOnError)}
	f.SetOutput(io.Discard)
	f.text(&f.mesh, "m", "mesh", "saved", "saved-stream")
	f.text(&f.solution, "g", "grid-function", "q", "quadrature-function")
	f.text(&f.scalars, "s", "scalar-solution")
	f.text(&f.vectors, "v", "vector-solution")
	f.text(&f.field, "field")
	f.number(&f.component, -1, "gc", "grid-function-component", "qc", "quadrature-function-component")
	f.number(&f.ranks, 0, "np", "num-proc")
	f.number(&f.digits, 6, "d", "pad-digits")
	f.text(&f.visit, "visit", "visit-datafiles")
	f.number(&f.cycle, -1, "dc-cycle", "data-collection-cycle")
	f.toggle(&f.byAttribute, "a", "real-attributes")
	f.toggle(&f.byRank, "ap", "processor-attributes")
	f.Var(&f.step, "step", "")
	f.toggle(&f.demo, "demo")
	return f
}

// text, number and toggle define a flag under several names; the long ones are GLVis's.
func (f *flags) text(value *string, names ...string) {
	for _, name := range names {
		f.StringVar(value, name, "", "")
	}
}

func (f *flags) number(value *int, standard int, names ...string) {
	for _, name := range names {
		f.IntVar(value, name, standard, "")
	}
}

func (f *flags) toggle(value *bool, names ...string) {
	for _, name := range names {
		f.BoolVar(value, name, false, "")
	}
}

// parse reads flags wherever they stand. The first other word is the mesh,
// unless -m gives it; the remaining words are returned.
func (f *flags) parse(args []string) (words []string, err error) {
	for len(args) > 0 {
		if err := f.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, err
		} else if err != nil {
			return nil, usageError{err}
		}
		if args = f.Args(); len(args) > 0 {
			words, args = append(words, args[0]), args[1:]
		}
	}
	if f.mesh == "" && f.visit == "" && !f.demo && len(words) > 0 {
		f.mesh, words = words[0], words[1:]
	}
	return words, nil
}

// parseAll is parse for a command that takes no word but the mesh.
func (f *flags) parseAll(args []string) error {
	words, err := f.parse(args)
	if err == nil && len(words) > 0 {
		return usagef("%s: only one file can be opened; give a solution with -g, and put a pattern such as 'sol.*.gf' in quotes", words[0])
	}
	return err
}

// standardInput stands for that in the place of a file.
const standardInput = loaders.Stdin

// readsStdin returns for how many files standard input stands.
func (f *flags) readsStdin() int {
	return len(slices.DeleteFunc([]string{f.mesh, f.solution, f.scalars, f.vectors}, func(path string) bool { return path != standardInput }))
}

// An input is an opened mesh and the field chosen on it, which may be nil.
type input struct {
	*loaders.Document
	field *mesh.Field
}

func (s *session) parseAndLoad(f *flags, args []string) (input, error) {
	if err := f.parseAll(args); err != nil {
		return input{}, err
	}
	return s.load(f)
}

// perRank returns the files that -np names.
func (f *flags) perRank() (loaders.Ranks, error) {
	const mostDigits = 20
	if f.ranks < 1 || f.digits < 0 || f.digits > mostDigits || f.mesh == "" {
		return loaders.Ranks{}, usagef("per-rank files need a mesh, -np of 1 or more and -d from 0 to %d", mostDigits)
	}
	return loaders.Ranks{Mesh: f.mesh, Solution: f.solution, Count: f.ranks, Digits: f.digits}, nil
}

// open reads the mesh and its solution.
func (f *flags) open(stdin io.Reader) (d *loaders.Document, err error) {
	atVertices := cmp.Or(f.scalars, f.vectors)
	switch {
	case atVertices != "" && (f.solution != "" || f.ranks != 0 || f.visit != "" || f.scalars != "" && f.vectors != ""):
		return nil, usagef("-s and -v take one mesh file, and no other solution")
	case f.readsStdin() > 1:
		return nil, usagef("standard input cannot be both the mesh and the solution")
	case f.visit != "" && (f.mesh != "" || f.demo || f.ranks != 0):
		return nil, usagef("-visit takes no mesh and no -np: the collection lists its files")
	case f.visit != "":
		f.field, f.solution = cmp.Or(f.field, f.solution), "" // as in GLVis, -g names a field
		return loaders.OpenVisIt(f.visit, f.cycle)
	case f.cycle != -1:
		return nil, usagef("-dc-cycle needs -visit")
	case f.demo == (f.mesh != ""):
		return nil, usagef("name one mesh file to open, or try -demo")
	case f.ranks != 0:
		ranks, err := f.perRank()
		if err != nil {
			return nil, err
		}
		return ranks.Open()
	case f.demo:
		d = &loaders.Document{Name: "demo", Format: "built-in", Mesh: demo.Mesh()}
	case f.mesh == standardInput:
		d, err = loaders.Read("standard input", stdin)
	case f.solution != "":
		return loaders.OpenWith(f.mesh, f.solution, f.field)
	default:
		d, err = loaders.Open(f.mesh)
	}
	if err == nil && atVertices != "" {
		err = d.AddVertexValues(atVertices, f.vectors != "")
	}
	if err == nil && f.solution != "" {
		err = d.AddSolution(f.solution, f.field)
	}
	return d, err
}

func (s *session) load(f *flags) (in input, err error) {
	if f.byAttribute && f.byRank {
		return in, usagef("give -a or -ap, not both")
	}
	if in.Document, err = f.open(s.stdin); err == nil && f.byRank {
		err = in.SetAttributesToRanks()
	}
	if err != nil {
		return in, err
	}
	if in.Document, err = f.step.pick(in.Document); err != nil {
		return in, err
	}
	s.opened.add(in.Inputs()...)
	if err := in.Fault(f.field); err != nil {
		return in, err
	}
	for _, warning := range in.Warnings {
		s.warn(warning)
	}
	for _, field := range in.Mesh.Fields {
		if field.Warning != "" {
			s.warn(fmt.Sprintf("%s: the field %q: %s", in.Name, field.Name, field.Warning))
		}
	}
	return in, in.choose(f.field, f.component)
}

// choose picks the field of a name, or the first with values, and unless
// component is -1 puts that component in the field's place.
func (in *input) choose(name string, component int) error {
	fields := in.Mesh.Fields
	i := slices.IndexFunc(fields, func(f *mesh.Field) bool {
		if name == "" {
			return f.Values != nil && !f.Auxiliary
		}
		return f.Name == name
	})
	switch {
	case i < 0 && name != "":
		names := []string{}
		for _, f := range fields {
			names = append(names, strconv.Quote(f.Name))
		}
		if len(names) == 0 {
			names = append(names, "none")
		}
		return fmt.Errorf("%s: there is no field %q; it has %s", in.Name, name, strings.Join(names, ", "))
	case i < 0 && component != -1:
		return usagef("-gc needs a solution")
	case i < 0:
		return nil
	case fields[i].Values == nil:
		return fmt.Errorf("%s: the file declares the field %q but holds no values for it; give them with -g", in.Name, name)
	case component < -1 || component >= represent.Components(fields[i]):
		return usagef("-gc %d: the components of %q are numbered 0 to %d", component, fields[i].Name, represent.Components(fields[i])-1)
	case component >= 0:
		fields[i] = represent.Component(fields[i], component)
	}
	in.field = fields[i]
	return nil
}
