package main

import (
	"image"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	xdraw "golang.org/x/image/draw"

	"fevis/internal/dev/testrig"
)

// goldenPictures are command lines, as arguments takes them. Between them they have every kind of layer and overlay.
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

	"whole-elements":      "-demo -k iiyyyM*********",
	"boundary":            "disc.mesh -g disc.gf -k Rjlb***********",
	"boundary-attributes": "disc.mesh -k ##",
	"contours":            "disc.mesh -g disc.gf -k Rjl*********** -do iso_-0.5_0.2",
	"polar-grid":          "disc.mesh -g disc-velocity.gf -k Rjle******** -do displaced__mesh_polar",
	"direction":           "disc.mesh -g disc-velocity.gf -k Rjlc******** -do component_direction",
	"logarithmic":         "disc.mesh -g disc-velocity.gf -k c -do valuerange_0.05_1 -k Lmm***",
	"translucent":         "-demo -k uuuuuuuuuuuuuuuuuuuuuuuuu********* -do opacity_0.4",
	"selected":            "disc.mesh -do select_2",
	"ruler":               "solids.xml -k aaa****** -do ruler_planes",
	"coloured-axes":       "solids.xml -k aag******",
	"ordering":            "disc.mesh -do ordering_arrows",
	"caption":             "disc.mesh -g disc.gf -k Rjl -do plot__caption_A_caption",
	"displacement-lines":  "disc.mesh -g disc-velocity.gf -k Rjlev********",
	"curves":              "../cmd/fevis/testdata/helix.vtk -k mc******",
	"undefined":           "../cmd/fevis/testdata/undefined.vtk -k Rjlmc********",
	"polyhedra":           "../cmd/fevis/testdata/polyhedra.vtk -k mM********** -do cut_0_0_1.5_0.1_0_1",
	"lower-cells":         "../cmd/fevis/testdata/fracture.vtk -k mec******",
	"smoothed":            "-demo -k Amm*********",

	"three-fields":   "disc.mesh -g disc-velocity.gf -g u=disc.gf -k c***** -do arrows_scaled__plain -do iso__field_disc-velocity -do iso_0.4_0.8",
	"coloured-iso":   "../cmd/fevis/testdata/two-fields.vtk -k emc**** -do iso__field_radius -do iso_0.8",
	"views":          "-k Rjl********** -do title_auto disc.mesh -g u=disc.gf + disc.mesh -g v=disc-velocity.gf -k Am -do shared__bar -do layout_2_1",
	"overlay":        "disc.mesh -g disc.gf -k Rjlmc******** + corner.mesh -do overlay",
	"overlay-solids": "solids.mesh -g solids.gf -k ******** + box.mesh -do overlay",
}

// goldenSlack is the count of pixels that may differ from a golden picture, for the rounding of another processor.
const goldenSlack = 12

func drawGolden(t *testing.T, name string) (got image.Image, path string) {
	drawn := filepath.Join(t.TempDir(), "picture.png")
	said, err := run(t, append(arguments(goldenPictures[name]), "-ww", "360", "-wh", "300", "-o", drawn)...)
	require.NoError(t, err, said)
	require.Equal(t, name == "undefined", said != "", said)
	return readPicture(t, drawn), sample("golden/" + name + ".png")
}

func TestGoldenPictures(t *testing.T) {
	for name := range goldenPictures {
		t.Run(name, func(t *testing.T) {
			got, path := drawGolden(t, name)
			if *update {
				writePicture(t, path, got)
			}
			assert.LessOrEqual(t, unlike(got, readPicture(t, path)), goldenSlack)
		})
	}
}

func TestOtherDriversDrawTheSame(t *testing.T) {
	for _, driver := range testrig.Drivers {
		t.Run(driver.Name, func(t *testing.T) {
			driver.Use(t)
			for name, line := range goldenPictures {
				got, path := drawGolden(t, name)
				want := readPicture(t, path)
				if strings.Contains(line, "-k A") { // drivers take their samples at different places
					got, want = halved(halved(got)), halved(halved(want))
				}
				// A pixel whose centre lies on the edge between two faces may go to either.
				assert.LessOrEqual(t, unlike(got, want), 200, name)
			}
		})
	}
}

func halved(picture image.Image) image.Image {
	half := image.NewRGBA(image.Rectangle{Max: picture.Bounds().Size().Div(2)})
	xdraw.BiLinear.Scale(half, half.Rect, picture, picture.Bounds(), xdraw.Src, nil)
	return half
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
