package keymap

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene"
	"fevis/scene/basis"
)

func TestShareWritesAShellLine(t *testing.T) {
	s := sessionOf(t, basis.Hexahedron)
	var line string
	s.Share = func(shared string) { line = shared }
	run(t, s, "cut 0.5 0.5 0.25 0 0 1", `plot_caption "a ""b"""`, "keys m~l~r", "share")
	assert.Equal(t, `fevis -m 'it'\''s a grid' -ww 200 -wh 160 -do 'lines mesh' -do 'cut 0.5 0.5 0.25 0 0 1' -do 'plot_caption "a ""b"""'`, line)
}

// replayed returns the session that a command line opens.
func replayed(t *testing.T, shape basis.Shape, args []string) *Session {
	number := func(flag string) (n int) {
		if i := slices.Index(args, flag); i >= 0 {
			n, _ = strconv.Atoi(args[i+1])
		}
		return n
	}
	s := NewSession(stepOf(shape, number("-step")), number("-ww"), number("-wh"))
	for i, arg := range args {
		if arg == "-do" {
			run(t, s, args[i+1])
		}
	}
	return s
}

func TestShareReproducesThePictureAfterAnyKeys(t *testing.T) {
	var keys []string
	for _, group := range bindings {
		for _, b := range group.rows {
			for _, k := range b.keys {
				if c := commands.Find(strings.Fields(k.command)[0]); c != nil && !c.Once {
					keys = append(keys, strings.Fields(k.names)[0])
				}
			}
		}
	}
	for seed := range uint64(60) {
		random, shape := rand.New(rand.NewPCG(seed, 1)), []basis.Shape{basis.Segment, basis.Triangle, basis.Hexahedron}[seed%3]
		s := sessionOf(t, shape)
		for range 40 {
			s.Prompt.Open = false
			_ = s.Press(keys[random.IntN(len(keys))]) // many do not apply
		}
		again := replayed(t, shape, s.CommandLine())
		s.Scene.Refine()
		again.Scene.Refine()
		requireSameFrame(t, s.Scene.Frame(), again.Scene.Frame(), strings.Join(s.CommandLine(), " "))
	}
}

func requireSameFrame(t *testing.T, want, got *scene.Frame, why string) {
	for i := range 4 {
		require.InDeltaSlice(t, want.ModelView[i][:], got.ModelView[i][:], 1e-8, why)
		require.InDeltaSlice(t, want.Projection[i][:], got.Projection[i][:], 1e-8, why)
	}
	require.Len(t, got.Overlay, len(want.Overlay), why)
	for i, item := range want.Overlay {
		require.Equal(t, item.Text, got.Overlay[i].Text, why)
	}
	require.Len(t, got.Layers, len(want.Layers), why)
	for i, l := range want.Layers {
		other := got.Layers[i]
		require.InDelta(t, len(l.Drawing.Triangles), len(other.Drawing.Triangles), float64(len(l.Drawing.Triangles))/20, why)
		require.InDelta(t, l.Clip.Offset, other.Clip.Offset, 1e-9, why)
		l.Drawing, l.Clip = other.Drawing, other.Clip
		require.Equal(t, l, other, why)
	}
	require.Len(t, got.Panes, len(want.Panes), why)
	for i, pane := range want.Panes {
		for k, corner := range pane.Corners {
			require.InDeltaSlice(t, corner[:], got.Panes[i].Corners[k][:], 1e-8, why)
		}
	}
	plain := func(f scene.Frame) scene.Frame {
		f.Model, f.ModelView, f.Normal, f.Projection, f.SeamDepth, f.LeastSlope = want.Model, want.ModelView, want.Normal, want.Projection, 0, 0
		f.Layers, f.Overlay, f.Panes, f.Strokes = nil, nil, nil, make([]scene.Stroke, len(f.Strokes))
		return f
	}
	require.Equal(t, plain(*want), plain(*got), why)
}
