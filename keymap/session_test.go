package keymap

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// stepOf returns a step of a series of three, whose fields u, a scalar, and v, a vector, grow with time.
func stepOf(shape basis.Shape, step int) *Source {
	time := float64(step + 1)
	bend := func(x r3.Vec) r3.Vec { return r3.Add(x, r3.Vec{Y: 0.3 * x.X * x.X * (1 + x.Y)}) }
	m := specimen.Grid{Shape: shape, Cells: 2, Order: 2, Bend: bend}.Mesh(2,
		func(x r3.Vec) []float64 { return []float64{time * x.X} },
		func(x r3.Vec) []float64 { return []float64{time * x.Y, -x.X, x.Z}[:max(shape.Dim(), 2)] })
	m.Sets = []mesh.AttributeSet{{Name: "left half", Attributes: []int32{1}}}
	for _, side := range m.Skin() {
		m.Boundary = append(m.Boundary, mesh.BoundarySide{Side: side, Attribute: 5 + int32(side.Index)%2})
	}
	return &Source{
		Name: "grid", Arguments: []string{"-m", "it's a grid"}, Mesh: m, Field: m.Fields[0], Times: []float64{1, 2, 3}, Step: step,
		ReadStep: func(step int) (*Source, error) { return stepOf(shape, step), nil },
		Open:     func(...string) (*Source, error) { return nil, errors.New("grid:7: the file ends early") },
	}
}

func sessionOf(t *testing.T, shape basis.Shape) *Session {
	s := NewSession(stepOf(shape, 0), 200, 160)
	s.Warn = func(message string) { t.Error(message) }
	return s
}

func run(t *testing.T, s *Session, lines ...string) {
	t.Helper()
	for _, line := range lines {
		require.NoError(t, s.Do(line))
	}
}

func TestEveryKeyHasOneCommandThatExists(t *testing.T) {
	for _, shape := range []basis.Shape{basis.Triangle, basis.Wedge} {
		for _, field := range []string{"u", "v"} {
			for _, layout := range []Layout{Classic, GLVis4} {
				s, seen := sessionOf(t, shape), map[string]bool{}
				s.Layout = layout
				run(t, s, "field "+field)
				for _, group := range bindings {
					for _, b := range group.rows {
						for _, k := range b.keys {
							assert.True(t, b.scope&(hosted|severalViews) != 0 || commands.Find(strings.Fields(k.command)[0]) != nil, k.command)
							for name := range strings.FieldsSeq(k.names) {
								assert.False(t, seen[name] && b.scope.holds(s), "%s is bound twice for %s on %vs", name, field, shape)
								seen[name] = seen[name] || b.scope.holds(s)
							}
						}
					}
				}
			}
		}
	}
}

func TestKeysSayWhatTheyDid(t *testing.T) {
	for keys, want := range map[string]string{
		"m": "lines: mesh", "mmm": "lines: none", "_m": "lines: none", "JJ": "quality: scaled jacobian", "##": "attributes: boundary attributes",
		"i": "cut mode: through", "iii": "cut mode: off", "iy": "cut: 0.5 0.8 0.5 0.9962 0.08716 0", "euuuuu": "iso: 0.1", "euuuuuv": "iso: 0.05 0.55",
		"~11": "region size: 0.9", "~11~12": "region size: 1", "~3": "shrink: 0.9", "&": "field: v", "&vv": "arrows: uniform", "&nnb": "displace: 0.1",
		"}}}": "step: 2 of 0–2, t = 3", "r": "reset",
	} {
		s := sessionOf(t, basis.Hexahedron)
		s.Keys(keys)
		assert.Equal(t, want, s.Message, keys)
	}
}

func TestTheLayoutDecidesWhatIDoesInAPlane(t *testing.T) {
	s := sessionOf(t, basis.Quadrilateral)
	s.Keys("IIii")
	_, lines := s.Scene.Subdivision()
	assert.Equal(t, 3, lines)
	assert.Equal(t, scene.NoCut, s.Scene.Cut.Mode)
	s.Layout = GLVis4
	s.Keys("i")
	assert.Equal(t, scene.CutThrough, s.Scene.Cut.Mode)
	s.Keys("w")
	assert.Equal(t, scene.NoCut, s.Scene.Cut.Mode)
}

func TestAnUnknownKeyIsSkipped(t *testing.T) {
	s := sessionOf(t, basis.Triangle)
	var warnings []string
	s.Warn = func(message string) { warnings = append(warnings, message) }
	s.Keys("é~5m")
	assert.Equal(t, []string{`the key "é" does nothing here`}, warnings)
	assert.Equal(t, scene.MeshLines, s.Scene.Lines, "the command line that F5 opens takes no key of a key string")
}

func TestCommandsRefuse(t *testing.T) {
	for line, want := range map[string]string{
		"zom 2": `no command "zom"`, "zoom 0": "usage: zoom FACTOR", "valuerange 1 1": "usage: valuerange", "cut 0 0 0 0 0 0": "the normal is zero",
		"goto 8": "no element 8", "goto 1.5": "usage: goto N", "isolate": "no element is selected", "iso nan": "usage: iso", "field w": `no field "w"`,
		"vector_field u": `no vector field "u"; the mesh has v`, "show 7": `no boundary attribute "7"`, "element_size 0": "from 0.01 to 10",
		"subdivisions 100000": "must be from 1 to", "plot_caption 'open": "not closed", "threshold 1 solution": "usage: threshold",
		"palette viridian": `there is no palette "viridian"`, "palette 0": "numbered from 1 to 43", "levellines 1 0 1": "usage: levellines",
	} {
		assert.ErrorContains(t, sessionOf(t, basis.Hexahedron).Do(line), want, line)
	}
}

func TestAttributesAreSteppedThroughOrNamed(t *testing.T) {
	s := sessionOf(t, basis.Hexahedron)
	for _, want := range []string{"5", "6", "all"} {
		require.NoError(t, s.Press("F9"))
		assert.Equal(t, "boundary attributes shown: "+want, s.Message)
	}
	s.Keys("#")
	require.NoError(t, s.Press("F10"))
	assert.Equal(t, "element attributes shown: 2", s.Message, "the keys follow the colours")
	run(t, s, "show 'left half'")
	assert.Equal(t, []int32{1}, s.Scene.Attributes.List())
}

func TestStepsKeepTheCameraTheRangeAndTheField(t *testing.T) {
	s := sessionOf(t, basis.Triangle)
	run(t, s, "field v", "component x", "zoom 3")
	camera := s.Scene.Camera
	run(t, s, "step last")
	assert.Equal(t, camera, s.Scene.Camera)
	assert.Same(t, s.Source.Mesh.Fields[1], s.Scene.Field())
	assert.InDelta(t, 1, s.Scene.ValueRange().Max, 1e-9)
	run(t, s, "valuerange auto")
	assert.InDelta(t, 3, s.Scene.ValueRange().Max, 1e-9)
}

func TestPlayingStartsAgainAndStopsAtTheEnd(t *testing.T) {
	s := sessionOf(t, basis.Segment)
	run(t, s, "step last", "play")
	var steps []int
	for s.Playing && len(steps) < 10 {
		require.NoError(t, s.Advance())
		steps = append(steps, s.Source.Step)
	}
	assert.Equal(t, []int{0, 1, 2}, steps)
}

func TestAFailedReloadKeepsTheScene(t *testing.T) {
	s := sessionOf(t, basis.Triangle)
	before := s.Scene.Mesh()
	assert.EqualError(t, s.Do("reload"), "grid:7: the file ends early; this is the last good picture")
	assert.Same(t, before, s.Scene.Mesh())
}

func TestTheHelpHasThePresentSettings(t *testing.T) {
	s := sessionOf(t, basis.Tetrahedron)
	s.Keys("JJJ")
	var rows []string
	for _, group := range s.Help() {
		for _, row := range group.Rows {
			rows = append(rows, fmt.Sprint(row))
		}
	}
	assert.Contains(t, rows, "{J Quality condition}")
	assert.False(t, slices.ContainsFunc(rows, func(row string) bool { return strings.Contains(row, "Arrows") }), "u is no vector field")
}
