package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"fevis/keymap"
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
	digits   string
	cycle    string     // of data collections
	resting  *mesh.Mesh // the first that "mesh" named
}

// inputs has, for each statement that opens something, the flag that each argument stands for.
var inputs = map[string][]string{
	"mesh": {"-m"}, "solution": {"-m", "-g"}, "quadrature": {"-m", "-g"},
	"psolution": {"-np", "-m", "keep", "-g"}, "pquadrature": {"-np", "-m", "keep", "-g"},
	"data_coll_mesh": {"type", "-visit"}, "data_coll_field": {"type", "-visit", "-field"}, "data_coll_quad": {"type", "-visit", "-field"},
}

// collectionTypes are numbered as in GLVis.
var collectionTypes = map[string]string{"1": "ParaView", "2": "Sidre", "3": "FMS", "4": "Conduit", "5": "ADIOS2"}

func nameOf(statement stream.Statement) string { return append(statement.Command, "")[0] }

func opens(statement stream.Statement) bool { return inputs[nameOf(statement)] != nil }

func (s *session) readScript(f *viewFlags) (*script, error) {
	statements, err := stream.ReadScript(f.script)
	if err != nil {
		return nil, err
	}
	s.opened.add(f.script)
	first := slices.IndexFunc(statements, opens)
	if first < 0 {
		return nil, fmt.Errorf("%s: the script opens nothing: it needs a command such as solution or mesh", f.script)
	}
	headless := slices.ContainsFunc(statements[:first], func(s stream.Statement) bool { return nameOf(s) == "headless" })
	return &script{session: s, name: f.script, left: statements, headless: headless, digits: fmt.Sprint(f.digits), cycle: fmt.Sprint(f.cycle)}, nil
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
		if cue.Source, err = sc.open(name, statement.Command[1:]); err != nil {
			err = fmt.Errorf("%s: %v", statement.Place, err) // not a mistake in the command line
		}
	case name == "data_coll_cycle":
		sc.cycle = statement.Command[1]
	case name != "headless" && name != "data_coll_protocol":
		cue.Command = statement.Command
	}
	return cue, err
}

func (sc *script) open(name string, args []string) (*keymap.Source, error) {
	arguments := []string{"-d", sc.digits}
	for i, flag := range inputs[name] {
		switch {
		case flag == "type" && args[i] == "0":
			arguments = append(arguments, "-dc-cycle", sc.cycle)
		case flag == "type" && collectionTypes[args[i]] != "":
			return nil, fmt.Errorf("%s collections are not supported; type 0, VisIt, is", collectionTypes[args[i]])
		case flag == "type":
			return nil, errors.New("the type of a collection must be 0, for VisIt")
		case flag != "keep":
			arguments = append(arguments, flag, args[i])
		case args[i] == "0":
			arguments = append(arguments, "-ap")
		}
	}
	source, err := sc.sourceOf(arguments)
	if err != nil {
		return nil, err
	}
	if source.Feed = nil; name == "data_coll_mesh" {
		source.Field = nil
	}
	if name == "mesh" && sc.resting == nil {
		sc.resting = source.Mesh
	} else if name == "mesh" {
		source.Field = wayBack(source.Mesh, sc.resting)
		source.Files, source.Stamps = nil, nil // reading the mesh again would lose that field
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
