package keymap

import (
	"cmp"
	"image"
	"math"
	"strings"

	"fevis/scene"
)

var geometryCommands = []command{
	numeric("window_size", "WIDTH HEIGHT", "Set the size of the window or picture", setSize),
	numeric("window_geometry", "X Y WIDTH HEIGHT", "Place the window on the screen, and set its size", setGeometry),
	numeric("window", "X Y WIDTH HEIGHT", "The same, as GLVis's scripts name it", setGeometry),
	{name: "window_title", arguments: "TEXT", help: "Name the window", run: func(s *Session, args []string) error {
		s.Title = strings.Join(args, " ")
		return nil
	}},
}

func setSize(s *Session, x []float64) error {
	width, errWidth := whole(x[0], 1, scene.MaxSide)
	height, errHeight := whole(x[1], 1, scene.MaxSide)
	if err := cmp.Or(errWidth, errHeight); err != nil {
		return err
	}
	pixels := func(points int) int { return min(int(math.Round(float64(points)*s.Scene.Density)), scene.MaxSide) }
	s.Scene.Width, s.Scene.Height = cmp.Or(s.FixedSize.X, pixels(width)), cmp.Or(s.FixedSize.Y, pixels(height))
	return nil
}

func setGeometry(s *Session, x []float64) error {
	left, errLeft := whole(x[0], math.MinInt16, math.MaxInt16)
	top, errTop := whole(x[1], math.MinInt16, math.MaxInt16)
	err := cmp.Or(errLeft, errTop)
	if err == nil {
		err = setSize(s, x[2:])
	}
	if err == nil {
		s.MoveTo = &image.Point{X: left, Y: top}
	}
	return err
}
