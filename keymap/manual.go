package keymap

import (
	"fmt"
	"slices"
	"strings"

	"fevis/internal/parts/command"
	"fevis/scene"
)

// Manual returns the page of keys, mouse buttons and commands, in Markdown.
func Manual() string { return ManualWith(nil) }

// ManualWith is Manual with the commands of a host, which take the place of any that have their names.
func ManualWith(ofHost []command.Signature) string {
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
		"`fevis -keys` prints this page, and `make docs` rewrites it from the tables of keys and commands.\n")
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
	for _, c := range commands.Signatures() {
		if !slices.ContainsFunc(ofHost, func(other command.Signature) bool { return other.Name == c.Name }) {
			row(code(c.Usage()), c.Help)
		}
	}
	for _, c := range ofHost {
		row(code(c.Usage()), c.Help)
	}
	page.WriteString("\nA command that lists its values in brackets steps to the next one if none is given.\n" +
		"Quote an argument that holds blanks; within the quotes, double that quote.\n\n## Palettes\n\n")
	for i, name := range scene.PaletteNames() {
		fmt.Fprintf(&page, "%d. %s\n", i+1, name)
	}
	return page.String()
}
