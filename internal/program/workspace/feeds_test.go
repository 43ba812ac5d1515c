package workspace

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/keymap"
)

// withSolver returns a workspace of one live view, and a function that sends it the next solution with a caption.
// Solution N is a square of N+1 cells a side.
func withSolver(t *testing.T) (w *Workspace, send func()) {
	feed, count := new(keymap.Feed), 0
	solution := func() *keymap.Source {
		source := seriesOf(fmt.Sprint("square ", count+1, " 1"), 0)
		source.Times, source.Solution = nil, count
		return source
	}
	first := solution()
	first.Feed = feed
	w = workspaceOf(t)
	w.Add(first)
	return w, func() {
		count++
		require.Len(t, w.Feeds(), 1)
		require.NoError(t, w.Perform(feed, keymap.Cue{Source: solution()}))
		require.NoError(t, w.Perform(feed, keymap.Cue{Command: []string{"plot_caption", fmt.Sprint("t = ", count)}}))
	}
}

func elements(s *keymap.Session) int   { return s.Scene.Mesh().Len() }
func caption(s *keymap.Session) string { return s.Scene.Caption }

func TestASplitViewFollowsTheSolversCaptionUntilItHasItsOwn(t *testing.T) {
	w, send := withSolver(t)
	send()
	do(t, w, "split", "split", "plot_caption mine")
	send()
	assert.Equal(t, []string{"t = 2", "t = 2", "mine"}, ofEach(w, caption))
}

func TestUndoKeepsEveryViewOfASolverUpToDate(t *testing.T) {
	w, send := withSolver(t)
	do(t, w, "split", "undo")
	send()
	do(t, w, "redo")
	assert.Equal(t, []int{8, 8}, ofEach(w, elements))
	assert.Equal(t, []string{"t = 1", "t = 1"}, ofEach(w, caption))

	do(t, w, "focus 1", "close")
	send()
	do(t, w, "undo")
	send()
	assert.Equal(t, []int{32, 32}, ofEach(w, elements))

	do(t, w, "undo") // which takes away the view that has had the feed since the other was closed
	send()
	assert.Equal(t, []int{50}, ofEach(w, elements))
}

func TestTheSpaceBarReachesASolverFromAnyView(t *testing.T) {
	w, send := withSolver(t)
	live := w.Focus()
	do(t, w, "split")
	require.NoError(t, w.Press(" "))
	assert.True(t, live.Paused)
	require.NoError(t, w.Press(" "))
	assert.False(t, live.Paused)

	live.Source.Open = func(...string) (*keymap.Source, error) {
		source := seriesOf("cube 1 1", 0)
		source.Times = nil
		return source, nil
	}
	require.NoError(t, w.Press("Ctrl+Space"))
	do(t, w, "split cube")
	send()
	assert.Equal(t, "paused: the space bar goes on", w.Focus().Message)
}

func TestTheSpaceBarStopsLinkedSeriesFromAnyView(t *testing.T) {
	for _, between := range []string{"focus 2", "keys_to all"} {
		w := workspaceOf(t, "square 1 0.25", "square 1 0.25")
		do(t, w, "link step")
		require.NoError(t, w.Press(" "))
		require.NoError(t, w.Advance())
		do(t, w, between)
		require.NoError(t, w.Press(" "))
		assert.False(t, w.Playing(), between)
	}
}
