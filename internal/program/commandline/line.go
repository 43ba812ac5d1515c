// Package commandline declares the flags of fevis in one table, and makes the parser and the help from it.
package commandline

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"

	"fevis/loaders"
)

// MaxInputs is how many inputs a command line may have.
const MaxInputs = 16

// A Line is a parsed command line.
type Line struct {
	Command string // a subcommand, or Draw
	// Every has the options that stand before the first input, and go to every view.
	Every View
	// Inputs has at least one entry. If nothing is named, that has an empty request.
	Inputs []Input

	Output        string  // the picture of -o, or the file that convert writes
	Width, Height int     // in points
	Density       float64 // pixels to a point, where there is no window
	Title         string  // of the window
	Keymap        string  // empty unless it is given
	Script        string
	Headless      bool

	Listen             string
	Port               int
	Persistent, Record bool

	Version, Keys, Driver bool // ask for something to be printed in place of a picture

	JSON   bool
	Linear int

	Warnings []string

	given   map[string]bool // by the first name of each flag
	begun   bool            // says that a flag or word of the first input has been read
	refusal error
}

// An Input is what stands between two plus signs.
type Input struct {
	Request loaders.Request
	View
	words []string // that belong to no flag
}

// A View has the options that apply to one view.
type View struct {
	Caption, PaletteFile, PaletteName string
	Steps                             []Step // in order
}

// A Step is the value of a -k or of a -do.
type Step struct {
	IsKeys bool
	Text   string
}

// A UsageError is a mistake in the command line.
type UsageError struct{ Err error }

func (e UsageError) Error() string { return e.Err.Error() }

// Usagef returns a UsageError.
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// ErrHelp says that the command line asks for the usage.
var ErrHelp = flag.ErrHelp

// Given reports whether a flag, called by its first name, is on the command line under any of its names.
func (l *Line) Given(name string) bool { return l.given[name] }

// ViewOf returns all the options for the view of an input: its own, after or in place of those for every view.
func (l *Line) ViewOf(input int) View {
	own := l.Inputs[input].View
	return View{
		Caption:     cmp.Or(own.Caption, l.Every.Caption),
		PaletteFile: cmp.Or(own.PaletteFile, l.Every.PaletteFile),
		PaletteName: cmp.Or(own.PaletteName, l.Every.PaletteName),
		Steps:       slices.Concat(l.Every.Steps, own.Steps),
	}
}

// input returns the input that is being read.
func (l *Line) input() *Input {
	l.begun = true
	return &l.Inputs[len(l.Inputs)-1]
}

func (l *Line) request() *loaders.Request { return &l.input().Request }

// view returns the options to which the next -k or the like belongs.
func (l *Line) view() *View {
	if !l.begun {
		return &l.Every
	}
	return &l.input().View
}

func (l *Line) addInput() { l.Inputs = append(l.Inputs, Input{Request: loaders.NewRequest("")}) }

// Parse reads the arguments that follow the program's name. Flags may stand anywhere.
func Parse(args []string) (*Line, error) {
	l := &Line{Width: 800, Height: 700, Density: 1, Port: 19916, Persistent: true, given: map[string]bool{}}
	if len(args) > 0 && isSubcommand(args[0]) {
		l.Command, args = args[0], args[1:]
	}
	if l.Command == Draw {
		args = withShortKeys(args)
	}
	err := l.read(args)
	if l.refusal != nil {
		return nil, l.refusal
	}
	if err != nil {
		return nil, err
	}
	if err := l.placeWords(); err != nil {
		return nil, err
	}
	return l, l.checkInputs()
}

func (l *Line) read(args []string) error {
	flags := l.flagSet()
	l.addInput()
	for len(args) > 0 {
		err := flags.Parse(args)
		if errors.Is(err, ErrHelp) {
			return err
		}
		if err != nil {
			return UsageError{err}
		}
		if flags.NArg() == 0 {
			break
		}
		word := flags.Arg(0)
		args = flags.Args()[1:]
		if word == "+" {
			l.begun = true
			l.addInput()
		} else {
			l.input().words = append(l.input().words, word)
		}
	}
	return nil
}

// flagSet returns a parser of the flags that the line's command takes.
func (l *Line) flagSet() *flag.FlagSet {
	set := flag.NewFlagSet("fevis", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	for _, f := range FlagsOf(l.Command) {
		define := set.Func
		if f.Kind == Switch {
			define = set.BoolFunc
		}
		for _, name := range f.names() {
			define(name, "", func(word string) error {
				l.given[f.Name()] = true
				return f.set(l, name, word)
			})
		}
	}
	return set
}

// placeWords makes the first word of an input its mesh, unless a flag names that. One more is the output of convert.
func (l *Line) placeWords() error {
	var left []string
	for i := range l.Inputs {
		r := &l.Inputs[i].Request
		words := withoutSettings(l.Inputs[i].words, r.Mesh)
		if r.Mesh == "" && r.VisIt == "" && !r.Demo && len(words) > 0 {
			r.Mesh, words = words[0], words[1:]
		}
		*r = splitFolderNames(*r).SplitNames()
		left = append(left, words...)
		l.Inputs[i].words = nil
	}
	switch {
	case l.Command == Convert && len(left) != 1:
		return Usagef("convert takes one mesh and one output file; give a solution with -g")
	case l.Command == Convert:
		l.Output = left[0]
	case len(left) > 0:
		return Usagef("%s: only one file can be opened; give a solution with -g, and put a pattern such as 'sol.*.gf' in quotes", left[0])
	}
	return nil
}

// withoutSettings leaves out the session files that stand beside a mesh, as they do when a Nektar++ solver is run.
func withoutSettings(words []string, mesh string) []string {
	if mesh == "" && len(words) < 2 {
		return words
	}
	others := slices.DeleteFunc(slices.Clone(words), loaders.IsSettings)
	if mesh == "" && len(others) == 0 {
		return words[:1] // whose error says that it holds no mesh
	}
	return others
}

// checkInputs finds the mistakes that only several inputs can have. A single one is checked when it is opened.
func (l *Line) checkInputs() error {
	if len(l.Inputs) == 1 {
		return nil
	}
	if len(l.Inputs) > MaxInputs {
		return Usagef("there are %d inputs, but at most %d can be shown", len(l.Inputs), MaxInputs)
	}
	fromStdin := 0
	for i, in := range l.Inputs {
		if err := in.Request.Check(); err != nil {
			return Usagef("input %d: %w", i+1, err)
		}
		fromStdin += in.Request.StdinCount()
	}
	if fromStdin > 1 {
		return Usagef("standard input can be read for only one of the inputs")
	}
	return nil
}
