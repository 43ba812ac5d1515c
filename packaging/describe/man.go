package main

import (
	"fmt"
	"strings"

	"fevis/internal/program/commandline"
)

var roff = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "~", `\(ti`).Replace

const manEnding = `.SH SEE ALSO
.B fevis \-keys
lists every key and command.
The manual is in
.I share/doc/fevis
under the prefix where fevis is installed, such as
.IR /usr .
`

// man returns the man page. \& keeps a line of text from being read as a request.
func man(version string) string {
	var page strings.Builder
	fmt.Fprintf(&page, ".TH FEVIS 1 \"\" \"%s\"\n.nh\n.ad l\n", roff(version))
	fmt.Fprintf(&page, ".SH NAME\nfevis \\- %s\n", roff(commandline.Summary))
	for _, s := range commandline.Sections() {
		fmt.Fprintf(&page, ".SH %s\n", strings.ToUpper(strings.Replace(s.Heading, "Usage", "Synopsis", 1)))
		if s.Text != "" {
			fmt.Fprintf(&page, "\\&%s\n", roff(s.Text))
		}
		for _, r := range s.Rows {
			if r.Help == "" {
				fmt.Fprintf(&page, ".nf\n\\&%s\n.fi\n", roff(r.Form))
			} else {
				fmt.Fprintf(&page, ".TP\n\\fB%s\\fR\n\\&%s\n", roff(r.Form), roff(r.Help))
			}
		}
	}
	return page.String() + manEnding
}
