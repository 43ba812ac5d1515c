package keymap

import (
	"slices"

	"fevis/internal/parts/command"
	"fevis/scene"
	"fevis/scene/basis"
)

var boxCommands = table{
	ring{
		Name: "autoscale", Help: "Choose what follows a stream's or a script's next solution: nothing, both, the value range or the bounding box",
		Values: []string{"off", "on", "value", "mesh"},
		Get:    func(s *Session) int { return int(s.Scene.Autoscale) },
		Set:    setAutoscale,
	}.Command().KeptAs(command.SavedOnly),
	{
		Name: "bounding_box", Help: "Fit the camera and the axes to the box between two corners; in 2D, z is the value range",
		Forms: forms{
			command.With(command.Several(command.Number, "X0", "Y0", "Z0", "X1", "Y1", "Z1"), setBox),
			command.With(command.Several(command.Number, "X0", "Y0", "X1", "Y1"), setBox),
		},
		Current: func(s *Session) []string { return command.Exactly(corners(s)...) },
		Filling: func(s *Session) string { return withDigits(6, corners(s)...) },
		State:   func(s *Session) string { return withDigits(3, corners(s)...) },
	},
	{
		Name: "box_depth", Help: "Give the box of a flat mesh an extent in z, for a mesh in space that is laid over it",
		Forms: forms{command.With(interval, func(s *Session, along basis.Interval) error {
			box := s.Scene.Box()
			box[2] = along
			return s.Scene.SetBox(box)
		})},
		Current: func(s *Session) []string { return command.Exactly(s.Scene.Box()[2].Min, s.Scene.Box()[2].Max) },
	},
}

func setAutoscale(s *Session, i int) {
	mode := scene.Autoscale(i)
	if mode != s.Scene.Autoscale {
		s.Scene.Autoscale = mode
		s.Scene.Rescale()
	}
}

// boxAxes returns the number of the box's axes that are those of space.
func boxAxes(s *Session) int {
	if s.Scene.Planar() {
		return 2
	}
	return 3
}

func corners(s *Session) []float64 {
	box := s.Scene.Box()
	var low, high []float64
	for _, along := range box[:boxAxes(s)] {
		low, high = append(low, along.Min), append(high, along.Max)
	}
	return slices.Concat(low, high)
}

func setBox(s *Session, corners []float64) error {
	low, high := corners[:len(corners)/2], corners[len(corners)/2:]
	if len(low) < boxAxes(s) {
		return command.ErrArguments
	}
	box := s.Scene.Box()
	for k := range boxAxes(s) {
		box[k] = basis.Interval{Min: low[k], Max: high[k]}
	}
	err := s.Scene.SetBox(box)
	if err == nil && len(low) > boxAxes(s) {
		s.Scene.SetValueRange(basis.Interval{Min: low[2], Max: high[2]})
	}
	return err
}
