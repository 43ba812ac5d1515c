package main

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene/basis"
)

func ripples(x r3.Vec) []float64 { return []float64{math.Sin(40*x.X) * math.Cos(30*x.Y+35*x.Z)} }

func saddle(x r3.Vec) []float64 { return []float64{x.X*x.Y + x.Z*x.Z} }

func TestEdgesAreWhole(t *testing.T) {
	for _, view := range [][]string{
		{"-k", "Rjl", "-ww", "1920", "-wh", "1080"},
		{"-k", "Rj", "-ww", "641", "-wh", "857"},
		{"-k", "Rl", "-ww", "829", "-wh", "446"},
		{"-k", "jl", "-do", "view 10 30", "-ww", "700", "-wh", "600"},
	} {
		args := slices.Concat([]string{"disc.mesh", "-g", "disc.gf"}, view)
		withFaces, edges := draw(t, append(args, "-k", "m")...), draw(t, append(args, "-k", "me")...)
		var all, hidden int
		eachPixel(edges, func(at image.Point, colour color.Color) {
			if alike(colour, color.Black) {
				all++
				if !alike(withFaces.At(at.X, at.Y), color.Black) {
					hidden++
				}
			}
		})
		assert.Greater(t, all, 500, view)
		assert.Zero(t, hidden, view)
	}
}

func TestAFilmIsScaledAndCutAsACube(t *testing.T) {
	pictures := func(thickness float64) (all []image.Image) {
		flatten := func(x r3.Vec) r3.Vec {
			return r3.Vec{X: x.X * (1 + 0.3*x.Z*x.Y), Y: x.Y, Z: thickness * x.Z * (1 + x.X*(1-x.X))}
		}
		path := writeMesh(t, specimen.Grid{Shape: basis.Hexahedron, Cells: 3, Order: 2, Bend: flatten}.Mesh(2, saddle))
		cut := fmt.Sprint("cut 0 0 ", 0.5*thickness, " 0 0 1")
		for _, keys := range []string{"smM", "smMi"} {
			all = append(all, draw(t, small(path, "-do", cut, "-k", keys)...))
		}
		return append(all, draw(t, small(path, "-k", "Rjl", "-do", cut)...), draw(t, small(path, "-k", "se", "-do", "iso 0.6")...))
	}
	cube := pictures(1)
	for _, thickness := range []float64{1e-5, 1e-6, 1e-9} {
		for i, film := range pictures(thickness) {
			assert.Less(t, unlike(film, cube[i]), 150, "picture %d at %g", i, thickness)
		}
	}
}

// writeCubes writes a grid of n³ cubes whose vertices wrap round after some of them, with the first few listed twice.
func writeCubes(t *testing.T, n, period, twice int) string {
	var elements, vertices strings.Builder
	for e := range n*n*n + twice {
		elements.WriteString("\n1 5")
		for _, corner := range basis.Hexahedron.Corners() {
			i, j, k := (e%n+corner[0])%period, (e/n%n+corner[1])%period, (e/n/n%n+corner[2])%period
			fmt.Fprint(&elements, " ", i+period*(j+period*k))
		}
	}
	for v := range period * period * period {
		fmt.Fprintln(&vertices, v%period, v/period%period, v/period/period)
	}
	path := filepath.Join(t.TempDir(), "cubes.mesh")
	text := fmt.Sprint("MFEM mesh v1.0\ndimension 3\nelements ", n*n*n+twice, &elements, "\nboundary 0\nvertices ", period*period*period, " 3\n", &vertices)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestSolidsWhoseFacesHaveTwins(t *testing.T) {
	for _, keys := range []string{"", "ii"} {
		want := draw(t, small(writeCubes(t, 3, 4, 0), "-k", keys)...)
		for _, twice := range []int{5, 27} {
			assert.Zero(t, unlike(draw(t, small(writeCubes(t, 3, 4, twice), "-k", keys)...), want), "%d listed twice, keys %q", twice, keys)
		}
	}
	path := filepath.Join(t.TempDir(), "picture.png")
	said, err := run(t, small(writeCubes(t, 4, 4, 0), "-k", "aaam", "-o", path)...)
	require.NoError(t, err)
	assert.Contains(t, said, "every face is shared by two elements")
	assert.Less(t, unlike(readPicture(t, path), draw(t, small(writeCubes(t, 3, 4, 0), "-k", "aaam")...)), 600, "but for the rims of inner faces")
}

func TestFacesOfACutOfWholeElementsFollowTheCutsKeys(t *testing.T) {
	// The plane lies between elements, so that a cut through them has the same faces.
	path := writeMesh(t, specimen.Grid{Shape: basis.Hexahedron, Cells: 2}.Mesh(2, saddle))
	for _, keys := range []string{"", "M", "MM", "e", "eM", "E"} {
		through := draw(t, small(path, "-k", "l"+keys+"i")...)
		assert.Less(t, unlike(draw(t, small(path, "-k", "l"+keys+"ii")...), through), 250, keys)
	}
}

func TestWarnings(t *testing.T) {
	cube := writeMesh(t, specimen.Grid{Shape: basis.Hexahedron, Cells: 2}.Mesh(2, saddle))
	for line, want := range map[string]string{
		"-k e":                                        "the faces are hidden (e), and so are the lines (m)",
		"-k e -do iso_7":                              "there is no isosurface at those levels; the values run from 0 to 2",
		"-k e -do cut_2_0_0_1_0_0":                    "no cut or isosurface is in view",
		"-do cut_-1_0_0_1_0_0":                        "the cutting plane hides all of it",
		"-do cut_0.1_0_0_1_0_0 -k i":                  "no element is wholly behind the cutting plane",
		"-k # -do show_none":                          "all its attributes are hidden",
		"-do show__boundary_none":                     "no face has a boundary attribute that is shown",
		"-k JJ -do threshold_-1":                      "no element is as bad as the threshold",
		"-do viewcenter_9_9":                          "it is out of view",
		"-do viewcenter_9_9 -do zoom_50":              "it is out of view",
		"-k em -do zoom_3000 -do viewcenter_0.1_0.13": "it is out of view",
		"-k emmc -do levellines_5_6_3":                "there is no line at those levels; the values run from 0 to 2",
		"-do zoom_1e-5":                               "it covers no pixel",
		"-do opacity_0":                               "the faces are wholly transparent",
		"-k l -do palette_white":                      "the faces have the colour of the background",
		"-k l -do palette_gray -do valuerange_-2_-1":  "the picture is empty",
		"-k L -do valuerange_0_1":                     "the scale is not logarithmic: the range starts at 0",
		"-k L -do valuerange_1e-60_1":                 "the scale is not logarithmic: the range spans more than 50 decades",
		"-k L#":                                       "the scale is not logarithmic: the colours stand for attributes",
	} {
		said, err := run(t, small(append(arguments(line), "-m", cube, "-o", filepath.Join(t.TempDir(), "picture.png"))...)...)
		require.NoError(t, err, said)
		assert.Contains(t, said, want, line)
		assert.Equal(t, 1, strings.Count(said, "\n"), said)
	}
}

func TestHeightsBesideASpike(t *testing.T) {
	grid := specimen.Grid{Shape: basis.Quadrilateral, Cells: 4}
	withSpike := func(size float64) string { // in the far corner, so that it hides little
		return writeMesh(t, grid.Mesh(2, func(x r3.Vec) []float64 {
			return []float64{x.X*x.Y + size*math.Max(0, 8*(x.Y-x.X-0.875))}
		}))
	}
	plain := withSpike(0)
	for _, view := range []string{"-k m", "-k jm", "-k m -do zoom_8"} {
		args := small(append(arguments(view), "-do", "valuerange 0 1")...)
		want := draw(t, append(args, plain)...)
		for _, size := range []float64{1e8, 1e37} {
			got, differing := draw(t, append(args, withSpike(size))...), 0
			eachPixel(got, func(at image.Point, colour color.Color) {
				if at.X > 250 && at.Y > 90 && !alike(colour, want.At(at.X, at.Y)) {
					differing++
				}
			})
			assert.Less(t, differing, 200, "%g with %s", size, view)
		}
	}
}

func TestWallsAreTheSameForAnyHugeValue(t *testing.T) {
	filled := func(fill float64) image.Image {
		path := writeMesh(t, specimen.Grid{Shape: basis.Triangle, Cells: 4}.Mesh(1, func(x r3.Vec) []float64 {
			if x.Y > 0.9 {
				return []float64{fill}
			}
			return []float64{0.5 + 0.4*x.X}
		}))
		return draw(t, small(path, "-do", "valuerange 0 1")...)
	}
	assert.Zero(t, unlike(filled(9.97e36), filled(1e20)))
}

func TestArrowsBesideASpike(t *testing.T) {
	arrows := func(spike float64) image.Image {
		path := writeMesh(t, specimen.Grid{Shape: basis.Quadrilateral, Cells: 20}.Mesh(1, func(x r3.Vec) []float64 {
			if x.X+x.Y == 0 {
				return []float64{spike, 0}
			}
			return []float64{0.5, 0.5 * x.X}
		}))
		return draw(t, small(path, "-k", "Rjlevvv**********", "-do", "valuerange 0 1")...)
	}
	want := arrows(1)
	require.Greater(t, unlike(want, image.White), 5000)
	assert.Less(t, unlike(arrows(1e14), want), 50)
}
