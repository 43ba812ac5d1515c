package keymap

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/command"
	"fevis/scene"
)

var cameraCommands = table{
	action("reset", "Return to the standard 3D view", infallible(func(s *Session) { s.Scene.Camera.Reset() })),
	action("straighten", "Undo all turning", infallible(func(s *Session) { s.Scene.Straighten() })),
	action("next_side", "Look along the next axis", infallible(func(s *Session) { s.Scene.Camera.NextSide() })),
	{
		Name: "view", Help: "Look from these angles, in degrees; the standard view is 60 40",
		Forms:   forms{command.With3(command.Number("THETA"), command.Number("PHI"), command.Optional(command.Number("ROLL"), 0), look)},
		Current: viewAngles,
	},
	turning("turn", "Turn about an axis of the picture: x is right, y is up", (*scene.Camera).Turn),
	turning("turn_model", "Turn about an axis of the mesh", (*scene.Camera).TurnModel),
	toggle("perspective", "Use a perspective or an orthographic view", offOn, func(s *scene.Scene) *bool { return &s.Camera.Perspective }),
	scaling("zoom", "Magnify the picture", func(s *scene.Scene, factor float64) { s.Camera.Zoom(factor, 0, 0) }).
		WithState(func(s *Session) string { return fmt.Sprintf("%.4g×", s.Scene.Camera.Magnification()) }),
	scaling("magnification", "Set the zoom", func(s *scene.Scene, factor float64) { s.Camera.SetMagnification(factor) }).
		WithCurrent(func(s *Session) []string { return command.Exactly(s.Scene.Camera.Magnification()) }),
	scaling("other_magnification", "Set the zoom that returns when perspective is switched", func(s *scene.Scene, factor float64) {
		other := inOtherProjection(s.Camera)
		other.SetMagnification(factor)
		s.Camera = *inOtherProjection(*other)
	}).WithCurrent(func(s *Session) []string {
		return command.Exactly(inOtherProjection(s.Scene.Camera).Magnification())
	}).KeptAs(command.SavedOnly),
	{
		Name: "viewcenter", Help: "Centre the picture on this point of the view plane",
		Forms: forms{command.With2(clampedNumber("X"), clampedNumber("Y"), func(s *Session, x, y float64) error {
			s.Scene.Camera.Centre = [2]float64{x, y}
			return nil
		})},
		Current: func(s *Session) []string { return command.Exactly(s.Scene.Camera.Centre[:]...) },
	},
	{
		Name: "pan", Help: "Move the picture, by halves of its shorter side",
		Forms: forms{command.With2(clampedNumber("RIGHT"), clampedNumber("UP"), func(s *Session, right, up float64) error {
			s.Scene.Camera.Pan(right, up)
			return nil
		})},
	},
	{
		Name: "pivot", Help: "Turn about this point: from the middle of the bounding box, in lengths of its longest side",
		Forms:   forms{command.With(clampedVector("X", "Y", "Z"), assign(func(s *Session) *r3.Vec { return &s.Scene.Camera.Pivot }))},
		Current: func(s *Session) []string { return vectorWords(s.Scene.Camera.Pivot) },
	},
	ring{
		Name: "unit_cube", Help: "Scale each side of the bounding box to the same length", Values: offOn,
		Get: func(s *Session) int { return command.Index(s.Scene.UnitCube()) },
		Set: func(s *Session, i int) { s.Scene.SetUnitCube(i == 1) },
	}.Command(),
	scaling("scale", "Scale the mesh", func(s *scene.Scene, factor float64) { s.Stretch(factor, factor, factor) }),
	{
		Name: "stretch", Help: "Scale the mesh along its axes",
		Forms: forms{command.With(command.Several(command.Positive, "X", "Y", "Z"), func(s *Session, by []float64) error {
			s.Scene.Stretch(by[0], by[1], by[2])
			return nil
		})},
		Current: func(s *Session) []string { return vectorWords(s.Scene.Stretched()) },
		State:   func(s *Session) string { return fmt.Sprintf("z %.3g×", s.Scene.Stretched().Z) },
	},
	action("refit", "Fit the camera and the axes to the present step's mesh", infallible(func(s *Session) { s.Scene.Refit() })),
}

// clampDistance keeps a distance within what the camera's matrices can hold.
func clampDistance(x float64) float64 { return min(max(x, -1e6), 1e6) }

func clampVector(v r3.Vec) r3.Vec {
	return r3.Vec{X: clampDistance(v.X), Y: clampDistance(v.Y), Z: clampDistance(v.Z)}
}

// clampedNumber and clampedVector are arguments that clampDistance limits.
func clampedNumber(label string) command.Argument[float64] {
	return command.Convert(command.Number(label), clampDistance)
}

func clampedVector(x, y, z string) command.Argument[r3.Vec] {
	return command.Convert(command.Vector(x, y, z), clampVector)
}

func vectorWords(vectors ...r3.Vec) (words []string) {
	for _, v := range vectors {
		words = append(words, command.Exactly(v.X, v.Y, v.Z)...)
	}
	return words
}

func inOtherProjection(c scene.Camera) *scene.Camera {
	c.Perspective = !c.Perspective
	return &c
}

func look(s *Session, theta, phi, roll float64) error {
	s.Scene.Camera.LookRolled(theta, phi, roll)
	return nil
}

func viewAngles(s *Session) []string {
	tenPlaces := func(x float64) float64 { return math.Round(x*1e10) / 1e10 }
	theta, phi, roll := s.Scene.Camera.Angles()
	if tenPlaces(roll) == 0 {
		return command.Exactly(tenPlaces(theta), tenPlaces(phi))
	}
	return command.Exactly(tenPlaces(theta), tenPlaces(phi), tenPlaces(roll))
}

var xAxis, yAxis, zAxis = r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{Z: 1}

func turning(name, help string, turn func(c *scene.Camera, degrees float64, axis r3.Vec)) entry {
	run := func(s *Session, axis int, degrees float64) error {
		turn(&s.Scene.Camera, degrees, []r3.Vec{xAxis, yAxis, zAxis}[axis])
		return nil
	}
	return entry{Name: name, Help: help, Forms: forms{command.With2(command.Choice("x", "y", "z"), command.Number("DEGREES"), run)}}
}

func scaling(name, help string, scale func(s *scene.Scene, factor float64)) entry {
	run := func(s *Session, factor float64) error {
		scale(s.Scene, factor)
		return nil
	}
	return entry{Name: name, Help: help, Forms: forms{command.With(command.Positive("FACTOR"), run)}}
}
