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
			if line, _ := s.boundTo(strings.Fields(b.keys[0].names)[0], helping); line != b.keys[0].command { // an earlier row has the key
				continue
			}
			name := strings.Fields(strings.TrimPrefix(b.keys[0].command, "prompt "))[0]
			state := []rune(lookUp(name).describe(s))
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
	return scene.NewFrame(s.Scene.Width, s.Scene.Height, s.Scene.Density).HelpPages(s.Help())
}

func turnHelpPage(s *Session, args []string) error {
	count := len(s.helpPages())
	to, relative := position(args, s.helpPage%count, count)
	if !relative {
		return errArguments
	}
	s.helpPage = to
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

// Manual returns the page of keys, mouse buttons and commands, in Markdown.
func Manual() string {
	var page strings.Builder
	table := func(title string, columns ...string) {
		fmt.Fprintf(&page, "\n## %s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
	}
	row := func(cells ...string) { fmt.Fprintf(&page, "| %s |\n", strings.Join(cells, " | ")) }
	code := func(words ...string) string {
		if words[0] == "`" {
			return "`` ` ``"
		}
		return "`" + strings.ReplaceAll(strings.Join(words, "`, `"), "|", `\|`) + "`"
	}

	page.WriteString("# Keys and commands\n\n" +
		"Press keys in the window, or give them with `-k`. Give commands after `:` in the window, or with `-do`.\n" +
		"`fevis -keys` prints this page, and `make docs` rewrites it from the tables in `keymap/`.\n")
	for _, group := range bindings {
		table(group.title, "keys", "what they do", "where", "commands")
		for _, b := range group.rows {
			var names, lines []string
			for _, k := range b.keys {
				names = append(names, strings.ReplaceAll(code(strings.Fields(k.names)...), ", ", " or "))
				lines = append(lines, k.command)
			}
			row(strings.Join(names, ", "), b.help, b.scope.String(), code(lines...))
		}
	}
	table("Mouse", "button", "what it does")
	for _, r := range mouseHelp() {
		row(r.Keys, r.Help)
	}
	table("The command line", "key", "what it does")
	for _, e := range edits {
		row(code(e.key), e.help)
	}
	table("Key strings", "in `-k`", "stands for")
	for _, escape := range escapes {
		row(code("~"+escape[0]), code(escape[1]))
	}
	table("Commands", "command", "what it does")
	for _, c := range commands {
		row(code(c.usage()), c.help)
	}
	page.WriteString("\nA command that lists its values in brackets steps to the next one if none is given.\n" +
		"Quote an argument that holds blanks; within the quotes, double that quote.\n\n## Palettes\n\n")
	for i, name := range scene.PaletteNames() {
		fmt.Fprintf(&page, "%d. %s\n", i+1, name)
	}
	return page.String()
}
