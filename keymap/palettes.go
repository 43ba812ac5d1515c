package keymap

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"fevis/internal/parts/command"
	"fevis/scene"
)

var paletteCommands = table{
	{
		Name: "palette_file", Help: "Read more palettes from files in GLVis's form",
		Forms:   forms{command.With(command.Repeated(command.Path("FILE")), readPalettes)},
		Current: func(s *Session) []string { return s.Scene.PaletteFiles() },
	},
	{
		Name: "palette", Help: "Choose a palette; they are numbered from 1",
		Forms:   forms{command.With(nextOrPrevious, stepPalette), command.With(command.Name("NUMBER|NAME"), choosePalette)},
		Current: func(s *Session) []string { return []string{paletteName(s)} },
		State:   func(s *Session) string { return fmt.Sprint(s.Scene.Look().Palette+1, " ", paletteName(s)) },
		Names:   paletteNames,
	},
	{Name: "palette_name", Help: "Choose a palette by its name", Forms: forms{command.With(command.Name("NAME"), namePalette)}, Names: paletteNames},
	{
		Name: "palette_repeat", Help: "Lay the palette over the range N times, there and back; a negative N flips it",
		Forms: forms{command.With(command.IntegerBetween("N", -scene.MaxRepeat, scene.MaxRepeat), func(s *Session, n int) error {
			s.Scene.Tint.Repeat = cmp.Or(n, 1)
			return nil
		})},
		Current: func(s *Session) []string { return integers(s.Scene.Tint.Repeat) },
	},
	{
		Name: "palette_colours", Help: "Cut the palette into N bands, or for 0 into as many as it has itself",
		Forms: forms{command.With(command.IntegerBetween("N", 0, scene.MaxBands), func(s *Session, n int) error {
			s.Scene.Tint.Bands = n
			if n == 1 { // a palette has two ends
				s.Scene.Tint.Bands = 2
			}
			return nil
		})},
		Current: func(s *Session) []string { return integers(s.Scene.Tint.Bands) },
	},
	toggle("palette_smooth", "Blend the bands of a palette that has them", offOn, func(s *scene.Scene) *bool { return &s.Tint.Smooth }),
	amount{"opacity", "SHARE", "Let what is behind the faces show through", 0, 1,
		func(s *scene.Scene) *float64 { return &s.Tint.Opacity }, inSteps(20)}.command(),
	amount{"opaque_at", "SHARE", "Choose where in the range of values translucent faces are most opaque", 0, 1,
		func(s *scene.Scene) *float64 { return &s.Tint.OpaqueAt }, inSteps(4)}.command(),
}

func paletteNames(s *Session) []string { return s.Scene.PaletteNames() }

func paletteName(s *Session) string { return paletteNames(s)[s.Scene.Look().Palette] }

func stepPalette(s *Session, step int) error {
	s.Scene.Look().Palette = cyclicStep(s.Scene.Look().Palette, step, len(paletteNames(s)))
	return nil
}

func choosePalette(s *Session, word string) error {
	names := paletteNames(s)
	i := slices.Index(names, word)
	number, err := strconv.Atoi(word)
	if err == nil && i < 0 {
		i = number - 1
	}
	if i < 0 || i >= len(names) {
		return unknownPalette{word, len(names)}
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

func paletteNamed(s *Session, name string) (int, error) {
	if i := slices.Index(paletteNames(s), name); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("there is no palette %q; fevis -keys lists them", name)
}

func namePalette(s *Session, name string) error {
	i, err := paletteNamed(s, name)
	if err == nil {
		s.Scene.Look().Palette = i
		s.report("palette")
	}
	return err
}

func readPalettes(s *Session, paths []string) error {
	if s.OpenFile == nil {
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
		err = namePalette(s, name)
	}
	return err
}
