package report

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"fevis/scene/mesh"
)

// worstCount is how many elements a check lists with a point.
const worstCount = 10

type validity struct {
	Elements          int       `json:"elements"`
	InvalidElements   int       `json:"invalid_elements"`
	UndecidedElements int       `json:"undecided_elements"`
	MirroredElements  int       `json:"mirrored_elements"`
	Worst             []finding `json:"worst"`
	Invalid           []int     `json:"invalid"`
	Undecided         []int     `json:"undecided"`
	Twisted           []int     `json:"twisted,omitempty"`
}

type finding struct {
	Element        int      `json:"element"`
	ID             *int64   `json:"id,omitempty"`
	Verdict        string   `json:"verdict"`
	Shape          string   `json:"shape"`
	Attribute      int32    `json:"attribute"`
	ScaledJacobian number   `json:"scaled_jacobian"`
	Point          []number `json:"point"`
	Reference      []number `json:"reference"`
}

// Check reports on the sign of det J in every element, and returns in how many
// it changes. Progress, unless nil, is told how many elements are done, and
// has been told of all before anything is written.
func Check(w io.Writer, m *mesh.Mesh, asJSON bool, progress func(done int)) (invalid int, err error) {
	verdicts, worst := m.Check(worstCount, progress)
	v := validity{Elements: m.Len(), Worst: []finding{}, Invalid: []int{}, Undecided: []int{}, Twisted: m.Twisted}
	for e, verdict := range verdicts {
		switch verdict {
		case mesh.Invalid:
			v.Invalid = append(v.Invalid, e)
		case mesh.Undecided:
			v.Undecided = append(v.Undecided, e)
		case mesh.Mirrored:
			v.MirroredElements++
		}
	}
	v.InvalidElements, v.UndecidedElements = len(v.Invalid), len(v.Undecided)
	for _, f := range worst {
		row := finding{
			Element: f.Element, Verdict: f.Verdict.String(), Shape: m.Shapes[f.Element].String(), Attribute: m.Attributes[f.Element],
			ScaledJacobian: number(f.ScaledJacobian), Point: numbers(f.Point[:]), Reference: numbers(f.Reference[:m.Dim]),
		}
		if m.IDs != nil {
			row.ID = &m.IDs[f.Element]
		}
		v.Worst = append(v.Worst, row)
	}
	if asJSON {
		return v.InvalidElements, json.NewEncoder(w).Encode(v)
	}
	return v.InvalidElements, v.print(w, m)
}

func (v validity) print(w io.Writer, m *mesh.Mesh) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "elements\t%d\n", v.Elements)
	fmt.Fprintf(table, "valid\t%d\tdet J is positive throughout\n", v.Elements-v.InvalidElements-v.UndecidedElements-v.MirroredElements)
	fmt.Fprintf(table, "mirrored\t%d\tdet J is negative throughout\n", v.MirroredElements)
	fmt.Fprintf(table, "undecided\t%d\tdet J touches zero, or comes too near to tell\n", v.UndecidedElements)
	fmt.Fprintf(table, "invalid\t%d\tdet J changes sign\n", v.InvalidElements)
	if v.Twisted != nil {
		fmt.Fprintf(table, "twisted\t%d\tin Nektar++, where a face collapses at another vertex than its solid does\n", len(v.Twisted))
	}

	row := func(element, id string, rest ...string) {
		if m.IDs != nil {
			element += "\t" + id
		}
		fmt.Fprintf(table, "%s\t%s\n", element, strings.Join(rest, "\t"))
	}
	fmt.Fprintln(table, "\nThe worst:")
	row("element", "file ID", "shape", "verdict", "scaled Jacobian", "at")
	for _, f := range v.Worst {
		id := ""
		if f.ID != nil {
			id = fmt.Sprint(*f.ID)
		}
		row(fmt.Sprint(f.Element), id, f.Shape, f.Verdict, fmt.Sprintf("%.4g", float64(f.ScaledJacobian)+0), tuple(f.Point[:m.SpaceDim]))
	}
	return table.Flush()
}
