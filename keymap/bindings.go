package keymap

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fevis/scene"
)

// A binding is a row of the help: a few related keys, each with its command.
type binding struct {
	help  string
	keys  []key
	scope scope
}

// A key lists the names that do the same, separated by blanks. The help shows only the first.
type key struct{ names, command string }

// A scope is the set of conditions under which a binding holds.
type scope uint

const (
	planar scope = 1 << iota
	spatial
	solid
	classic
	glvis4
	scalars
	vectors
	series
	fed
	unfed
	represented
	complexData
	levelArrows
	helping
	anywhere scope = 0
)

var conditions = []struct {
	note string
	met  func(*Session) bool
}{
	{"1D, 2D", func(s *Session) bool { return s.Scene.Planar() }},
	{"3D", func(s *Session) bool { return !s.Scene.Planar() }},
	{"solids", func(s *Session) bool { return s.Scene.Solid() }},
	{"`-keymap classic`", func(s *Session) bool { return s.Layout == Classic }},
	{"`-keymap glvis4`", func(s *Session) bool { return s.Layout == GLVis4 }},
	{"no vector field", func(s *Session) bool { return !s.Scene.HasVectors() }},
	{"vector field", func(s *Session) bool { return s.Scene.HasVectors() }},
	{"series", func(s *Session) bool { return s.Source.Times != nil }},
	{"script, stream", func(s *Session) bool { return s.Feed != nil }},
	{"no script or stream", func(s *Session) bool { return s.Feed == nil }},
	{"complex or quadrature data", func(s *Session) bool { return s.Source.original != nil }},
	{"complex data", (*Session).isComplex},
	{"`arrows levels`", func(s *Session) bool { return s.Scene.Vectors.Arrows == scene.LevelArrows }},
	{"in the help", func(s *Session) bool { return s.ShowHelp }},
}

func (sc scope) holds(s *Session) bool {
	for i, c := range conditions {
		if sc>>i&1 == 1 && !c.met(s) {
			return false
		}
	}
	return true
}

func (sc scope) String() string {
	var notes []string
	for i, c := range conditions {
		if sc>>i&1 == 1 {
			notes = append(notes, c.note)
		}
	}
	return strings.Join(notes, "; ")
}

func (b *binding) commandFor(name string) (line string, bound bool) {
	if name == " " {
		name = "Space"
	}
	for _, k := range b.keys {
		if slices.Contains(strings.Fields(k.names), name) {
			return k.command, true
		}
	}
	return "", false
}

func factor(command string, x float64) string { return fmt.Sprintf("%s %.10g", command, x) }

// bindings has GLVis's keys and step sizes.
var bindings = []struct {
	title string
	rows  []binding
}{
	{"Help", []binding{
		{"Next, previous page", []key{{"Tab PageDown", "help_page next"}, {"Shift+Tab PageUp", "help_page previous"}}, helping},
	}},
	{"View", []binding{
		{"Reset to the 3D view", []key{{"r", "reset"}}, anywhere},
		{"Look along the next axis", []key{{"R", "next_side"}}, anywhere},
		{"Perspective", []key{{"j", "perspective"}}, anywhere},
		{"Zoom in, out", []key{{"*", factor("zoom", math.Exp(0.05))}, {"/", factor("zoom", math.Exp(-0.05))}}, anywhere},
		{"Turn", []key{{"Left", "turn y -5"}, {"Right", "turn y 5"}, {"Up", "turn x -5"}, {"Down", "turn x 5"}}, anywhere},
		{"Move", []key{{"Ctrl+Left", "pan -0.05 0"}, {"Ctrl+Right", "pan 0.05 0"}, {"Ctrl+Up", "pan 0 0.05"}, {"Ctrl+Down", "pan 0 -0.05"}}, anywhere},
		{"Tip down, up", []key{{"2", "turn x 1"}, {"8", "turn x -1"}}, anywhere},
		{"Turn about x", []key{{"1", "turn_model x 1"}, {"9", "turn_model x -1"}}, anywhere},
		{"Turn about y", []key{{"3", "turn_model y 1"}, {"7", "turn_model y -1"}}, anywhere},
		{"Turn about z", []key{{"6", "turn_model z 1"}, {"4", "turn_model z -1"}}, anywhere},
		{"Spin", []key{{".", "spin"}}, anywhere},
		{"Faster, slower", []key{{"Enter", "spin more"}, {"0", "spin less"}}, anywhere},
		{"Undo all turning", []key{{"5", "straighten"}}, anywhere},
		{"Stretch, squash z", []key{{"+ =", "stretch 1 1 1.1"}, {"-", factor("stretch 1 1", 1/1.1)}}, anywhere},
		{"Shrink, enlarge the mesh", []key{{"[", factor("scale", 1/1.025)}, {"]", "scale 1.025"}}, anywhere},
		{"Scale to a unit cube", []key{{"s", "unit_cube"}}, anywhere},
		{"Bounding box", []key{{"Shift+F7", "prompt bounding_box"}}, anywhere},
		{"Follow new data", []key{{"Ctrl+A", "autoscale"}}, anywhere},
	}},
	{"Mesh", []binding{
		{"Edges or level lines", []key{{"m", "lines"}}, anywhere},
		{"Both", []key{{"_", "lines both"}}, anywhere},
		{"Elements", []key{{"e", "elements"}}, scalars},
		{"Elements", []key{{"e", "vector_elements"}}, vectors},
		{"Boundary", []key{{"b B", "boundary"}}, planar | scalars},
		{"Boundary", []key{{"B", "boundary"}}, planar | vectors},
		{"Numbers", []key{{"n N", "numbers"}}, scalars},
		{"Numbers", []key{{"N", "numbers"}}, vectors},
		{"Count in each rank", []key{{"Alt+N", "rank_numbers"}}, anywhere},
		{"Ordering curve", []key{{"Ctrl+O", "ordering"}}, anywhere},
		{"Nodes, control net", []key{{"@", "nodes"}}, anywhere},
		{"Shading", []key{{"f F", "shading"}}, planar},
		{"Shading", []key{{"f F", "shading"}}, spatial | scalars},
		{"Shading", []key{{"f", "shading"}}, spatial | vectors},
		{"Subdivide", []key{{"o", "subdivide"}}, planar},
		{"Choose what o does", []key{{"O", "subdivide_step"}}, planar},
		{"The same as o, O", []key{{"i", "subdivide"}, {"I", "subdivide_step"}}, planar | classic},
		{"Subdivide more, less", []key{{"o", "subdivide finer"}, {"O", "subdivide coarser"}}, spatial},
		{"Subdivide automatically", []key{{"|", "subdivisions auto"}}, anywhere},
	}},
	{"Inspect", []binding{
		{"Quality", []key{{"J", "quality"}}, anywhere},
		{"Tour, worst first", []key{{"Tab", "tour next"}, {"Shift+Tab", "tour previous"}}, anywhere},
		{"Only the bad ones", []key{{"%", "threshold"}}, anywhere},
		{"Go to an element", []key{{";", "prompt goto"}}, anywhere},
		{"Isolate it", []key{{"^", "isolate"}}, anywhere},
		{"Attributes", []key{{"#", "attributes"}}, anywhere},
		{"Show some", []key{{"F8", "prompt show"}}, anywhere},
		{"Show next, previous", []key{{"F9", "show next"}, {"F10", "show previous"}}, anywhere},
		{"Next of the others", []key{{"Shift+F9", "show_other next"}, {"Shift+F10", "show_other previous"}}, anywhere},
		{"Shrink, grow", []key{{"F3", "shrink more"}, {"F4", "shrink less"}}, anywhere},
		{"Every element", []key{{"Shift+F3", "element_size less"}, {"Shift+F4", "element_size more"}}, solid},
		{"Shrink, grow regions", []key{{"F11", "region_size less"}, {"F12", "region_size more"}}, anywhere},
	}},
	{"Cut", []binding{
		{"Cutting plane", []key{{"i", "cut_mode"}}, spatial},
		{"Cutting plane", []key{{"w", "cut_mode"}}, planar},
		{"The same as w", []key{{"i", "cut_mode"}}, planar | glvis4},
		{"Tip it", []key{{"x", "turn_cut 0 5"}, {"X", "turn_cut 0 -5"}}, spatial},
		{"Turn it", []key{{"y", "turn_cut 5 0"}, {"Y", "turn_cut -5 0"}}, anywhere},
		{"Move it", []key{{"z", "move_cut 1"}, {"Z", "move_cut -1"}}, anywhere},
		{"Its faces", []key{{"E", "cut_faces"}}, solid},
		{"Its lines", []key{{"M", "cut_lines"}}, solid},
		{"Its method", []key{{"I", "cut_method"}}, solid},
		{"Isosurface up, down", []key{{"u", "iso up"}, {"U", "iso down"}}, scalars},
		{"More, fewer", []key{{"v", "iso more"}, {"V", "iso fewer"}}, scalars},
	}},
	{"Values", []binding{
		{"Next field", []key{{"&", "field next"}}, anywhere},
		{"Component", []key{{">", "component next"}}, planar},
		{"Component", []key{{">", "component next"}}, spatial | scalars},
		{"Component", []key{{"F >", "component next"}}, spatial | vectors},
		{"Range", []key{{"F7", "prompt valuerange"}}, anywhere},
		{"Logarithmic scale", []key{{"L", "log_scale"}}, anywhere},
		{"Raise, sink the faces", []key{{"w", "relief more"}, {"W", "relief less"}}, spatial | scalars},
		{"Levels of the lines", []key{{"F5", "prompt levellines"}}, anywhere},
		{"Step back, on", []key{{"{ PageUp", "step previous"}, {"} PageDown", "step next"}}, series},
		{"First, last step", []key{{"Home", "step first"}, {"End", "step last"}}, series},
		{"Play", []key{{"Space", "play"}}, series | unfed},
		{"Go on, or pause", []key{{"Space", "pause"}}, fed},
		{"Pause at each solution", []key{{"Ctrl+Space", "autopause"}}, fed},
		{"Representation", []key{{"Q", "representation"}}, represented},
		{"Turn the phase", []key{{"Alt+.", "phase_speed"}}, complexData},
		{"Faster, slower", []key{{"Alt+Enter", "phase_speed more"}, {"Alt+0", "phase_speed less"}}, complexData},
	}},
	{"Vectors", []binding{
		{"Arrows", []key{{"v", "arrows next"}}, planar | vectors},
		{"Their scale", []key{{"V", "prompt arrow_scale"}}, planar | vectors},
		{"Change them", []key{{"u", "change_arrows"}}, planar | vectors},
		{"Choose what u does", []key{{"U", "arrow_step"}}, planar | vectors},
		{"Arrows", []key{{"v", "arrows next"}, {"V", "arrows previous"}}, spatial | vectors},
		{"Their levels up, down", []key{{"u", "arrow_levels up"}, {"U", "arrow_levels down"}}, spatial | vectors | levelArrows},
		{"More, fewer levels", []key{{"w", "arrow_levels more"}, {"W", "arrow_levels fewer"}}, spatial | vectors},
		{"More, fewer", []key{{"u", "arrow_count more"}, {"U", "arrow_count fewer"}}, spatial | vectors},
		{"Displaced mesh", []key{{"d D", "displaced_mesh"}}, vectors},
		{"Displace more, less", []key{{"n", "displace more"}, {"b", "displace less"}}, vectors},
	}},
	{"Look", []binding{
		{"Next, previous palette", []key{{"p", "palette next"}, {"P", "palette previous"}}, anywhere},
		{"Name a palette", []key{{"F6", "prompt palette"}}, anywhere},
		{"Repeat or flip it", []key{{"Shift+F6", "prompt palette_repeat"}}, anywhere},
		{"Blend its bands", []key{{"!", "palette_smooth"}}, anywhere},
		{"Colour bar", []key{{"c", "colorbar"}}, anywhere},
		{"Its numbers", []key{{"Alt+C", "prompt colorbar_numberformat"}}, anywhere},
		{"Caption", []key{{"C", "prompt plot_caption"}}, anywhere},
		{"Axes", []key{{"a", "axes"}}, anywhere},
		{"Their numbers", []key{{"Alt+A", "prompt axis_numberformat"}}, anywhere},
		{"Ruler", []key{{"`", "ruler"}}, anywhere},
		{"Its origin", []key{{"~", "prompt ruler_origin"}}, anywhere},
		{"Light", []key{{"l", "light"}}, anywhere},
		{"Its position", []key{{"\\", "prompt light_position"}}, anywhere},
		{"Material", []key{{"t T", "material"}}, anywhere},
		{"Less, more opaque", []key{{"k", "opacity less"}, {"K", "opacity more"}}, anywhere},
		{"At lower, higher values", []key{{",", "opaque_at less"}, {"<", "opaque_at more"}}, anywhere},
		{"Background", []key{{"g", "background"}}, anywhere},
		{"Anti-aliasing", []key{{"A", "antialias"}}, anywhere},
	}},
	{"Window", []binding{
		{"Command line", []key{{":", "prompt"}}, anywhere},
		{"Screenshot, or record a spin", []key{{"S", "snapshot"}}, anywhere},
		{"Write glTF, PDF", []key{{"G", "gltf"}, {"Ctrl+P", "pdf"}}, anywhere},
		{"Share this picture's command", []key{{"$", "share"}}, anywhere},
		{"Shrink, enlarge the window", []key{{"(", factor("resize", 1/1.1)}, {")", "resize 1.1"}}, anywhere},
		{"This help", []key{{"h H", "help"}, {"?", "help"}}, anywhere},
		{"Close it, or deselect", []key{{"Escape", "dismiss"}}, anywhere},
		{"Quit", []key{{"q", "quit"}}, anywhere},
	}},
}
