package workspace

import (
	"fmt"
	"image"
	"io"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/internal/writers/picture"
	"fevis/keymap"
	"fevis/loaders"
	"fevis/scene"
	"fevis/scene/basis"
)

// seriesOf returns a step of a series on the unit cube or square, with the fields u = t·x and v = (t·y, −x, z).
// The name gives the shape, the cells along a side, and the time from step to step, as in "cube 2 0.5".
func seriesOf(name string, step int) *keymap.Source {
	var kind string
	var cells int
	var pace float64
	fmt.Sscan(filepath.Base(name), &kind, &cells, &pace)
	shape := map[string]basis.Shape{"line": basis.Segment, "square": basis.Triangle, "cube": basis.Hexahedron}[kind]
	var times []float64
	for t := 1.0; t <= 3; t += pace {
		times = append(times, t)
	}
	bend := func(x r3.Vec) r3.Vec { return r3.Add(x, r3.Vec{Y: 0.3 * x.X * (1 - x.X) * x.Y}) }
	m := specimen.Grid{Shape: shape, Cells: cells, Order: 2, Bend: bend}.Mesh(2,
		func(x r3.Vec) []float64 { return []float64{times[step] * x.X} },
		func(x r3.Vec) []float64 { return []float64{times[step] * x.Y, -x.X, x.Z}[:max(shape.Dim(), 2)] })
	return &keymap.Source{
		Name: name, Arguments: []string{"-m", name}, Request: new(loaders.NewRequest(name)), Mesh: m, Field: m.Fields[0], Times: times, Step: step,
		ReadStep: func(step int) (*keymap.Source, error) { return seriesOf(name, step), nil },
		Open: func(paths ...string) (*keymap.Source, error) {
			if paths = append(paths, name); IsSaved(paths[0]) {
				return nil, IsSavedError{paths[0]}
			}
			return seriesOf(paths[0], 0), nil
		},
	}
}

func environment(t testing.TB) Environment {
	return Environment{
		Open:     func(r loaders.Request) (*keymap.Source, error) { return seriesOf(r.Mesh, r.Step), nil },
		Pictures: picture.Writer{Check: func(string) error { return nil }},
		Warn:     func(message string) { t.Error(message) },
	}
}

func workspaceOf(t testing.TB, names ...string) *Workspace {
	w := New(environment(t), image.Pt(400, 200), 1)
	for _, name := range names {
		w.Add(seriesOf(name, 0))
	}
	return w
}

func do(t testing.TB, w *Workspace, lines ...string) {
	t.Helper()
	for _, line := range lines {
		require.NoError(t, w.Focus().Do(line))
	}
}

// ofEach returns something of each input.
func ofEach[Value any](w *Workspace, of func(*keymap.Session) Value) (values []Value) {
	for _, s := range w.Sessions() {
		values = append(values, of(s))
	}
	return values
}

func lines(s *keymap.Session) scene.Lines { return s.Scene.Lines }
func zoom(s *keymap.Session) float64      { return s.Scene.Camera.Magnification() }
func step(s *keymap.Session) int          { return s.Source.Step }
func highest(s *keymap.Session) float64   { return math.Round(s.Scene.ValueRange().Max*1e6) / 1e6 }

// inBackground has slow work wait until the returned function is called, as in a window.
func inBackground(t *testing.T, w *Workspace) (finishAll func()) {
	var jobs []func() error
	w.SetBackground(func(_ string, work func(), finish func() error) {
		work()
		jobs = append(jobs, finish)
	})
	return func() {
		for i := 0; i < len(jobs); i++ {
			require.Less(t, i, 20, "the views chase each other")
			require.NoError(t, jobs[i]())
		}
		jobs = nil
	}
}

func TestTheManualIsUpToDate(t *testing.T) {
	page, err := os.ReadFile("../../../docs/keys.md")
	require.NoError(t, err)
	assert.True(t, string(page) == Manual(), "make docs rewrites docs/keys.md")
}

func TestEveryKeyOfTheWorkspaceHasItsCommand(t *testing.T) {
	w := workspaceOf(t, "square 1 1", "square 1 1")
	for _, key := range []string{"Ctrl+T", "Ctrl+Z", "Ctrl+Shift+Z", "Ctrl+N", "Ctrl+K", "Ctrl+W", "Ctrl+L", "Escape", "Ctrl+S"} {
		assert.NoError(t, w.Press(key), key)
	}
	assert.Equal(t, "save work.fevis", w.Focus().Prompt.Before)
}

func TestKeysGoToTheViewUnderThePointerOrToAll(t *testing.T) {
	w := workspaceOf(t, "square 1 1", "cube 1 1")
	assert.True(t, w.MovePointer([2]float64{}, [2]float64{300, 50}))
	w.Focus().Keys("m*")
	assert.Equal(t, []scene.Lines{scene.NoLines, scene.MeshLines}, ofEach(w, lines))
	do(t, w, "keys_to all", "keys m", "magnification 1", "zoom 2")
	assert.Equal(t, []scene.Lines{scene.MeshLines, scene.LevelLines}, ofEach(w, lines))
	assert.Equal(t, []float64{2, 2}, ofEach(w, zoom), "linked cameras move once")
	assert.EqualError(t, w.Focus().Do("elements det"), "view 2: elements det does not apply to this scene")

	do(t, w, "resize 2", "prompt")
	assert.Equal(t, image.Pt(800, 400), w.Size(), "a command about the window runs once")
	assert.False(t, w.MovePointer([2]float64{}, [2]float64{10, 50}), "the command line stays with its view")
}

func TestViewsAreEqualAndFillTheGrid(t *testing.T) {
	w := workspaceOf(t, "square 1 1")
	do(t, w, "split", "split")
	assert.Equal(t, []image.Rectangle{image.Rect(0, 0, 133, 200), image.Rect(133, 0, 266, 200), image.Rect(266, 0, 399, 200)}, w.layout().cells)
	assert.ErrorContains(t, w.Focus().Do("layout 1 2"), "no room for 3 views")
	do(t, w, "layout 2 2", "title a")
	assert.Equal(t, []image.Rectangle{image.Rect(0, 25, 200, 100), image.Rect(200, 25, 400, 100), image.Rect(0, 125, 200, 200)}, w.layout().cells)
	for range MaxViews - 3 {
		do(t, w, "split")
	}
	assert.ErrorIs(t, w.Focus().Do("split"), errTooManyViews)
	assert.Len(t, w.layout().cells, MaxViews)
}

func TestALinkedRangeHoldsTheValuesOfAll(t *testing.T) {
	w := workspaceOf(t, "square 1 1", "square 2 1")
	do(t, w, "focus 2", "step 2", "valuerange auto")
	assert.Equal(t, []float64{1, 3}, ofEach(w, highest))
	do(t, w, "link range")
	assert.Equal(t, []float64{3, 3}, ofEach(w, highest))
	do(t, w, "valuerange 0 7")
	assert.Equal(t, []float64{7, 7}, ofEach(w, highest))
	do(t, w, "valuerange auto", "link range off")
	assert.Equal(t, []float64{1, 3}, ofEach(w, highest))
}

func texts(f *scene.Frame) (all []string) {
	for _, item := range f.Overlay {
		all = append(all, item.Text)
	}
	return all
}

func TestASharedBarStandsOnlyForTheViewsThatItIsTrueOf(t *testing.T) {
	w := workspaceOf(t, "square 1 1", "square 1 1", "square 1 1")
	w.SetSize(image.Pt(900, 300))
	do(t, w, "keys_to all", "colorbar on", "keys_to one", "focus 2", "field v", "shared_bar on", "link palette off", "focus 3", "palette gray")
	f, _ := w.Refined(1)
	assert.Contains(t, texts(f.Panels[0].Frame), "u, |v|")
	assert.Empty(t, f.Panels[1].Overlay)
	assert.Empty(t, f.Panels[2].Overlay)
	assert.Contains(t, texts(f.Panels[3].Frame), "u")
}

func TestLinkedStepsMatchInTime(t *testing.T) {
	for _, keysTo := range []string{"one", "all"} {
		w := workspaceOf(t, "square 1 0.25", "square 1 1")
		finish := inBackground(t, w)
		do(t, w, "link step", "keys_to "+keysTo)
		var seen [][]int
		for range 4 {
			do(t, w, "step next")
			finish()
			seen = append(seen, ofEach(w, step))
		}
		assert.Equal(t, [][]int{{1, 0}, {2, 0}, {3, 1}, {4, 1}}, seen, keysTo)
		do(t, w, "undo", "undo")
		finish()
		assert.Equal(t, []int{2, 0}, ofEach(w, step))
	}
	assert.Equal(t, 1, matchingStep([]float64{0, 1, 2}, []float64{100, 101}, 1), "series with no time in common go by number")
}

func TestALinkedCutAndProbeAreAtTheSamePlace(t *testing.T) {
	w := workspaceOf(t, "cube 1 1", "cube 3 1")
	do(t, w, "link all", "cut 0.5 0.5 0.25 0 0 1", "probe 0.9 0.1 0.2")
	second := w.Sessions()[1].Scene
	assert.Equal(t, w.Focus().Scene.Cut, second.Cut)
	point, _ := second.ProbedPoint()
	assert.InDeltaSlice(t, []float64{0.9, 0.1, 0.2}, point[:], 1e-9)
	require.NoError(t, w.Press("Escape"))
	assert.Nil(t, second.Probe())
}

func TestANewLinkKeepsWhatOnlyAnotherViewHas(t *testing.T) {
	w := workspaceOf(t, "cube 1 1", "cube 3 1")
	w.Focus().Source.Times = nil
	do(t, w, "valuerange 0 7", "cut 0.5 0.5 0.25 0 0 1", "probe 0.9 0.1 0.2", "focus 2", "link all")
	assert.Equal(t, []float64{7, 7}, ofEach(w, highest))
	assert.Equal(t, scene.CutThrough, w.Focus().Scene.Cut.Mode)
	assert.NotNil(t, w.Focus().Scene.Probe())
}

func TestAViewsTagLeavesRoomForItsCaption(t *testing.T) {
	w := workspaceOf(t, "square 1 1", "square 2 1")
	do(t, w, "plot_caption early")
	w.Refined(1)
	panels := w.WindowFrame().Panels
	assert.NotContains(t, texts(panels[0].Frame), "1  square 1 1: u")
	assert.Contains(t, texts(panels[1].Frame), "2  square 2 1: u")
}

func TestAClickSaysWhichMeshItHit(t *testing.T) {
	w := workspaceOf(t, "square 1 1")
	w.SetSize(image.Pt(400, 400))
	do(t, w, "keys Rjl", "overlay 'square 4 1'")
	w.Refined(1)
	clicked := func(x, y float64) []string {
		require.NoError(t, w.Click([2]float64{x, y}))
		w.Refined(1)
		return texts(w.WindowFrame())
	}
	// The square's middle line is an edge of the finer mesh alone, and its cells are 46 pixels wide.
	assert.Subset(t, clicked(200, 260), []string{"input", "square 4 1: u"})
	assert.Same(t, w.Sessions()[1], w.Focus())
	assert.Subset(t, clicked(210, 262), []string{"input", "square 1 1: u"})
	assert.Nil(t, w.Sessions()[1].Scene.Probe())
}

func TestAnOverlaySharesItsViewsCameraAndCut(t *testing.T) {
	w := workspaceOf(t, "cube 1 1", "cube 2 1")
	do(t, w, "link camera off", "overlay", "zoom 3", "stretch 1 1 2", "cut 0.5 0.5 0.5 1 0 0")
	base, over := w.Sessions()[0].Scene, w.Sessions()[1].Scene
	assert.Equal(t, []float64{3, 3}, ofEach(w, zoom))
	assert.Equal(t, over.Stretched(), base.Stretched())
	assert.Equal(t, scene.CutThrough, base.Cut.Mode)
	do(t, w, "region_size 3")
	f, _ := w.Refined(1)
	assert.Equal(t, f.Projection, f.Overlaid[0].Projection)
	do(t, w, "overlay off")
	assert.Len(t, w.views, 2)
}

func TestOpenCanKeepTheView(t *testing.T) {
	w := workspaceOf(t, "square 1 1")
	do(t, w, "field v", "zoom 2", "lines mesh", "valuerange 0 9", "open -keep 'square 2 1'")
	assert.Equal(t, 8, w.Focus().Scene.Mesh().Len())
	assert.Equal(t, "v", w.Focus().Scene.Field().Name)
	assert.Equal(t, []float64{2, 9}, []float64{zoom(w.Focus()), highest(w.Focus())})

	do(t, w, "split", "open 'square 3 1'")
	assert.Equal(t, []scene.Lines{scene.MeshLines, scene.NoLines}, ofEach(w, lines))
	assert.Equal(t, []float64{2, 2}, ofEach(w, zoom), "a new file takes the linked camera")
	assert.EqualError(t, w.Focus().Do("undo"), "there is nothing to undo")
}

func TestADragIsUndoneAtOnceAndStaysInItsView(t *testing.T) {
	w := workspaceOf(t, "square 1 1", "square 1 1")
	do(t, w, "link camera off")
	for x := 150.0; x < 300; x += 50 {
		w.Drag("RightButton", [2]float64{x, 100 - x/10}, [2]float64{50, -5})
	}
	assert.InDeltaSlice(t, []float64{math.Exp(0.15), 1}, ofEach(w, zoom), 1e-12)
	do(t, w, "undo")
	assert.Equal(t, []float64{1, 1}, ofEach(w, zoom))
	assert.False(t, w.links[cameraLink])
}

func TestTheCamerasOfACommandLineFollowTheFirst(t *testing.T) {
	w := workspaceOf(t, "square 1 1", "square 2 1")
	var shared string
	w.Share = func(line string) { shared += line }
	first, second := w.Sessions()[0], w.Sessions()[1]
	require.NoError(t, w.Run([]Step{
		{Text: "zoom 2"}, {Text: "share"}, {Input: first, Text: "zoom 2"}, {Input: second, Text: "zoom 5"}, {Input: second, IsKeys: true, Text: "m"},
	}, 2))
	assert.Equal(t, []float64{4, 4}, ofEach(w, zoom))
	assert.Equal(t, `fevis -m 'square 1 1' -ww 400 -wh 200 -do 'magnification 4' + -m 'square 2 1' -do 'lines mesh'`, shared)
}

func TestAStreamsDataGoesToTheViewsSplitFromIt(t *testing.T) {
	cues := []keymap.Cue{{Source: seriesOf("square 2 1", 0)}, {Command: []string{"keys", "m**"}}}
	source := seriesOf("square 1 1", 0)
	source.Feed = &keymap.Feed{Next: func() (cue keymap.Cue, err error) {
		if len(cues) == 0 {
			return cue, io.EOF
		}
		cue, cues = cues[0], cues[1:]
		return cue, nil
	}}
	w := workspaceOf(t, "square 3 1")
	w.Add(source)
	do(t, w, "focus 2", "split", "keys_to all")
	require.NoError(t, w.PlayFeeds(nil))
	assert.Equal(t, []int{18, 8, 8}, ofEach(w, func(s *keymap.Session) int { return s.Scene.Mesh().Len() }))
	assert.Equal(t, []scene.Lines{scene.NoLines, scene.MeshLines, scene.NoLines}, ofEach(w, lines))
	assert.Equal(t, []float64{1, 1, 1}, ofEach(w, zoom), "the first view has the say on the camera")
}
