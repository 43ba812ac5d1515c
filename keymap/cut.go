package keymap

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/command"
	"fevis/scene"
	"fevis/scene/basis"
)

var point = command.Convert(command.Vector("X", "Y", "Z"), func(v r3.Vec) basis.Point { return basis.Point{v.X, v.Y, v.Z} })

var cutCommands = table{
	{
		Name: "cut", Help: "Cut with the plane through a point, hiding the side that the normal points to",
		Forms: forms{
			command.With2(point, command.Vector("NX", "NY", "NZ"), func(s *Session, at basis.Point, normal r3.Vec) error { return s.Scene.CutAt(at, normal) }),
			command.Keyword("off", infallible(func(s *Session) { s.Scene.Cut.Mode = scene.NoCut })),
		},
		Current: func(s *Session) []string { return plane(s, -1) },
		State:   func(s *Session) string { return command.Join(plane(s, 4)) },
	},
	{
		Name: "cut_plane", Help: "Place the plane by a point and GLVis's two angles, without showing the cut",
		Forms: forms{command.With3(point, command.Number("THETA"), command.Number("PHI"), placePlane)},
		Current: func(s *Session) []string {
			c := s.Scene.Cut
			return command.Exactly(c.Point[0], c.Point[1], c.Point[2], c.Theta, c.Phi)
		},
		Kept: command.SavedOnly,
	},
	ring{
		Name: "cut_mode", Help: "Cut through the elements, or keep those that are wholly behind the plane", Values: []string{"off", "through", "elements"},
		Get:    func(s *Session) int { return int(s.Scene.Cut.Mode) },
		Set:    func(s *Session, i int) { s.Scene.Cut.Mode = scene.CutMode(i) },
		Length: func(s *Session) int { return 2 + command.Index(s.Scene.Solid()) },
	}.Command(),
	{
		Name: "turn_cut", Help: "Turn the plane about z, and tip it, by some degrees",
		Forms: forms{command.With2(command.Number("THETA"), command.Number("PHI"), turnCut)},
	},
	{
		Name: "move_cut", Help: "Move the plane along its normal, by 200ths of the bounding box's diagonal",
		Forms: forms{command.With(clampedNumber("STEPS"), moveCut)},
	},
	toggle("cut_faces", "Show the faces of a cut through solids", onOff, func(s *scene.Scene) *bool { return &s.Cut.HideFaces }),
	linesCommand("cut_lines", "Show element edges, level lines or both on the faces of a cut", func(s *scene.Scene) *scene.Lines { return &s.Cut.Lines }),
	action("cut_method", "Nothing: GLVis has a choice here, but every cut follows the curved elements", infallible(func(*Session) {})).
		WithState(func(*Session) string { return "always exact" }),
}

func plane(s *Session, digits int) []string {
	c := &s.Scene.Cut
	if c.Mode == scene.NoCut {
		return []string{"off"}
	}
	normal := c.Normal()
	return command.Rounded(digits, c.Point[0], c.Point[1], c.Point[2], normal.X, normal.Y, normal.Z)
}

func placePlane(s *Session, at basis.Point, theta, phi float64) error {
	if s.Scene.Planar() && phi != 0 {
		return errors.New("the plane cannot be tipped on a flat mesh")
	}
	s.Scene.Cut.Point, s.Scene.Cut.Theta, s.Scene.Cut.Phi = at, theta, phi
	return nil
}

func turnCut(s *Session, theta, phi float64) error {
	c := &s.Scene.Cut
	c.Theta = math.Mod(c.Theta+theta, 360)
	if !s.Scene.Planar() {
		c.Phi = math.Mod(c.Phi+phi, 360)
	}
	s.report("cut")
	return nil
}

func moveCut(s *Session, steps float64) error {
	s.Scene.MoveCut(steps)
	s.report("cut")
	return nil
}
