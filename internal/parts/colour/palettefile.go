package colour

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"fevis/scene/basis"
)

// The limits on palette files.
const (
	mostPaletteBytes = 16 << 20
	mostPalettes     = 1000
	mostColours      = 4096
)

// With returns these palettes and those of a file in GLVis's form: "palette NAME RGBf" or
// "palette NAME RGBAf", and then colours, from 0 to 1. One with a known name takes that one's place.
func (ps Palettes) With(name string, file io.Reader) (Palettes, error) {
	limited := &io.LimitedReader{R: file, N: mostPaletteBytes}
	lines, number, r := bufio.NewScanner(limited), 0, paletteReader{all: slices.Clone(ps.all)}
	lines.Buffer(nil, mostPaletteBytes)
	var err error
	for err == nil && lines.Scan() {
		number++
		text, _, _ := strings.Cut(lines.Text(), "#")
		err = r.take(strings.Fields(text))
	}
	switch {
	case limited.N == 0:
		return ps, fmt.Errorf("%s: a palette file must be smaller than %d MB", name, mostPaletteBytes>>20)
	case lines.Err() != nil:
		return ps, fmt.Errorf("%s: %w", name, lines.Err())
	case err == nil && r.channels == 0:
		return ps, fmt.Errorf("%s: there is no palette in the file", name)
	case err == nil:
		err = r.finish()
	}
	if err != nil {
		return ps, fmt.Errorf("%s:%d: %w", name, number, err)
	}
	others := slices.DeleteFunc(slices.Clone(ps.files), func(other string) bool { return other == name })
	return Palettes{r.all, append(others, name)}, nil
}

type paletteReader struct {
	all []palette

	// These are of the palette that is being read.
	name     string
	channels int
	levels   []float64
}

func (r *paletteReader) take(words []string) error {
	if len(words) > 0 && words[0] == "palette" {
		if err := r.finish(); err != nil {
			return err
		}
		if len(words) < 3 || words[2] != "RGBf" && words[2] != "RGBAf" {
			return fmt.Errorf(`expected "palette NAME RGBf" or "palette NAME RGBAf"`)
		}
		r.name, r.channels, r.levels, words = words[1], len(words[2])-1, nil, words[3:]
	}
	for _, word := range words {
		level, err := strconv.ParseFloat(word, 64)
		switch {
		case r.channels == 0:
			return fmt.Errorf(`expected "palette", found %.40q`, word)
		case err != nil || !(level >= 0 && level <= 1):
			return fmt.Errorf("expected a number from 0 to 1, found %.40q", word)
		case len(r.levels) == r.channels*mostColours:
			return fmt.Errorf("a palette has at most %d colours", mostColours)
		default:
			r.levels = append(r.levels, level)
		}
	}
	return nil
}

func (r *paletteReader) finish() error {
	if r.channels == 0 {
		return nil
	}
	if len(r.levels) == 0 || len(r.levels)%r.channels != 0 {
		return fmt.Errorf("the palette %.40q has %d numbers, but needs %d for each colour", r.name, len(r.levels), r.channels)
	}
	p := palette{name: r.name, bands: len(r.levels) / r.channels}
	for levels := range slices.Chunk(r.levels, r.channels) {
		stop := [4]float64{3: 1}
		copy(stop[:], levels)
		p.stops = append(p.stops, stop)
	}
	if p.bands == 1 {
		p.stops = append(p.stops, p.stops[0])
	}
	p.places = basis.Uniform(len(p.stops))
	i := slices.Index(namesOf(r.all), p.name)
	switch {
	case i >= 0:
		r.all[i] = p
	case len(r.all) == mostPalettes:
		return fmt.Errorf("there can be at most %d palettes", mostPalettes)
	default:
		r.all = append(r.all, p)
	}
	return nil
}
