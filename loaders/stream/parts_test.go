package stream

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func save(t *testing.T, text string) (path string) {
	path = filepath.Join(t.TempDir(), "s")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func openInParts(path string, leastPart int) *Reader {
	r := Open(path)
	r.file.leastPart = leastPart
	return r
}

func TestPartsOfAnyLengthSayTheSame(t *testing.T) {
	for text, want := range transcripts {
		path := save(t, text)
		for least := 1; least <= len(text)+1; least++ {
			got, err := transcript(openInParts(path, least))
			require.NoError(t, err)
			require.Equal(t, want, got, "parts of %d bytes", least)
		}
	}
}

func TestALongMessageIsParsedOnlyWhenItIsWhole(t *testing.T) {
	longLine := strings.Repeat(" ", 5*leastRoom)
	first := "solution\n" + square(0) + longLine + scalar + "solution\r\n"
	r := openInParts(save(t, first+square(1)+scalar), 10)
	var tried []int
	require.NoError(t, r.await(func(t *text) bool {
		tried = append(tried, len(t.file.Data))
		readMessage(t, t.Word())
		return false
	}))
	assert.Equal(t, []int{0, len(first)}, tried)
	require.NoError(t, r.file.Close())
}
