package command

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type lamp struct {
	power float64
	names []string
	mode  int
}

var dim = Command[*lamp]{
	Name: "dim",
	Forms: []Form[*lamp]{
		With2(Between("POWER", 0, 1), Optional(Integer("MODE", 1, 3), 2), func(l *lamp, power float64, mode int) error {
			l.power, l.mode = power, mode
			return nil
		}),
		With(Step("more", "less"), func(l *lamp, step int) error {
			l.power += float64(step)
			return nil
		}),
		With2(Choice("from"), Repeated(Path("FILE")), func(l *lamp, _ int, names []string) error {
			l.names = names
			return nil
		}),
		Bare(func(l *lamp) error {
			l.mode = -1
			return nil
		}),
	},
}

func TestArgumentsChooseTheirForm(t *testing.T) {
	for line, want := range map[string]lamp{
		"0.5": {power: 0.5, mode: 2}, "1e0 3": {power: 1, mode: 3}, "less": {power: -1}, "": {mode: -1},
		`from a "b c"`: {names: []string{"a", "b c"}},
	} {
		words, err := Split(line)
		require.NoError(t, err)
		var got lamp
		require.NoError(t, dim.Run(&got, words), line)
		assert.Equal(t, want, got, line)
	}
}

func TestWrongArgumentsChangeNothing(t *testing.T) {
	for _, line := range []string{"nan", "inf", "0.5 4", "0.5 1.5", "0.5 1 1", "more more", "from", "bright"} {
		var got lamp
		err := dim.Run(&got, strings.Fields(line))
		assert.ErrorIs(t, err, ErrUsage, line)
		assert.EqualError(t, err, "usage: dim [POWER [MODE]|more|less|from FILE...]")
		assert.Zero(t, got)
	}
	assert.EqualError(t, dim.Run(new(lamp), []string{"2"}), "dim must be from 0 to 1")
}

func TestCompletionsAndPathsFollowFromTheTypes(t *testing.T) {
	bound := dim.Bind(new(lamp))
	assert.Equal(t, []string{"more", "less", "from"}, bound.Completions(0))
	assert.Empty(t, bound.Completions(1))
	assert.Equal(t, []string{"from", "A", "B"}, bound.MapPaths([]string{"from", "a", "b"}, strings.ToUpper))
}

func TestARingStepsOverWhatIsLacking(t *testing.T) {
	ring := Field("mode", "", []string{"a", "b", "c", "d"}, func(l *lamp) *int { return &l.mode })
	ring.Lacks = func(_ *lamp, value int) bool { return value == 1 }
	ring.Length = func(*lamp) int { return 3 }
	c, l, seen := ring.Command(), new(lamp), ""
	for range 3 {
		require.NoError(t, c.Run(l, nil))
		seen += c.Describe(l)
	}
	assert.Equal(t, "cac", seen)
	assert.EqualError(t, c.Run(l, []string{"b"}), "mode b does not apply to this scene")
	require.NoError(t, c.Run(l, []string{"d"}))
	assert.Equal(t, [][]string{{"mode", "d"}}, c.Changes(l, new(lamp)))
}

func TestJoinIsTheInverseOfSplit(t *testing.T) {
	words := []string{"", "a b", `"`, `it's`, `'a'`, `x""y z`, "é\t"}
	got, err := Split(Join(words))
	require.NoError(t, err)
	assert.Equal(t, words, got)
}
