package scene

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"
	"sync"
)

// A palette runs linearly between stops, each "percent:rrggbb". If bands is not
// 0, it shows only that many evenly spaced colours.
type palette struct {
	name  string
	bands int
	stops string
}

// paletteSize is the number of colours into which a palette is sampled.
const paletteSize = 1024

// PaletteNames returns the palettes' names, in GLVis's order.
func PaletteNames() (names []string) {
	for _, p := range palettes {
		names = append(names, p.name)
	}
	return names
}

func paletteIndex(name string) int { return slices.Index(PaletteNames(), name) }

// sampledPalettes make each palette's colours when they are first needed.
var sampledPalettes = func() (sampled []func() []color.RGBA) {
	for _, p := range palettes {
		sampled = append(sampled, sync.OnceValue(p.sample))
	}
	return sampled
}()

func (p palette) sample() []color.RGBA {
	var places []float64
	var stops [][3]float64
	for word := range strings.FieldsSeq(p.stops) {
		var percent float64
		var rgb uint32
		fmt.Sscanf(word, "%g:%x", &percent, &rgb)
		places = append(places, percent/100)
		stops = append(stops, [3]float64{float64(rgb >> 16), float64(rgb >> 8 & 255), float64(rgb & 255)})
	}
	colours := make([]color.RGBA, paletteSize)
	for i := range colours {
		x := float64(i) / (paletteSize - 1)
		if p.bands > 0 {
			x = float64(i*p.bands/paletteSize) / float64(p.bands-1)
		}
		next, _ := slices.BinarySearch(places, x)
		next = max(next, 1)
		t := (x - places[next-1]) / (places[next] - places[next-1])
		channel := func(k int) uint8 { return uint8(math.Round((1-t)*stops[next-1][k] + t*stops[next][k])) }
		colours[i] = color.RGBA{channel(0), channel(1), channel(2), 255}
	}
	return colours
}
