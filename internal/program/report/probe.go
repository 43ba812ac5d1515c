package report

import (
	"encoding/json"
	"fmt"
	"io"

	"fevis/loaders"
	"fevis/scene/mesh"
)

type answer struct {
	Found bool   `json:"found"`
	Error string `json:"error,omitempty"` // why the row is no point
	*hit
}

// A hit is what is known of a point that lies in an element.
type hit struct {
	Element   int      `json:"element"`
	Dimension int      `json:"dimension,omitempty"` // only of a cell of a lower dimension
	Attribute int32    `json:"attribute"`
	Reference []number `json:"reference"`
	Jacobian  number   `json:"jacobian"`
	Value     []number `json:"value"`
}

// Probe answers each row that it reads, a line for a row, as soon as it has read it.
// Blank lines, comments and a header get no answer. The field may be nil.
func Probe(w io.Writer, points io.Reader, m *mesh.Mesh, field *mesh.Field, asJSON bool) error {
	l := newLocator(m, field)
	return loaders.EachPointRow(points, m.SpaceDim, func(row loaders.PointRow) (err error) {
		a := probe(l, row)
		if asJSON {
			err = json.NewEncoder(w).Encode(a)
		} else {
			_, err = fmt.Fprintln(w, a)
		}
		return err
	})
}

func probe(l locator, row loaders.PointRow) answer {
	if row.Fault != nil {
		return answer{Error: row.Fault.Error()}
	}
	h := l.locate(row.Point)
	return answer{Found: h != nil, hit: h}
}

func (a answer) String() string {
	if a.Error != "" {
		return "not a point: " + a.Error
	}
	if !a.Found {
		return "not found"
	}
	text := fmt.Sprintf("element %d  attribute %d  reference %s  jacobian %v", a.Element, a.Attribute, tuple(a.Reference), a.Jacobian)
	switch len(a.Value) {
	case 0:
		return text
	case 1:
		return text + "  value " + a.Value[0].String()
	}
	return text + "  value " + tuple(a.Value)
}
