package keymap

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/command"
	"fevis/scene"
)

var appearanceCommands = table{
	toggle("light", "Light the mesh", offOn, func(s *scene.Scene) *bool { return &s.Lit }),
	choice("material", "Choose the material and lamps", materials[:], func(s *scene.Scene) *int { return &s.Look().Material }).Command(),
	{
		Name: "light_position", Help: "Put the light in this direction: x is right, y is up, z is towards the eye; or if W is 1, at this point",
		Forms: forms{
			command.With2(clampedVector("X", "Y", "Z"), command.Optional(command.Number("W"), 0), placeLamp),
			command.Keyword("auto", infallible(func(s *Session) { s.Scene.Lamp = scene.Lamp{} })),
		},
		Current: func(s *Session) []string {
			if s.Scene.Lamp == (scene.Lamp{}) {
				return []string{"auto"}
			}
			return command.Exactly(s.Scene.Lamp[:]...)
		},
	},
	toggle("background", "Choose the background", []string{"white", "black"}, func(s *scene.Scene) *bool { return &s.Dark }),
	ring{
		Name: "line_colour", Help: "Choose the colour of edges and level lines; auto is the opposite of the background", Values: lineColourNames,
		Get: func(s *Session) int { return max(slices.Index(lineColours, s.Scene.LineColour), 0) },
		Set: func(s *Session, i int) { s.Scene.LineColour = lineColours[i] },
	}.Command(),
	toggle("antialias", "Smooth lines and outlines", offOn, func(s *scene.Scene) *bool { return &s.Antialias }),
	toggle("lower_cells", "Show the fractures, shells and beams among the elements", onOff, func(s *scene.Scene) *bool { return &s.HideLower }),
	choice("axes", "Show the bounding box", []string{"none", "labelled", "box", "coloured"}, func(s *scene.Scene) *scene.Axes { return &s.Axes }).Command(),
	{
		Name: "ruler_origin", Help: "Place the ruler; in 2D, z is a value",
		Forms: forms{
			command.With(command.Several(command.Number, "X", "Y", "Z"), placeRuler),
			command.Keyword("auto", infallible(func(s *Session) { s.Scene.Ruler = scene.Ruler{Style: s.Scene.Ruler.Style} })),
		},
		Current: func(s *Session) []string {
			if !s.Scene.Ruler.Placed {
				return []string{"auto"}
			}
			return command.Exactly(s.Scene.Ruler.Origin[:]...)
		},
		Filling: func(s *Session) string {
			origin := s.Scene.RulerOrigin()
			return withDigits(6, origin[:]...)
		},
	},
	choice("ruler", "Show lines or planes through the ruler's origin", []string{"none", "lines", "planes"},
		func(s *scene.Scene) *scene.RulerStyle { return &s.Ruler.Style }).Command(),
	{
		Name: "axis_labels", Help: "Name the axes",
		Forms:   forms{command.With(command.Several(command.Name, "X", "Y", "Z"), nameAxes)},
		Current: func(s *Session) []string { return slices.Clone(s.Scene.AxisNames[:]) },
	},
	formatCommand("axis_numberformat", "the box's coordinates", func(s *scene.Scene) *scene.NumberFormat { return &s.AxisFormat }),
	formatCommand("colorbar_numberformat", "the colour bar's values", func(s *scene.Scene) *scene.NumberFormat { return &s.ColourBarFormat }),
	{
		Name: "plot_caption", Help: "Set the caption, and show it with the colour bar",
		Forms:   forms{command.With(command.Text("TEXT"), setCaption)},
		Current: func(s *Session) []string { return []string{s.Scene.Caption} },
		Filling: func(s *Session) string { return s.Scene.Caption },
	},
	ring{
		Name: "colorbar", Help: "Show the colour bar, with or without the caption", Values: []string{"off", "on", "uncaptioned"},
		Get: func(s *Session) int {
			shown := s.Scene.Look().ColourBar
			return command.Index(shown) + command.Index(shown && s.Scene.HideCaption)
		},
		Set:   func(s *Session, i int) { s.Scene.Look().ColourBar, s.Scene.HideCaption = i > 0, i == 2 },
		Lacks: func(s *Session, i int) bool { return i == 2 && s.Scene.Caption == "" },
	}.Command(),
	{
		Name: "other_look", Help: "Set the palette, material and colour bar that return with the solution, or while that is coloured, with a quality or the attributes",
		Forms: forms{command.With3(command.Name("PALETTE"), command.Choice(materials[:]...), command.Choice(offOn...), setOtherLook)},
		Names: paletteNames, Kept: command.SavedOnly,
		Current: func(s *Session) []string {
			look := otherLook(s)
			return []string{paletteNames(s)[look.Palette], materials[look.Material], offOn[command.Index(look.ColourBar)]}
		},
	},
}

var materials = [scene.Materials]string{"glossy", "satin", "matt", "golden", "three_lamps"}

var (
	lineColourNames = []string{"auto", "black", "white", "grey", "red", "green", "blue", "orange"}
	lineColours     = []color.RGBA{
		{}, {0, 0, 0, 255}, {255, 255, 255, 255}, {128, 128, 128, 255},
		{215, 25, 25, 255}, {0, 150, 60, 255}, {20, 80, 230, 255}, {255, 140, 0, 255},
	}
)

func formatCommand(name, what string, field func(*scene.Scene) *scene.NumberFormat) entry {
	set := func(s *Session, text string) error {
		format, err := scene.ParseNumberFormat(text)
		if err == nil {
			*field(s.Scene) = format
		}
		return err
	}
	return entry{
		Name: name, Help: "Write " + what + " in a format of C's, such as %.3f or %+.2e",
		Forms: forms{
			command.Keyword("auto", infallible(func(s *Session) { *field(s.Scene) = scene.NumberFormat{} })),
			command.With(command.Name("FORMAT"), set),
		},
		Current: func(s *Session) []string { return []string{cmp.Or(field(s.Scene).String(), "auto")} },
		Filling: func(s *Session) string { return command.Quote(cmp.Or(field(s.Scene).String(), "%.4g")) },
	}
}

func placeLamp(s *Session, at r3.Vec, w float64) error {
	s.Scene.Lamp = scene.Lamp{at.X, at.Y, at.Z, float64(command.Index(w != 0))}
	return nil
}

func placeRuler(s *Session, origin []float64) error {
	s.Scene.Ruler = scene.Ruler{Style: max(s.Scene.Ruler.Style, scene.RulerLines), Origin: [3]float64(origin), Placed: true}
	return nil
}

func nameAxes(s *Session, names []string) error {
	s.Scene.AxisNames = [3]string(names)
	return nil
}

func setCaption(s *Session, text string) error {
	s.Scene.Caption, s.Scene.HideCaption = text, false
	if text != "" {
		s.Scene.Look().ColourBar = true
	}
	return nil
}

func otherLook(s *Session) *scene.Look {
	if s.Scene.Colouring == scene.NoColouring {
		return s.Scene.LookOf(scene.ByJacobian)
	}
	return s.Scene.LookOf(scene.NoColouring)
}

func setOtherLook(s *Session, name string, material, colourBar int) error {
	palette, err := paletteNamed(s, name)
	if err == nil {
		*otherLook(s) = scene.Look{Palette: palette, Material: material, ColourBar: colourBar == 1}
	}
	return err
}
