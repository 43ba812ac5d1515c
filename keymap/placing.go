package keymap

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/command"
	"fevis/scene"
	"fevis/scene/basis"
)

// placingCommands are those with which GLVis's scripts place the camera and the model.
var placingCommands = table{
	{
		Name: "camera", Help: "Place the camera, with its direction and upward vector; it starts as 0 0 2.5 0 0 -1 0 1 0",
		Forms: forms{command.With3(nearbyVector("X", "Y", "Z"), nearbyVector("DX", "DY", "DZ"), nearbyVector("UX", "UY", "UZ"), placeEye)},
		Current: func(s *Session) []string {
			eye := s.Scene.Camera.Eye()
			return vectorWords(eye.Position, eye.Direction, eye.Up)
		},
	},
	{
		Name: "rotmat", Help: "Turn the mesh by a 4 by 4 rotation matrix, column by column",
		Forms:   forms{command.With(command.Repeated(nearby("NUMBER")), setRotation)},
		Current: rotationColumns, Kept: command.SavedOnly,
		State: func(*Session) string { return "" },
	},
	{
		Name: "translate", Help: "Move the mesh, in lengths of its longest side, until the next view",
		Forms: forms{command.With(command.Vector("RIGHT", "DOWN", "NEARER"), func(s *Session, by r3.Vec) error {
			s.Scene.Camera.Shift = clampVector(r3.Add(s.Scene.Camera.Shift, upsideDown(by)))
			return nil
		})},
		Current: func(s *Session) []string { return vectorWords(upsideDown(s.Scene.Camera.Shift)) },
	},
}

func upsideDown(v r3.Vec) r3.Vec { return r3.Vec{X: v.X, Y: -v.Y, Z: v.Z} }

func placeEye(s *Session, position, direction, up r3.Vec) error {
	return s.Scene.Camera.SetEye(scene.Eye{Position: position, Direction: direction, Up: up})
}

func setRotation(s *Session, x []float64) error {
	if len(x) != 16 {
		return command.ErrArguments
	}
	column := func(k int) r3.Vec { return r3.Vec{X: x[4*k], Y: x[4*k+1], Z: x[4*k+2]} }
	return s.Scene.Camera.SetRotation(column(0), column(1), column(2))
}

func rotationColumns(s *Session) (words []string) {
	m := s.Scene.Camera.Rotation()
	for k := range m {
		words = append(words, command.Exactly(m[0][k], m[1][k], m[2][k], m[3][k])...)
	}
	return words
}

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
	if mode := scene.Autoscale(i); mode != s.Scene.Autoscale {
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
