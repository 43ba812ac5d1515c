package workspace

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"fevis/keymap"
	"fevis/scene"
)

var randomLines = []string{
	"split", "split 'square 2 0.5'", "close", "overlay", "overlay 'cube 2 1'", "overlay off", "focus next", "focus next", "keys_to", "layout 3 3",
	"link all", "link all off", "link range", "link step", "link probe", "link camera", "shared_bar", "title auto", "title 'a \"b\"'",
	"field u", "field v", "field none", "vector_field v", "iso_field u", "valuerange 0 2", "iso 0.3", "goto 0", "probe 0.3 0.4", "step next",
	"component x", "line_colour blue", "plot_caption #\\", "turn z 33", "pan 0.1 0.2", "tour next", "camera 0.1 0 3 0.1 0 -1 0 1 0.2",
}

const randomKeys = "rRj*/+[s_meebnN@f|J%^#iiwxyzEMuuvv&>LVUdpP!ca`ltk<gA4"

// playAtRandom applies one key, command or gesture, which may fail.
func playAtRandom(w *Workspace, random *rand.Rand) {
	at := [2]float64{400 * random.Float64(), 200 * random.Float64()}
	switch n := random.IntN(20); {
	case n < 9:
		_ = w.Focus().Do(randomLines[random.IntN(len(randomLines))])
	case n < 17:
		_ = w.Press(string(randomKeys[random.IntN(len(randomKeys))]))
	case n < 18:
		w.Refined(1)
		_ = w.Click(at)
	default:
		w.Drag([]string{"LeftButton", "MiddleButton", "Ctrl+Shift+MiddleButton"}[random.IntN(3)], at, [2]float64{7, 11})
	}
	w.Focus().Prompt.Open = false
}

func randomWorkspace(t *testing.T, seed uint64) (*Workspace, *rand.Rand) {
	kinds := []string{"square 2 1", "cube 1 1", "line 3 1"}
	return workspaceOf(t, kinds[seed%3], kinds[seed/3%2]), rand.New(rand.NewPCG(seed, 7))
}

func TestUndoAndRedoRetraceAnySession(t *testing.T) {
	for seed := range uint64(30) {
		w, random := randomWorkspace(t, seed)
		past := []snapshot{w.snapshot()}
		for range 50 {
			playAtRandom(w, random)
			if now := w.snapshot(); !now.equal(&past[len(past)-1]) {
				past = append(past, now)
			}
		}
		for i := len(past) - 2; i >= 0; i-- {
			require.NoError(t, w.Press("Ctrl+Z"))
			require.True(t, new(w.snapshot()).equal(&past[i]), "seed %d, back to %d", seed, i)
		}
		require.Error(t, w.Press("Ctrl+Z"))
		for i := 1; i < len(past); i++ {
			require.NoError(t, w.Press("Ctrl+Shift+Z"))
			require.True(t, new(w.snapshot()).equal(&past[i]), "seed %d, on to %d", seed, i)
		}
	}
}

// pictureOf returns all that the renderer gets of a frame. Its drawings are compared by their contents.
func pictureOf(f *scene.Frame) (parts []scene.Frame) {
	own := *f
	own.Panels, own.Overlaid = nil, nil
	for _, p := range f.Panels {
		parts = append(parts, pictureOf(p.Frame)...)
	}
	for _, over := range f.Overlaid {
		parts = append(parts, pictureOf(over)...)
	}
	return append(parts, own)
}

// differences names the fields in which two lists of frames differ, which are too large to print.
func differences(want, got []scene.Frame) (names []string) {
	if len(want) != len(got) {
		return []string{"the number of frames"}
	}
	for i := range want {
		a, b := reflect.ValueOf(want[i]), reflect.ValueOf(got[i])
		for k := range a.NumField() {
			if field := a.Type().Field(k); field.IsExported() && !reflect.DeepEqual(a.Field(k).Interface(), b.Field(k).Interface()) {
				names = append(names, fmt.Sprint(field.Name, " of frame ", i))
			}
		}
	}
	return names
}

func TestASavedWorkspaceGivesTheSameFrameAfterAnySession(t *testing.T) {
	t.Chdir(t.TempDir())
	for seed := range uint64(45) {
		w, random := randomWorkspace(t, seed)
		for range 40 {
			playAtRandom(w, random)
		}
		do(t, w, "save work")
		text, err := os.ReadFile("work.fevis")
		require.NoError(t, err)
		again := workspaceOf(t, "line 1 1")
		do(t, again, "open work.fevis")
		want, _ := w.Refined(1)
		got, _ := again.Refined(1)
		require.Empty(t, differences(pictureOf(want), pictureOf(got)), "seed %d:\n%s", seed, text)
		require.Equal(t, ofEach(w, func(s *keymap.Session) []scene.Fact { return s.Scene.Probe() }),
			ofEach(again, func(s *keymap.Session) []scene.Fact { return s.Scene.Probe() }))

		do(t, again, "save")
		second, err := os.ReadFile("work.fevis")
		require.NoError(t, err)
		require.Equal(t, string(text), string(second), seed)
	}
}
