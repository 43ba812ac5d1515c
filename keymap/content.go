package keymap

import (
	"fmt"
	"slices"

	"fevis/scene"
	"fevis/scene/basis"
	"fevis/scene/tess"
)

var contentCommands = []command{
	setting("lines", "Show element edges or level lines", []string{"none", "mesh", "levels"}, func(s *scene.Scene) *scene.Lines { return &s.Lines }),
	choice("elements", "Choose what the elements show; in 3D, only the first two",
		[]string{"solution", "hidden", "attribute", "det", "1/det", "kappa", "kappa+1/kappa"},
		func(s *Session) int { return int(s.Scene.Elements) },
		func(s *Session, i int) { s.Scene.Elements = scene.Elements(i) },
	).withSkip(func(s *Session) bool { return s.Scene.Elements > scene.Hidden && !s.Scene.Planar() }),
	setting("boundary", "Show the listed boundary of a 2D mesh", []string{"none", "plain", "attributes"}, func(s *scene.Scene) *scene.Boundary { return &s.Boundary }),
	setting("shading", "Draw one flat or smoothed polygon for each face, or the curved face", []string{"flat", "smooth", "cool"}, func(s *scene.Scene) *tess.Shading { return &s.Shading }),
	{
		name: "valuerange", arguments: "MIN MAX|auto", help: "Fix the values at the ends of the palette", run: setValueRange,
		state: func(s *Session) string {
			values := s.Scene.ValueRange()
			return fmt.Sprintf("%.6g to %.6g", values.Min, values.Max)
		},
	},
	numeric("levellines", "MIN MAX INTERVALS", "Space the level lines evenly from MIN to MAX", func(s *Session, x []float64) error {
		intervals, err := whole(x[2], 1, 10_000)
		if err != nil || x[0] >= x[1] {
			return errArguments
		}
		s.Scene.SetLevelLines(basis.Interval{Min: x[0], Max: x[1]}, intervals)
		return nil
	}),
}

var auto = []string{"auto"}

func setValueRange(s *Session, args []string) error {
	if slices.Equal(args, auto) {
		s.Scene.SetValueRange(basis.Empty())
		return nil
	}
	x, err := parseNumbers(args, 2)
	if err != nil || x[0] >= x[1] {
		return errArguments
	}
	s.Scene.SetValueRange(basis.Interval{Min: x[0], Max: x[1]})
	return nil
}
