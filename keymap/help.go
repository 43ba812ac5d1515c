package keymap

import (
	"fmt"
	"strings"

	"fevis/scene"
)

const longestState = 20

// Help returns the keys that work in this scene, with their present settings, and the mouse's buttons.
func (s *Session) Help() (groups []scene.HelpGroup) {
	for _, group := range bindings {
		g := scene.HelpGroup{Title: group.title}
		for _, b := range group.rows {
			if !b.scope.holds(s) || b.scope&helping != 0 {
				continue
			}
			line, _ := s.boundTo(strings.Fields(b.keys[0].names)[0], helping)
			if line != b.keys[0].command { // an earlier row has the key
				continue
			}
			name := strings.Fields(strings.TrimPrefix(b.keys[0].command, "prompt "))[0]
			state := []rune(s.describe(name))
			if len(state) > longestState {
				state = append(state[:longestState-1], '…')
			}
			g.Rows = append(g.Rows, scene.HelpRow{Keys: b.label(), Help: b.help, State: string(state)})
		}
		if len(g.Rows) > 0 {
			groups = append(groups, g)
		}
	}
	return append(groups, scene.HelpGroup{Title: "Mouse", Rows: mouseHelp()})
}

// HelpPage returns what of the help is on the present page, and a line that says how to go on.
func (s *Session) HelpPage() (groups []scene.HelpGroup, footer string) {
	pages := s.helpPages()
	page := s.helpPage % len(pages)
	if len(pages) > 1 {
		footer = fmt.Sprintf("Page %d of %d; Tab turns it. ", page+1, len(pages))
	}
	return pages[page], footer + "Escape closes the help."
}

func (s *Session) helpPages() [][]scene.HelpGroup {
	return scene.NewFrame(s.size().X, s.size().Y, s.Scene.Density).HelpPages(s.Help())
}

func turnHelpPage(s *Session, step int) error {
	count := len(s.helpPages())
	s.helpPage = cyclicStep(s.helpPage%count, step, count)
	return nil
}

func (b *binding) label() string {
	var names []string
	for _, k := range b.keys {
		names = append(names, strings.Fields(k.names)[0])
	}
	if modifiers, isArrows := strings.CutSuffix(names[0], "Left"); isArrows {
		return modifiers + "arrows"
	}
	return strings.Join(names, "  ")
}

func mouseHelp() (rows []scene.HelpRow) {
	for _, d := range drags {
		rows = append(rows, scene.HelpRow{Keys: d.name, Help: d.help})
	}
	return append(rows, scene.HelpRow{Keys: "Wheel", Help: "Zoom towards the pointer"}, scene.HelpRow{Keys: "Click", Help: "Probe"})
}
