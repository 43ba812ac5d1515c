package keymap

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene"
	"fevis/scene/basis"
)

// press types text, in which the name of a key stands in angle brackets.
func press(t *testing.T, s *Session, text string) {
	t.Helper()
	for text != "" {
		key := string([]rune(text)[:1])
		if text = text[len(key):]; key == "<" {
			key, text, _ = strings.Cut(text, ">")
		}
		require.NoError(t, s.Press(key))
	}
}

func TestTheCommandLine(t *testing.T) {
	for keys, want := range map[string]string{
		":thr<Tab>":                            "threshold |",
		":cut_<Tab>":                           "cut_|",
		":colour sc<Tab>":                      "colour scaled_jacobian |",
		":show_attributes le<Tab>":             `show_attributes "left half" |`,
		":palette viri<Tab>":                   "palette viridis |",
		":zoom 2<Enter>:light<Enter>:<Up><Up>": "zoom 2|",
		":light<Enter>:ab<Up><Down>":           "ab|",
		":aéb<Left><Backspace><Home><Right>x":  "ax|b",
		":iso 1 2 <Ctrl+W>":                    "iso 1 |",
		"<F7>":                                 "valuerange 0 1|",
		"<F5>":                                 "levellines 0 1 15|",
		"<F6>":                                 "palette jet-like|",
		"<F8>":                                 "show 1 2|",
		"Cone two<Enter>C":                     "plot_caption one two|",
	} {
		s := sessionOf(t, basis.Quadrilateral)
		press(t, s, keys)
		assert.True(t, s.Prompt.Open, keys)
		assert.Equal(t, want, s.Prompt.Before+"|"+s.Prompt.After, keys)
	}
}

func TestEnterRunsTheLineAndEscapeDoesNot(t *testing.T) {
	s := sessionOf(t, basis.Quadrilateral)
	press(t, s, ":quit<Escape>:lines both<Enter>")
	assert.False(t, s.Quit || s.Prompt.Open)
	assert.Equal(t, scene.AllLines, s.Scene.Lines)
}

func TestSuggestionsNarrowToTheUsage(t *testing.T) {
	s := sessionOf(t, basis.Quadrilateral)
	press(t, s, ":got")
	require.Len(t, s.Suggestions(), 1)
	assert.Equal(t, "goto N", s.Suggestions()[0].Name)
}
