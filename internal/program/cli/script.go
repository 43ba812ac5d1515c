package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"fevis/keymap"
	"fevis/loaders"
	"fevis/loaders/stream"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A script turns the statements of a GLVis script into cues.
type script struct {
	*session
	name     string
	left     []stream.Statement
	headless bool
	digits   int
	cycle    string     // of data collections
	resting  *mesh.Mesh // the first that "mesh" named
}

// A role is what an argument of a statement says about the input.
type role int

const (
	meshPath role = iota
	solutionPath
	rankCount
	keepsAttributes
	collectionType
	collectionName
	fieldName
)

// inputs has the roles of the arguments of each statement that opens something.
var inputs = map[string][]role{
	"mesh":            {meshPath},
	"solution":        {meshPath, solutionPath},
	"quadrature":      {meshPath, solutionPath},
	"psolution":       {rankCount, meshPath, keepsAttributes, solutionPath},
	"pquadrature":     {rankCount, meshPath, keepsAttributes, solutionPath},
	"data_coll_mesh":  {collectionType, collectionName},
	"data_coll_field": {collectionType, collectionName, fieldName},
	"data_coll_quad":  {collectionType, collectionName, fieldName},
}

// collectionTypes are numbered as in GLVis.
var collectionTypes = map[string]string{"1": "ParaView", "2": "Sidre", "3": "FMS", "4": "Conduit", "5": "ADIOS2"}

func nameOf(statement stream.Statement) string { return append(statement.Command, "")[0] }

func opens(statement stream.Statement) bool { return inputs[nameOf(statement)] != nil }

func (s *session) readScript(f *viewFlags) (*script, error) {
	statements, err := stream.ReadScript(f.Script)
	if err != nil {
		return nil, err
	}
	s.opened.add(f.Script)
	first := slices.IndexFunc(statements, opens)
	if first < 0 {
		return nil, fmt.Errorf("%s: the script opens nothing: it needs a command such as solution or mesh", f.Script)
	}
	headless := slices.ContainsFunc(statements[:first], func(s stream.Statement) bool { return nameOf(s) == "headless" })
	return &script{session: s, name: f.Script, left: statements, headless: headless, digits: f.request().Digits, cycle: strconv.Itoa(f.request().Cycle)}, nil
}

// start returns the first thing that the script opens, which feeds the rest.
func (sc *script) start() (*keymap.Source, error) {
	var opening []keymap.Cue
	var source *keymap.Source
	// Of two meshes, the first is only the shape at rest.
	for source == nil || source.Field == nil && sc.resting != nil && len(sc.left) > 0 && nameOf(sc.left[0]) == "mesh" {
		cue, err := sc.next()
		switch {
		case err != nil:
			return nil, err
		case cue.Source != nil:
			source = cue.Source
		case cue.Command != nil && strings.HasPrefix(cue.Command[0], "window"):
			opening = append(opening, keymap.Cue{Place: cue.Place, Command: cue.Command})
		case cue.Line != "":
			return nil, fmt.Errorf("%s: expected a command that opens something, such as solution, found %.40q", cue.Place, strings.Fields(cue.Line + " ?")[0])
		case cue.Command != nil:
			sc.warn(fmt.Sprintf("%s: %s is skipped, since nothing is open yet", cue.Place, cue.Command[0]))
		}
	}
	opening = append(opening, keymap.Cue{Hold: len(sc.left) > 0})
	source.Feed = &keymap.Feed{Script: true, Next: func() (cue keymap.Cue, err error) {
		if len(opening) == 0 {
			return sc.next()
		}
		cue, opening = opening[0], opening[1:]
		return cue, nil
	}}
	return source, nil
}

func (sc *script) next() (cue keymap.Cue, err error) {
	if len(sc.left) == 0 {
		return cue, io.EOF
	}
	statement := sc.left[0]
	sc.left = sc.left[1:]
	cue = keymap.Cue{Place: statement.Place, Line: statement.Line, Hold: statement.EndsStep && len(sc.left) > 0}
	switch name := nameOf(statement); {
	case opens(statement):
		cue.Source, err = sc.open(name, statement.Command[1:])
		if err != nil {
			err = fmt.Errorf("%s: %v", statement.Place, err) // not a mistake in the command line
		}
	case name == "data_coll_cycle":
		sc.cycle = statement.Command[1]
	case name != "headless" && name != "data_coll_protocol":
		cue.Command = statement.Command
	}
	return cue, err
}

// request returns what a statement opens.
func (sc *script) request(name string, args []string) (r loaders.Request, err error) {
	r = loaders.NewRequest("")
	r.Digits = sc.digits
	for i, role := range inputs[name] {
		switch word := args[i]; role {
		case meshPath:
			r.Mesh = word
		case solutionPath:
			r.Solutions = []loaders.Solution{{Path: word}}
		case rankCount:
			r.Ranks, err = wholeNumber("the number of ranks", word)
		case keepsAttributes:
			r.ByRank = word == "0"
		case collectionType:
			r.Cycle, err = sc.cycleOf(word)
		case collectionName:
			r.VisIt = word
		case fieldName:
			r.Field = word
		}
		if err != nil {
			return r, err
		}
	}
	return r, nil
}

// cycleOf returns the cycle to read from a collection of a type, if that type is supported.
func (sc *script) cycleOf(kind string) (int, error) {
	switch {
	case collectionTypes[kind] != "":
		return 0, fmt.Errorf("%s collections are not supported; type 0, VisIt, is", collectionTypes[kind])
	case kind != "0":
		return 0, errors.New("the type of a collection must be 0, for VisIt")
	}
	return wholeNumber("the cycle", sc.cycle)
}

func wholeNumber(what, word string) (int, error) {
	n, err := strconv.Atoi(word)
	if err != nil {
		return 0, fmt.Errorf("%s must be a whole number, not %.40q", what, word)
	}
	return n, nil
}

func (sc *script) open(name string, args []string) (*keymap.Source, error) {
	request, err := sc.request(name, args)
	if err != nil {
		return nil, err
	}
	source, err := sc.source(request)
	if err != nil {
		return nil, err
	}
	source.Feed = nil
	if name == "data_coll_mesh" {
		source.Field, source.Request = nil, nil
	}
	if name == "mesh" && sc.resting == nil {
		sc.resting = source.Mesh
	} else if name == "mesh" {
		source.Field = wayBack(source.Mesh, sc.resting)
		source.Files, source.Stamps, source.Request = nil, nil, nil // reading the mesh again would lose that field
	}
	return source, nil
}

// wayBack returns the displacement from a mesh to another with the same elements, or nil if it has other ones.
func wayBack(from, to *mesh.Mesh) *mesh.Field {
	if from.SpaceDim != to.SpaceDim || !slices.Equal(from.Shapes, to.Shapes) {
		return nil
	}
	order := max(from.Order, to.Order)
	return &mesh.Field{Name: "displacement", Components: from.SpaceDim, Order: order, Values: func(e int, dst *basis.Bezier) {
		var here, there basis.Bezier
		from.Geometry(e, &here)
		to.Geometry(e, &there)
		dst.Fit(basis.SpaceOf(here.Shape, order), from.SpaceDim, false, func(x basis.Point, value []float64) {
			var start basis.Point
			here.Value(x, start[:len(value)])
			there.Value(x, value)
			for k := range value {
				value[k] -= start[k]
			}
		})
	}}
}
