package keymap

import (
	"math"
	"slices"

	"fevis/scene"
)

// commands is the table of every command. Where GLVis's scripts have the same command, it has their name.
var commands []command

func init() { // not an initialiser, because "keys" leads back to the table
	// In this order, the commands' current arguments bring about a picture.
	commands = slices.Concat(sourceCommands, componentCommands, representationCommands, boxCommands, contentCommands, inspectionCommands, rangeCommands, attributeCommands, cutCommands,
		vectorCommands, paletteCommands, appearanceCommands, cameraCommands, placingCommands, subdivisionCommands, geometryCommands, feedCommands, motionCommands, windowCommands())
}

func windowCommands() []command {
	return []command{
		{name: "keys", arguments: "KEYS", help: "Press keys", run: func(s *Session, args []string) error {
			if len(args) != 1 {
				return errArguments
			}
			s.Keys(args[0])
			return nil
		}},
		{name: "screenshot", arguments: "[FILE]", help: "Write a PNG, or by its ending a JPEG, GIF, TIFF, BMP or PDF; by default to the next free fevis_s01.png", run: screenshot},
		numeric("snapshot", "", "Take a screenshot, or while the picture moves, start or stop recording", func(s *Session, _ []float64) error {
			if s.Animated() {
				return s.Do("record")
			}
			return s.Do("screenshot")
		}),
		exporting("gltf", "Write the faces and lines as binary glTF, by default to the next free fevis_s01.glb", Model),
		exporting("pdf", "Write the picture as a PDF that holds an image of three times the size, by default to the next free fevis_s01.pdf", Page),
		numeric("resize", "FACTOR", "Scale the window or picture", resize),
		toggle("help", "Show the keys in the window", offOn, func(s *Session) *bool { return &s.ShowHelp }).withCurrent(nil),
		{name: "help_page", arguments: "next|previous", help: "Turn the help's pages, if the window is too small for one", run: turnHelpPage},
		{name: "prompt", arguments: "[COMMAND]", help: "Open the command line, filled in for a command", run: openPrompt},
		action("dismiss", "Close the help, or else end the selection", dismiss),
		action("share", "Print and copy the command line that draws the present picture", share),
		action("quit", "Close the window", func(s *Session) { s.Quit = true }),
	}
}

func dismiss(s *Session) {
	if !s.ShowHelp {
		s.Scene.Deselect()
	}
	s.ShowHelp = false
}

func screenshot(s *Session, args []string) error {
	if len(args) > 1 {
		return errArguments
	}
	path, err := s.Screenshot(append(args, "")[0])
	if err == nil {
		s.Message = "wrote " + path
	}
	return err
}

func resize(s *Session, x []float64) error {
	if x[0] <= 0 {
		return errArguments
	}
	const smallest = 16
	for _, side := range []*int{&s.Scene.Width, &s.Scene.Height} {
		*side = int(min(max(math.Ceil(float64(*side)*x[0]-1e-9), smallest), scene.MaxSide))
	}
	return nil
}
