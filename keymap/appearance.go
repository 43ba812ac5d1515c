package keymap

import (
	"cmp"
	"slices"
	"strings"

	"fevis/scene"
)

var appearanceCommands = []command{
	toggle("light", "Light the mesh", offOn, func(s *Session) *bool { return &s.Scene.Lit }),
	setting("material", "Choose the material and lamps", materials[:], func(s *scene.Scene) *int { return &s.Look().Material }),
	{name: "light_position", arguments: "X Y Z [W]|auto", run: placeLamp,
		help: "Put the light in this direction: x is right, y is up, z is towards the eye; or if W is 1, at this point",
		current: func(s *Session) string {
			if s.Scene.Lamp == (scene.Lamp{}) {
				return "auto"
			}
			return exactly(s.Scene.Lamp[:]...)
		}},
	toggle("background", "Choose the background", []string{"white", "black"}, func(s *Session) *bool { return &s.Scene.Dark }),
	toggle("antialias", "Smooth lines and outlines", offOn, func(s *Session) *bool { return &s.Scene.Antialias }),
	toggle("lower_cells", "Show the fractures, shells and beams among the elements", []string{"on", "off"}, func(s *Session) *bool { return &s.Scene.HideLower }),
	setting("axes", "Show the bounding box", []string{"none", "labelled", "box", "coloured"}, func(s *scene.Scene) *scene.Axes { return &s.Axes }),
	{name: "ruler_origin", arguments: "X Y Z|auto", help: "Place the ruler; in 2D, z is a value", run: placeRuler,
		current: func(s *Session) string {
			if !s.Scene.Ruler.Placed {
				return "auto"
			}
			return exactly(s.Scene.Ruler.Origin[:]...)
		},
		filling: func(s *Session) string {
			origin := s.Scene.RulerOrigin()
			return withDigits(6, origin[:]...)
		}},
	setting("ruler", "Show lines or planes through that point", []string{"none", "lines", "planes"}, func(s *scene.Scene) *scene.RulerStyle { return &s.Ruler.Style }),
	{name: "axis_labels", arguments: "X Y Z", help: "Name the axes", run: func(s *Session, args []string) error {
		if len(args) != len(s.Scene.AxisNames) {
			return errArguments
		}
		s.Scene.AxisNames = [3]string(args)
		return nil
	}, current: func(s *Session) string {
		return quotedAll(s.Scene.AxisNames[:])
	}},
	formatCommand("axis_numberformat", "the box's coordinates", func(s *scene.Scene) *scene.NumberFormat { return &s.AxisFormat }),
	formatCommand("colorbar_numberformat", "the colour bar's values", func(s *scene.Scene) *scene.NumberFormat { return &s.ColourBarFormat }),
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

func formatCommand(name, what string, field func(*scene.Scene) *scene.NumberFormat) command {
	return command{
		name: name, arguments: "FORMAT|auto", help: "Write " + what + " in a format of C's, such as %.3f or %+.2e",
		current: func(s *Session) string { return quoted(cmp.Or(field(s.Scene).String(), "auto")) },
		filling: func(s *Session) string { return quoted(cmp.Or(field(s.Scene).String(), "%.4g")) },
		run: func(s *Session, args []string) (err error) {
			if len(args) != 1 {
				return errArguments
			}
			var format scene.NumberFormat
			if args[0] != "auto" {
				format, err = scene.ParseNumberFormat(args[0])
			}
			if err == nil {
				*field(s.Scene) = format
			}
			return err
		},
	}
}

func placeLamp(s *Session, args []string) error {
	if slices.Equal(args, auto) {
		s.Scene.Lamp = scene.Lamp{}
		return nil
	}
	if len(args) == 3 {
		args = append(args, "0")
	}
	x, err := parseNumbers(args, 4)
	if err == nil {
		s.Scene.Lamp = scene.Lamp{nearby(x[0]), nearby(x[1]), nearby(x[2]), float64(index(x[3] != 0))}
	}
	return err
}

func placeRuler(s *Session, args []string) error {
	ruler := &s.Scene.Ruler
	if slices.Equal(args, auto) {
		ruler.Placed = false
		return nil
	}
	x, err := parseNumbers(args, 3)
	if err == nil {
		*ruler = scene.Ruler{Style: max(ruler.Style, scene.RulerLines), Origin: [3]float64(x), Placed: true}
	}
	return err
}
