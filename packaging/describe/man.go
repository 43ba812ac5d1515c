package main

import (
	"fmt"
	"strings"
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
func (u usage) man() string {
	var page strings.Builder
	fmt.Fprintf(&page, ".TH FEVIS 1 \"\" \"%s\"\n.nh\n.ad l\n", roff(u.version))
	fmt.Fprintf(&page, ".SH NAME\nfevis \\- %s\n", roff(strings.TrimSuffix(strings.TrimPrefix(u.summary, "fevis "), ".")))
	for _, s := range u.sections {
		fmt.Fprintf(&page, ".SH %s\n", strings.ToUpper(strings.Replace(s.heading, "Usage", "Synopsis", 1)))
		if s.text != "" {
			fmt.Fprintf(&page, "\\&%s\n", roff(strings.TrimSpace(s.text)))
		}
		for _, r := range s.rows {
			if r.help == "" {
				fmt.Fprintf(&page, ".nf\n\\&%s\n.fi\n", roff(r.form))
			} else {
				fmt.Fprintf(&page, ".TP\n\\fB%s\\fR\n\\&%s\n", roff(r.form), roff(r.help))
			}
		}
	}
	return page.String() + manEnding
}
