package keymap

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/dev/specimen"
	"fevis/scene"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// namedSquares returns the session of a grid in which element e has the attribute e+1 and the name "part<e+1>", and those names.
func namedSquares(cells int) (s *Session, names []string) {
	m := specimen.Grid{Shape: basis.Quadrilateral, Cells: cells, Order: 1}.Mesh(1)
	for e := range m.Attributes {
		m.Attributes[e] = int32(e + 1)
		names = append(names, fmt.Sprint("part", e+1))
		m.Sets = append(m.Sets, mesh.AttributeSet{Name: names[e], Attributes: m.Attributes[e : e+1]})
	}
	return NewSession(&Source{Mesh: m}, 400, 300), names
}

func TestChoosingAttributes(t *testing.T) {
	s, _ := namedSquares(2)
	m := s.Scene.Mesh()
	m.Sets = append(m.Sets, mesh.AttributeSet{Name: "part1", Attributes: []int32{4}}, mesh.AttributeSet{Name: "7", Attributes: []int32{2}})
	for _, step := range [][2]string{
		{"show_attributes part3\t2", "2 3"},
		{"show_attributes part1", "1 4"},
		{"show_attributes 7", "2"},
		{"toggle_attributes 1 2 3 3", "1"},
		{"toggle_attributes 2 9 3", "1 2 4"},
		{"toggle_attributes 3 0 4", "4"},
		{"toggle_attributes 4", "none"},
		{"toggle_attributes 1 2 3 4", "all"},
	} {
		run(t, s, step[0])
		assert.Equal(t, step[1], s.describe("show_attributes"), step[0])
	}
	assert.EqualError(t, s.Do("show_attributes 1 5"), `the mesh has no element attribute "5"`)
}

// BenchmarkNamedAttributes should take about ten times as long for ten times the names.
func BenchmarkNamedAttributes(b *testing.B) {
	for _, cells := range []int{158, 500} {
		s, names := namedSquares(cells)
		showMost := "show_attributes " + strings.Join(names[1:], " ")
		measure := func(name string, work func(b *testing.B)) {
			b.Run(fmt.Sprint(name, "/", len(names)), func(b *testing.B) {
				for b.Loop() {
					work(b)
				}
			})
		}
		measure("legend", func(b *testing.B) {
			fresh := NewSession(s.Source, 400, 300)
			require.NoError(b, fresh.Press("#"))
			fresh.Scene.Frame()
		})
		measure("show", func(b *testing.B) { require.NoError(b, s.Do(showMost)) })
		measure("share", func(*testing.B) { s.CommandLine() })
		measure("prompt", func(*testing.B) {
			s.Prompt.Before = showMost
			scene.NewFrame(400, 300, 1).AddPrompt(s.Prompt.Before, "", s.Suggestions())
		})
		measure("probe", func(b *testing.B) {
			require.NoError(b, s.Do("select 1"))
			s.Scene.Probe()
		})
		measure("toggle", func(b *testing.B) {
			require.NoError(b, s.Do("toggle_attributes"+strings.Repeat(" 1 999999", len(names))))
		})
	}
}
