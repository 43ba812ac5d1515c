package keymap

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene"
)

var cameraCommands = []command{
	action("reset", "Return to the standard 3D view", func(s *Session) { s.Scene.Camera.Reset() }),
	action("straighten", "Undo all turning", func(s *Session) { s.Scene.Straighten() }),
	action("next_side", "Look along the next axis", func(s *Session) { s.Scene.Camera.NextSide() }),
	{
		name: "view", arguments: "THETA PHI [ROLL]", help: "Look from these angles, in degrees; the standard view is 60 40", run: look,
		current: func(s *Session) string {
			theta, phi, roll := s.Scene.Camera.Angles()
			return strings.TrimSuffix(exactly(tenPlaces(theta), tenPlaces(phi), tenPlaces(roll)), " 0")
		},
	},
	turning("turn", "Turn about an axis of the picture: x is right, y is up", (*scene.Camera).Turn),
	turning("turn_model", "Turn about an axis of the mesh", (*scene.Camera).TurnModel),
	toggle("perspective", "Use a perspective or an orthographic view", offOn, func(s *Session) *bool { return &s.Scene.Camera.Perspective }),
	scaling("zoom", "FACTOR", "Magnify the picture", func(s *scene.Scene, x []float64) { s.Camera.Zoom(x[0], 0, 0) }).
		withState(func(s *Session) string { return fmt.Sprintf("%.4g×", s.Scene.Camera.Magnification()) }),
	scaling("magnification", "FACTOR", "Set the zoom", func(s *scene.Scene, x []float64) { s.Camera.Zoom(x[0]/s.Camera.Magnification(), 0, 0) }).
		withCurrent(func(s *Session) string { return withDigits(12, s.Scene.Camera.Magnification()) }),
	numeric("viewcenter", "X Y", "Centre the picture on this point of the view plane", func(s *Session, x []float64) error {
		s.Scene.Camera.Centre = [2]float64{nearby(x[0]), nearby(x[1])}
		return nil
	}).withCurrent(func(s *Session) string { return withDigits(12, s.Scene.Camera.Centre[:]...) }),
	numeric("pan", "RIGHT UP", "Move the picture, by halves of its shorter side", func(s *Session, x []float64) error {
		s.Scene.Camera.Pan(nearby(x[0]), nearby(x[1]))
		return nil
	}),
	numeric("pivot", "X Y Z", "Turn about this point: from the middle of the bounding box, in lengths of its longest side", func(s *Session, x []float64) error {
		s.Scene.Camera.Pivot = nearbyVector(x)
		return nil
	}).withCurrent(func(s *Session) string { return vector(s.Scene.Camera.Pivot) }),
	choice("unit_cube", "Scale each side of the bounding box to the same length", offOn,
		func(s *Session) int { return index(s.Scene.UnitCube()) },
		func(s *Session, i int) { s.Scene.SetUnitCube(i == 1) }),
	scaling("scale", "FACTOR", "Scale the mesh", func(s *scene.Scene, x []float64) { s.Stretch(x[0], x[0], x[0]) }),
	scaling("stretch", "X Y Z", "Scale the mesh along its axes", func(s *scene.Scene, x []float64) { s.Stretch(x[0], x[1], x[2]) }).
		withCurrent(func(s *Session) string { return vector(s.Scene.Stretched()) }).
		withState(func(s *Session) string { return fmt.Sprintf("z %.3g×", s.Scene.Stretched().Z) }),
	action("refit", "Fit the camera and the axes to the present step's mesh", func(s *Session) { s.Scene.Refit() }),
}

// nearby keeps a distance within what the camera's matrices can hold.
func nearby(x float64) float64 { return min(max(x, -1e6), 1e6) }

func tenPlaces(x float64) float64 { return math.Round(x*1e10) / 1e10 }

func vector(v r3.Vec) string { return withDigits(12, v.X, v.Y, v.Z) }

func look(s *Session, args []string) error {
	if len(args) == 2 {
		args = append(args, "0")
	}
	x, err := parseNumbers(args, 3)
	if err == nil {
		s.Scene.Camera.LookRolled(x[0], x[1], x[2])
	}
	return err
}

var axes = map[string]r3.Vec{"x": {X: 1}, "y": {Y: 1}, "z": {Z: 1}}

func turning(name, help string, turn func(c *scene.Camera, degrees float64, axis r3.Vec)) command {
	return command{name: name, arguments: "x|y|z DEGREES", help: help, run: func(s *Session, args []string) error {
		if len(args) == 0 || axes[args[0]] == (r3.Vec{}) {
			return errArguments
		}
		x, err := parseNumbers(args[1:], 1)
		if err == nil {
			turn(&s.Scene.Camera, x[0], axes[args[0]])
		}
		return err
	}}
}

// scaling is numeric for arguments that must be positive.
func scaling(name, arguments, help string, run func(*scene.Scene, []float64)) command {
	return numeric(name, arguments, help, func(s *Session, x []float64) error {
		if slices.Min(x) <= 0 {
			return errArguments
		}
		run(s.Scene, x)
		return nil
	})
}
