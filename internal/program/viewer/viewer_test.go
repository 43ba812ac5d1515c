//go:build !nowindow

package viewer

import (
	"image"
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/internal/program/workspace"
	"fevis/keymap"
	"fevis/render"
	"fevis/scene"
	"fevis/scene/basis"
)

// A fakeWindow has room for two views.
type fakeWindow struct {
	Window  // for the methods that no test needs
	pointer [2]float64
}

var inLeftView, inRightView = [2]float64{100, 100}, [2]float64{300, 100}

func (w *fakeWindow) Show(*scene.Frame) error     { return nil }
func (w *fakeWindow) Warning() string             { return "" }
func (w *fakeWindow) Pointer() [2]float64         { return w.pointer }
func (w *fakeWindow) Pixels() (int, int, float64) { return 400, 200, 1 }
func (w *fakeWindow) SetTitle(string)             {}
func (w *fakeWindow) Close()                      {}

func square(cells int) *keymap.Source {
	m := specimen.Grid{Shape: basis.Quadrilateral, Cells: cells, Order: 1}.Mesh(1, func(x r3.Vec) []float64 { return []float64{x.X} })
	return &keymap.Source{Name: "square", Mesh: m, Field: m.Fields[0]}
}

// slowSeries returns a step of a series whose other steps are read once a channel is closed.
func slowSeries(step int, read <-chan struct{}) *keymap.Source {
	source := square(1)
	source.Times, source.Step = []float64{0, 1, 2}, step
	source.ReadStep = func(step int) (*keymap.Source, error) {
		<-read
		return slowSeries(step, read), nil
	}
	return source
}

func viewerOf(t *testing.T, sources ...*keymap.Source) (*viewer, *fakeWindow) {
	w := workspace.New(workspace.Environment{Warn: func(message string) { t.Error(message) }}, image.Pt(400, 200), 1)
	for _, source := range sources {
		w.Add(source)
	}
	window := &fakeWindow{pointer: inLeftView}
	v := newViewer(window, w, func() {})
	t.Cleanup(v.close)
	v.draw()
	return v, window
}

func press(v *viewer, keys ...string) {
	var events []render.Event
	for _, key := range keys {
		events = append(events, render.Event{Kind: render.KeyPressed, Input: key, At: v.window.Pointer()})
	}
	v.handle(events)
}

// runUntil turns the event loop until something holds and no work is left.
func runUntil(t *testing.T, v *viewer, done func() bool) {
	t.Helper()
	for start := time.Now(); !done() || v.isBusy() || v.stale; time.Sleep(time.Millisecond) {
		require.Less(t, time.Since(start), time.Minute)
		if v.handle(nil) || v.stale {
			v.draw()
		}
	}
}

func settle(t *testing.T, v *viewer) { runUntil(t, v, func() bool { return true }) }

func TestKeysThatWaitForSlowWorkKeepTheirOrderAndTheirView(t *testing.T) {
	read := make(chan struct{})
	v, window := viewerOf(t, slowSeries(0, read), square(1))
	press(v, "}", "Ctrl+Z", "m")
	window.pointer = inRightView
	press(v, "m", "m")
	close(read)
	settle(t, v)
	left, right := v.workspace.Sessions()[0], v.workspace.Sessions()[1]
	assert.Equal(t, 0, left.Source.Step)
	assert.Equal(t, []scene.Lines{scene.MeshLines, scene.LevelLines}, []scene.Lines{left.Scene.Lines, right.Scene.Lines})
}

func TestASolverGoesOnAfterItsViewIsSplitClosedAndBroughtBack(t *testing.T) {
	solutions := make(chan *keymap.Source, 1)
	first := square(1)
	first.Feed = &keymap.Feed{Next: func() (keymap.Cue, error) {
		if source, open := <-solutions; open {
			return keymap.Cue{Source: source}, nil
		}
		return keymap.Cue{}, io.EOF
	}}
	defer close(solutions)
	v, _ := viewerOf(t, first)
	press(v, "Ctrl+T", "Ctrl+N", "Ctrl+W", "Ctrl+Z", "Ctrl+Z")
	require.Len(t, v.workspace.Feeds(), 1)
	solutions <- square(2)
	runUntil(t, v, func() bool { return v.workspace.Focus().Scene.Mesh().Len() == 4 })
}

func TestAFileIsDroppedInTheViewUnderThePointer(t *testing.T) {
	source := square(1)
	source.Open = func(...string) (*keymap.Source, error) { return square(3), nil }
	v, _ := viewerOf(t, source, source)
	v.handle([]render.Event{{Kind: render.Dropped, Texts: []string{"finer"}, At: inRightView}})
	settle(t, v)
	all := v.workspace.Sessions()
	assert.Equal(t, []int{1, 9}, []int{all[0].Scene.Mesh().Len(), all[1].Scene.Mesh().Len()})
}
