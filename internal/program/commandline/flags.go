package commandline

import (
	"fmt"
	"slices"
	"strings"

	"fevis/internal/writers/export"
	"fevis/loaders"
)

// The commands. Draw has no name on the command line.
const (
	Draw    = ""
	Info    = "info"
	Probe   = "probe"
	Check   = "check"
	Convert = "convert"
)

// A Subcommand is a command that has a name.
type Subcommand struct{ Name, Arguments, Help string }

// Subcommands is in the order of the help.
var Subcommands = []Subcommand{
	{Info, "[-json] INPUT", "describe the mesh and its fields"},
	{Probe, "[-json] INPUT", `answer each line "x [y [z]]" of standard input`},
	{Check, "[-json] INPUT", "prove that no element is inverted, or list the worst"},
	{Convert, "INPUT OUT", "write OUT.vtu, .vtk, .vtm or .pvtu for ParaView"},
}

func isSubcommand(word string) bool {
	return slices.ContainsFunc(Subcommands, func(c Subcommand) bool { return c.Name == word })
}

// A Flag is a row of the table of flags.
type Flag struct {
	Names string // separated by spaces: its own, and then aliases such as GLVis's long names
	Value
	Help     string   // empty for a flag that is accepted but not offered
	Commands []string // that take it; nil for a flag of INPUT, which all take
}

// Name returns the name under which the flag is offered.
func (f Flag) Name() string { return f.names()[0] }

func (f Flag) names() []string { return strings.Fields(f.Names) }

// FlagsOf returns the flags that a command takes.
func FlagsOf(command string) []Flag {
	return slices.DeleteFunc(slices.Clone(flags), func(f Flag) bool { return f.Commands != nil && !slices.Contains(f.Commands, command) })
}

var drawing = []string{Draw}

// flags is in the order of the help. A flag of INPUT also needs its words in Words.
var flags = []Flag{
	{"m mesh", file("FILE", func(l *Line) *string { return &l.request().Mesh }), "the same as FILE", nil},
	{"saved saved-stream", file("FILE", func(l *Line) *string { return &l.request().Mesh }), "the same, for a saved stream, of which -o takes the end", nil},
	{"demo", on(func(l *Line) *bool { return &l.request().Demo }), "in place of a file, a built-in curved mesh", nil},
	{"g grid-function", solution(loaders.InMeshFormat), "a solution in a file of its own; repeats, and NAME=FILE names it", nil},
	{"q quadrature-function", solution(loaders.InMeshFormat), "the same, for a quadrature function", nil},
	{"s scalar-solution", solution(loaders.VertexScalars), "the same, for a number at each vertex", nil},
	{"v vector-solution", solution(loaders.VertexVectors), "the same, for a vector at each vertex", nil},
	{"step", Value{Word, "N|last", []string{"last"}, setStep}, "one step, counted from 0, of a series such as -g 'sol.*.gf'", nil},
	{"np num-proc", integer("N", func(l *Line) *int { return &l.request().Ranks }), "join the per-rank files FILE.000000 and on, of mesh and -g", nil},
	{"d pad-digits", integer("DIGITS", func(l *Line) *int { return &l.request().Digits }), "the width of the ranks' numbers (default: 6)", nil},
	{"visit visit-datafiles", file("NAME", func(l *Line) *string { return &l.request().VisIt }), "the VisIt collection NAME_*.mfem_root", nil},
	{"dc-cycle data-collection-cycle", integer("N", func(l *Line) *int { return &l.request().Cycle }), "the collection's first cycle", nil},
	{"a real-attributes", on(func(l *Line) *bool { return &l.request().ByAttribute }), "colour by attribute", nil},
	{"ap processor-attributes", on(func(l *Line) *bool { return &l.request().ByRank }), "colour by rank", nil},
	{"field", text("NAME", func(l *Line) *string { return &l.request().Field }), "the field to show (default: the last -g, or the file's first)", nil},
	{"gc grid-function-component qc quadrature-function-component", integer("N", func(l *Line) *int { return &l.request().Component }), "only component N, counted from 0 (default: the magnitude)", nil},

	{"k", step("KEYS", true), "press keys, as in GLVis; ~l ~r ~u ~d are the arrows", drawing},
	{"do", step("COMMAND", false), "run a command; -k and -do repeat, and apply in order", drawing},
	{"c plot-caption", text("TEXT", func(l *Line) *string { return &l.view().Caption }), "the caption", drawing},
	{"pal palettes", file("FILE", func(l *Line) *string { return &l.view().PaletteFile }), "read more palettes", drawing},
	{"pname palette-name", text("NAME", func(l *Line) *string { return &l.view().PaletteName }), "start with a palette", drawing},
	{"o", file("OUT.png", func(l *Line) *string { return &l.Output }), "write the picture and exit", drawing},
	{"ww window-width", integer("W", func(l *Line) *int { return &l.Width }), "the width in points, up to 16384 (default: 800)", drawing},
	{"wh window-height", integer("H", func(l *Line) *int { return &l.Height }), "the height in points, up to 16384 (default: 700)", drawing},
	{"density", number("D", func(l *Line) *float64 { return &l.Density }), "pixels to a point (default: 1); a window takes its screen's", drawing},
	{"wt window-title", text("TITLE", func(l *Line) *string { return &l.Title }), "the window's title", drawing},
	{"keymap", choice("NAME", func(l *Line) *string { return &l.Keymap }, "classic", "glvis4"), "classic (default): in 2D, i and I subdivide; glvis4: they do not", drawing},
	{"run run-script", file("SCRIPT", func(l *Line) *string { return &l.Script }), "run a GLVis script", drawing},
	{"hl headless", on(func(l *Line) *bool { return &l.Headless }), "no windows: play scripts and streams straight through", drawing},
	{"no-hl no-headless", off(func(l *Line) *bool { return &l.Headless }), "", drawing},
	{"p listen-port", integer("PORT", func(l *Line) *int { return &l.Port }), "the port for solvers (default: 19916)", drawing},
	{"listen", text("HOST", func(l *Line) *string { return &l.Listen }), "listen there, and not on loopback", drawing},
	{"save save-stream", on(func(l *Line) *bool { return &l.Record }), "record what solvers send", drawing},
	{"no-save dont-save-stream", off(func(l *Line) *bool { return &l.Record }), "", drawing},
	{"pr persistent", on(func(l *Line) *bool { return &l.Persistent }), "", drawing},
	{"no-pr no-persistent", off(func(l *Line) *bool { return &l.Persistent }), "stop listening when the solvers have gone", drawing},
	{"keys", on(func(l *Line) *bool { return &l.Keys }), "list the keys and commands", drawing},
	{"gl", on(func(l *Line) *bool { return &l.Driver }), "print the OpenGL renderer, its version and the kind of context", drawing},
	{"version", on(func(l *Line) *bool { return &l.Version }), "print the version", drawing},

	{"json", on(func(l *Line) *bool { return &l.JSON }), "print JSON", []string{Info, Probe, Check}},
	{"linear", between("N", func(l *Line) *int { return &l.Linear }, 1, export.MaxLinear), "convert each edge to N linear cells", []string{Convert}},

	// These are known only because GLVis has them. Where one would have changed the result, a warning says why it does not.
	{"fo fix-orientations", ignored(Switch, "elements are drawn as the file has them, from either side"), "", drawing},
	{"sc save-coloring", ignored(Switch, "the shades of a mesh are the same in every run, and are not saved"), "", drawing},
	{"fn font", ignored(Word, "the font is built in"), "", drawing},
	{"ms multisample", ignored(Word, "anti-aliasing takes 4 samples"), "", drawing},
	{"lw line-width mslw multisample-line-width", ignored(Word, "the width of lines is fixed"), "", drawing},
	{"grt geometry-refiner-type", ignored(Word, "subdivision is uniform"), "", drawing},
	{"oldgl legacy-gl", ignored(Switch, "fevis needs OpenGL 3.3"), "", drawing},
	{"nohidpi no-high-dpi", ignored(Switch, "windows follow the display's scale"), "", drawing},
	{"dc-prot data-collection-protocol", ignored(Word, ""), "", drawing},
	{"no-fo dont-fix-orientations no-sc dont-save-coloring anygl any-gl hidpi high-dpi no-sec standard-sockets", ignored(Switch, ""), "", drawing},
	{"sidre sidre-datafiles", refused("Sidre collections are not supported; save a VisIt collection instead"), "", drawing},
	{"fms fms-datafiles", refused("FMS collections are not supported; save a VisIt collection instead"), "", drawing},
	{"conduit conduit-datafiles", refused("Conduit collections are not supported; save a VisIt collection instead"), "", drawing},
	{"sec secure-sockets", refused("TLS is not supported; forward the port with ssh -R instead"), "", drawing},
}

// withShortKeys replaces GLVis's "--keys KEYS" by -k, since -keys alone lists the keys.
func withShortKeys(args []string) []string {
	args = slices.Clone(args)
	if i := slices.Index(args, "--keys"); i >= 0 && i+1 < len(args) {
		args[i] = "-k"
	}
	return args
}

var solutionFlags = map[loaders.SolutionKind]string{loaders.InMeshFormat: "-g", loaders.VertexScalars: "-s", loaders.VertexVectors: "-v"}

// Words returns the words of the INPUT that makes a request.
func Words(r loaders.Request) (words []string) {
	add := func(given bool, more ...string) {
		if given {
			words = append(words, more...)
		}
	}
	standard := loaders.NewRequest("")
	add(r.Mesh != "", "-m", r.Mesh)
	add(r.Demo, "-demo")
	add(r.VisIt != "", "-visit", r.VisIt)
	add(r.Cycle != standard.Cycle, "-dc-cycle", fmt.Sprint(r.Cycle))
	for _, s := range r.Solutions {
		add(s.Name == "", solutionFlags[s.Kind], s.Path)
		add(s.Name != "", solutionFlags[s.Kind], s.Name+"="+s.Path)
	}
	add(r.Ranks != 0, "-np", fmt.Sprint(r.Ranks))
	add(r.Digits != standard.Digits, "-d", fmt.Sprint(r.Digits))
	add(r.ByAttribute, "-a")
	add(r.ByRank, "-ap")
	add(r.Field != "", "-field", r.Field)
	add(r.Component != standard.Component, "-gc", fmt.Sprint(r.Component))
	add(r.Step > 0, "-step", fmt.Sprint(r.Step))
	add(r.Step == loaders.LastStep, "-step", "last")
	return words
}
