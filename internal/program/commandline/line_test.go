package commandline

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders"
)

func mustParse(t *testing.T, words string) *Line {
	t.Helper()
	line, err := Parse(strings.Fields(words))
	require.NoError(t, err)
	return line
}

func TestOptionsBelongToTheInputThatTheyFollow(t *testing.T) {
	line := mustParse(t, "-k + -c all -ww 90 -do d -g p=u a -k x + -pname hot b -c own -o out.png")
	assert.Equal(t, View{Caption: "all", Steps: []Step{{true, "+"}, {false, "d"}}}, line.Every)
	assert.Equal(t, []Input{
		{Request: loaders.NewRequest("a", loaders.Solution{Name: "p", Path: "u"}), View: View{Steps: []Step{{true, "x"}}}},
		{Request: loaders.NewRequest("b"), View: View{Caption: "own", PaletteName: "hot"}},
	}, line.Inputs)
	assert.Equal(t, View{Caption: "all", Steps: []Step{{true, "+"}, {false, "d"}, {true, "x"}}}, line.ViewOf(0))
	assert.Equal(t, "own", line.ViewOf(1).Caption)
	assert.Equal(t, 90, line.Width)
	assert.Equal(t, "out.png", line.Output)
	assert.Equal(t, "c.vtu", mustParse(t, "convert a + b c.vtu").Output)
	assert.Len(t, mustParse(t, "a"+strings.Repeat(" + a", 15)).Inputs, 16)
}

func TestMistakes(t *testing.T) {
	for words, want := range map[string]string{
		"a +":                            "input 2: name one mesh file to open, or try -demo",
		"+ a":                            "input 1: name one mesh file to open, or try -demo",
		"- + a -g -":                     "standard input can be read for only one of the inputs",
		"a" + strings.Repeat(" + a", 16): "there are 17 inputs, but at most 16 can be shown",
		"info a -k x":                    "flag provided but not defined: -k",
		"a -np x":                        `invalid value "x" for flag -np: parse error`,
		"a -keymap x":                    `invalid value "x" for flag -keymap: it must be classic or glvis4`,
	} {
		_, err := Parse(strings.Fields(words))
		assert.EqualError(t, err, want)
		assert.ErrorAs(t, err, new(UsageError))
	}
}

func TestEveryFlagOfAnInputComesBackFromItsWords(t *testing.T) {
	for _, f := range flags {
		if f.Commands != nil {
			continue
		}
		words := "-g p=u -" + f.Name()
		if f.Kind != Switch {
			words += " 3"
		}
		request := mustParse(t, words).Inputs[0].Request
		assert.NotEqual(t, mustParse(t, "-g p=u").Inputs[0].Request, request, words)
		assert.Equal(t, request, mustParse(t, strings.Join(Words(request), " ")).Inputs[0].Request, words)
	}
}

func TestEveryChoiceIsAccepted(t *testing.T) {
	for _, f := range FlagsOf(Draw) {
		for _, choice := range f.Choices {
			mustParse(t, "-"+f.Name()+" "+choice)
		}
	}
}
