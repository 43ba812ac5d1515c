package keymap

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fevis/scene"
)

var appearanceCommands = []command{
	{
		name: "palette", arguments: "NUMBER|NAME|next|previous", help: "Choose a palette; they are numbered from 1", run: choosePalette,
		current: func(s *Session) string { return scene.PaletteNames()[s.Scene.Look().Palette] },
		names:   func(*Session) []string { return scene.PaletteNames() },
		state: func(s *Session) string {
			return fmt.Sprintf("%d %s", s.Scene.Look().Palette+1, scene.PaletteNames()[s.Scene.Look().Palette])
		},
	},
	toggle("light", "Light the mesh", offOn, func(s *Session) *bool { return &s.Scene.Lit }),
	setting("material", "Choose the material and lamps", materials[:], func(s *scene.Scene) *int { return &s.Look().Material }),
	toggle("background", "Choose the background", []string{"white", "black"}, func(s *Session) *bool { return &s.Scene.Dark }),
	toggle("antialias", "Smooth lines and outlines", offOn, func(s *Session) *bool { return &s.Scene.Antialias }),
	setting("axes", "Show the bounding box", []string{"none", "labelled", "box", "coloured"}, func(s *scene.Scene) *scene.Axes { return &s.Axes }),
	{name: "axis_labels", arguments: "X Y Z", help: "Name the axes", run: func(s *Session, args []string) error {
		if len(args) != len(s.Scene.AxisNames) {
			return errArguments
		}
		s.Scene.AxisNames = [3]string(args)
		return nil
	}, current: func(s *Session) string {
		return quoted(s.Scene.AxisNames[0]) + " " + quoted(s.Scene.AxisNames[1]) + " " + quoted(s.Scene.AxisNames[2])
	}},
	{name: "plot_caption", arguments: "TEXT", help: "Set the caption, and show it with the colour bar", run: func(s *Session, args []string) error {
		s.Scene.Caption = strings.Join(args, " ")
		s.Scene.Look().ColourBar, s.Scene.HideCaption = s.Scene.Look().ColourBar || s.Scene.Caption != "", false
		return nil
	}, current: func(s *Session) string { return quoted(s.Scene.Caption) }, filling: func(s *Session) string { return s.Scene.Caption }},
	choice("colorbar", "Show the colour bar, with or without the caption", []string{"off", "on", "uncaptioned"}, colourBarState,
		func(s *Session, i int) { s.Scene.Look().ColourBar, s.Scene.HideCaption = i > 0, i == 2 }).withSkip(func(s *Session) bool {
		return s.Scene.HideCaption && s.Scene.Caption == ""
	}),
}

var materials = [scene.Materials]string{"glossy", "satin", "matt", "golden", "three_lamps"}

func colourBarState(s *Session) int {
	shown := s.Scene.Look().ColourBar
	return index(shown) + index(shown && s.Scene.HideCaption)
}

func choosePalette(s *Session, args []string) error {
	if len(args) != 1 {
		return errArguments
	}
	names := scene.PaletteNames()
	i := slices.Index(names, args[0])
	if number, err := strconv.Atoi(args[0]); err == nil {
		i = number - 1
	} else if to, relative := position(args, s.Scene.Look().Palette, len(names)); relative {
		i = to
	}
	if i < 0 || i >= len(names) {
		return errArguments
	}
	s.Scene.Look().Palette = i
	return nil
}
