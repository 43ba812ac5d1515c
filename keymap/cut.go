package keymap

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene"
	"fevis/scene/basis"
)

var cutCommands = []command{
	{
		name: "cut", arguments: "X Y Z NX NY NZ|off", help: "Cut with the plane through a point, hiding the side that the normal points to", run: cut,
		current: func(s *Session) string { return plane(s, -1) }, state: func(s *Session) string { return plane(s, 4) },
	},
	setting("cut_mode", "Cut through the elements, or keep those that are wholly behind the plane", []string{"off", "through", "elements"},
		func(s *scene.Scene) *scene.CutMode { return &s.Cut.Mode },
	).cycling(func(s *Session) int { return 2 + index(s.Scene.Solid()) }),
	numeric("turn_cut", "THETA PHI", "Turn the plane about z, and tip it, by some degrees", func(s *Session, x []float64) error {
		if c := &s.Scene.Cut; !s.Scene.Planar() {
			c.Phi = math.Mod(c.Phi+x[1], 360)
		}
		s.Scene.Cut.Theta = math.Mod(s.Scene.Cut.Theta+x[0], 360)
		s.report(lookUp("cut"))
		return nil
	}),
	numeric("move_cut", "STEPS", "Move the plane along its normal, by 200ths of the bounding box's diagonal", func(s *Session, x []float64) error {
		s.Scene.MoveCut(nearby(x[0]))
		s.report(lookUp("cut"))
		return nil
	}),
	toggle("cut_faces", "Show the faces of a cut through solids", []string{"on", "off"}, func(s *Session) *bool { return &s.Scene.Cut.HideFaces }),
	linesCommand("cut_lines", "Show on them element edges, level lines or both", func(s *scene.Scene) *scene.Lines { return &s.Cut.Lines }),
	action("cut_method", "Nothing: GLVis has a choice here, but every cut follows the curved elements", func(*Session) {}).
		withState(func(*Session) string { return "always exact" }),
	{
		name: "iso", arguments: "VALUE...|off|up|down|more|fewer", run: iso,
		help:    "Show isosurfaces, or contours if the elements are not solids; the last four step through the range",
		current: func(s *Session) string { return isoValues(s, -1) }, state: func(s *Session) string { return isoValues(s, 4) },
	},
}

func plane(s *Session, digits int) string {
	c := &s.Scene.Cut
	if c.Mode == scene.NoCut {
		return "off"
	}
	return withDigits(digits, c.Point[:]...) + " " + withDigits(digits, c.Normal().X, c.Normal().Y, c.Normal().Z)
}

func cut(s *Session, args []string) error {
	if slices.Equal(args, []string{"off"}) {
		s.Scene.Cut.Mode = scene.NoCut
		return nil
	}
	x, err := parseNumbers(args, 6)
	if err != nil {
		return err
	}
	return s.Scene.CutAt(basis.Point(x[:3]), r3.Vec{X: x[3], Y: x[4], Z: x[5]})
}

func isoValues(s *Session, digits int) string {
	if values := s.Scene.IsoValues(); len(values) > 0 {
		return withDigits(digits, values...)
	}
	return "off"
}

func iso(s *Session, args []string) error {
	levels := &s.Scene.Iso
	switch word := strings.Join(args, " "); word {
	case "off":
		*levels = scene.Iso{Count: 1}
	case "up", "down":
		step := 2*index(word == "up") - 1
		levels.Values = slices.Clone(levels.Values)
		for i := range levels.Values {
			scale := s.Scene.Scale()
			levels.Values[i] = scale.At(scale.Share(levels.Values[i]) + float64(step)/scene.IsoPositions)
		}
		levels.Position = min(max(levels.Position+step, 0), scene.IsoPositions-1)
	case "more", "fewer":
		levels.Values, levels.Count = nil, min(max(levels.Count+2*index(word == "more")-1, 1), scene.MaxIsoValues)
		if levels.Position == 0 {
			s.Message = fmt.Sprintf("iso: %d, which u shows", levels.Count)
		}
	default:
		x, err := parseNumbers(args, max(len(args), 1))
		if err != nil {
			return err
		} else if len(x) > scene.MaxIsoValues {
			return fmt.Errorf("iso takes at most %d values", scene.MaxIsoValues)
		}
		levels.Values = x
	}
	if sc := s.Scene; sc.Solid() && sc.Elements != scene.Hidden && sc.Cut.Mode == scene.NoCut && isoValues(s, 4) != "off" {
		s.Message = "iso: " + isoValues(s, 4) + "; e hides the faces round it"
	}
	return nil
}
