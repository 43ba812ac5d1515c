package keymap_test

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/loaders"
	"fevis/scene"
	"fevis/scene/basis"
)

func slope(x, _, _ float64) []float64 { return []float64{1 + 99*x} }

func (b *bench) frame() *scene.Frame {
	b.Scene.Refine()
	return b.Scene.Frame()
}

func (b *bench) texts() (texts []string) {
	b.Scene.Width, b.Scene.Height = 1000, 1000 // leaves room for all
	for _, item := range b.frame().Overlay {
		if item.Text != "" {
			texts = append(texts, item.Text)
		}
	}
	return slices.Compact(texts)
}

func assertRange(t *testing.T, low, high float64, b *bench, why ...any) {
	t.Helper()
	values := b.Scene.ValueRange()
	assert.InDeltaSlice(t, []float64{low, high}, []float64{values.Min, values.Max}, 1e-6, why...)
}

func TestCameraRotmatAndTranslate(t *testing.T) {
	b := benchOf(t, "hex", 1, slope)
	seen := func(x r3.Vec) []float64 {
		x = b.frame().ModelView.Move(x)
		return []float64{x.X, x.Y, x.Z}
	}
	b.do("rotmat 0 1 0 0  -1 0 0 0  0 0 1 0  0 0 0 1", "translate 0.5 0.25 0")
	assert.InDeltaSlice(t, []float64{0.5, 0.75, -2.5}, seen(r3.Vec{X: 1}), 1e-12)
	b.do("view 0 0", "camera 3 0 0  -2 0 0  1 0 5")
	assert.InDeltaSlice(t, []float64{1, 2, -3}, seen(r3.Vec{Y: 1, Z: 2}), 1e-12)
	assert.Error(t, b.Do("camera 0 0 1  0 0 1  0 0 2"))
	assert.Error(t, b.Do("rotmat 1 0 0 0  0 1 0 0  0 0 -1 0  0 0 0 1"))
}

func TestAutoscale(t *testing.T) {
	for mode, want := range map[string][2]float64{"off": {100, 1}, "on": {199, 2}, "value": {199, 1}, "mesh": {100, 2}} {
		b := benchOf(t, "quad", 1, slope)
		b.do("autoscale " + mode)
		wider := mapped(b.Scene.Mesh(), func(x, y, _ float64) []float64 { return []float64{2 * x, y} })
		b.Scene.Update(wider, fitted(wider, 1, slope))
		assertRange(t, 1, want[0], b, mode)
		assert.InDelta(t, want[1], b.Scene.Box()[0].Max, 1e-9, mode)
	}
}

func TestNumberFormats(t *testing.T) {
	b := benchOf(t, "quad", 1, slope)
	b.do("colorbar on", "colorbar_numberformat %+.1e")
	assert.Subset(t, b.texts(), []string{"+1.0e+00", "+1.0e+02"})
	for _, format := range []string{"%s", "%n", "%999999f", "%.1f%.1f", "%*f", "%[2]f", "x%f", "%"} {
		assert.Error(t, b.Do("axis_numberformat "+format), format)
	}
}

func TestPalettes(t *testing.T) {
	b := benchOf(t, "quad", 1, slope)
	red, blue := color.RGBA{255, 0, 0, 255}, color.RGBA{0, 0, 255, 255}
	require.Len(t, scene.PaletteNames(), 43)
	require.NoError(t, b.UsePalette("flag.txt", "flag"))
	assert.Equal(t, []color.RGBA{red, blue}, slices.Compact(b.frame().Palette))
	b.do("palette_repeat -3")
	assert.Equal(t, []color.RGBA{blue, red, blue, red}, slices.Compact(b.frame().Palette))
	b.do("palette_repeat 1", "keys !")
	assert.InDelta(t, 127.5, b.frame().Palette[512].R, 1)
	assert.False(t, b.frame().Translucent)
	b.do("palette 45")
	assert.Equal(t, color.RGBA{51, 51, 51, 51}, b.frame().Palette[0])
	assert.Subset(t, b.CommandLine(), []string{"palette_file flag.txt", "palette mist"})

	assert.ErrorContains(t, b.Do("palette_file short.txt"), "short.txt:3: ")
	assert.ErrorContains(t, b.Do("palette_file wild.txt"), `wild.txt:3: expected a number from 0 to 1, found "255"`)
	assert.Len(t, b.Scene.PaletteNames(), 45)
}

func TestEqualEndsGiveOneLevelLine(t *testing.T) {
	b := benchOf(t, "quad", 1, slope)
	b.do("lines levels", "keys c")
	require.Equal(t, scene.StandardIntervals+1, b.frame().Layers[0].Levels.Count)
	for _, logarithmic := range []string{"off", "on"} {
		for level, line := range map[float64]string{0: "levellines 0 0 1", 42: "levellines 42 42 7"} {
			b.do("log_scale "+logarithmic, line)
			levels := b.frame().Layers[0].Levels
			assert.Equal(t, 1, levels.Count)
			assert.InDelta(t, level, levels.Value(0), 1e-12)
			assert.Positive(t, levels.Step)
			assert.Contains(t, b.CommandLine(), line)
		}
	}
}

func TestOpacity(t *testing.T) {
	b := benchOf(t, "hex", 1, slope)
	b.Keys("kkkkk,,")
	f := b.frame()
	assert.True(t, f.Translucent)
	assert.InDelta(t, 255*0.75, f.Palette[0].A, 1)
	assert.InDelta(t, 255*0.75/math.E, f.Palette[len(f.Palette)-1].A, 1)
}

func TestToggleAttributes(t *testing.T) {
	b := benchOf(t, "hex", 1, slope)
	b.do("toggle_attributes 2 3 2;")
	assert.Equal(t, []int32{1, 2, 4, 5, 6}, b.Scene.BoundaryAttributes.List())
	b.do("toggle_attributes 0 5 ;")
	assert.Equal(t, []int32{5}, b.Scene.BoundaryAttributes.List())
	b.do("toggle_attributes 7")
	assert.Nil(t, b.Scene.BoundaryAttributes)
}

func TestLogScale(t *testing.T) {
	b := benchOf(t, "quad", 1, slope)
	b.Keys("Lmmc")
	b.do("levellines 1 100 2")
	assert.Subset(t, b.texts(), []string{"1", "10", "100"})
	body := b.frame().Layers[0]
	assert.InDelta(t, 10, body.Levels.Value(1), 1e-9)
	require.Greater(t, len(body.Drawing.Vertices), 20, "the heights of a linear field are now curved")
	for _, v := range body.Drawing.Vertices {
		value := 1 + 99*(float64(v.Position[0])+0.5)
		require.InDelta(t, body.Drawing.Units.Value(1+99*math.Log10(value)/2), v.Position[2], 1e-5)
	}
	b.Scene.Iso.Position = scene.IsoPositions / 2
	assert.InDeltaSlice(t, []float64{10}, b.Scene.IsoValues(), 1e-9)
	b.do("valuerange -1 1")
	assert.False(t, b.frame().Values.Logarithmic)
}

func TestFunctionsOfVectorsOnACurvedMesh(t *testing.T) {
	for _, shape := range []string{"tri", "quad"} {
		m := mapped(unitMesh(t, shape, 2), func(x, y, _ float64) []float64 { return []float64{x, y + x*x/4} })
		b := newBench(t, m, fitted(m, 2, func(x, y, _ float64) []float64 { return []float64{x*x + 3*y, x + y} }))
		b.Keys("UUuuuu")
		assertRange(t, 1, 3, b, "divergence")
		b.Keys("u")
		assert.InDelta(t, -2, b.Scene.ValueRange().Middle(), 1e-6, "curl")
		b.Keys("u")
		assertRange(t, 4, math.Sqrt(17), b, "anisotropy")
		b.Keys("ueee")
		assertRange(t, -1, 3, b, "det(I + grad u) is 4x − 1")
	}
}

func TestDirectionDoesNotRing(t *testing.T) {
	b := benchOf(t, "quad", 2, func(x, y, _ float64) []float64 { return []float64{x - 0.7, y - 0.3} })
	b.Keys("UUu")
	assertRange(t, -math.Pi, math.Pi, b)
	d := b.frame().Layers[0].Drawing
	for _, v := range d.Vertices {
		if x, y := float64(v.Position[0])-0.2, float64(v.Position[1])+0.2; math.Abs(y) > 1e-3 {
			require.InDelta(t, d.Units.Value(math.Atan2(y, x)), v.Value, 1e-4)
		}
	}
}

func TestDofNumbers(t *testing.T) {
	d, err := loaders.OpenWith("../testdata/disc.mesh", "../testdata/disc.gf", "")
	require.NoError(t, err)
	field, places := d.Mesh.Fields[0], map[int]basis.Point{}
	for e := range d.Mesh.Len() {
		var geometry basis.Bezier
		d.Mesh.Geometry(e, &geometry)
		for _, dof := range field.Dofs.On(e) {
			var x basis.Point
			geometry.Value(dof.At, x[:2])
			if earlier, seen := places[dof.Number]; seen {
				require.InDeltaSlice(t, earlier[:], x[:], 1e-9, "neighbours agree on where it is")
			}
			places[dof.Number] = x
		}
	}
	require.Len(t, places, field.Dofs.Count)

	b := newBench(t, d.Mesh, field)
	b.Keys("Rjnnnn")
	texts := b.texts()
	for number := range places {
		assert.Contains(t, texts, fmt.Sprint(number))
	}
}

func TestUndefinedValuesAreInTheLegend(t *testing.T) {
	b := benchOf(t, "quad", 2, slope)
	b.Keys("c")
	assert.NotContains(t, b.texts(), "NaN, ∞")
	b = benchOf(t, "quad", 2, func(x, _, _ float64) []float64 { return []float64{math.Sqrt(x - 0.2)} })
	b.Keys("c")
	assert.Contains(t, b.texts(), "NaN, ∞")
}

func TestReliefFollowsTheValues(t *testing.T) {
	b := benchOf(t, "hex", 1, slope)
	b.Keys("wwwww")
	reach := basis.Empty()
	for _, v := range b.frame().Layers[0].Drawing.Vertices {
		reach.Add(float64(v.Position[0]))
	}
	assert.InDeltaSlice(t, []float64{-0.5, 0.5 + 0.05*math.Sqrt(3)}, []float64{reach.Min, reach.Max}, 1e-6)
}

func TestRulerAndGrid(t *testing.T) {
	b := benchOf(t, "quad", 1, func(x, _, _ float64) []float64 { return []float64{x, 0} })
	b.Keys("`")
	assert.Len(t, b.frame().Strokes, 3)
	b.Keys("`dd")
	f := b.frame()
	assert.Len(t, f.Panes, 3)
	require.Len(t, f.Layers, 3)
	along, across := f.Layers[1].Levels, f.Layers[2].Levels
	assert.InDelta(t, 2, along.Value(along.Count-1), 1e-9)
	assert.InDelta(t, along.Step, across.Step, 1e-9)
}

func TestSpinningAndRecording(t *testing.T) {
	b := benchOf(t, "hex", 1, slope)
	b.Keys("S~E~E~E0")
	require.True(t, b.Animated())
	require.NoError(t, b.Animate(time.Second/2))
	_, phi, _ := b.Scene.Camera.Angles()
	assert.InDelta(t, 40-20, phi, 1e-9)
	b.Keys("S")
	require.NoError(t, b.Animate(time.Hour))
	_, phi, _ = b.Scene.Camera.Angles()
	assert.InDelta(t, 20-40.0/25, phi, 1e-9, "a recording's frames are evenly spaced")
	b.Keys("..")
	require.NoError(t, b.Animate(time.Second))
	b.Keys(".G")
	assert.False(t, b.Animated())
	require.NoError(t, b.Press("Ctrl+P"))
	assert.Equal(t, []string{"screenshot", "frame", "model", "page"}, b.written)
}

func TestEveryPageOfTheHelpIsLegible(t *testing.T) {
	for _, meshKind := range meshKinds {
		b := benchOfKind(t, meshKind, "vector")
		b.Scene.Width, b.Scene.Height = 800, 700
		b.Keys("?")
		var shown []scene.HelpGroup
		for len(shown) < len(b.Help()) {
			groups, footer := b.HelpPage()
			f := scene.NewFrame(800, 700, 1)
			f.AddHelp(groups, footer)
			require.Greater(t, f.Overlay[len(f.Overlay)-1].TextSize, 11.5)
			shown = append(shown, groups...)
			require.NoError(t, b.Press("Tab"))
		}
		assert.Equal(t, b.Help(), shown)
	}
}

func TestACloseUpFromWithinTheModelStaysSmall(t *testing.T) {
	b := benchOfKind(t, "solid", "none")
	b.do("translate 0 0 2", "zoom 1e6")
	assert.Less(t, len(b.frame().Layers[0].Drawing.Triangles), 100_000)
}
