package render

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// The pictures of these tests show the unit square from above, or the unit cube cut at cutHeight.
const (
	side      = 100 // pixels
	zoom      = 1.7
	pixel     = 2 / zoom / side
	cutHeight = 0.37
)

// pointAt returns what a pixel's centre shows.
func pointAt(x, y int) r3.Vec {
	return r3.Vec{X: 0.5 + (float64(x)+0.5-side/2)*pixel, Y: 0.5 - (float64(y)+0.5-side/2)*pixel, Z: cutHeight}
}

// A sample is a field that its elements hold exactly, and how it is shown.
type sample struct {
	shape    basis.Shape
	order    int
	field    func(r3.Vec) []float64
	rational bool // the field's last component is a denominator
	scale    scene.Scale
	angular  bool
}

func (s sample) valueAt(x r3.Vec) float64 {
	if s.shape.Dim() < 3 {
		x.Z = 0
	}
	values := s.field(x)
	if s.rational {
		floats.Scale(1/values[len(values)-1], values)
		values = values[:len(values)-1]
	}
	switch {
	case s.angular:
		return math.Atan2(values[1], values[0])
	case len(values) > 1:
		return floats.Norm(values, 2)
	}
	return values[0]
}

func (s sample) scene() *scene.Scene {
	m := specimen.Grid{Shape: s.shape, Cells: 2, SpaceDim: 2}.Mesh(s.order, s.field)
	field := m.Fields[0]
	if s.rational {
		field = &mesh.Field{Components: field.Components - 1, Order: s.order, Values: func(e int, dst *basis.Bezier) {
			m.Fields[0].Values(e, dst)
			dst.Components, dst.Rational = dst.Components-1, true
		}}
	}
	view := scene.New(m, field, side, side)
	view.Lit, view.Camera.Perspective, view.Logarithmic = false, false, s.scale.Logarithmic
	view.Camera.Look(0, 0)
	view.Camera.Zoom(zoom, 0, 0)
	if s.angular {
		view.Component = scene.Direction
	}
	view.SetValueRange(s.scale.Interval)
	if s.shape.Dim() == 3 {
		view.Elements, view.Cut = scene.Hidden, scene.Cut{Mode: scene.CutThrough, Point: basis.Point{2: cutHeight}, Phi: -90}
	}
	return view
}

func (s sample) frame() *scene.Frame { return inGreen(s.scene().Frame()) }

// inGreen leaves a frame one layer, in which green is the share of the scale, and ink is red.
func inGreen(f *scene.Frame) *scene.Frame {
	f.Layers, f.Palette = f.Layers[len(f.Layers)-1:], nil
	f.Layers[0].Ink = red
	for green := range 256 {
		f.Palette = append(f.Palette, color.RGBA{G: uint8(green), A: 255})
	}
	return f
}

func linear(least, most float64) scene.Scale {
	return scene.Scale{Interval: basis.Interval{Min: least, Max: most}}
}

func logarithmic(least, most float64) scene.Scale {
	return scene.Scale{Interval: basis.Interval{Min: least, Max: most}, Logarithmic: true}
}

// bowl rises from 1 to about 5, and has no symmetry.
func bowl(x r3.Vec) float64 { return 1 + x.X + 1.5*x.X*x.Y + x.Y*x.Y + 0.3*x.Y + x.Z*(x.X-0.2*x.Z+0.2) }

func scalar(x r3.Vec) []float64 { return []float64{bowl(x)} }

func vector(x r3.Vec) []float64 { return []float64{2 - 1.5*x.X*x.X, 0.3 + x.X*x.Y - 2*x.Y + 1.5*x.X} }

// checkColours compares the pixels within a part of the square with the field, and with its level lines if the frame has any.
func (s sample) checkColours(t *testing.T, name string, drawn *image.RGBA, f *scene.Frame, within func(r3.Vec) bool) {
	t.Helper()
	var worstColour, worstInk, allInk float64
	checked, levels := 0, f.Layers[0].Levels
	for y := range side {
		for x := range side {
			at := pointAt(x, y)
			if min(at.X, at.Y, 1-at.X, 1-at.Y) < pixel || !within(at) {
				continue
			}
			share := func(dx, dy float64) float64 { return s.scale.Share(s.valueAt(r3.Add(at, r3.Vec{X: dx, Y: dy}))) }
			perPixel := math.Hypot(share(pixel/2, 0)-share(-pixel/2, 0), share(0, pixel/2)-share(0, -pixel/2))
			ink := 0.0
			for i := range levels.Count {
				ink = max(ink, min(0.5+f.LineWidth/2-math.Abs(share(0, 0)-s.scale.Share(levels.Value(i)))/perPixel, 1))
			}
			got := drawn.RGBAAt(x, y)
			worstInk = max(worstInk, math.Abs(float64(got.R)/255-ink))
			if got.R == 0 {
				worstColour = max(worstColour, math.Abs(float64(got.G)/255-min(max(share(0, 0), 0), 1))-perPixel/4)
			}
			checked, allInk = checked+1, allInk+ink
		}
	}
	assert.Greater(t, checked, side, name)
	assert.Equal(t, levels.Count > 0, allInk > side/2, name)
	assert.Less(t, worstColour, 1.5/255, name)
	assert.Less(t, worstInk, 0.15, name)
}

func everywhere(r3.Vec) bool { return true }

func thirds(sc scene.Scale) scene.Levels {
	if sc.Logarithmic {
		return scene.Levels{First: math.Log(sc.At(1.0 / 3)), Step: math.Log(sc.Max/sc.Min) / 3, Count: 2, Logarithmic: true}
	}
	return scene.Levels{First: sc.At(1.0 / 3), Step: sc.Length() / 3, Count: 2}
}

// scales has a sample for each kind of scale, on faces and within solids.
var scales = []sample{
	{shape: basis.Quadrilateral, order: 2, field: scalar, scale: linear(1, 5)},
	{shape: basis.Triangle, order: 2, field: scalar, scale: logarithmic(1, 5)},
	{shape: basis.Triangle, order: 2, field: vector, scale: linear(-1, 1.4), angular: true},
	{shape: basis.Hexahedron, order: 2, field: scalar, scale: linear(1, 5)},
	{shape: basis.Hexahedron, order: 2, field: scalar, scale: logarithmic(1, 5)},
}

func TestDrawEveryVariant(t *testing.T) {
	r := offscreen(t)
	for _, s := range scales {
		for options := range 1 << 4 {
			inked, smoothed, clipped, paged := options&1 != 0, options&2 != 0, options&4 != 0, options&8 != 0
			f, within := s.frame(), everywhere
			f.Antialias, r.limits = smoothed, askLimits()
			if inked {
				f.Layers[0].Levels = thirds(s.scale)
			}
			if paged {
				r.limits.bufferTexels = 0
			}
			if clipped { // at x = 0.8
				f.Layers[0].Clip = tess.Plane{Normal: r3.Vec{X: 1}, Offset: 0.3}
				within = func(at r3.Vec) bool { return at.X < 0.8-pixel }
			}
			name := fmt.Sprintf("%v, %v, options %04b", s.shape, s.scale, options)
			drawn := picture(t, r, f)
			s.checkColours(t, name, drawn, f, within)
			assert.Equal(t, clipped, drawn.RGBAAt(side/2+27, side/2) == white, name)
		}
	}
	for _, v := range allVariants() {
		if !v.widened && (r.limits.samples >= samples || !v.multisampled) {
			assert.True(t, slices.ContainsFunc(variantsIn(r), v.hasMacrosOf), "%+v was not drawn", v)
		}
	}
}

func TestDrawEveryKindOfLineInColour(t *testing.T) {
	r := offscreen(t)
	for _, s := range scales {
		for _, paged := range []bool{false, true} {
			r.limits = askLimits()
			if paged {
				r.limits.bufferTexels = 0
			}
			// The edges alone are drawn, as seams and then as curves.
			for _, width := range []float64{1, curveWidth} {
				f := s.frame()
				l, buffers := &f.Layers[0], *f.Layers[0].Drawing.Buffers
				buffers.Triangles, l.Seams = nil, width == 1
				if !l.Seams {
					buffers.Curves = buffers.Edges
				}
				l.Drawing = &tess.Drawing{Buffers: &buffers, Units: l.Drawing.Units, ToUnits: l.Drawing.ToUnits}
				drawn, covered := picture(t, r, f), 0
				for x := side/2 - 10; x < side/2+10; x++ {
					for y := 15; y < 35 && s.shape != basis.Triangle; y++ {
						if got := drawn.RGBAAt(x, y); got != white {
							covered++
						}
					}
				}
				if s.shape != basis.Triangle {
					assert.Equal(t, 20*int(width), covered, "%v", s.shape)
				}
				for y := 15; y < 45; y++ {
					want := s.scale.Share(s.valueAt(r3.Vec{X: 0.5, Y: pointAt(0, y).Y, Z: cutHeight}))
					assert.InDelta(t, want, float64(drawn.RGBAAt(side/2, y).G)/255, 0.02, "%v, %v", s.shape, s.scale)
				}
			}
		}
	}
	for _, v := range allVariants() {
		assert.True(t, !v.widened || slices.ContainsFunc(variantsIn(r), v.hasMacrosOf), "%+v was not drawn", v)
	}
}

func TestDrawEveryFormOfField(t *testing.T) {
	r := offscreen(t)
	plane := func(x r3.Vec) []float64 { return []float64{1 + x.X + 2*x.Y + x.Z} }
	ratio := func(x r3.Vec) []float64 { return []float64{bowl(x), 1 + 0.2*x.X} }
	vectorRatio := func(x r3.Vec) []float64 { return append(vector(x), x.Y, 1+0.2*x.X) }
	for shape := basis.Triangle; shape <= basis.Pyramid; shape++ {
		for name, s := range map[string]sample{
			"linear":          {order: 1, field: plane, scale: linear(1, 4.5)},
			"not unrolled":    {order: map[int]int{2: 11, 3: 6}[shape.Dim()], field: scalar, scale: linear(1, 5)},
			"rational":        {order: 2, field: ratio, rational: true, scale: linear(1, 4.5)},
			"magnitude":       {order: 2, field: vector, scale: linear(0.5, 2.7)},
			"rational vector": {order: 2, field: vectorRatio, rational: true, scale: linear(0.5, 2.7)},
		} {
			s.shape = shape
			f := s.frame()
			s.checkColours(t, fmt.Sprint(shape, " ", name), picture(t, r, f), f, everywhere)
		}
	}
}

// Each of these fields is the bowl in disguise, so that single precision alone would lose it.
func TestDrawHardData(t *testing.T) {
	r := offscreen(t)
	times := func(factor float64, components int) func(r3.Vec) []float64 {
		return func(x r3.Vec) []float64 {
			return []float64{0.6 * factor * bowl(x), 0.8 * factor * bowl(x)}[:components]
		}
	}
	offset := func(origin, unit float64, components int) func(r3.Vec) []float64 {
		return func(x r3.Vec) []float64 { return []float64{origin + unit*bowl(x), 0}[:components] }
	}
	tinyVector := func(x r3.Vec) []float64 { return floats.ScaleTo(make([]float64, 2), 1e-200, vector(x)) }
	for name, s := range map[string]sample{
		"huge":                     {field: times(1e200, 1), scale: linear(0.6e200, 3e200)},
		"huge vectors":             {field: times(1e200, 2), scale: linear(1e200, 5e200)},
		"tiny vectors":             {field: times(1e-200, 2), scale: linear(1e-200, 5e-200)},
		"tiny vectors' logarithms": {field: times(1e-200, 2), scale: logarithmic(1e-200, 5e-200)},
		"tiny vectors' directions": {field: tinyVector, scale: linear(-1, 1.4), angular: true},
		"offset":                   {field: offset(1e9, 0.01, 1), scale: linear(1e9+0.01, 1e9+0.05)},
		"offset magnitudes":        {field: offset(101325, 0.01, 2), scale: linear(101325.01, 101325.05)},
		"offset logarithms":        {field: offset(101325, 0.01, 1), scale: logarithmic(101325.01, 101325.05)},
		"logarithms near 1":        {field: offset(10, 0.2, 1), scale: logarithmic(10.2, 11)},
	} {
		for _, s.shape = range []basis.Shape{basis.Quadrilateral, basis.Tetrahedron} {
			s.order = 2
			if s.angular && s.shape.Dim() == 3 {
				continue
			}
			f := s.frame()
			f.Layers[0].Levels = thirds(s.scale)
			s.checkColours(t, fmt.Sprint(name, " ", s.shape), picture(t, r, f), f, everywhere)
		}
	}
}

func TestDrawBesideASpike(t *testing.T) {
	r := offscreen(t)
	for _, size := range []float64{1e8, -1e20, 1e37, 1e300} {
		for _, components := range []int{1, 2} {
			field := func(x r3.Vec) []float64 {
				if x.X+x.Y < 1e-9 {
					return []float64{size, size}[:components]
				}
				return []float64{bowl(x), 0}[:components]
			}
			for _, scale := range []scene.Scale{linear(1, 5), logarithmic(1, 5)} {
				s := sample{shape: basis.Quadrilateral, order: 2, field: field, scale: scale}
				f := s.frame()
				f.Layers[0].Levels = thirds(scale)
				drawn, name := picture(t, r, f), fmt.Sprint(size, components, scale)
				s.checkColours(t, name, drawn, f, func(at r3.Vec) bool { return max(at.X, at.Y) > 0.5+pixel })
				beside := f.Palette[255]
				if size < 0 && components == 1 {
					beside = f.Palette[0]
				}
				assert.Equal(t, beside, drawn.RGBAAt(15, side-15), name)
			}
		}
	}
}

func TestDrawMagnitudesOverManyDecades(t *testing.T) {
	r := offscreen(t)
	// Three of the four elements are at the foot of the scale, where the squares of their components underflow.
	field := func(x r3.Vec) []float64 {
		if x.X+x.Y < 1e-9 {
			return []float64{1, 0}
		}
		return []float64{0.6e-36 * bowl(x), 0.8e-36 * bowl(x)}
	}
	s := sample{shape: basis.Quadrilateral, order: 2, field: field, scale: logarithmic(1e-40, 1)}
	f := s.frame()
	s.checkColours(t, "", picture(t, r, f), f, func(at r3.Vec) bool { return max(at.X, at.Y) > 0.5+pixel })
}

func TestDrawContoursFarBelowTheRange(t *testing.T) {
	r := offscreen(t)
	for _, scale := range []scene.Scale{linear(0, 1e12), linear(0, 1e38), logarithmic(1, 1e12)} {
		s := sample{shape: basis.Quadrilateral, order: 2, field: scalar, scale: scale}
		for name, c := range map[string]struct {
			set   func(*scene.Scene)
			count int
		}{
			"contours":    {func(view *scene.Scene) { view.Lines, view.Iso.Values = scene.NoLines, []float64{2, 3} }, 2},
			"level lines": {func(view *scene.Scene) { view.SetLevelLines(basis.Interval{Min: 2, Max: 3}, 1) }, 2},
			"one line":    {func(view *scene.Scene) { view.SetSingleLevelLine(2) }, 1},
		} {
			view := s.scene()
			view.Lines = scene.LevelLines
			c.set(view)
			f := inGreen(view.Frame())
			drawn := picture(t, r, f)
			f.Layers[0].Levels = scene.Levels{First: 2, Step: 1, Count: c.count}
			s.checkColours(t, fmt.Sprint(name, scale), drawn, f, everywhere)
		}
	}
}

func TestDrawNoColourFromOutsideTheElement(t *testing.T) {
	r := offscreen(t)
	// The field is 0 to 1 within the square. The palette is black there, and green beyond.
	s := sample{shape: basis.Quadrilateral, order: 2, field: func(x r3.Vec) []float64 { return []float64{x.X} }, scale: linear(0, 2.002)}
	for turn := range 8 {
		view := s.scene()
		view.Camera.Look(0, float64(turn)+0.5)
		f := view.Frame()
		f.Antialias, f.Background, f.Palette = true, black, []color.RGBA{black, {G: 255, A: 255}}
		f.Layers[0].Levels, f.Layers[0].Ink = scene.Levels{First: 0.5, Step: 1, Count: 1}, red
		var reds, greens int
		for colour := range slices.Chunk(picture(t, r, f).Pix, 4) {
			reds, greens = reds+int(colour[0]), greens+int(colour[1])
		}
		assert.Zero(t, greens)
		assert.InEpsilon(t, 1/pixel, float64(reds)/255, 0.05)
	}
}

func TestDrawTranslucentFacesFromBackToFront(t *testing.T) {
	r := offscreen(t)
	height := func(x r3.Vec) []float64 { return []float64{x.Z} }
	view := sample{shape: basis.Hexahedron, order: 1, field: height, scale: linear(0, 1)}.scene()
	view.Cut.Mode, view.Elements, view.Iso.Values = scene.NoCut, scene.Solution, []float64{0.45}
	f := view.Frame()
	f.Translucent, f.Background, f.Palette = true, black, []color.RGBA{{R: 128, A: 128}, {G: 128, A: 128}, {B: 128, A: 128}}
	got := picture(t, r, f).RGBAAt(30, 35)
	assert.InDeltaSlice(t, []uint8{32, 64, 128}, []uint8{got.R, got.G, got.B}, 1, "the floor, the isosurface and the top")
}

func TestDrawContoursOfAnotherFieldOnTranslucentFaces(t *testing.T) {
	m := specimen.Grid{Shape: basis.Quadrilateral, Cells: 1, SpaceDim: 2}.Mesh(2, scalar, func(x r3.Vec) []float64 { return []float64{x.X} })
	view := scene.New(m, m.Fields[0], side, side)
	view.Camera.Perspective, view.Tint.Opacity = false, 0.95
	view.Camera.Look(0, 0)
	view.Camera.Zoom(zoom, 0, 0)
	view.IsoField, view.Iso.Values = m.Fields[1].Name, []float64{pointAt(side/2, 0).X}
	assert.Equal(t, black, picture(t, offscreen(t), view.Frame()).RGBAAt(side/2, side/2))
}

func TestDrawLight(t *testing.T) {
	r := offscreen(t)
	view := sample{shape: basis.Quadrilateral, order: 1, field: func(r3.Vec) []float64 { return []float64{0} }, scale: linear(-1, 1)}.scene()
	view.Camera.Look(60, 0) // the normal is (0, sin 60°, cos 60°)
	up, ahead := [3]float32{0, 1, 0}, [3]float32{0, 0, 1}
	for name, c := range map[string]struct {
		lighting scene.Lighting
		want     []float64 // of a face that is white
	}{
		"one light": {scene.Lighting{Ambient: 0.25, Lights: []scene.Light{{Direction: ahead, Diffuse: [3]float32{1, 0.5, 0}}}}, []float64{0.75, 0.5, 0.25}},
		"three lights": {scene.Lighting{Lights: []scene.Light{
			{Direction: up, Diffuse: [3]float32{1, 0, 0}}, {Direction: ahead, Diffuse: [3]float32{0, 1, 0}}, {Direction: [3]float32{0, 0, -1}, Diffuse: [3]float32{0, 0, 1}},
		}}, []float64{math.Sqrt(0.75), 0.5, 0}},
		"a highlight":  {scene.Lighting{Shininess: 2, Lights: []scene.Light{{Direction: ahead, Specular: [3]float32{1, 1, 0}}}}, []float64{0.25, 0.25, 0}},
		"a near light": {scene.Lighting{FirstIsNear: true, Lights: []scene.Light{{Direction: [3]float32{0, 3, -2.5}, Diffuse: [3]float32{1, 0, 0}}}}, []float64{math.Sqrt(0.75), 0, 0}},
	} {
		f := view.Frame()
		f.Lighting, f.Palette = c.lighting, []color.RGBA{white}
		got := picture(t, r, f).RGBAAt(side/2, side/2)
		assert.InDeltaSlice(t, c.want, []float64{float64(got.R) / 255, float64(got.G) / 255, float64(got.B) / 255}, 0.01, name)
	}
}

func TestDrawHatchingOnValuesThatAreNotFinite(t *testing.T) {
	r := offscreen(t)
	for _, value := range []float64{math.NaN(), math.Inf(1)} {
		field := func(x r3.Vec) []float64 {
			if x.X+x.Y < 1e-9 {
				return []float64{value}
			}
			return scalar(x)
		}
		s := sample{shape: basis.Quadrilateral, order: 2, field: field, scale: linear(1, 5)}
		f := s.frame()
		drawn, dark := picture(t, r, f), 0
		s.checkColours(t, "", drawn, f, func(at r3.Vec) bool { return max(at.X, at.Y) > 0.5+pixel })
		for x := range 2 * f.HatchPitch() {
			got := drawn.RGBAAt(15+x, side-25)
			require.True(t, got.R == got.G && (got.G == 204 || got.G/2 == 38), got)
			dark += int(1 - got.G/128)
		}
		assert.Equal(t, 6, dark)
	}
}
