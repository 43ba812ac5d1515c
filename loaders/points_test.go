package loaders

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEachRowIsAPointOrSaysWhyNot(t *testing.T) {
	for text, want := range map[string]string{
		",0.25\n0.25,\n,\n1;;2\n\"\",1\n0.5,# why\n":  "cell 1 is empty | cell 2 is empty | cell 1 is empty | cell 2 is empty | cell 1 is empty | cell 2 is empty",
		"1\t2\n\t0.25\n0.25\t\n\t\n3\t4\n":            "[1 2 0] | cell 1 is empty | cell 2 is empty | cell 1 is empty | [3 4 0]",
		"\t1\t\t2\t\n\t3 4\n\t\n5.5,6,,\n\t# note\n7": "[1 2 0] | [3 4 0] | [5.5 6 0] | [7 0 0]",
		"x\ty\tz\n\t2\t0\n1\t\t0\n1\t2\t\n":           "cell 1 is empty | cell 2 is empty | [1 2 0]",
		"\"0,5\",\"0,25\"\n1,2\n":                     `cell 1 is not a number: "0,5": that looks like a decimal comma; write numbers with a point, as the C locale does | [1 2 0]`,
		"(1e-3, 2)\n1,2\n":                            `cell 1 is not a number: "(1e-3" | [1 2 0]`,

		"#N/A,0.2\n0.2 #DIV/0! # why\n\"#N/A\",1\n#N/A\n": `cell 1 is not a number: "#N/A" | cell 2 is not a number: "#DIV/0!" | cell 1 is not a number: "#N/A" | cell 1 is not a number: "#N/A"`,
		"#NAME?,#NAME?\n1;#WERT!\n":                       `cell 1 is not a number: "#NAME?" | cell 2 is not a number: "#WERT!"`,
		"#x,y\n#0.5,0.2\n#NOTE! a\n# N/A\n1 2#3 \"\n":     "[1 2 0]",
		"1 two\nx y\n0.5,not known\n1 -inf\n":             `cell 2 is not a number: "two" | cell 1 is not a number: "x" | cell 2 is not a number: "not known" | cell 2 is not finite: "-inf"`,

		"# a remark\n\nx y\n1 2\n":       "[1 2 0]",
		"\"x\",\"y\"\n1,2\n":             "[1 2 0]",
		"1st,x2\n1,2\n":                  "[1 2 0]",
		"Column 1;Column 2\n1;2\n":       "[1 2 0]",
		"Column 1\tColumn 2\n1\t2\n":     "[1 2 0]",
		"\"0.5\", \"1\"\n'2' \" 3\"\n":   "[0.5 1 0] | [2 3 0]",
		"\"1,234.5\",2\n\"1,2\n1 2, 3\n": `cell 1 is not a number: "1,234.5" | cell 1 is not a number: "\"1,2" | [1 2 3]`,

		"id,x,y\n1,0.5,0.25\n": "standard input:1: the header has x in column 2, but it must be the first",
		"x;y\n0,5;0,25\n":      `standard input:2: expected a coordinate, found "0,5": that looks like a decimal comma; write numbers with a point, as the C locale does`,
	} {
		var got []string
		err := EachPointRow(strings.NewReader(text), 2, func(row PointRow) error {
			if row.Fault != nil {
				got = append(got, row.Fault.Error())
			} else {
				got = append(got, fmt.Sprint(row.Point))
			}
			return nil
		})
		if err != nil {
			got = append(got, err.Error())
		}
		assert.Equal(t, want, strings.Join(got, " | "), "%q", text)
	}
}
