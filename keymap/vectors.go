package keymap

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"fevis/internal/parts/command"
	"fevis/scene"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

var arrowStyles = []string{"none", "displacement", "uniform", "scaled", "uniform_plain", "scaled_plain", "levels", "boundary"}

// The commands that GLVis's u key can run in 2D, in the order in which U chooses them.
var (
	arrowSteps    = []string{"more", "fewer", "component"}
	arrowCommands = []string{"arrow_count more", "arrow_count fewer", "vector_function"}
)

var vectorCommands = table{
	fieldChoice("vector_field", "Choose the field of the arrows, the displaced mesh and the warp; shown is the one that is coloured",
		func(s *scene.Scene) *string { return &s.VectorField }, "vector", isVector),
	forVectors(entry{
		Name: "arrows", Help: "Show arrows: lines at true length; or of one length or by magnitude, coloured or plain; near some levels; or on the boundary",
		Forms: forms{
			command.With(command.Choice(arrowStyles...), func(s *Session, style int) error {
				s.Scene.Vectors.Arrows = scene.Arrows(style)
				return nil
			}),
			command.With(nextOrPrevious, stepArrows),
			command.Bare(func(s *Session) error { return stepArrows(s, 1) }),
		},
		Current: func(s *Session) []string { return []string{arrowStyles[s.Scene.Vectors.Arrows]} },
	}),
	forVectors(amount{"arrow_scale", "FACTOR", "Scale the arrows", 1e-6, 1e6,
		func(s *scene.Scene) *float64 { return &s.Vectors.Scale },
		func(x, steps float64) float64 { return x * math.Pow(1.25, steps) }}.command()),
	forVectors(entry{
		Name: "arrow_count", Help: "Put N arrows along each edge of an element, where there is room",
		Forms: forms{
			command.With(command.IntegerBetween("N", 1, basis.MaxOrder), assign(func(s *Session) *int { return &s.Scene.Vectors.Level })),
			command.Keyword("auto", infallible(func(s *Session) { s.Scene.Vectors.Level = 0 })),
			command.With(moreOrFewer, func(s *Session, step int) error {
				s.Scene.Vectors.Level = min(max(s.Scene.ArrowLevel()+step, 1), basis.MaxOrder)
				return nil
			}),
		},
		Current: func(s *Session) []string {
			if s.Scene.Vectors.Level == 0 {
				return []string{"auto"}
			}
			return integers(s.Scene.Vectors.Level)
		},
	}),
	command.Field("arrow_step", "Choose what change_arrows does: more arrows, fewer, or the next vector_function", arrowSteps,
		func(s *Session) *int { return &s.arrowStep }).Command().KeptAs(command.SavedOnly),
	action("change_arrows", "Take the step that arrow_step has chosen", func(s *Session) error { return s.Do(arrowCommands[s.arrowStep]) }),
	forVectors(entry{
		Name: "arrow_levels", Help: `Choose the level lines, counted from 0, near whose values "arrows levels" draws`,
		Forms: forms{
			command.With2(command.Integer("FIRST", 0, mostIntervals), command.Integer("COUNT", 1, mostIntervals+1), func(s *Session, first, count int) error {
				s.Scene.Vectors.FirstBand, s.Scene.Vectors.Bands = first, count
				return nil
			}),
			command.With(upOrDown, func(s *Session, step int) error {
				s.Scene.Vectors.FirstBand = cyclicStep(s.Scene.Vectors.FirstBand, step, levelLineCount(s))
				return nil
			}),
			command.With(moreOrFewer, func(s *Session, step int) error {
				s.Scene.Vectors.Bands = min(max(s.Scene.Vectors.Bands+step, 1), levelLineCount(s))
				return nil
			}),
		},
		Current: func(s *Session) []string { return integers(s.Scene.Vectors.FirstBand, s.Scene.Vectors.Bands) },
	}),
	forVectors(ring{
		Name: "displaced_mesh", Help: "Show the edges moved by the field, times the displacement; or in 2D the lines that the whole field makes a grid of",
		Values: []string{"off", "on", "cartesian", "polar"},
		Get: func(s *Session) int {
			return command.Index(s.Scene.Vectors.DisplacedMesh) * (1 + int(s.Scene.Vectors.Grid))
		},
		Set: func(s *Session, i int) {
			s.Scene.Vectors.DisplacedMesh, s.Scene.Vectors.Grid = i > 0, scene.Grid(max(i-1, 0))
		},
		Lacks: func(s *Session, i int) bool { return i > 1 && (s.Scene.Mesh().Dim != 2 || !s.Scene.Planar()) },
	}.Command().WithState(displacedMeshState)),
	forVectors(displacement.command()),
	forVectors(warp.command()),
	forVectors(entry{
		Name: "displace", Help: "Set or step the displacement, or in 3D without the displaced mesh, the warp",
		Forms: forms{command.With(command.Between("FACTOR", displacement.least, displacement.most), displaceBy), command.With(moreOrLess, displace)},
		State: func(s *Session) string { return displaced(s).describe(s) },
	}),
}

var (
	displacement = multipleOfField("displacement", "Set the multiple of the field that moves the displaced mesh", func(s *scene.Scene) *float64 { return &s.Vectors.Displacement })
	warp         = multipleOfField("warp", "Move the mesh itself by a multiple of the field", func(s *scene.Scene) *float64 { return &s.Vectors.Warp })
)

// multipleOfField steps from 0 to 1 by tenths and round again, or by a tenth of a larger amount.
func multipleOfField(name, help string, field func(*scene.Scene) *float64) amount {
	return amount{name, "FACTOR", help, -1e15, 1e15, field, func(x, steps float64) float64 {
		if x < 0 || x > 1 {
			return x * math.Pow(1.1, steps)
		}
		return math.Mod(math.Round(10*x)+steps+11, 11) / 10
	}}
}

func displaced(s *Session) amount {
	if s.Scene.Planar() || s.Scene.Vectors.DisplacedMesh {
		return displacement
	}
	return warp
}

func displace(s *Session, steps int) error {
	v := &s.Scene.Vectors
	if s.Scene.Planar() && !v.DisplacedMesh { // as in GLVis
		v.DisplacedMesh, v.Displacement = true, 0
		return nil
	}
	return displaced(s).change(s, steps)
}

func displaceBy(s *Session, factor float64) error {
	if s.Scene.Planar() {
		s.Scene.Vectors.DisplacedMesh = true
	}
	*displaced(s).field(s.Scene) = factor
	return nil
}

func displacedMeshState(s *Session) string {
	v := s.Scene.Vectors
	if v.DisplacedMesh {
		return fmt.Sprintf("%s%.3g× (n, b)", []string{"", "Cartesian, ", "polar, "}[v.Grid], v.Displacement)
	}
	return "off"
}

func isVector(f *mesh.Field) bool { return isReal(f) && (f.Components == 2 || f.Components == 3) }

// forVectors makes a command take the mesh's first vector field if it has no other, and fail if there is none.
func forVectors(c entry) entry {
	c.Applies = func(s *Session) bool { return s.Scene.ShownVectors() != nil }
	return c.WithPrepare(func(s *Session) error {
		if s.Scene.ShownVectors() != nil {
			return nil
		}
		candidates := fieldsThat(s, isVector)
		if len(candidates) == 0 {
			return errors.New(c.Name + " needs a field of 2 or 3 components")
		}
		fits := slices.IndexFunc(candidates, func(f *mesh.Field) bool { return f.Components == s.Scene.Mesh().SpaceDim && !f.Auxiliary })
		s.Scene.VectorField = candidates[max(fits, 0)].Name
		return nil
	})
}

// stepArrows goes through the styles of GLVis's key.
func stepArrows(s *Session, step int) error {
	styles := []scene.Arrows{scene.NoArrows, scene.DisplacementLines, scene.UniformArrows, scene.ScaledArrows}
	if s.Scene.Planar() {
		styles = append(styles, scene.UniformGreyArrows, scene.ScaledGreyArrows)
	} else {
		styles = append(styles, scene.LevelArrows, scene.BoundaryArrows)
	}
	from := max(slices.Index(styles, s.Scene.Vectors.Arrows), 0)
	s.Scene.Vectors.Arrows = styles[cyclicStep(from, step, len(styles))]
	return nil
}

func levelLineCount(s *Session) int {
	_, intervals := s.Scene.LevelLines()
	return intervals + 1
}
