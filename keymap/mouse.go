package keymap

import (
	"math"
	"slices"

	"fevis/scene"
)

// A drag is what a mouse button does as the pointer moves right by dx and down by dy, in points.
type drag struct {
	button, name, help string
	move               func(s *scene.Scene, dx, dy, halfSide float64)
}

// drags has GLVis's buttons and speeds.
var drags = []drag{
	{"LeftButton", "Left drag", "Turn", func(s *scene.Scene, dx, dy, _ float64) {
		s.Camera.Turn(dy/2, axes["x"])
		s.Camera.TurnModel(dx/2, axes["z"])
	}},
	{"Shift+LeftButton", "Shift+left", "Turn freely", turnFreely},
	{"Ctrl+LeftButton", "Ctrl+left", "Turn freely", turnFreely},
	{"Alt+LeftButton", "Alt+left", "Tilt", func(s *scene.Scene, dx, _, _ float64) { s.Camera.Turn(dx/2, axes["z"]) }},
	{"MiddleButton", "Middle drag", "Move", func(s *scene.Scene, dx, dy, halfSide float64) { s.Camera.Pan(dx/halfSide, -dy/halfSide) }},
	{"RightButton", "Right drag", "Zoom", func(s *scene.Scene, _, dy, _ float64) { s.Camera.Zoom(math.Exp(-dy/100), 0, 0) }},
	{"Ctrl+RightButton", "Ctrl+right", "Scale the mesh", func(s *scene.Scene, _, dy, _ float64) {
		factor := math.Exp(-dy / 50)
		s.Stretch(factor, factor, factor)
	}},
}

func turnFreely(s *scene.Scene, dx, dy, _ float64) {
	s.Camera.Turn(dy/2, axes["x"])
	s.Camera.Turn(dx/2, axes["y"])
}

func (s *Session) halfSide() float64 { return float64(min(s.Scene.Width, s.Scene.Height)) / 2 }

// Drag applies a move of the pointer, in pixels, with a button such as
// "Ctrl+RightButton" held, on a display with density pixels to a point.
func (s *Session) Drag(button string, by [2]float64, density float64) {
	if i := slices.IndexFunc(drags, func(d drag) bool { return d.button == button }); i >= 0 {
		drags[i].move(s.Scene, by[0]/density, by[1]/density, s.halfSide()/density)
		s.Message = ""
	}
}

// Click probes what a pixel shows.
func (s *Session) Click(at [2]float64) {
	if s.Message = ""; !s.Scene.Pick(at[0], at[1]) && s.Scene.Isolation == scene.NoIsolation {
		s.Scene.Deselect()
	}
}

// Scroll zooms towards a pixel by some notches of the wheel.
func (s *Session) Scroll(notches float64, at [2]float64) {
	x, y := at[0]-float64(s.Scene.Width)/2, float64(s.Scene.Height)/2-at[1]
	s.Scene.Camera.Zoom(math.Exp(0.15*notches), x/s.halfSide(), y/s.halfSide())
	s.Message = "zoom: " + lookUp("zoom").state(s)
}
