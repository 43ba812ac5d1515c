package scene

import (
	"image"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/internal/parts/canvas"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

func ramp(x r3.Vec) []float64 { return []float64{x.X + 2*x.Y + 4*x.Z} }

// domed is the unit cube with its top raised by 4x(1−x)/5, and the ramp on it.
func domed(shape basis.Shape, cells int) *Scene {
	dome := func(x r3.Vec) r3.Vec { return r3.Vec{X: x.X, Y: x.Y, Z: x.Z * (1 + 0.8*x.X*(1-x.X))} }
	m := specimen.Grid{Shape: shape, Cells: cells, Order: 3, Bend: dome}.Mesh(1, ramp)
	return New(m, m.Fields[0], 600, 500)
}

func cubes(cells int) *Scene {
	m := specimen.Grid{Shape: basis.Hexahedron, Cells: cells}.Mesh(1, ramp)
	return New(m, m.Fields[0], 600, 500)
}

// clickOn picks the pixel that shows a point of space, and returns what the probe says.
func clickOn(t *testing.T, s *Scene, x basis.Point) map[string]string {
	t.Helper()
	s.Refine()
	pixel, _ := s.place(&s.built.stage).pixel(toUnits(s.built.units, x))
	require.True(t, s.Pick(pixel.X, pixel.Y))
	return probed(s)
}

func probed(s *Scene) map[string]string {
	facts := map[string]string{}
	for _, fact := range s.Probe() {
		facts[fact.Name] = fact.Value
	}
	return facts
}

func numbersIn(t *testing.T, text string) (x []float64) {
	t.Helper()
	for word := range strings.SplitSeq(text, ", ") {
		value, err := strconv.ParseFloat(word, 64)
		require.NoError(t, err)
		x = append(x, value)
	}
	return x
}

func TestAClickProbesACurvedFace(t *testing.T) {
	for _, shape := range []basis.Shape{basis.Tetrahedron, basis.Hexahedron, basis.Wedge, basis.Pyramid} {
		s := domed(shape, 2)
		s.data.mesh.Sets = []mesh.AttributeSet{{Name: "all", Attributes: []int32{1, 2}}, {Name: "right", Attributes: []int32{2}}}
		facts := clickOn(t, s, basis.Point{0.6, 0.3, 1.192})
		assert.InDeltaSlice(t, []float64{0.6, 0.3, 1.192}, numbersIn(t, facts["point"]), 3e-3, shape)
		assert.InDeltaSlice(t, []float64{5.2}, numbersIn(t, facts["u"]), 1e-2)
		assert.Equal(t, shape.String(), facts["shape"])
		assert.Equal(t, "3, field 1", facts["order"])
		assert.Equal(t, "2  right, all", facts["attribute"])
		assert.False(t, s.Pick(2, 2), "the background")
	}
}

func TestAClickProbesACutAtAnyZoom(t *testing.T) {
	for _, zoom := range []float64{1, 1000} {
		s := domed(basis.Hexahedron, 2)
		s.data.mesh.IDs = []int64{10, 20, 30, 40, 50, 60, 70, 80}
		require.NoError(t, s.CutAt(basis.Point{0.6, 0, 0}, r3.Vec{X: 1}))
		s.Camera.Pivot = toUnits(s.stage().units, basis.Point{0.6, 0.7, 0.298})
		s.Camera.Zoom(zoom, 0, 0)
		facts := clickOn(t, s, basis.Point{0.6, 0.7, 0.298})
		assert.InDeltaSlice(t, []float64{0.6, 0.7, 0.298}, numbersIn(t, facts["point"]), 3e-3/zoom)
		assert.InDeltaSlice(t, []float64{0.2, 0.4, 0.5}, numbersIn(t, facts["reference"]), 1e-2)
		assert.InDeltaSlice(t, []float64{1.192 / 8}, numbersIn(t, facts["det J"]), 1e-4)
		assert.Equal(t, "3", facts["element"])
		assert.Equal(t, "40", facts["file's ID"])
	}
}

func TestAClickProbesACurve(t *testing.T) {
	m := specimen.Grid{Shape: basis.Segment, Cells: 4, Order: 2, SpaceDim: 2, Bend: func(x r3.Vec) r3.Vec { return r3.Vec{X: x.X, Y: x.X * x.X} }}.Mesh(0)
	facts := clickOn(t, New(m, nil, 600, 500), basis.Point{0.6, 0.36})
	assert.Equal(t, "2", facts["element"])
	assert.InDeltaSlice(t, []float64{0.4}, numbersIn(t, facts["reference"]), 0.01)
}

// The worst of flat elements that overlap is drawn on top, so that is the one that a click must find.
func TestAClickFindsTheInvertedElementOnTop(t *testing.T) {
	m := &mesh.Mesh{Dim: 2, SpaceDim: 2, Order: 1}
	m.Add(basis.Triangle, 1, []int32{0, 1, 2})
	m.Add(basis.Triangle, 1, []int32{2, 1, 3})
	m.Geometry = m.AtVertices([]float64{0, 0, 1, 0, 0, 1, 0.2, 0.2}, 2)
	s := New(m, nil, 600, 500)
	s.Colouring = ByScaledJacobian
	for range 8 {
		assert.Equal(t, "1", clickOn(t, s, basis.Point{0.4, 0.45})["element"])
		assert.Equal(t, "0", clickOn(t, s, basis.Point{0.1, 0.1})["element"])
		s.Camera.Turn(7, r3.Vec{X: 1, Y: 2})
	}
}

func TestGoToFramesAnElementFromEverySide(t *testing.T) {
	s := cubes(9)
	require.NoError(t, s.GoTo(100))
	for range 3 {
		s.Camera.Turn(50, r3.Vec{X: 1, Y: 2})
		s.Refine()
		require.True(t, s.Pick(300, 250))
		assert.Equal(t, "100", probed(s)["element"], "an inner element is raised in front of the rest")
		assert.True(t, s.Pick(300, 310))
		assert.Equal(t, "100", probed(s)["element"])
	}
	assert.EqualError(t, s.GoTo(729), "there is no element 729: they are numbered 0 to 728")
}

func TestWhichFacesAreDrawn(t *testing.T) {
	for name, c := range map[string]struct {
		set   func(*Scene)
		faces int
	}{
		"the skin":       {func(*Scene) {}, 6 * 16},
		"one attribute":  {func(s *Scene) { s.Attributes = NewFilter(2) }, 2*16 + 4*8},
		"regions apart":  {func(s *Scene) { s.Shrink.Regions = 0.9 }, 8 * 16},
		"elements apart": {func(s *Scene) { s.Shrink.Elements = 0.9 }, 6 * 64},
		"one element":    {func(s *Scene) { s.selection.Element, s.Isolation = 21, Alone }, 6},
		"its neighbours": {func(s *Scene) { s.selection.Element, s.Isolation = 21, WithNeighbours }, 6 * 9},
		"behind a plane": {func(s *Scene) { s.Cut.Mode, s.Cut.Point[0] = CutWholeElements, 0.3 }, 2*16 + 4*4},
		"up to a plane":  {func(s *Scene) { s.Cut.Mode = CutWholeElements }, 2*16 + 4*8},
	} {
		s := cubes(4)
		c.set(s)
		assert.Equal(t, c.faces, s.subset().size(), name)
	}
}

func TestShrinkingScalesAboutTheCentres(t *testing.T) {
	s := cubes(4)
	s.Shrink.Elements, s.Shrink.Regions = 0.5, 0.8
	box := s.form().mesh.Bounds()
	assert.InDelta(t, 0.25-0.8*(0.25-1./16), box[0].Min, 1e-12)
	assert.InDelta(t, 0.5+0.8*(0.5-1./16), box[1].Max, 1e-12)
}

func TestTheTourAndTheThresholdTakeTheWorstFirst(t *testing.T) {
	// det J is 2x + 1, so the elements get better to the right.
	m := specimen.Grid{Shape: basis.Quadrilateral, Cells: 3, Order: 2, Bend: func(x r3.Vec) r3.Vec { return r3.Vec{X: x.X*x.X + x.X, Y: x.Y} }}.Mesh(0)
	s := New(m, nil, 600, 500)
	for place := range 9 {
		got, err := s.Tour(ByJacobian, 1)
		require.NoError(t, err)
		assert.Equal(t, place, got)
		assert.Equal(t, place/3, s.selection.Element%3)
	}
	_, err := s.Tour(ByJacobian, 1)
	assert.Error(t, err)

	s.Colouring, s.Threshold = ByJacobian, Threshold{ByJacobian, 2.0 / 9}
	assert.Equal(t, 6, s.Beyond(s.Threshold))
	assert.Len(t, s.subset().parts, 6)
	assert.InDeltaSlice(t, []float64{1. / 9, 3. / 9}, []float64{s.ValueRange().Min, s.ValueRange().Max}, 1e-9)
}

func TestTheRangeHoldsAPeakBetweenNodes(t *testing.T) {
	m := specimen.Grid{Shape: basis.Triangle, Cells: 1}.Mesh(2, func(x r3.Vec) []float64 { return []float64{1 - r3.Norm2(r3.Sub(x, r3.Vec{X: 0.3, Y: 0.2}))} })
	assert.InDelta(t, 1, New(m, m.Fields[0], 60, 50).ValueRange().Max, 1e-8)
}

func TestNumbersAreThoseInSightAndDoNotPileUp(t *testing.T) {
	s := cubes(2)
	s.Numbering = ElementNumbers
	s.Refine()
	seen := map[string]bool{}
	for _, label := range s.built.marks[0].(labelMarks) {
		seen[label.text] = true
	}
	assert.Len(t, seen, 7)
	assert.NotContains(t, seen, "2", "it is at the far corner")

	s = cubes(25)
	s.Numbering = VertexNumbers
	f := s.Frame()
	require.Greater(t, len(s.built.marks[0].(labelMarks)), 30)
	var boxes []image.Rectangle
	for _, label := range s.built.marks[0].(labelMarks) {
		pixel, _ := s.place(&s.built.stage).pixel(label.at)
		box := labelBox(f.Canvas(), label.text).Add(canvas.Rounded(pixel))
		for _, earlier := range boxes {
			require.False(t, box.Overlaps(earlier))
		}
		boxes = append(boxes, box)
	}
}

func TestArrowsPointAlongTheField(t *testing.T) {
	m := specimen.Grid{Shape: basis.Triangle, Cells: 4}.Mesh(1, func(x r3.Vec) []float64 { return []float64{0.5 - x.Y, x.X - 0.5} })
	s := New(m, m.Fields[0], 600, 500)
	s.Camera.Perspective, s.Vectors.Arrows, s.Vectors.Level = false, DisplacementLines, 1
	s.Camera.Look(0, 0)
	s.Refine()
	assert.Len(t, s.built.marks[0].(arrowMarks).arrows, 24, "one at each vertex but the still one")
	for _, arrow := range s.built.marks[0].(arrowMarks).arrows {
		assert.InDelta(t, 0, r3.Norm(r3.Sub(arrow.arrow, r3.Vec{X: -arrow.at.Y, Y: arrow.at.X})), 1e-12)
	}
}

func TestADisplacementOfAnotherOrderIsExact(t *testing.T) {
	m := specimen.Grid{Shape: basis.Tetrahedron, Cells: 1}.Mesh(2, func(x r3.Vec) []float64 { return []float64{0, 0, x.X * (1 - x.X)} })
	s := New(m, m.Fields[0], 60, 50)
	s.Vectors.Warp = 2
	assert.InDelta(t, 1.5, s.form().mesh.Bounds()[2].Max, 1e-8)
}

func TestMovingACutLooksOnlyAtElementsNearIt(t *testing.T) {
	s := cubes(20)
	s.Cut.Mode = CutThrough
	s.Refine()
	geometry, calls := s.data.mesh.Geometry, make(chan int, 8000)
	s.data.mesh.Geometry = func(e int, dst *basis.Bezier) {
		calls <- e
		geometry(e, dst)
	}
	s.forms.result.onParts = tess.OnParts(s.data.mesh.Geometry)
	skin := s.built.sheetOf(faces{}).finest()
	s.MoveCut(1)
	s.Refine()
	assert.Same(t, skin, s.built.sheetOf(faces{}).finest())
	assert.GreaterOrEqual(t, len(calls), 400)
	assert.LessOrEqual(t, len(calls), 3*400)
}

func TestTurningRedoesNothing(t *testing.T) {
	s := domed(basis.Wedge, 2)
	s.Cut.Mode, s.Iso.Values = CutThrough, []float64{3}
	before := s.Frame()
	s.Camera.Turn(20, xAxis)
	s.Refine()
	require.Len(t, before.Layers, 3)
	for i, layer := range s.Frame().Layers {
		assert.Same(t, before.Layers[i].Drawing, layer.Drawing)
	}
}

func TestARefinementIgnoresLaterChanges(t *testing.T) {
	s := domed(basis.Hexahedron, 2)
	work, done := s.Refinement(), make(chan bool)
	go func() {
		work.Run()
		close(done)
	}()
	s.Cut.Mode = CutThrough
	s.SetValueRange(basis.Interval{Max: 1})
	<-done
	work.Finish()
	assert.Len(t, s.Frame().Layers, 1)
}

func TestAnglesGiveTheViewAgain(t *testing.T) {
	for _, angles := range [][3]float64{{60, 40, 0}, {0, 30, 0}, {180, 10, 25}, {-70, 200, -100}} {
		var c, again Camera
		c.Reset()
		again.Reset()
		c.Look(angles[0], angles[1])
		c.Turn(angles[2], zAxis)
		theta, phi, roll := c.Angles()
		again.Look(theta, phi)
		again.Turn(roll, zAxis)
		want, got := c.Rotation(), again.Rotation()
		for i := range want {
			assert.InDeltaSlice(t, want[i][:], got[i][:], 1e-12, angles)
		}
	}
}

func TestZoomKeepsThePointUnderThePointer(t *testing.T) {
	s := cubes(1)
	st, at := s.stage(), r3.Vec{X: 0.2, Y: 0.1}
	s.Camera.Look(0, 0)
	before, _ := s.place(&st).pixel(at)
	s.Camera.Zoom(7, (before.X-300)/250, (250-before.Y)/250)
	after, _ := s.place(&st).pixel(at)
	assert.InDelta(t, 0, math.Hypot(after.X-before.X, after.Y-before.Y), 1e-9)
}
