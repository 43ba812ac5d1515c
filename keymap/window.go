package keymap

import (
	"cmp"
	"image"
	"math"

	"fevis/internal/parts/command"
	"fevis/scene"
)

var (
	side       = func(label string) command.Argument[int] { return command.Integer(label, 1, scene.MaxSide) }
	coordinate = func(label string) command.Argument[int] { return command.Integer(label, math.MinInt16, math.MaxInt16) }
	geometry   = forms{command.With2(command.Several(coordinate, "X", "Y"), command.Several(side, "WIDTH", "HEIGHT"), setGeometry)}
)

// windowCommands are about the whole window, however many views it has.
var windowCommands = ofWindow(table{
	{Name: "window_size", Help: "Set the size of the window or picture", Forms: forms{command.With(command.Several(side, "WIDTH", "HEIGHT"), setSize)}},
	{Name: "window_geometry", Help: "Place the window on the screen, and set its size", Forms: geometry},
	{Name: "window", Help: "Run window_geometry, by its name in GLVis's scripts", Forms: geometry},
	{Name: "window_title", Help: "Name the window", Forms: forms{command.With(command.Text("TEXT"), assign(func(s *Session) *string { return &s.Title }))}},
	{Name: "resize", Help: "Scale the window or picture", Forms: forms{command.With(command.Positive("FACTOR"), resize)}},
	{Name: "keys", Help: "Press keys", Forms: forms{command.With(command.Name("KEYS"), func(s *Session, keys string) error {
		s.Keys(keys)
		return nil
	})}},
	command.Switch("help", "Show the keys in the window", offOn, func(s *Session) *bool { return &s.ShowHelp }).Command().WithCurrent(nil),
	{Name: "help_page", Help: "Turn the help's pages, if the window is too small for one", Forms: forms{command.With(nextOrPrevious, turnHelpPage)}},
	{
		Name: "prompt", Help: "Open the command line, filled in for a command",
		Forms: forms{command.With(command.Optional(command.Name("COMMAND"), ""), openPrompt)},
	},
	action("dismiss", "Close the help, or else end the selection", dismiss),
	action("quit", "Close the window", infallible(func(s *Session) { s.Quit = true })),
})

func ofWindow(commands table) table {
	for i, c := range commands {
		commands[i] = c.OfWindow()
	}
	return commands
}

func dismiss(s *Session) error {
	if s.ShowHelp {
		s.ShowHelp = false
		return nil
	}
	return s.dispatch("select", infallible(func(view *Session) { view.Scene.Deselect() }))
}

// size returns the size of the whole picture, in pixels.
func (s *Session) size() image.Point {
	if s.Host != nil {
		return s.Host.Size()
	}
	return image.Pt(s.Scene.Width, s.Scene.Height)
}

func (s *Session) setSize(width, height int) {
	if s.Host != nil {
		s.Host.SetSize(image.Pt(width, height))
		return
	}
	s.Scene.Width, s.Scene.Height = width, height
}

func setSize(s *Session, points []int) error {
	pixels := func(points int) int { return min(int(math.Round(float64(points)*s.Scene.Density)), scene.MaxSide) }
	s.setSize(cmp.Or(s.FixedSize.X, pixels(points[0])), cmp.Or(s.FixedSize.Y, pixels(points[1])))
	return nil
}

func setGeometry(s *Session, corner, size []int) error {
	s.MoveTo = &image.Point{X: corner[0], Y: corner[1]}
	return setSize(s, size)
}

func resize(s *Session, factor float64) error {
	const smallest = 16
	scaled := func(pixels int) int {
		return int(min(max(math.Ceil(float64(pixels)*factor-1e-9), smallest), scene.MaxSide))
	}
	s.setSize(scaled(s.size().X), scaled(s.size().Y))
	return nil
}
