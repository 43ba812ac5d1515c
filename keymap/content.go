package keymap

import (
	"fmt"
	"slices"

	"fevis/scene"
	"fevis/scene/basis"
	"fevis/scene/tess"
)

var contentCommands = []command{
	linesCommand("lines", "Show element edges, level lines or both", func(s *scene.Scene) *scene.Lines { return &s.Lines }),
	setting("elements", "Choose what the elements show, as heights; in 3D, only the first two; the last two take 2D vectors as a displacement",
		[]string{"solution", "hidden", "attribute", "det", "1/det", "kappa", "kappa+1/kappa", "compression", "expansion"},
		func(s *scene.Scene) *scene.Elements { return &s.Elements },
	).withSkip(func(s *Session) bool {
		e := s.Scene.Elements
		return e > scene.Hidden && !s.Scene.Planar() || e >= scene.Compression && !s.Scene.HasPlaneVectors()
	}),
	numeric("vector_elements", "", "Step elements through solution, hidden, compression and expansion", func(s *Session, _ []float64) error {
		if s.Scene.Elements == scene.Hidden && s.Scene.HasPlaneVectors() {
			return s.Do("elements compression")
		}
		return s.Do("elements")
	}).withState(func(s *Session) string { return lookUp("elements").describe(s) }),
	setting("boundary", "Show the listed boundary of a 2D mesh", []string{"none", "plain", "attributes"}, func(s *scene.Scene) *scene.Boundary { return &s.Boundary }),
	setting("shading", "Draw one flat or smoothed polygon for each face, or the curved face (cool, as GLVis has it)",
		[]string{"flat", "smooth", "cool"}, func(s *scene.Scene) *tess.Shading { return &s.Shading },
	).withState(func(s *Session) string { return [...]string{"flat", "smooth", "curved"}[s.Scene.Shading] }),
	setting("numbers", "Label with their numbers, from 0, those that there is room for", []string{"none", "elements", "edges", "vertices", "dofs"},
		func(s *scene.Scene) *scene.Numbering { return &s.Numbering }),
	toggle("rank_numbers", "Count through all ranks of a parallel run, or within each", []string{"global", "local"}, func(s *Session) *bool { return &s.Scene.RankNumbers }),
	setting("ordering", "Join the elements' centres in the order of their numbers", []string{"none", "curve", "arrows", "plain_curve", "plain_arrows"},
		func(s *scene.Scene) *scene.Ordering { return &s.Ordering }),
	adjustable("relief", "SHARE", "In 3D, move faces along their normals by their values, the highest by this share of the box's diagonal", -10, 10,
		func(s *scene.Scene) *float64 { return &s.Relief }, inSteps(100)),
	toggle("nodes", "Show the nodes of the geometry, or its control net", offOn, func(s *Session) *bool { return &s.Scene.Nodes }),
}

func linesCommand(name, help string, field func(*scene.Scene) *scene.Lines) command {
	return setting(name, help, []string{"none", "mesh", "levels", "both"}, field).cycling(func(*Session) int { return int(scene.AllLines) })
}

var rangeCommands = []command{
	{
		name: "valuerange", arguments: "MIN MAX|auto", help: "Fix the values at the ends of the palette", run: setValueRange,
		current: func(s *Session) string { return chosenRange(s, -1) },
		state:   func(s *Session) string { return chosenRange(s, 4) },
		filling: func(s *Session) string { return withDigits(6, s.Scene.ValueRange().Min, s.Scene.ValueRange().Max) },
	},
	logScale(),
	{
		name: "levellines", arguments: "MIN MAX INTERVALS|auto", help: "Space the level lines evenly from MIN to MAX, or draw one if they are equal", run: setLevelLines,
		current: func(s *Session) string {
			if values, intervals := s.Scene.LevelLines(); values.Length() > 0 || s.Scene.HasSingleLevelLine() {
				return exactly(values.Min, values.Max, float64(intervals))
			}
			return "auto"
		},
		filling: func(s *Session) string {
			values, intervals := s.Scene.LevelLines()
			if !(values.Length() > 0) && !s.Scene.HasSingleLevelLine() {
				values = s.Scene.ValueRange()
			}
			return fmt.Sprint(withDigits(6, values.Min, values.Max), " ", intervals)
		},
	},
}

func logScale() command {
	c := toggle("log_scale", "Space colours, heights, level lines and isosurfaces by the logarithm, while the range is positive", offOn,
		func(s *Session) *bool { return &s.Scene.Logarithmic })
	return c.withState(func(s *Session) string {
		if s.Scene.Logarithmic && !s.Scene.Scale().Logarithmic {
			return "on, once the range is positive (F7)"
		}
		return c.current(s)
	})
}

const mostIntervals = 10_000 // between level lines

var auto = []string{"auto"}

func chosenRange(s *Session, digits int) string {
	if values, chosen := s.Scene.ChosenRange(); chosen {
		return withDigits(digits, values.Min, values.Max)
	}
	return "auto"
}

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

func setLevelLines(s *Session, args []string) error {
	if slices.Equal(args, auto) {
		s.Scene.SetLevelLines(basis.Empty(), scene.StandardIntervals)
		return nil
	}
	x, err := parseNumbers(args, 3)
	if err != nil {
		return err
	}
	intervals, err := whole(x[2], 1, mostIntervals)
	if err != nil || x[0] > x[1] {
		return errArguments
	}
	s.Scene.SetLevelLines(basis.Interval{Min: x[0], Max: x[1]}, intervals)
	if x[0] == x[1] {
		s.Scene.SetSingleLevelLine(x[0])
	}
	return nil
}
