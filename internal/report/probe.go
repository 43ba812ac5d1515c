package report

import (
	"encoding/json"
	"fmt"
	"io"

	"fevis/loaders"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

type answer struct {
	Found bool `json:"found"`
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

// Probe answers each point that it reads, a line for a line, as soon as it has
// read it. Blank lines and lines that start with # get no answer. The field may be nil.
func Probe(w io.Writer, points io.Reader, m *mesh.Mesh, field *mesh.Field, asJSON bool) error {
	l := newLocator(m, field)
	return loaders.EachPoint(points, func(x basis.Point) (err error) {
		if a := probe(l, x); asJSON {
			err = json.NewEncoder(w).Encode(a)
		} else {
			_, err = fmt.Fprintln(w, a)
		}
		return err
	})
}

func probe(l locator, x basis.Point) answer {
	h := l.locate(x)
	return answer{Found: h != nil, hit: h}
}

func (a answer) String() string {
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
