package keymap

import (
	"math"

	"fevis/internal/parts/command"
	"fevis/scene"
)

var shrinkCommands = table{
	elementSize.command(),
	sizeOf("region_size", "Scale the elements of each attribute about their centre", func(s *scene.Scene) *float64 { return &s.Shrink.Regions }).command(),
	boundarySize.command(),
	{
		Name: "shrink", Help: "Step element_size, or as in GLVis, boundary_size if a solid has several boundary attributes",
		Forms: forms{command.With(moreOrLess, func(s *Session, steps int) error { return shrunk(s).change(s, -steps) })},
		State: func(s *Session) string { return shrunk(s).describe(s) },
	},
}

var (
	elementSize  = sizeOf("element_size", "Scale each element about its centre", func(s *scene.Scene) *float64 { return &s.Shrink.Elements })
	boundarySize = sizeOf("boundary_size", "Scale the faces of each boundary attribute about their centre", func(s *scene.Scene) *float64 { return &s.Shrink.Boundaries })
)

func shrunk(s *Session) amount {
	if s.Scene.Solid() && len(s.Scene.AllAttributes(true)) > 1 {
		return boundarySize
	}
	return elementSize
}

func sizeOf(name, help string, field func(*scene.Scene) *float64) amount {
	return amount{name, "FACTOR", help, 0.01, 10, field, func(x, steps float64) float64 {
		x *= math.Pow(0.9, -steps)
		if math.Abs(x-1) < 1e-9 {
			return 1
		}
		return x
	}}
}
