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

// A scope limits a binding to some scenes.
type scope int

const (
	anywhere scope = iota
	planar
	planarClassic
	spatial
)

func (b *binding) applies(s *Session) bool {
	switch b.scope {
	case planar:
		return s.Scene.Planar()
	case planarClassic:
		return s.Scene.Planar() && s.Layout == Classic
	case spatial:
		return !s.Scene.Planar()
	}
	return true
}

func (b *binding) commandFor(name string) (line string, bound bool) {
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
		{"Undo all turning", []key{{"5", "straighten"}}, anywhere},
		{"Stretch, squash z", []key{{"+ =", "stretch 1 1 1.1"}, {"-", factor("stretch 1 1", 1/1.1)}}, anywhere},
		{"Shrink, enlarge the mesh", []key{{"[", factor("scale", 1/1.025)}, {"]", "scale 1.025"}}, anywhere},
		{"Scale to a unit cube", []key{{"s", "unit_cube"}}, anywhere},
	}},
	{"Mesh", []binding{
		{"Edges or level lines", []key{{"m", "lines"}}, anywhere},
		{"Elements", []key{{"e", "elements"}}, anywhere},
		{"Boundary", []key{{"b B", "boundary"}}, planar},
		{"Shading", []key{{"f F", "shading"}}, anywhere},
		{"Subdivide", []key{{"o", "subdivide"}}, planar},
		{"Choose what o does", []key{{"O", "subdivide_step"}}, planar},
		{"The same as o, O", []key{{"i", "subdivide"}, {"I", "subdivide_step"}}, planarClassic},
		{"Subdivide more, less", []key{{"o", "subdivide finer"}, {"O", "subdivide coarser"}}, spatial},
	}},
	{"Look", []binding{
		{"Next, previous palette", []key{{"p", "palette next"}, {"P", "palette previous"}}, anywhere},
		{"Colour bar and caption", []key{{"c", "colorbar"}}, anywhere},
		{"Axes", []key{{"a", "axes"}}, anywhere},
		{"Light", []key{{"l", "light"}}, anywhere},
		{"Material", []key{{"t T", "material"}}, anywhere},
		{"Background", []key{{"g", "background"}}, anywhere},
		{"Anti-aliasing", []key{{"A", "antialias"}}, anywhere},
	}},
	{"Window", []binding{
		{"Screenshot", []key{{"S", "screenshot"}}, anywhere},
		{"Shrink, enlarge the window", []key{{"(", factor("resize", 1/1.1)}, {")", "resize 1.1"}}, anywhere},
		{"This help", []key{{"h H", "help"}, {"?", "help"}, {"Escape", "help off"}}, anywhere},
		{"Quit", []key{{"q", "quit"}}, anywhere},
	}},
}
