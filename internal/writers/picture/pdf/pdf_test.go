package pdf

import (
	"compress/zlib"
	"fmt"
	"image"
	"io"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestThePageHoldsThePicture(t *testing.T) {
	var out strings.Builder
	require.NoError(t, Write(&out, &image.RGBA{Pix: []byte{1, 2, 3, 255, 4, 5, 6, 255}, Stride: 8, Rect: image.Rect(0, 0, 2, 1)}, 2))
	file := out.String()
	assert.Contains(t, file, "/MediaBox [0 0 1.000 0.500]")
	assert.Contains(t, file, fmt.Sprintf("startxref\n%d\n", strings.Index(file, "xref")))
	entries := regexp.MustCompile(`(\d{10}) 00000 n`).FindAllStringSubmatch(file, -1)
	require.Len(t, entries, 5)
	for i, entry := range entries {
		offset, _ := strconv.Atoi(entry[1])
		assert.True(t, strings.HasPrefix(file[offset:], fmt.Sprint(i+1, " 0 obj")))
	}
	packed, err := zlib.NewReader(strings.NewReader(file[strings.LastIndex(file, ">>\nstream\n")+len(">>\nstream\n"):]))
	require.NoError(t, err)
	pixels, err := io.ReadAll(packed)
	require.NoError(t, err)
	assert.Equal(t, []byte{1, 2, 3, 4, 5, 6}, pixels)
}
