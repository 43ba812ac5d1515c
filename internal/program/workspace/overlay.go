package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"slices"

	"fevis/internal/parts/command"
	"fevis/keymap"
	"fevis/scene"
)

var overlayCommands = command.Table[caller]{
	{
		Name: "overlay", Once: true,
		Help: "Draw the edges of a file over this view; alone, lay this view over the one before, or the second over the first; " +
			"-keep does that without changing how it looks; off gives each its own view again",
		Forms: forms{
			command.Keyword("off", caller.separate),
			command.Keyword("-keep", func(c caller) error { return c.overlayNeighbour(false) }),
			command.With2(file, optionalFile, func(c caller, first, second string) error {
				return c.openBeside(first, second, func(s *keymap.Session) error {
					c.equip(s)
					c.layOver(c.view().base(), s, true)
					return nil
				})
			}),
			command.Bare(func(c caller) error { return c.overlayNeighbour(true) }),
		},
	},
}

func (c caller) overlayNeighbour(asEdges bool) error {
	if len(c.views) == 1 {
		return errors.New("there is no other view to lay over this one: name a file, or give it after + on the command line")
	}
	i := max(c.indexOf(c.from), 1)
	base, moved := c.views[i-1].base(), c.views[i].inputs
	c.views = slices.Delete(c.views, i, i+1)
	for _, s := range moved {
		c.layOver(base, s, asEdges)
	}
	return nil
}

// layOver adds an input to the view of another, and gives it the focus.
func (c caller) layOver(base, s *keymap.Session, asEdges bool) {
	v := c.viewWith(base)
	v.inputs = append(slices.Clone(v.inputs), s)
	if asEdges {
		showAsEdges(s.Scene, base.Scene)
		box := base.Scene.Box()
		for k, along := range s.Scene.Box() {
			box[k].Join(along)
		}
		_ = base.Scene.SetBox(box) // one that is too far away to be seen with the first is left out
	}
	s.Scene.LayOver(base.Scene)
	_ = cmp.Or(c.follow(cameraLink, s, base), c.follow(cutLink, s, base)) // which never fail
	c.setFocus(s)
	c.say(fmt.Sprintf("%s lies over %s and has the keys: e shows its faces, and Ctrl+N or a click moves on", nameOf(s), nameOf(base)))
}

// overlayRed must be the red of line_colour, since a saved workspace stores the colour by that name.
var overlayRed = color.RGBA{215, 25, 25, 255}

// showAsEdges leaves a scene only its lines, in a colour that tells them from those of another. Graphs keep their colours.
func showAsEdges(s, base *scene.Scene) {
	if s.Mesh().SpaceDim == 1 {
		return
	}
	s.Elements, s.Look().ColourBar = scene.Hidden, false
	s.Lines, s.Cut.HideFaces, s.Cut.Lines = cmp.Or(s.Lines, scene.MeshLines), true, cmp.Or(s.Cut.Lines, scene.MeshLines)
	if base.Lines != scene.NoLines {
		s.LineColour = cmp.Or(s.LineColour, overlayRed)
	}
}

func (c caller) separate() error {
	i := c.indexOf(c.from)
	overlaid := c.views[i].inputs[1:]
	if len(overlaid) == 0 {
		return errors.New("nothing is laid over this view")
	}
	for k, s := range overlaid {
		c.remove(s)
		c.views = slices.Insert(c.views, i+1+k, viewOf(s))
	}
	c.setFocus(c.focus)
	c.say(fmt.Sprintf("%d views", len(c.views)))
	return nil
}
