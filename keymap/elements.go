package keymap

import (
	"fevis/scene"
	"fevis/scene/tess"
)

var elementStyles = []string{"solution", "hidden", "attribute", "det", "1/det", "kappa", "kappa+1/kappa", "compression", "expansion"}

var elementCommands = table{
	linesCommand("lines", "Show element edges, level lines or both", func(s *scene.Scene) *scene.Lines { return &s.Lines }),
	ring{
		Name: "elements", Values: elementStyles,
		Help: "Choose what the elements show, as heights; in 3D, only the first two; the last two take 2D vectors as a displacement",
		Get:  func(s *Session) int { return int(s.Scene.Elements) },
		Set:  func(s *Session, i int) { s.Scene.Elements = scene.Elements(i) },
		Lacks: func(s *Session, i int) bool {
			e := scene.Elements(i)
			return e > scene.Hidden && !s.Scene.Planar() || e >= scene.Compression && !s.Scene.HasPlaneVectors()
		},
	}.Command(),
	action("vector_elements", "Step elements through solution, hidden, compression and expansion", func(s *Session) error {
		if s.Scene.Elements == scene.Hidden && s.Scene.HasPlaneVectors() {
			return s.Do("elements compression")
		}
		return s.Do("elements")
	}).WithState(func(s *Session) string { return elementStyles[s.Scene.Elements] }),
	choice("boundary", "Show the listed boundary of a 2D mesh", []string{"none", "plain", "attributes"},
		func(s *scene.Scene) *scene.Boundary { return &s.Boundary }).Command(),
	choice("shading", "Draw one flat or smoothed polygon for each face, or the curved face (cool, as GLVis has it)", []string{"flat", "smooth", "cool"},
		func(s *scene.Scene) *tess.Shading { return &s.Shading }).Command().
		WithState(func(s *Session) string { return [...]string{"flat", "smooth", "curved"}[s.Scene.Shading] }),
	choice("numbers", "Label with their numbers, from 0, those that there is room for", []string{"none", "elements", "edges", "vertices", "dofs"},
		func(s *scene.Scene) *scene.Numbering { return &s.Numbering }).Command(),
	toggle("rank_numbers", "Count through all ranks of a parallel run, or within each", []string{"global", "local"},
		func(s *scene.Scene) *bool { return &s.RankNumbers }),
	choice("ordering", "Join the elements' centres in the order of their numbers", []string{"none", "curve", "arrows", "plain_curve", "plain_arrows"},
		func(s *scene.Scene) *scene.Ordering { return &s.Ordering }).Command(),
	amount{
		"relief", "SHARE", "In 3D, move faces along their normals by their values, the highest by this share of the box's diagonal", -10, 10,
		func(s *scene.Scene) *float64 { return &s.Relief }, inSteps(100),
	}.command(),
	toggle("nodes", "Show the nodes of the geometry, or its control net", offOn, func(s *scene.Scene) *bool { return &s.Nodes }),
}

func linesCommand(name, help string, field func(*scene.Scene) *scene.Lines) entry {
	lines := choice(name, help, []string{"none", "mesh", "levels", "both"}, field)
	lines.Length = func(*Session) int { return int(scene.AllLines) }
	return lines.Command()
}
