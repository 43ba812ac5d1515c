package bulk

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGrowKeepsTheContent(t *testing.T) {
	for _, n := range []int{0, 5, hugePage} {
		grown := Grow([]int32{1, 2, 3}, n)
		assert.Equal(t, []int32{1, 2, 3}, grown)
		assert.GreaterOrEqual(t, cap(grown), 3+n)
	}
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "data")
	_, err := ReadFile(path)
	assert.ErrorIs(t, err, fs.ErrNotExist)
	for _, n := range []int{0, 1, hugePage} {
		content := bytes.Repeat([]byte("abc"), n)
		require.NoError(t, os.WriteFile(path, content, 0o666))
		data, err := ReadFile(path)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(content, data))
	}
}
