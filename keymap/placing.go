package keymap

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene"
	"fevis/scene/basis"
)

// placingCommands are those with which GLVis's scripts place the camera and the model.
var placingCommands = []command{
	numeric("camera", "X Y Z DX DY DZ UX UY UZ", "Place the camera, with its direction and upward vector; it starts as 0 0 2.5 0 0 -1 0 1 0", func(s *Session, x []float64) error {
		return s.Scene.Camera.SetEye(scene.Eye{Position: nearbyVector(x), Direction: nearbyVector(x[3:]), Up: nearbyVector(x[6:])})
	}).withCurrent(func(s *Session) string {
		eye := s.Scene.Camera.Eye()
		return vector(eye.Position) + " " + direction(eye.Direction) + " " + direction(eye.Up)
	}),
	{name: "rotmat", arguments: "NUMBER...", help: "Turn the mesh by a 4 by 4 rotation matrix, column by column", run: func(s *Session, args []string) error {
		x, err := parseNumbers(args, 16)
		if err != nil {
			return err
		}
		return s.Scene.Camera.SetRotation(nearbyVector(x), nearbyVector(x[4:]), nearbyVector(x[8:]))
	}},
	numeric("translate", "RIGHT DOWN NEARER", "Move the mesh, in lengths of its longest side, until the next view", func(s *Session, x []float64) error {
		shift := &s.Scene.Camera.Shift
		*shift = nearbyVector([]float64{shift.X + x[0], shift.Y - x[1], shift.Z + x[2]})
		return nil
	}).withCurrent(func(s *Session) string {
		shift := s.Scene.Camera.Shift
		return withDigits(12, shift.X, 0-shift.Y, shift.Z)
	}),
}

var boxCommands = []command{
	choice("autoscale", "Choose what follows a stream's or a script's next solution: nothing, both, the value range or the bounding box",
		[]string{"off", "on", "value", "mesh"}, func(s *Session) int { return int(s.Scene.Autoscale) }, func(s *Session, i int) {
			if mode := scene.Autoscale(i); mode != s.Scene.Autoscale {
				s.Scene.Autoscale = mode
				s.Scene.Rescale()
			}
		}).apartFromPicture(),
	{
		name: "bounding_box", arguments: "X0 Y0 [Z0] X1 Y1 [Z1]", run: setBox,
		help:    "Fit the camera and the axes to the box between two corners; in 2D, z is the value range",
		current: func(s *Session) string { return corners(s, -1) }, filling: func(s *Session) string { return corners(s, 6) },
		state: func(s *Session) string { return corners(s, 3) },
	},
}

func nearbyVector(x []float64) r3.Vec {
	return r3.Vec{X: nearby(x[0]), Y: nearby(x[1]), Z: nearby(x[2])}
}

// direction writes a unit vector without its rounding errors.
func direction(v r3.Vec) string { return exactly(tenPlaces(v.X), tenPlaces(v.Y), tenPlaces(v.Z)) }

func corners(s *Session, digits int) string {
	box := s.Scene.Box()
	var low, high []float64
	for _, along := range box[:3-index(s.Scene.Planar())] {
		low, high = append(low, along.Min), append(high, along.Max)
	}
	return withDigits(digits, slices.Concat(low, high)...)
}

func setBox(s *Session, args []string) error {
	dim := 3 - index(len(args) == 4 && s.Scene.Planar())
	x, err := parseNumbers(args, 2*dim)
	if err != nil {
		return err
	}
	box := s.Scene.Box()
	for k := range 3 - index(s.Scene.Planar()) {
		box[k] = basis.Interval{Min: x[k], Max: x[dim+k]}
	}
	if err = s.Scene.SetBox(box); err == nil && dim == 3 && s.Scene.Planar() {
		s.Scene.SetValueRange(basis.Interval{Min: x[2], Max: x[5]})
	}
	return err
}
