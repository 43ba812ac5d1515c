package confine

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPathsStayUnderTheWorkingDirectory(t *testing.T) {
	top := t.TempDir()
	here := filepath.Join(top, "here")
	require.NoError(t, os.MkdirAll(filepath.Join(here, "sub", "deep"), 0o700))
	t.Chdir(here)
	for _, name := range []string{"old.png", "notes.txt", "../secret.png"} {
		require.NoError(t, os.WriteFile(name, nil, 0o600))
	}
	for link, target := range map[string]string{
		"up": "..", "leak.png": "../secret.png", "dangling.png": "../new.png", "absolute": top, "deep": "sub/deep", "notes.png": "notes.txt",
	} {
		require.NoError(t, os.Symlink(target, link))
	}
	for path, want := range map[string]string{
		"new.png": "new.png", "old.png": "old.png", "sub/../a": "a", "deep/a.png": "deep/a.png", filepath.Join(here, "sub/a.png"): "sub/a.png",
		"../a.png": "", filepath.Join(top, "a.png"): "", "up/a.png": "", "leak.png": "", "dangling.png": "", "absolute/a.png": "",
		"deep/../../a.png": "", "missing/../../a.png": "", "sub": "", "": "", "notes.txt": "", "notes.png": "",
	} {
		got, err := Picture(path)
		if assert.Equal(t, want == "", err != nil, path); want != "" {
			assert.Equal(t, want, got)
		}
	}
	_, err := File("notes.txt")
	assert.NoError(t, err)
	_, err = File("leak.png")
	assert.EqualError(t, err, "leak.png: a stream may name only regular files under the working directory")
}
