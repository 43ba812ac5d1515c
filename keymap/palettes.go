package keymap

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"fevis/scene"
)

var paletteCommands = []command{
	{name: "palette_file", arguments: "FILE...", help: "Read more palettes from files in GLVis's form", run: readPalettes, current: func(s *Session) string {
		return quotedAll(s.Scene.PaletteFiles())
	}},
	{
		name: "palette", arguments: "NUMBER|NAME|next|previous", help: "Choose a palette; they are numbered from 1", run: choosePalette,
		current: func(s *Session) string { return quoted(paletteName(s)) }, names: paletteNames,
		state: func(s *Session) string { return fmt.Sprint(s.Scene.Look().Palette+1, " ", paletteName(s)) },
	},
	{name: "palette_name", arguments: "NAME", help: "Choose a palette by its name", run: namePalette, names: paletteNames},
	counting("palette_repeat", "Lay the palette over the range N times, there and back; a negative N flips it", -scene.MaxRepeat, scene.MaxRepeat,
		func(s *Session) int { return s.Scene.Tint.Repeat }, func(s *Session, n int) { s.Scene.Tint.Repeat = n + index(n == 0) }),
	counting("palette_colours", "Cut the palette into N bands, or for 0 into as many as it has itself", 0, scene.MaxBands,
		func(s *Session) int { return s.Scene.Tint.Bands }, func(s *Session, n int) { s.Scene.Tint.Bands = n + index(n == 1) }),
	toggle("palette_smooth", "Blend the bands of a palette that has them", offOn, func(s *Session) *bool { return &s.Scene.Tint.Smooth }),
	adjustable("opacity", "SHARE", "Let what is behind the faces show through", 0, 1,
		func(s *scene.Scene) *float64 { return &s.Tint.Opacity }, inSteps(20)),
	adjustable("opaque_at", "SHARE", "Choose where in the range of values they are then most opaque", 0, 1,
		func(s *scene.Scene) *float64 { return &s.Tint.OpaqueAt }, inSteps(4)),
}

// inSteps returns the step of an adjustable that takes n of them from 0 to 1.
func inSteps(n float64) func(x, steps float64) float64 {
	return func(x, steps float64) float64 { return (math.Round(n*x) + steps) / n }
}

// counting makes a command for a whole number from least to most.
func counting(name, help string, least, most int, get func(*Session) int, set func(*Session, int)) command {
	return numeric(name, "N", help, func(s *Session, x []float64) error {
		n, err := whole(x[0], least, most)
		if err != nil {
			return fmt.Errorf("%s takes a whole number from %d to %d", name, least, most)
		}
		set(s, n)
		return nil
	}).withCurrent(func(s *Session) string { return fmt.Sprint(get(s)) })
}

func paletteNames(s *Session) []string { return s.Scene.PaletteNames() }

func paletteName(s *Session) string { return paletteNames(s)[s.Scene.Look().Palette] }

func choosePalette(s *Session, args []string) error {
	if len(args) != 1 {
		return errArguments
	}
	names := paletteNames(s)
	i := slices.Index(names, args[0])
	if number, err := strconv.Atoi(args[0]); err == nil && i < 0 {
		i = number - 1
	} else if to, relative := position(args, s.Scene.Look().Palette, len(names)); relative {
		i = to
	}
	if i < 0 || i >= len(names) {
		return unknownPalette{args[0], len(names)}
	}
	s.Scene.Look().Palette = i
	return nil
}

// An unknownPalette is a mistake in the arguments of palette.
type unknownPalette struct {
	name  string
	known int
}

func (e unknownPalette) Error() string {
	return fmt.Sprintf("there is no palette %q; they are numbered from 1 to %d, and fevis -keys lists them", e.name, e.known)
}

func (unknownPalette) Unwrap() error { return ErrUsage }

func namePalette(s *Session, args []string) error {
	if len(args) != 1 {
		return errArguments
	}
	i := slices.Index(paletteNames(s), args[0])
	if i < 0 {
		return fmt.Errorf("there is no palette %q; fevis -keys lists them", args[0])
	}
	s.Scene.Look().Palette = i
	s.report(lookUp("palette"))
	return nil
}

func readPalettes(s *Session, paths []string) error {
	if len(paths) == 0 {
		return errArguments
	} else if s.OpenFile == nil {
		return errors.New("files cannot be read from here")
	}
	for _, path := range paths {
		file, err := s.OpenFile(path)
		if err != nil {
			return err
		}
		if err := errors.Join(s.Scene.ReadPalettes(path, file), file.Close()); err != nil {
			return err
		}
	}
	return nil
}

// UsePalette reads a file of palettes and chooses one by name. Either may be empty.
func (s *Session) UsePalette(file, name string) (err error) {
	if file != "" {
		err = readPalettes(s, []string{file})
	}
	if name != "" && err == nil {
		err = namePalette(s, []string{name})
	}
	return err
}
