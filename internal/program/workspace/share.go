package workspace

import (
	"fmt"

	"fevis/internal/parts/command"
	"fevis/keymap"
)

// CommandLine returns the arguments with which fevis shows the whole picture.
func (w *Workspace) CommandLine() (args []string) {
	do := func(lines ...[]string) {
		for _, words := range lines {
			args = append(args, "-do", command.Join(words))
		}
	}
	w.withCamerasJoined(func() {
		for i, s := range w.Sessions() {
			if i > 0 {
				args = append(args, "+")
			}
			args = append(args, s.Source.Arguments...)
			if i == 0 {
				args = append(args, command.SizeFlags(w.size, w.density)...)
			}
			if s.Source.Step > 0 {
				args = append(args, "-step", fmt.Sprint(s.Source.Step))
			}
			if s != w.viewWith(s).base() {
				do([]string{"overlay", "-keep"})
			}
			do(w.changesOf(s, command.Shared)...)
		}
		do(w.changes(true, w.focus)...)
	})
	return args
}

// changesOf returns the commands that give an input its settings, but for those that it gets from another.
func (w *Workspace) changesOf(s *keymap.Session, kept command.Keeping) [][]string {
	base, first := w.viewWith(s).base(), w.views[0].base()
	if s != base {
		return s.Changes(kept, func(fresh *keymap.Session) {
			fresh.Scene.LayOver(base.Scene)
			_ = followCut(fresh, base) // which never fails
		})
	}
	return append(s.Changes(kept, func(fresh *keymap.Session) {
		if s != first && w.links[cameraLink] {
			fresh.Follow(first.Motion())
		}
	}), w.changes(false, s)...)
}

// changes returns the workspace's own commands that lead to its settings: those of the whole, or those of one view.
func (w *Workspace) changes(ofWhole bool, s *keymap.Session) (lines [][]string) {
	fresh := &Workspace{arrangement: startingArrangement()}
	fresh.views = []view{viewOf(s)}
	for i := range commands {
		if c := &commands[i]; c.IsSetting() && c.Once == ofWhole {
			lines = append(lines, c.Changes(caller{w, s}, caller{fresh, s})...)
		}
	}
	return lines
}
