package scene

import (
	"image/color"
	"math"
	"runtime"
	"slices"
	"testing"
	"time"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/internal/parts/derive"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// threeFields is the unit cube or square with the fields u = x + 2y + 4z, v = (−y, x, 0) and w = |x|².
func threeFields(shape basis.Shape) *Scene {
	m := specimen.Grid{Shape: shape, Cells: 3}.Mesh(2, ramp,
		func(x r3.Vec) []float64 { return []float64{-x.Y, x.X, 0}[:shape.Dim()] },
		func(x r3.Vec) []float64 { return []float64{r3.Norm2(x)} })
	return New(m, m.Fields[0], 600, 500)
}

// eachVertex visits the vertices of a quantity's drawing, in the units of the mesh and its fields.
func eachVertex(t *testing.T, s *Scene, q quantity, visit func(x r3.Vec, value float64)) {
	s.Refine()
	d := s.built.sheetOf(q).finest()
	require.NotEmpty(t, d.Triangles)
	for _, v := range d.Vertices {
		at := d.ToUnits.Move(r3.Vec{X: float64(v.Position[0]), Y: float64(v.Position[1]), Z: float64(v.Position[2])})
		visit(r3.Add(mesh.Vec(d.Units.Origin), r3.Scale(d.Units.Length, at)), d.Units.ValueOrigin+d.Units.ValueUnit*float64(v.Value))
	}
}

func TestAnIsosurfaceOfOneFieldHasTheColoursOfAnother(t *testing.T) {
	for _, shape := range []basis.Shape{basis.Tetrahedron, basis.Hexahedron, basis.Wedge, basis.Pyramid} {
		for _, zoom := range []float64{1, 30} {
			s := threeFields(shape)
			s.IsoField, s.Iso.Values = "w", []float64{0.75}
			s.Camera.Zoom(zoom, 0, 0)
			eachVertex(t, s, isosurfaces{}, func(x r3.Vec, value float64) {
				require.InDelta(t, 0.75, r3.Norm2(x), 1e-3, shape)
				require.InDelta(t, ramp(x)[0], value, 1e-4, shape)
			})
		}
	}
}

func TestContoursOfOneFieldLieOnTheHeightsOfAnother(t *testing.T) {
	s := threeFields(basis.Triangle)
	s.IsoField, s.Iso = "w", Iso{Position: 25, Count: 1}
	assert.InDeltaSlice(t, []float64{1}, s.IsoValues(), 1e-9, "halfway through the range of w, not of u")
	eachVertex(t, s, isosurfaces{}, func(x r3.Vec, value float64) { require.InDelta(t, x.X*x.X+x.Y*x.Y, value, 1e-5) })
	layers := s.Frame().Layers
	assert.Empty(t, layers[0].Contours)
	assert.Equal(t, s.IsoValues(), layers[1].Contours)
	for i, v := range layers[0].Drawing.Vertices {
		require.Equal(t, v.Position, layers[1].Drawing.Vertices[i].Position)
	}
}

func TestContoursOfAnotherFieldKeepTheirDigitsInACloseUp(t *testing.T) {
	for _, colouring := range []Colouring{NoColouring, ByAttribute} {
		s := threeFields(basis.Quadrilateral)
		s.Colouring, s.IsoField, s.Iso.Values = colouring, "w", []float64{0.5}
		s.Camera.Perspective = false
		s.Camera.Look(0, 0)
		s.Camera.Zoom(1e6, 0, 0)
		eachVertex(t, s, isosurfaces{}, func(x r3.Vec, value float64) {
			if math.Hypot(x.X-0.5, x.Y-0.5) < 1e-5 { // a pixel is 4e-9 wide
				require.InDelta(t, x.X*x.X+x.Y*x.Y, value, 1e-10)
			}
		})
	}
}

// Two triangles show a trapezium, but not where a value lies within it.
func TestFlatFacesAreCutUpForTheContoursOfAnotherField(t *testing.T) {
	m := &mesh.Mesh{Dim: 2, SpaceDim: 2, Order: 1}
	m.Add(basis.Quadrilateral, 1, []int32{0, 1, 2, 3})
	m.Geometry = m.AtVertices([]float64{0, 0, 4, 0, 3, 1, 1, 1}, 2)
	m.Fields = []*mesh.Field{{Name: "x", Components: 1, Order: 1, Values: m.AtVertices([]float64{0, 4, 3, 1}, 1)}}
	for _, unitCube := range []bool{false, true} {
		s := New(m, nil, 600, 500)
		s.SetUnitCube(unitCube)
		assert.Equal(t, 1, s.Frame().Layers[0].Drawing.Level)
		s.IsoField, s.Iso.Values = "x", []float64{1}
		s.Refine()
		assert.Greater(t, s.Frame().Layers[1].Drawing.Level, 4)
	}
}

func TestMissingContoursNameTheRangeOfTheirOwnField(t *testing.T) {
	s := threeFields(basis.Triangle)
	s.Elements, s.IsoField, s.Iso.Values = Hidden, "w", []float64{2.5}
	s.Refine()
	assert.Regexp(t, "no contour at those levels; the values run from .* to 2$", s.Warning())
}

func TestTurningAndMovingTheCutRedoOnlyTheCut(t *testing.T) {
	s := threeFields(basis.Hexahedron)
	s.IsoField, s.Iso.Values, s.Cut.Mode = "w", []float64{0.75}, CutThrough
	s.VectorField, s.Vectors.Warp = "v", 0.1
	drawings := func() (all []*tess.Drawing) {
		s.Refine()
		for _, q := range []quantity{faces{}, isosurfaces{}, cutFaces{}} {
			all = append(all, s.built.sheetOf(q).finest())
		}
		return all
	}
	before := drawings()
	s.Camera.Turn(30, r3.Vec{X: 1})
	assert.True(t, slices.Equal(before, drawings()))
	s.MoveCut(3)
	assert.True(t, slices.Equal(before[:2], drawings()[:2]))
	assert.NotSame(t, before[2], drawings()[2])
}

func TestAnEarlierStepIsFreed(t *testing.T) {
	s := threeFields(basis.Hexahedron)
	s.IsoField, s.Iso.Values = "w", []float64{0.75}
	s.Camera.Zoom(30, 0, 0)
	s.Refine()
	first, settings := weak.Make(s.Field()), s.Settings()

	s.Camera.Reset()
	s.IsoField = ""
	next := threeFields(basis.Hexahedron)
	s.Show(next.Mesh(), next.Field())
	s.Refine()
	assert.Eventually(t, func() bool {
		runtime.GC()
		return first.Value() == nil
	}, 10*time.Second, time.Millisecond)
	runtime.KeepAlive(s)
	runtime.KeepAlive(settings)
}

func TestArrowsAndWarpTakeTheirOwnField(t *testing.T) {
	s := threeFields(basis.Hexahedron)
	s.VectorField, s.Vectors.Arrows = "v", DisplacementLines
	s.Refine()
	for _, arrow := range s.built.marks[0].(arrowMarks).arrows {
		x := r3.Add(arrow.at, r3.Vec{X: 0.5, Y: 0.5, Z: 0.5})
		require.InDelta(t, 0, r3.Norm(r3.Sub(arrow.arrow, r3.Vec{X: -x.Y, Y: x.X})), 1e-9)
		require.InDelta(t, ramp(x)[0], arrow.value, 1e-9)
	}
	s.Vectors.Warp = 1
	assert.InDelta(t, 2, s.form().mesh.Bounds()[1].Max, 1e-9)

	require.NoError(t, s.Select(0, false))
	s.IsoField = "w"
	assert.Subset(t, probed(s), map[string]string{"u": "1.16667", "w": "0.0833333"})
	assert.Contains(t, probed(s)["v"], "-0.166667, 0.166667")
}

func TestArrowsHaveNoColourWhereThereIsNoValue(t *testing.T) {
	s := threeFields(basis.Quadrilateral)
	undefined := derive.Constant(s.Mesh(), func(int) float64 { return math.NaN() })
	s.Show(s.Mesh(), &mesh.Field{Name: "nan", Components: 1, Values: undefined})
	s.VectorField, s.Vectors.Arrows = "v", ScaledArrows
	f := s.Frame()
	require.NotEmpty(t, f.Overlay)
	for _, item := range f.Overlay {
		require.Contains(t, []color.RGBA{f.Ink, f.Background}, item.Colour)
	}
}

func TestAnOverlaidMeshCoversTheFacesThatItLiesOn(t *testing.T) {
	for _, shape := range []basis.Shape{basis.Quadrilateral, basis.Hexahedron} {
		base, over := threeFields(shape), threeFields(shape)
		over.LayOver(base)
		f := base.FrameWith(over)
		assert.False(t, f.Layers[0].Forward)
		assert.True(t, f.Overlaid[0].Layers[0].Forward)
		assert.Equal(t, base.Planar(), f.Overlaid[0].Layers[0].OnTop)
	}
}

func TestAMissingFieldIsNamed(t *testing.T) {
	s := threeFields(basis.Hexahedron)
	s.VectorField, s.IsoField, s.Iso.Values = "u", "gone", []float64{1}
	s.Refine()
	assert.Equal(t, `there is no vector field "u" to draw; there is no field "gone" to draw the levels of`, s.Warning())
	assert.Len(t, s.Frame().Layers, 1)
}

func refineTogether(scenes ...*Scene) {
	all := Refinements(scenes)
	RunTogether(all)
	for _, r := range all {
		r.Finish()
	}
}

func TestScenesThatShowTheSameKeepItOnce(t *testing.T) {
	first := threeFields(basis.Hexahedron)
	second, third := New(first.Mesh().WithFields(first.Mesh().Fields), first.Field(), 600, 500), first.Fresh(first.Mesh().Fields[2])
	second.Lines, second.Cut.Mode = MeshLines, CutThrough
	refineTogether(first, second, third)
	assert.Same(t, first.Frame().Layers[0].Drawing, second.Frame().Layers[0].Drawing)
	assert.NotSame(t, first.Frame().Layers[0].Drawing, third.Frame().Layers[0].Drawing)
}

func TestAStepKeepsWhatIsKnownOfTheMesh(t *testing.T) {
	s := threeFields(basis.Hexahedron)
	before, fields := s.data.structure, s.Mesh().Fields
	s.Show(s.Mesh().WithFields(fields[2:]), fields[2])
	assert.Same(t, before, s.data.structure)
	s.Show(threeFields(basis.Wedge).Mesh(), nil)
	assert.NotSame(t, before, s.data.structure)
}
