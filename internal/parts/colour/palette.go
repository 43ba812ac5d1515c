// Package colour turns values into colours: scales, palettes and lighting, and the colour bar and legend that explain them.
package colour

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"
	"sync"

	"fevis/scene/basis"
)

// A recipe is a palette in short: its stops are each "percent:rrggbb".
type recipe struct {
	name  string
	bands int
	stops string
}

// A palette runs linearly between stops, which are placed from 0 to 1. If bands
// is not 0, it shows only that many evenly spaced colours, unless it is smoothed.
type palette struct {
	name   string
	bands  int
	places []float64
	stops  [][4]float64 // red, green, blue and opacity, from 0 to 1
}

var standardPalettes = sync.OnceValue(func() (all []palette) {
	for _, r := range recipes {
		p := palette{name: r.name, bands: r.bands}
		for word := range strings.FieldsSeq(r.stops) {
			var percent float64
			var rgb uint32
			fmt.Sscanf(word, "%g:%x", &percent, &rgb)
			p.places = append(p.places, percent/100)
			p.stops = append(p.stops, [4]float64{float64(rgb>>16) / 255, float64(rgb>>8&255) / 255, float64(rgb&255) / 255, 1})
		}
		if r.name == "lithology" {
			p = p.striped()
		}
		all = append(all, p)
	}
	return all
})

// striped makes each band lighter or darker than its neighbours, by the golden ratio's sequence.
func (p palette) striped() palette {
	bands := palette{name: p.name, bands: p.bands, places: basis.Uniform(p.bands)}
	for i, x := range bands.places {
		colour, shift := p.at(x), 0.3*math.Remainder(float64(i)*math.Phi, 1)
		for k := range colour[:3] {
			colour[k] = min(max(colour[k]+shift, 0), 1)
		}
		bands.stops = append(bands.stops, colour)
	}
	return bands
}

// Palettes are the standard ones, in GLVis's order, and then those that were read. The value does not change.
type Palettes struct {
	all   []palette
	files []string
}

// Standard returns the palettes that are built in.
func Standard() Palettes { return Palettes{all: standardPalettes()} }

// Names returns the names of the palettes, in order.
func (ps Palettes) Names() []string { return namesOf(ps.all) }

// Files returns the names of the files that were read.
func (ps Palettes) Files() []string { return slices.Clone(ps.files) }

// Sample returns the colours of palette i, from the lowest value to the highest.
func (ps Palettes) Sample(i int, t Tint) []color.RGBA { return ps.all[i].sample(t) }

func namesOf(palettes []palette) (names []string) {
	for _, p := range palettes {
		names = append(names, p.name)
	}
	return names
}

// Tint says how a palette is laid over the range of values.
type Tint struct {
	// Repeat lays it there and back that many times, starting from its end if it is negative. It is never 0.
	Repeat int
	// Bands, if not 0, is the number of its colours. Smooth blends them.
	Bands  int
	Smooth bool
	// Below an Opacity of 1, faces fade further the farther their values are from OpaqueAt, a share of the range.
	Opacity, OpaqueAt float64
}

// The limits on a Tint.
const (
	MaxRepeat = 100
	MaxBands  = 1024
)

// A palette is sampled into paletteSize colours, or up to four times as many if it repeats.
const paletteSize = 1024

func (p *palette) sample(t Tint) []color.RGBA {
	bands, repeats := t.Bands, max(t.Repeat, -t.Repeat)
	if bands == 0 {
		bands = p.bands
	}
	colours := make([]color.RGBA, paletteSize*min(repeats, 4))
	for i := range colours {
		share := float64(i) / float64(len(colours)-1)
		x := math.Abs(math.Remainder(share*float64(repeats), 2))
		if t.Repeat < 0 {
			x = 1 - x
		}
		if bands > 1 && !t.Smooth {
			x = min(math.Floor(x*float64(bands))/float64(bands-1), 1)
		}
		c := p.at(x)
		if t.Opacity < 1 { // GLVis's law
			c[3] *= t.Opacity * math.Exp(-math.Abs(share-t.OpaqueAt))
		}
		level := func(x float64) uint8 { return uint8(math.Round(255 * x * c[3])) }
		colours[i] = color.RGBA{level(c[0]), level(c[1]), level(c[2]), level(1)}
	}
	return colours
}

func (p *palette) at(x float64) (colour [4]float64) {
	next, _ := slices.BinarySearch(p.places, x)
	next = max(next, 1)
	t := (x - p.places[next-1]) / (p.places[next] - p.places[next-1])
	for k := range colour {
		colour[k] = (1-t)*p.stops[next-1][k] + t*p.stops[next][k]
	}
	return colour
}

// Faded returns opaque colours with an opacity.
func Faded(colours []color.RGBA, opacity float64) (result []color.RGBA) {
	level := func(x uint8) uint8 { return uint8(math.Round(opacity * float64(x))) }
	for _, c := range colours {
		result = append(result, color.RGBA{level(c.R), level(c.G), level(c.B), level(c.A)})
	}
	return result
}

// At returns the colour at a share of the way through some colours.
func At(colours []color.RGBA, share float64) color.RGBA {
	if share > 0 {
		return colours[min(int(min(share, 1)*float64(len(colours))), len(colours)-1)]
	}
	return colours[0]
}
