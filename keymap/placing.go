package keymap

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/command"
	"fevis/scene"
)

// placingCommands are those with which GLVis's scripts place the camera and the model.
var placingCommands = table{
	{
		Name: "camera", Help: "Place the camera, with its direction and upward vector; it starts as 0 0 2.5 0 0 -1 0 1 0",
		Forms: forms{command.With3(clampedVector("X", "Y", "Z"), clampedVector("DX", "DY", "DZ"), clampedVector("UX", "UY", "UZ"), placeEye)},
		Current: func(s *Session) []string {
			eye := s.Scene.Camera.Eye()
			return vectorWords(eye.Position, eye.Direction, eye.Up)
		},
	},
	{
		Name: "rotmat", Help: "Turn the mesh by a 4 by 4 rotation matrix, column by column",
		Forms:   forms{command.With(command.Repeated(clampedNumber("NUMBER")), setRotation)},
		Current: rotationColumns, Kept: command.SavedOnly,
		State: func(*Session) string { return "" },
	},
	{
		Name: "translate", Help: "Move the mesh, in lengths of its longest side, until the next view",
		Forms: forms{command.With(command.Vector("RIGHT", "DOWN", "NEARER"), func(s *Session, by r3.Vec) error {
			s.Scene.Camera.Shift = clampVector(r3.Add(s.Scene.Camera.Shift, flipY(by)))
			return nil
		})},
		Current: func(s *Session) []string { return vectorWords(flipY(s.Scene.Camera.Shift)) },
	},
}

func flipY(v r3.Vec) r3.Vec { return r3.Vec{X: v.X, Y: -v.Y, Z: v.Z} }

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
