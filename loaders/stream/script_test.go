package stream

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"fevis/loaders/internal/input"
)

const sampleScript = `# a tour
solution a.mesh
  a.gf # the first
{
  keys #} view 0 90
  { toggle_attributes 1
    2; }
  plot_caption "it's # {"
}
{ cut 0 0 0 1 0 0 # of fevis
  iso 1 }
screenshot a.png
`

func TestScriptsAsEditorsSaveThem(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sampleScript)
	require.NoError(t, err)
	t.Chdir(t.TempDir())
	for _, text := range []string{sampleScript, "\ufeff" + strings.ReplaceAll(sampleScript, "\n", "\r\n"), strings.ReplaceAll(sampleScript, "\n", "\r"), wide} {
		require.NoError(t, os.WriteFile("s", []byte(text), 0o600))
		script, err := ReadScript("s")
		require.NoError(t, err)
		assert.Equal(t, []Statement{
			{Place: "s:2", Command: []string{"solution", "a.mesh", "a.gf"}, EndsStep: true},
			{Place: "s:5", Command: []string{"keys", "#}"}},
			{Place: "s:5", Command: []string{"view", "0", "90"}},
			{Place: "s:6", Command: []string{"toggle_attributes", "1", "2"}},
			{Place: "s:8", Command: []string{"plot_caption", "it's # {"}, EndsStep: true},
			{Place: "s:10", Line: "cut 0 0 0 1 0 0"},
			{Place: "s:11", Line: "iso 1", EndsStep: true},
			{Place: "s:12", Command: []string{"screenshot", "a.png"}, EndsStep: true},
		}, script)
	}
}

func TestAMissingArgumentHasItsLine(t *testing.T) {
	_, err := parseScript(&input.File{Name: "s", Data: []byte("mesh a\nview 1\nzoom 2\n")})
	assert.EqualError(t, err, `s:3: expected a number for view, found "zoom"`)
}

func TestNamesInQuotes(t *testing.T) {
	script, err := parseScript(&input.File{Name: "s", Data: []byte(`solution 'my mesh' it's.gf { screenshot "my # pic.png"}`)})
	require.NoError(t, err)
	assert.Equal(t, []string{"solution", "my mesh", "it's.gf"}, script[0].Command)
	assert.Equal(t, []string{"screenshot", "my # pic.png"}, script[1].Command)

	_, err = parseScript(&input.File{Name: "s", Data: []byte("screenshot 'a.png\nplot_caption 'b'")})
	assert.EqualError(t, err, `s:1: the argument of screenshot has no closing '\'' on its line`)
}

func FuzzScript(f *testing.F) {
	f.Add(sampleScript)
	f.Add("psolution 2 m 0 s palette_file a b\naxis_labels 'a''b' |c| rotmat 1 0 0 0")
	f.Fuzz(func(t *testing.T, text string) {
		script, err := parseScript(&input.File{Name: "s", Data: []byte(text)})
		if err != nil {
			require.Regexp(t, `^s:\d+: [^\n]*$`, err.Error())
			return
		}
		for _, statement := range script {
			require.NotEqual(t, statement.Command == nil, statement.Line == "")
			if pattern := scriptCommands[append(statement.Command, "")[0]]; statement.Command != nil && pattern != ";" {
				require.Len(t, statement.Command, 1+len(pattern))
			}
		}
	})
}
