package main

import (
	"regexp"
	"slices"
	"strings"
)

// A usage is the help text, taken apart.
type usage struct {
	summary, version string
	sections         []section
}

// A section is a heading with rows beneath it, or with text beside it.
type section struct {
	heading, text string
	rows          []row
}

// A row is something to type, and what that does.
type row struct{ form, help string }

func parse(help, version string) usage {
	paragraphs := strings.Split(strings.TrimSpace(help), "\n\n")
	u := usage{summary: paragraphs[0], version: strings.TrimSpace(version)}
	for _, paragraph := range paragraphs[1:] {
		lines := strings.Split(paragraph, "\n")
		var s section
		s.heading, s.text, _ = strings.Cut(lines[0], ":")
		for _, line := range lines[1:] {
			form, help, _ := strings.Cut(strings.TrimPrefix(line, "  "), "  ")
			if help = strings.TrimSpace(help); form == "" {
				s.rows[len(s.rows)-1].help += " " + help
			} else {
				s.rows = append(s.rows, row{form, help})
			}
		}
		u.sections = append(u.sections, s)
	}
	return u
}

// A command is a subcommand, or with no name fevis itself.
type command struct {
	name, help string
	options    []option
}

// An option is a flag, with the placeholder of its value if it takes one.
type option struct{ flag, value, help string }

// choices are the values that can be offered, other than files.
var choices = map[string]string{"-keymap": "classic glvis4", "-step": "last"}

func (o option) takesFile() bool {
	return slices.Contains([]string{"FILE", "SCRIPT", "OUT.png"}, o.value) || o.flag == "-visit"
}

var (
	subcommand = regexp.MustCompile(`^fevis ([a-z]+) `)
	mention    = regexp.MustCompile(`(?:^|[ \[])(-[a-z][a-z-]*)(?: ([A-Z][A-Za-z.|]*))?`)
)

// commands returns fevis itself, and then its subcommands. All take the flags of INPUT.
func (u usage) commands() []command {
	rows := map[string][]row{}
	for _, s := range u.sections {
		rows[s.heading] = s.rows
	}
	commands, own := []command{{}}, rows["Options"]
	for _, r := range rows["Usage"] {
		if match := subcommand.FindStringSubmatch(r.form); match != nil {
			commands = append(commands, command{match[1], clauses(r.help)[0], u.optionsOf(slices.Concat(rows["INPUT"], []row{r}))})
		} else {
			own = append(own, r)
		}
	}
	commands[0].options = u.optionsOf(slices.Concat(rows["INPUT"], own))
	return commands
}

func clauses(help string) []string { return strings.Split(help, "; ") }

// optionsOf finds the flags in the rows' forms, and then those that only their help introduces.
func (u usage) optionsOf(rows []row) (options []option) {
	seen := map[string]bool{}
	find := func(text, help string) (found []option) {
		for _, match := range mention.FindAllStringSubmatch(text, -1) {
			if !seen[match[1]] {
				seen[match[1]], found = true, append(found, option{match[1], match[2], help})
			}
		}
		return found
	}
	for _, r := range rows {
		options = append(options, find(r.form, clauses(r.help)[0])...)
	}
	for _, s := range u.sections {
		for _, r := range s.rows {
			if r.help != "" {
				find(r.form, "") // the flags of other commands, to which help only refers
			}
		}
	}
	for _, r := range rows {
		for _, clause := range clauses(r.help) {
			options = append(options, find(clause, clause)...)
		}
	}
	return options
}
