package commandline

import (
	"fmt"
	"strings"
)

// Summary says what fevis does, after its name.
const Summary = "shows high-order finite element meshes and their solutions"

// A Section is a part of the help: a heading with rows beneath it, or with text beside it.
type Section struct {
	Heading, Text string
	Rows          []Row
}

// A Row is something to type, and what that does. An example has no Help.
type Row struct{ Form, Help string }

// Sections returns the help, for -h and the man page.
func Sections() []Section {
	usage := []Row{
		{"fevis INPUT [options]", "open a window; press h in it for the keys"},
		{"fevis INPUT [options] -o OUT.png", "write the picture and exit; needs no display"},
		{"fevis INPUT + INPUT ...", fmt.Sprintf("give each of up to %d inputs a view", MaxInputs)},
		{"fevis -run SCRIPT [options]", "run a GLVis script; the space bar steps it"},
		{"fevis [-p PORT] [options]", "listen for solvers on loopback, port 19916"},
	}
	for _, c := range Subcommands {
		usage = append(usage, Row{"fevis " + c.Name + " " + c.Arguments, c.Help})
	}
	input := []Row{
		{"FILE", "the mesh, recognised by content, compressed or not; - is stdin"},
		{"FILE.fevis", "a workspace that the command save wrote"},
	}
	var options []Row
	for _, f := range flags {
		row := Row{strings.TrimSpace("-" + f.Name() + " " + f.Placeholder), f.Help}
		switch {
		case f.Help == "":
		case f.Commands == nil:
			input = append(input, row)
		default:
			options = append(options, row)
		}
	}
	return []Section{
		{Heading: "Usage", Rows: usage},
		{Heading: "INPUT", Rows: input},
		{Heading: "Options", Rows: options},
		{Heading: "Views", Text: "-k, -do, -c, -pal and -pname go to every view if they stand before the\nfirst input, and otherwise to the view of the input that they follow."},
		{Heading: "Examples", Rows: []Row{
			{Form: `fevis star.mesh`},
			{Form: `fevis -m beam.mesh -k "Ame****"`},
			{Form: `fevis disc.mesh -g sol.gf -k Rjlc -do "valuerange 0 1" -o disc.png`},
			{Form: `fevis disc.mesh -g old=a/sol.gf + disc.mesh -g new=b/sol.gf`},
			{Form: `echo 0.5 0.25 | fevis probe disc.mesh -g sol.gf`},
			{Form: `fevis convert disc.mesh -g sol.gf disc.vtu`},
		}},
		{Heading: "Exit status", Text: "0 done, 1 failed, 2 wrong usage, 3 check found an inverted element."},
	}
}

// Help returns what -h prints.
func Help() string {
	var help strings.Builder
	fmt.Fprintf(&help, "fevis %s.\n", Summary)
	for _, s := range Sections() {
		fmt.Fprintf(&help, "\n%s\n", strings.TrimSpace(s.Heading+": "+s.Text))
		width := 0
		for _, r := range s.Rows {
			width = max(width, len(r.Form))
		}
		for _, r := range s.Rows {
			fmt.Fprintf(&help, "  %s\n", strings.TrimSpace(fmt.Sprintf("%-*s   %s", width, r.Form, r.Help)))
		}
	}
	return help.String()
}
