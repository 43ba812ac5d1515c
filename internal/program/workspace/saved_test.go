package workspace

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/keymap"
	"fevis/loaders"
	"fevis/scene"
)

func TestAFaultyFileIsRefusedByItsLine(t *testing.T) {
	const start = "fevis workspace 1\n[view]\ninput demo on\n"
	for text, want := range map[string]string{
		"fevis workspace 2\n\"":                "w:1: this workspace has version 2, but this fevis reads up to version 1; a newer fevis opens it",
		"MFEM mesh v1.0\n":                     `w:1: expected "fevis workspace" and a version, found "MFEM mesh v1.0"`,
		"fevis workspace 1\n":                  "w:1: the workspace has no [view]",
		"fevis workspace 1\nsize 0 5\n":        "w:2: usage: size WIDTH HEIGHT",
		"fevis workspace 1\n[overlay]\n":       `w:2: "[overlay]" is no setting of a workspace`,
		"fevis workspace 1\n[view]\n":          `w: input 1: there is no line "input mesh FILE"`,
		start + "input solution -\n":           "w: input 1: a workspace cannot read standard input",
		start + "input colour red\n":           `w:4: "input colour red" says nothing about an input`,
		start + "title \"open\n":               `w:4: a quote is not closed, or holds a faulty \`,
		start + strings.Repeat("[view]\n", 16): "w:19: there can be at most 16 views and overlays",
	} {
		_, err := parse("w", text)
		assert.EqualError(t, err, want)
	}
}

func TestAFileHoldsNothingButSettings(t *testing.T) {
	for _, line := range []string{"screenshot a.png", "snapshot", "keys S", "gltf", "pdf", "record on", "save b", "share", "open a", "spin", "split", "quit"} {
		for _, text := range []string{"fevis workspace 1\n" + line + "\n[view]\ninput demo on", "fevis workspace 1\n[view]\ninput demo on\n" + line} {
			_, err := parse("w", text)
			assert.ErrorContains(t, err, "is no setting", line)
		}
	}
}

func TestASettingThatNoLongerFitsIsLeftOutWithAWarning(t *testing.T) {
	saved, err := parse("w", "fevis workspace 1\n[view]\ninput mesh \"square 1 1\"\nselect 9\nlines mesh\n")
	require.NoError(t, err)
	w := workspaceOf(t)
	var warnings []string
	w.Warn = func(message string) { warnings = append(warnings, message) }
	s, err := w.Restore(saved)
	require.NoError(t, err)
	assert.Equal(t, []string{"w:4: select is left out: there is no element 9: they are numbered 0 to 1"}, warnings)
	assert.Equal(t, scene.MeshLines, s.Scene.Lines)
}

func TestEveryPartOfARequestIsSaved(t *testing.T) {
	in := &savedInput{solution: 4, request: loaders.Request{
		Mesh: "a\nb", Demo: true, Ranks: 3, Digits: 2, VisIt: "run 1", Cycle: 20, Step: 5, Field: `"u"`, Component: 1, ByAttribute: true, ByRank: true,
		Solutions: []loaders.Solution{{Path: "#a"}, {Path: "b", Name: "é"}, {Path: `c\d`, Kind: loaders.VertexVectors}},
	}}
	fields := reflect.ValueOf(in.request)
	for i := range fields.NumField() {
		require.False(t, fields.Field(i).IsZero(), "give %s a value here, and a line in inputKeys", fields.Type().Field(i).Name)
	}
	again := newSavedInput(false)
	for _, words := range inputKeys.Changes(in, again) {
		read, err := splitWords(joinWords(append([]string{inputWord}, words...)))
		require.NoError(t, err)
		require.NoError(t, again.take(line{words: read}))
	}
	assert.Equal(t, in, again)
}

func TestPathsAreRelativeToTheFile(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("runs [1]/deep/er", 0o777))
	require.NoError(t, os.Symlink("runs [1]/deep/er", "link"))
	for _, c := range []struct{ file, path, saved, opened string }{
		{"w.fevis", "a.mesh", "a.mesh", "a.mesh"},
		{"w.fevis", "./-", "./-", "./-"},
		{"w.fevis", "link/a.mesh", "link/a.mesh", "link/a.mesh"},
		{"link/w.fevis", "a.mesh", "../../../a.mesh", "a.mesh"},
		{"w.fevis", "link/../a.mesh", "runs [1]/deep/a.mesh", "runs [1]/deep/a.mesh"},
		{"runs [1]/w.fevis", "runs [1]/sol.*.gf", "sol.*.gf", "runs [[]1]/sol.*.gf"},
	} {
		assert.Equal(t, c.saved, toFolderOf(c.file)(c.path))
		assert.Equal(t, c.opened, fromFolderOf(c.file)(c.saved))
	}
}

func FuzzSaved(f *testing.F) {
	f.Add("fevis workspace 1\nsize 30 20\nlayout 1 2\nlink all keep\nshared_bar keep\n[view]\ninput demo on\nfield v\narrows scaled\ntitle auto\n" +
		"[overlay]\ninput demo on\nselect 0\nselect_point 0 1 0 5\n[view]\ninput demo on\nvaluerange_of 0 1 field u\nrotmat 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1\n")
	f.Fuzz(func(t *testing.T, text string) {
		saved, err := parse("w", text)
		if err != nil {
			require.NotContains(t, err.Error(), "\n")
			return
		}
		w := workspaceOf(t)
		w.Warn = func(string) {}
		w.Open = func(loaders.Request) (*keymap.Source, error) { return seriesOf("square 1 1", 0), nil }
		if _, err := w.Restore(saved); err == nil {
			w.Refined(1)
			w.WindowFrame()
		}
	})
}

func TestAPictureDoesNotReplaceAWorkspace(t *testing.T) {
	t.Chdir(t.TempDir())
	w := workspaceOf(t, "square 1 1")
	do(t, w, "save work")
	assert.ErrorContains(t, w.Focus().Do("screenshot work.fevis"), "work.fevis: this is a saved workspace")
}
