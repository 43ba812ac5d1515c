package keymap

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A binding is a row of the help: a few related keys, each with its command.
type binding struct {
	help  string
	keys  []key
	scope scope
}

// A key lists the names that do the same, separated by blanks. The help shows only the first.
type key struct{ names, command string }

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
		{"Spin faster, slower", []key{{"Enter", "spin more"}, {"0", "spin less"}}, anywhere},
		{"Undo all turning", []key{{"5", "straighten"}}, anywhere},
		{"Stretch, squash z", []key{{"+ =", "stretch 1 1 1.1"}, {"-", factor("stretch 1 1", 1/1.1)}}, anywhere},
		{"Shrink, enlarge the mesh", []key{{"[", factor("scale", 1/1.025)}, {"]", "scale 1.025"}}, anywhere},
		{"Scale to a unit cube", []key{{"s", "unit_cube"}}, anywhere},
		{"Bounding box", []key{{"Shift+F7", "prompt bounding_box"}}, anywhere},
		{"Follow new data", []key{{"Ctrl+A", "autoscale"}}, anywhere},
	}},
	{"Mesh", []binding{
		{"Edges or level lines", []key{{"m", "lines"}}, anywhere},
		{"Edges and level lines", []key{{"_", "lines both"}}, anywhere},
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
		{"Subdivide, choose how", []key{{"i", "subdivide"}, {"I", "subdivide_step"}}, planar | classic},
		{"Subdivide more, less", []key{{"o", "subdivide finer"}, {"O", "subdivide coarser"}}, spatial},
		{"Subdivide automatically", []key{{"|", "subdivisions auto"}}, anywhere},
	}},
	{"Inspect", []binding{
		{"Quality", []key{{"J", "quality"}}, anywhere},
		{"Tour, worst first", []key{{"Tab", "tour next"}, {"Shift+Tab", "tour previous"}}, anywhere},
		{"Only the bad elements", []key{{"%", "threshold"}}, anywhere},
		{"Go to an element", []key{{";", "prompt goto"}}, anywhere},
		{"Isolate the element", []key{{"^", "isolate"}}, anywhere},
		{"Attributes", []key{{"#", "attributes"}}, anywhere},
		{"Show some attributes", []key{{"F8", "prompt show"}}, anywhere},
		{"Next, previous attribute", []key{{"F9", "show next"}, {"F10", "show previous"}}, anywhere},
		{"Boundary or element attribute", []key{{"Shift+F9", "show_other next"}, {"Shift+F10", "show_other previous"}}, anywhere},
		{"Shrink, grow", []key{{"F3", "shrink more"}, {"F4", "shrink less"}}, anywhere},
		{"Shrink, grow elements", []key{{"Shift+F3", "element_size less"}, {"Shift+F4", "element_size more"}}, solid},
		{"Shrink, grow regions", []key{{"F11", "region_size less"}, {"F12", "region_size more"}}, anywhere},
	}},
	{"Cut", []binding{
		{"Cutting plane", []key{{"i", "cut_mode"}}, spatial},
		{"Cutting plane", []key{{"w", "cut_mode"}}, planar},
		{"Cutting plane", []key{{"i", "cut_mode"}}, planar | glvis4},
		{"Tip the plane", []key{{"x", "turn_cut 0 5"}, {"X", "turn_cut 0 -5"}}, spatial},
		{"Turn the plane", []key{{"y", "turn_cut 5 0"}, {"Y", "turn_cut -5 0"}}, anywhere},
		{"Move the plane", []key{{"z", "move_cut 1"}, {"Z", "move_cut -1"}}, anywhere},
		{"Faces of the cut", []key{{"E", "cut_faces"}}, solid},
		{"Lines on the cut", []key{{"M", "cut_lines"}}, solid},
		{"Method of the cut", []key{{"I", "cut_method"}}, solid},
		{"Isosurface up, down", []key{{"u", "iso up"}, {"U", "iso down"}}, scalars},
		{"More, fewer isosurfaces", []key{{"v", "iso more"}, {"V", "iso fewer"}}, scalars},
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
		{"Phase faster, slower", []key{{"Alt+Enter", "phase_speed more"}, {"Alt+0", "phase_speed less"}}, complexData},
	}},
	{"Vectors", []binding{
		{"Arrows", []key{{"v", "arrows next"}}, planar | vectors},
		{"Scale of the arrows", []key{{"V", "prompt arrow_scale"}}, planar | vectors},
		{"Arrow count or function", []key{{"u", "change_arrows"}}, planar | vectors},
		{"Choose what u does", []key{{"U", "arrow_step"}}, planar | vectors},
		{"Arrows", []key{{"v", "arrows next"}, {"V", "arrows previous"}}, spatial | vectors},
		{"Arrow levels up, down", []key{{"u", "arrow_levels up"}, {"U", "arrow_levels down"}}, spatial | vectors | levelArrows},
		{"More, fewer arrow levels", []key{{"w", "arrow_levels more"}, {"W", "arrow_levels fewer"}}, spatial | vectors},
		{"More, fewer arrows", []key{{"u", "arrow_count more"}, {"U", "arrow_count fewer"}}, spatial | vectors},
		{"Displaced mesh", []key{{"d D", "displaced_mesh"}}, vectors},
		{"Displace more, less", []key{{"n", "displace more"}, {"b", "displace less"}}, vectors},
	}},
	{"Look", []binding{
		{"Next, previous palette", []key{{"p", "palette next"}, {"P", "palette previous"}}, anywhere},
		{"Name a palette", []key{{"F6", "prompt palette"}}, anywhere},
		{"Repeat or flip the palette", []key{{"Shift+F6", "prompt palette_repeat"}}, anywhere},
		{"Blend the palette's bands", []key{{"!", "palette_smooth"}}, anywhere},
		{"Colour bar", []key{{"c", "colorbar"}}, anywhere},
		{"Colour bar's numbers", []key{{"Alt+C", "prompt colorbar_numberformat"}}, anywhere},
		{"Caption", []key{{"C", "prompt plot_caption"}}, anywhere},
		{"Axes", []key{{"a", "axes"}}, anywhere},
		{"Axes' numbers", []key{{"Alt+A", "prompt axis_numberformat"}}, anywhere},
		{"Ruler", []key{{"`", "ruler"}}, anywhere},
		{"Ruler's origin", []key{{"~", "prompt ruler_origin"}}, anywhere},
		{"Light", []key{{"l", "light"}}, anywhere},
		{"Light's position", []key{{"\\", "prompt light_position"}}, anywhere},
		{"Material", []key{{"t T", "material"}}, anywhere},
		{"Less, more opaque", []key{{"k", "opacity less"}, {"K", "opacity more"}}, anywhere},
		{"Opaque at low, high values", []key{{",", "opaque_at less"}, {"<", "opaque_at more"}}, anywhere},
		{"Background", []key{{"g", "background"}}, anywhere},
		{"Anti-aliasing", []key{{"A", "antialias"}}, anywhere},
	}},
	{"Workspace", []binding{
		{"Undo, redo", []key{{"Ctrl+Z", "undo"}, {"Ctrl+Shift+Z", "redo"}}, hosted},
		{"Split the view", []key{{"Ctrl+T", "split"}}, hosted},
		{"Close the view", []key{{"Ctrl+W", "close"}}, severalViews},
		{"Keys go to all views", []key{{"Ctrl+K", "keys_to"}}, severalViews},
		{"Next view or overlay", []key{{"Ctrl+N", "focus next"}}, severalViews},
		{"Link the views", []key{{"Ctrl+L", "prompt link"}}, severalViews},
		{"Save the workspace", []key{{"Ctrl+S", "prompt save"}}, hosted},
	}},
	{"Window", []binding{
		{"Command line", []key{{":", "prompt"}}, anywhere},
		{"Screenshot, or record a spin", []key{{"S", "snapshot"}}, anywhere},
		{"Write glTF, PDF", []key{{"G", "gltf"}, {"Ctrl+P", "pdf"}}, anywhere},
		{"Share this picture's command", []key{{"$", "share"}}, anywhere},
		{"Shrink, enlarge the window", []key{{"(", factor("resize", 1/1.1)}, {")", "resize 1.1"}}, anywhere},
		{"This help", []key{{"h H", "help"}, {"?", "help"}}, anywhere},
		{"Close the help, or deselect", []key{{"Escape", "dismiss"}}, anywhere},
		{"Quit", []key{{"q", "quit"}}, anywhere},
	}},
}
