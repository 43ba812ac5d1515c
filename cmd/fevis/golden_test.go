package main

import (
	"image"
	"image/png"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/atomicfile"
)

// goldenPictures are command lines, with _ for a blank within an argument of -do.
var goldenPictures = map[string]string{
	"mesh":        "disc.mesh -k m",
	"grid":        "disc.mesh -k AemIIiii",
	"solution":    "disc.mesh -g disc.gf -k camm******",
	"solids":      "solids.xml -k aaa******",
	"nurbs":       "arch.mesh -k m@",
	"hanging":     "corner.mesh -k mn",
	"cut":         "-demo -k iMyyy*********",
	"flat-cut":    "disc.mesh -g disc.gf -k wyyymca******",
	"isosurfaces": "-demo -k emuuuuuuuuuuuuuuuuuuuuuuuuuvv*********",
	"curvature":   "-demo -k JJJJJm******",
	"tour":        "-demo -do tour_next",
	"attributes":  "disc.mesh -k #~11~11m",
	"arrows":      "disc.mesh -g disc-velocity.gf -k Rjlvvv***********",
	"displaced":   "disc.mesh -g disc-velocity.gf -k Rjlmnnnnnn********",
	"hierarchic":  "house.pfv -k Rjlm********",
}

func TestGoldenPictures(t *testing.T) {
	for name, line := range goldenPictures {
		t.Run(name, func(t *testing.T) {
			args := strings.Fields(line)
			for i := range args[1:] {
				if args[i] == "-do" {
					args[i+1] = strings.ReplaceAll(args[i+1], "_", " ")
				}
			}
			got, path := draw(t, append(args, "-ww", "360", "-wh", "300")...), sample("golden/"+name+".png")
			if *update {
				encoder := png.Encoder{CompressionLevel: png.BestCompression}
				require.NoError(t, atomicfile.Write(path, func(w io.Writer) error { return encoder.Encode(w, got) }))
			}
			// Drivers place some pixels of a line differently.
			assert.Less(t, unlike(got, readPicture(t, path)), 300)
		})
	}
}

func TestTheSameCommandDrawsTheSamePixels(t *testing.T) {
	args := []string{"-demo", "-k", "iMmuuuuuuuuuuuunA", "-ww", "300", "-wh", "200"}
	first := draw(t, args...)
	t.Setenv("GOMAXPROCS", "1")
	assert.Equal(t, first, draw(t, args...))
}

func TestALargePictureHasNoSeamsBetweenItsTiles(t *testing.T) {
	// The disc covers all of it, in white on black.
	picture := draw(t, "disc.mesh", "-g", "disc.gf", "-k", "Rjlg", "-do", "palette white", "-do", "zoom 8", "-ww", "4200", "-wh", "2100")
	require.Equal(t, image.Pt(4200, 2100), picture.Bounds().Size())
	assert.Zero(t, unlike(picture, image.White))
}
