package input

import (
	"bytes"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"
)

func inXZ(t *testing.T, text string, config xz.WriterConfig) []byte {
	var packed bytes.Buffer
	w, err := config.NewWriter(&packed)
	require.NoError(t, err)
	w.Write([]byte(text))
	require.NoError(t, w.Close())
	return packed.Bytes()
}

func inEveryPacking(t *testing.T, text string) map[string][]byte {
	encoder, err := zstd.NewWriter(nil, zstd.WithWindowSize(1<<12), zstd.WithEncoderConcurrency(1))
	require.NoError(t, err)
	return map[string][]byte{
		"gzip": []byte(gzipped(t, text)), "xz": inXZ(t, text, xz.WriterConfig{DictCap: 1 << 12}), "zstd": encoder.EncodeAll([]byte(text), nil),
	}
}

func TestPackingsAreUndoneAndCutsSeen(t *testing.T) {
	for name, packed := range inEveryPacking(t, "1 2\n") {
		file, err := Decode("f", append(bytes.Clone(packed), packed...))
		require.NoError(t, err, name)
		assert.Equal(t, "1 2\n1 2\n", string(file.Data), name)

		var lines []string
		require.NoError(t, EachLine("f", bytes.NewReader(packed), func(line *File) error {
			lines = append(lines, string(line.Data))
			return nil
		}))
		assert.Equal(t, []string{"1 2"}, lines, name)

		for length := 6; length < len(packed); length++ {
			_, err := Decode("f", packed[:length])
			assert.ErrorContains(t, err, "f: damaged "+name+" data", length)
		}
	}
}

func TestUnpackingHasALimit(t *testing.T) {
	const size = 1 << 20
	for name, packed := range inEveryPacking(t, strings.Repeat("0", size)) {
		data, err := unpack(packed, size)
		require.NoError(t, err, name)
		assert.Len(t, data, size)
		_, err = unpack(packed, size-1)
		assert.ErrorContains(t, err, "the "+name+" data unpacks to more than")
	}
}

func TestDictionariesCountAgainstTheLimit(t *testing.T) {
	packed := inXZ(t, "123456", xz.WriterConfig{DictCap: 1 << 16, BlockSize: 2})
	assert.Equal(t, int64(3<<16), dictionaryBytes(packed))
	_, err := unpack(packed, 2<<16)
	assert.ErrorContains(t, err, "unpack it with unxz first")
}
