package keymap

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fevis/scene"
	"fevis/scene/basis"
)

var arrowStyles = []string{"none", "displacement", "uniform", "scaled", "uniform_plain", "scaled_plain", "levels", "boundary"}

// The commands that GLVis's u key can run in 2D, in the order in which U chooses them.
var (
	arrowSteps    = []string{"more", "fewer", "component"}
	arrowCommands = []string{"arrow_count more", "arrow_count fewer", "vector_function"}
)

var vectorCommands = []command{
	forVectors(arrows()),
	forVectors(adjustable("arrow_scale", "FACTOR", "Scale the arrows", 1e-6, 1e6,
		func(s *scene.Scene) *float64 { return &s.Vectors.Scale }, func(x, steps float64) float64 { return x * math.Pow(1.25, steps) })),
	forVectors(command{
		name: "arrow_count", arguments: "N|auto|more|fewer", help: "Put N arrows along each edge of an element, where there is room", run: setArrowCount,
		current: func(s *Session) string {
			if s.Scene.Vectors.Level == 0 {
				return "auto"
			}
			return fmt.Sprint(s.Scene.Vectors.Level)
		},
	}),
	choice("arrow_step", "Choose what change_arrows does", arrowSteps,
		func(s *Session) int { return s.arrowStep }, func(s *Session, i int) { s.arrowStep = i }).apartFromPicture(),
	numeric("change_arrows", "", "Do that", func(s *Session, _ []float64) error { return s.Do(arrowCommands[s.arrowStep]) }),
	forVectors(command{
		name: "arrow_levels", arguments: "FIRST COUNT|up|down|more|fewer", run: setArrowLevels,
		help:    "Choose the level lines, counted from 0, near whose values \"arrows levels\" draws",
		current: func(s *Session) string { return fmt.Sprint(s.Scene.Vectors.FirstBand, s.Scene.Vectors.Bands) },
	}),
	forVectors(choice("displaced_mesh", "Show the edges moved by the field, times the displacement; or in 2D the lines that the whole field makes a grid of",
		[]string{"off", "on", "cartesian", "polar"},
		func(s *Session) int { return index(s.Scene.Vectors.DisplacedMesh) * (1 + int(s.Scene.Vectors.Grid)) },
		func(s *Session, i int) {
			s.Scene.Vectors.DisplacedMesh, s.Scene.Vectors.Grid = i > 0, scene.Grid(max(i-1, 0))
		},
	).withSkip(func(s *Session) bool { return s.Scene.Vectors.Grid != scene.NoGrid && !s.Scene.HasPlaneVectors() })).
		withState(func(s *Session) string {
			if v := s.Scene.Vectors; v.DisplacedMesh {
				return fmt.Sprintf("%s%.3g× (n, b)", []string{"", "Cartesian, ", "polar, "}[v.Grid], v.Displacement)
			}
			return "off"
		}),
	displacement,
	warp,
	{
		name: "displace", arguments: "more|less", help: "Step the displacement, or in 3D without the displaced mesh, the warp",
		state: func(s *Session) string { return displaced(s).describe(s) },
		run: func(s *Session, args []string) error {
			if v := &s.Scene.Vectors; s.Scene.Planar() && s.Scene.HasVectors() && !v.DisplacedMesh { // as in GLVis
				v.DisplacedMesh, v.Displacement = true, 0
				return nil
			}
			return displaced(s).run(s, args)
		},
	},
}

var (
	displacement = amountCommand("displacement", "Set that multiple of the field", func(s *scene.Scene) *float64 { return &s.Vectors.Displacement })
	warp         = amountCommand("warp", "Move the mesh itself by a multiple of the field", func(s *scene.Scene) *float64 { return &s.Vectors.Warp })
)

func displaced(s *Session) *command {
	if s.Scene.Planar() || s.Scene.Vectors.DisplacedMesh {
		return &displacement
	}
	return &warp
}

// amountCommand steps from 0 to 1 by tenths and round again, or by a tenth of a larger amount.
func amountCommand(name, help string, field func(*scene.Scene) *float64) command {
	return forVectors(adjustable(name, "FACTOR", help, -1e15, 1e15, field, func(x, steps float64) float64 {
		if x < 0 || x > 1 {
			return x * math.Pow(1.1, steps)
		}
		return math.Mod(math.Round(10*x)+steps+11, 11) / 10
	}))
}

// forVectors makes a command fail without a vector field, in which case it has no setting.
func forVectors(c command) command {
	run, current := c.run, c.current
	c.run = func(s *Session, args []string) error {
		if !s.Scene.HasVectors() {
			return errors.New(c.name + " needs a field of 2 or 3 components")
		}
		return run(s, args)
	}
	c.current = func(s *Session) string {
		if !s.Scene.HasVectors() {
			return ""
		}
		return current(s)
	}
	return c
}

func arrows() command {
	c := setting("arrows", "Show arrows: lines at true length; or of one length or by magnitude, coloured or plain; near some levels; or on the boundary", arrowStyles,
		func(s *scene.Scene) *scene.Arrows { return &s.Vectors.Arrows })
	run := c.run
	c.arguments = strings.Replace(c.arguments, "]", "|next|previous]", 1)
	c.run = func(s *Session, args []string) error {
		ring := arrowStyles[:scene.LevelArrows] // those of GLVis's key
		if !s.Scene.Planar() {
			ring = slices.Concat(arrowStyles[:scene.UniformGreyArrows], arrowStyles[scene.LevelArrows:])
		}
		if len(args) == 0 {
			args = []string{"next"}
		}
		if to, relative := position(args, max(slices.Index(ring, arrowStyles[s.Scene.Vectors.Arrows]), 0), len(ring)); relative {
			args = ring[to : to+1]
		}
		return run(s, args)
	}
	return c
}

func setArrowCount(s *Session, args []string) error {
	level := 0
	switch strings.Join(args, " ") {
	case "auto":
	case "more":
		level = min(s.Scene.ArrowLevel()+1, basis.MaxOrder)
	case "fewer":
		level = max(s.Scene.ArrowLevel()-1, 1)
	default:
		x, err := parseNumbers(args, 1)
		if err != nil {
			return err
		}
		if level, err = whole(x[0], 1, basis.MaxOrder); err != nil {
			return fmt.Errorf("arrow_count must be from 1 to %d", basis.MaxOrder)
		}
	}
	s.Scene.Vectors.Level = level
	return nil
}

func setArrowLevels(s *Session, args []string) error {
	_, intervals := s.Scene.LevelLines()
	v, count := &s.Scene.Vectors, intervals+1
	switch word := strings.Join(args, " "); word {
	case "up", "down":
		v.FirstBand = (v.FirstBand + count + 2*index(word == "up") - 1) % count
	case "more", "fewer":
		v.Bands = min(max(v.Bands+2*index(word == "more")-1, 1), count)
	default:
		x, err := parseNumbers(args, 2)
		if err != nil {
			return err
		}
		first, errFirst := whole(x[0], 0, mostIntervals)
		bands, errBands := whole(x[1], 1, mostIntervals+1)
		if errFirst != nil || errBands != nil {
			return errArguments
		}
		v.FirstBand, v.Bands = first, bands
	}
	return nil
}
