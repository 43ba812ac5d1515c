//go:build linux

package main

import (
	"strings"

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
		still := b.writeStream("still", m.grid, "keys "+m.keys+"\n")
		moving := b.writeStream("moving", m.grid, "keys "+m.keys+"\n"+strings.Repeat("keys "+m.key+"\n", m.presses))
		document, err := loaders.Open(still)
		must(err)
		repeat := func(action func(s *keymap.Session, i int)) func() cost {
			return func() cost { return m.repeat(r, document, action) }
		}
		costs := b.medians(
			repeat(func(s *keymap.Session, _ int) { s.Keys(m.key) }),
			repeat(func(s *keymap.Session, _ int) { s.Keys("4") }),
			repeat(click),
			func() cost {
				return cost{seconds: (b.play(b.glvis, moving)().seconds - b.play(b.glvis, still)().seconds) / float64(m.presses)}
			})
		own, turned, clicked, peer := costs[0], costs[1], costs[2], costs[3]
		b.row(append([]string{"`" + m.name + "`", "`" + m.key + "`", own.time(), b.atMost(clicked.seconds/turned.seconds, mostFramesForClick)}, b.withPeer(func() []string {
			return []string{peer.time(), b.atMost(own.seconds/peer.seconds, m.mostShare)}
		})...)...)
	}
}

// click probes another pixel near the middle of the picture each time.
func click(s *keymap.Session, i int) {
	s.Click([2]float64{float64(width/2 + 3*i), float64(height/2 - 2*i)})
	s.Scene.Probe()
}

// repeat returns the mean time of an action and its frame, refined and read back from the graphics card.
func (m motion) repeat(r *render.Renderer, d *loaders.Document, action func(s *keymap.Session, i int)) cost {
	s := keymap.NewSession(&keymap.Source{Mesh: d.Mesh, Field: d.Mesh.Fields[0]}, width, height)
	draw := func() {
		s.Scene.Refine()
		_, err := r.Picture(s.Scene.Frame())
		must(err)
	}
	s.Keys(m.keys)
	draw()
	all := timed(func() {
		for i := range m.presses {
			action(s, i)
			draw()
		}
	})
	return cost{seconds: all.seconds / float64(m.presses)}
}
