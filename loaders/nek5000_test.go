package loaders

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAPatternOfNek5000FilesHasTheirTimes(t *testing.T) {
	sample, err := os.ReadFile(sampleFolder + "/bend0.f00001")
	require.NoError(t, err)
	folder := t.TempDir()
	for name, time := range map[string]string{"bend0.f00001": "0.25", "bend0.f00002": "0.75"} {
		step := bytes.Replace(sample, []byte("0.0000000000000E+00"), []byte(time+"00000000000E+00"), 1)
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), step, 0o666))
	}
	request := NewRequest(filepath.Join(folder, "bend0.f*"))
	request.Step = LastStep
	last, err := request.Open()
	require.NoError(t, err)
	assert.Equal(t, []float64{0.25, 0.75}, last.Times)
}
