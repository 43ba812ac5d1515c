//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"fevis/internal/program/tuning"
	"fevis/keymap"
	"fevis/loaders"
	"fevis/render"
)

// A motion is a key that is pressed many times on a scene, with a frame after each.
type motion struct {
	name string
	grid
	keys, key string
	presses   int
	mostShare float64 // of GLVis's time
}

var motions = []motion{
	{"quad", quad, "Rjl", "4", 40, 1},
	{"hex", hex, "m", "4", 40, 1},
	{"tet1", tet1, "m", "4", 40, 1},
	{"tet3", tet3, "m", "4", 40, 1},
	{"cut", tet3, "i", "y", 10, 0.1},
	{"iso", hex, "eu", "u", 10, 0.1},
}

// timeFrames runs fevis's packages in this process, since the program skips
// frames that nobody sees. GLVis draws after each line of a stream.
func (b *bench) timeFrames() {
	const mostFramesForClick = 2
	tuning.KeepFreedMemory()
	r, err := render.Offscreen()
	must(err)
	defer r.Close()
	b.table(append([]string{"scene", "key", "key and frame", "a click, in turned frames"}, b.withPeer(func() []string {
		return []string{"GLVis's key and frame", "share of its time"}
	})...)...)
	for _, m := range motions {
		if !b.only.MatchString("frames/" + m.name) {
			continue
		}
		stream := b.writeStream("moving", m.grid, m.commands())
		document, err := loaders.Open(stream)
		must(err)
		tuning.CollectAfterReading()
		repeat := func(action func(s *keymap.Session, i int)) func() cost {
			return func() cost { return m.repeat(r, document, action) }
		}
		costs := b.medians(
			repeat(func(s *keymap.Session, _ int) { s.Keys(m.key) }),
			repeat(func(s *keymap.Session, _ int) { s.Keys("4") }),
			repeat(click),
			func() cost { return b.peerFrame(m, stream) })
		own, turned, clicked, peer := costs[0], costs[1], costs[2], costs[3]
		b.row(append([]string{"`" + m.name + "`", "`" + m.key + "`", own.time(), b.atMost(clicked.seconds/turned.seconds, mostFramesForClick)}, b.withPeer(func() []string {
			return []string{peer.time(), b.atMost(own.seconds/peer.seconds, m.mostShare)}
		})...)...)
	}
}

// The peer's frames are timed within one run, since its loading varies by more than they take.
// Pictures mark the time: two before the presses, to tell what a picture costs, and one after.
var marks = [3]string{"mark0.png", "mark1.png", "mark2.png"}

func (m motion) commands() string {
	return fmt.Sprintf("keys %s\nscreenshot %s\nscreenshot %s\n%sscreenshot %s\n",
		m.keys, marks[0], marks[1], strings.Repeat("keys "+m.key+"\n", m.presses), marks[2])
}

// peerFrame returns GLVis's extra time for each press, which is zero without GLVis.
func (b *bench) peerFrame(m motion, stream string) cost {
	if b.glvis == "" {
		return cost{}
	}
	b.play(b.glvis, stream)()
	var times [len(marks)]time.Time
	for i, mark := range marks {
		path := filepath.Join(b.dir, mark)
		info, err := os.Stat(path)
		must(err)
		times[i] = info.ModTime()
		must(os.Remove(path))
	}
	return cost{seconds: (times[2].Sub(times[1]) - times[1].Sub(times[0])).Seconds() / float64(m.presses)}
}

// click probes another pixel near the middle of the picture each time.
func click(s *keymap.Session, i int) {
	s.Click([2]float64{float64(width/2 + 3*i), float64(height/2 - 2*i)})
	s.Scene.Probe()
}

// drawFrame refines a session's picture, draws it and reads it back from the graphics card.
func drawFrame(r *render.Renderer, s *keymap.Session) {
	s.Scene.Refine()
	_, err := r.Picture(s.Scene.Frame())
	must(err)
}

// repeat returns the mean time of an action and its frame, refined and read back from the graphics card.
func (m motion) repeat(r *render.Renderer, d *loaders.Document, action func(s *keymap.Session, i int)) cost {
	s := keymap.NewSession(&keymap.Source{Mesh: d.Mesh, Field: d.Mesh.Fields[0]}, width, height)
	s.Keys(m.keys)
	drawFrame(r, s)
	all := timed(func() {
		for i := range m.presses {
			action(s, i)
			drawFrame(r, s)
		}
	})
	return cost{seconds: all.seconds / float64(m.presses)}
}
