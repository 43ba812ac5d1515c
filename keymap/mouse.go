package keymap

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene"
)

// A drag is what a mouse button does as the pointer moves right by dx and down by dy, in points.
type drag struct {
	button, name, help string
	move               func(s *Session, c *scene.Camera, dx, dy float64)
}

// drags has GLVis's buttons and speeds.
var drags = []drag{
	{"LeftButton", "Left drag", "Turn; stop spinning", func(s *Session, c *scene.Camera, dx, dy float64) {
		s.setSpin(spin{})
		c.Turn(dy/2, xAxis)
		c.TurnModel(dx/2, zAxis)
	}},
	{"Shift+LeftButton", "Shift+left", "Set spinning", func(s *Session, c *scene.Camera, dx, dy float64) {
		turnFreely(s, c, dx, dy)
		s.setSpin(spin{free: r3.Vec{X: limitedSpin(s.spin.free.X + dy), Y: limitedSpin(s.spin.free.Y + dx)}})
	}},
	{"Ctrl+Shift+LeftButton", "Ctrl+Shift+left", "Set spinning about z", func(s *Session, c *scene.Camera, dx, _ float64) {
		c.TurnModel(dx/2, zAxis)
		s.setSpin(spin{upright: limitedSpin(s.spin.upright + dx)})
	}},
	{"Ctrl+LeftButton", "Ctrl+left", "Turn freely", turnFreely},
	{"Alt+LeftButton", "Alt+left", "Tilt", func(_ *Session, c *scene.Camera, dx, _ float64) { c.Turn(dx/2, zAxis) }},
	{"MiddleButton", "Middle drag", "Move", func(s *Session, c *scene.Camera, dx, dy float64) {
		halfSide := s.halfSide() / s.Scene.Density
		c.Pan(dx/halfSide, -dy/halfSide)
	}},
	{"Ctrl+MiddleButton", "Ctrl+middle", "Move the camera", func(_ *Session, c *scene.Camera, dx, dy float64) {
		c.MoveEye(r3.Vec{X: -dx * eyeStep, Y: dy * eyeStep})
	}},
	{"Ctrl+Alt+MiddleButton", "Ctrl+Alt+middle", "Advance, tilt the camera", func(_ *Session, c *scene.Camera, dx, dy float64) {
		c.MoveEye(r3.Vec{Z: dy * eyeStep})
		c.TurnEye(-dx*eyeTurn, zAxis)
	}},
	{"Ctrl+Shift+MiddleButton", "Ctrl+Shift+middle", "Turn the camera", func(_ *Session, c *scene.Camera, dx, dy float64) {
		c.TurnEye(dx*eyeTurn, yAxis)
		c.TurnEye(dy*eyeTurn, xAxis)
	}},
	{"RightButton", "Right drag", "Zoom", func(_ *Session, c *scene.Camera, _, dy float64) { c.Zoom(math.Exp(-dy/100), 0, 0) }},
	{"Ctrl+RightButton", "Ctrl+right", "Scale the mesh", func(s *Session, _ *scene.Camera, _, dy float64) {
		factor := math.Exp(-dy / 50)
		s.Scene.Stretch(factor, factor, factor)
	}},
	{"Shift+RightButton", "Shift+right", "Move the light", func(s *Session, _ *scene.Camera, dx, dy float64) {
		lamp := r3.Vec{X: s.Scene.Lamp[0], Y: s.Scene.Lamp[1], Z: s.Scene.Lamp[2]}
		if lamp == (r3.Vec{}) {
			lamp = zAxis
		}
		lamp = r3.Rotate(r3.Rotate(lamp, dx/200, yAxis), dy/200, xAxis)
		s.Scene.Lamp = scene.Lamp{lamp.X, lamp.Y, lamp.Z, s.Scene.Lamp[3]}
	}},
}

// The camera moves by eyeStep, or turns by as many radians, for each point.
const eyeStep, eyeTurn = 1.0 / 400, 180 / math.Pi / 400

func turnFreely(_ *Session, c *scene.Camera, dx, dy float64) {
	c.Turn(dy/2, xAxis)
	c.Turn(dx/2, yAxis)
}

func (s *Session) halfSide() float64 { return float64(min(s.Scene.Width, s.Scene.Height)) / 2 }

// Drag applies a move of the pointer, in pixels, with a button such as
// "Ctrl+RightButton" held, on a display with density pixels to a point.
func (s *Session) Drag(button string, by [2]float64, density float64) {
	if i := slices.IndexFunc(drags, func(d drag) bool { return d.button == button }); i >= 0 {
		drags[i].move(s, &s.Scene.Camera, by[0]/density, by[1]/density)
		s.Message = ""
	}
}

// Click probes what a pixel shows.
func (s *Session) Click(at [2]float64) {
	s.Message = ""
	if !s.Scene.Pick(at[0], at[1]) && s.Scene.Isolation == scene.NoIsolation {
		s.Scene.Deselect()
	}
}

// Scroll zooms towards a pixel by some notches of the wheel.
func (s *Session) Scroll(notches float64, at [2]float64) {
	x, y := at[0]-float64(s.Scene.Width)/2, float64(s.Scene.Height)/2-at[1]
	s.Scene.Camera.Zoom(math.Exp(0.15*notches), x/s.halfSide(), y/s.halfSide())
	s.report("zoom")
}
