package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

type answer struct {
	Found bool `json:"found"`
	*Hit
}

// A Hit is what is known of a point that lies in an element.
type Hit struct {
	Element   int      `json:"element"`
	Attribute int32    `json:"attribute"`
	Reference []number `json:"reference"`
	Jacobian  number   `json:"jacobian"`
	Value     []number `json:"value"`
}

// Probe answers each point that it reads, a line for a line, as soon as it has
// read it. Blank lines and lines that start with # get no answer. The field may be nil.
func Probe(w io.Writer, points io.Reader, m *mesh.Mesh, field *mesh.Field, asJSON bool) error {
	lines := bufio.NewScanner(points)
	line := 1
	for ; lines.Scan(); line++ {
		words := strings.Fields(strings.TrimPrefix(lines.Text(), "\ufeff"))
		if len(words) == 0 || words[0][0] == '#' {
			continue
		}
		x, err := parsePoint(words)
		if err != nil {
			return fmt.Errorf("standard input:%d: %w", line, err)
		}
		if a := probe(m, field, x); asJSON {
			err = json.NewEncoder(w).Encode(a)
		} else {
			_, err = fmt.Fprintln(w, a)
		}
		if err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("standard input:%d: %w", line, err)
	}
	return nil
}

func parsePoint(words []string) (x basis.Point, err error) {
	if len(words) > len(x) {
		return x, fmt.Errorf("expected x [y [z]], found %d words", len(words))
	}
	for k, word := range words {
		if x[k], err = strconv.ParseFloat(word, 64); err != nil || math.IsNaN(x[k]) || math.IsInf(x[k], 0) {
			return x, fmt.Errorf("expected a coordinate, found %.40q", word)
		}
	}
	return x, nil
}

func probe(m *mesh.Mesh, field *mesh.Field, x basis.Point) answer {
	at, found := m.Locate(x)
	if !found {
		return answer{}
	}
	hit := &Hit{at.Element, m.Attributes[at.Element], numbers(at.Reference[:m.Dim]), number(at.Jacobian), []number{}}
	if field != nil {
		hit.Value = numbers(field.At(at))
	}
	return answer{true, hit}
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
