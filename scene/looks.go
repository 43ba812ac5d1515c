package scene

import (
	"io"
	"slices"
)

// A Look is the settings of which the solution has one set, and every Colouring another.
type Look struct {
	Palette   int // an index of PaletteNames
	Material  int // below Materials
	ColourBar bool
}

func (d *fieldData) standardLook() Look {
	switch {
	case d.field != nil && d.mesh.SpaceDim < 3:
		return Look{Palette: paletteIndex("jet-like"), Material: 3}
	case d.field != nil:
		return Look{Palette: paletteIndex("vivid"), Material: 3}
	case d.mesh.Dim == 3:
		return Look{Palette: paletteIndex("white"), Material: 4}
	}
	return Look{Palette: paletteIndex("bone"), Material: 3}
}

// Look returns the settings for what is now coloured.
func (s *Scene) Look() *Look { return s.LookOf(s.Colouring) }

// LookOf returns the settings for a colouring, or for the solution.
func (s *Scene) LookOf(c Colouring) *Look { return &s.looks[min(c, 1)] }

func paletteIndex(name string) int { return slices.Index(PaletteNames(), name) }

// PaletteNames returns the standard palettes' names, and then those of the palettes that were read.
func (s *Scene) PaletteNames() []string { return s.palettes.Names() }

// ReadPalettes adds the palettes of a file in GLVis's form: "palette NAME RGBf" or
// "palette NAME RGBAf", and then colours, from 0 to 1. One with a known name takes that one's place.
func (s *Scene) ReadPalettes(name string, file io.Reader) (err error) {
	s.palettes, err = s.palettes.With(name, file)
	return err
}

// PaletteFiles returns the names of the files that were read.
func (s *Scene) PaletteFiles() []string { return s.palettes.Files() }
